"""Wraps the user's flat sketch onto a sphere, in a tool that teaches inversion in a circle.

The wrapping is inverse stereographic projection. It shows that inversion is a kind of reflection: when the circle is
mapped to the equator, inversion just mirrors the two hemispheres.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.inversive.circles import Circle, Curve, Line
from sphcov_gui.engine.inversive.mobius import Mobius, PlaneArcs, pairs_of
from sphcov_gui.engine.inversive.sphere import EQUATOR, hemisphere_view, is_equator, on_sphere, to_stereographic
from sphcov_gui.model.board import words
from sphcov_gui.model.board.dragging import BoardCursor
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing import typeface
from sphcov_gui.scene.drawing.flat import FilledPolygon
from sphcov_gui.scene.drawing.paint.surfaces import SphereSurface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.board.base import BoardFigure, Viewport, as_pixels
from sphcov_gui.scene.figures.board.labels import LabelPlacer
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import faded

_SPAN, _LEAST_SPAN, _MOST_SPAN = 1.16, 0.1, 4.0
_TILT = np.radians(20)
_BEHIND = 0.28  # the opacity of what is on the far side
_TEXT_HEIGHT = 48  # pixels under the sphere
_MOST_CHORDS = 12
_UNIT_CIRCLE = circle_points(np.linspace(0, 2 * np.pi, 241))
_MERIDIANS: list[Curve] = [Line(0j, np.exp(1j * angle)) for angle in np.radians(np.arange(0, 180, 30))]
_PARALLELS: list[Curve] = [Circle(0j, EQUATOR.radius * np.tan(angle / 2)) for angle in np.radians([30, 60, 120, 150])]
_GRATICULE = PlaneArcs.joined([PlaneArcs.whole(curve) for curve in (*_MERIDIANS, *_PARALLELS)])


class BoardSphere(BoardFigure):
    fits_view = True

    def viewport(self, picture: Picture) -> Viewport:
        center = complex(*picture.project(np.zeros(3))[:2])
        return Viewport(picture, hemisphere_view(picture.camera.axes), center, picture.scale, on_sphere=True)

    def mouse_at(self, picture: Picture, pixel: Floats) -> BoardCursor | None:
        viewport = self.viewport(picture)
        seen = (complex(*pixel) - viewport.center) / viewport.radius
        p, q = viewport.view.inverse()(pairs_of(to_stereographic(np.array([seen]))))[:, 0]
        if abs(seen) > 1 or abs(q) < 1e-4 * abs(p):
            return None
        stretch = (EQUATOR.radius**2 + abs(p / q) ** 2) / (2 * EQUATOR.radius)
        return BoardCursor(complex(p / q), float(stretch * picture.weight / viewport.radius))

    def home(self, picture: Picture) -> Camera:
        """Return the default camera for viewing a sphere onto which a 2D drawing is stereographically projected.

        The camera looks from the drawing's negative y direction, 20° above the equator.
        """
        up, toward = [0, np.sin(_TILT), np.cos(_TILT)], [0, -np.cos(_TILT), np.sin(_TILT)]
        above_text = picture.half.min() / max(picture.half[1] - _TEXT_HEIGHT * picture.weight, 1)
        return Camera(axes=np.array([[1, 0, 0], up, toward]), span=float(np.clip(above_text, _SPAN, _MOST_SPAN)))

    def constrain_camera(self, camera: Camera) -> Camera:
        axes = camera.axes if np.linalg.det(camera.axes) > 0 else -camera.axes
        return Camera(axes=axes, span=float(np.clip(camera.span, _LEAST_SPAN, _MOST_SPAN)))

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        return picture.camera.turned(*by / picture.scale)

    def draw(self, picture: Picture) -> None:
        theme, near = self.theme, self.viewport(picture)
        # Reflecting the far hemisphere in the silhouette's plane brings it to the front, at the same pixels.
        far = replace(near, view=Mobius.inversion(Circle(0j, 1)).after(near.view))
        nothing = Constellation(np.empty((0, 3)), np.empty(0))
        picture.globe = SphereSurface(
            nothing,
            np.empty((0, 4)),
            covered=True,
            center=picture.project(np.zeros(3)),
            radius=picture.scale,
            axes=picture.camera.axes,
        )
        self._explain(picture)
        names = LabelPlacer(picture)
        is_mirror = is_equator(self.board.circle)
        if is_mirror:
            equator = picture.project(np.column_stack([_UNIT_CIRCLE, np.zeros(len(_UNIT_CIRCLE))]))[:, :2]
            picture.areas.append(FilledPolygon(equator, faded(theme.ink, 0.08)))
        self.draw_curves(far, _BEHIND, 0.7)
        self._join_points_to_images(picture)
        near.stroke(_GRATICULE, faded(theme.ink, 0.13), 1)
        picture.path(as_pixels(near.center) + near.radius * _UNIT_CIRCLE, faded(theme.ink, 0.55), 1.3)
        if not is_mirror:
            far.stroke(PlaneArcs.whole(EQUATOR), faded(theme.caps[3], _BEHIND), 1)
            near.stroke(PlaneArcs.whole(EQUATOR), theme.caps[3], 1.2)
        self.draw_areas(near)
        self.draw_curves(near)
        self.draw_points(far, None)
        self.draw_points(near, names)
        self._mark_infinity(picture, names)
        names.place()

    def _join_points_to_images(self, picture: Picture) -> None:
        """Draw a chord of the sphere from each point that the user has placed to that point's inverse.

        The user places the points in a plane, where they are inverted in a circle. The sphere shows that plane by
        stereographic projection. If there are many points, only one gets a chord.
        """
        board = self.board
        if not self.shows_images or not board.points:
            return
        name = words.measured_point(board, self.state.selected)
        names = list(board.points) if len(board.points) <= _MOST_CHORDS else [name or ""]
        pairs = pairs_of([board.at(each) for each in names])
        # The chords are parallel if the circle of inversion lands on a great circle.
        ends = np.stack([on_sphere(pairs), on_sphere(Mobius.inversion(board.circle)(pairs))], axis=1)
        picture.segments(picture.project(ends)[..., :2], faded(self.aid_color, 0.8), 1.4)

    def _mark_infinity(self, picture: Picture, names: LabelPlacer) -> None:
        pixel, ink = picture.project([0, 0, -1])[:2], self.theme.ink
        opacity = 1.0 if picture.camera.axes[2, 2] <= 0 else 0.45
        picture.dot(pixel, 4.5, faded(self.theme.paper, opacity), faded(ink, opacity), 1.5)
        names.add_point("∞", pixel, ink)

    def _explain(self, picture: Picture) -> None:
        if is_equator(self.board.circle):
            lines = ["The circle of inversion is the equator.", "Inversion is the reflection in its plane."]
        else:
            lines = ["The circle of inversion is not the equator.", "Inversion swaps the two caps that it bounds."]
        room = (picture.size[0] - 20) / picture.weight
        size = 12.5 * min(1, room / max(typeface.width(text, 13, False) for text in lines))
        for row, text in enumerate(reversed(lines)):
            picture.label(text, [0, (6 + 18 * row) * picture.weight - picture.half[1]], size=size, side=(0, 1))
