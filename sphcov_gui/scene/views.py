"""The window's two side-by-side views, and the rules for moving their cameras when what they show changes."""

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
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.linking import are_linked, following
from sphcov_gui.scene.rim_transition import RimTransition
from sphcov_gui.scene.view import View
from sphcov_gui.scene.view_kind import Side

__all__ = ["View", "Views"]

_STEP_SECONDS, _SECONDS_PER_DECADE, _MOST_SECONDS, _TRANSITION_SECONDS = 0.35, 0.3, 2.0, 1.1
# A camera is aimed again once its target is off centre by these fractions of the view's half-width, or is this many
# times too large or too small.
_DRIFT, _DRIFT_UP_CLOSE, _MOST_ZOOM_RATIO = 0.3, 1.0, 2.0
_TURNED = 0.1  # a camera counts as rotated if any entry of its axes changes by this much


@dataclass(frozen=True)
class _ShownState:
    """A record of what the window showed when its cameras were last aimed.

    Comparing it with a new record tells whether the cameras must move.
    """

    path: tuple[int, ...]
    figures: tuple[type, ...]
    """The classes that draw the window's left and right views. When a view's class changes, its camera is reset."""
    right_kind: str
    current: int | None
    region: object


@dataclass(frozen=True, eq=False)
class _NextRim:
    """The starting shape for an animation that switches the display from a sphere to the highlighted cap's rim.

    A rim is itself a sphere, of one dimension less, so the user can ask to see it in place of the whole sphere. The
    animation starts from the cap's stereographic projection, which is a disc or ball with this `center` and `radius`.
    """

    path: tuple[int, ...]
    center: Floats
    radius: float


class Views:
    """The window's two side-by-side views, which usually show the sphere and its stereographic projection.

    This class aims their cameras as the application state changes. Cameras move smoothly: while `moving` is true, the
    caller must keep calling `advance` with the time that has passed.
    """

    def __init__(self, session: Session) -> None:
        self.session = session
        self.left, self.right = self.both = View(session, Side.LEFT), View(session, Side.RIGHT)
        self.on_change: Callable[[], None] = lambda: None
        self.left.on_turned = self.right.on_turned = self.align_cameras
        self.held = False
        """Whether the user is dragging something, such as a cap, with the mouse. The cameras must then stay still."""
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
        """The views that the window now shows: both the left and the right, or only the left if it fills the window."""
        return self.both[:1] if self.left.kind.is_alone(self.session) else self.both

    @property
    def moving(self) -> bool:
        return self._elapsed < self._seconds

    @property
    def _share(self) -> float:
        """The completed fraction of the camera animation, with smoothstep easing."""
        return eased(min(self._elapsed / self._seconds, 1) if self._seconds else 1)

    @property
    def are_linked(self) -> bool:
        """Whether the window's two side-by-side views are linked, so that rotating one rotates the other."""
        return are_linked(self.left.figure, self.right.figure)

    def align_cameras(self, leader: View) -> None:
        """Turn the window's other view to face the same way as `leader`, if the two are set to rotate together."""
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
        """Refit the cameras after the window has been resized. A camera that the user has moved is left alone."""
        if self.session.close_up or self.moving or self.held:
            return
        for view in self.both:
            if view.figure.fits_view and not view.moved_by_user:
                view.set_camera(view.first_camera())

    def reset(self) -> None:
        """Move the cameras of the window's two views back to their defaults, ending any close-up."""
        self.session.reset_slices()
        self.session.leave_close_up()
        self._edited = False
        self._fly([view.first_camera() for view in self.both])
        self.on_change()

    def fly_to(self, point: Floats, radians: float) -> None:
        """Move the cameras of the window's two views smoothly, to show the surroundings of a point of the sphere.

        `radians` is the angular radius of the area to show.
        """
        self._fly([view.figure.camera_around(view.blank(), point, radians) for view in self.both])
        self.on_change()

    def restore(self, left: Camera, right: Camera, *, leader: View | None = None) -> None:
        """Set the cameras of the window's left and right views at once, overriding any automatic choice.

        If the two views are set to rotate together, both then face the same way as the view `leader`. By default that
        is the left view, or the right view if this call does not change the left camera.
        """
        self.finish()
        leader = leader or (self.right if left is self.left.camera or left is self.left.goal else self.left)
        self.left.set_camera(left, moved_by_user=True)
        self.right.set_camera(right, moved_by_user=True)
        self.align_cameras(leader)
        self._fresh = False  # keep these cameras when a newly opened file's verdict arrives
        self.on_change()

    def copy(self, runner: Runner) -> Views:
        """Return a copy of the window's two views, with the same sizes and cameras and a copy of the application state.

        `runner` runs the copy's slow computations.
        """
        twin = Views(self.session.copy(runner))
        twin.left.size, twin.right.size = self.left.size, self.right.size
        twin.restore(self.left.goal, self.right.goal)
        return twin

    def picture(self, view: View, interactive: bool = False) -> Picture:
        """Return the shapes and labels that `view`, one half of the window, shows now, even during an animation.

        An `interactive` picture also has the handles that the mouse can drag.
        """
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
        # Figures that can share a camera count as the same class.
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
        """Return new cameras for the window's left and right views, as the user steps through the covering check.

        Each camera is aimed at what the present step examines, such as a cap's rim or an uncovered point.
        """
        left, right = self.left.figure, self.right.figure
        camera = left.camera_for_step(self.left.blank(self.left.goal))
        return [camera, right.camera_for_step(self.right.blank(following(left, camera, right, self.right.goal)))]

    def _change_figure(self, view: View) -> None:
        """Reset the camera of a view that has just switched to another kind of picture, such as from globe to map.

        If the window's two views are set to rotate together, they are then made to face the same way.
        """
        figure, other = view.figure, self.right if view is self.left else self.left
        camera = figure.close_up(view.blank()) if self.session.close_up else view.first_camera()
        follows = (view is self.left) != self.left.figure.leads_linked_views
        view.set_camera(following(other.figure, other.goal, figure, camera) if follows else camera)
        self.align_cameras(view)

    def _holds_still(self, change: Change) -> bool:
        """Return whether the cameras should stay still after this change to the application state.

        They stay still after the user edits the caps, so that the effect is easy to see. They may move again when the
        user navigates, for example by selecting another cap.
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
        """Return whether the window's cameras must be aimed again, to keep showing the right part of the sphere.

        On S³ and higher spheres, the window zooms in on one cap or one uncovered point. The cameras must follow if, for
        example, the user selects another cap. `change` holds flags that say which parts of the application state have
        just changed. `before` records what the window showed until then.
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
        """Return whether a camera that is zoomed in on an uncovered area must be aimed again after `change`.

        That can happen when the area's outline has just been computed, or when the user selects another area.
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
