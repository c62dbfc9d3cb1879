"""Closes the holes (uncovered areas) that caps leave, by widening the caps."""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Ints
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.regional.outline import thickened
from sphcov_gui.engine.holes.survey import list_holes
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.support.ties import nearest_caps
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.symmetric import depth_of

SPARE = 2 * TOLERANCE
"""After caps are grown, added or moved to cover a gap, they should still cover if shrunk by this many radians.

Otherwise rounding could reopen the gap.
"""

_FIGURES, _LEAST_DECIMALS, _MOST_DECIMALS = 4, 4, 6  # for rounding a growth in degrees
_ALL_DECIMALS = 12
_MOST_ROUNDING = math.radians(2 * 10**-_LEAST_DECIMALS)  # the most by which a rounded growth exceeds the depth


def grow_all(
    caps: Constellation,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Constellation:
    """Widen every cap by the same angle, just enough for the caps to cover.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    region : Region, optional
        The part of the sphere to be covered. By default, all of it.
    symmetry : Symmetry, optional
        Each cap then stands for all its symmetric copies.

    Returns
    -------
    Constellation
        The wider caps. The angle that they need is rounded up, by at most 0.0001°. Caps that already cover are
        returned unchanged.

    Raises
    ------
    ValueError
        If there are no caps, or if computing the angle would cost too much, as it may in high dimensions.

    Examples
    --------
    >>> octahedron = Constellation.from_degrees(np.vstack([np.eye(3), -np.eye(3)]), 54)
    >>> round(float(np.degrees(grow_all(octahedron).angles[0])), 6)
    54.7357
    """
    _need_caps(caps)
    deepest = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor)
    return _grown(caps, np.arange(len(caps)), -deepest.margin)


def grow_border(
    caps: Constellation,
    hole: Hole,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Constellation:
    """Close one hole by widening only the caps around it.

    They all grow by the greatest distance from a point of the hole to the nearest cap.

    Parameters
    ----------
    caps : Constellation
    hole : Hole
        From `find_holes`, for the same caps, region and symmetry. If `find_holes` reported that its result was
        incomplete, a part of the hole may stay open.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    region : Region, optional
        The part of the sphere to be covered. If the hole reaches the region's edge, caps outside the region may be
        widened too.
    symmetry : Symmetry, optional
        Each cap then stands for all its symmetric copies, so the copies of the hole close too.

    Returns
    -------
    Constellation

    Raises
    ------
    ValueError
        If there are no caps, or the hole was found for other caps.
    """
    monitor = monitor or Monitor()
    monitor.check()
    which = hole.border_in(caps)
    _need_caps(caps)
    if not hole.at_edge and len(which):
        return _grown(caps, which, depth_of(caps.subset(which), symmetry, hole.point))
    depth, images, rows = depth_of(caps, symmetry, hole.point), caps, np.arange(len(caps))
    if symmetry:
        # Without a region, the hole was cut off by the edge of the searched zone, so use a cap around the hole as the
        # region.
        region = region or Region.cap(hole.point, min(math.degrees(hole.reach + SPARE), 180))
        near = symmetry.near(caps, depth + _MOST_ROUNDING, region)
        images, rows = near.caps, near.rows
    which, pieces = np.union1d(which, rows[list(nearest_caps(images, hole.point))]), pieces_of(region, caps.dimension)
    while True:
        grown, wider = _grown(caps, which, depth), set(which.tolist())
        for left in list_holes(Constellation(images.centers, grown.angles[rows]), thickened(pieces), None, monitor)[0]:
            # What is left of the hole is no deeper than it was, and is bounded by the grown caps alone.
            is_shallower = images.depth(left.point) <= math.radians(hole.depth_deg) + RESOLUTION
            if is_shallower and left.border and np.isin(rows[list(left.border)], which).all():
                wider.update(rows[list(nearest_caps(images, left.point))].tolist())
        if len(wider) == len(which):
            return grown
        which = np.array(sorted(wider))


def _need_caps(caps: Constellation) -> None:
    if not len(caps):
        raise ValueError("there are no caps to grow: add one first")


def _grown(caps: Constellation, which: Ints, depth: float) -> Constellation:
    """Widen the caps whose indices are in `which` by `depth` radians, rounded up to a short decimal in degrees."""
    if depth < -TOLERANCE:
        return caps
    needed = math.degrees(depth + SPARE)
    decimals = _FIGURES - 1 - math.floor(math.log10(needed))
    scale = 10 ** min(max(decimals, _LEAST_DECIMALS), _MOST_DECIMALS)
    degrees = np.degrees(caps.angles[which])
    if np.ptp(degrees) == 0:  # equal caps end on a round angle, and others grow by a round amount
        degrees = np.ceil((degrees + needed) * scale) / scale
    else:
        degrees = np.round(degrees + math.ceil(needed * scale) / scale, _ALL_DECIMALS)
    angles = caps.angles.copy()
    angles[which] = np.radians(np.minimum(degrees, 180))
    return Constellation.from_radians(caps.centers, angles)
