"""Searches the edge of a region of S² for the points that are farthest from all caps.

The search bisects on the distance, for all uncovered arcs of the edge at once. The caps are grown by a trial distance.
If they then cover an arc, no point of the arc is that far away. Otherwise the search goes on in the uncovered parts.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.arcs import BoundaryArcs
from sphcov_gui.engine.holes.groups import greatest_by_group, spans
from sphcov_gui.engine.holes.nearby import intersecting_pairs, nearest_rims
from sphcov_gui.engine.holes.rim_intervals import RimIntervals, concatenated, enclosing_caps, subtract_caps
from sphcov_gui.engine.holes.rim_sweep import TURN, bearing, rim_points
from sphcov_gui.engine.monitor import Monitor

_PRECISION = 1e-14  # radians of depth, at which the bisection stops


class EdgePeaks(NamedTuple):
    hole: Ints
    point: Floats
    depth: Floats
    """For each point found on the edge of the region to be covered, its angular distance from the nearest cap.

    The points are uncovered, and were found by maximising this distance along the edge.
    """
    near_hole: Ints
    near_cap: Ints
    """The indices of the caps that are nearest to the uncovered stretches of a region's boundary.

    The region is the part of the sphere that must be covered. A few more caps may be included. The parallel array
    `near_hole` says which uncovered area each cap is near.
    """


def edge_peaks(caps: Constellation, arcs: BoundaryArcs, monitor: Monitor) -> EdgePeaks:
    """Search the edge of the region of S² that must be covered for the points farthest from all caps.

    Each hole (uncovered area) that reaches the edge is searched separately. `arcs` holds the boundaries of all the
    holes.
    """
    arc = np.flatnonzero(arcs.on_edge)
    if not len(arc):
        return EdgePeaks(arc, np.empty((0, 3)), np.empty(0), arc, arc)
    rims, holes = arcs.rims.subset(arcs.cap[arc]), arcs.hole[arc]
    whole = RimIntervals(np.arange(len(arc)), arcs.start[arc], arcs.stop[arc])
    bounds = enclosing_caps(rims, whole)
    high = np.minimum(nearest_rims(caps, bounds.centers)[1] + bounds.angles + TOLERANCE, np.pi)
    probes = Constellation(bounds.centers, np.minimum(bounds.angles + high, np.pi))
    _, near_arc, near_cap = map(np.concatenate, zip(*intersecting_pairs(probes, caps, monitor), strict=True))
    order = np.argsort(near_arc, kind="stable")
    near_arc, near_cap = near_arc[order], near_cap[order]

    # The greatest depth in interval k is between low[k] and high[k]. `which` and `cap` pair each interval with the caps
    # in range.
    intervals, low, which, cap = whole, np.zeros(len(arc)), near_arc, near_cap
    while (high - low).max() > _PRECISION:
        monitor.check()
        in_range = _distances(rims, intervals.subset(which), caps.subset(cap)) <= high[which] + TOLERANCE
        which, cap = which[in_range], cap[in_range]
        trial = (low + high) / 2
        grown = Constellation(caps.centers[cap], np.minimum(caps.angles[cap] + trial[which], np.pi))
        left = subtract_caps(rims, intervals, which, grown)
        gone = np.setdiff1d(np.arange(len(low)), left.owner)
        parent: Ints = np.r_[left.owner, gone]
        intervals = concatenated(left._replace(owner=intervals.owner[left.owner]), intervals.subset(gone))
        low, high = np.r_[trial[left.owner], low[gone]], np.r_[high[left.owner], trial[gone]]
        which, pair = spans(np.searchsorted(which, parent), np.searchsorted(which, parent, side="right"))
        cap = cap[pair]

    deepest = greatest_by_group(intervals.owner, high, len(arc))
    near = _distances(rims, whole.subset(near_arc), caps.subset(near_cap)) <= deepest[near_arc] + TOLERANCE
    points = rim_points(rims.centers[intervals.owner], rims.angles[intervals.owner], intervals.middle)
    return EdgePeaks(holes[intervals.owner], points, high, holes[near_arc[near]], near_cap[near])


def _distances(rims: Constellation, intervals: RimIntervals, caps: Constellation) -> Floats:
    """Return, for each k, the least angle from the arc intervals[k] to the cap caps[k]. It is negative if they overlap.

    Each arc lies on the rim of one of the caps in `rims`.
    """
    centers, angles = rims.centers[intervals.owner], rims.angles[intervals.owner]
    length = intervals.stop - intervals.start
    facing = (bearing(centers, caps.centers) - intervals.start) % TURN
    nearest = np.where(facing - length < TURN - facing, np.minimum(facing, length), 0)
    return angle_between(rim_points(centers, angles, intervals.start + nearest), caps.centers) - caps.angles
