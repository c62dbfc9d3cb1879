"""Hints, measurements and descriptions for a canvas on which users draw shapes and see them inverted in a circle.

A rounded number is always marked with ≈ or "about", so that no equation on screen is false.
"""

from __future__ import annotations

import math

from sphcov_gui.engine.inversive.circles import TOLERANCE, Circle, Line, distance
from sphcov_gui.engine.inversive.snapping import Contact, Relation
from sphcov_gui.model.board.board import CENTER, PRIME, Board, BoardOverlay, Item, ProofStep, ShapeKind
from sphcov_gui.model.board.drawing import Tool
from sphcov_gui.model.text import words

_DIGITS, _MOST_EXACT_DIGITS = 3, 6

TOOL_HINTS = {
    Tool.MOVE: "Drag a figure or its image. Drag O to move the circle of inversion, or the circle to resize it.",
    Tool.POINT: "Click to place a point.",
    Tool.LINE: "Click two points of the line, or drag from one to the other.",
    Tool.SEGMENT: "Click the two ends of the segment, or drag from one to the other.",
    Tool.CIRCLE: "Click the centre and then a point of the circle, or drag from one to the other.",
    Tool.POLYGON: "Click each corner, and then the first one again.",
    Tool.PEN: "Hold the button down and draw.",
}

_OTHER_SHAPES = {
    ShapeKind.POLYGON: "Each side of the polygon becomes a circular arc, unless its line passes through O.",
    ShapeKind.STROKE: "The nearer a part of the stroke is to O, the more it is enlarged.",
    ShapeKind.CHESSBOARD: "The lines of the chessboard become arcs that still cross at right angles.",
    ShapeKind.PICTURE: "Small parts of the picture keep their shape, but are mirrored.",
}


def exactly(value: float) -> str | None:
    """Return the number as text if six significant digits can write it exactly, and otherwise None."""
    is_short = math.isclose(float(f"{value:.{_MOST_EXACT_DIGITS}g}"), value, rel_tol=1e-11)
    return words.number(value, _MOST_EXACT_DIGITS) if is_short else None


def stated(value: float, digits: int = _DIGITS) -> str:
    """Return the right side of an equation: '= 1.25' for an exact number, or '≈ 1.37' for a rounded one."""
    return f"= {exact}" if (exact := exactly(value)) else f"≈ {words.number(value, digits)}"


def amount(value: float) -> str:
    """Return a number for a sentence: '1.25' if that is exact, or 'about 1.37' if it is rounded."""
    return exactly(value) or f"about {words.number(value, _DIGITS)}"


def angle(degrees: float) -> str:
    """Return an angle as text: '90°' if that is exact, or '≈ 47.3°' if it is rounded."""
    is_exact = abs(degrees - round(degrees, 1)) < 1e-7
    return f"{round(degrees, 1):g}°" if is_exact else f"≈ {degrees:.1f}°"


def measured_point(board: Board, selected: Item | None) -> str | None:
    """Choose which of the user's drawn points serves as the worked example of inversion in a circle.

    The program shows how far that point and its inverse lie from the circle's centre. `board` is the user's drawing.
    Return the name of the selected point, or else "P", or else the name of the first point drawn. Return None if there
    are no points.
    """
    if isinstance(selected, str) and board.has(selected):
        return selected
    return "P" if "P" in board.points else next(iter(board.points), None)


def readout(board: Board, selected: Item | None) -> list[str]:
    """Return the measurements to display in a corner of the canvas where the user inverts shapes in a circle.

    Each is a line of text, such as 'r = 2' for the circle's radius.
    """
    lines = [f"r {stated(board.circle.radius)}"] if board.shows_circle else []
    if BoardOverlay.PRODUCT in board.show and (name := measured_point(board, selected)):
        lines += _product(board, name)
    if board.proof in (ProofStep.SIMILAR, ProofStep.DISTANCE):
        lines += _two_points(board)
    if board.proof in (ProofStep.COLLINEAR, ProofStep.PTOLEMY):
        lines += _three_points(board)
    return lines


def _product(board: Board, name: str) -> list[str]:
    circle, point = board.circle, board.at(name)
    near, far, image = CENTER + name, CENTER + name + PRIME, circle.invert(point)
    if image is None:
        return [f"{name} is at O, so {name}{PRIME} is the point at infinity."]
    lengths = abs(point - circle.center), abs(image - circle.center)
    if BoardOverlay.IMAGES not in board.show:
        return [f"{near} {stated(lengths[0])}"]
    first, second = map(exactly, lengths)
    factors = f" = {first} × {second}" if first and second else ""
    return [
        f"{near} {stated(lengths[0])},  {far} {stated(lengths[1])}",
        f"{near} · {far}{factors} = r² {stated(circle.radius**2)}",
    ]


def first_points(board: Board, count: int) -> list[tuple[str, complex, complex]]:
    """Return (name, position, inverted position) for the first `count` points that were drawn on `board`.

    The points are inverted in the circle `board.circle`. The list is empty if there are too few points, if two
    coincide, or if one is at the circle's centre.
    """
    found = [(name, at, board.circle.invert(at)) for name, at in list(board.points.items())[:count]]
    usable = [(name, at, image) for name, at, image in found if image is not None]
    return usable if len({at for _, at, _ in usable}) == count else []


def _two_points(board: Board) -> list[str]:
    if not (points := first_points(board, 2)):
        return []
    (a, at_a, image_a), (b, at_b, image_b) = points
    to_a, to_b, center = abs(at_a - board.circle.center), abs(at_b - board.circle.center), board.circle.center
    if board.proof is ProofStep.SIMILAR:
        return [
            f"O{b}′ / O{a} {stated(abs(image_b - center) / to_a)}",
            f"O{a}′ / O{b} {stated(abs(image_a - center) / to_b)}",
        ]
    return [
        f"O{a} {stated(to_a)},  O{b} {stated(to_b)},  {a}{b} {stated(abs(at_a - at_b))}",
        f"{a}′{b}′ {stated(abs(image_a - image_b))}",
    ]


def ptolemy_sides(board: Board) -> tuple[float, float] | None:
    """Return the two sides of Ptolemy's inequality, AB · OC + BC · OA and AC · OB, for four points of a 2D drawing.

    A, B and C are the first three points that were drawn. O is the centre of the circle in which the drawing is
    inverted. The result is None unless there are four distinct points.
    """
    if not (points := first_points(board, 3)):
        return None
    a, b, c = (at - board.circle.center for _, at, _ in points)
    return abs(a - b) * abs(c) + abs(b - c) * abs(a), abs(a - c) * abs(b)


def _three_points(board: Board) -> list[str]:
    if not (sides := ptolemy_sides(board)):
        return []
    (a, _, image_a), (b, _, image_b), (c, _, image_c) = first_points(board, 3)
    names = f"{a}{b} · O{c} + {b}{c} · O{a}", f"{a}{c} · O{b}"
    if board.proof is ProofStep.COLLINEAR:
        names = f"{a}′{b}′ + {b}′{c}′", f"{a}′{c}′"
        sides = abs(image_a - image_b) + abs(image_b - image_c), abs(image_a - image_c)
    if math.isclose(*sides, rel_tol=TOLERANCE):
        return [f"{names[0]} {stated(sides[0], 4)}", f"{names[1]} {stated(sides[0], 4)}", "The two are equal."]
    # Unequal numbers get enough digits to look unequal.
    digits = next(n for n in range(4, 17) if f"{sides[0]:.{n}g}" != f"{sides[1]:.{n}g}")
    return [
        *(f"{name} {stated(side, digits)}" for name, side in zip(names, sides, strict=True)),
        "The first is larger.",
    ]


def description(board: Board, item: Item) -> str:
    """Return a sentence on what inversion in a circle does to one point or shape of a 2D drawing.

    `board` holds the drawing and the circle. `item` is the point's name or the shape's index.
    """
    circle = board.circle
    if isinstance(item, str):
        ratio = abs(board.at(item) - circle.center) / circle.radius
        if ratio <= TOLERANCE:
            return f"{item} is at the centre, so its image is the point at infinity."
        if abs(ratio - 1) <= TOLERANCE:
            return f"{item} is on the circle of inversion, so it is its own image."
        own, other = ("inside", "outside") if ratio < 1 else ("outside", "inside")
        return f"{item} is {own} the circle of inversion, so {item}{PRIME} is {other} it."
    shape = board.shapes[item]
    if (curve := board.curve(shape)) is None:
        return _OTHER_SHAPES.get(shape.kind, "")
    image = circle.invert_curve(curve)
    if shape.kind is ShapeKind.SEGMENT:
        if isinstance(image, Line):
            return "The segment's line passes through O, so its image lies on that line too."
        return f"The segment becomes an arc of a circle through O, of radius {amount(image.radius)}."
    if isinstance(image, Line):
        if isinstance(curve, Line):
            return "A line through O is its own image."
        return f"A circle through O becomes a line, at a distance of {amount(distance(image, circle.center))} from O."
    if isinstance(curve, Line):
        return f"A line that misses O becomes a circle through O, here of radius {amount(image.radius)}."
    if circle.preserves(curve):
        relation = "orthogonal" if abs(curve.center - circle.center) > circle.radius else "equal"
        return f"This circle is {relation} to the circle of inversion, so it is its own image."
    return f"This circle has radius {amount(curve.radius)}, and its image has radius {amount(image.radius)}."


def snapped(board: Board, contacts: tuple[Contact, ...]) -> str:
    """Return a message on what the mouse snapped to, such as 'Snapped: tangent to a line, through O'."""

    def phrase(contact: Contact) -> str:
        other = contact.other
        if isinstance(other, Circle | Line):
            name = "the circle of inversion" if other == board.circle else f"a {type(other).__name__.lower()}"
        else:
            names = [name for name in (CENTER, *board.points) if board.at(name) == other]
            name = next((each for each in reversed(names) if each != CENTER), CENTER)
            name = "the origin" if other == 0 and len(names) < 2 and contact.relation is Relation.ON else name
        on = "on" if isinstance(other, Circle | Line) else "at"
        words_for = {Relation.THROUGH: "through", Relation.TANGENT: "tangent to", Relation.ORTHOGONAL: "orthogonal to"}
        return f"{words_for.get(contact.relation, on)} {name}"

    return f"Snapped: {', '.join(map(phrase, contacts))}" if contacts else ""
