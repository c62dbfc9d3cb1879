"""The base class of the teaching pictures that show stereographic projection as an inversion.

The centre of inversion is a point of the sphere, called the pole. Inversion moves every point along its ray from the
pole, from a distance r to 1/r. This maps a sphere to a plane, and a circle to a line.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.pictures.section import on_the_way
from sphcov_gui.engine.recursion.inversion import invert
from sphcov_gui.engine.support import ties
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.text import words
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import PICK_DISTANCE, Figure, Pick
from sphcov_gui.scene.parts import curves, insets
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.theme import faded

IMAGE_RADIUS = 2.0
"""Stereographic projection maps the unit sphere to an infinite plane. Only a disc of this radius is drawn."""
MOST_DETAILED = 4
"""With at most this many caps, a picture of stereographic projection gives every cap a bold rim.

With more caps, that would clutter the picture.
"""
MOST_RIMS = 300
"""The most cap rims to draw in the animation that flattens the sphere by stereographic projection."""
_EDGE_ON = 0.05  # if the sine of the viewing angle is less, the plane is too edge-on to pick a point on it
_NEAREST = 0.02  # a point nearer than this to the pole is treated as the pole itself
_DASHES = 48


def sphere_point_at(picture: Picture, pixel: Floats, dimension: int) -> tuple[Floats, bool]:
    """Return the point of the unit sphere that is seen at a pixel, and whether the pixel is on the sphere at all.

    A pixel that misses the sphere gives the nearest point of the sphere's outline. If `dimension` is 2, the sphere is a
    circle, and every pixel gives the circle's nearest point.
    """
    flat = (pixel - picture.project(np.zeros(3))[:2]) / picture.scale
    rest = 1 - float(flat @ flat)
    height = np.sqrt(max(rest, 0)) * (dimension == 3)
    point = (np.append(flat, height) @ picture.camera.axes)[:dimension]
    length = np.linalg.norm(point)
    return point / length if length > 0 else np.eye(dimension)[0], rest >= 0


def distance_product(near: float, far: float) -> str:
    """Return text such as '0.8 × 1.25 = 1', which shows that inversion in a unit sphere takes a distance r to 1/r.

    `near` and `far` are the distances of a point and of its inverse from that sphere's centre. The text has ≈ if the
    rounded distances do not multiply to exactly 1.
    """
    a, b = words.number(near), words.number(far)
    return f"{a} × {b} {'=' if Fraction(a) * Fraction(b) == 1 else '≈'} 1"


class InversionFigure(Figure):
    fits_view = shows_inversion = True
    has_scale_bar = has_overview = animates_descent = False
    enlargement = 1.0
    """The factor by which the sphere's stereographic projection is enlarged when it is drawn in 3D with the sphere.

    The enlargement is about the point that the sphere is projected from.
    """
    extent = IMAGE_RADIUS

    def place(self, points: Floats) -> Floats:
        return in_space(points)

    def image_of(self, points: Floats) -> Floats:
        """Project points of the sphere stereographically onto a plane, and return their 3D positions on that plane."""
        pole = self.node.chart.pole
        return in_space(pole + self.enlargement * (invert(points, pole) - pole))

    def on_plane(self, places: ArrayLike) -> Floats:
        """Convert 2D coordinates on a plane to 3D positions, in a 3D picture of a sphere and that plane.

        The picture shows the sphere being projected stereographically onto the plane. A simpler picture projects a
        circle onto a line, and then each of `places` has only one coordinate.
        """
        chart = self.node.chart
        return in_space(chart.pole + self.enlargement * (chart.embed(places) - chart.pole))

    def home(self, picture: Picture) -> Camera:
        """Return the default camera for a picture of stereographic projection.

        The camera sees the sphere from the side. The point that the sphere is projected from is on top.
        """
        chart = self.node.chart
        right, up = in_space(chart.axes[0]), in_space(chart.pole)
        span = max(1.6, (IMAGE_RADIUS + 0.08) * min(picture.size) / picture.size[0])
        return Camera(0.5 * up, np.array([right, up, np.cross(right, up)]), span)

    def point_with_image_at(self, picture: Picture, pixel: Floats) -> Floats | None:
        """Return the point of the sphere whose stereographic projection is seen at `pixel`.

        The picture shows the plane of projection in 3D. The result is None if that plane is seen edge-on.
        """
        camera, chart = picture.camera, self.node.chart
        spot = camera.center + pixel @ camera.axes[:2] / picture.scale
        if self.node.dimension == 3:
            slope = camera.axes[2] @ chart.pole
            if abs(slope) < _EDGE_ON:
                return None
            spot = spot + camera.axes[2] * ((self.on_plane([0, 0]) - spot) @ chart.pole) / slope
        return chart.to_sphere(in_space(chart.axes) @ spot / self.enlargement)

    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        point, caps = self._point_at(picture, pixel), self.node.caps
        if point is None:
            return None
        holding = np.flatnonzero(caps.clearances(point) <= 0)
        if not len(holding):
            return Pick(point)
        nearest = holding[ties.first_least(angle_between(caps.centers[holding], point))]
        return Pick(point, int(self.node.numbers[nearest]))

    def _point_at(self, picture: Picture, pixel: Floats) -> Floats | None:
        """Return the point of the sphere that `pixel` picks, in a 3D picture of stereographic projection.

        The picture shows the sphere and a plane. A pixel on the plane picks the point that is projected there. A pixel
        on neither surface gives None.
        """

        def is_near(place: Floats) -> bool:
            return bool(np.linalg.norm(picture.project(place)[:2] - pixel) <= 2 * PICK_DISTANCE)

        point, within = sphere_point_at(picture, pixel, self.node.dimension)
        is_on_sphere = within if self.node.dimension == 3 else is_near(in_space(point))
        if is_on_sphere:
            return point
        beyond = self.point_with_image_at(picture, pixel)
        if beyond is None or not is_near(self.image_of(beyond)):
            return None
        past_the_edge = np.linalg.norm(self.node.chart.to_image(beyond)) > self.extent
        return None if past_the_edge and self.node.dimension == 3 else beyond

    def ray_point(self) -> Floats | None:
        """Return the point that a diagram of stereographic projection uses as its example, or None for no example.

        The diagram draws a ray from the projection's pole through this point of the sphere. The user can choose the
        point by clicking.
        """
        session = self.session
        own = session.cursor if self.node.path else session.probe
        if own is not None or self.featured_cap is not None:
            return own
        return self.node.chart.to_sphere([1.5, 0][: self.node.dimension - 1])

    @property
    def featured_cap(self) -> int | None:
        """The index of the highlighted cap among the caps being drawn, or None.

        This is normally the cap that the user has selected. While the user watches the program check whether one cap's
        rim is covered, it is that cap instead.
        """
        number = self.level.selected if self.level.rim is None else self.level.rim
        return None if number is None else self.node.row_of(number)

    @property
    def border_distance(self) -> float:
        """The radius out to which a diagram of stereographic projection draws its plane, measured from the pole.

        The pole is the point of the unit sphere from which the rays start. The plane is drawn as a disc, and this is
        the straight-line distance from the pole to that disc's edge.
        """
        # The plane is 1/2 from the pole. The display's `enlargement` is not included.
        return float(np.hypot(self.extent, 0.5))

    def animated_positions(self, points: Floats) -> Floats:
        """Return the current 3D positions of points of the sphere, in an animation that flattens the sphere.

        The animation moves each point along a straight line to its stereographic projection.
        """
        pole, progress = self.node.chart.pole, self.look.progress
        offsets = on_the_way(points, pole, progress, self.border_distance / self.enlargement ** (progress - 1)) - pole
        return in_space(pole + offsets * self.enlargement**progress)

    def rays(self, picture: Picture, points: Floats, ends: Floats) -> Floats:
        """Return the rays of stereographic projection through some `points` of the sphere, as line segments in pixels.

        An animation slides each point along its ray, and `ends` are the current positions. Each segment starts at the
        centre of projection, and is just long enough to reach both the point and its current position.
        """
        pole, points = in_space(self.node.chart.pole), in_space(points)
        beyond = np.linalg.norm(ends - pole, axis=-1) > np.linalg.norm(points - pole, axis=-1)
        far = np.where(beyond[..., None], ends, points)
        return picture.project(np.stack([np.broadcast_to(pole, far.shape), far], axis=-2))[..., :2]

    def draw_definition(self, picture: Picture) -> None:
        """Draw and label what defines a geometric inversion: its centre, and the unit sphere around that centre.

        A sample point and its inverse may be drawn too, each with its distance from the centre.
        """
        flat, pole = self.node.dimension == 2, in_space(self.node.chart.pole)
        dashes = curves.circle_points(np.linspace(0, 2 * np.pi, 2 * _DASHES, endpoint=False))
        outline = picture.project(pole)[:2] + picture.scale * dashes
        picture.segments(outline, faded(self.theme.ink, 0.55), 1.4)
        point = self.ray_point()
        if point is not None:
            self._draw_ray(picture, point)
        self.draw_pole(picture)
        top = outline[_DASHES // 2]
        picture.label(
            f"{'circle' if flat else 'sphere'} of inversion, radius 1", top, away=26, side=(0, -1), optional=True
        )
        edge = picture.project(self.on_plane([-0.8 * IMAGE_RADIUS, 0][: self.node.dimension - 1]))
        below = edge[:2] - [0, 0 if flat else 0.42 * picture.scale]
        picture.label(f"image {'line' if flat else 'plane'}", below, away=12, side=(0, -1), optional=True)

    def _draw_ray(self, picture: Picture, point: Floats) -> None:
        theme, pole = self.theme, self.node.chart.pole
        near = float(np.linalg.norm(point - pole))
        corner = picture.half * [-1, -1] + 14 * picture.weight
        at_pole, at_point = picture.project(in_space(np.array([pole, point])))[:, :2]
        picture.reserve(at_pole, 9 * picture.weight, 9 * picture.weight)
        if near < _NEAREST:
            picture.dot(at_point, 8, theme.paper, theme.ink, 2.5)
            picture.label("the pole has no image", corner, size=16, bold=True, side=(1, 0))
            return
        image = in_space(invert(point, pole))
        far, at_image = float(np.linalg.norm(image - in_space(pole))), picture.project(image)[:2]
        ray = self.rays(picture, point, image)
        picture.segments(ray, theme.paper, 5.5)
        picture.segments(ray, theme.ink, 2.6)
        picture.dot(at_image, 7, theme.ink, theme.paper, 2)
        picture.dot(at_point, 8, theme.paper, theme.ink, 2.5)
        # The labels go on opposite sides of the ray, so that they miss it and each other.
        side = 1 if at_point[0] >= at_pole[0] else -1
        upper = near < far
        picture.label(
            f"point, distance {words.number(near)}", at_point, bold=True, away=7, side=(side, 1 if upper else -1)
        )
        name = f"image, distance {words.number(far)}"
        if not picture.label(name, at_image, bold=True, away=12, side=(0, -1) if upper else (side, 1)):
            insets.point_off_screen(picture, at_image, name, theme.ink)
        picture.label(distance_product(near, far), corner, size=16, bold=True, side=(1, 0))
        picture.label("distances multiplied", [corner[0], corner[1] + 21 * picture.weight], size=12, side=(1, 0))
