"""Flat diagrams for the proof that stereographic projection maps circles to circles.

Each step of the proof argues within one plane in 3D. Its diagram shows that plane face-on, so that lengths and angles
are not distorted.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.constructions import TangentCone
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.teaching.analogues import Diagram
from sphcov_gui.scene.figures.teaching.proof import CLOSE_UP_STEPS, ProofFigure
from sphcov_gui.scene.parts import curves
from sphcov_gui.scene.theme import faded

_CIRCLE = curves.circle_points(np.linspace(0, 2 * np.pi, 181))
# The view ignores points farther than this from the centre. T goes to infinity when the tangent VP is horizontal.
_FARTHEST_FRAMED = 4.0
_LEAST_SPAN, _MARGIN = 1.1, 1.3


def has_flat_step(session: Session) -> bool:
    return session.look.proof in CLOSE_UP_STEPS and ProofFigure(session).cone is not None


class _UnoccludedProof(ProofFigure):
    """Draws the proof that stereographic projection maps circles to circles, as if the sphere were transparent.

    Points and lines behind the sphere are drawn just like those in front.
    """

    def shows(self, picture: Picture, places: Floats) -> NDArray[np.bool_]:
        return np.ones(places.shape[:-1], dtype=bool)


class FlatProofFigure(Diagram):
    def draw(self, picture: Picture) -> None:
        proof = _UnoccludedProof(self.session)
        if cone := proof.cone:
            (self._draw_cone if self.look.proof == "cone" else self._draw_triangles)(picture, proof, cone)

    def _draw_cone(self, picture: Picture, proof: ProofFigure, cone: TangentCone) -> None:
        """Draw a cross-section of the cone that is tangent to the sphere along a cap's rim.

        The cut passes through the sphere's centre, the cone's apex V and a point P of the rim.
        """
        axis, up = orthonormal([cone.apex, cone.point], 3, 2)
        opposite = cone.point - 2 * (cone.point @ up) * up
        flat = _facing(picture, axis, up, np.array([cone.apex, -axis, up, -up]))
        self._draw_section(flat, cone.point)
        angle = np.arctan2(cone.point @ up, cone.point @ axis)
        arc = curves.circle_points(np.linspace(-angle, angle, 60)) @ np.array([axis, up])
        flat.path(flat.project(arc)[:, :2], self.colors(self.node.numbers[proof.featured_cap]), 6)
        flat.label("cap", flat.project(axis), bold=True, away=8, side=(-1, 0))
        for foot in (cone.point, opposite):
            proof.draw_side(flat, cone.apex, foot, self.theme.caps[3], ticks=1)
        proof.draw_point(flat, cone.point, "P")
        flat.dot(flat.project(opposite)[:2], 5.5, self.theme.ink, self.theme.paper, 1.2)
        flat.label("another point of the rim", flat.project(opposite), away=6, side=(1, -1))
        proof.draw_point(flat, cone.apex, "V")

    def _draw_triangles(self, picture: Picture, proof: ProofFigure, cone: TangentCone) -> None:
        """Draw, face-on, two similar triangles from the proof that stereographic projection maps circles to circles.

        The triangles lie in the plane through three points: the north pole N, a point P of a cap's rim, and V. V is the
        apex of the cone that is tangent to the sphere along that rim.
        """
        normal = np.cross(cone.pole - cone.point, cone.apex - cone.point)
        # This direction is horizontal, so points at equal heights stay level on screen.
        right = np.cross(cone.pole, normal)
        if np.linalg.norm(right) < 1e-9:
            picture.label("P is the pole, so there are no triangles", np.zeros(2))
            return
        right, up = orthonormal([right if right @ cone.point >= 0 else -right, cone.pole - cone.point], 3, 2)
        q = cone.level_with_apex(cone.point)
        corners = np.array([cone.pole, cone.point, cone.apex, cone.corner, q])
        flat = _facing(picture, right, up, corners[np.linalg.norm(corners, axis=1) < _FARTHEST_FRAMED])
        self._draw_section(flat, cone.point)
        has_q = self.look.proof != "tangents"
        for start, name in [(cone.pole, "height of N"), (cone.apex, "height of V")][: 1 + has_q]:
            y, edge = flat.project(start)[1], flat.half[0]
            flat.path([[-edge, y], [edge, y]], faded(self.theme.ink, 0.35), 1.2)
            flat.label(name, [edge - 6, y], size=12, away=4, side=(-1, -1))
        proof.draw_occluded_line(flat, cone.pole, q if has_q else cone.point, self.theme.ink, 2)
        proof.draw_triangle(flat, cone.corner, cone.pole, cone.point, self.theme.caps[2], ticks=2)
        if has_q:
            proof.draw_triangle(flat, cone.apex, q, cone.point, self.theme.caps[3], ticks=1)
        else:
            proof.draw_side(flat, cone.apex, cone.point, self.theme.caps[3], ticks=1)
        for place, name in zip(corners, "NPVTQ" if has_q else "NPVT", strict=False):
            proof.draw_point(flat, place, name)

    def _draw_section(self, flat: Picture, through: Floats) -> None:
        """Draw the circle in which a plane cuts the unit sphere.

        The plane contains the point `through`, and faces the camera of the picture `flat`.
        """
        axes = flat.camera.axes
        height = float(through @ axes[2])
        radius, center = np.sqrt(max(1 - height**2, 0)) * flat.scale, flat.project(height * axes[2])[:2]
        flat.fill(center + radius * _CIRCLE, faded(self.theme.ink, 0.05))
        flat.path(center + radius * _CIRCLE, faded(self.theme.ink, 0.6), 1.5)
        flat.label("section of the sphere", center - [0.35 * radius, 0], size=12, has_halo=False)


def _facing(picture: Picture, right: Floats, up: Floats, framed: Floats) -> Picture:
    """Return a version of `picture` whose camera looks straight at the plane spanned by `right` and `up`.

    These two unit vectors become the screen's axes, and the zoom fits the 3D points in `framed`. Both versions share
    their lists of shapes to draw, so adding a shape to the result also adds it to `picture`.
    """
    axes = np.array([right, up, np.cross(right, up)])
    low, high = (framed @ axes.T).min(axis=0), (framed @ axes.T).max(axis=0)
    span = _MARGIN * float(np.max((high - low)[:2] / picture.size)) * min(picture.size) / 2
    return replace(picture, camera=Camera((low + high) / 2 @ axes, axes, max(span, _LEAST_SPAN)))
