"""The base class of all figures. A figure is one way to draw a level: as a sphere, circle, plane, line or space."""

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
"""The distance in pixels within which the mouse counts as being on a rim."""
_MOST_RINGS, _MOST_LARGE_RINGS = 300, 40
_NOTICEABLE = 6  # pixels from a hole's deepest point to its farthest
_MOST_READABLE = 16  # above d = 4, more caps overlap so much that only those around the focus can be read
_AT_POLE = 1e-7  # radians
CLOSE_UP_FACTOR = 2.1
"""Half the width of a close-up, as a multiple of the hole's radius."""


@dataclass(frozen=True, eq=False)
class Pick:
    """The point of the sphere under the mouse, with the cap or rim that is drawn at it, if any."""

    point: Floats
    """The point, as a unit vector of the current level's sphere."""
    cap: int | None = None
    on_rim: bool = False


class Figure(ABC):
    """One way to draw the sphere that the recursion is now checking (the "level"), with cameras and mouse picking.

    A new figure is made for each frame, so making one must be cheap. It reads the session and never changes it.
    """

    # These flags say what a figure can do. Callers test them, and never the figure's class.

    is_image = False
    """Whether the figure shows the image under inversion, in which the pole is at infinity."""
    fits_view = False
    """Whether the default camera depends on the view's shape, and so must be set again after a resize."""
    has_scale_bar = True
    """Whether the view gets a scale bar when it is zoomed in."""
    has_overview = True
    """Whether the view gets an inset of the whole figure, drawn by `sketch`, when it is zoomed in."""
    animates_descent = True
    """Whether a step into a rim is animated, with the rim moving over to become this figure's sphere."""
    shows_inversion = False
    """Whether the figure shows the sphere and its image together, with the pole on top."""
    is_cut_open = False
    """Whether the figure draws the caps' images as balls in 3-space, cut open by a plane."""
    subsamples_caps = False
    """Whether the figure draws only some of many caps, so that a frame is quick however many there are."""
    camera_follows_focus = False
    """Whether the figure is centred on one ball or one hole, so that its camera must follow when that changes."""
    leads_linked_views = False
    """Whether the figure has a preferred orientation, which a linked right view then takes over."""
    marks_holes_without_outlines = False
    """Whether the figure marks holes or weak spots as soon as they are listed, before their outlines are known."""
    can_be_linked = False
    """Whether the figure implements `tangent_axes`, by which the other view can be made to face the same way."""
    shares_camera_with: type[Figure] | None = None
    """Another figure class with the same camera, so that the view does not move when one replaces the other."""
    _label_side: tuple[float, float] | None = None

    def __init__(self, session: Session) -> None:
        self.session, self.look, self.level = session, session.look, session.level
        self.node, self.stage = self.level.node, self.level.step.stage
        self.theme = theme_for(self.look)

    @abstractmethod
    def place(self, points: Floats) -> Floats:
        """Map points (..., d) of the sphere being checked to the 3D coordinates (..., 3) of this figure."""

    @abstractmethod
    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        """Return the point and cap under a pixel, or None if the pixel is off the figure."""

    @abstractmethod
    def draw(self, picture: Picture) -> None:
        """Add the figure to a blank picture, as its camera sees it."""

    @abstractmethod
    def home(self, picture: Picture) -> Camera:
        """Return the default camera, which shows the whole figure."""

    def camera_for_step(self, picture: Picture) -> Camera:
        """Return a camera on the subject of the recursion's current step, such as a cap's rim or a hole.

        It is moved as little as possible from the camera of `picture`.
        """
        return picture.camera

    def close_up(self, picture: Picture) -> Camera:
        """Return a camera zoomed in so that the chosen hole fills the view."""
        return self.camera_around(picture, self.level.focus, CLOSE_UP_FACTOR * self.level.focus_radius)

    def camera_around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        """Return a camera that shows all within `radians` of a point of the sphere, never wider than the default
        camera.
        """
        home = self.home(picture)
        center, span = self.place(point), radians * self.local_scale(point)
        if not np.isfinite(center).all() or not span < home.span:
            return home
        return Camera(center, home.axes, span)

    @property
    def framed_extent(self) -> FramedArea | None:
        """The small part of the sphere that the default camera frames: it holds all the caps, or the region to cover.

        It is None if there is no such part, or if the recursion has descended into a cap's rim.
        """
        return None if self.node.path else framed_area_of(self.session.document)

    @property
    def has_north(self) -> bool:
        """Whether the drawn sphere has a north: it is the user's own, not a rim, and the file has latitudes."""
        return not self.node.path and self.session.document.terms.pair is not None

    def legend(self, picture: Picture) -> ColorLegend | None:
        """Return the legend that explains the colours, or None if each cap simply has its own colour.

        Points can also be coloured by how many caps cover them, or by their distance to the rims.
        """
        return None

    def draw_outline(self, picture: Picture) -> None:  # noqa: B027
        """Draw a simple outline of the whole figure, for the small overview that appears when the view is zoomed in."""

    def pick_during_drag(self, picture: Picture, pixel: Floats, drag_start: Floats) -> Pick | None:
        """Return the point of the sphere under a pixel, during a mouse drag that began at the point `drag_start`.

        In a 3D figure, the result is at the same distance from the viewer as `drag_start`.
        """
        return self.pick(picture, pixel)

    def plane_handles(self, picture: Picture) -> dict[str, Floats]:
        """Return the pixels (2,) of the handles with which the user moves the plane that cuts open the 3D view for S³.

        They are keyed by their action, to slide or to tilt. Figures with no such plane have none.
        """
        return {}

    def image_ball(self, row: int) -> tuple[Floats, float]:
        """Return the centre (3,) and radius of the interval, disc or ball that is the image of the cap in `row`."""
        return in_space(self.node.images.centers[row]), float(self.node.images.radii[row])

    def tangent_axes(self, camera: Camera) -> Floats:
        """Return the tangent directions (3, 4) of S³ along this figure's three axes, at the point in focus.

        They let the two views of S³ face the same way. Only a figure that `can_be_linked` implements this.
        """
        raise NotImplementedError

    def ray_point(self) -> Floats | None:
        """Return the point of the sphere through which this figure draws a ray from the pole of inversion, or None."""
        return None

    def point_with_image_at(self, picture: Picture, pixel: Floats) -> Floats | None:
        """Return the point of the sphere whose image under inversion is drawn at a pixel.

        Only figures that draw the sphere and its image together implement this. The others return None.
        """
        return None

    def local_scale(self, point: Floats) -> float:
        """Return the figure's local scale at a point of the sphere, in units of the figure per radian."""
        return 1 / max(float(np.sum((point - self.node.chart.pole) ** 2)), _AT_POLE**2) if self.is_image else 1.0

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        """Return which points of the sphere are visible: neither on its far side nor off its drawn slice."""
        return np.ones(points.shape[:-1], dtype=bool)

    # Moving the camera with the mouse.

    def constrain_camera(self, camera: Camera) -> Camera:
        """Return `camera` adjusted to this figure's constraints, such as staying upright. By default there are none."""
        return camera

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        """Return the picture's camera after the mouse has dragged it `by` so many pixels. By default it pans.

        `other_button` asks for the figure's second kind of drag, if it has one.
        """
        camera = picture.camera
        return replace(camera, center=camera.center - by @ camera.axes[:2] / picture.scale)

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        """Return the picture's camera zoomed by `factor`, such that what is at `pixel` stays there."""
        camera = picture.camera.zoomed(factor)
        shift = pixel @ camera.axes[:2] / picture.scale * (1 - camera.span / picture.camera.span)
        return replace(camera, center=camera.center + shift)

    # Shared drawing.

    def pixels(self, picture: Picture, points: Floats) -> Floats:
        """Return the pixels (..., 3) of points of the sphere. The pole's image, at infinity, lands far off screen."""
        return np.nan_to_num(picture.project(self.place(points)), nan=AT_INFINITY)

    def colors(self, numbers: ArrayLike) -> Floats:
        """Return the colours (..., 4) of the caps with these numbers."""
        return cap_colors(self.session, numbers)

    def emphasis(self, numbers: Ints) -> Floats:
        """Return how strongly to draw each of these caps: `FAINT` (faint), `NORMAL` or `HIGHLIGHTED` (highlighted)."""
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
        """Return a cap's short name, which is its number, and its full name, which adds the user's label."""
        wording = self.session.document.wording
        return wording.tag(number), wording.labelled(number)

    def name(self, number: int) -> str:
        """Return a cap's number as text, with the user's label added while the cap is hovered or selected."""
        short, full = self.names(number)
        return full if number in (self.session.hovered, self.session.selected) else short

    def is_on_legend(self, picture: Picture, pixel: Floats) -> bool:
        """Return whether a pixel is on the legend, under which nothing can be picked."""
        legend = self.legend(picture)
        return legend is not None and legend.covers(pixel)

    def _count_legend(self, picture: Picture, mean: float) -> ColorLegend:
        """Return the legend for colouring points by how many caps cover them. On average, `mean` caps cover a point.

        For the user's own sphere it also gives the exact percentage with each count, once that is known.
        """
        overlap = self.session.analysis.overlap if self.look.verdict and not self.node.path else None
        if overlap is None:
            return of_counts(picture, mean)
        return of_shares(picture, mean, np.asarray(overlap.shares), self.session.document.wording.whole)

    def draw_marks(self, picture: Picture) -> None:
        """Mark the holes, the pole, the point that the user is inspecting, and the mouse's point on the sphere.

        Call this before adding other labels, which avoid these.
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
        """Mark the pole of inversion. If it is hidden, no note says so, since nearly every close-up would have one."""
        pole, theme = self.node.chart.pole, self.theme
        name = "inversion pole" if self.has_north else "pole"
        if self.in_sight(picture, pole):
            self._mark(picture, pole, name, 7.5, theme.ink, theme.paper)
        else:
            self.mark_behind(picture, pole, name, theme.ink)

    def draw_hidden(self, picture: Picture, point: Floats, text: str, color: Floats | None = None) -> None:
        """Indicate a point of the sphere that is hidden, by a marker beside the figure or else by a written note.

        `text` names the point. A marker at its true position would seem to be in front.
        """
        color = self.theme.ink if color is None else color
        if not self.mark_behind(picture, point, text, color) and text:
            insets.note(picture, f"{words.sentence_case(text)}: {self.why_hidden(picture, point)}", color)

    def mark_behind(self, picture: Picture, point: Floats, text: str, color: Floats) -> bool:
        """Put a labelled marker for a hidden point beside what hides it. Return False if there is no such place in
        view.
        """
        return False

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        """Return the reason why a point is hidden, as a phrase such as "behind the sphere"."""
        return "behind the sphere" if self.node.dimension == 3 else "out of sight"

    def marker_pixel(self, picture: Picture, point: Floats) -> Floats:
        """Return the pixel (2,) of a point's marker. For a hidden point it may be beside the figure."""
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
        """Draw a ring around each visible hole, other than the chosen one, that is too small to notice."""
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
        elif self.stage is Stage.LIFT and self.node.path:  # this whole level is the rim of a cap, which covers it
            text = "point in no other cap"
        if not self.in_sight(picture, level.point):
            self.draw_hidden(picture, level.point, text, theme.hole)
        elif self.is_image and angle_between(level.point, self.node.chart.pole) < _AT_POLE:
            insets.note(picture, "The uncovered point is the pole: it has no image")
        elif not picture.shows(pixel, 4):
            insets.point_off_screen(picture, pixel, text, theme.hole)
        else:
            reach = level.focus_radius
            if self.node.dimension > 3:  # a section may cut only the hole's narrowest part
                reach = min(reach, 4 * self.node.caps.depth(level.point))
            marks.mark_hole(picture, pixel, reach * self.local_scale(level.point) * picture.scale)
            picture.label(text, pixel, theme.hole, bold=True, away=16, side=self._label_side)
