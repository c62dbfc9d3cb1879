"""Lists of axes often give one end of each, and do not say so. Their centres then cover far worse than they should."""

from __future__ import annotations

import math
import re

import numpy as np

from sphcov_gui.engine import Constellation, deepest_point
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.formats import limits
from sphcov_gui.formats.reading import Reading
from sphcov_gui.formats.table.unnamed.lengths import UNWEIGHTED, are_b_values
from sphcov_gui.formats.terms import Terms

HOW_TO_ADD = "use --antipodal, or File > Read again with options"
"""The import dialog puts its own control in the place of these words."""

_MANY = 4  # centres to a dimension; fewer often share a hemisphere by chance
_STEPS = 200
_QUICK, _AFFORDABLE = 2_000, 50_000
"""Vertices of the polytope with antipodes, for which the radii are worked out always, and on some other evidence."""
_FAR_MORE, _PAST_CHANCE = 1.2, 1.5
"""Times the gain that doubling the points explains: with some other evidence, and with none. Random centres have about
1, and the second is rare among them."""
_PROBES = 64
_LARGEST_DOME = 128
_HORIZON = math.sin(math.radians(15))
_NUMBERED = re.compile(r"([gqv]|grad\w*?|dir\w*?|vec\w*?|axis)?[\W_]*\d*\W*", re.I)
"""A label that says no more than which axis it is."""


def antipodes_note(caps: Reading, as_written: Floats, terms: Terms) -> str:
    """What to tell the user if the centres look like axes with one end left out; else ""."""
    centers = caps.centers
    count, dimension = centers.shape
    if dimension == 3 and not terms.kind and _scaled_by_b_values(as_written):
        return f"The vectors' lengths look like b-values. Diffusion gradients need antipodes: {HOW_TO_ADD}."
    if count < 2 * dimension or not _may_be_axes(caps, as_written, terms):
        return ""
    half = _in_one_half(centers) if count >= _MANY * dimension else ""
    work = expected_vertices(2 * count, dimension) if dimension * count < _AFFORDABLE else math.inf
    evidence = bool(half) or (work < _AFFORDABLE and _evenly_spaced_with_antipodes(centers))
    if work < (_AFFORDABLE if evidence else _QUICK):
        without, doubled = _covering_radius(centers), _covering_radius(np.vstack([centers, -centers]))
        explained = 2 ** (1 / (dimension - 1))
        far_more = without > doubled * explained * (_FAR_MORE if evidence else _PAST_CHANCE)
        if far_more and (evidence or count >= _MANY * dimension):
            return (
                f"{half}Antipodes would cut the covering radius from {without:.4g}° to {doubled:.4g}°, far more than "
                f"twice the centres explains. If each stands for an axis, they need antipodes: {HOW_TO_ADD}."
            )
    return half and f"{half}If each stands for an axis, they need antipodes: {HOW_TO_ADD}."


def _scaled_by_b_values(vectors: Floats) -> bool:
    """Whether the lengths are those of a few shells of a diffusion scheme, or of one shell and some zeros."""
    lengths = np.linalg.norm(np.nan_to_num(vectors), axis=1)
    rounded = UNWEIGHTED * (lengths / UNWEIGHTED).round()
    return bool((np.abs(lengths - rounded) <= 0.002 * rounded).all()) and are_b_values(rounded)


def _may_be_axes(caps: Reading, as_written: Floats, terms: Terms) -> bool:
    """False for things that stand somewhere: they have names, or places in metres, or a ring at the bottom."""
    labels = (caps.labels[row] for row in limits.spread_rows(len(caps.labels), _PROBES).tolist())
    if terms.kind or terms.pair not in (None, "az-polar") or not all(map(_NUMBERED.fullmatch, labels)):
        return False
    vectors = np.nan_to_num(as_written)
    if (vectors == vectors.round()).all():
        return True
    if caps.centers.shape[1] == 3 and len(caps.centers) <= _LARGEST_DOME:
        facing = np.triu(caps.centers @ caps.centers.T < -1 + 1e-6).sum()
        if facing > 1 or _stands_on_a_ring(caps.centers):  # a list of axes has each only once
            return False
    return bool(np.linalg.norm(vectors, axis=1).max() < 1.01)


def _stands_on_a_ring(centers: Floats) -> bool:
    """Whether many of the (n, 3) centres go all round the horizon, with none lower, as in a dome of loudspeakers."""
    floor = centers[:, 2].min()
    ring = centers[centers[:, 2] < floor + 1e-3]
    if abs(floor) > _HORIZON or len(ring) < max(_MANY, len(centers) / 4):
        return False
    azimuths = np.sort(np.arctan2(ring[:, 1], ring[:, 0]))
    return bool(np.diff(azimuths, append=azimuths[0] + 2 * np.pi).max() < 0.9 * np.pi)


def _covering_radius(centers: Floats) -> float:
    return -deepest_point(Constellation.from_degrees(centers, 0)).margin_deg


def _evenly_spaced_with_antipodes(centers: Floats) -> bool:
    """Whether no centre comes much nearer to another's antipode than neighbours usually are, as if by design."""
    products = centers[:: -(-len(centers) // _PROBES)] @ centers.T
    products[products > 1 - 1e-9] = 0  # the centre itself, and its repeats
    to_antipode = np.arccos(np.minimum(-products.min(axis=1), 1))
    to_neighbour = np.arccos(np.minimum(np.abs(products).max(axis=1), 1))
    return bool(to_antipode.min() > 0.6 * np.median(to_neighbour) > 1e-6)


def _in_one_half(centers: Floats) -> str:
    """A sentence if the centres lie in one hemisphere, or very nearly; else ""."""
    count, dimension = centers.shape
    usual = 1 / math.sqrt(dimension)  # the size of a coordinate
    mean = centers.mean(axis=0)
    # An evenly filled hemisphere has a mean of about 0.8 of that. A ring has none, and antipodes would not help it.
    if np.linalg.norm(mean) < 0.3 * usual:
        return ""
    lowest = _lowest_height(centers, mean / np.linalg.norm(mean), usual)
    if lowest < -0.15 * usual:  # 5° on S²
        return ""
    where = "in" if lowest >= -1e-9 else "in, or very nearly in,"
    return f"All {count:,} centres lie {where} one {'half of the circle' if dimension == 2 else 'hemisphere'}. "


def _lowest_height(centers: Floats, up: Floats, stride: float) -> float:
    """The lowest centre's height over the best equator found, by tilting `up` towards that centre again and again.

    A linear program would be exact, but importing one takes longer than most verdicts.
    """
    best = float(max(centers.min(axis=0).max(), -centers.max(axis=0).min()))  # most files cut along an axis
    for step in range(_STEPS):
        if best >= 0:
            break
        heights = centers @ up
        best = max(best, float(heights.min()))
        up = up + centers[heights.argmin()] * stride / (step + 2)
        up /= np.linalg.norm(up)
    return best
