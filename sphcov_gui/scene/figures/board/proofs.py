"""Draws diagrams for proofs about inversion in a circle, on top of a 2D drawing that the student can edit.

A diagram is built on the first points or lines that were drawn, and follows them when the student drags them.
"""

from __future__ import annotations

from collections.abc import Callable

from sphcov_gui.engine.inversive.circles import Angle, Circle, Line, distance, line_through
from sphcov_gui.engine.inversive.mobius import PlaneArcs
from sphcov_gui.model.board.angles import crossing
from sphcov_gui.model.board.board import ProofStep, ShapeKind
from sphcov_gui.model.board.words import first_points
from sphcov_gui.scene.figures.board.base import BoardFigure
from sphcov_gui.scene.figures.board.constructions import Pen
from sphcov_gui.scene.theme import faded


def draw(figure: BoardFigure, pen: Pen) -> None:
    if figure.board.proof:
        _STEPS[figure.board.proof](figure, pen)


def _similar(figure: BoardFigure, pen: Pen) -> None:
    """Draw the similar triangles OAB and OB′A′, where inversion about O takes the points A and B to A′ and B′."""
    if not (points := first_points(figure.board, 2)):
        return
    (_, a, image_a), (_, b, image_b) = points
    center, theme = figure.board.circle.center, figure.theme
    # The segment A′B′ is not the image of the segment AB, so it does not get the colour of images.
    for first, second, color in ((image_b, image_a, theme.ink), (a, b, figure.own_color)):
        pen.shade([center, first, second], color)
        pen.join([center, first, second, center], color, 1.8)
        if figure.board.proof is ProofStep.SIMILAR:
            pen.arc(Angle.at_corner(center, first, second), figure.aid_color, 20)
            for radius in (20, 24):  # a double arc, so that the angles differ by more than their colour
                pen.arc(Angle.at_corner(center, second, first), theme.caps[3], radius)


def _lines(figure: BoardFigure) -> list[Line]:
    """Return the lines that the user has drawn and that circle inversion turns into circles.

    They are the lines that do not pass through the centre of inversion.
    """
    board = figure.board
    curves = [board.curve(shape) for shape in board.shapes if shape.kind is ShapeKind.LINE]
    return [curve for curve in curves if isinstance(curve, Line) and not board.circle.has_center_on(curve)]


def _foot(figure: BoardFigure, pen: Pen, line: Line) -> tuple[complex, complex]:
    """For a proof about inversion in a circle, draw the perpendicular from the circle's centre to a line.

    Return the perpendicular's foot F, and the inverse point F′.
    """
    circle, color = figure.board.circle, figure.aid_color
    foot = line.nearest(circle.center)
    image = circle.invert(foot)
    assert image is not None
    pen.join([foot, circle.center, image], color)
    pen.point(foot, "F", figure.own_color)
    pen.point(image, "F′", figure.image_color)
    return foot, image


def _thales(figure: BoardFigure, pen: Pen) -> None:
    """Draw the right angles OFP and OP′F′, for the proof that inversion about O takes a line to a circle.

    P is a point of the line, and F is the foot of the perpendicular from O. P′ and F′ are their inverses.
    """
    center, color = figure.board.circle.center, figure.aid_color
    for line in _lines(figure)[:1]:
        foot, foot_image = _foot(figure, pen, line)
        for _, point, image in first_points(figure.board, 1):
            if distance(line, point) <= 1e-9 * abs(point - center):
                pen.shade([center, foot, point], figure.own_color)
                pen.shade([center, image, foot_image], color)
                pen.join([point, center, image, foot_image], color)
                pen.right_angle(Angle.at_corner(center, foot, point), color)
                pen.right_angle(Angle.at_corner(center, image, foot_image), color)


def _parallel(figure: BoardFigure, pen: Pen) -> None:
    """Inversion about O takes each line that the user has drawn to a circle through O. Draw each circle's tangent at O.

    For one line, this also marks that the tangent is parallel to the line. For two lines, it marks the angle between
    the two tangents.
    """
    board, color = figure.board, figure.aid_color
    center, lines = board.circle.center, _lines(figure)
    for line in lines:
        pen.viewport.stroke(PlaneArcs.whole(Line(center, line.direction)), color, 1.6)
    shapes = [shape for shape in board.shapes if shape.kind is ShapeKind.LINE]
    if len(shapes) == 2 and (angle := crossing(board, *shapes)):
        pen.measured(Angle(center, angle.start, angle.end), color)
        _line_of_centers(figure, pen, lines)
    elif len(lines) == 1:
        foot, _ = _foot(figure, pen, lines[0])
        pen.right_angle(Angle.at_corner(center, foot, foot + lines[0].direction), color)
        pen.right_angle(Angle.at_corner(foot, center, center + lines[0].direction), color)


def _line_of_centers(figure: BoardFigure, pen: Pen, lines: list[Line]) -> None:
    """Draw the line through the centres of two circles, and label those centres "M" and "N".

    The circles are the images of two straight lines under circle inversion. `lines` holds those two lines.
    """
    images = map(figure.board.circle.invert_curve, lines)
    centers = [image.center for image in images if isinstance(image, Circle)]
    if len(centers) == 2 and (axis := line_through(*centers)):  # an axis of symmetry of both circles
        color = figure.theme.caps[3]
        pen.viewport.stroke(PlaneArcs.whole(axis), color, 1.2)
        for center, name in zip(centers, "MN", strict=True):
            pen.point(center, name, color)


def _quadrilateral(figure: BoardFigure, pen: Pen) -> None:
    """For the proof of Ptolemy's theorem, draw the quadrilateral OABC with its diagonals, and the triangle A′B′C′.

    The proof inverts in a circle with centre O, which takes A, B and C to A′, B′ and C′.
    """
    if not (points := first_points(figure.board, 3)):
        return
    (_, a, image_a), (_, b, image_b), (_, c, image_c) = points
    center = figure.board.circle.center
    pen.shade([center, a, b, c], figure.own_color)
    pen.join([center, a, b, c, center], figure.own_color, 2.2)
    pen.join([a, c], figure.aid_color, 2.2)
    pen.join([center, b], figure.aid_color, 2.2)
    if figure.shows_images:
        for point, image in ((a, image_a), (b, image_b), (c, image_c)):
            pen.join([point, image], faded(figure.theme.ink, 0.4), 1)
        pen.shade([image_a, image_b, image_c], figure.aid_color)
        pen.join([image_a, image_b, image_c, image_a], figure.aid_color, 3.4)


_STEPS: dict[ProofStep, Callable[[BoardFigure, Pen], None]] = {
    ProofStep.SIMILAR: _similar,
    ProofStep.DISTANCE: _similar,
    ProofStep.THALES: _thales,
    ProofStep.PARALLEL: _parallel,
    ProofStep.COLLINEAR: _quadrilateral,
    ProofStep.PTOLEMY: _quadrilateral,
}
