"""Defines `Figure`, the base class for every way of drawing the caps: on a globe, on a map, in 3D, and so on."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.recursion.nodes import Ending
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words
from sphcov_gui.model.walk.steps import Stage
from sphcov_gui.scene.colors import cap_colors
from sphcov_gui.scene.drawing.paint.surfaces import FAINT, HIGHLIGHTED, NORMAL
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts import insets, marks
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.parts.framing import FramedArea, framed_area_of
from sphcov_gui.scene.parts.legend import ColorLegend, of_counts, of_shares
from sphcov_gui.scene.parts.projections import AT_INFINITY
from sphcov_gui.scene.theme import faded, theme_for

PICK_DISTANCE = 6.0
"""How close the mouse must be to a cap's rim, in pixels, to count as pointing at that rim."""
_MOST_RINGS, _MOST_LARGE_RINGS = 300, 40
_NOTICEABLE = 6  # a hole with a smaller radius in pixels gets a ring around it
_MOST_READABLE = 16  # above d = 4, more caps overlap so much that only those around the focus can be read
_AT_POLE = 1e-7  # radians
CLOSE_UP_FACTOR = 2.1
"""When the camera zooms in on a hole (an uncovered area), the view's half-width is this many times the hole's radius.
"""


@dataclass(frozen=True, eq=False)
class Pick:
    """What the mouse points at: a point of the sphere, and the cap or cap's rim that is drawn there, if any."""

    point: Floats
    """The point under the mouse, as a unit vector on the sphere being drawn."""
    cap: int | None = None
    on_rim: bool = False


class Figure(ABC):
    """The base class for one way to draw a sphere and its caps, such as a globe or a world map.

    A figure also places the camera, and tells what is under the mouse. A new figure is made for each frame, so the
    constructor must be cheap. A figure reads the application state and never changes it.
    """

    # These flags say what a figure can do. Callers test them, and never the figure's class.

    is_image = False
    """Whether the figure draws a stereographic projection of the sphere, instead of the sphere itself."""
    fits_view = False
    """Whether the figure's default camera depends on the view's aspect ratio, and so must be reset after a resize."""
    has_scale_bar = True
    """Whether a scale bar is drawn over the figure when the user has zoomed in."""
    has_overview = True
    """Whether a small inset of the whole figure is shown when the user has zoomed in."""
    animates_descent = True
    """Whether the figure animates the change from showing a whole sphere to showing only one cap's rim."""
    shows_inversion = False
    """Whether the figure illustrates stereographic projection, by drawing a sphere together with its projected image.
    """
    is_cut_open = False
    """Whether the figure draws the caps on S³ as solid 3D balls that are sliced open by a plane."""
    subsamples_caps = False
    """Whether the figure draws only some of the caps when there are many, so that a frame always takes little time."""
    camera_follows_focus = False
    """Whether the figure's camera moves to follow the cap or uncovered area that the user selects."""
    leads_linked_views = False
    """Whether the figure beside this one should turn to match this one's orientation, and not the reverse."""
    marks_holes_without_outlines = False
    """Whether the figure can mark uncovered areas as soon as they are found, before their outlines are computed."""
    can_be_linked = False
    """Whether the figure can rotate in step with the figure beside it in the window, so that both face the same way.

    Such a figure must implement `tangent_axes`.
    """
    shares_camera_with: type[Figure] | None = None
    """Another figure class that can use the same camera as this class. Switching between them keeps the viewpoint."""
    _label_side: tuple[float, float] | None = None

    def __init__(self, session: Session) -> None:
        self.session, self.look, self.level = session, session.look, session.level
        self.node, self.stage = self.level.node, self.level.step.stage
        self.theme = theme_for(self.look)

    @abstractmethod
    def place(self, points: Floats) -> Floats:
        """Map points (..., d) of the sphere to the 3D coordinates (..., 3) at which this figure draws them."""

    @abstractmethod
    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        """Return the point of the sphere and the cap that are drawn at `pixel`, or None if nothing is there."""

    @abstractmethod
    def draw(self, picture: Picture) -> None:
        """Add this figure's shapes and labels to the empty `picture`, as seen by that picture's camera."""

    @abstractmethod
    def home(self, picture: Picture) -> Camera:
        """Return the default camera, which shows the whole figure."""

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return a camera aimed at what the covering algorithm is examining, such as a cap's rim or an uncovered point.

        This is mainly for a user who watches the algorithm step by step. The camera of `picture` is changed as little
        as possible.
        """
        return picture.camera

    def close_up(self, picture: Picture) -> Camera:
        """Return a camera that is zoomed in so that the selected hole (an uncovered area) fills the view."""
        return self.camera_around(picture, self.level.focus, CLOSE_UP_FACTOR * self.level.focus_radius)

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        """Return a camera that shows everything within the angle `radians` of `point`, a point of the sphere.

        The result is never zoomed out further than the default camera.
        """
        home = self.home(picture)
        center, span = self.place(point), radians * self.local_scale(point)
        if not np.isfinite(center).all() or not span < home.span:
            return home
        return Camera(center, home.axes, span)

    @property
    def framed_extent(self) -> FramedArea | None:
        """The small part of the sphere that the camera shows at first, or None if it shows the whole sphere.

        If the user wants only a small region covered, this part surrounds that region. Otherwise it surrounds the caps,
        provided that they lie close together.
        """
        return None if self.node.path else framed_area_of(self.session.document)

    @property
    def has_north(self) -> bool:
        """Whether the sphere being drawn has a north. It does if its caps were given by latitude and longitude."""
        return not self.node.path and self.session.document.terms.pair is not None

    def legend(self, picture: Picture) -> ColorLegend | None:
        """Return the legend that explains the figure's colours, or None if each cap simply has its own colour.

        A legend is needed, for example, when each point is coloured by how many caps cover it.
        """
        return None

    def draw_outline(self, picture: Picture) -> None:  # noqa: B027
        """Draw a simple outline of the whole figure, for a small overview inset that is shown after zooming in."""

    def pick_during_drag(self, picture: Picture, pixel: Floats, drag_start: Floats) -> Pick | None:
        """Return the point of the sphere under `pixel`, during a mouse drag that began at the point `drag_start`.

        In a 3D scene, many points lie under one pixel. The one chosen is as far from the viewer as `drag_start` is.
        """
        return self.pick(picture, pixel)

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        """Return the screen positions of the mouse handles that move a plane which slices a 3D scene open.

        The keys are "slide" and "tilt". The result is empty if the figure has no such plane.
        """
        return {}

    def image_ball(self, row: int) -> tuple[Floats, float]:
        """Return the centre (3,) and radius of the cap with index `row`, after stereographic projection.

        The projected cap is an interval, a disc or a ball, depending on the sphere's dimension.
        """
        return in_space(self.node.images.centers[row]), float(self.node.images.radii[row])

    def tangent_axes(self, camera: Camera) -> Floats:
        """Return the three directions on S³ that this 3D drawing of S³ shows as its x, y and z axes.

        The directions are tangent vectors, given as the rows of a 3×4 array. They are taken at the point that the user
        is looking at, such as a selected cap's centre. Two drawings of S³ may use different directions, and comparing
        them tells how to make both face the same way.
        """
        raise NotImplementedError

    def ray_point(self) -> Floats | None:
        """Return the sample point of the sphere with which this figure demonstrates stereographic projection, or None.

        Such a figure draws a ray from the centre of projection through the sample point.
        """
        return None

    def point_with_image_at(self, picture: Picture, pixel: Floats) -> Floats | None:
        """Return the point of the sphere whose stereographic projection is drawn at `pixel`.

        The result is None unless the figure draws the sphere and its projection together in one scene.
        """
        return None

    def local_scale(self, point: Floats) -> float:
        """Return the length, in the figure's coordinates, that stands for one radian of the sphere near `point`."""
        return 1 / max(float(np.sum((point - self.node.chart.pole) ** 2)), _AT_POLE**2) if self.is_image else 1.0

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        """Return a mask of the `points` of the sphere that the user can see in `picture`.

        A point is hidden if it is on the far side, for example, or if only a slice of the sphere is drawn and misses
        the point.
        """
        return np.ones(points.shape[:-1], dtype=bool)

    # Moving the camera with the mouse.

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` adjusted to obey this figure's limits, such as staying upright.

        The base class has no limits, and returns `camera` unchanged.
        """
        return camera

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        """Return the camera of `picture` after a mouse drag. `by` is the mouse's movement in pixels.

        `other_button` is True for a drag with Shift or the right button, which some subclasses treat differently. In
        this base class, every drag pans.
        """
        camera = picture.camera
        return replace(camera, center=camera.center - by @ camera.axes[:2] / picture.scale)

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        """Return the camera of `picture` zoomed in by `factor`. Whatever is drawn at `pixel` stays in place."""
        camera = picture.camera.zoomed(factor)
        shift = pixel @ camera.axes[:2] / picture.scale * (1 - camera.span / picture.camera.span)
        return replace(camera, center=camera.center + shift)

    # Shared drawing.

    def pixels(self, picture: Picture, points: Floats) -> Floats:
        """Project points of the sphere to the screen. The result (..., 3) has x, y and depth, all in pixels.

        A point that the figure maps to infinity lands far off screen.
        """
        return np.nan_to_num(picture.project(self.place(points)), nan=AT_INFINITY)

    def colors(self, numbers: ArrayLike) -> Floats:
        """Return the RGBA colours (..., 4) of the caps with these identifying numbers."""
        return cap_colors(self.session, numbers)

    def emphasis(self, numbers: Ints) -> Floats:
        """Return how prominently to draw each cap whose number is in `numbers`: `FAINT`, `NORMAL` or `HIGHLIGHTED`."""
        level, node = self.level, self.node
        emphasis = np.full(len(numbers), float(NORMAL))
        marked = [self.session.selected, self.session.hovered, level.rim]
        if level.rim is not None and level.child:
            emphasis[~np.isin(numbers, level.child.numbers)] = FAINT
        elif self.stage is Stage.END and node.ending is not Ending.GAP:
            marked += node.ended_by
        if node.dimension > 4 and len(numbers) > _MOST_READABLE:
            around_focus = node.numbers[
                np.union1d(level.emphasized_caps, level.bordering_caps if level.close_up else level.nearest)
            ]
            emphasis[~np.isin(numbers, around_focus)] = FAINT
        emphasis[np.isin(numbers, [number for number in marked if number is not None])] = HIGHLIGHTED
        return emphasis

    def names(self, number: int) -> tuple[str, str]:
        """Return two labels for a cap: its number alone, and its number with the name that the user gave it."""
        wording = self.session.document.wording
        return wording.tag(number), wording.labelled(number)

    def name(self, number: int) -> str:
        """Return a cap's label: its number, and also the user's name for the cap if it is hovered or selected."""
        short, full = self.names(number)
        return full if number in (self.session.hovered, self.session.selected) else short

    def is_on_legend(self, picture: Picture, pixel: Floats) -> bool:
        """Return whether `pixel` is on the colour legend. The mouse cannot pick anything that the legend hides."""
        legend = self.legend(picture)
        return legend is not None and legend.covers(pixel)

    def _count_legend(self, picture: Picture, mean: float) -> ColorLegend:
        """Return the legend for colouring points by how many caps cover them. On average, `mean` caps cover a point.

        The legend also says what percentage of the sphere is covered once, twice, and so on, if that has been computed.
        """
        overlap = self.session.analysis.overlap if self.look.verdict and not self.node.path else None
        if overlap is None:
            return of_counts(picture, mean)
        return of_shares(picture, mean, np.asarray(overlap.shares), self.session.document.wording.whole)

    def draw_marks(self, picture: Picture) -> None:
        """Draw the point markers, such as uncovered points, points that the user has placed, and the mouse's position.

        Call this before adding other labels to `picture`, so that those labels avoid the markers.
        """
        self.draw_other_holes(picture)
        self._draw_focus(picture)
        theme, session = self.theme, self.session
        if not self.is_image:
            self.draw_pole(picture)
        if not self.node.path:
            if session.probe is not None:
                self._mark(picture, session.probe, self._probe_name(session.probe), 6.5, theme.paper, theme.ink)
            for name, point in session.pins.items():
                self._mark(picture, point, name, 6.5, theme.caps[1], theme.ink)
        if session.cursor is not None:
            self._mark(picture, session.cursor, "", 4.5, theme.paper, theme.ink)

    def _probe_name(self, probe: Floats) -> str:
        if not self.look.inversion:
            return "probe"
        if self.look.proof:
            return "P′"
        along = self.place(probe)[0] if self.node.dimension == 2 else np.nan
        return f"image, at {along:z.2f} on the line".replace("-", "−") if np.isfinite(along) else "image"

    def draw_pole(self, picture: Picture) -> None:
        """Mark the pole: the point from which the sphere is stereographically projected."""
        pole, theme = self.node.chart.pole, self.theme
        name = "inversion pole" if self.has_north else "pole"
        # A hidden pole gets no line of text, since it is hidden in nearly every zoomed view.
        if self.in_sight(picture, pole):
            self._mark(picture, pole, name, 7.5, theme.ink, theme.paper)
        else:
            self.mark_behind(picture, pole, name, theme.ink)

    def draw_hidden(self, picture: Picture, point: Floats, text: str, color: Floats | None = None) -> None:
        """Tell the user about a point of the sphere that cannot be seen, such as a point on the far side.

        If possible, the point gets a marker just outside the sphere's outline, with the label `text`. Otherwise a line
        of text says why the point cannot be seen.
        """
        # A marker at the point's true position would seem to be in front.
        color = self.theme.ink if color is None else color
        if not self.mark_behind(picture, point, text, color) and text:
            insets.note(picture, f"{words.sentence_case(text)}: {self.why_hidden(picture, point)}", color)

    def mark_behind(self, picture: Picture, point: Floats, text: str, color: Floats) -> bool:
        """Mark a point on the far side of the sphere, just outside the sphere's outline, with the label `text`.

        Return False, and draw nothing, if the figure has no place in view for such a marker.
        """
        return False

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        """Return the reason why the user cannot see a point of the sphere, as a phrase such as "behind the sphere"."""
        return "behind the sphere" if self.node.dimension == 3 else "out of sight"

    def marker_pixel(self, picture: Picture, point: Floats) -> Floats:
        """Return the screen position (2,) at which to draw the marker for `point`, a point of the sphere."""
        return self.pixels(picture, point)[:2]

    def _mark(self, picture: Picture, point: Floats, text: str, radius: float, fill: Floats, edge: Floats) -> None:
        if not self.in_sight(picture, point):
            self.draw_hidden(picture, point, text)
            return
        pixel = self.pixels(picture, point)[:2]
        picture.dot(pixel, radius, fill, edge, 2)
        if text:
            picture.reserve(pixel, radius, radius)
            if not picture.label(text, pixel, bold=True, away=radius + 4, optional=True):
                marks.label_with_leader(picture, text, pixel)

    def draw_other_holes(self, picture: Picture) -> None:
        """Draw a ring around each hole (uncovered area) that is too small to notice, except the selected hole."""
        outline = self.level.outline
        if outline is None or self.node.dimension > 4:
            return
        holes = [hole for hole in outline.holes[:_MOST_RINGS] if hole is not outline.hole]
        small = [
            hole.point for hole in holes if hole.reach * self.local_scale(hole.point) * picture.scale < _NOTICEABLE
        ]
        if small:
            points = np.array(small)
            pixels = self.pixels(picture, points[self.in_sight(picture, points)])[:, :2]
            radius = 8 if len(small) <= _MOST_LARGE_RINGS else 5.5
            picture.dot(pixels, radius, faded(self.theme.hole, 0), self.theme.hole, radius / 4)

    def _draw_focus(self, picture: Picture) -> None:
        level, theme = self.level, self.theme
        if not len(self.node.caps) and self.stage is Stage.CAPS:
            return
        if level.point is None:
            if self.session.close_up and level.covered and level.selected_hole and not self.node.path:
                self._mark(picture, level.focus, "weak spot", 7, theme.paper, theme.ink)
            return
        pixel = self.pixels(picture, level.point)[:2]
        text = "uncovered point" if self.stage in (Stage.LIFT, Stage.POINT) else "hole"
        if self.stage is Stage.LIFT and level.rim is not None:  # a cap includes its rim, so the point is still covered
            text = "point on the rim"
        # the sphere being drawn is a cap's rim, so that cap covers it
        elif self.stage is Stage.LIFT and self.node.path:
            text = "point in no other cap"
        if not self.in_sight(picture, level.point):
            self.draw_hidden(picture, level.point, text, theme.hole)
        elif self.is_image and angle_between(level.point, self.node.chart.pole) < _AT_POLE:
            insets.note(picture, "The uncovered point is the pole: it has no image")
        elif not picture.shows(pixel, 4):
            insets.point_off_screen(picture, pixel, text, theme.hole)
        else:
            reach = level.focus_radius
            if self.node.dimension > 3:  # a drawn slice may cut only the hole's narrowest part
                reach = min(reach, 4 * self.node.caps.depth(level.point))
            marks.mark_hole(picture, pixel, reach * self.local_scale(level.point) * picture.scale)
            picture.label(text, pixel, theme.hole, bold=True, away=16, side=self._label_side)
