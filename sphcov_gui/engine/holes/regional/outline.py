"""Finds the exact boundaries of the holes (uncovered areas) in a region of S² that must be covered.

The region is a union of convex pieces. A hole that spans several pieces gets a single outline.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.arcs import ArcHoles, BoundaryArcs, exposed_arcs
from sphcov_gui.engine.holes.groups import (
    blocks,
    components,
    distinct_by_group,
    flattened,
    greatest_by_group,
    spans,
    split_by_group,
)
from sphcov_gui.engine.holes.nearby import SAME_CAP, complements, first_duplicates, intersecting_pairs, nearest_rims
from sphcov_gui.engine.holes.regional.edge_peaks import EdgePeaks, edge_peaks
from sphcov_gui.engine.holes.rim_intervals import (
    INSIDE,
    OUTSIDE,
    RimIntervals,
    concatenated,
    enclosing_caps,
    subtract_caps,
    subtract_intervals,
)
from sphcov_gui.engine.holes.rim_sweep import TURN, rim_points
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, pieces_of

# Radians added around a piece with no interior, such as one line of latitude, so that it can contain a hole. A cap that
# touches the piece still reaches across it.
_THICKNESS = TOLERANCE / 2
_NARROWEST = 2 * TOLERANCE  # a passage that is no wider is shut
_SHORT_ARC = 1e-3  # as a fraction of the longest arc of the same hole


def hole_outlines(caps: Constellation, region: Region | None, monitor: Monitor | None = None) -> BoundaryArcs:
    """Return the arcs that bound the holes (uncovered areas) in a `region` of S², or on all of S² if it is None."""
    if region is None:
        return exposed_arcs(caps, monitor)
    return RegionHoles(caps, thickened(pieces_of(region, caps.dimension)), monitor or Monitor()).arcs


def region_outline(region: Region, monitor: Monitor | None = None) -> BoundaryArcs:
    """Return the circular arcs that bound a region of S², directed so that the region is on their right.

    A region that is the whole sphere has no arcs.
    """
    return region_components(thickened(pieces_of(region, 3)), monitor or Monitor()).arcs


def pieces_outline(pieces: Sequence[Constellation], monitor: Monitor | None = None) -> BoundaryArcs:
    """Return the circular arcs that bound a union of convex pieces of S².

    Each entry of `pieces` is a set of caps, and its piece is the part of the sphere outside those caps. A piece may be
    empty.
    """
    unbounded = [Piece(outside, np.eye(3)[0], np.pi) for outside in pieces] or [Piece.whole(3)]
    return region_components(thickened(unbounded), monitor or Monitor()).arcs


def region_components(pieces: Sequence[Piece], monitor: Monitor) -> RegionHoles:
    """Return the connected components of a region of S², which is the union of the convex `pieces`.

    Each component is stored as the arcs that bound it. So the result is empty if the region is the whole sphere.
    """
    return RegionHoles(pieces[0].outside.subset([]), pieces, monitor)


def thickened(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """Return the convex pieces of a region of the sphere, after slightly widening those that have no interior.

    If one piece is the whole sphere, only that piece is returned.
    """
    for piece in pieces:
        if not len(piece.outside):
            return (piece,)
    return tuple(
        replace(piece, outside=piece.outside.grown(-_THICKNESS)) if is_flat(piece) else piece for piece in pieces
    )


def is_flat(piece: Piece) -> bool:
    """Whether a piece of the sphere has no interior. Examples are a single point and a line of latitude."""
    edges = piece.outside
    has_opposite = first_duplicates(joined(edges, complements(edges)))[len(edges) :] < len(edges)
    return bool(has_opposite.any() or (edges.angles > np.pi - TOLERANCE).any())


def bounding_caps(pieces: Sequence[Piece]) -> Constellation:
    """Return a bounding cap for each of the convex `pieces` of the sphere, with a little room to spare."""
    middles, reaches = np.array([piece.middle for piece in pieces]), np.array([piece.reach for piece in pieces])
    return Constellation(middles, reaches).grown(2 * (_THICKNESS + TOLERANCE))


def clip_to_pieces(
    rims: Constellation, intervals: RimIntervals, pieces: Sequence[Piece], side: int, monitor: Monitor
) -> tuple[RimIntervals, Ints]:
    """Clip circular arcs on S² to each of the convex `pieces` of the sphere.

    `intervals` holds the arcs, each of which lies on the rim of a cap in `rims`. Returns the parts that lie in a piece,
    and the index of that piece. A part's `owner` field is the index of the arc that it was cut from.

    `side` matters only for an arc that runs exactly along the edge of a piece. With INSIDE, the arc is kept if the
    piece lies inside the arc's cap. With OUTSIDE, it is kept if the piece lies outside.
    """
    edges = joined(*(piece.outside for piece in pieces))
    first = np.cumsum([0, *(len(piece.outside) for piece in pieces)])
    probes = enclosing_caps(rims, intervals)
    found, found_piece = [], [np.empty(0, np.intp)]
    for _, interval, piece in intersecting_pairs(probes, bounding_caps(pieces), monitor):
        for block in blocks(np.arange(len(piece)), (first[piece + 1] - first[piece]).sum()):
            monitor.check()
            pair, edge = spans(first[piece[block]], first[piece[block] + 1])
            probe = interval[block[pair]]
            apart = angle_between(probes.centers[probe], edges.centers[edge])
            meets = apart <= probes.angles[probe] + edges.angles[edge] + TOLERANCE
            parts = subtract_caps(rims, intervals.subset(interval[block]), pair[meets], edges.subset(edge[meets]), side)
            found.append(parts._replace(owner=interval[block[parts.owner]]))
            found_piece.append(piece[block[parts.owner]])
    return concatenated(*found), np.concatenate(found_piece)


class RegionHoles(ArcHoles):
    """The holes (uncovered areas) that caps leave in a region of S², represented by their boundary arcs.

    The region is the union of the convex `pieces`, each of which must have an interior. No two caps may be equal.
    """

    def __init__(self, caps: Constellation, pieces: Sequence[Piece], monitor: Monitor) -> None:
        self._pieces, self._bounds, self._monitor = pieces, bounding_caps(pieces), monitor
        self._rims = joined(caps, *(piece.outside for piece in pieces))
        self._first_edges = np.cumsum([len(caps), *(len(piece.outside) for piece in pieces)])
        self._own: list[BoundaryArcs] = []  # the arcs in each piece alone, with caps and holes numbered globally
        count = 0
        for k, piece in enumerate(pieces):
            monitor.check()
            near = np.flatnonzero(caps.clearances(piece.middle) <= self._bounds.angles[k])
            arcs = exposed_arcs(caps.subset(near), monitor, piece.outside)
            numbers = np.r_[near, self._first_edges[k] : self._first_edges[k + 1]]
            self._own.append(
                replace(arcs, rims=self._rims, first_edge=len(caps), cap=numbers[arcs.cap], hole=arcs.hole + count)
            )
            count += arcs.hole.max(initial=-1) + 1
        self._label = np.arange(count)  # maps each hole of a piece to the merged hole
        super().__init__(caps, monitor, self._own[0] if len(pieces) == 1 or not count else self._merged())

    @cached_property
    def near(self) -> list[Ints]:
        """For each hole (uncovered area), the indices of the caps that may be nearest to some point in the hole.

        These are the caps that border the hole. If the hole reaches the edge of the region to be covered, the caps
        nearest to that part of the edge are included too.
        """
        hole, cap = flattened(self.borders)
        peaks = self._edge_peaks
        return distinct_by_group(np.r_[hole, peaks.near_hole], np.r_[cap, peaks.near_cap], self.count)

    def holes_at(self, points: Floats, nearest: Ints) -> Ints:
        found = np.full(len(points), -1)
        for _, row, piece in intersecting_pairs(
            Constellation(points, np.zeros(len(points))), self._bounds, self._monitor
        ):
            for rows, k in zip(split_by_group(piece, row), np.unique(piece), strict=True):
                found[rows] = np.maximum(found[rows], self._holes_in_piece(k, points[rows], nearest[rows]))
        return np.where(found < 0, -1, self._label[found])

    def depth_limits(self) -> Floats:
        """Return, for each hole (uncovered area), an upper bound on the angle from its points to the nearest cap."""
        peaks = self._edge_peaks
        # Add the greatest distance from the caps along the region's edge to the bound that the area gives.
        return super().depth_limits() + np.maximum(greatest_by_group(peaks.hole, peaks.depth, self.count), 0)

    def known_peaks(self) -> tuple[Ints, Floats, NDArray[np.bool_]]:
        return self._edge_peaks.hole, self._edge_peaks.point, np.zeros(self.count, bool)

    @cached_property
    def _edge_peaks(self) -> EdgePeaks:
        return edge_peaks(self.caps, self.arcs, self._monitor)

    def _holes_in_piece(self, k: int, points: Floats, nearest: Ints | None) -> Ints:
        """Return the index of the hole (uncovered area) that contains each point, within one convex piece of a region.

        `k` is the piece's index. A hole that spans several pieces has a different index in each. The result is -1 where
        unsure. `nearest` holds the index of each point's nearest cap, and may be None if no cap borders a hole in the
        piece.
        """
        edge, room = nearest_rims(self._pieces[k].outside, points)
        rim = self._first_edges[k] + edge
        if nearest is not None:
            clearances = angle_between(points, self._rims.centers[nearest]) - self._rims.angles[nearest]
            # where a rim and an edge coincide, the arcs belong to the cap
            rim = np.where(clearances <= room + TOLERANCE / 2, nearest, rim)
        return np.where(room >= -TOLERANCE, self._own[k].hole_facing(points, rim), -1)

    def _merged(self) -> BoundaryArcs:
        """Join the holes (uncovered areas) that were found separately in each convex piece of the region to be covered.

        Returns the arcs that bound the joined holes. Arcs that only separate two pieces are dropped, and so are
        duplicates where pieces overlap.
        """
        arcs = concatenated(*(RimIntervals(own.cap, own.start, own.stop) for own in self._own))
        hole = np.concatenate([own.hole for own in self._own])
        gone, other = self._in_other_pieces(arcs)
        met = self._holes_met(arcs, hole, gone, other)
        label = components(len(self._label), hole[gone.owner[met >= 0]], met[met >= 0])

        kept = subtract_intervals(arcs, gone)
        # Where an arc was cut at its very end, rounding leaves a tiny arc, which would pass for a part of the edge.
        kept = kept.subset(_is_whole(arcs, kept) | (self._lengths(arcs.owner[kept.owner], kept) > SAME_CAP))
        kept = kept.subset(np.lexsort((kept.start % TURN, arcs.owner[kept.owner])))
        labels, merged_hole = np.unique(label[hole[kept.owner]], return_inverse=True)
        self._label = np.where(np.isin(label, labels), np.searchsorted(labels, label), -1)
        start = kept.start % TURN
        stop = start + (kept.stop - kept.start)
        merged = replace(self._own[0], cap=arcs.owner[kept.owner], start=start, stop=stop, hole=merged_hole)
        return replace(merged, following=_nearest_starts(merged))

    def _in_other_pieces(self, arcs: RimIntervals) -> tuple[RimIntervals, Ints]:
        """Find the stretches to erase when the outlines of uncovered areas are merged.

        The region to be covered is split into pieces, which may touch or overlap. The uncovered areas were outlined in
        each piece separately, and `arcs` holds all these outlines. A stretch is erased if it runs along a border
        between two pieces, or if it lies inside a piece that has a lower index.

        Returns the stretches, and for each the index of that neighbouring or overlapping piece.
        """
        home = np.repeat(np.arange(len(self._own)), [len(own) for own in self._own])
        held, holder = clip_to_pieces(self._rims, arcs, self._pieces, OUTSIDE, self._monitor)
        twice = holder < home[held.owner]
        edges = np.flatnonzero(arcs.owner >= self._first_edges[0])
        seams, beyond = clip_to_pieces(self._rims, arcs.subset(edges), self._pieces, INSIDE, self._monitor)
        return concatenated(held.subset(twice), seams._replace(owner=edges[seams.owner])), np.r_[holder[twice], beyond]

    def _holes_met(self, arcs: RimIntervals, hole: Ints, parts: RimIntervals, piece: Ints) -> Ints:
        """Match up holes (uncovered areas) that were outlined separately in neighbouring pieces of a region.

        `arcs` holds the outlines of all the holes, and arc k belongs to hole number hole[k]. `parts` holds the portions
        of those arcs that touch a neighbouring piece, and portion j touches piece number piece[j].

        Returns, for each portion, the number of the hole that it meets in the neighbouring piece, or -1 if unsure.
        """
        rim = arcs.owner[parts.owner]
        # A cap's arc may end in a cusp on the seam, so it is used only if it lies wholly in the other piece. A very
        # short one may lie in the cusp between two caps that touch, and face the holes on both sides.
        lengths = self._lengths(rim, parts)
        longest = greatest_by_group(hole, self._lengths(arcs.owner, arcs), len(self._label))[hole[parts.owner]]
        cap_tells = _is_whole(arcs, parts) & (lengths >= _SHORT_ARC * longest)
        tells = np.where(rim >= self._first_edges[0], lengths > _NARROWEST, cap_tells)
        points = rim_points(self._rims.centers[rim], self._rims.angles[rim], parts.middle)
        met = np.full(len(rim), -1)
        for rows in split_by_group(piece[tells], np.flatnonzero(tells)):
            own = self._own[piece[rows[0]]]
            border = np.unique(own.cap[~own.on_edge])
            nearest = border[nearest_rims(self._rims.subset(border), points[rows])[0]] if len(border) else None
            met[rows] = self._holes_in_piece(piece[rows[0]], points[rows], nearest)
        return met

    def _lengths(self, rim: Ints, intervals: RimIntervals) -> Floats:
        return (intervals.stop - intervals.start) * np.sin(self._rims.angles[rim])


def _is_whole(arcs: RimIntervals, parts: RimIntervals) -> NDArray[np.bool_]:
    return (parts.start == arcs.start[parts.owner]) & (parts.stop == arcs.stop[parts.owner])


def _nearest_starts(arcs: BoundaryArcs) -> Ints:
    """Return the index of each arc's successor along the boundary of a hole on S².

    The successor of arc A is the arc of the same hole whose start is nearest to the end of A.
    """
    from scipy.spatial import KDTree

    every, apart = np.arange(len(arcs)), 4 * arcs.hole  # a fourth coordinate, in steps longer than any chord
    starts, stops = (np.column_stack([arcs.at(every, phi), apart]) for phi in (arcs.start, arcs.stop))
    return KDTree(starts).query(stops)[1] if len(arcs) else every
