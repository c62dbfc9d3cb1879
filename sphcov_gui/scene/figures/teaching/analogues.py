"""Teaching diagrams that explain the program's three ways of drawing S³, by applying each to the ordinary sphere.

One way slices the sphere, one maps all of it into a disc, and one cuts through its stereographic projection. The
diagrams always show the same twelve caps, whatever file is loaded.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from sphcov_gui.engine import Constellation, shapes
from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.pictures.section import orthonormal, section_of, slice_of
from sphcov_gui.engine.recursion.inversion import Chart, images_of
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.paint.surfaces import PlaneSurface, SphereSurface
from sphcov_gui.scene.drawing.picture import Picture, Triangles
from sphcov_gui.scene.figures.figure import Figure, Pick
from sphcov_gui.scene.figures.teaching.plane import triangles_of
from sphcov_gui.scene.parts import curves
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.theme import faded, mixed

_ANGLE = 32.5  # degrees: neighbouring caps overlap, and any three mutual neighbours leave a hole
_NEIGHBOURS = np.radians(70)
_HOLE_NEAR_EQUATOR = np.sqrt((5 - 2 * np.sqrt(5)) / 15)  # the height of a hole's centre, a vertex of the dodecahedron
_SHRUNK_SIZE = 0.2  # the smallest size at which a cap is drawn, as a fraction of its angle
_CIRCLE = curves.circle_points(np.linspace(0, 2 * np.pi, 121))


@cache
def _caps() -> Constellation:
    """Return twelve equal caps, centred on the vertices of an icosahedron that has one vertex on top.

    The caps are ordered from the top down.
    """
    centers = shapes.icosahedron()
    up, across, last = orthonormal(centers, 3, 3)
    turned = centers @ np.array([across, last, up]).T
    return Constellation.from_degrees(turned[np.argsort(-turned[:, 2].round(6), kind="stable")], _ANGLE)


def _hole() -> Floats:
    """Return the centre of an uncovered area in a teaching example: twelve caps on the vertices of an icosahedron.

    The area is next to the top cap.
    """
    centers = _caps().centers
    third = next(row for row in range(2, 6) if angle_between(centers[1], centers[row]) < _NEIGHBOURS)
    middle = centers[[0, 1, third]].sum(axis=0)
    return middle / np.linalg.norm(middle)


class Diagram(Figure):
    """A picture with a fixed camera. The mouse cannot pan, zoom or rotate the picture, or select anything in it."""

    has_scale_bar = has_overview = animates_descent = False
    fits_view = True

    def place(self, points: Floats) -> Floats:
        return np.full((*points.shape[:-1], 3), np.nan)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        return None

    def home(self, picture: Picture) -> Camera:
        return Camera(span=1.12)

    def close_up(self, picture: Picture) -> Camera:
        return self.home(picture)

    def constrain_camera(self, camera: Camera) -> Camera:
        return Camera(span=1.12)

    @property
    def _colors(self) -> Floats:
        return self.theme.caps[np.arange(len(_caps())) % len(self.theme.caps)]


# Each of these diagrams follows the same slider as the picture of S³ that it explains.
class SectionAnalogue(Diagram):
    def draw(self, picture: Picture) -> None:
        caps, theme = _caps(), self.theme
        radius = min(picture.size[0] / 4.6, picture.size[1] / 2.5)
        sphere_at, circle_at = np.array([[-1.12, 0], [1.15, 0]]) * radius
        across, up, ahead = np.array([1.0, 0, 0]), np.array([0, 0, 1.0]), np.array([0, -1.0, 0])
        axes = Camera(axes=np.array([across, up, ahead])).turned(0, -0.4).axes
        picture.globe = SphereSurface(caps, self._colors, center=in_space(sphere_at), radius=radius, axes=axes)
        picture.path(sphere_at + radius * _CIRCLE, faded(theme.ink, 0.7), 1.5)

        # Like the slice of S³, this slice starts through a hole.
        level, slide = _HOLE_NEAR_EQUATOR, 0.99 * self.look.section
        height = level + slide * (1 - np.sign(slide) * level)
        section = section_of(caps, np.eye(3)[:2], height * up)
        middles, colors = np.arctan2(*section.caps.centers.T[::-1]), self._colors[section.rows]
        arcs = curves.circle_points(
            np.linspace(middles - section.caps.angles, middles + section.caps.angles, 120, axis=1)
        )
        bands = [(_CIRCLE, theme.ink, 3), (_CIRCLE, theme.hole, 0), *zip(arcs, colors, [0] * len(arcs), strict=True)]
        for band, color, extra in bands:
            picture.segments(_segments_of(circle_at + radius * section.radius * band), color, 10 + extra, square=True)
            pieces = _segments_of(radius * section.lift(band) @ axes.T)
            # The arcs run just past the sphere's outline, so that the red beneath them cannot show at their ends.
            heights = pieces[:, :, 2].min(axis=1) if band is _CIRCLE else pieces[:, :, 2].max(axis=1)
            picture.segments(pieces[heights > 0, :, :2] + sphere_at, color, 5 + extra, square=True)
        for pixel, name in ((sphere_at, "the sphere"), (circle_at, "its section, face-on")):
            picture.label(name, pixel - [0, radius], size=14, bold=True, away=12, side=(0, -1))


class WholeAnalogue(Diagram):
    def draw(self, picture: Picture) -> None:
        caps, theme, colors = _caps(), self.theme, self._colors
        angle = float(caps.angles[0])
        ground = mixed(theme.paper, theme.ink, 0.06)
        # Whatever no cap paints over stays red. The last cap's centre maps to the disc's edge, so that cap is a ring.
        picture.fill(picture.scale * _CIRCLE, ground)
        picture.fill(picture.scale * np.cos(angle / 2) * _CIRCLE, theme.hole)
        self._fill_caps(picture, angle, np.tile(ground, (len(caps), 1)))
        picture.segments(self._rims(picture, angle)[0], faded(theme.ink, 0.22), 1.2)

        starts, ends = np.nonzero(np.triu(angle_between(caps.centers[:, None], caps.centers) < _NEIGHBOURS, 1))
        shares = np.linspace(0.001, 0.999, 30)[:, None]
        rods = (1 - shares) * caps.centers[starts, None] + shares * caps.centers[ends, None]
        rods /= np.linalg.norm(rods, axis=-1, keepdims=True)
        picture.segments(_segments_of(picture.scale * _in_disc(rods)), mixed(theme.paper, theme.ink, 0.6), 2)

        shrunk = angle * (_SHRUNK_SIZE + (1 - _SHRUNK_SIZE) * self.look.swell)
        self._fill_caps(picture, shrunk, faded(colors, 0.8))
        chords, row = self._rims(picture, shrunk)
        picture.segments(chords, colors[row], 2)
        width = max(picture.scale * (1 - np.cos(shrunk / 2)), 4)
        picture.path((picture.scale - width / 2) * _CIRCLE, colors[-1], width / picture.weight)
        corner = picture.half * [-1, -1] + 12 * picture.weight
        picture.label("the whole edge of the disc stands for one point", corner, size=12, side=(1, 0))

    def _rims(self, picture: Picture, angle: float) -> tuple[Floats, Ints]:
        caps = replace(_caps(), angles=np.full(len(_caps()), angle))
        chords, row = curves.rims(picture, caps, lambda points: in_space(_in_disc(points)))
        return chords[..., :2], row

    def _fill_caps(self, picture: Picture, angle: float, colors: Floats) -> None:
        for center, color in zip(_caps().centers[:-1], colors, strict=False):
            around = _CIRCLE[::2] @ orthonormal([center], 3, 3)[1:]
            out = np.linspace(0, angle, 6)[:, None, None]
            grid = picture.project(in_space(_in_disc(np.cos(out) * center + np.sin(out) * around)))
            corners = triangles_of(grid).reshape(-1, 3, 3)
            picture.triangles.append(Triangles(corners, np.tile(color, (len(corners), 1)), solid=False))


class CutAnalogue(Diagram):
    def draw(self, picture: Picture) -> None:
        caps, theme, colors, chart = _caps(), self.theme, self._colors, Chart(-_hole())
        images, scale, half = images_of(caps, chart), 1.25 * picture.scale, picture.half
        # The line starts through the hole in the middle, and passes the discs beside it.
        upward = images.centers[0] / np.linalg.norm(images.centers[0])
        frame = np.array([upward[::-1] * [1, -1], upward])
        height = self.look.cut * half[1]
        picture.plane = PlaneSurface(
            caps, colors, chart=chart, quadrics=images.quadrics, origin=np.zeros(3), axes=in_space(scale * frame.T)
        )
        above = np.array([[-half[0], height], [half[0], height], half, half * [-1, 1]])
        picture.fill(above, faded(theme.paper, 0.86))
        line = np.array([[-half[0], height], [half[0], height]])
        picture.segments(line, theme.ink, 14, square=True)
        picture.segments(line, theme.hole, 11, square=True)
        middles, radii = slice_of(images, height / scale * upward, frame[:1])
        for row in np.flatnonzero(radii > 0):
            low, high = scale * (middles[row, 0] + radii[row] * np.array([-1, 1]))
            for ends in [(-half[0], low), (high, half[0])] if images.is_exterior[row] else [(low, high)]:
                picture.segments([[end, height] for end in ends], colors[row], 11, square=True)
        for row in np.flatnonzero((radii == 0) & images.is_exterior):
            picture.segments(line, colors[row], 11, square=True)
        picture.label("cut away", [0, (height + half[1]) / 2], size=14, bold=True)


def _in_disc(points: Floats) -> Floats:
    """Map points of S² into the unit disc. A point at the angle θ from the top lands at the radius sin(θ/2)."""
    # The picture of all of S³ in a ball uses the same map, in one dimension more.
    sums = points + [0, 0, 1]
    return sums[..., :2] / np.maximum(np.linalg.norm(sums, axis=-1, keepdims=True), 1e-12)


def _segments_of(points: Floats) -> Floats:
    """Split polylines into their straight segments.

    `points` has the shape (..., points per polyline, coordinates). The result has the shape (segments, 2, coordinates).
    """
    return np.stack([points[..., :-1, :], points[..., 1:, :]], axis=-2).reshape(-1, 2, points.shape[-1])
