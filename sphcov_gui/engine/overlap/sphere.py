"""Counts how many caps cover each point of the ordinary sphere S².

The caps' rims are split into arcs wherever they cross. The area that exactly k caps cover is bounded by the arcs that
have k caps on one side. So that area is computed as a sum over those arcs, in any order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.arcs import fan_areas, fan_corners, touching_radii
from sphcov_gui.engine.holes.nearby import SAME_CAP, complements, first_duplicates, intersecting_pairs
from sphcov_gui.engine.holes.regional.outline import clip_to_pieces, region_components
from sphcov_gui.engine.holes.rim_intervals import (
    INSIDE,
    OUTSIDE,
    RimIntervals,
    concatenated,
    enclosing_caps,
    intersect_caps,
    side_of_same_rim,
    split_intervals,
    subtract_intervals,
)
from sphcov_gui.engine.holes.rim_sweep import TURN, rim_points
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import EDGE, Piece
from sphcov_gui.engine.shapes import fibonacci
from sphcov_gui.engine.support.ties import first_greatest

_SPHERE = 4 * np.pi
_OFF_MIDDLE = 0.4729  # a fraction of the way along an arc that no symmetry singles out
_TRIED = 4  # for each count, a disc is grown from this many of the longest arcs
_LENGTH_STEP = 1.0137e-3  # the relative size of the bins of equal lengths; not round, so that none is on a boundary
_PLAINLY_NEGATIVE = -1e-6  # steradians


class _CountedArcs(NamedTuple):
    """Arcs of caps' rims on S², with the number of caps that cover the inner and the outer side of each arc.

    The number is -1 for a side that lies outside the region being measured.
    """

    intervals: RimIntervals
    inner: Ints
    outer: Ints


class SphereCounts:
    """Measures how many caps cover each point in a region of S².

    The region is the union of the convex `pieces`. Each piece must have a positive area.
    """

    def __init__(self, pieces: Sequence[Piece], monitor: Monitor) -> None:
        self._pieces, self._monitor = pieces, monitor
        region = region_components(pieces, monitor)
        self._edge = region.arcs
        self._area = float(region.areas.sum()) if region.count else _SPHERE

    def sizes(self, caps: Constellation) -> Floats:
        """Return an array whose item k is the area of the sphere, in steradians, that exactly k of the caps cover."""
        rims, batches = self._cut_rims(caps, done_before=0.0)
        sums = np.zeros(len(caps) + 1)
        # The apex of the triangle fans is near the region, so that a small area stays accurate, and in a generic place,
        # so that no corner is opposite it.
        middle, reach = self._pieces[0].middle, self._pieces[0].reach
        apex = rim_points(middle[None], np.array([_OFF_MIDDLE * reach]), np.array([_OFF_MIDDLE]))[0]
        # The sums hardly change if rounding misplaces a short arc where many rims meet.
        for (owner, start, stop), inner, outer in batches:
            left = fan_areas(apex, fan_corners(rims.subset(owner), start, stop), rims.angles[owner], stop - start)
            sums += np.bincount(inner[inner >= 0], left[inner >= 0], len(sums)) - np.bincount(outer, left, len(sums))
        # Each sum is right up to a multiple of 4π. Only a count that takes up nearly the whole sphere is in doubt.
        sums -= _SPHERE * np.round(sums / _SPHERE)
        sums[sums < _PLAINLY_NEGATIVE] += _SPHERE
        if self._area - sums.sum() > _SPHERE / 2:
            samples = [np.count_nonzero(caps.clearances(point) <= 0) for point in fibonacci(9)]
            sums[np.bincount(samples).argmax()] += _SPHERE
        return sums

    def sample_discs(self, caps: Constellation) -> dict[int, tuple[Floats, float]]:
        """For each k, find a large disc on S² whose points all lie in exactly k caps.

        Returns {k: (centre, radius in radians)}.
        """
        rims, batches = self._cut_rims(caps, done_before=0.5)
        best, counts, sides = concatenated(), np.empty(0, np.intp), np.empty(0, np.intp)
        for intervals, inner, outer in batches:
            best, counts = concatenated(best, intervals, intervals), np.r_[counts, inner, outer]
            sides = np.r_[sides, np.full(len(inner), INSIDE), np.full(len(outer), OUTSIDE)]
            kept = _longest_of_each(rims, best, counts)
            best, counts, sides = best.subset(kept), counts[kept], sides[kept]
        if not len(counts):  # no rim crosses the sphere
            point = np.eye(3)[0]
            return {int(np.count_nonzero(caps.clearances(point) <= 0)): (point, np.pi)}
        sample_discs = {}
        for count in np.unique(counts).tolist():
            self._monitor.check()
            discs = [_disc(rims, best.subset(np.array([k])), sides[k]) for k in np.flatnonzero(counts == count)]
            sample_discs[count] = discs[first_greatest([radius for _, radius in discs])]
        return sample_discs

    def _cut_rims(self, caps: Constellation, done_before: float) -> tuple[Constellation, Iterator[_CountedArcs]]:
        """Split the caps' rims on S² into arcs where they cross, and count the caps on both sides of each arc.

        If only a region of the sphere is being measured, the arcs are clipped to it, and its boundary is split
        likewise. Returns the circles that the arcs lie on (as caps), and an iterator over batches of arcs. The progress
        bar starts at the fraction `done_before`.
        """
        circles, steps, base = _distinct_rims(caps)
        edge_rims, edge_owner = np.unique(self._edge.cap, return_inverse=True)
        rims = joined(circles, self._edge.rims.subset(edge_rims))
        edge = RimIntervals(len(circles) + edge_owner, self._edge.start, self._edge.stop)
        inside = self._within_region(circles)

        def batches() -> Iterator[_CountedArcs]:
            done = 0
            for intervals, side in ((inside, None), (edge, OUTSIDE)):
                for batch, which, other in intersecting_pairs(enclosing_caps(rims, intervals), circles, self._monitor):
                    share = done / max(len(inside.owner) + len(edge.owner), 1)
                    self._monitor.report("Counting the overlap", done_before + share / 2)
                    done += len(batch)
                    own = intervals.subset(batch)
                    crossing = intervals.owner[which] != other
                    which, other = np.searchsorted(batch, which[crossing]), other[crossing]
                    layers = intersect_caps(rims, own, which, circles.subset(other), side)
                    parts, total = split_intervals(
                        own, layers._replace(owner=which[layers.owner]), steps[other[layers.owner]]
                    )
                    parts, outer = parts._replace(owner=own.owner[parts.owner]), base + total
                    inner = outer + steps[parts.owner] if side is None else np.full(len(outer), -1)
                    # Where rims that face opposite ways meet in a point, a tiny arc can get an impossible count.
                    real = (outer >= 0) & (outer <= len(caps)) & (inner <= len(caps))
                    if real.any():
                        yield _CountedArcs(parts.subset(real), inner[real], outer[real])

        return rims, batches()

    def _within_region(self, circles: Constellation) -> RimIntervals:
        """Return the parts of some caps' rims that lie strictly inside the region of S² being measured.

        `circles` holds those caps.
        """
        whole = RimIntervals(np.arange(len(circles)), np.zeros(len(circles)), np.full(len(circles), TURN))
        if not len(self._edge):
            return whole
        sides = (clip_to_pieces(circles, whole, self._pieces, side, self._monitor)[0] for side in (INSIDE, OUTSIDE))
        return subtract_intervals(whole, concatenated(*(subtract_intervals(whole, held) for held in sides)))


def _distinct_rims(caps: Constellation) -> tuple[Constellation, Ints, int]:
    """Merge the caps that have the same rim, to prepare for counting how many caps cover each point.

    Returns three things: one cap for each distinct rim, the change in the count on entering each of these caps, and the
    count outside all of them. Two caps may cover opposite sides of one rim, and only one of them is returned. So a
    change can be negative, and the count outside can be positive.
    """
    everywhere = caps.angles >= np.pi - SAME_CAP
    caps = caps.subset(~everywhere & (caps.angles > SAME_CAP))
    equal, opposite = first_duplicates(joined(caps, complements(caps))).reshape(2, -1)
    flipped = opposite < equal  # the complement of an earlier cap: it counts everywhere except in that cap
    steps = np.bincount(np.minimum(equal, opposite), np.where(flipped, -1, 1), len(caps)).astype(np.intp)
    return caps.subset(steps != 0), steps[steps != 0], int(everywhere.sum() + flipped.sum())


def _along(rims: Constellation, intervals: RimIntervals, beyond: float) -> Floats:
    """For each arc of a cap's rim, return a point near the arc's middle, moved `beyond` radians out of the cap.

    `intervals` holds the arcs, and `rims` holds the caps whose rims they lie on.
    """
    phi = intervals.start + _OFF_MIDDLE * (intervals.stop - intervals.start)
    return rim_points(rims.centers[intervals.owner], rims.angles[intervals.owner] + beyond, phi)


def _longest_of_each(rims: Constellation, intervals: RimIntervals, counts: Ints) -> Ints:
    """Group some arcs by how many caps cover the area beside them, and return the indices of each group's longest.

    `intervals` holds the arcs, which lie on the rims of the caps in `rims`. `counts` gives that number of caps for each
    arc, or a negative number if the arc is to be skipped. At most four arcs are chosen from each group.
    """
    lengths = (intervals.stop - intervals.start) * np.sin(rims.angles[intervals.owner])
    real = np.flatnonzero((lengths > EDGE) & (counts >= 0))
    grade = np.floor(np.log(lengths[real]) / _LENGTH_STEP + _OFF_MIDDLE)
    order = real[np.lexsort((intervals.owner[real], -grade, counts[real]))]  # ties go to the lowest cap index
    rank = np.arange(len(order)) - np.searchsorted(counts[order], counts[order])
    return order[rank < _TRIED]


def _disc(rims: Constellation, interval: RimIntervals, side: int) -> tuple[Floats, float]:
    """Find the largest disc that touches an arc of a cap's rim near the arc's middle, and that crosses no rim.

    Returns its centre and radius. `interval` is the arc, and `rims` holds all the caps. `side` says whether the disc
    lies INSIDE or OUTSIDE the arc's own cap.
    """
    center, angle = rims.centers[interval.owner[0]], rims.angles[interval.owner[0]]
    foot, heading = _along(rims, interval, 0.0), _along(rims, interval, side * np.pi / 2)
    others = rims.subset(side_of_same_rim(angle, rims.angles, angle_between(rims.centers, center)) == 0)
    holding = others.clearances(foot[0]) < 0
    obstacles = joined(others.subset(~holding), complements(others.subset(holding)))
    radius = float(touching_radii(foot, heading, obstacles).min(initial=angle if side == INSIDE else np.pi - angle))
    return _along(rims, interval, side * radius)[0], radius
