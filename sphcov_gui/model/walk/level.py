"""The geometry for drawing one step of the recursive covering algorithm: which sphere, caps and point to show."""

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

# The covering algorithm grows caps by the tolerance, and the focus may lie on their rims. So equal distances can differ
# by this much.
_SAME_DISTANCE = 4 * TOLERANCE
_HINTS = 8  # the number of nearest caps that are used to choose axes
_MOST_AROUND, _MOST_SOLID, _NEIGHBOURS = 16, 8, 22
_LEAST_CUT_FRACTION = 0.25  # a slice must show at least this fraction of the highlighted cap's angle
_LEAST_REACH, _LEAST_REACH_ON_A_RIM = 0.01, 1e-7  # radians
_WHOLE_SPHERE = np.pi - 10 * TOLERANCE  # a wider cap has no rim, once the covering algorithm has grown it
_LARGEST_OFFSET = 0.99  # at 1 the section would be a point
# The view's radius around the highlighted ball, and around the exterior of a ball, in that ball's radii. The last is
# the largest radius of the view, in radians at the focus.
_AROUND_BALL, _AROUND_EXTERIOR, _WIDEST_VIEW = 2.6, 1.3, 6.0
_SECOND_RING = 2.27  # how much farther than the nearest balls the next ones may reach
_FARTHEST = 1e6  # an image beyond this is as good as at infinity


@dataclass(eq=False)
class Level:
    """The geometry for drawing one step of the recursive covering algorithm. Each part is computed on first use.

    The algorithm checks each cap's rim as a sphere of one dimension less. So the sphere being drawn, `node`, is either
    the original sphere or such a rim. A cap's index refers to `node.caps`. A cap's number is what the user sees, and is
    the same on every sphere.
    """

    tree: RecursionTree
    step: Step
    selected_hole: Hole | None
    """The hole that the user has selected or, if the caps cover, a point where a hole would open if they shrank."""
    outline: HoleOutline | None
    selected: int | None
    section_offset: float
    """A high-dimensional sphere is drawn as a slice. This moves the slice from its default position, by -1 to 1."""
    shows_verdict: bool = True
    """Whether the picture may reveal if the caps cover. If False, the sphere is drawn as if it had no holes."""
    requested_focus: Floats | None = None
    """A point of the sphere that the user has asked to see. If None, the views centre on the selected hole."""
    close_up: bool = False
    anchor: Level | None = None
    """The drawing geometry from before the user edited the caps, or None.

    A high-dimensional sphere is drawn in cross-section. Reusing the old cross-section stops the picture from jumping.
    """

    @property
    def slicing_level(self) -> Level:
        """The drawing geometry that decides where a high-dimensional sphere is sliced for display.

        Normally this is `self`. After an edit of the caps it is the geometry from before the edit, so that the picture
        does not jump.
        """
        return self.anchor or self

    def can_keep(self, anchor: Level) -> bool:
        """Whether a high-dimensional sphere can still be drawn with the same slice as before an edit of the caps.

        `anchor` is the drawing geometry from before the edit.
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
        """Whether the caps cover the sphere being drawn, or None until that is known.

        It is always True while the verdict is hidden from the user.
        """
        return self.tree.outcome(self.node.path) if self.shows_verdict else True

    @property
    def rim_covered(self) -> bool | None:
        """Whether the rim of one cap of interest is covered by the other caps, or None until that is known.

        That cap is usually the selected cap, or the cap that the covering algorithm is testing.
        """
        return self.tree.outcome(self.child.path) if self.shows_verdict and self.child else True

    @cached_property
    def rim(self) -> int | None:
        """The number of the cap whose rim the covering algorithm is testing for gaps, at the step on display.

        It is None at steps that concern no particular rim.
        """
        if self.step.stage is Stage.RIM:
            return self.step.index
        if self.step.stage is Stage.LIFT and self.step.index < len(self.step.path):
            return self.step.path[self.step.index]
        return None

    @cached_property
    def point(self) -> Floats | None:
        """An uncovered point of the sphere being drawn, or None if there is none to show."""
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
        """The point of the sphere on which the views are centred.

        In order of preference, it is a point that the user asked to see, an uncovered point, or a point where a hole
        would open if the caps shrank. The last resort is the point opposite the pole of inversion.
        """
        if self.requested_focus is not None:
            return self.requested_focus
        if self.point is not None:
            return self.point
        return self.selected_hole.point if self.selected_hole and not self.node.path else -self.node.chart.pole

    @property
    def hole(self) -> Hole | None:
        """The hole on which the views are centred, or None.

        If the loaded caps leave no hole, this is instead a point where a hole would open if they shrank.
        """
        return (self.outline.hole if self.outline else None) if self.node.path else self.selected_hole

    @property
    def focus_radius(self) -> float:
        """How much of the sphere a close-up must show, as an angle in radians about the point at its centre.

        The close-up takes in the whole of the selected hole or, if there is no hole, the nearest caps' rims.
        """
        if self.hole and self.hole.reach:
            return self.hole.reach + float(angle_between(self.hole.point, self.focus))
        to_nearest_rim = float(np.abs(self.node.caps.clearances(self.focus)).min(initial=1))
        return max(3 * to_nearest_rim, _LEAST_REACH_ON_A_RIM if self.node.path else _LEAST_REACH)

    @cached_property
    def by_nearness(self) -> Ints:
        """The indices of the drawn caps, sorted by the distance from their rims to the point at the views' centre."""
        return ties.ascending(np.abs(self.node.caps.clearances(self.focus)), within=_SAME_DISTANCE)

    @cached_property
    def featured_index(self) -> int | None:
        """The index of one cap of interest, whose rim the pictures emphasise. It is None if no drawn cap has a rim.

        In order of preference, it is:
        - the cap whose rim the covering algorithm is testing at the step on display,
        - the cap that the user has selected,
        - the cap on whose rim the algorithm finds the selected hole,
        - the cap whose rim is nearest to the point at the views' centre.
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
        """Whether a call of the recursive covering algorithm checks the cap rim that the pictures now emphasise.

        Each recursive call checks one cap's rim. `path` identifies a call by those caps' numbers, outermost first.
        """
        return self.featured_index is not None and path == (*self.node.path, self.node.numbers[self.featured_index])

    @cached_property
    def child(self) -> Node | None:
        """The cap rim that the pictures now emphasise, as a covering problem on a sphere of one dimension less.

        The caps of that problem are the parts of the rim that the other caps cover. The result is None if no rim is
        emphasised, or if the sphere being drawn is a circle.
        """
        if self.featured_index is None or self.node.dimension == 2:
            return None
        return self.tree.node((*self.node.path, int(self.node.numbers[self.featured_index])))

    @cached_property
    def section(self) -> Section:
        """The ordinary 2-sphere to draw, with its caps. For a sphere of higher dimension, this is a slice of it.

        By default, the slice passes through the point on which the views are centred. On S³ it also passes through the
        centre of the selected cap, or of another cap of interest.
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
        """For S⁴ and higher spheres, where to slice the sphere to get an ordinary 2-sphere that can be drawn.

        The slice passes through the selected hole and meets the caps around it. It also contains the pole of inversion,
        so that inversion can flatten it to a plane. If a highlighted cap would be missed, the slice is turned to meet
        that cap.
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
        """For caps on S³, their image under the inversion that flattens S³ to 3-space and maps each cap to a ball."""
        return Space.of(self.node.chart, self.node.images)

    def has_image(self, point: Floats) -> bool:
        """Whether `point` of the sphere has a drawable image under inversion. Points near the pole go too far out."""
        return bool(np.linalg.norm(point - self.node.chart.pole) > 1 / _FARTHEST)

    @cached_property
    def highlighted_index(self) -> int | None:
        """The index, among the drawn caps, of the cap to highlight, or None.

        This is the cap whose rim the covering algorithm is testing at the step on display, or else the selected cap. No
        cap is highlighted in a close-up of a hole.
        """
        if self.featured_index is None or self.close_up:
            return None
        return self.featured_index if self.node.numbers[self.featured_index] in (self.rim, self.selected) else None

    @cached_property
    def _near_caps(self) -> Ints:
        """The indices of the few caps whose rims are nearest to the point on which the views are centred.

        Each edge of the region to be covered is stored as an extra cap, but those extra caps are left out here.
        """
        return self.by_nearness[~self.node.edges[self.by_nearness]][:_MOST_AROUND]

    @cached_property
    def nearest(self) -> Ints:
        """The indices of the four caps nearest to the point at the views' centre. Ties for nearest may add more."""
        rows = self._near_caps
        return rows[: max(int(np.sum(self._is_nearest(rows))), 4)]

    def _is_nearest(self, rows: Ints) -> NDArray[np.bool_]:
        distances = np.abs(self.node.caps.subset(rows).clearances(self.focus))
        return distances <= distances.min(initial=np.pi) + _SAME_DISTANCE

    @cached_property
    def bordering_caps(self) -> Ints:
        """The indices, among the drawn caps, of those that border the hole on which the views are centred.

        If very many caps border the hole, only those that tie for nearest to the point at the views' centre are given.
        """
        rows = self._near_caps
        hole, numbers = self.hole, self.node.numbers if self.node.path else self.tree.numbers
        border = [] if hole is None or len(hole.border) > _MOST_AROUND else list(hole.border)
        if max(border, default=0) >= len(numbers):  # until an edit is checked, the hole is that of the old caps
            border = []
        return rows[self._is_nearest(rows) | np.isin(self.node.numbers[rows], numbers[border])]

    @cached_property
    def emphasized_caps(self) -> Ints:
        """The indices, among the drawn caps, of the few to emphasise: those around the point at the views' centre."""
        anchor = self.slicing_level
        if angle_between(anchor.focus, self.focus) <= ties.SAME_PLACE:
            is_few = len(self.bordering_caps) <= _MOST_SOLID and self.node.dimension == 4
            return np.union1d(self.nearest, self.bordering_caps) if is_few else self.nearest
        added = max(len(self.node.caps) - len(anchor.node.caps), 0)
        return self._caps_near(anchor.focus, min(len(anchor.emphasized_caps) + added, _MOST_AROUND))

    @property
    def pivot(self) -> Floats:
        """The point of S³ at which two side-by-side pictures of S³ are aligned, so that they look alike near it.

        It is the highlighted cap's centre or, if no cap is highlighted, the point on which the pictures are centred.
        """
        level = self.slicing_level
        return level.focus if level.highlighted_index is None else level.node.caps.centers[level.highlighted_index]

    @cached_property
    def neighbours(self) -> Ints:
        """The indices of the caps on S³ to draw in full colour, because they are near the point of interest.

        That point is the highlighted cap's centre or, if no cap is highlighted, the point on which the views are
        centred.
        """
        return self._caps_near(self.pivot, _NEIGHBOURS)

    def _caps_near(self, point: Floats, count: int) -> Ints:
        rows = ties.ascending(self.node.caps.clearances(point), within=_SAME_DISTANCE)
        return rows[~self.node.edges[rows]][:count]

    @cached_property
    def _focus_place(self) -> Floats:
        """Where the point of S³ at the views' centre lands when inversion flattens S³ to 3-space.

        If the point lands at infinity, the origin is used instead.
        """
        place = self.space.place(self.focus)
        return place if np.linalg.norm(place) < _FARTHEST else np.zeros(3)

    @cached_property
    def default_cut_plane(self) -> Plane:
        """The default plane for a cutaway drawing of caps on S³, which inversion maps to solid balls in 3-space."""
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
        """The scale of the inversion that flattens the sphere, in flat length units per radian on the sphere.

        The scale varies over the sphere. It is taken at the point on which the views are centred.
        """
        return 1 / max(float(np.sum((self.focus - self.node.chart.pole) ** 2)), 1 / _FARTHEST)

    @cached_property
    def default_view_radius(self) -> float:
        """The radius of the part of 3-space that is shown by default, when inversion maps the caps on S³ to balls.

        That part holds the highlighted cap's ball. If no cap is highlighted, it holds the balls around the selected
        hole.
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
        """The radius of the part of 3-space that is shown now, when inversion maps the caps on S³ to balls.

        When the user has zoomed in on a hole, the radius shrinks to fit that hole.
        """
        return (
            min(self.default_view_radius, 2 * self.focus_radius * self._stretch)
            if self.close_up
            else self.default_view_radius
        )
