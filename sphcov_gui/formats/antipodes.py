"""Guessing whether each centre in a file stands for an axis, and so needs a cap at both ends of that axis.

If so, the user is advised to add the opposite points (antipodes).
"""

from __future__ import annotations

import math
import re

import numpy as np

from sphcov_gui.engine import Constellation, deepest_point
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.formats import limits
from sphcov_gui.formats.reading import Reading
from sphcov_gui.formats.table.unnamed.lengths import MAX_UNWEIGHTED_B, are_b_values
from sphcov_gui.formats.terms import Terms

# The import dialog replaces these exact words with the name of its own control.
HOW_TO_ADD = "use --antipodal, or File > Read again with options"
"""Advice to the user on how to have the program add an opposite (antipodal) cap for each cap in a file."""

_MIN_CENTRES_PER_DIMENSION = 4  # with fewer, the centres often share a hemisphere by chance
_STEPS = 200
_MAX_VERTICES, _MAX_VERTICES_WITH_EVIDENCE = 2_000, 50_000
"""Size limits for a costly test of whether a file omits the opposite point (antipode) of each centre.

Size is the expected number of vertices in the spherical Voronoi diagram of the centres and their antipodes. Above the
limit, the test is skipped. The second limit applies if a cheaper test already suggests missing antipodes.
"""
_GAIN_WITH_EVIDENCE, _GAIN_WITHOUT_EVIDENCE = 1.2, 1.5
"""Thresholds for advising the user that a file probably omits the point opposite each cap's centre.

Doubling the number of centres normally divides the covering radius by 2^(1/(d−1)), which is √2 on the ordinary sphere.
The advice is given if adding the opposite points divides the radius by more than 1.5 times that factor. If another test
already suggests that those points are missing, 1.2 times that factor is enough.
"""
_PROBES = 64
_SMALLEST_RING, _LARGEST_DOME = 4, 128  # numbers of loudspeakers
_HORIZON = math.sin(math.radians(15))
_NUMBERED = re.compile(r"([gqv]|grad\w*?|dir\w*?|vec\w*?|axis)?[\W_]*\d*\W*", re.I)
"""Matches a cap's label that is only a serial number, perhaps with a generic prefix, such as "grad12"."""


def antipodes_note(caps: Reading, as_written: Floats, terms: Terms) -> str:
    """Return advice to add -v for each cap centre v, if a file seems to list undirected lines. Else return "".

    `as_written` holds the centres before they were scaled to unit length. `terms` is the file's coordinate system.
    """
    centers = caps.centers
    count, dimension = centers.shape
    if dimension == 3 and not terms.kind and _scaled_by_b_values(as_written):
        return f"The vectors' lengths look like b-values. Diffusion gradients need antipodes: {HOW_TO_ADD}."
    if count < 2 * dimension or not _may_be_axes(caps, as_written, terms):
        return ""
    half = _in_one_half(centers) if count >= _MIN_CENTRES_PER_DIMENSION * dimension else ""
    work = expected_vertices(2 * count, dimension) if dimension * count < _MAX_VERTICES_WITH_EVIDENCE else math.inf
    # A designed set of axes is evenly spaced once both ends of each axis are included.
    evidence = bool(half) or (work < _MAX_VERTICES_WITH_EVIDENCE and _evenly_spaced_with_antipodes(centers))
    if work < (_MAX_VERTICES_WITH_EVIDENCE if evidence else _MAX_VERTICES):
        without, doubled = _covering_radius(centers), _covering_radius(np.vstack([centers, -centers]))
        explained = 2 ** (1 / (dimension - 1))
        # For random centres, without / (doubled * explained) is about 1, and rarely reaches the higher threshold.
        far_more = without > doubled * explained * (_GAIN_WITH_EVIDENCE if evidence else _GAIN_WITHOUT_EVIDENCE)
        if far_more and (evidence or count >= _MIN_CENTRES_PER_DIMENSION * dimension):
            return (
                f"{half}Antipodes would cut the covering radius from {without:.4g}° to {doubled:.4g}°, far more than "
                f"twice the centres explains. If each stands for an axis, they need antipodes: {HOW_TO_ADD}."
            )
    return half and f"{half}If each stands for an axis, they need antipodes: {HOW_TO_ADD}."


def _scaled_by_b_values(vectors: Floats) -> bool:
    """Whether the vectors' lengths look like the b-values of diffusion MRI: a few round numbers, perhaps with 0."""
    lengths = np.linalg.norm(np.nan_to_num(vectors), axis=1)
    rounded = MAX_UNWEIGHTED_B * (lengths / MAX_UNWEIGHTED_B).round()
    return bool((np.abs(lengths - rounded) <= 0.002 * rounded).all()) and are_b_values(rounded)


def _may_be_axes(caps: Reading, as_written: Floats, terms: Terms) -> bool:
    """Whether each cap centre in a file could stand for an axis, that is, for two opposite directions.

    The answer is no if the centres seem to be the positions of objects, such as loudspeakers. `as_written` holds the
    centres before they were scaled to unit length, and `terms` is the file's coordinate system.
    """
    labels = (caps.labels[row] for row in limits.spread_rows(len(caps.labels), _PROBES).tolist())
    if terms.kind or terms.pair not in (None, "az-polar") or not all(map(_NUMBERED.fullmatch, labels)):
        return False
    vectors = np.nan_to_num(as_written)
    if (vectors == vectors.round()).all():
        return True
    if caps.centers.shape[1] == 3 and len(caps.centers) <= _LARGEST_DOME:
        facing = np.triu(caps.centers @ caps.centers.T < -1 + 1e-6).sum()
        if facing > 1 or _has_ring_at_base(caps.centers):  # a list of axes would not hold both ends
            return False
    # Longer vectors are positions, for example in metres.
    return bool(np.linalg.norm(vectors, axis=1).max() < 1.01)


def _has_ring_at_base(centers: Floats) -> bool:
    """Whether the lowest of the (n, 3) centres form a ring near the equator, as in a dome of loudspeakers."""
    floor = centers[:, 2].min()
    ring = centers[centers[:, 2] < floor + 1e-3]
    if abs(floor) > _HORIZON or len(ring) < max(_SMALLEST_RING, len(centers) / 4):
        return False
    azimuths = np.sort(np.arctan2(ring[:, 1], ring[:, 0]))
    return bool(np.diff(azimuths, append=azimuths[0] + 2 * np.pi).max() < 0.9 * np.pi)


def _covering_radius(centers: Floats) -> float:
    return -deepest_point(Constellation.from_degrees(centers, 0)).margin_deg


def _evenly_spaced_with_antipodes(centers: Floats) -> bool:
    """Whether the centres, together with their opposite points, are about evenly spaced on the sphere."""
    products = centers[:: -(-len(centers) // _PROBES)] @ centers.T
    products[products > 1 - 1e-9] = 0  # the centre itself, and its repeats
    to_antipode = np.arccos(np.minimum(-products.min(axis=1), 1))
    to_neighbour = np.arccos(np.minimum(np.abs(products).max(axis=1), 1))
    return bool(to_antipode.min() > 0.6 * np.median(to_neighbour) > 1e-6)


def _in_one_half(centers: Floats) -> str:
    """Return a sentence saying that the centres lie in one hemisphere, or very nearly so. Return "" if they do not."""
    count, dimension = centers.shape
    usual = 1 / math.sqrt(dimension)  # the typical size of a coordinate
    mean = centers.mean(axis=0)
    # The mean of an evenly filled hemisphere has a length of about 0.8 * usual. The mean of a ring is zero, and
    # antipodes would not help a ring.
    if np.linalg.norm(mean) < 0.3 * usual:
        return ""
    lowest = _hemisphere_fit(centers, mean / np.linalg.norm(mean), usual)
    if lowest < -0.15 * usual:  # 5° on S²
        return ""
    where = "in" if lowest >= -1e-9 else "in, or very nearly in,"
    return f"All {count:,} centres lie {where} one {'half of the circle' if dimension == 2 else 'hemisphere'}. "


def _hemisphere_fit(centers: Floats, up: Floats, stride: float) -> float:
    """Measure how nearly the centres fit in one hemisphere. A result of 0 or more proves that they fit.

    The function searches for a north pole that puts the lowest centre as high as possible, and returns that centre's
    height above the equator. `up` is the first guess at the pole, and `stride` scales the search's steps.
    """
    best = float(max(centers.min(axis=0).max(), -centers.max(axis=0).min()))  # try the axes first
    # Perceptron steps. A linear program would be exact, but importing a solver takes longer than most checks.
    for step in range(_STEPS):
        if best >= 0:
            break
        heights = centers @ up
        best = max(best, float(heights.min()))
        up = up + centers[heights.argmin()] * stride / (step + 2)
        up /= np.linalg.norm(up)
    return best
