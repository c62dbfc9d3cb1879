"""The base class of the 3D figures for d = 4, with perspective and with markers that respect depth."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.drawing.paint.surfaces import HIGHLIGHTED
from sphcov_gui.scene.drawing.perspective import Perspective
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.figures.figure import Figure
from sphcov_gui.scene.parts.projections import AT_INFINITY

EYE_DISTANCE = 4.0
"""The distance from the camera's centre to the eye, in camera spans."""
PIXELS_PER_RADIAN = 150.0
"""How many pixels of mouse drag rotate the view by one radian."""
EYE_ELEVATION = np.radians(31)
"""The eye's angle above the cutting plane, at which both the cut face and what lies under it show."""
LEAST_HOLE_PIXELS = 4.0
"""A hole whose radius is fewer pixels than this is drawn as a marker."""
_OVER_HOLE, _ROUND_HOLE = np.radians([80, 28])  # the elevation and the azimuth of the first view of whole balls
_EVEN = 0.05  # two sides whose balls differ by less than this share are equally good
_ON_MARKER = 9.0  # pixels
_LUMINANCE, _LIGHT_COLOR = np.array([0.3, 0.59, 0.11]), 0.62


def looking_down(axes: Floats, azimuth: float = 0.0, elevation: float = EYE_ELEVATION) -> Floats:
    """Return camera axes that look down on a plane, whose two directions and normal are the rows of `axes`.

    The eye is `elevation` radians above the plane, and `azimuth` radians round to the right.
    """
    right, back, up = axes
    right, back = np.cos(azimuth) * right + np.sin(azimuth) * back, np.cos(azimuth) * back - np.sin(azimuth) * right
    sine, cosine = np.sin(elevation), np.cos(elevation)
    return np.array([right, sine * back + cosine * up, sine * up - cosine * back])


def default_axes(level: Level) -> Floats:
    """Return the default camera axes for the 3D view that shows the images of caps on S³ as whole balls.

    The balls around a hole lie close to one plane, so they are best seen from above or below it. The side with the
    smaller balls is chosen, since they hide less.
    """
    level = level.slicing_level
    plane, space, rows = level.default_cut_plane, level.space, level.nearest
    if level.highlighted_index is not None:
        return looking_down(plane.axes)
    rows = rows[~space.outside[rows]]
    lean = np.sign(plane.heights(space.centers[rows])) @ space.radii[rows] ** 2
    from_below = lean > _EVEN * np.sum(space.radii[rows] ** 2)
    return looking_down(plane.axes * [[1], [-1], [-1]] if from_below else plane.axes, _ROUND_HOLE, _OVER_HOLE)


def image_axes(level: Level) -> Floats:
    """Return the tangent directions (3, 4) of S³ that inversion maps to the x, y and z axes of 3-space.

    They are taken at `level.pivot`, the point on which the views are focused.
    """
    chart = level.node.chart
    return chart.axes @ shortest_turn(-chart.pole, level.pivot).T


def text_color_on(color: Floats) -> Floats:
    """Return black or white, whichever is easier to read on a lit ball of this colour."""
    return np.array([0.08, 0.09, 0.12, 1]) if color[:3] @ _LUMINANCE > _LIGHT_COLOR else np.ones(4)


class PerspectiveFigure(Figure):
    """A 3D figure in perspective. A point counts as visible if `why_hidden` returns an empty string for it."""

    subsamples_caps = camera_follows_focus = marks_holes_without_outlines = can_be_linked = True

    @cached_property
    def rows_around_focus(self) -> Ints:
        """The rows of the caps around the chosen hole or least-covered point, or no rows if that is not shown."""
        level = self.level
        if not self.look.verdict or level.covered is None or level.requested_focus is not None:
            return level.bordering_caps[:0]
        is_weak_spot = level.selected_hole is not None and not self.node.path
        return level.bordering_caps if level.point is not None or is_weak_spot else level.bordering_caps[:0]

    @property
    def shows_focus(self) -> bool:
        """Whether the picture is about one point, such as the chosen hole, which nothing may then hide."""
        return bool(len(self.rows_around_focus)) or self.level.requested_focus is not None

    @cached_property
    def highlighted_rows(self) -> Ints:
        """The rows of the highlighted caps: those hovered, selected, or examined by the recursion's current step."""
        return np.flatnonzero((self.emphasis(self.node.numbers) == HIGHLIGHTED) & ~self.node.edges)

    def is_on_marker(self, picture: Picture, point: Floats | None, pixel: Floats) -> bool:
        """Return whether a pixel is on the marker of a point that is visible."""
        if point is None or np.linalg.norm(self.pixels(picture, point)[:2] - pixel) >= _ON_MARKER:
            return False
        return not self.why_hidden(picture, point)

    def perspective(self, picture: Picture) -> Perspective:
        return Perspective(1 / (EYE_DISTANCE * picture.camera.span * picture.scale))

    def places(self, camera: Camera, points: Floats) -> Floats:
        """Map points of the sphere to the figure's coordinates, for a figure whose shape may depend on the camera."""
        return self.place(points)

    def pixels(self, picture: Picture, points: Floats) -> Floats:
        seen = self.perspective(picture).apply(picture.to_view_space(self.places(picture.camera, points)))
        return np.nan_to_num(seen, nan=AT_INFINITY)

    def position_at_depth_of(self, point: Floats, picture: Picture, pixel: Floats) -> Floats:
        """Return the 3D position under a pixel, at the depth at which the sphere's point `point` is drawn."""
        perspective = self.perspective(picture)
        start, step = perspective.ray(pixel)
        distance = perspective.origin[2] - picture.to_view_space(self.places(picture.camera, point))[2]
        return picture.from_view_space(start + distance * step)

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        each = [not self.why_hidden(picture, point) for point in points.reshape(-1, points.shape[-1])]
        return np.array(each, dtype=bool).reshape(points.shape[:-1])

    def draw_other_holes(self, picture: Picture) -> None:
        """Mark the least-covered point if the caps cover, but draw no rings for other holes.

        Such rings, drawn in front, would seem to lie on the balls.
        """
        level = self.level
        if level.covered and len(self.rows_around_focus) and not level.close_up:
            self._mark(picture, level.focus, "weak spot", 7, self.theme.paper, self.theme.ink)
