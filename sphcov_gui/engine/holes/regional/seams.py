"""Decides how the holes connect across the convex pieces of a region to be covered, on S³ and higher spheres.

It also decides which holes reach the outer edge of the region, as opposed to a face between two pieces.

Each piece's holes have been computed as parts of a polytope. If two pieces meet face to face, the vertices of their
polytopes give the answer. Pieces that overlap, or share only part of a face, need further polytopes. The work is
polynomial in the number of pieces.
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
"""The radians by which the intersection of two convex pieces of the region to be covered is widened.

The intersection may be flat, and Qhull can find the holes in it only if it has an interior.
"""

_CORNER_SHIFT = 1e-5  # radians: the farthest that this widening moves a corner, since none is sharper than 1e-3
_ON_PLANE = 1e-10  # a vertex this near a plane lies on it

Links = set[tuple[int, int]]


def shared_holes(first: PolytopeHoles, second: PolytopeHoles, monitor: Monitor) -> Links | None:
    """Find which holes in one convex piece of the sphere share a point with which holes in another piece.

    `first` and `second` hold the holes of the two pieces. Returns a set of pairs (label in `first`, label in `second`),
    or None if the computation fails.
    """
    face = None if first.is_magnified or second.is_magnified else _face_within(first, second.piece.outside)
    if face is not None:
        face = face[np.linalg.norm(face, axis=1) > 1]
        pairs = zip(first.holes_of_points(face).tolist(), second.holes_of_points(face).tolist(), strict=True)
        return {pair for pair in pairs if min(pair) >= 0}
    points = _uncovered_in_both(first.caps, first.piece, second.piece, monitor)
    return None if points is None else {(first.hole_at(point), second.hole_at(point)) for point in points}


def holes_at_edge(hole_set: PolytopeHoles, neighbours: Sequence[Piece], monitor: Monitor) -> set[int]:
    """Return the labels of the holes that reach the outer edge of the region to be covered.

    The region is a union of convex pieces. `hole_set` holds the holes of one piece, and `neighbours` lists the adjacent
    pieces. A face of the piece counts as outer edge wherever no neighbour lies on its other side.
    """
    found: set[int] = set()

    def search(part: PolytopeHoles, edge: int, others: Sequence[Piece]) -> None:
        """Record which holes reach the outer edge of the region to be covered, along one face of a convex piece.

        `part` holds the piece's holes, and `edge` is the face's index. The face is outer edge wherever none of the
        pieces in `others` lies on its other side. So we subtract one of those pieces, and recurse on what remains. The
        holes' labels are added to the enclosing function's set `found`.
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
    """Return the vertices of the face along which one convex piece of the sphere touches a second piece.

    `hole_set` holds the first piece's holes, as parts of a polytope, and the result is a face of that polytope. The
    second piece is the part of the sphere outside the caps `edges`. The result is empty if the polytope misses the
    second piece. It is None if the plane of one of those caps' rims cuts through the polytope's face.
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
    """Return a point of every hole in the intersection of two convex pieces of the sphere, or None on failure.

    The intersection may be flat, so it is widened a little. This can wrongly join two holes that are separated only
    where a cap touches the intersection's edge. So the search is run a second time, with the caps grown by enough to
    keep such holes apart.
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
    """Return the edges of the convex piece `other` that cut across one face of an adjacent piece of the sphere.

    Each edge is returned as a cap that covers its outer side. `hole_set` holds the holes of the adjacent piece, and
    `face` holds the vertices of its face. Returns None if `other` adjoins no part of that face.
    """
    heights = hole_set.heights(other.outside, face)
    lowest, highest = heights.min(axis=0), heights.max(axis=0)
    from_inside = hole_set.heights(other.outside, hole_set.vertices.mean(axis=0, keepdims=True))[0]
    is_seam = (np.maximum(-lowest, highest) <= _ON_PLANE) & (from_inside > 0)
    if (~is_seam & (lowest >= -_ON_PLANE)).any():
        return None
    return other.outside.subset(highest > _ON_PLANE)


def _parts_beyond(hole_set: PolytopeHoles, edges: Constellation, monitor: Monitor) -> Iterator[PolytopeHoles]:
    """Find the holes that remain in one convex piece of the sphere after a second piece is subtracted from it.

    `hole_set` holds the first piece's holes. The second piece is the part of the sphere outside the caps `edges`. The
    difference is split into disjoint convex parts, and the holes of each part are yielded together.
    """
    for k in range(len(edges)):
        beyond = complements(edges.subset([k])).grown(OVERLAP)
        piece = replace(hole_set.piece, outside=joined(hole_set.piece.outside, edges.subset(range(k)), beyond))
        part = PolytopeHoles.of(hole_set.caps, monitor, piece=piece)
        if part is not None and part.count:
            yield part
