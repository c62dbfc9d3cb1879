"""What all figures share. A figure is one way to draw a level: its sphere, circle, plane, line or space."""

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
from sphcov_gui.scene.drawing.paint.surfaces import CONTEXT, MARKED, PLAIN
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts import insets, marks
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.parts.framing import Extent, extent_of
from sphcov_gui.scene.parts.legend import Legend, of_counts, of_shares
from sphcov_gui.scene.parts.projections import AT_INFINITY
from sphcov_gui.scene.theme import faded, theme_for

NEAR = 6.0
"""Pixels within which the mouse is on a rim."""
_MOST_RINGS, _MOST_LARGE_RINGS = 300, 40
_NOTICEABLE = 6  # pixels from a hole's deepest point to its farthest
_MOST_READABLE = 16  # above d = 4, more caps overlap so much that only those around the focus can be read
_AT_POLE = 1e-7  # radians
AROUND_HOLE = 2.1
"""Half the width of a close-up, in reaches of its hole."""


@dataclass(frozen=True, eq=False)
class Pick:
    """What is under the mouse."""

    point: Floats
    """On the level's sphere."""
    cap: int | None = None
    on_rim: bool = False


class Figure(ABC):
    """Cheap to make: one is made for each frame. It reads the session and never changes it."""

    # What a figure can do. Callers ask these, and never which class it is.

    is_image = False
    """Whether the pole is at infinity."""
    fits_view = False
    """Whether its framing depends on the view's shape, so that it is framed again after a resize."""
    has_scale_bar = True
    """Whether a close view gets a scale bar."""
    has_overview = True
    """Whether a close view gets an inset of the whole, from `sketch`."""
    receives_rim = True
    """Whether a rim of the image above can be seen to travel over and become this figure's sphere."""
    shows_inversion = False
    """Whether it holds the sphere and its image in one scene, with the pole on top."""
    thins_out = False
    """Whether it draws only some of many caps, so that a frame is quick however many there are."""
    follows_subject = False
    """Whether it is built around one ball or one hole, so that its camera must follow when that changes."""
    leads_link = False
    """Whether it has an upright of its own, so that a linked right view is first turned to face as it does."""
    marks_listed_spots = False
    """Whether it marks the holes or weak spots as soon as they are listed, before their outlines are known."""
    can_be_linked = False
    """Whether it has `subject_axes`, by which the other view can be turned to face the same way."""
    stands_in_for: type[Figure] | None = None
    """A figure whose camera it shares, so that the view stays as it is when one replaces the other."""
    _label_side: tuple[float, float] | None = None

    def __init__(self, session: Session) -> None:
        self.session, self.look, self.level = session, session.look, session.level
        self.node, self.stage = self.level.node, self.level.step.stage
        self.theme = theme_for(self.look)

    @abstractmethod
    def place(self, points: Floats) -> Floats:
        """From the level's sphere (..., d) to the figure (..., 3)."""

    @abstractmethod
    def pick(self, picture: Picture, pixel: Floats) -> Pick | None:
        """What is at a pixel, if the figure is there at all."""

    @abstractmethod
    def draw(self, picture: Picture) -> None:
        """Add the figure to a blank picture, as its camera sees it."""

    @abstractmethod
    def home(self, picture: Picture) -> Camera:
        """A view of the whole."""

    def aimed(self, picture: Picture) -> Camera:
        """A view of this step's subject, as close to the picture's own camera as will do."""
        return picture.camera

    def close_up(self, picture: Picture) -> Camera:
        """A view that the hole fills."""
        return self.around(picture, self.level.focus, AROUND_HOLE * self.level.reach)

    def around(self, picture: Picture, point: Floats, radians: float) -> Camera:
        """A view of all that lies within this angle of a point of the level's sphere, or else of the whole."""
        home = self.home(picture)
        center, span = self.place(point), radians * self.stretch(point)
        if not np.isfinite(center).all() or not span < home.span:
            return home
        return Camera(center, home.axes, span)

    @property
    def framed(self) -> Extent | None:
        """On the first sphere, the part that the caps or the region keep to."""
        return None if self.node.path else extent_of(self.session.document)

    @property
    def has_north(self) -> bool:
        """Whether this is the first sphere, and the user's coordinates give it a north."""
        return not self.node.path and self.session.document.terms.pair is not None

    def legend(self, picture: Picture) -> Legend | None:
        """What explains the colours, if they are not simply the caps' own."""
        return None

    def sketch(self, picture: Picture) -> None:  # noqa: B027
        """The whole in a few lines, for the overview."""

    def pick_from(self, picture: Picture, pixel: Floats, held: Floats) -> Pick | None:
        """As `pick`, during a drag that began at the point `held`. A figure with depth keeps to that depth."""
        return self.pick(picture, pixel)

    def grips(self, picture: Picture) -> dict[str, Floats]:
        """The pixels (2,) of the grips that move a cutting plane, by what they do."""
        return {}

    def image_ball(self, row: int) -> tuple[Floats, float]:
        """In a figure of the image, the centre (3,) and the radius of that row's interval, disc or ball."""
        return in_space(self.node.images.centers[row]), float(self.node.images.radii[row])

    def subject_axes(self, camera: Camera) -> Floats:
        """(3, 4): in a figure that `can_be_linked`, the directions of S³ along its axes at the level's pivot."""
        raise NotImplementedError

    def ray_point(self) -> Floats | None:
        """The point whose ray from the pole is drawn, if the figure draws one."""
        return None

    def under_plane(self, picture: Picture, pixel: Floats) -> Floats | None:
        """In a figure that `shows_inversion`, the point of the sphere whose image is at a pixel."""
        return None

    def stretch(self, point: Floats) -> float:
        """Units of the figure to a radian of the sphere, at a point of it."""
        return 1 / max(float(np.sum((point - self.node.chart.pole) ** 2)), _AT_POLE**2) if self.is_image else 1.0

    def in_sight(self, picture: Picture, points: Floats) -> NDArray[np.bool_]:
        """False for points round the back, or off the section."""
        return np.ones(points.shape[:-1], dtype=bool)

    # The camera under the user's hand.

    def settled(self, camera: Camera) -> Camera:
        """The nearest camera that this figure allows."""
        return camera

    def dragged(self, picture: Picture, by: Floats, other_button: bool) -> Camera:
        """The picture's camera after a drag of so many pixels."""
        camera = picture.camera
        return replace(camera, center=camera.center - by @ camera.axes[:2] / picture.scale)

    def zoomed(self, picture: Picture, pixel: Floats, factor: float) -> Camera:
        """What is at `pixel` stays there."""
        camera = picture.camera.zoomed(factor)
        shift = pixel @ camera.axes[:2] / picture.scale * (1 - camera.span / picture.camera.span)
        return replace(camera, center=camera.center + shift)

    # Shared drawing.

    def pixels(self, picture: Picture, points: Floats) -> Floats:
        """The pole's image, at infinity, lands far off screen."""
        return np.nan_to_num(picture.project(self.place(points)), nan=AT_INFINITY)

    def colors(self, numbers: ArrayLike) -> Floats:
        """(..., 4): the colours of the caps with these numbers."""
        return cap_colors(self.session, numbers)

    def emphasis(self, numbers: Ints) -> Floats:
        """`CONTEXT`, `PLAIN` or `MARKED` for each of these caps."""
        level, node = self.level, self.node
        emphasis = np.full(len(numbers), float(PLAIN))
        marked = [self.session.selected, self.session.hovered, level.rim]
        if level.rim is not None and level.child:
            emphasis[~np.isin(numbers, level.child.numbers)] = CONTEXT
        elif self.stage is Stage.END and node.ending is not Ending.GAP:
            marked += node.ended_by
        if node.dimension > 4 and len(numbers) > _MOST_READABLE:
            around_focus = node.numbers[np.union1d(level.central, level.around if level.close_up else level.nearest)]
            emphasis[~np.isin(numbers, around_focus)] = CONTEXT
        emphasis[np.isin(numbers, [number for number in marked if number is not None])] = MARKED
        return emphasis

    def names(self, number: int) -> tuple[str, str]:
        """The cap's number alone, and with the user's label for it."""
        wording = self.session.document.wording
        return wording.tag(number), wording.labelled(number)

    def name(self, number: int) -> str:
        """The cap's number, and the user's label for it while the user points at it or has selected it."""
        short, full = self.names(number)
        return full if number in (self.session.hovered, self.session.selected) else short

    def is_on_legend(self, picture: Picture, pixel: Floats) -> bool:
        """What lies under the legend cannot be picked."""
        legend = self.legend(picture)
        return legend is not None and legend.covers(pixel)

    def _count_legend(self, picture: Picture, mean: float) -> Legend:
        """With the exact shares once they are known, on the first sphere. `mean` caps hold the average point."""
        overlap = self.session.analysis.overlap if self.look.verdict and not self.node.path else None
        if overlap is None:
            return of_counts(picture, mean)
        return of_shares(picture, mean, np.asarray(overlap.shares), self.session.document.wording.whole)

    def draw_marks(self, picture: Picture) -> None:
        """The holes, the pole, the probe and the cursor. Drawn before other labels, which give way to them."""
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
        """Out of sight it gets no note, which nearly every close view would carry."""
        pole, theme = self.node.chart.pole, self.theme
        name = "inversion pole" if self.has_north else "pole"
        if self.in_sight(picture, pole):
            self._mark(picture, pole, name, 7.5, theme.ink, theme.paper)
        else:
            self.mark_behind(picture, pole, name, theme.ink)

    def draw_hidden(self, picture: Picture, point: Floats, text: str, color: Floats | None = None) -> None:
        """Tell of a point that is out of sight. Nothing is drawn over its place, where it would seem to be in front."""
        color = self.theme.ink if color is None else color
        if not self.mark_behind(picture, point, text, color) and text:
            insets.note(picture, f"{words.sentence_case(text)}: {self.why_hidden(picture, point)}", color)

    def mark_behind(self, picture: Picture, point: Floats, text: str, color: Floats) -> bool:
        """Mark a hidden point beside what hides it. False if this figure, or this view of it, has no such place."""
        return False

    def why_hidden(self, picture: Picture, point: Floats) -> str:
        """The end of the note about a hidden point."""
        return "behind the sphere" if self.node.dimension == 3 else "out of sight"

    def marker_pixel(self, picture: Picture, point: Floats) -> Floats:
        """(2,): where a point's marker is drawn, which for a hidden point may be beside the figure."""
        return self.pixels(picture, point)[:2]

    def _mark(self, picture: Picture, point: Floats, text: str, radius: float, fill: Floats, edge: Floats) -> None:
        if not self.in_sight(picture, point):
            self.draw_hidden(picture, point, text)
            return
        pixel = self.pixels(picture, point)[:2]
        picture.dot(pixel, radius, fill, edge, 2)
        if text:
            picture.reserve(pixel, radius, radius)
            picture.label(text, pixel, bold=True, away=radius + 4)

    def draw_other_holes(self, picture: Picture) -> None:
        """Ring the holes in sight that are too small to notice."""
        outline = self.level.outline
        if outline is None or self.node.dimension > 4:
            return
        holes = [hole for hole in outline.holes[:_MOST_RINGS] if hole is not outline.hole]
        small = [hole.point for hole in holes if hole.reach * self.stretch(hole.point) * picture.scale < _NOTICEABLE]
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
            if self.session.close_up and level.covered and level.spot and not self.node.path:
                self._mark(picture, level.focus, "weak spot", 7, theme.paper, theme.ink)
            return
        pixel = self.pixels(picture, level.point)[:2]
        text = "uncovered point" if self.stage in (Stage.LIFT, Stage.POINT) else "hole"
        if self.stage is Stage.LIFT and level.rim is not None:  # a cap includes its rim, so the point is still covered
            text = "point on the rim"
        if not self.in_sight(picture, level.point):
            self.draw_hidden(picture, level.point, text, theme.hole)
        elif self.is_image and angle_between(level.point, self.node.chart.pole) < _AT_POLE:
            insets.note(picture, "The uncovered point is the pole: it has no image")
        elif not picture.shows(pixel, 4):
            insets.point_off_screen(picture, pixel, text, theme.hole)
        else:
            reach = level.reach
            if self.node.dimension > 3:  # a section may catch only the hole's waist
                reach = min(reach, 4 * self.node.caps.depth(level.point))
            marks.mark_hole(picture, pixel, reach * self.stretch(level.point) * picture.scale)
            picture.label(text, pixel, theme.hole, bold=True, away=16, side=self._label_side)
