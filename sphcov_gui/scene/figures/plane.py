"""Draws the stereographic projection of an ordinary sphere, in which each cap is a disc or the exterior of a disc."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.recursion.inversion import Chart, InvertedCaps
from sphcov_gui.engine.support.ties import first_least
from sphcov_gui.model.camera import Camera
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED, PlaneSurface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.painted import PaintedFigure
from sphcov_gui.scene.parts import axes, framing, insets
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.parts.projections import Projection

_WIDEST = 2.4  # in a wider view, the side of the sphere opposite the pole shrinks to a dot
_WIDEST_FOR_MANY_CAPS, _CAPS_FOR_NARROW_VIEW = 1.3, 60
_NARROWEST = 0.6
_FACE_ON = 0.9999  # cosine of a tilt too small to see
_TICK_PIXELS = 140
_STEEPEST = 0.25  # cosine of the greatest tilt
_PIXELS_TO_A_RADIAN = 200  # pixels of drag per radian of tilt
# The camera does not frame a disc whose radius is outside this range.
_LEAST_FRAMED_RADIUS, _GREATEST_FRAMED_RADIUS = 1e-6, 50
_STEP = 1e-7  # a step north in radians, to find which way north is in the image


class PlaneFigure(PaintedFigure):
    is_image = True

    @cached_property
    def chart(self) -> Chart:
        """The stereographic projection that flattens the sphere to the plane in which its caps are drawn."""
        return self.node.chart

    @cached_property
    def images(self) -> InvertedCaps:
        """The caps after stereographic projection to a plane. Each cap becomes a disc, or the exterior of a disc."""
        return self.node.images

    def place(self, points: Floats) -> Floats:
        return self.place_2_sphere(points)

    def place_2_sphere(self, points: Floats) -> Floats:
        return in_space(self.chart.to_image(points))

    def under(self, picture: Picture, pixel: Floats) -> Floats:
        return self.chart.to_sphere(self._on_plane(picture, pixel))

    def _on_plane(self, picture: Picture, pixel: Floats) -> Floats:
        camera = picture.camera
        return camera.center[:2] + np.linalg.solve(camera.axes[:2, :2], pixel / picture.scale)

    def projection(self, picture: Picture) -> Projection:
        scale = (
            picture.scale * self.local_scale(self.section.lift(self.under(picture, np.zeros(2)))) * self.section.radius
        )
        sheet = PlaneSurface(
            chart=self.chart,
            quadrics=self.images.quadrics[: len(self.caps)],  # the edges come last
            origin=picture.project(np.zeros(3)),
            axes=picture.camera.axes.T[:2] * picture.scale,
            **self.surface_arguments(scale),
        )
        return Projection(picture, sheet, self.place_2_sphere, scale)

    def _add_surface(self, view: Projection) -> None:
        assert isinstance(view.surface, PlaneSurface)
        picture, images = view.picture, self.images
        picture.plane = view.surface
        for row in np.flatnonzero(view.surface.emphases == HIGHLIGHTED):
            center = picture.project(in_space(images.centers[row]))[:2]
            beyond = np.linalg.norm(np.maximum(np.abs(center) - picture.half, 0))
            if beyond > images.radii[row] * picture.scale and not images.is_exterior[row]:
                insets.point_off_screen(picture, center, self.name(int(self.numbers[row])), self.theme.ink)

    def draw(self, picture: Picture) -> None:
        """Draw the stereographic projection of the sphere and its caps.

        Coordinate axes are added if the user has switched them on and the camera looks straight down at the projection.
        """
        camera = picture.camera
        if not (self.look.axes and abs(camera.axes[2, 2]) > _FACE_ON):
            super().draw(picture)
            return
        upright = replace(picture, camera=Camera(camera.axes @ camera.center, span=camera.span))
        step = insets.round_below(_TICK_PIXELS / picture.scale)
        axes.draw_axes(upright, step)
        super().draw(picture)
        axes.number_axes(upright, step)

    # The camera.

    def _up_at(self, point: Floats) -> Floats | None:
        """Return the tangent vector at `point` of the sphere that should point up on screen, or None if any will do.

        The vector points north if the loaded caps were given by latitude and longitude.
        """
        return framing.north_up(point)[1] if self.has_north else None

    def _upright_axes(self, point: Floats) -> Floats:
        """Return camera axes that look straight down at the plane of the sphere's stereographic projection.

        The camera is rolled so that the map is upright at `point`, a point of the sphere. For geographic data, that
        means north is up.
        """
        north = self._up_at(point)
        if north is None:
            return np.eye(3)
        up = np.nan_to_num(self.place_2_sphere(point + _STEP * north) - self.place_2_sphere(point - _STEP * north))
        if not up.any():
            return np.eye(3)
        up /= np.linalg.norm(up)
        return np.array([[up[1], -up[0], 0], up, [0, 0, 1]])

    def _upright_camera(self, center: Floats, span: float) -> Camera:
        return Camera(center, self._upright_axes(self.chart.to_sphere(center[:2])), span)

    def home(self, picture: Picture) -> Camera:
        """Return the default camera for the stereographic projection of the sphere, in which caps appear as discs.

        If the caps lie in one small part of the sphere, the camera frames that part. If a cap projects to the whole
        plane outside a circle, the camera normally frames that circle. Otherwise it frames as many of the discs as its
        zoom limits allow.
        """
        images, extent = self.images, self.framed_extent
        if extent and angle_between(extent.middle, self.node.chart.pole) > 1.1 * extent.radians:
            camera = Camera(axes=self._upright_axes(extent.facing(self.level.focus)))
            return framing.centered(picture, camera, self.place(extent.outline))
        # If a cap is the exterior of a disc, every uncovered point lies in that disc. Frame the smallest such disc.
        radii = np.where(
            images.is_exterior & (np.arange(len(images)) < len(self.caps)) & (images.radii > _LEAST_FRAMED_RADIUS),
            images.radii,
            np.inf,
        )
        if radii.min(initial=np.inf) < _WIDEST:
            row = first_least(radii)
            return self._upright_camera(in_space(images.centers[row]), 1.13 * float(radii[row]))
        reach = 1.15 * (np.linalg.norm(images.centers, axis=1) + images.radii).max(initial=0)
        widest = _WIDEST_FOR_MANY_CAPS if len(images) > _CAPS_FOR_NARROW_VIEW else _WIDEST
        return self._upright_camera(np.zeros(3), float(np.clip(reach, _NARROWEST, widest)))

    def camera_for_step(self, picture: Picture) -> Camera:
        level, images = self.level, self.node.images
        if (
            level.rim is None
            or level.featured_index is None
            or (self.framed_extent and self.node.edges[level.featured_index])
        ):
            return self.home(picture)
        center, radius = in_space(images.centers[level.featured_index]), float(images.radii[level.featured_index])
        size = radius * picture.scale
        if size > 70 * picture.weight and picture.shows(picture.project(center), size + 8):
            return picture.camera
        if radius > _GREATEST_FRAMED_RADIUS:
            return self.home(picture)
        span = radius * (1.25 if images.is_exterior[level.featured_index] or radius > 1 else 2.4)
        return replace(picture.camera, center=center, span=max(span, 1e-9))

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        center, span = self.place(point), radians * self.local_scale(point)
        home = replace(picture, camera=self.home(picture))
        widest = home.camera.span if home.shows(home.project(center)) else _WIDEST
        if not np.isfinite(center).all() or span > widest:
            return home.camera
        return self._upright_camera(center, span)

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        camera = picture.camera
        if not other_button:
            return replace(camera, center=in_space(self._on_plane(picture, -by)))
        tilted = camera.turned(*by / _PIXELS_TO_A_RADIAN)
        return tilted if tilted.axes[2, 2] > _STEEPEST else camera

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        camera = picture.camera.zoomed(factor)
        kept = 1 - camera.span / picture.camera.span
        return replace(camera, center=in_space(self._on_plane(picture, pixel * kept)))
