"""Renders the flat canvas on which users draw shapes and see them inverted in a circle."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive import tracing
from sphcov_gui.engine.inversive.circles import Circle, Line
from sphcov_gui.engine.inversive.mobius import Mobius, PlaneArcs
from sphcov_gui.engine.inversive.sphere import EQUATOR, is_equator
from sphcov_gui.model.board import words
from sphcov_gui.model.board.board import FARTHEST, PRIME, BoardOverlay
from sphcov_gui.model.board.dragging import BoardCursor, grid_step, handles
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.board import constructions, proofs
from sphcov_gui.scene.figures.board.base import BoardFigure, Viewport, as_pixels
from sphcov_gui.scene.figures.board.labels import LabelPlacer
from sphcov_gui.scene.parts import axes, insets
from sphcov_gui.scene.theme import faded, mixed

_LEAST_SPAN, _MOST_SPAN = 1e-3, 1e4
_MARGIN = 1.15
_NEARBY = 4  # in radii of the circle of inversion; the default view leaves out images that lie farther off
_TYPE, _LINE_HEIGHT, _PADDING = 15, 22, 8


class BoardPlane(BoardFigure):
    fits_view = True

    def viewport(self, picture: Picture) -> Viewport:
        radius = float(np.linalg.norm(picture.half)) + 12
        return Viewport(
            picture, Mobius.similarity(complex(*picture.camera.center[:2]), radius / picture.scale), 0j, radius
        )

    def mouse_at(self, picture: Picture, pixel: Floats) -> BoardCursor:
        return BoardCursor(complex(*picture.camera.center[:2] + pixel / picture.scale), picture.weight / picture.scale)

    def home(self, picture: Picture) -> Camera:
        corners = as_pixels(self.board.view or self._extent())
        low, high = corners.min(axis=0), corners.max(axis=0)
        half = np.maximum(picture.half, 1)
        span = float(np.max((high - low) / 2 / half) * half.min()) * (1 if self.board.view else _MARGIN)
        return self.constrain_camera(Camera(np.append((low + high) / 2, 0), span=span))

    def _extent(self) -> list[complex]:
        """Return points whose bounding box the default camera must show, so that the user's sketch fits on screen.

        The sketch teaches circle inversion. The box encloses the user's shapes and the circle of inversion. It also
        takes in the inverted shapes, unless they are hidden or lie far away.
        """
        board, circle = self.board, self.board.circle
        points = [*board.points.values(), *(corner for shape in board.shapes for corner in board.corners(shape))]
        circles = [curve for shape in board.shapes if isinstance(curve := board.curve(shape), Circle)]
        points += [each.center + each.radius * way for each in circles for way in (1, 1j, -1, -1j)]
        images = [image for image in map(circle.invert, points) if image is not None and self.shows_images]
        points += [image for image in images if abs(image - circle.center) < _NEARBY * circle.radius]
        return [*points, *(circle.center + 1.5 * circle.radius * way for way in (1, 1j, -1, -1j))]

    def constrain_camera(self, camera: Camera) -> Camera:
        center = np.append(np.clip(camera.center[:2], -FARTHEST / 2, FARTHEST / 2), 0)
        return Camera(center, span=float(np.clip(camera.span, _LEAST_SPAN, _MOST_SPAN)))

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        span = picture.camera.span
        return super().zoomed(picture, pixel, float(np.clip(factor, span / _MOST_SPAN, span / _LEAST_SPAN)))

    def draw(self, picture: Picture) -> None:
        board, viewport, step = self.board, self.viewport(picture), grid_step(picture.weight / picture.scale)
        lines = words.readout(board, self.state.selected)
        panel = self._reserve_panel(picture, lines)
        self._draw_remark(picture)
        axes.draw_axes(picture, step)
        pen = constructions.Pen(picture, viewport, LabelPlacer(picture))
        if board.shows_circle:
            viewport.fill(PlaneArcs.whole(board.circle), faded(self.theme.ink, 0.045))
        self.draw_areas(viewport)
        if BoardOverlay.SPHERE in board.show and not is_equator(board.circle):
            viewport.stroke(PlaneArcs.whole(EQUATOR), faded(self.theme.caps[3], 0.8), 1.2)
        for contact in self.state.contacts if picture.interactive else ():
            if isinstance(contact.other, Circle | Line):
                viewport.stroke(PlaneArcs.whole(contact.other), faded(self.aid_color, 0.35), 8)
        self.draw_curves(viewport)
        self.draw_points(viewport, pen.names)
        constructions.draw(self, pen)
        proofs.draw(self, pen)
        self._name_curves(viewport, pen.names)
        self._point_to_image(pen)
        pen.names.place()
        if picture.interactive:
            self._draw_handles(pen)
        self._draw_panel(picture, lines, panel)
        for warp in picture.warps:  # the axes' numbers avoid a bitmap, unless it fills much of the view
            low, high = warp.box.reshape(2, 2)
            if np.prod(high - low) < np.prod(picture.half):
                picture.reserve((low + high) / 2, *(high - low) / 2)
        axes.number_axes(picture, step)

    def _name_curves(self, viewport: Viewport, names: LabelPlacer) -> None:
        board, named = self.board, []
        for shape, outline in zip(board.shapes, board.outlines, strict=True):
            named += [
                (side, outline, shape.label + p, color, 16)
                for side, color, p in self.drawing_passes(viewport)
                if shape.label
            ]
        if board.shows_circle:
            named.append((viewport, PlaneArcs.whole(board.circle), "circle of inversion", self.theme.ink, 12))
        if BoardOverlay.SPHERE in board.show and not is_equator(board.circle):
            named.append((viewport, PlaneArcs.whole(EQUATOR), "equator", self.theme.caps[3], 12))
        for side, arcs, text, color, size in named:
            start, end = (
                tracing.chords(arcs.mapped(side.view), 1 / viewport.radius, 14 / viewport.radius).T * viewport.radius
            )
            highest_first = np.argsort(-np.round(start.imag + 0.3 * start.real), kind="stable")
            directions = -1j * np.exp(1j * np.angle(end - start))[highest_first]
            names.add(
                text, ((start + end) / 2)[highest_first] + 4 * directions, directions, color, size, bold=size > 12
            )

    def _point_to_image(self, pen: constructions.Pen) -> None:
        """Draw an arrow at the edge of the canvas that points to P′, if P′ is off screen.

        The canvas teaches inversion in a circle. P is the selected point, or else a default point, and P′ is its
        inverse.
        """
        name = words.measured_point(self.board, self.state.selected)
        image = self.board.circle.invert(self.board.at(name)) if name and self.shows_images else None
        if name and image is not None and not pen.picture.shows(pen.pixel(image)):
            insets.point_off_screen(pen.picture, pen.pixel(image), name + PRIME, self.image_color)

    def _draw_handles(self, pen: constructions.Pen) -> None:
        for index, _, at in handles(self.board):
            pen.picture.dot(pen.pixel(at), 5.5 if index in self.marked else 4, self.theme.paper, self.own_color, 1.6)

    def _reserve_panel(self, picture: Picture, lines: list[str]) -> tuple[Floats, Floats]:
        """Reserve room in the top left corner for a panel with these lines of text, so that no label is placed there.

        Return the panel's centre and half its size, in pixels.
        """
        weight = picture.weight
        widest = max(typeface.width(text, _TYPE * weight, False) for text in [*lines, "—  figure    —  image  "])
        half = np.array([widest / 2 + (_PADDING + 2) * weight, (len(lines) + 1.4) * _LINE_HEIGHT * weight / 2])
        middle = (picture.half - half - 6) * [-1, 1]
        picture.reserve(middle, *half)
        return middle, half

    def _draw_panel(self, picture: Picture, lines: list[str], panel: tuple[Floats, Floats]) -> None:
        (middle, half), theme, weight = panel, self.theme, picture.weight
        insets.panel(picture, middle, 2 * half[0] + 2, 2 * half[1] + 2, mixed(theme.paper, theme.ink, 0.2))
        insets.panel(picture, middle, 2 * half[0], 2 * half[1], theme.paper)
        picture.dots = [
            replace(dots, centers=dots.centers[kept], fill=dots.fill[kept], edge=dots.edge[kept])
            for dots in picture.dots
            if (kept := np.any(np.abs(dots.centers[:, :2] - middle) > half, axis=1)).any()
        ]
        left, top = middle + half * [-1, 1] + weight * np.array([_PADDING, -0.7 * _LINE_HEIGHT])
        for place, (text, color) in enumerate([("figure", self.own_color), ("image", self.image_color)]):
            x = left + (2 + 84 * place) * weight
            if not place or self.shows_images:
                picture.path([[x, top], [x + 14 * weight, top]], color, 2.6)
                picture.label(text, [x + 18 * weight, top], color, size=_TYPE - 1, side=(1, 0))
        for row, text in enumerate(lines, 1):
            picture.label(text, [left, top - row * _LINE_HEIGHT * weight], size=_TYPE, side=(1, 0))

    def _draw_remark(self, picture: Picture) -> None:
        """Write at the bottom of the view what the mouse has snapped to, while the user draws or drags a figure."""
        if picture.interactive and (text := words.snapped(self.board, self.state.contacts)):
            picture.label(text, [0, 26 * picture.weight - picture.half[1]], self.aid_color, size=14, bold=True)
