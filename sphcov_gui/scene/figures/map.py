"""Draws the whole of an ordinary sphere and its caps at once, as a world map in Hammer's equal-area projection."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.pictures.projection import HALF_AXES, from_map, onto_map, to_map
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.paint.surfaces import MapSurface
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.painted import PaintedFigure
from sphcov_gui.scene.parts import framing
from sphcov_gui.scene.parts.curves import circle_points, in_space
from sphcov_gui.scene.parts.projections import MapProjection, Projection
from sphcov_gui.scene.theme import faded, mixed

_MERIDIANS_APART = 30  # degrees; the central meridian is a multiple of this, like the grid lines
_FILLED = 0.96  # of the view's width
_FARTHEST = 8.0
_STEP, _MOST_STRETCH = 1e-6, 4.0
_SHEAR = 1.5  # extra room in a close-up, since the map's scale can exceed its horizontal scale


class MapFigure(PaintedFigure):
    """An equal-area world map of the sphere and its caps, with north on top.

    East is to the right, except on a map of the sky, which is seen from inside the sphere.
    """

    fits_view = True
    animates_descent = keeps_angles = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        patch = None if self.node.path else session.document.enclosing_cap
        toward = circle_points(np.radians(0.0 if patch is None else _middle_meridian(patch.middle)))
        east = -1 if self.has_north and session.document.terms.on_sky else 1
        self._axes = np.array([[*toward, 0], [-east * toward[1], east * toward[0], 0], [0, 0, 1]])

    def place(self, points: Floats) -> Floats:
        return in_space(to_map(points @ self._axes.T))

    def local_scale(self, point: Floats) -> float:
        """Return the world map's length per radian at `point`, measured horizontally, as a scale bar needs it.

        The scale in other directions differs.
        """
        place = self.place(point)[:2]
        inward = place - [np.copysign(_STEP, place[0]), 0]
        return _STEP / max(float(angle_between(from_map(place), from_map(inward))), _STEP / _MOST_STRETCH)

    def under(self, picture: Picture, pixel: Floats) -> Floats | None:
        place = picture.camera.center[:2] + pixel / picture.scale
        return from_map(place) @ self._axes if np.linalg.norm(place / HALF_AXES) <= 1 else None

    def projection(self, picture: Picture) -> Projection:
        center, scale = picture.project(np.zeros(3))[:2], picture.scale
        surface = MapSurface(center=center, scale=scale, axes=self._axes, **self.surface_arguments(scale))
        return MapProjection(picture, surface, self.place, scale)

    def _add_surface(self, view: Projection) -> None:
        assert isinstance(view.surface, MapSurface)
        view.picture.map = view.surface
        view.picture.segments(_outline(view.picture), mixed(self.theme.paper, self.theme.ink, 0.55), 1.6)

    @property
    def _labels_grid(self) -> bool:
        return not self.node.path

    def draw_outline(self, picture: Picture) -> None:
        picture.camera = self.home(picture)  # the overview has a different shape from the view
        super().draw_outline(picture)
        picture.segments(_outline(picture), faded(self.theme.ink, 0.7), 1)

    def home(self, picture: Picture) -> Camera:
        return framing.fitted(picture, Camera(), in_space(np.diag(HALF_AXES)), _FILLED)

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return a camera that shows the whole world map, unless it must zoom in to make one tiny cap visible.

        That cap is the one which the user has selected. If the user is watching the covering algorithm step by step,
        the cap being checked has priority.
        """
        level = self.level
        if level.featured_index is None or (level.rim is None and self.session.selected is None):
            return self.home(picture)
        center, angle = self.node.caps.centers[level.featured_index], float(self.node.caps.angles[level.featured_index])
        is_small = angle * replace(picture, camera=self.home(picture)).scale < 12 * picture.weight
        return self.camera_around(picture, center, max(9 * angle, 1e-9)) if is_small else self.home(picture)

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        return super().camera_around(picture, point, _SHEAR * radians)

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` upright and aimed at a point of the world map, so that the map stays on screen."""
        return Camera(in_space(onto_map(camera.center[:2])), span=min(camera.span, _FARTHEST))


def _middle_meridian(point: Floats) -> float:
    """Return the central longitude, in degrees, for a world map: a round number near the longitude of `point`.

    The map's left and right edges then do not cut through the caps near `point`.
    """
    if np.hypot(point[0], point[1]) < 0.1:  # near the north or south pole, any meridian will do
        return 0.0
    # The offset keeps a longitude of 15° or 45° from being rounded either way.
    return _MERIDIANS_APART * float(np.floor(np.degrees(np.arctan2(point[1], point[0])) / _MERIDIANS_APART + 0.501))


def _outline(picture: Picture) -> Floats:
    chords, _ = picture.chords(
        lambda _, phi: in_space(HALF_AXES * circle_points(phi)), np.zeros(1), np.full(1, 2 * np.pi)
    )
    return chords[..., :2]
