"""Finds the angles at corners and crossings in a 2D drawing, to show that inversion in a circle keeps them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice

from sphcov_gui.engine.inversive.circles import TOLERANCE, Angle, crossings
from sphcov_gui.model.board.board import Board, BoardShape, Item, ShapeKind

_MOST_ANGLES = 6


def marked_angles(board: Board, selected: Item | None) -> list[Angle]:
    """Choose up to six angles to mark in a 2D drawing, at polygon corners and where curves cross.

    If the selected point or shape has any such angles, only those are chosen.
    """
    if isinstance(selected, str) and board.has(selected):
        at = board.at(selected)
        found = [angle for angle in _angles(board, None) if abs(angle.vertex - at) <= TOLERANCE * board.circle.radius]
    else:
        found = list(islice(_angles(board, selected if isinstance(selected, int) else None), _MOST_ANGLES))
    return found[:_MOST_ANGLES] or list(islice(_angles(board, None), _MOST_ANGLES))


def _angles(board: Board, only: int | None) -> Iterator[Angle]:
    """Yield the angles in a 2D drawing: one at each polygon corner, and one for each pair of crossing curves.

    If `only` is the index of a shape, the angles that do not involve that shape are skipped.
    """
    for index, shape in enumerate(board.shapes):
        if shape.kind is ShapeKind.POLYGON and only in (None, index):
            corners = board.corners(shape)
            for place in range(len(corners)):
                if angle := Angle.at_corner(corners[place - 1], corners[place], corners[(place + 1) % len(corners)]):
                    yield angle
    curves = [index for index, shape in enumerate(board.shapes) if board.curve(shape)]
    for pair in combinations(curves, 2):
        if (only is None or only in pair) and (angle := crossing(board, *(board.shapes[index] for index in pair))):
            yield angle


def crossing(board: Board, one: BoardShape, other: BoardShape) -> Angle | None:
    """Return the angle at which two drawn lines, segments or circles meet, or None if they do not.

    The user sees these shapes inverted in a circle. A crossing at that circle's centre is ignored, since inversion
    sends it to infinity.
    """
    curves = board.curve(one), board.curve(other)
    if curves[0] is None or curves[1] is None:
        return None
    if one.kind is other.kind is ShapeKind.SEGMENT:
        ends = set(board.corners(one)), set(board.corners(other))
        if len(shared := ends[0] & ends[1]) == 1:
            return Angle.at_corner(*(ends[0] - shared), *shared, *(ends[1] - shared))
    for vertex in crossings(curves[0], curves[1]):
        if board.circle.invert(vertex) is not None and _reaches(board, one, vertex) and _reaches(board, other, vertex):
            return Angle.between(curves[0], curves[1], vertex)
    return None


def _reaches(board: Board, shape: BoardShape, point: complex) -> bool:
    """Return False if `shape` is a line segment and `point` lies past one of its ends, and otherwise True.

    The point must lie on the line through the segment.
    """
    if shape.kind is not ShapeKind.SEGMENT:
        return True
    start, end = board.corners(shape)
    return -TOLERANCE <= ((point - start) / (end - start)).real <= 1 + TOLERANCE
