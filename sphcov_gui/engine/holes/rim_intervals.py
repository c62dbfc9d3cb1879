"""Set operations on arcs of the caps' rims on S², such as intersecting them with other caps.

The caps are taken at their exact sizes, and are not grown to allow for rounding.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.nearby import SAME_CAP
from sphcov_gui.engine.holes.rim_sweep import NESTING_SLACK, TURN, bearing, half_width, rim_points

INSIDE, OUTSIDE = -1, 1
"""The two sides of a cap's rim: inside the cap, and outside it."""


class RimIntervals(NamedTuple):
    """An array of arcs on the rims of caps on S².

    Arc k runs anticlockwise about its cap's centre, from the azimuth start[k] to stop[k]. Azimuths are in radians from
    an arbitrary fixed direction, and an arc spans at most 2π.

    owner[k] tells what arc k was cut from. It is an index into the caller's array of caps, or of longer arcs.
    """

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
    """Return a small bounding cap for each of the circular arcs in `intervals`.

    Each arc lies on the rim of a cap in `rims`, and its `owner` field is that cap's index.
    """
    centers, angles = rims.centers[intervals.owner], rims.angles[intervals.owner]
    middles = rim_points(centers, angles, intervals.middle)
    reaches = angle_between(middles, rim_points(centers, angles, intervals.start))
    own = np.minimum(angles, np.pi - angles)
    axes = np.where(angles[:, None] > np.pi / 2, -centers, centers)
    return Constellation(np.where((own < reaches)[:, None], axes, middles), np.minimum(own, reaches))


def side_of_same_rim(own: Floats, other: Floats, apart: Floats) -> Ints:
    """Test whether pairs of caps have the same rim, and if so whether they lie on the same side of it.

    `own` and `other` are the two caps' angular radii, and `apart` is the angle between their centres. Returns INSIDE if
    the caps are equal, OUTSIDE if each is the other's complement, and 0 if the rims differ.
    """
    equal = np.hypot(apart, own - other) <= SAME_CAP
    opposite = np.hypot(np.pi - apart, own + other - np.pi) <= SAME_CAP
    return INSIDE * equal + OUTSIDE * opposite


def intersect_caps(
    rims: Constellation, intervals: RimIntervals, which: Ints, caps: Constellation, side: int | None = OUTSIDE
) -> RimIntervals:
    """Intersect arcs on S² with caps: for each k, find the parts of the arc intervals[which[k]] that lie in caps[k].

    Each k gives at most two parts, and their `owner` field is set to k.

    Each arc runs along the rim of its own cap, which is in `rims`. If caps[k] has the very same rim, `side` breaks the
    tie: the arc is treated as lying just INSIDE or just OUTSIDE its own cap. Pass None if rims never coincide.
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
    """Cut the circular arcs `intervals` wherever one of the shorter arcs `subintervals` starts or ends.

    Returns the cut parts, and for each part the sum of the `weights` of the shorter arcs that contain it.

    Each shorter arc and each part lies on one of the long arcs, and has the index of that arc in its `owner` field. The
    parts are sorted by owner, and then by start.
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
    """Return what is left of the circular arcs `intervals` after the `subintervals` are removed.

    Each subinterval, and each part returned, lies on one of the arcs. Its `owner` field holds the index of that arc.
    """
    parts, total = split_intervals(intervals, subintervals)
    return parts.subset(total == 0)


def subtract_caps(
    rims: Constellation, intervals: RimIntervals, which: Ints, caps: Constellation, side: int = OUTSIDE
) -> RimIntervals:
    """Return what is left of some arcs on S² after caps[k] is removed from the arc intervals[which[k]], for every k.

    The `owner` field of each remaining part is the index of the arc that it came from.

    Each arc runs along the rim of its own cap, which is in `rims`. If caps[k] has the very same rim, `side` breaks the
    tie: the arc is treated as lying just INSIDE or just OUTSIDE its own cap.
    """
    subintervals = intersect_caps(rims, intervals, which, caps, side)
    return subtract_intervals(intervals, subintervals._replace(owner=which[subintervals.owner]))
