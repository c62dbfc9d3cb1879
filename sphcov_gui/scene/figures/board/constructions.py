"""Draws optional aids that explain inversion in a circle with centre O, which takes a point P to P′.

The aids are the distances OP and OP′, the construction of P′ by tangents, and marked angles.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.circles import Angle, unit
from sphcov_gui.engine.inversive.mobius import PlaneArcs
from sphcov_gui.model.board import words
from sphcov_gui.model.board.angles import marked_angles
from sphcov_gui.model.board.board import BoardOverlay
from sphcov_gui.scene.drawing.flat import FilledPolygon
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.board.base import BoardFigure, Viewport, as_pixels
from sphcov_gui.scene.figures.board.labels import LabelPlacer
from sphcov_gui.scene.theme import faded

_ARC, _SQUARE, _ARM = 30.0, 12.0, 46.0  # pixels


@dataclass(frozen=True, eq=False)
class Pen:
    """Draws lines, labelled points and angle marks in a plane whose points are given as complex numbers."""

    picture: Picture
    viewport: Viewport
    names: LabelPlacer

    def pixel(self, point: complex) -> Floats:
        return self.picture.project([point.real, point.imag, 0])[:2]

    def join(self, points: list[complex], color: Floats, width: float = 1.6) -> None:
        self.viewport.stroke(PlaneArcs.polyline(points), color, width)

    def shade(self, corners: list[complex], color: Floats) -> None:
        self.viewport.fill(PlaneArcs.polyline(corners, closed=True), faded(color, 0.16))

    def point(self, at: complex, name: str, color: Floats) -> None:
        self.picture.dot(self.pixel(at), 4.5, color, self.picture.theme.paper, 1)
        self.names.add_point(name, self.pixel(at), color)

    def _around(self, vertex: complex, offsets: ArrayLike) -> Floats:
        return self.pixel(vertex) + self.picture.weight * as_pixels(np.array(offsets))

    def right_angle(self, angle: Angle | None, color: Floats) -> None:
        if angle:
            corners = _SQUARE * np.array([angle.start, angle.start + angle.end, angle.end])
            self.picture.path(self._around(angle.vertex, corners), color, 1.5)

    def arc(self, angle: Angle | None, color: Floats, radius: float = _ARC, arrow: bool = False) -> None:
        """Draw an angle as a shaded sector. If `arrow` is true, an arrowhead shows which way the angle turns."""
        if angle is None or not self.picture.shows(self.pixel(angle.vertex), -2 * radius):
            return
        rim = radius * angle.start * np.exp(1j * np.linspace(0, angle.turn, 24))
        self.picture.areas.append(FilledPolygon(self._around(angle.vertex, [0, *rim]), faded(color, 0.22)))
        self.picture.path(self._around(angle.vertex, rim), color, 1.8)
        if arrow and radius * abs(angle.turn) > 10:
            back = -7j * math.copysign(1, angle.turn) * angle.end * cmath.rect(1, -math.copysign(0.12, angle.turn))
            barbs = rim[-1] + back * np.array([cmath.rect(1, 0.5), 0, cmath.rect(1, -0.5)])
            self.picture.path(self._around(angle.vertex, barbs), color, 1.8)

    def measured(self, angle: Angle, color: Floats, radius: float = _ARC) -> None:
        """Mark the angle between two curves with their tangents, a curved arrow, and the angle's size in degrees.

        `radius` is the radius of the curved arrow, in pixels.
        """
        if not self.picture.shows(self.pixel(angle.vertex)):
            return
        arms = np.array([angle.start, 0, angle.end]) * radius * _ARM / _ARC
        self.picture.path(self._around(angle.vertex, arms), faded(self.picture.theme.ink, 0.7), 1.1)
        self.arc(angle, color, radius, arrow=True)
        text, middle = words.angle(angle.degrees), angle.start * cmath.rect(1, angle.turn / 2)
        directions = middle * np.exp(1j * np.radians([0, 20, -20, 180, 135, -135, 90, -90]))
        reaches = self.picture.weight * np.array([radius + 1] * 3 + [9] * 5)  # inside the angle, or else beside it
        pixels = complex(*self.pixel(angle.vertex)) + reaches * directions
        self.names.add(text, pixels, directions, color, size=13)


def draw(figure: BoardFigure, pen: Pen) -> None:
    board = figure.board
    if name := words.measured_point(board, figure.state.selected):
        if BoardOverlay.PRODUCT in board.show:
            _ray(figure, pen, board.at(name))
        if BoardOverlay.TANGENTS in board.show:
            _tangents(figure, pen, board.at(name))
    if BoardOverlay.ANGLES in board.show:
        for angle in marked_angles(board, figure.state.selected):
            pen.measured(angle, figure.own_color)
            if figure.shows_images and (image := angle.inverted(board.circle)):
                pen.measured(image, figure.image_color, 22)


def _ray(figure: BoardFigure, pen: Pen, point: complex) -> None:
    """Illustrate how inversion in a circle with centre O takes a point P to P′. P is `point`.

    This draws the ray from O through P, with two bars beside it that show the lengths OP and OP′.
    """
    circle = figure.board.circle
    if (image := circle.invert(point)) is None:
        return
    along = unit(point - circle.center)
    pen.viewport.stroke(PlaneArcs(np.array([[[circle.center, along], [1, 0]]])), faded(figure.theme.ink, 0.55), 1.1)
    aside = 2.2j * along * pen.picture.weight / pen.picture.scale
    pen.join([circle.center + aside, point + aside], faded(figure.own_color, 0.75), 3)
    if figure.shows_images:
        pen.join([circle.center - aside, image - aside], faded(figure.image_color, 0.75), 3)


def _tangents(figure: BoardFigure, pen: Pen, point: complex) -> None:
    circle, color = figure.board.circle, figure.aid_color
    image, contacts = circle.invert(point), circle.points_of_contact(point)
    if image is None or contacts is None:
        return
    inner, outer = sorted((point, image), key=lambda each: abs(each - circle.center))
    top, bottom = contacts
    pen.shade([circle.center, top, outer], color)
    pen.join([top, outer, bottom, top, circle.center, outer], color)
    pen.right_angle(Angle.at_corner(circle.center, top, outer), color)
    pen.right_angle(Angle.at_corner(circle.center, inner, top), color)
    pen.point(top, "T", color)
    pen.point(bottom, "", color)
