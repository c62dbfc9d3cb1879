"""Caps that could go without uncovering anything."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, joined
from sphcov_gui.engine.holes.nearby import outsides
from sphcov_gui.engine.holes.regional.outline import bounding_caps
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.support.zoom import zoomed
from sphcov_gui.engine.verdict.verify import find_uncovered

_SAMPLES_PER_DIMENSION = 16
_SMALL = 0.01  # radians: the outside of a smaller cap is so near to 180° that a verdict would need more digits
_ROUNDING = 1e-14  # of a sum of a few cosines


def redundant_caps(
    caps: Constellation, monitor: Monitor | None = None, *, region: Region | None = None
) -> tuple[int, ...]:
    """List the caps that lie within the union of the others, to within 1e-9 rad, whether or not the caps cover.

    Each can go on its own, but not always two together: of two equal caps, both are listed.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Follows the work, and can cancel it.
    region : Region, optional
        Only the part of a cap in the region counts, so a cap that misses the region is redundant.

    Returns
    -------
    tuple of int
        Their indices, rising.

    Examples
    --------
    >>> redundant_caps(Constellation.from_degrees([[0, 0, 1], [0, 1, 9], [1, 0, 0]], [40, 10, 10]))
    (1,)
    """
    monitor = monitor or Monitor()
    d = caps.dimension
    pieces = pieces_of(region, d)
    piece_bounds = bounding_caps(pieces)
    # The edge belongs to the region, so the outside stops short of it, by less than the other caps reach over.
    beyond_edges = [piece.outside.grown(-TOLERANCE / 2) for piece in pieces]
    wider = caps.grown(TOLERANCE)
    cosines, sines = np.cos(wider.angles), np.sin(wider.angles)
    directions = stream("redundancy").normal(size=(_SAMPLES_PER_DIMENSION * d, d))
    found = []
    for cap, (center, angle) in enumerate(zip(caps.centers, caps.angles, strict=True)):
        monitor.report("Looking for redundant caps", cap / len(caps))
        near = caps.centers @ center >= cosines * cosines[cap] - sines * sines[cap] - _ROUNDING
        near |= wider.angles + angle >= np.pi
        near[cap] = False
        met = np.flatnonzero(piece_bounds.clearances(center) <= angle)
        covers = (joined(wider.subset(near), beyond_edges[piece]) for piece in met)
        if all(_within(center, angle, others, directions, monitor.quiet()) for others in covers):
            found.append(cap)
    return tuple(found)


def _within(center: Floats, angle: float, others: Constellation, directions: Floats, monitor: Monitor) -> bool:
    """A cap is within the others when they cover the sphere together with its outside."""
    depth = others.depth(center)
    if depth > 0:
        return False
    if depth <= -angle:
        return True
    if angle < _SMALL:
        others, angle = zoomed(others, center, 1 / np.tan(angle / 2)), np.pi / 2
    sideways = directions - np.outer(directions @ center, center)
    sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
    down = angle * np.sqrt(np.linspace(0, 1, len(directions)))[:, None]
    excess = (np.cos(down) * center + np.sin(down) * sideways) @ others.centers.T - np.cos(others.angles)
    if (excess.max(axis=1) < -_ROUNDING).any():
        return False

    # Start with the caps that hold those samples best, and bring in more wherever a point is left.
    outside = outsides(Constellation(center[None], np.array([angle])))
    used = np.unique(excess.argmax(axis=1))
    while (point := find_uncovered(joined(others.subset(used), outside), monitor=monitor)) is not None:
        clearances = others.clearances(point)
        clearances[used] = np.inf
        if clearances.min() > 0:
            return False
        used = np.union1d(used, np.argsort(clearances)[: 2 * len(center)])
    return True
