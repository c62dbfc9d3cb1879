"""The pair of views, whose cameras follow the session and move smoothly when the step changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.events import Change
from sphcov_gui.model.jobs import Runner
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.linking import are_linked, following
from sphcov_gui.scene.rim_transition import RimTransition
from sphcov_gui.scene.view import View
from sphcov_gui.scene.view_kind import Side

__all__ = ["View", "Views"]

_STEP_SECONDS, _SECONDS_PER_DECADE, _MOST_SECONDS, _TRANSITION_SECONDS = 0.35, 0.3, 2.0, 1.1
# A view is framed again once its target is off centre by these fractions of the span, or is this many times too large
# or too small.
_DRIFT, _DRIFT_UP_CLOSE, _MOST_ZOOM_RATIO = 0.3, 1.0, 2.0
_TURNED = 0.1  # a camera counts as rotated if any entry of its axes changes by this much


@dataclass(frozen=True)
class _ShownState:
    """What the views showed when their cameras were last set, which is kept to find out what has changed since."""

    path: tuple[int, ...]
    figures: tuple[type, ...]
    """For each view, the class of the figure whose camera it uses."""
    right_kind: str
    current: int | None
    region: object


@dataclass(frozen=True, eq=False)
class _NextRim:
    """Where the highlighted cap's rim is in the right view, kept to animate the recursion's step into that rim."""

    path: tuple[int, ...]
    center: Floats
    radius: float


class Views:
    """The left and right views of a session. The code that draws them calls `advance` while they are `moving`."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.left, self.right = self.both = View(session, Side.LEFT), View(session, Side.RIGHT)
        self.on_change: Callable[[], None] = lambda: None
        self.left.on_turned = self.right.on_turned = self.align_cameras
        self.held = False
        """Whether the mouse is dragging something in a view. The cameras must then stay still."""
        self._elapsed = self._seconds = 0.0
        self._transition: RimTransition | None = None
        self._shown: _ShownState | None = None
        self._rim: _NextRim | None = None
        self._drawn: dict[View, Picture] = {}
        self._tree = session.tree
        self._fresh = True  # a newly opened file is framed again at each change, until its verdict arrives
        self._edited = False  # after an edit the cameras stay still, until the user navigates
        session.events.listen(~(Change.FILE | Change.OUTCOME), self._follow)
        self._follow(Change.OPENED)

    @property
    def shown(self) -> tuple[View, ...]:
        """The views that are visible: both, unless the left one takes the whole width."""
        return self.both[:1] if self.left.kind.is_alone(self.session) else self.both

    @property
    def moving(self) -> bool:
        return self._elapsed < self._seconds

    @property
    def _share(self) -> float:
        """The completed fraction of the camera animation, with smoothstep easing."""
        share = min(self._elapsed / self._seconds, 1) if self._seconds else 1
        return share * share * (3 - 2 * share)

    @property
    def are_linked(self) -> bool:
        """Whether the left and right views, of S³ and of its image, face the same way and turn together."""
        return are_linked(self.left.figure, self.right.figure)

    def align_cameras(self, leader: View) -> None:
        """Turn the other view to face the same way as the view `leader`, if the two are set to turn together."""
        other = self.right if leader is self.left else self.left
        camera = following(leader.figure, leader.camera, other.figure, other.camera)
        if not camera.is_like(other.camera):
            other.set_camera(camera, other.moved_by_user)
            self.on_change()

    def advance(self, seconds: float) -> None:
        self._elapsed += seconds
        for view in self.both:
            view.camera = view.figure.constrain_camera(view.start.towards(view.goal, self._share))
        if not self.moving:
            self._transition = None

    def finish(self) -> None:
        """Jump to the end of any camera animation."""
        if self.moving:
            self.advance(self._seconds)
            self.on_change()

    def resized(self) -> None:
        """Fit the cameras to the views' new size, except those that the user has moved."""
        if self.session.close_up or self.moving or self.held:
            return
        for view in self.both:
            if view.figure.fits_view and not view.moved_by_user:
                view.set_camera(view.first_camera())

    def reset(self) -> None:
        """Return both cameras to the default for the current step."""
        self.session.reset_slices()
        self.session.leave_close_up()
        self._edited = False
        self._fly([view.first_camera() for view in self.both])
        self.on_change()

    def fly_to(self, point: Floats, radians: float) -> None:
        """Animate both cameras to show all that lies within `radians` of a point of the current level's sphere."""
        self._fly([view.figure.camera_around(view.blank(), point, radians) for view in self.both])
        self.on_change()

    def restore(self, left: Camera, right: Camera, *, leader: View | None = None) -> None:
        """Set the left and right cameras, and keep them when the verdict of a newly opened file arrives.

        If the views turn together, both face as the view `leader` does. By default that is the left one, unless only
        the right camera is new.
        """
        self.finish()
        leader = leader or (self.right if left is self.left.camera or left is self.left.goal else self.left)
        self.left.set_camera(left, moved_by_user=True)
        self.right.set_camera(right, moved_by_user=True)
        self.align_cameras(leader)
        self._fresh = False
        self.on_change()

    def copy(self, runner: Runner) -> Views:
        """Return views with the same sizes and cameras, on a copy of the session."""
        twin = Views(self.session.copy(runner))
        twin.left.size, twin.right.size = self.left.size, self.right.size
        twin.restore(self.left.goal, self.right.goal)
        return twin

    def picture(self, view: View, interactive: bool = False) -> Picture:
        """Return the picture that `view` shows now, including any animation of the recursion entering a cap's rim."""
        if self._transition:
            return self._transition.picture(view, self._share)
        self._drawn[view] = view.picture(interactive)
        return self._drawn[view]

    def _follow(self, change: Change) -> None:
        tree, self._tree = self._tree, self.session.tree
        if change == Change.ANALYSIS and tree is self._tree and not self.session.close_up:
            if any(view.figure.marks_holes_without_outlines for view in self.both):
                self.on_change()
            return  # only the list of holes has arrived, and their outlines will follow
        if change & ~(Change.MARKS | Change.BOARD | Change.FILE):
            self._aim(change)
        self.on_change()

    def _aim(self, change: Change) -> None:
        session, level = self.session, self.session.level
        kinds = tuple(view.figure.shares_camera_with or type(view.figure) for view in self.both)
        now = _ShownState(
            level.node.path, kinds, self.right.kind.name, level.highlighted_index, session.document.drawn_region
        )
        before, self._shown = self._shown, now
        new_region = before is not None and before.region != now.region and not self.held
        self._fresh |= bool(change & Change.OPENED) or new_region
        holds_still = self._holds_still(change)

        if self._fresh or before is None or before.path != now.path:
            self._start_level(descend=not self._fresh and not change & Change.ZOOM_TO_HOLE)
        elif before.figures != now.figures:
            for view, old, new in zip(self.both, before.figures, now.figures, strict=True):
                if new is not old:
                    self._change_figure(view)
        elif holds_still:
            pass
        elif change & Change.STEP or self._needs_reframing(change, before):
            self._fly(self._aimed())
        elif change & Change.SELECTION and not self._selection_shows():
            self._fly([self.left.figure.camera_for_step(self.left.blank()), self.right.goal])

        if change & Change.ZOOM_TO_HOLE or (session.close_up and not holds_still and self._close_up_is_stale(change)):
            self._fly([view.figure.close_up(view.blank()) for view in self.both])
        self._rim = None
        if level.child and (row := level.featured_index) is not None and self.right.figure.is_image:
            self._rim = _NextRim(level.child.path, *self.right.figure.image_ball(row))

    def _aimed(self) -> list[Camera]:
        """Return the left and right cameras that show the subject of the recursion's current step.

        The right one starts from the left one's direction.
        """
        left, right = self.left.figure, self.right.figure
        camera = left.camera_for_step(self.left.blank(self.left.goal))
        return [camera, right.camera_for_step(self.right.blank(following(left, camera, right, self.right.goal)))]

    def _change_figure(self, view: View) -> None:
        """Set the camera of a view that now shows another figure. If the two views turn together, align their
        directions.
        """
        figure, other = view.figure, self.right if view is self.left else self.left
        camera = figure.close_up(view.blank()) if self.session.close_up else view.first_camera()
        follows = (view is self.left) != self.left.figure.leads_linked_views
        view.set_camera(following(other.figure, other.goal, figure, camera) if follows else camera)
        self.align_cameras(view)

    def _holds_still(self, change: Change) -> bool:
        """Return whether the cameras stay still after this change, because it is an edit of the caps or its result.

        The user can then compare the picture before and after the edit.
        """
        if self._fresh or change & Change.ZOOM_TO_HOLE:
            self._edited = False
        elif change & Change.CAPS:
            self._edited = True
        elif change & (Change.STEP | Change.SELECTION) and not change & (Change.ANALYSIS | Change.DETAIL):
            self._edited = False
        return self._edited

    def _start_level(self, descend: bool) -> None:
        session, rim = self.session, self._rim
        self.finish()
        for view in self.both:
            view.set_camera(view.first_camera())
        self.align_cameras(self.left if self.left.figure.leads_linked_views else self.right)
        self._fresh &= session.analysis.deepest is None
        if not (descend and session.look.animate and self.left.figure.animates_descent):
            return
        if (right_before := self._drawn.get(self.right)) and rim and rim.path == session.level.node.path:
            self._transition = RimTransition.of(
                self.left, self.right, right_before, self._drawn.get(self.left), rim.center, rim.radius
            )
            self._elapsed, self._seconds = 0.0, _TRANSITION_SECONDS if self._transition else 0.0

    def _needs_reframing(self, change: Change, before: _ShownState) -> bool:
        """Return whether the cap or hole on which the views of d >= 4 are centred has moved or been replaced.

        The cameras must then be aimed again. `before` is what the views showed when their cameras were last set.
        """
        level = self.session.level
        if not self.right.figure.camera_follows_focus or self.session.close_up or self.held:
            return False
        if self.right.kind.name != before.right_kind or (
            level.highlighted_index != before.current and level.node.dimension == 4
        ):
            return True
        may_move = Change.ANALYSIS | Change.DETAIL | Change.LOOK | Change.SELECTION
        if not change & may_move or self.session.analysis.deepest is None:
            return False
        wanted = self.right.figure.camera_for_step(self.right.blank(self.right.goal))
        turned = np.abs(wanted.axes - self.right.goal.axes).max() > _TURNED and not self.right.moved_by_user
        return bool(turned) or self._right_is_off_target(wanted, _DRIFT)

    def _close_up_is_stale(self, change: Change) -> bool:
        """Return whether a close-up of a hole must be aimed again after this change to the session.

        It must if the hole's true size has just been computed, or if the user has chosen another hole.
        """
        if change & Change.DETAIL and self.moving:
            return True
        if not change & (Change.ANALYSIS | Change.DETAIL) or not self.right.figure.camera_follows_focus:
            return False
        return self._right_is_off_target(self.right.figure.close_up(self.right.blank()), _DRIFT_UP_CLOSE)

    def _right_is_off_target(self, wanted: Camera, drift: float) -> bool:
        goal = self.right.goal
        moved = np.linalg.norm(wanted.center - goal.center) > drift * goal.span
        fits = 1 / _MOST_ZOOM_RATIO < wanted.span / goal.span < _MOST_ZOOM_RATIO
        return bool(moved or not fits) and not self.right.moved_by_user

    def _selection_shows(self) -> bool:
        session, figure = self.session, self.left.figure
        row = None if session.selected is None else figure.node.row_of(session.selected)
        if row is None or session.cursor is not None or figure.node.dimension != 3:
            return True
        center, picture = figure.node.caps.centers[row], self.left.blank()
        return bool(figure.in_sight(picture, center) and picture.shows(figure.pixels(picture, center), 10))

    def _fly(self, goals: list[Camera]) -> None:
        self._transition = None
        left, right = self.left.figure, self.right.figure
        if left.leads_linked_views:
            goals = [goals[0], following(left, goals[0], right, goals[1])]
        else:
            goals = [following(right, goals[1], left, goals[0]), goals[1]]
        for view, goal in zip(self.both, goals, strict=True):
            view.start, view.goal, view.moved_by_user = view.camera, goal, False
        decades = max(abs(np.log10(view.goal.span / view.start.span)) for view in self.both)
        self._elapsed, self._seconds = 0.0, min(_STEP_SECONDS + _SECONDS_PER_DECADE * decades, _MOST_SECONDS)
        if all(view.start.is_like(view.goal) for view in self.both) or not self.session.look.animate:
            self.advance(self._seconds)
