"""What the two views show at one step of the recursion: the node, its uncovered point and its sections."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import TOLERANCE, Floats, Ints, angle_between
from sphcov_gui.engine.holes.survey import Hole
from sphcov_gui.engine.pictures.s3.cutting import Plane, Space, plane_through, plane_under
from sphcov_gui.engine.pictures.section import Section, orthonormal, section_of
from sphcov_gui.engine.pictures.section_plane import SectionPlane, plane_showing
from sphcov_gui.engine.recursion.inversion import directions
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.recursion.witness import step_inside
from sphcov_gui.engine.support import ties
from sphcov_gui.model.walk.outline import HoleOutline
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.model.walk.tree import RecursionTree

# The focus may be a point of rims that the recursion has grown by the tolerance, so ties are that much wider here.
_SAME_DISTANCE = 4 * TOLERANCE
_HINTS = 8  # the number of nearest caps that are used to choose axes
_MOST_AROUND, _MOST_SOLID, _NEIGHBOURS = 16, 8, 22
_LEAST_CUT_FRACTION = 0.25  # a section must show at least this fraction of the current cap's angle
_LEAST_REACH, _LEAST_REACH_ON_A_RIM = 0.01, 1e-7  # radians
_WHOLE_SPHERE = np.pi - 10 * TOLERANCE  # a wider cap has no rim, once the recursion has grown it
_LARGEST_OFFSET = 0.99  # at 1 the section would be a point
# The view's radius around the current ball, and around the exterior of a ball, in that ball's radii. The last is the
# largest radius of the view, in radians at the focus.
_AROUND_BALL, _AROUND_EXTERIOR, _WIDEST_VIEW = 2.6, 1.3, 6.0
_SECOND_RING = 2.27  # how much farther than the nearest balls the next ones may reach
_FARTHEST = 1e6  # an image beyond this is as good as at infinity


@dataclass(eq=False)
class Level:
    """The geometry that the views need to draw one step of the recursion. Each part is computed on first use.

    The recursion checks a sphere by checking each cap's rim as a lower sphere, or level. A cap's row is its index in
    `node.caps`, and its number is its index in the document, which is the same at every level.
    """

    tree: RecursionTree
    step: Step
    selected_hole: Hole | None
    """The chosen hole or weak spot of the top-level sphere."""
    outline: HoleOutline | None
    selected: int | None
    section_offset: float
    """How far the section is moved from its default position, from -1 to 1."""
    shows_verdict: bool = True
    """False draws the level as if it had no holes."""
    requested_focus: Floats | None = None
    """A point on which to centre the views in place of the hole."""
    close_up: bool = False
    anchor: Level | None = None
    """An earlier level whose cutting plane and section are kept, so that an edit does not make the views jump."""

    @property
    def slicing_level(self) -> Level:
        """The `Level` that decides where the views slice the sphere and its image in d >= 4.

        After an edit this is `anchor`, the level from before the edit, so that the views do not jump. Otherwise it
        is `self`.
        """
        return self.anchor or self

    def can_keep(self, anchor: Level) -> bool:
        """Whether, in d >= 4, the views can keep slicing where they did for `anchor`, the level shown
        before an edit.
        """
        document, before = self.tree.document, anchor.tree.document
        if document.dimension != before.dimension or document.dimension < 4 or self.step.shown:
            return False
        same_view = (self.step, self.close_up, self.shows_verdict) == (
            anchor.step,
            anchor.close_up,
            anchor.shows_verdict,
        )
        if (
            not same_view
            or self.requested_focus is not anchor.requested_focus
            or document.drawn_region != before.drawn_region
        ):
            return False
        if not np.array_equal(self.node.chart.pole, anchor.node.chart.pole):
            return False
        if self.selected == anchor.selected:
            return True
        # A section stays when a cap in it is selected, so that the cap can be dragged where it was clicked.
        is_plain = document.dimension > 4 and anchor.section_plane is anchor._plane_of_hole
        return is_plain and self._shows_highlighted(anchor.section_plane)

    @cached_property
    def node(self) -> Node:
        return self.tree.node(self.step.shown)

    @property
    def covered(self) -> bool | None:
        """Whether the caps cover this level's sphere, or None until that is known."""
        return self.tree.outcome(self.node.path) if self.shows_verdict else True

    @property
    def rim_covered(self) -> bool | None:
        """Whether the rim of the featured cap is covered by the other caps, or None until that is known."""
        return self.tree.outcome(self.child.path) if self.shows_verdict and self.child else True

    @cached_property
    def rim(self) -> int | None:
        """The number of the cap whose rim is checked at this step of the recursion."""
        if self.step.stage is Stage.RIM:
            return self.step.index
        if self.step.stage is Stage.LIFT and self.step.index < len(self.step.path):
            return self.step.path[self.step.index]
        return None

    @cached_property
    def point(self) -> Floats | None:
        """An uncovered point of this level's sphere, or None if there is none to show."""
        if not self.shows_verdict:
            return None
        path, failure = self.node.path, self.tree.failure
        leaf = self.tree.node(self.step.path)
        if self.step.stage is Stage.POINT and leaf is not failure:
            point = leaf.lift_to_root(leaf.boundary_point())[-1]
            with suppress(ValueError):  # a hole within rounding of the tolerance
                point = step_inside(self.node.caps, point)
            return point
        if self.step.stage is not Stage.LIFT and not path:
            return self.selected_hole.point if self.selected_hole and self.covered is False else None
        if leaf.ending is None or leaf.ending.covered:
            if failure is None or not self.tree.leads_to_failure(path):
                return self.outline.hole.point if self.outline and self.outline.hole else None
            leaf = failure
        return leaf.lift_to_root(leaf.boundary_point())[len(leaf.path) - len(path)]

    @cached_property
    def focus(self) -> Floats:
        """The point of the sphere on which the views are centred: one that the user asked for, or else an
        uncovered one.

        If the caps cover, it is the least-covered point or, on a lower sphere of the recursion, the point opposite the
        pole.
        """
        if self.requested_focus is not None:
            return self.requested_focus
        if self.point is not None:
            return self.point
        return self.selected_hole.point if self.selected_hole and not self.node.path else -self.node.chart.pole

    @property
    def hole(self) -> Hole | None:
        """The hole on which the views are centred.

        If the caps cover the top-level sphere, it is a least-covered point.
        """
        return (self.outline.hole if self.outline else None) if self.node.path else self.selected_hole

    @property
    def focus_radius(self) -> float:
        """The radius in radians, about the point on which the views are centred, that includes that point's whole hole.

        If there is no hole, it includes the nearest rims.
        """
        if self.hole and self.hole.reach:
            return self.hole.reach + float(angle_between(self.hole.point, self.focus))
        to_nearest_rim = float(np.abs(self.node.caps.clearances(self.focus)).min(initial=1))
        return max(3 * to_nearest_rim, _LEAST_REACH_ON_A_RIM if self.node.path else _LEAST_REACH)

    @cached_property
    def by_nearness(self) -> Ints:
        """The rows of the caps, sorted by the distance from their rims to the point on which the views are centred."""
        return ties.ascending(np.abs(self.node.caps.clearances(self.focus)), within=_SAME_DISTANCE)

    @cached_property
    def featured_index(self) -> int | None:
        """The index in `node.caps` of the featured cap, whose rim the views single out, or None if no cap has a rim.

        In order of preference it is the cap whose rim this step checks, the selected cap, the cap whose rim leads
        down to the chosen hole, or the cap nearest to the middle of the views.
        """
        path, failure = self.node.path, self.tree.failure
        towards_hole = None
        if failure and self.requested_focus is None and self.tree.leads_to_failure(path) and failure.path != path:
            towards_hole = failure.path[len(path)]
        nearest = self.node.numbers[self.by_nearness[:_HINTS]].tolist()
        for number in (self.rim, self.selected, towards_hole, *nearest):
            row = None if number is None else self.node.row_of(number)
            if row is not None and self.node.caps.angles[row] < _WHOLE_SPHERE:
                return row
        return None

    def is_featured_rim(self, path: tuple[int, ...]) -> bool:
        """Whether the node of the recursion at `path`, a sequence of cap numbers, is the rim of the featured
        cap (`featured_index`).
        """
        return self.featured_index is not None and path == (*self.node.path, self.node.numbers[self.featured_index])

    @cached_property
    def child(self) -> Node | None:
        """The next node down in the recursion: the rim of the featured cap (`featured_index`), as a sphere of one
        dimension less.

        Its caps are the parts of that rim which the other caps cover.
        """
        if self.featured_index is None or self.node.dimension == 2:
            return None
        return self.tree.node((*self.node.path, int(self.node.numbers[self.featured_index])))

    @cached_property
    def section(self) -> Section:
        """The 2-sphere that the views draw, with its caps: the sphere itself in d = 3, and otherwise a slice of it.

        In d = 4 the slice passes through the views' middle point and the featured cap's centre. In higher dimensions
        `section_plane` gives it.
        """
        caps = self.node.caps
        if caps.dimension == 3:
            return Section(np.zeros(3), np.eye(3), 1.0, caps, np.arange(len(caps)))
        if caps.dimension > 4:
            return self.slicing_level.section_plane.section(caps, self.section_offset)
        rows = [*([] if self.featured_index is None else [self.featured_index]), *self.by_nearness[:_HINTS]]
        axes = orthonormal([self.focus, *caps.centers[rows]], caps.dimension, 4)
        return section_of(caps, axes[:3], _LARGEST_OFFSET * self.section_offset * axes[3])

    @cached_property
    def section_plane(self) -> SectionPlane:
        """In d >= 5, where to slice the sphere to get the ordinary 2-sphere that is drawn.

        The slice passes through the pole of inversion and the hole that the user chose, and meets every cap around
        that hole. It is turned, if need be, to meet the selected cap or the cap whose rim is being checked.
        """
        plane = self._plane_of_hole
        if self.highlighted_index is None or self._shows_highlighted(plane):
            return plane
        return plane.through(self.node.caps.centers[self.highlighted_index])

    @cached_property
    def _plane_of_hole(self) -> SectionPlane:
        node, rows = self.node, self.by_nearness
        touching = node.edges[rows] & (np.abs(node.caps.clearances(self.focus))[rows] <= _SAME_DISTANCE)
        tied = np.concatenate([self._near_caps[self._is_nearest(self._near_caps)], rows[touching][:_MOST_AROUND]])
        return plane_showing(self.focus, node.chart.pole, node.caps.centers[tied], node.caps.centers[rows[:_HINTS]])

    def _shows_highlighted(self, plane: SectionPlane) -> bool:
        if self.highlighted_index is None:
            return True
        cap = self.node.caps.subset([self.highlighted_index])
        least = 0 if self.rim is None else _LEAST_CUT_FRACTION * cap.angles[0]
        return bool(np.any(plane.section(cap, self.section_offset if self.rim is None else 0).caps.angles >= least))

    @cached_property
    def space(self) -> Space:
        """In d = 4, the 3D space into which the inversion maps the sphere, with the caps' images as balls."""
        return Space.of(self.node.chart, self.node.images)

    def has_image(self, point: Floats) -> bool:
        """Whether `point` is far enough from the pole of inversion, which maps to infinity, for its
        image to be drawn.
        """
        return bool(np.linalg.norm(point - self.node.chart.pole) > 1 / _FARTHEST)

    @cached_property
    def highlighted_index(self) -> int | None:
        """The index in `node.caps` of the highlighted cap: the one whose rim this step checks, or that the user
        has selected.

        It is None if there is neither. In d = 4, this cap's ball is drawn whole while the others are cut open.
        """
        if self.featured_index is None or self.close_up:
            return None
        return self.featured_index if self.node.numbers[self.featured_index] in (self.rim, self.selected) else None

    @cached_property
    def _near_caps(self) -> Ints:
        """The indices of the few caps whose rims are nearest to the point on which the views are centred.

        The edges of a region to be covered, which the recursion treats as caps, are left out.
        """
        return self.by_nearness[~self.node.edges[self.by_nearness]][:_MOST_AROUND]

    @cached_property
    def nearest(self) -> Ints:
        """The indices of the caps nearest to the point on which the views are centred: all that tie, and
        at least four.
        """
        rows = self._near_caps
        return rows[: max(int(np.sum(self._is_nearest(rows))), 4)]

    def _is_nearest(self, rows: Ints) -> NDArray[np.bool_]:
        distances = np.abs(self.node.caps.subset(rows).clearances(self.focus))
        return distances <= distances.min(initial=np.pi) + _SAME_DISTANCE

    @cached_property
    def bordering_caps(self) -> Ints:
        """The indices in `node.caps` of the caps that border the hole on which the views are centred.

        If there are many, only those that tie for nearest to the hole's deepest point are given.
        """
        rows = self._near_caps
        hole, numbers = self.hole, self.node.numbers if self.node.path else self.tree.numbers
        border = [] if hole is None or len(hole.border) > _MOST_AROUND else list(hole.border)
        if max(border, default=0) >= len(numbers):  # until an edit is checked, the hole is that of the old caps
            border = []
        return rows[self._is_nearest(rows) | np.isin(self.node.numbers[rows], numbers[border])]

    @cached_property
    def emphasized_caps(self) -> Ints:
        """The rows of the caps that the views emphasise: those around the point on which they are centred."""
        anchor = self.slicing_level
        if angle_between(anchor.focus, self.focus) <= ties.SAME_PLACE:
            is_few = len(self.bordering_caps) <= _MOST_SOLID and self.node.dimension == 4
            return np.union1d(self.nearest, self.bordering_caps) if is_few else self.nearest
        added = max(len(self.node.caps) - len(anchor.node.caps), 0)
        return self._caps_near(anchor.focus, min(len(anchor.emphasized_caps) + added, _MOST_AROUND))

    @property
    def pivot(self) -> Floats:
        """The point of S³ at which the left and right views are aligned, so that directions from it look the
        same in both.

        It is the centre of the highlighted cap (`highlighted_index`), or else the point on which the views are centred.
        """
        level = self.slicing_level
        return level.focus if level.highlighted_index is None else level.node.caps.centers[level.highlighted_index]

    @cached_property
    def neighbours(self) -> Ints:
        """The indices of the caps that the two views of S³ show in full colour.

        They are the caps nearest to the highlighted cap, or else to the hole that the user has chosen.
        """
        return self._caps_near(self.pivot, _NEIGHBOURS)

    def _caps_near(self, point: Floats, count: int) -> Ints:
        rows = ties.ascending(self.node.caps.clearances(point), within=_SAME_DISTANCE)
        return rows[~self.node.edges[rows]][:count]

    @cached_property
    def _focus_place(self) -> Floats:
        """The image under inversion of the point on which the views are centred,
        or the origin if that is at the pole.
        """
        place = self.space.place(self.focus)
        return place if np.linalg.norm(place) < _FARTHEST else np.zeros(3)

    @cached_property
    def default_cut_plane(self) -> Plane:
        """The default position of the plane that cuts open the caps' images in d = 4, which are balls in 3-space."""
        if self.anchor:
            return self.anchor.default_cut_plane
        space, place, row = self.space, self._focus_place, self.highlighted_index
        if row is not None:
            hints = space.centers[self.by_nearness[:_HINTS]] - space.centers[row]
            faces_hole = row in self.bordering_caps or bool(space.outside[row])
            return plane_under(space.centers[row], float(space.radii[row]), place, faces_hole, hints)
        normals = space.about(place, self.nearest[space.radii[self.nearest] > 0])[:, 1:4]
        return plane_through(place, directions(normals, np.linalg.norm(normals, axis=1)))

    @property
    def _stretch(self) -> float:
        """The inversion's scale factor at the point on which the views are centred,
        in units of the image per radian.
        """
        return 1 / max(float(np.sum((self.focus - self.node.chart.pole) ** 2)), 1 / _FARTHEST)

    @cached_property
    def default_view_radius(self) -> float:
        """In d = 4, where caps invert to balls in 3-space, the radius of the part of that space which is
        shown by default.

        It holds the highlighted cap's ball, or else the balls nearest to the chosen hole and their neighbours.
        """
        if self.anchor:
            return self.anchor.default_view_radius
        space, row = self.space, self.highlighted_index
        if row is not None:
            return float(space.radii[row]) * (_AROUND_EXTERIOR if space.outside[row] else _AROUND_BALL)
        rows = self._near_caps
        is_ball = ~space.outside[rows] & (space.radii[rows] > 0)
        far_sides = (space.gaps(self._focus_place)[rows] + 2 * space.radii[rows])[is_ball]
        most = _WIDEST_VIEW * min(self._stretch, float(self._focus_place @ self._focus_place) + 1)
        if not len(far_sides):
            return most
        inner = float(np.median(far_sides[: len(self.nearest)]))
        outer = far_sides[far_sides < _SECOND_RING * inner].max()
        return min(max(float(outer), 1.3 * inner), most)

    @property
    def view_radius(self) -> float:
        """In d = 4, where caps invert to balls in 3-space, the radius of the part of that space which is shown now.

        When the user has zoomed in on a hole, it is just large enough to hold that hole.
        """
        return (
            min(self.default_view_radius, 2 * self.focus_radius * self._stretch)
            if self.close_up
            else self.default_view_radius
        )
