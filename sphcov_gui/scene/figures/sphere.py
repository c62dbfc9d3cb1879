"""Draws a sphere and its caps as a globe. A sphere of higher dimension is first sliced down to a 2-sphere."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, Floats
from sphcov_gui.engine.pictures.section import nearest_on_rims
from sphcov_gui.model.camera import Camera, rotation
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.drawing.paint.surfaces import SphereSurface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.painted import PaintedFigure
from sphcov_gui.scene.parts import curves, framing, marks
from sphcov_gui.scene.parts.framing import FramedArea
from sphcov_gui.scene.parts.projections import FACING, GlobeProjection, Projection
from sphcov_gui.scene.theme import faded, mixed

FULL_SPAN = 1.1
"""The half-width of a view that shows the whole unit sphere, with a little space around it."""
_FARTHEST = 3.0
_STRAIGHT_BEHIND = 1e-3  # radians; a point this near the middle of the far side is marked at the bottom left
_HIGHEST = np.radians(55)  # the highest default latitude for the camera, since at a pole north cannot be shown as up
_NEAREST_TO_AXIS = 2e-6  # radians; a north-up camera comes no closer to the north or south pole


class SphereFigure(PaintedFigure):
    def place(self, points: Floats) -> Floats:
        return self.section.drop(points)

    def under(self, picture: Picture, pixel: Floats) -> Floats | None:
        flat = (pixel - picture.project(np.zeros(3))[:2]) / picture.scale
        rest = 1 - flat @ flat
        return np.append(flat, np.sqrt(rest)) @ picture.camera.axes if rest >= 0 else None

    def projection(self, picture: Picture) -> Projection:
        center, radius = picture.project(np.zeros(3)), picture.scale
        globe = SphereSurface(center=center, radius=radius, axes=picture.camera.axes, **self.surface_arguments(radius))
        return GlobeProjection(picture, globe, self.place_2_sphere, radius)

    def _add_surface(self, view: Projection) -> None:
        assert isinstance(view.surface, SphereSurface)
        view.picture.globe = view.surface
        view.picture.segments(_silhouette(view.picture), mixed(self.theme.paper, self.theme.ink, 0.55), 1.6)

    def draw_outline(self, picture: Picture) -> None:
        super().draw_outline(picture)
        picture.segments(_silhouette(picture), faded(self.theme.ink, 0.7), 1)

    # Points out of sight.

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        return (self.place(points) @ picture.camera.axes[2] > FACING) & self.on_section(points, picture.scale)

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        return "behind the sphere" if self.on_section(point, picture.scale) else "not in this section"

    def marker_pixel(self, picture: Picture, point: Floats) -> Floats:
        """Return the screen position at which to mark `point` on the globe.

        If the point is on the far side, its marker goes just outside the globe's outline.
        """
        if self.in_sight(picture, point):
            return self.pixels(picture, point)[:2]
        side = picture.camera.axes[:2] @ self.place(point)
        if np.linalg.norm(side) < _STRAIGHT_BEHIND:
            side = -np.ones(2)
        orbit = picture.scale + marks.PAST_OUTLINE * picture.weight
        return picture.project(np.zeros(3))[:2] + orbit * side / np.linalg.norm(side)

    def mark_behind(self, picture: Picture, point: Floats, text: str, color: Floats) -> bool:
        if not self.on_section(point, picture.scale):
            return False
        center, pixel = picture.project(np.zeros(3))[:2], self.marker_pixel(picture, point)
        return marks.mark_behind(picture, center, picture.scale, pixel, text and f"{text}, behind", color)

    # The camera.

    def camera_facing(self, point: Floats) -> Camera:
        """Return a camera that shows the whole sphere, with `point` facing the viewer.

        North is up if the caps were given by latitude and longitude.
        """
        own, chart = self.section.drop(point), self.node.chart
        # Without a north, the globe is turned to match its projection, which is drawn beside it.
        start = Camera(axes=np.vstack([chart.axes, -chart.pole]) if self.node.dimension == 3 else np.eye(3)[[1, 2, 0]])
        length = float(np.linalg.norm(own))
        if length > RESOLUTION:
            if self.has_north:
                return self.constrain_camera(Camera(axes=framing.north_up(own / length), span=FULL_SPAN))
            # no turn to the antipode is the shortest, so fix one
            if np.linalg.norm(own / length + start.axes[2]) < _STRAIGHT_BEHIND:
                start = start.turned(np.pi, 0)
            start = start.facing(own / length)
        return self.constrain_camera(replace(start, span=FULL_SPAN))

    def _framing(self, picture: Picture, extent: FramedArea) -> Camera:
        camera = self.camera_facing(extent.facing(self.level.focus))
        if extent.is_wide:
            return self._tilted_from_poles(camera)
        return replace(camera, span=min(framing.fitted(picture, camera, extent.outline).span, FULL_SPAN))

    def _tilted_from_poles(self, camera: Camera) -> Camera:
        """Return `camera` tilted towards the equator if it looks at the globe from near the north or south pole.

        The camera is left unchanged unless the caps were given by latitude and longitude.
        """
        if not self.has_north:
            return camera
        latitude = _latitude(camera)
        return self.constrain_camera(camera.turned(0, latitude - np.clip(latitude, -_HIGHEST, _HIGHEST)))

    def home(self, picture: Picture) -> Camera:
        """Return the default camera for viewing the sphere as a globe.

        Normally the camera shows the whole globe, turned so that an uncovered point (if there is one) faces the viewer.
        If all the caps lie in one small patch, the camera zooms in on that patch instead. The exception is when the
        user is being shown a particular point outside the patch.
        """
        level, extent = self.level, self.framed_extent
        about_caps = self.stage in (Stage.CAPS, Stage.INVERT) and level.requested_focus is None
        if extent and (about_caps or extent.holds(level.focus)):
            return self._framing(picture, extent)
        return self._tilted_from_poles(self.camera_facing(level.slicing_level.focus))

    def camera_for_step(self, picture: Picture) -> Camera:
        level = self.level
        if self.stage is Stage.INVERT and self.node.dimension == 3 and not self.framed_extent:
            chart = self.node.chart
            side_on = Camera(axes=np.array([np.cross(chart.pole, chart.axes[1]), chart.pole, chart.axes[1]]))
            return self.constrain_camera(replace(side_on.turned(0, -0.6), span=FULL_SPAN))
        row = level.featured_index if level.rim is not None or self.session.selected is not None else None
        if row is None:
            return self.home(picture)
        if self.node.edges[row]:  # most of an edge's circle may be far from the region to be covered
            foot = nearest_on_rims(self.node.caps.subset([row]), level.focus)[0]
            return self.home(picture) if self.framed_extent else self.camera_facing(foot)
        if self.node.dimension > 3:
            stays = self.node.dimension > 4 and row in level.emphasized_caps
            return self.home(picture) if stays else self.camera_facing(self.node.caps.centers[row] + 0.9 * level.focus)
        return self._camera_on_rim(picture.camera, row)

    def _camera_on_rim(self, camera: Camera, row: int) -> Camera:
        """Return a camera that shows the rim of the cap with index `row`, with some space around it.

        If `camera` already shows that rim well, it is returned unchanged.
        """
        level, center, angle = self.level, self.node.caps.centers[row], float(self.node.caps.angles[row])
        if angle > np.pi / 2 + RESOLUTION:
            center, angle = -center, np.pi - angle
        span = float(np.clip(9 * angle, 1e-9, FULL_SPAN))
        if level.point is not None and level.child and level.tree.leads_to_failure(level.child.path):
            center = center + 0.99 * level.point
        elif center @ camera.axes[2] > np.cos(0.6 * min(camera.span, 1)) and span <= camera.span <= 1.5 * span:
            return camera
        return replace(self.camera_facing(center), span=span)

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        return replace(self.camera_facing(point), span=min(FULL_SPAN, radians))

    def close_up(self, picture: Picture) -> Camera:
        return self.camera_around(picture, self.level.focus, self.close_up_radians)

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` aimed at the point of the globe nearest to the viewer, so that zooming closes in there.

        Zooming out is limited. North is kept up if the caps were given by latitude and longitude.
        """
        axes = camera.axes
        if self.has_north:
            axes = framing.north_up(axes[2], longitude=np.arctan2(-axes[0, 0], axes[0, 1]))
        return replace(camera, center=axes[2], axes=axes, span=min(camera.span, _FARTHEST))

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        camera, (rightward, upward) = picture.camera, by / picture.scale
        if not self.has_north:
            return self.constrain_camera(camera.turned(rightward, upward))
        # Sideways turns the globe about its axis. Up and down tips it, as far as a pole.
        latitude, highest = _latitude(camera), np.pi / 2 - _NEAREST_TO_AXIS
        tipped = camera.turned(0, latitude - np.clip(latitude - upward, -highest, highest))
        spin = rightward / max(np.cos(latitude), min(camera.span, 1) / 2)
        return self.constrain_camera(replace(tipped, axes=tipped.axes @ rotation(np.array([0, 0, spin]))))

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        camera, held = self.constrain_camera(picture.camera.zoomed(factor)), self.under(picture, pixel)
        for _ in range(12 if self.has_north else 1):  # turning north up again moves the point a little
            now = self.under(replace(picture, camera=camera), pixel)
            if held is None or now is None or camera.span > FULL_SPAN:
                break
            camera = self.constrain_camera(replace(camera, axes=camera.axes @ rotation(np.cross(held, now))))
        return camera


def _latitude(camera: Camera) -> float:
    """Return the latitude, in radians, of the point of the globe that `camera` faces. The camera must have north up."""
    return float(np.arctan2(camera.axes[2, 2], camera.axes[1, 2]))


def _silhouette(picture: Picture) -> Floats:
    return curves.outlines(picture, np.zeros((1, 3)), np.ones(1))[0][..., :2]
