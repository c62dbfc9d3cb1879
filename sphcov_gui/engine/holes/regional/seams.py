"""Decides in d >= 4 which holes of two convex pieces are connected, and which faces of a piece are inside the region.

Pieces that meet face to face are decided from the vertices that their polytopes have already. Only pieces that
overlap, or share part of a face, need further polytopes. The work is polynomial in the number of pieces.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, joined
from sphcov_gui.engine.holes.nearby import complements
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.verdict.ascent import move_into

OVERLAP = 1e-8
"""Radians by which an intersection of pieces is widened, because Qhull needs a polytope with an interior."""

_CORNER_SHIFT = 1e-5  # radians: the farthest that this widening moves a corner, since none is sharper than 1e-3
_ON_PLANE = 1e-10  # a vertex this near a plane lies on it

Links = set[tuple[int, int]]


def shared_holes(first: PolytopeHoles, second: PolytopeHoles, monitor: Monitor) -> Links | None:
    """Return the pairs of labels of holes that share a point, or None if that cannot be determined.

    `first` and `second` hold the holes of two convex pieces of a region, and a pair has one label from each.
    """
    face = None if first.is_magnified or second.is_magnified else _face_within(first, second.piece.outside)
    if face is not None:
        face = face[np.linalg.norm(face, axis=1) > 1]
        pairs = zip(first.holes_of_points(face).tolist(), second.holes_of_points(face).tolist(), strict=True)
        return {pair for pair in pairs if min(pair) >= 0}
    points = _uncovered_in_both(first.caps, first.piece, second.piece, monitor)
    return None if points is None else {(first.hole_at(point), second.hole_at(point)) for point in points}


def holes_at_edge(hole_set: PolytopeHoles, neighbours: Sequence[Piece], monitor: Monitor) -> set[int]:
    """Return the labels of the holes in one convex piece that reach the outer edge of the whole region.

    `hole_set` holds the piece's holes. A face of the piece is an outer edge where none of the pieces `neighbours`
    lies beyond it.
    """
    found: set[int] = set()

    def search(part: PolytopeHoles, edge: int, others: Sequence[Piece]) -> None:
        """Add to `found` the labels of holes that reach a region's outer edge on face `edge` of a convex `part`.

        The face is outer where none of the convex pieces `others` lies beyond it. They are subtracted from the face
        one at a time, and only remainders that have a new hole are followed.
        """
        monitor.check()
        labels = [label for label, rims in enumerate(part.bounding) if len(part.caps) + edge in rims]
        holes = set(labels) if part is hole_set else {hole_set.hole_at(part.seeds(label)[0]) for label in labels}
        if holes <= found:
            return
        face = part.vertices[np.abs(part.heights(part.piece.outside.subset([edge]))[:, 0]) <= _ON_PLANE]
        if len(face) < face.shape[1] or np.linalg.matrix_rank(face - face[0], _ON_PLANE) < face.shape[1] - 1:
            return  # this edge only touches the piece, and the adjacent faces account for it
        cuts = [(other, cut) for other in others if (cut := _edges_across(part, face, other)) is not None]
        if not cuts:
            found.update(holes)
            return
        cuts.sort(key=lambda pair: len(pair[1]))
        for smaller in _parts_beyond(part, cuts[0][1], monitor):
            search(smaller, edge, [other for other, _ in cuts[1:]])

    for edge in range(len(hole_set.piece.outside)):
        search(hole_set, edge, neighbours)
    return found


def _face_within(hole_set: PolytopeHoles, edges: Constellation) -> Floats | None:
    """Find the face that the polytope bounded by the caps' planes (in `hole_set`) shares with another convex piece.

    `edges` are the caps that cover that piece's exterior. Returns the vertices beyond none of their planes, which
    may be none, or None if those planes cut through the polytope.
    """
    vertices, heights = hole_set.vertices, hole_set.heights(edges)
    while len(vertices) and (violated := heights.max(axis=0) > _ON_PLANE).any():
        supporting = violated & (heights.min(axis=0) >= -_ON_PLANE)
        if not supporting.any():
            return None
        kept = heights[:, supporting].max(axis=1) <= _ON_PLANE
        vertices, heights = vertices[kept], heights[kept]
    return vertices


def _uncovered_in_both(caps: Constellation, first: Piece, second: Piece, monitor: Monitor) -> list[Floats] | None:
    """Return a point of every hole in the intersection of two convex pieces, or None if those holes cannot be computed.

    The intersection is widened a little, as it may be flat. That reopens a passage that a cap closes by touching an
    edge, and the holes on both sides of it then give only one point. So the holes are also listed with the caps
    grown by enough to keep such passages shut.
    """
    common = replace(first, outside=joined(first.outside, second.outside))
    widened = replace(common, outside=common.outside.grown(-OVERLAP))
    points: list[Floats] = []
    for some_caps in (caps, caps.grown(_CORNER_SHIFT)):
        hole_set = PolytopeHoles.of(some_caps, monitor, piece=widened)
        if hole_set is None:
            return points or None
        if not hole_set.count:
            break
        points += [hole_set.seeds(label)[0] for label in range(hole_set.count)]
    # A shallow point may owe its place to the widening, so it counts only if it is still uncovered in both pieces.
    points = [point if caps.depth(point) > _CORNER_SHIFT else move_into(common, point) for point in points]
    return [point for point in points if caps.depth(point) > TOLERANCE and widened.contains(point)]


def _edges_across(hole_set: PolytopeHoles, face: Floats, other: Piece) -> Constellation | None:
    """Return those edges of the convex piece `other` that cut across a face of a neighbouring piece of the same region.

    `hole_set` describes the neighbouring piece, and `face` holds the face's vertices. Returns None if `other` lies
    beyond no part of the face.
    """
    heights = hole_set.heights(other.outside, face)
    lowest, highest = heights.min(axis=0), heights.max(axis=0)
    from_inside = hole_set.heights(other.outside, hole_set.vertices.mean(axis=0, keepdims=True))[0]
    is_seam = (np.maximum(-lowest, highest) <= _ON_PLANE) & (from_inside > 0)
    if (~is_seam & (lowest >= -_ON_PLANE)).any():
        return None
    return other.outside.subset(highest > _ON_PLANE)


def _parts_beyond(hole_set: PolytopeHoles, edges: Constellation, monitor: Monitor) -> Iterator[PolytopeHoles]:
    """Yield the holes of one convex piece of a region, held in `hole_set`, that lie outside a second piece.

    `edges` are the caps that cover the second piece's exterior. That exterior is split into disjoint convex parts,
    and a `PolytopeHoles` (a set of holes) is yielded for each.
    """
    for k in range(len(edges)):
        beyond = complements(edges.subset([k])).grown(OVERLAP)
        piece = replace(hole_set.piece, outside=joined(hole_set.piece.outside, edges.subset(range(k)), beyond))
        part = PolytopeHoles.of(hole_set.caps, monitor, piece=piece)
        if part is not None and part.count:
            yield part
