"""Operations on arcs of rims (stretches) in d = 3, such as cutting them with caps. The tolerance is not applied
here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.nearby import SAME_CAP
from sphcov_gui.engine.holes.rim_sweep import NESTING_SLACK, TURN, bearing, half_width, rim_points

INSIDE, OUTSIDE = -1, 1
"""The two sides of a rim: within its cap, and beyond it."""


class RimIntervals(NamedTuple):
    """An array of circular arcs. Arc k runs from the angle start[k] to stop[k], at most 2π, and belongs to owner[k]."""

    owner: Ints
    start: Floats
    stop: Floats

    def subset(self, which: Ints | NDArray[np.bool_]) -> RimIntervals:
        return RimIntervals(self.owner[which], self.start[which], self.stop[which])

    @property
    def middle(self) -> Floats:
        return (self.start + self.stop) / 2


def concatenated(*parts: RimIntervals) -> RimIntervals:
    none = RimIntervals(np.empty(0, np.intp), np.empty(0), np.empty(0))
    return RimIntervals._make(np.concatenate(columns) for columns in zip(none, *parts, strict=True))


def enclosing_caps(rims: Constellation, intervals: RimIntervals) -> Constellation:
    """Return a small bounding cap for each arc. An arc's `owner` is the index of its rim in `rims`."""
    centers, angles = rims.centers[intervals.owner], rims.angles[intervals.owner]
    middles = rim_points(centers, angles, intervals.middle)
    reaches = angle_between(middles, rim_points(centers, angles, intervals.start))
    own = np.minimum(angles, np.pi - angles)
    axes = np.where(angles[:, None] > np.pi / 2, -centers, centers)
    return Constellation(np.where((own < reaches)[:, None], axes, middles), np.minimum(own, reaches))


def side_of_same_rim(own: Floats, other: Floats, apart: Floats) -> Ints:
    """Test whether two caps have the same rim, given their angles `own` and `other` and their distance `apart`.

    Returns INSIDE if the caps are equal, OUTSIDE if they are complementary, and 0 if the rims differ.
    """
    equal = np.hypot(apart, own - other) <= SAME_CAP
    opposite = np.hypot(np.pi - apart, own + other - np.pi) <= SAME_CAP
    return INSIDE * equal + OUTSIDE * opposite


def intersect_caps(
    rims: Constellation, intervals: RimIntervals, which: Ints, caps: Constellation, side: int | None = OUTSIDE
) -> RimIntervals:
    """Intersect arcs with caps: return the parts of the arc stretches[which[k]] in caps[k], each with k as its `owner`.

    The arcs lie on the rims of the caps `rims`, and one pair may give two parts. An arc on the very rim of caps[k]
    counts if that cap lies on the arc's `side`, INSIDE or OUTSIDE. `side` may be None if there is no such pair.
    """
    centers, own = rims.centers[intervals.owner[which]], rims.angles[intervals.owner[which]]
    apart = angle_between(centers, caps.centers)
    half = half_width(own, caps.angles, apart, 0)
    # Rims that touch do not cross. Rounding would put their crossings 1e-8 apart, and three of them could disagree.
    total = own + caps.angles
    half[(caps.angles - own + apart <= NESTING_SLACK) | (total - apart <= NESTING_SLACK)] = 0
    half[(own - caps.angles + apart <= NESTING_SLACK) | (total + apart >= TURN - NESTING_SLACK)] = np.pi
    if side is not None:
        same_rim = side_of_same_rim(own, caps.angles, apart)
        half = np.where(same_rim == 0, half, np.pi * (same_rim == side))

    start, stop = intervals.start[which], intervals.stop[which]
    low = np.where(half < np.pi, start + (bearing(centers, caps.centers) - half - start) % TURN, start)
    high = np.where(half < np.pi, low + 2 * half, stop)
    pair = np.arange(len(which))
    come_round = RimIntervals(pair, start, np.minimum(np.where(half < np.pi, high - TURN, start), stop))
    parts = concatenated(RimIntervals(pair, low, np.minimum(high, stop)), come_round)
    return parts.subset(parts.stop > parts.start)


def split_intervals(
    intervals: RimIntervals, subintervals: RimIntervals, weights: Ints | int = 1
) -> tuple[RimIntervals, Ints]:
    """Cut arcs at the ends of `subintervals`. Returns the parts, and the total weight of the layers over each.

    The `owner` of a layer, and of a part, is the index of its arc. The parts are sorted by owner and start.
    """
    every, weights = np.arange(len(intervals.owner)), np.broadcast_to(weights, len(subintervals.owner))
    owner = np.r_[every, every, subintervals.owner, subintervals.owner]
    angle = np.r_[intervals.start, intervals.stop, subintervals.start, subintervals.stop]
    change = np.r_[np.zeros(2 * len(every), np.intp), weights, -weights]
    order = np.lexsort((angle, owner))
    owner, angle, total = owner[order], angle[order], np.cumsum(change[order])
    part = np.flatnonzero((owner[1:] == owner[:-1]) & (angle[1:] > angle[:-1]))
    return RimIntervals(owner[part], angle[part], angle[part + 1]), total[part]


def subtract_intervals(intervals: RimIntervals, subintervals: RimIntervals) -> RimIntervals:
    """Subtract `subintervals` from the arcs. The `owner` of a layer, and of a result, is its arc's index."""
    parts, total = split_intervals(intervals, subintervals)
    return parts.subset(total == 0)


def subtract_caps(
    rims: Constellation, intervals: RimIntervals, which: Ints, caps: Constellation, side: int = OUTSIDE
) -> RimIntervals:
    """Subtract caps[k] from the arc stretches[which[k]], for all k. Returns the rest, with its arc's index as `owner`.

    The arcs lie on `rims`. A cap with the very same rim removes an arc if it contains the arc's given `side`.
    """
    subintervals = intersect_caps(rims, intervals, which, caps, side)
    return subtract_intervals(intervals, subintervals._replace(owner=which[subintervals.owner]))
