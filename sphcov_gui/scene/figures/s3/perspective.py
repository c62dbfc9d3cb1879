"""The base class and shared camera helpers of the 3D pictures of S³, which are drawn in perspective."""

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
"""The distance from the viewer's eye to the point that it looks at, as a multiple of the view's half-width."""
PIXELS_PER_RADIAN = 150.0
"""How many pixels of mouse drag rotate the view by one radian."""
EYE_ELEVATION = np.radians(31)
"""The default angle, in radians, from which the camera looks down on a plane that slices solid balls open.

At this angle, both the sliced faces and the solids under them are visible.
"""
LEAST_HOLE_PIXELS = 4.0
"""The least radius, in pixels, at which an uncovered part of S³ is drawn as a solid in a stereographic projection.

Smaller parts only get a marker.
"""
_OVER_HOLE, _ROUND_HOLE = np.radians([80, 28])  # the default elevation and azimuth for viewing whole balls
_EVEN = 0.05  # the view is from below only if the balls above are larger by this fraction
_ON_MARKER = 9.0  # pixels
_LUMINANCE, _LIGHT_COLOR = np.array([0.3, 0.59, 0.11]), 0.62


def looking_down(axes: Floats, azimuth: float = 0.0, elevation: float = EYE_ELEVATION) -> Floats:
    """Return camera axes that look down on a plane. The rows of `axes` are two directions in the plane, and its normal.

    The eye is `elevation` radians above the plane, and `azimuth` radians round to the right.
    """
    right, back, up = axes
    right, back = np.cos(azimuth) * right + np.sin(azimuth) * back, np.cos(azimuth) * back - np.sin(azimuth) * right
    sine, cosine = np.sin(elevation), np.cos(elevation)
    return np.array([right, sine * back + cosine * up, sine * up - cosine * back])


def default_axes(level: Level) -> Floats:
    """Return the default camera axes for viewing the caps on S³, which stereographic projection turns into 3D balls.

    `level` holds the caps, and the uncovered area that the user has selected. The viewing direction is chosen so that
    the balls hide little of that area.
    """
    level = level.slicing_level
    plane, space, rows = level.default_cut_plane, level.space, level.nearest
    if level.highlighted_index is not None:
        return looking_down(plane.axes)
    rows = rows[~space.outside[rows]]
    # The balls lie near one plane. Look from the side with the smaller balls, since they hide less.
    lean = np.sign(plane.heights(space.centers[rows])) @ space.radii[rows] ** 2
    from_below = lean > _EVEN * np.sum(space.radii[rows] ** 2)
    return looking_down(plane.axes * [[1], [-1], [-1]] if from_below else plane.axes, _ROUND_HOLE, _OVER_HOLE)


def image_axes(level: Level) -> Floats:
    """Return the three tangent vectors of S³ that stereographic projection maps to the x, y and z directions.

    They are the rows of a 3×4 array. `level` gives the projection, and the point of S³ at which the vectors are taken.
    """
    chart = level.node.chart
    return chart.axes @ shortest_turn(-chart.pole, level.pivot).T


def text_color_on(color: Floats) -> Floats:
    """Return black or white, whichever is easier to read as text on a shaded surface of this colour."""
    return np.array([0.08, 0.09, 0.12, 1]) if color[:3] @ _LUMINANCE > _LIGHT_COLOR else np.ones(4)


class PerspectiveFigure(Figure):
    """The base class of the figures that draw S³ as a 3D scene in perspective.

    Subclasses must implement `why_hidden` to return the reason why a point cannot be seen, or an empty string if it
    can.
    """

    subsamples_caps = camera_follows_focus = marks_holes_without_outlines = can_be_linked = True

    @cached_property
    def rows_around_focus(self) -> Ints:
        """The indices of the caps that border the selected uncovered area. The array is empty if nothing is selected.

        If the caps cover, the selection is instead a point where a hole would open if they shrank.
        """
        level = self.level
        if not self.look.verdict or level.covered is None or level.requested_focus is not None:
            return level.bordering_caps[:0]
        is_weak_spot = level.selected_hole is not None and not self.node.path
        return level.bordering_caps if level.point is not None or is_weak_spot else level.bordering_caps[:0]

    @property
    def shows_focus(self) -> bool:
        """Whether one point of S³ is being pointed out to the user, so that the drawing must keep it in sight.

        It may be a point that the user asked to see, an uncovered point, or a point that the caps only just cover.
        """
        return bool(len(self.rows_around_focus)) or self.level.requested_focus is not None

    @cached_property
    def highlighted_rows(self) -> Ints:
        """The indices of the highlighted caps: hovered, selected, or being examined by the covering algorithm."""
        return np.flatnonzero((self.emphasis(self.node.numbers) == HIGHLIGHTED) & ~self.node.edges)

    def is_on_marker(self, picture: Picture, point: Floats | None, pixel: Floats) -> bool:
        """Return whether `pixel` is on the dot that marks `point`. A hidden point, or None, has no dot."""
        if point is None or np.linalg.norm(self.pixels(picture, point)[:2] - pixel) >= _ON_MARKER:
            return False
        return not self.why_hidden(picture, point)

    def perspective(self, picture: Picture) -> Perspective:
        return Perspective(1 / (EYE_DISTANCE * picture.camera.span * picture.scale))

    def places(self, camera: Camera, points: Floats) -> Floats:
        """Map points of S³ to the 3D positions at which this figure draws them.

        The positions can depend on `camera`, since a camera may also rotate S³ before it is mapped to 3D.
        """
        return self.place(points)

    def pixels(self, picture: Picture, points: Floats) -> Floats:
        seen = self.perspective(picture).apply(picture.to_view_space(self.places(picture.camera, points)))
        return np.nan_to_num(seen, nan=AT_INFINITY)

    def position_at_depth_of(self, point: Floats, picture: Picture, pixel: Floats) -> Floats:
        """Return the 3D position that appears at `pixel`, at the same depth in the scene as `point`, a point of S³."""
        perspective = self.perspective(picture)
        start, step = perspective.ray(pixel)
        distance = perspective.origin[2] - picture.to_view_space(self.places(picture.camera, point))[2]
        return picture.from_view_space(start + distance * step)

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        each = [not self.why_hidden(picture, point) for point in points.reshape(-1, points.shape[-1])]
        return np.array(each, dtype=bool).reshape(points.shape[:-1])

    def draw_other_holes(self, picture: Picture) -> None:
        """If the caps cover the sphere, mark a point that would become uncovered if they shrank.

        If the caps do not cover, draw nothing. The name comes from the overridden method, which draws rings around
        small uncovered areas other than the one that the user has selected.
        """
        level = self.level
        # Rings for other holes would be drawn in front, and so would seem to lie on the balls.
        if level.covered and len(self.rows_around_focus) and not level.close_up:
            self._mark(picture, level.focus, "weak spot", 7, self.theme.paper, self.theme.ink)
