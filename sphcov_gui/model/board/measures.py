"""Measures lengths and angles in a student's 2D drawing, for the lessons on inversion in a circle.

If a measurement needs two points, say, it uses the first two that were drawn.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeVar

from sphcov_gui.engine.inversive.circles import TOLERANCE, Angle, Curve, Line, crossings, distance
from sphcov_gui.engine.inversive.mobius import pairs_of
from sphcov_gui.engine.inversive.sphere import EQUATOR
from sphcov_gui.model.board import words
from sphcov_gui.model.board.board import Board

T = TypeVar("T")


def _needed(value: T | None, what: str) -> T:
    if not value:
        raise ValueError(f"a figure needs {what}, which this board does not have")
    return value


def _op(board: Board) -> float:
    return abs(board.at(_needed(words.measured_point(board, None), "a point")) - board.circle.center)


def _side(board: Board) -> str:
    ratio = _op(board) / board.circle.radius
    return "on" if abs(ratio - 1) <= TOLERANCE else "inside" if ratio < 1 else "outside"


def _curve(board: Board, index: int) -> Curve:
    curve = board.curve(board.shapes[index]) if board.has(index) else None
    return _needed(curve, f"a line or a circle as shape {index + 1}")


def _angle_between(one: Curve, other: Curve) -> float:
    return min(Angle.between(one, other, _needed(crossings(one, other), "two curves that meet")[0]).degrees, 90)


def _meeting(board: Board) -> str:
    one, other = _curve(board, 0), _curve(board, 1)
    if not crossings(one, other):
        return "do not meet"
    return "touch" if len(crossings(one, other)) == 1 and _angle_between(one, other) < 1 else "cross"


def _center_side(board: Board) -> str:
    outline = _needed(board.outlines, "a shape")[0]
    return "inside" if outline.winding_number(pairs_of(board.circle.center)[:, 0]) else "not inside"


def _stretch(board: Board) -> float:
    (_, a, image_a), (_, b, image_b) = _needed(words.first_points(board, 2), "two points")
    return abs(image_a - image_b) / abs(a - b)


def _ptolemy_excess(board: Board) -> float:
    sides, diagonals = _needed(words.ptolemy_sides(board), "three points")
    return 0.0 if math.isclose(sides, diagonals, rel_tol=TOLERANCE) else sides - diagonals


def _off_rectangle(board: Board) -> float:
    corners = [board.circle.center, *(at for _, at, _ in _needed(words.first_points(board, 3), "three points"))]
    angles = [Angle.at_corner(corners[k - 2], corners[k - 1], corners[k]) for k in range(4)]
    return max(abs(angle.degrees - 90) for angle in angles if angle)


def _image_kind(board: Board) -> str:
    return "a line" if isinstance(board.circle.invert_curve(_curve(board, 0)), Line) else "a circle"


def _off_equator(board: Board) -> float:
    return abs(board.circle.center - EQUATOR.center) + abs(board.circle.radius - EQUATOR.radius)


BOARD_MEASURES: dict[str, tuple[str, str, Callable[[Board], float | str]]] = {
    "r": ("the radius r", "", lambda board: board.circle.radius),
    "op": ("the distance OP", "", _op),
    "op_image": ("the distance OP′", "", lambda board: board.circle.radius**2 / op if (op := _op(board)) else math.inf),
    "p_side": ("the point, relative to the circle of inversion,", "", _side),
    "o_side": ("the centre O, relative to the shape,", "", _center_side),
    "image_kind": ("the image", "", _image_kind),
    "distance_from_o": ("the distance from O", "", lambda board: distance(_curve(board, 0), board.circle.center)),
    "shapes_angle": (
        "the angle between the two curves",
        "°",
        lambda board: _angle_between(_curve(board, 0), _curve(board, 1)),
    ),
    "shapes_meeting": ("what the two curves do", "", _meeting),
    "angle_to_circle": ("the angle of crossing", "°", lambda board: _angle_between(_curve(board, 0), board.circle)),
    "stretch": ("the ratio A′B′ / AB", "", _stretch),
    "ptolemy_excess": ("the difference between the sides of Ptolemy's inequality", "", _ptolemy_excess),
    "off_rectangle": ("the largest difference from a right angle", "°", _off_rectangle),
    "off_equator": ("the distance of the circle of inversion from the equator", "", _off_equator),
}
"""The distances, angles and other quantities that a lesson on circle inversion can measure in a student's drawing.

Each quantity's name maps to a description, a unit and the function that measures it.
"""
