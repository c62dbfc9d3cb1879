"""Draws in 3D, one step at a time, the proof that stereographic projection maps a cap's rim to a circle.

The projection is from the north pole N onto a horizontal plane. P is a point of the rim, and V is the apex of the cone
that touches the sphere along the rim. T is the point of the line VP at the height of N, and Q is the point of the line
NP at the height of V.

TN = TP, since both are tangents. So VQ = VP by similar triangles. As P runs round the rim, Q therefore traces a
horizontal circle about V, and the rim's projection is a scaled copy of that circle.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.constructions import TangentCone
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.teaching.lamp import LampFigure
from sphcov_gui.scene.theme import faded

CLOSE_UP_STEPS = ("cone", "tangents", "similar", "circle")
_GENERATORS = 12
_FARTHEST = 20.0


class ProofFigure(LampFigure):
    @property
    def cone(self) -> TangentCone | None:
        """The cone that is tangent to the sphere along the highlighted cap's rim.

        It is None if no cap is highlighted, or if the cap is nearly a hemisphere or larger.
        """
        row, node = self.featured_cap, self.node
        if row is None or node.path or not 0 < node.caps.angles[row] < np.pi / 2 - 1 / _FARTHEST:
            return None
        probe = self.session.probe
        return TangentCone.of(node.caps.subset([row]), node.chart.pole, node.chart.pole if probe is None else probe)

    def ray_point(self) -> Floats | None:
        cone = self.cone
        return cone.point if cone else super().ray_point()

    def home(self, picture: Picture) -> Camera:
        """Return the default camera for the illustrated proof that stereographic projection maps circles to circles.

        Some steps of the proof do not involve the plane of projection. For those, the camera zooms in on the sphere.
        """
        camera, cone = super().home(picture), self.cone
        if cone is None or self.look.proof not in CLOSE_UP_STEPS:
            return camera
        return replace(camera, center=0.4 * cone.apex + 0.15 * cone.pole, span=0.62 * camera.span)

    def draw(self, picture: Picture) -> None:
        cone, step = self.cone, self.look.proof
        if cone is None or self.featured_cap is None:
            super().draw(picture)
            return
        self.draw_surfaces(picture)
        self.draw_lamp(picture, "N")
        rim = self.points_of_caps(np.array([self.featured_cap]), 8 * _GENERATORS + 1, np.ones(1))[0, 0]
        shadow, level = self.image_of(cone.point), cone.level_with_apex(cone.point)
        equal = self.theme.caps[3]
        if step != "cone":
            self.draw_occluded_line(picture, cone.pole, shadow, self.theme.ink, 2)
        if step == "cone":
            for foot in rim[1::8]:
                self.draw_occluded_line(picture, foot, cone.apex, faded(equal, 0.9), 1.5)
        if step in ("tangents", "similar"):
            self.draw_triangle(picture, cone.corner, cone.pole, cone.point, self.theme.caps[2], ticks=2)
            self.draw_point(picture, cone.corner, "T")
        if step in ("similar", "circle"):
            self.draw_triangle(picture, cone.apex, level, cone.point, equal, ticks=1)
        elif step in ("cone", "tangents"):
            self.draw_side(picture, cone.apex, cone.point, equal, ticks=1)
        if step in ("circle", "shadow"):
            self._draw_curve(picture, cone.level_with_apex(rim), equal)
        if step == "shadow":
            self._draw_centre(picture, cone, level, shadow)
        self.draw_point(picture, cone.point, "P", handle=True)
        if step != "ray":
            self.draw_point(picture, cone.apex, "V")
        if step in ("similar", "circle", "shadow"):
            self.draw_point(picture, level, "Q")
        if step in ("ray", "shadow") and self.shows_on_floor(picture, cone.point):
            self.draw_point(picture, shadow, "P′")

    def _draw_centre(self, picture: Picture, cone: TangentCone, level: Floats, shadow: Floats) -> None:
        drop = float((cone.pole - cone.apex) @ cone.pole)
        if drop < 1 / _FARTHEST:
            return
        center = cone.pole + (cone.apex - cone.pole) * self.enlargement / (2 * drop)
        self.draw_occluded_line(picture, cone.pole, center, self.theme.ink, 2)
        self.draw_occluded_line(picture, cone.apex, level, self.theme.caps[3], 3.5)
        self.draw_occluded_line(picture, center, shadow, self.theme.caps[3], 3.5)
        self.draw_point(picture, center, "V′")

    def draw_triangle(
        self, picture: Picture, apex: Floats, left: Floats, right: Floats, color: Floats, ticks: int
    ) -> None:
        """Draw an isosceles triangle, with `ticks` tick marks on each of the equal sides that meet at `apex`."""
        corners = np.array([apex, left, right])
        if np.all(np.abs(corners) < _FARTHEST):
            picture.fill(picture.project(corners)[:, :2], faded(color, 0.25))
            for end in (left, right):
                self.draw_side(picture, apex, end, color, ticks)

    def draw_side(self, picture: Picture, start: Floats, end: Floats, color: Floats, ticks: int) -> None:
        self.draw_occluded_line(picture, start, end, color, 3.5)
        a, b = picture.project(np.array([start, end]))[:, :2]
        along = (b - a) / max(float(np.linalg.norm(b - a)), 1e-9) * picture.weight
        across = along[::-1] * [-1, 1]
        for place in np.arange(ticks) - (ticks - 1) / 2:
            middle = (a + b) / 2 + 6 * place * along
            picture.path([middle - 7 * across, middle + 7 * across], color, 2.5)

    def _draw_curve(self, picture: Picture, places: Floats, color: Floats) -> None:
        pieces = np.stack([places[:-1], places[1:]], axis=1)
        pieces = pieces[np.all(np.abs(pieces) < _FARTHEST, axis=(1, 2))]
        seen = self.shows(picture, pieces.mean(axis=1))
        picture.segments(picture.project(pieces[seen])[..., :2], color, 3)
        picture.segments(picture.project(pieces[~seen][::2])[..., :2], faded(color, 0.7), 2)

    def draw_point(self, picture: Picture, place: Floats, name: str, handle: bool = False) -> None:
        """Draw a labelled point of a geometric proof at the 3D position `place`.

        The point is a faint ring if the sphere hides it. With `handle`, it is drawn larger and hollow, to show that the
        user can drag it.
        """
        if not np.all(np.abs(place) < _FARTHEST):
            return
        pixel, theme = picture.project(place)[:2], self.theme
        if not self.shows(picture, place):
            picture.dot(pixel, 6, faded(theme.paper, 0), faded(theme.ink, 0.6), 1.5)
        elif handle:
            picture.dot(pixel, 8, theme.paper, theme.ink, 2.5)
        else:
            picture.dot(pixel, 5.5, theme.ink, theme.paper, 1.2)
        picture.reserve(pixel, 6, 6)
        picture.label(name, pixel, size=17, bold=True, away=9)
