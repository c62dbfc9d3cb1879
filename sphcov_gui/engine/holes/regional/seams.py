"""Decides which holes (uncovered areas) continue from one convex piece of a region into another.

The region is the part of S³, or of a higher sphere, that must be covered. It is a union of convex pieces, and the holes
were found in each piece separately. The module also decides which holes reach the boundary of the whole region. The
work is polynomial in the number of pieces.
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
"""Before the intersection of two convex pieces of the sphere is searched for holes, it is widened by this many radians.

Pieces that only touch have an intersection with no interior, which Qhull cannot handle.
"""

_CORNER_SHIFT = 1e-5  # radians: the farthest that this widening moves a corner, since none is sharper than 1e-3
_ON_PLANE = 1e-10  # a vertex this near a plane lies on it

Links = set[tuple[int, int]]


def shared_holes(first: PolytopeHoles, second: PolytopeHoles, monitor: Monitor) -> Links | None:
    """Given the holes (uncovered areas) of two convex pieces of the sphere, find the pairs that share a point.

    Returns a set of pairs (index in `first`, index in `second`), or None if the computation fails.
    """
    # If the pieces meet face to face, the vertices give the answer. Otherwise their intersection must be searched.
    face = None if first.is_magnified or second.is_magnified else _face_within(first, second.piece.outside)
    if face is not None:
        face = face[np.linalg.norm(face, axis=1) > 1]
        pairs = zip(first.holes_of_points(face).tolist(), second.holes_of_points(face).tolist(), strict=True)
        return {pair for pair in pairs if min(pair) >= 0}
    points = _uncovered_in_both(first.caps, first.piece, second.piece, monitor)
    return None if points is None else {(first.hole_at(point), second.hole_at(point)) for point in points}


def holes_at_edge(hole_set: PolytopeHoles, neighbours: Sequence[Piece], monitor: Monitor) -> set[int]:
    """Return the indices of the holes (uncovered areas) that reach the boundary of the region to be covered.

    The region is a union of convex pieces. `hole_set` holds the holes of one piece, and `neighbours` lists the pieces
    that touch it. A wall between two pieces is not part of the region's boundary.
    """
    found: set[int] = set()

    def search(part: PolytopeHoles, edge: int, others: Sequence[Piece]) -> None:
        """Note which holes (uncovered areas) reach the boundary of the region to be covered, through one face.

        The region is a union of convex pieces. `part` holds the holes in one piece, and `edge` is the index of a face
        of that piece. Where the face adjoins one of the neighbouring pieces in `others`, it is inside the region and
        does not count. The holes' indices are added to the enclosing function's set `found`.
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
        # Subtract one neighbour, and search what remains of the face.
        for smaller in _parts_beyond(part, cuts[0][1], monitor):
            search(smaller, edge, [other for other, _ in cuts[1:]])

    for edge in range(len(hole_set.piece.outside)):
        search(hole_set, edge, neighbours)
    return found


def _face_within(hole_set: PolytopeHoles, edges: Constellation) -> Floats | None:
    """Clip a convex polytope to some half-spaces, in the easy case where that creates no new vertices.

    For example, clipping a cube to an adjacent cube leaves just their common face. Returns the vertices that remain,
    which may be all or none of them. Returns None if the case is not so easy.

    The polytope's vertices are `hole_set.vertices`. Each cap in `edges` stands for the plane through its rim, and
    everything on the cap's side of that plane is clipped away.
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
    """Return at least one point of each uncovered area in the intersection of two convex pieces of the sphere.

    Returns None if the computation fails.
    """
    common = replace(first, outside=joined(first.outside, second.outside))
    widened = replace(common, outside=common.outside.grown(-OVERLAP))
    points: list[Floats] = []
    # Widening can wrongly join two holes that a cap only just separates. A second pass with grown caps parts them.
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
    """Find which sides of one convex piece of the sphere cut across a face of a neighbouring piece.

    The region to be covered is made of such pieces. `other` is the first piece. `face` holds the vertices of the face,
    which belongs to `hole_set.piece`.

    Each side is returned as the cap that covers everything beyond that side. Returns None if `other` plainly shares no
    area with the face.
    """
    # Like a small box pushed against a large one: the small box's sides mark off the area of contact.
    heights = hole_set.heights(other.outside, face)
    lowest, highest = heights.min(axis=0), heights.max(axis=0)
    from_inside = hole_set.heights(other.outside, hole_set.vertices.mean(axis=0, keepdims=True))[0]
    is_seam = (np.maximum(-lowest, highest) <= _ON_PLANE) & (from_inside > 0)
    if (~is_seam & (lowest >= -_ON_PLANE)).any():
        return None
    return other.outside.subset(highest > _ON_PLANE)


def _parts_beyond(hole_set: PolytopeHoles, edges: Constellation, monitor: Monitor) -> Iterator[PolytopeHoles]:
    """Find the holes (uncovered areas) left in one convex piece of the sphere after a second piece is subtracted.

    `hole_set` holds the first piece's holes. The second piece is the part of the sphere outside the caps in `edges`.
    The difference is split into disjoint convex parts, and the holes of each part are yielded together.
    """
    for k in range(len(edges)):
        beyond = complements(edges.subset([k])).grown(OVERLAP)
        piece = replace(hole_set.piece, outside=joined(hole_set.piece.outside, edges.subset(range(k)), beyond))
        part = PolytopeHoles.of(hole_set.caps, monitor, piece=piece)
        if part is not None and part.count:
            yield part
