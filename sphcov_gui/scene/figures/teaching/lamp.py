"""Shows stereographic projection as a lamp on top of the sphere, which casts the caps' coloured shadows on a floor."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.model.camera import Camera, rotation
from sphcov_gui.scene.drawing.paint.surfaces import PlaneSurface, SphereSurface
from sphcov_gui.scene.drawing.picture import Picture, Triangles
from sphcov_gui.scene.figures.sphere import SphereFigure
from sphcov_gui.scene.figures.teaching.inversion import MOST_DETAILED, MOST_RIMS
from sphcov_gui.scene.figures.teaching.plane import GRID, SphereInversionFigure, triangles_of
from sphcov_gui.scene.parts import curves, outside
from sphcov_gui.scene.parts.projections import FloorProjection, GlobeProjection
from sphcov_gui.scene.theme import faded, rgba

LIGHT = rgba("#ffc93c")

_ELEVATION, _LOWEST, _HIGHEST = np.radians([26, 6, 80])
_AZIMUTH = np.radians(38)  # the chosen cap or hole is this far to the right, so that its rays are not seen end-on
_PIXELS_TO_A_RADIAN = 200
_BELOW_CENTER = 0.95  # how far the view's middle lies below the sphere's centre
_SHIFT_TO_SHADOW = 0.9
_FLOOR_DEPTH = -12_000.0  # pixels. Seen from above the floor hides nothing, so it is drawn behind everything
_BEAM_RAYS = 8
_MOST_NUMBERED = 30
_LEAST_FACING = 0.3  # a cap is numbered only if its centre faces the camera with at least this cosine


class LampFigure(SphereInversionFigure):
    # The floor is the plane of the inverted sphere, scaled up about the lamp until it lies clear below the sphere.
    enlargement = 5.0  # at 4 the sphere would stand on the floor, and hide the middle of its shadow
    extent = 0.8

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        return points @ picture.camera.axes[2] > 0

    def shows(self, picture: Picture, places: Floats) -> NDArray[np.bool_]:
        """Return a mask of the 3D positions that the unit sphere does not hide from the camera."""
        x, y, z = np.moveaxis(places @ picture.camera.axes.T, -1, 0)
        rest = 1 - x**2 - y**2
        return (rest <= 0) | (z >= np.sqrt(np.abs(rest)) - 1e-9)

    def shows_on_floor(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        """A lamp on top of the sphere casts shadows on a floor. Return a mask of the `points` with visible shadows.

        `points` lie on the sphere.
        """
        return self._reaches_floor(points) & self.shows(picture, self.image_of(points)) & (self.look.progress == 1)

    def _reaches_floor(self, points: Floats) -> NDArray[np.bool_]:
        return np.linalg.norm(self.node.chart.to_image(points), axis=-1) < self.extent

    def home(self, picture: Picture) -> Camera:
        chart = self.node.chart
        subject = self.level.focus if self.featured_cap is None else self.node.caps.centers[self.featured_cap]
        up, toward = orthonormal([chart.pole, subject, *chart.axes], 3, 2)
        toward = rotation(-_AZIMUTH * up) @ toward
        width, height = picture.size
        span = max(2.3, 2.6 * min(width, height) / width)
        right, center = np.cross(up, toward), -_BELOW_CENTER * up
        if (
            len(self.node.caps) <= MOST_DETAILED and self.featured_cap is not None
        ):  # the cap's shadow matters more than the floor
            center = center + _SHIFT_TO_SHADOW * right
        level = Camera(center, np.array([right, up, toward]), span)
        return level.turned(0, -_ELEVATION)

    def close_up(self, picture: Picture) -> Camera:
        return self.home(picture)

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        """Return the camera after a mouse drag, in a picture of the sphere above a floor. `by` is the drag in pixels.

        The drag turns and tilts the camera, but never so far as to show the floor from below. If `other_button` is
        true, as with the right mouse button, the drag pans instead.
        """
        if other_button:
            return super().dragged(picture, by, True)
        camera, pole = picture.camera, self.node.chart.pole
        around, upward = by / _PIXELS_TO_A_RADIAN
        elevation = np.arcsin(np.clip(camera.axes[2] @ pole, -1, 1))
        upward = elevation - np.clip(elevation - upward, _LOWEST, _HIGHEST)
        return replace(camera, axes=camera.axes @ rotation(around * pole)).turned(0, upward)

    def ray_point(self) -> Floats | None:
        """Return the point of the sphere through which to draw a sample ray of stereographic projection, or None.

        If the user has picked a point, that point is returned. If not, the result is None while a cap or an uncovered
        point is highlighted, and a default point otherwise.
        """
        own = self.session.cursor if self.node.path else self.session.probe
        if own is not None or self.featured_cap is not None or self.level.point is not None:
            return own
        return self.node.chart.to_sphere([0.45, 0])

    def draw(self, picture: Picture) -> None:
        self.draw_surfaces(picture)
        self.draw_lamp(picture)
        point = self.ray_point()
        if point is not None:
            self._draw_point(picture, point)
        if self.featured_cap is not None:
            rim = self.points_of_caps(np.array([self.featured_cap]), 8 * _BEAM_RAYS + 1, np.ones(1))[0]
            self.draw_beam(picture, rim, rim[0, 1::8], self.colors(self.node.numbers[self.featured_cap]))
        self._draw_hole(picture, with_beam=self.featured_cap is None and point is None)
        self._number_caps(picture)
        self.name_floor(picture)

    def draw_surfaces(self, picture: Picture) -> None:
        node, theme, progress, axes = self.node, self.theme, self.look.progress, picture.camera.axes
        painted = SphereFigure(self.session).surface_arguments(picture.scale)
        emphasis = painted["emphasis"]
        # The sphere is painted more strongly than its shadow, so that it stands out in front of it.
        stronger = {"emphasis": np.maximum(emphasis, 1.7 * (emphasis > 0)), "rim_width": 0.6 * painted["rim_width"]}
        center = picture.project(np.zeros(3))
        picture.globe = SphereSurface(center=center, radius=picture.scale, axes=axes, **painted | stronger)
        picture.plane = self._floor(picture, painted)
        if shape := outside.region_shape_at(self.session.document.drawn_region, node):
            outside.draw_outside(GlobeProjection(picture, picture.globe, self.place, picture.scale), shape)
            if progress == 1:
                outside.draw_outside(FloorProjection(picture, picture.plane, self.image_of, picture.scale), shape)
        edge = self.on_plane(self.extent * curves.circle_points(np.linspace(0, 2 * np.pi, 181)))
        picture.path(picture.project(edge), faded(theme.ink, 0.6), 1.5)
        picture.segments(curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0][..., :2], theme.ink, 2.2)
        if self.look.grid:
            for chords, _ in (GRID.chords(picture, self.place), self.moving_arcs(picture, GRID)):
                picture.segments(chords, faded(theme.ink, 0.35), 1)
        if 0 < progress < 1:
            self.draw_moving_caps(picture, np.argsort(-emphasis, kind="stable")[:MOST_RIMS], emphasis, MOST_DETAILED)
        if progress == 1 and len(node.caps) <= MOST_DETAILED:
            chords, row = self.moving_rims(picture, node.caps)
            picture.segments(chords, self.colors(node.numbers[row]), 2.6)

    def _floor(self, picture: Picture, painted: dict[str, Any]) -> PlaneSurface:
        node, axes = self.node, picture.camera.axes
        # the region's edges are stored as the last caps, and are not painted
        quadrics = node.images.quadrics[: len(painted["caps"])]
        if self.look.progress < 1:
            painted, quadrics = (
                {"caps": node.caps.subset([]), "colors": np.empty((0, 4)), "covered": True},
                quadrics[:0],
            )
        floor = PlaneSurface(
            chart=node.chart,
            quadrics=quadrics,
            origin=picture.project(self.on_plane([0, 0])),
            axes=node.chart.axes @ axes.T * picture.scale * self.enlargement,
            extent=self.extent,
            **painted,
        )
        if axes[2] @ node.chart.pole < 0:  # the pole has been dragged behind the sphere, so the floor is in front
            return replace(floor, opacity=0.5)
        floor.origin[2], floor.axes[:, 2], floor.height = _FLOOR_DEPTH, 0, _FLOOR_DEPTH + 10
        return floor

    def draw_lamp(self, picture: Picture, name: str = "lamp at the pole") -> None:
        pixel, theme = picture.project(self.node.chart.pole)[:2], self.theme
        spokes = curves.circle_points(np.linspace(0, 2 * np.pi, 12, endpoint=False))
        picture.segments(pixel + picture.weight * spokes[:, None] * np.array([[14], [22]]), LIGHT, 2.5)
        picture.dot(pixel, 17, faded(LIGHT, 0.35), faded(LIGHT, 0), 0)
        picture.dot(pixel, 10, LIGHT, theme.ink, 2)
        picture.reserve(pixel, 20 * picture.weight, 20 * picture.weight)
        picture.label(name, pixel, size=14, bold=True, away=24)

    def name_floor(self, picture: Picture) -> None:
        corner = picture.half * [-1, -1] + 12 * picture.weight
        lines = [f"Floor: the image plane, enlarged {self.enlargement:g}×"]
        if picture.camera.axes[2] @ self.node.chart.pole > 0:
            lines.append("The right view is its mirror image")
        for row, line in enumerate(reversed(lines)):
            picture.label(line, corner + [0, 17 * row * picture.weight], size=12, side=(1, 0))

    def draw_occluded_line(self, picture: Picture, start: Floats, end: Floats, color: Floats, width: float) -> None:
        """Draw a straight line between two 3D positions, dashed where the sphere hides it."""
        length = float(np.linalg.norm(end - start)) * picture.scale / picture.weight
        if not np.isfinite(length):
            return
        places = np.linspace(start, end, int(np.clip(length / 5, 2, 400)))
        pieces = np.stack([places[:-1], places[1:]], axis=1)
        seen = self.shows(picture, pieces.mean(axis=1))
        dashes = ~seen & (np.arange(len(seen)) % 2 == 0)
        picture.segments(picture.project(pieces[seen])[..., :2], color, width)
        picture.segments(picture.project(pieces[dashes])[..., :2], faded(color, 0.6), 0.7 * width)

    def draw_beam(self, picture: Picture, edges: Floats, through: Floats, color: Floats) -> None:
        """Illustrate stereographic projection with a translucent beam of light, from the top of the sphere to a floor.

        The beam passes through curves on the sphere: `edges` (m, k, 3) holds m curves of k points each. A single ray is
        also drawn through each point in `through` (j, 3).
        """
        pole = self.node.chart.pole
        for end in self.animated_positions(through[self._reaches_floor(through)]):
            self.draw_occluded_line(picture, pole, end, color, 1.6)
        corners = triangles_of(picture.project(np.stack([edges, self.animated_positions(edges)], axis=1)))
        lit = self._reaches_floor(edges)
        corners = corners[:, 0][lit[:, :-1] & lit[:, 1:]].reshape(-1, 3, 3)
        picture.triangles.append(Triangles(corners, np.tile(faded(color, 0.13), (len(corners), 1)), solid=False))

    def _draw_hole(self, picture: Picture, with_beam: bool) -> None:
        point, edges, theme = self.level.point, self.hole_edges(), self.theme
        if point is None:
            return
        if edges is not None:
            picture.segments(picture.project(np.stack([edges[:, :-1], edges[:, 1:]], axis=2)), theme.hole, 1.8)
            own = angle_between(edges, point).max(axis=1) <= 1.01 * self.level.focus_radius
            if with_beam and 0 < own.sum() <= _BEAM_RAYS and self.level.focus_radius < 1:
                self.draw_beam(picture, edges[own], edges[own, 0], theme.hole)
        for place, seen, name, side in (
            (point, self.in_sight(picture, point), "hole", (-1, 0)),
            (self.image_of(point), self.shows_on_floor(picture, point), "its shadow", (0, -1)),
        ):
            if seen:
                pixel, size = picture.project(place)[:2], self.level.focus_radius * picture.scale / picture.weight
                if size < 6:
                    picture.dot(pixel, 11, faded(theme.hole, 0), theme.hole, 3)
                picture.label(name, pixel, theme.hole, size=14, bold=True, away=float(np.clip(size, 14, 30)), side=side)
        if not self.in_sight(picture, point):
            corner = picture.half * [-1, 1] + np.array([12, -14]) * picture.weight
            picture.label("The hole is on the far side of the sphere", corner, theme.hole, size=12, side=(1, 0))

    def _draw_point(self, picture: Picture, point: Floats) -> None:
        theme, pole = self.theme, self.node.chart.pole
        self.draw_occluded_line(picture, pole, self.animated_positions(point), theme.ink, 2.4)
        if self.in_sight(picture, point):
            picture.dot(picture.project(point)[:2], 8, theme.paper, theme.ink, 2.5)
            picture.label("point", picture.project(point), bold=True, away=11)
        if self.shows_on_floor(picture, point):
            shadow = picture.project(self.image_of(point))[:2]
            picture.dot(shadow, 7, theme.ink, theme.paper, 2)
            picture.label("its shadow", shadow, bold=True, away=11, side=(0, -1))

    def _number_caps(self, picture: Picture) -> None:
        """A lamp on top of the sphere casts the caps' shadows on a floor. Label caps and their shadows with numbers.

        Some caps get no number, such as those that face away from the camera.
        """
        caps, emphasis = self.node.caps, self.emphasis(self.node.numbers)
        wanted = (emphasis == 2) | (self.look.labels and len(caps) <= _MOST_NUMBERED)
        for row in np.flatnonzero(wanted & (caps.centers @ picture.camera.axes[2] > _LEAST_FACING)):
            center, name = caps.centers[row], self.name(int(self.node.numbers[row]))
            # A cap that is not highlighted gets no number if its centre lies in another cap too.
            if emphasis[row] < 2 and np.count_nonzero(caps.clearances(center) <= 0) > 1:
                continue
            shown = picture.label(name, picture.project(center), bold=True, optional=True)
            if shown and self.shows_on_floor(picture, center):
                picture.label(name, picture.project(self.image_of(center)), bold=True, optional=True)
