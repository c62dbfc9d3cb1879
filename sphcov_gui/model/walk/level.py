"""Plans a drawing of a sphere and its caps: which point goes in the middle, and which caps to emphasise.

A sphere with too many dimensions to draw is cut down to a 2D cross-section, which is also chosen here.
"""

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
    """Decides how to draw one sphere and its caps: which point goes in the middle, and which caps stand out.

    If the sphere has too many dimensions to draw, this class also chooses a 2D cross-section to show.
    """

    # `node` holds the sphere and its caps. It is the original sphere, or a cap's rim as a sphere of one dimension less.
    # A cap's "index" is its position in `node.caps`, and its "number" is the ID that the user sees.
    tree: RecursionTree
    step: Step
    selected_hole: Hole | None
    """The uncovered area of the sphere that the user has selected, or None if no such area is known yet.

    If the caps cover the sphere, this is instead a point where a gap would open if the caps shrank.
    """
    outline: HoleOutline | None
    selected: int | None
    section_offset: float
    """How far to shift the drawn 2D slice of a high-dimensional sphere, at right angles to the slice.

    0 means no shift, and -1 and 1 are the largest shifts in either direction.
    """
    shows_verdict: bool = True
    """False hides from the user whether the caps cover the sphere, by leaving all uncovered areas unmarked."""
    requested_focus: Floats | None = None
    """A point of the sphere on which the user has asked to centre the drawing, or None."""
    close_up: bool = False
    anchor: Level | None = None
    """A record of how the sphere was drawn before the user edited the caps, or None to draw it afresh.

    A high-dimensional sphere is drawn as a 2D slice. Reusing the recorded slice keeps the picture steady during edits.
    """

    @property
    def slicing_level(self) -> Level:
        """The object to ask which 2D slice of a high-dimensional sphere to draw. Normally this is `self`.

        While the user edits the caps, it is the `Level` from before the edits, so that the slice stays still.
        """
        return self.anchor or self

    def can_keep(self, anchor: Level) -> bool:
        """Return whether a redraw may reuse an earlier 2D slice of a high-dimensional sphere.

        `anchor` describes the earlier drawing. Editing the caps does not rule out reuse, but asking to see something
        else does, as when the user zooms in on an uncovered area.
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

        A teacher can hide the answer from students. The value is then always True, so that no holes are drawn.
        """
        return self.tree.outcome(self.node.path) if self.shows_verdict else True

    @property
    def rim_covered(self) -> bool | None:
        """Whether the other caps cover the rim of the cap that is emphasised on screen. None until that is known."""
        # True draws no gaps, which suits a hidden verdict, and also the case with no rim to check.
        return self.tree.outcome(self.child.path) if self.shows_verdict and self.child else True

    @cached_property
    def rim(self) -> int | None:
        """The ID of the cap whose rim is now being tested, in a step-by-step replay of the covering check.

        It is None if the current step is not about a rim.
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
        """The point of the sphere on which the drawing is centred.

        A point that the user asked to see has priority. Otherwise it is normally an uncovered point, or a point where a
        hole would open if the caps shrank.
        """
        if self.requested_focus is not None:
            return self.requested_focus
        if self.point is not None:
            return self.point
        return self.selected_hole.point if self.selected_hole and not self.node.path else -self.node.chart.pole

    @property
    def hole(self) -> Hole | None:
        """The hole (uncovered area) on which the drawing is centred, or None if none has been found yet.

        If the loaded caps cover, the result describes a place where a hole would open if they shrank.
        """
        return (self.outline.hole if self.outline else None) if self.node.path else self.selected_hole

    @property
    def focus_radius(self) -> float:
        """How much of the sphere to show when the user zooms in on a point, as an angular radius in radians.

        The point is normally in an uncovered area, and the radius then takes in that whole area. Otherwise the radius
        takes in the cap rim that is nearest to the point.
        """
        if self.hole and self.hole.reach:
            return self.hole.reach + float(angle_between(self.hole.point, self.focus))
        to_nearest_rim = float(np.abs(self.node.caps.clearances(self.focus)).min(initial=1))
        return max(3 * to_nearest_rim, _LEAST_REACH_ON_A_RIM if self.node.path else _LEAST_REACH)

    @cached_property
    def by_nearness(self) -> Ints:
        """The indices of all caps, sorted by how near their rims come to the point on which the view is centred."""
        return ties.ascending(np.abs(self.node.caps.clearances(self.focus)), within=_SAME_DISTANCE)

    @cached_property
    def featured_index(self) -> int | None:
        """The index of the one cap whose rim to emphasise on screen, or None if no cap is suitable.

        This is normally the cap that the user has selected, or else a cap near the middle of the view. During a
        step-by-step replay of the covering check, the cap being tested takes priority.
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
        """Return whether `path` identifies the one cap whose rim is emphasised on screen.

        `path` is a tuple of cap IDs. For example, (3,) means cap 3. (3, 5) means the part of cap 5 that lies on the rim
        of cap 3.
        """
        return self.featured_index is not None and path == (*self.node.path, self.node.numbers[self.featured_index])

    @cached_property
    def child(self) -> Node | None:
        """The smaller covering problem for the cap that is emphasised on screen: do the other caps cover its rim?

        The result holds that rim as a sphere of one dimension less, with the other caps restricted to it. The result is
        None if no cap is emphasised, or if the caps are arcs of a circle.
        """
        if self.featured_index is None or self.node.dimension == 2:
            return None
        return self.tree.node((*self.node.path, int(self.node.numbers[self.featured_index])))

    @cached_property
    def section(self) -> Section:
        """The sphere and its caps, reduced to an ordinary 2-sphere so that they can be drawn.

        S² is returned whole. A sphere of higher dimension is sliced.
        """
        caps = self.node.caps
        if caps.dimension == 3:
            return Section(np.zeros(3), np.eye(3), 1.0, caps, np.arange(len(caps)))
        if caps.dimension > 4:
            return self.slicing_level.section_plane.section(caps, self.section_offset)
        # On S³, the unshifted slice passes through the focus and the featured cap's centre.
        rows = [*([] if self.featured_index is None else [self.featured_index]), *self.by_nearness[:_HINTS]]
        axes = orthonormal([self.focus, *caps.centers[rows]], caps.dimension, 4)
        return section_of(caps, axes[:3], _LARGEST_OFFSET * self.section_offset * axes[3])

    @cached_property
    def section_plane(self) -> SectionPlane:
        """For S⁴ and higher spheres, where to slice the sphere to get an ordinary 2-sphere that can be drawn.

        The slice normally passes through an uncovered or barely covered point, and meets the caps around that point. If
        the user is looking at one cap, the slice is turned to meet that cap.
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
        """The balls in 3-space, or exteriors of balls, that the caps on S³ become under stereographic projection."""
        return Space.of(self.node.chart, self.node.images)

    def has_image(self, point: Floats) -> bool:
        """Whether the stereographic projection of `point` can be drawn, because it is not at or near infinity."""
        return bool(np.linalg.norm(point - self.node.chart.pole) > 1 / _FARTHEST)

    @cached_property
    def highlighted_index(self) -> int | None:
        """The index of the one cap to highlight in the drawing, or None.

        If the user is watching the covering algorithm check a cap's rim, that cap is highlighted. Otherwise the
        selected cap is. No cap is highlighted while the user is zoomed in on an uncovered area.
        """
        if self.featured_index is None or self.close_up:
            return None
        return self.featured_index if self.node.numbers[self.featured_index] in (self.rim, self.selected) else None

    @cached_property
    def _near_caps(self) -> Ints:
        """The indices of the 16 caps, or fewer, whose rims come nearest to the point on which the view is centred."""
        # The region's edges are stored as extra caps, which do not count here.
        return self.by_nearness[~self.node.edges[self.by_nearness]][:_MOST_AROUND]

    @cached_property
    def nearest(self) -> Ints:
        """The drawing is centred on one point of the sphere. These are the indices of the caps with rims nearest to it.

        There are normally four, and more if more than four are tied for nearest.
        """
        rows = self._near_caps
        return rows[: max(int(np.sum(self._is_nearest(rows))), 4)]

    def _is_nearest(self, rows: Ints) -> NDArray[np.bool_]:
        distances = np.abs(self.node.caps.subset(rows).clearances(self.focus))
        return distances <= distances.min(initial=np.pi) + _SAME_DISTANCE

    @cached_property
    def bordering_caps(self) -> Ints:
        """The indices of the caps that border the uncovered area that the user is looking at.

        If very many caps border the area, only the caps nearest to the point being viewed are given.
        """
        rows = self._near_caps
        hole, numbers = self.hole, self.node.numbers if self.node.path else self.tree.numbers
        border = [] if hole is None or len(hole.border) > _MOST_AROUND else list(hole.border)
        if max(border, default=0) >= len(numbers):  # until an edit is checked, the hole is that of the old caps
            border = []
        return rows[self._is_nearest(rows) | np.isin(self.node.numbers[rows], numbers[border])]

    @cached_property
    def emphasized_caps(self) -> Ints:
        """The indices of a few caps to emphasise on screen: normally those around the selected uncovered area."""
        anchor = self.slicing_level
        if angle_between(anchor.focus, self.focus) <= ties.SAME_PLACE:
            is_few = len(self.bordering_caps) <= _MOST_SOLID and self.node.dimension == 4
            return np.union1d(self.nearest, self.bordering_caps) if is_few else self.nearest
        added = max(len(self.node.caps) - len(anchor.node.caps), 0)
        return self._caps_near(anchor.focus, min(len(anchor.emphasized_caps) + added, _MOST_AROUND))

    @property
    def pivot(self) -> Floats:
        """The point of S³ that the user is inspecting: a highlighted cap's centre, or else usually an uncovered point.

        When S³ is drawn in two projections side by side, they are rotated so that directions from this point look
        alike.
        """
        level = self.slicing_level
        return level.focus if level.highlighted_index is None else level.node.caps.centers[level.highlighted_index]

    @cached_property
    def neighbours(self) -> Ints:
        """The indices of the caps near the cap or uncovered point that the user is inspecting.

        A 3D picture of S³ is crowded, so it shows these caps clearly, and fades or omits the rest.
        """
        return self._caps_near(self.pivot, _NEIGHBOURS)

    def _caps_near(self, point: Floats, count: int) -> Ints:
        rows = ties.ascending(self.node.caps.clearances(point), within=_SAME_DISTANCE)
        return rows[~self.node.edges[rows]][:count]

    @cached_property
    def _focus_place(self) -> Floats:
        """The stereographic projection into 3-space of the point of S³ being inspected, usually an uncovered point.

        The origin is returned instead if the projection is at or near infinity.
        """
        place = self.space.place(self.focus)
        return place if np.linalg.norm(place) < _FARTHEST else np.zeros(3)

    @cached_property
    def default_cut_plane(self) -> Plane:
        """Caps on S³ are drawn as 3D balls, cut open by a clipping plane. This is the plane's default position."""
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
        """The local scale of the sphere's stereographic projection, as projected length per radian.

        It is taken at the point on which the drawing is centred.
        """
        return 1 / max(float(np.sum((self.focus - self.node.chart.pole) ** 2)), 1 / _FARTHEST)

    @cached_property
    def default_view_radius(self) -> float:
        """Caps on S³ are drawn as 3D balls. This is the radius of the part of 3-space to show before any zooming."""
        if self.anchor:
            return self.anchor.default_view_radius
        space, row = self.space, self.highlighted_index
        if row is not None:
            return float(space.radii[row]) * (_AROUND_EXTERIOR if space.outside[row] else _AROUND_BALL)
        rows = self._near_caps
        # Take in the balls nearest to the focus, and their neighbours.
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
        """The radius of the scene that the camera should frame, when S³ is projected stereographically to 3-space.

        The radius is smaller while the user is zoomed in on an uncovered area.
        """
        return (
            min(self.default_view_radius, 2 * self.focus_radius * self._stretch)
            if self.close_up
            else self.default_view_radius
        )
