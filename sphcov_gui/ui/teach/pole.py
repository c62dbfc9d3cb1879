"""Lets the user move the pole: the point of the sphere from which the stereographic projection is made.

The covering algorithm uses this projection. It is run again for each new pole, to show students that its answer does
not depend on the pole.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PyQt6.QtCore import QObject, QTimer
from PyQt6.QtWidgets import QSizePolicy

from sphcov_gui.engine import Monitor, Verdict
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane
from sphcov_gui.engine.recursion.nodes import root
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import words
from sphcov_gui.model.walk.level import Level
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.figures.teaching.inversion import sphere_point_at
from sphcov_gui.scene.lesson_cameras import ball_camera, unobstructed_ball_camera
from sphcov_gui.scene.pole_motion import pole_of, rotate_pole, turned
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.mouse import Drag, Pointer
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import ElidedLabel
from sphcov_gui.ui.teach.animator import Animator
from sphcov_gui.ui.teach.inversion import GRAB_RADIUS
from sphcov_gui.ui.teach.s3_rotation import S3RotationPanel

_NUDGE = np.radians(3)
_NUDGES = {"Left": ("l&eft", -1, 0), "Right": ("r&ight", 1, 0), "Up": ("&up", 0, 1), "Down": ("&down", 0, -1)}
_RERUN_MS = 200
_HIGHEST_DIMENSION = 4  # above it, the views have too few axes to steer the pole by


class PoleRecheck(QObject):
    """Checks again whether the caps cover, each time the user moves the pole of the stereographic projection.

    The covering algorithm uses that projection. A label reports whether all the poles tried gave the same answer.
    """

    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self._context, self._session = context, context.session
        self.line = ElidedLabel("heading")
        # the view's title shrinks instead
        self.line.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.line.setMargin(2)
        self.line.setToolTip("As the pole moves, the covering is checked again from each new position")
        self.line.setAccessibleName("The verdict from the poles tried")
        self._found: list[bool] = []
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._run)
        context.closed.connect(self._timer.stop)
        self._session.events.listen(Change.CAPS | Change.LOOK | Change.STEP, self._follow)

    @property
    def waiting(self) -> bool:
        return self._timer.isActive()

    def pole_moved(self) -> None:
        if not self.waiting and self._session.look.verdict:
            self._timer.start(_RERUN_MS)

    def forget(self) -> None:
        self._found = []
        self._timer.stop()
        self._context.runner.drop("pole")
        self._show()

    def _follow(self, change: Change) -> None:
        if change & Change.CAPS:
            self.forget()
        self._show()

    def _run(self) -> None:
        document, pole = self._session.document, pole_of(self._session)
        caps, region = document.caps, document.drawn_region
        pieces = range(len(region.pieces)) if region else [None]

        def covered(monitor: Monitor) -> bool:
            return all(root(caps, pole=pole, region=region, piece=piece).covered(monitor) for piece in pieces)

        self._context.runner.submit("pole", covered, self._arrived, lambda _: self.forget())

    def _arrived(self, covered: bool) -> None:
        self._found.append(covered)
        self._show()

    def _show(self) -> None:
        session, found = self._session, self._found
        verdict = session.analysis.verdict
        answers = {*found, *([] if verdict is None else [verdict is not Verdict.UNCOVERED])}
        text = ""
        if found and session.look.verdict and not session.level.node.path:
            answer = (
                "the verdicts differ" if len(answers) > 1 else "covered from each" if found[0] else "the hole remains"
            )
            text = f"Tried {words.count(len(found) + 1, 'pole')}: {answer}"
        self.line.setText(text)
        self.line.setVisible(bool(text))


class PoleControls(QObject):
    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self._context, self._session, self._views = context, context.session, context.views
        self.recheck = PoleRecheck(context)
        self.camera_animator = Animator(context, Change.OPENED | Change.STEP | Change.POLE | Change.LOOK)
        self.rotation_panel: S3RotationPanel | None = None
        self.keeps_image_framed = False
        """Whether the camera zooms automatically to keep the caps' stereographic projections in sight.

        The projections move and change size as the user drags the point that they are projected from.
        """
        self.restore_page_pole: Callable[[], bool] = lambda: False
        """A callback that moves the pole of the stereographic projection back to where the current lesson put it.

        The callback returns False if no lesson applies to the loaded caps.
        """
        self._rotation_panel_open = False
        self._auto_selected: int | None = None
        """The index of a cap that the program has selected on the user's behalf, or None.

        When the user opens the sliders that rotate the 3-sphere, the program selects a cap to watch, unless one is
        already selected. The index is kept so that the cap can be deselected when the sliders are closed.
        """
        self._saved_view: tuple[Level, Camera] | None = None
        """The camera to restore when the user closes the controls for rotating a 3-sphere, or None.

        The camera is paired with a snapshot of the caps that it showed, so that later changes can be detected.
        """
        self._drag_rotation: Floats | None = None
        """The rotation matrix by which the current mouse drag has moved the pole of the stereographic projection.

        It is None between drags.
        """
        context.commands.add(*self._commands())
        self._button = context.commands.button("pole.turning", "Turn")
        context.places.add(Place.ABOVE_RIGHT_VIEW, self.recheck.line, self._button)
        context.mouse.drags.insert(0, self._grab)
        context.mouse.presses.append(lambda _: self.camera_animator.stop())
        context.mouse.releases.append(self._released)
        self._session.events.listen(Change.STEP | Change.CAPS, self._refresh)

    def _commands(self) -> list[Command]:
        return [
            *(
                Command(
                    f"pole.{key.lower()}",
                    ViewMenu.POLE,
                    20,
                    f"Move the pole {text}",
                    partial(self._nudge, np.array(way, dtype=float)),
                    (f"Alt+{key}",),
                    enabled=self._movable,
                )
                for key, (text, *way) in _NUDGES.items()
            ),
            Command(
                "pole.turning",
                ViewMenu.POLE,
                10,
                "Turn the &four-dimensional sphere",
                lambda: self.show_rotation_panel(not self._rotation_panel_open),
                ("T",),
                "Turn S³ in its six planes, or take the pole across a rim",
                self._turnable,
                lambda: self._rotation_panel_open,
            ),
            Command("pole.reset", ViewMenu.POLE, 10, "Rese&t the pole", self._reset, ("Shift+R",)),
        ]

    def _movable(self) -> bool:
        node = self._session.level.node
        return not node.path and node.dimension <= _HIGHEST_DIMENSION

    def _turnable(self) -> bool:
        return self._movable() and self._session.document.dimension == 4

    def rotate_pole(self, turn: Floats, follow: bool = True) -> None:
        rotate_pole(self._views, turn, follow)
        if self._saved_view and self._turnable():
            self._views.restore(self._views.left.camera, ball_camera(self._views.right))
        elif self.keeps_image_framed:
            right = self._views.right
            home = right.figure.home(right.blank())
            self._views.restore(self._views.left.camera, replace(home, axes=right.camera.axes))
        self.recheck.pole_moved()

    def _reset(self) -> None:
        self.recheck.forget()
        if not self.restore_page_pole():
            self._session.set_pole(None)
            self._views.reset()

    def show_rotation_panel(self, shown: bool, frame: bool = True) -> None:
        self._rotation_panel_open = shown
        if shown and self.rotation_panel is None:
            self.rotation_panel = S3RotationPanel(self._context, self.rotate_pole)
            self.rotation_panel.across.valueChanged.connect(self._aim_at_ball)
            self._context.places.add(Place.UNDER_VIEWS, self.rotation_panel)
        self._refresh(Change.STEP)
        saved_view, self._saved_view, views = self._saved_view, None, self._views
        if shown and frame and self._turnable():
            views.finish()
            level, before, self._auto_selected = self._session.level, views.right.camera, None
            # only a selected ball is drawn whole
            if self._session.selected is None and level.featured_index is not None:
                self._auto_selected = int(level.node.numbers[level.featured_index])
                self._session.select(self._auto_selected)
            views.finish()
            self._saved_view = level, before
            self._aim_at_ball()
        elif saved_view and frame:
            self._restore_view(*saved_view)
        self._context.commands.refresh()

    def _aim_at_ball(self) -> None:
        if self._saved_view:
            self._views.restore(self._views.left.camera, unobstructed_ball_camera(self._views.right))

    def _restore_view(self, before: Level, camera: Camera) -> None:
        """Move the camera back to where it was before the user opened the panel for rotating the 3-sphere.

        `camera` is the camera from that time, and `before` records the scene that it showed. If the scene has changed,
        the camera goes to a default position instead.
        """
        if self._auto_selected is not None and self._session.selected == self._auto_selected:
            self._session.select(None)
        level, right = self._session.level, self._views.right
        if level.node is not before.node or level.featured_index != before.featured_index:
            camera = (right.figure.close_up if self._session.close_up else right.figure.home)(right.blank())
        self._views.restore(self._views.left.goal, camera)

    def _refresh(self, _: Change) -> None:
        self._button.setVisible(self._turnable())
        if self.rotation_panel:
            self.rotation_panel.setVisible(self._rotation_panel_open and self._turnable())

    def _nudge(self, way: Floats) -> None:
        pole = pole_of(self._session)
        self.rotate_pole(turn_in_plane(pole, self._heading(pole, way), _NUDGE))

    def _heading(self, pole: Floats, way: Floats) -> Floats:
        """Return the direction in which an arrow key moves `pole`, the pole of the stereographic projection.

        `way` is the arrow's (x, y) direction on screen. The result is a vector with as many coordinates as `pole`.
        """
        left, right = (view.camera.axes for view in self._views.both)
        if len(pole) == 2:  # Right and Up go clockwise round the circle, wherever the pole is
            mirrored = np.sign(np.linalg.det(left[:2, :2]))
            return way.sum() * mirrored * np.array([pole[1], -pole[0]])
        if len(pole) == 4:  # along the right view's axes
            return way @ right[:2] @ self._session.tree.root.chart.axes
        toward_viewer = left[2]
        if self._views.left.figure.shows_inversion and way[1]:  # the pole is on top, so Up is away
            return -way[1] * toward_viewer
        heading = way @ left[:2]
        at_the_edge = np.linalg.norm(np.cross(heading, pole)) < 0.1
        return toward_viewer if at_the_edge else heading

    def _grab(self, pointer: Pointer) -> Drag | None:
        view = pointer.view
        if view is not self._views.left or not view.kind.drags_pole or self._session.level.node.path:
            return None
        figure, picture, pole = view.figure, view.blank(), pole_of(self._session)
        if len(pole) == 4 and not figure.in_sight(picture, pole):
            return None
        near = np.linalg.norm(figure.marker_pixel(picture, pole) - pointer.pixel) <= GRAB_RADIUS
        return self._drag if near else None

    def _drag(self, pointer: Pointer) -> None:
        figure, dimension = pointer.view.figure, self._session.document.dimension
        if not self._movable():
            return
        self._session.hover(None)  # or the mouse's marker would stay where the drag began
        pick = pointer.view.pick(pointer.pixel, pole_of(self._session))
        if dimension > 2 and not figure.shows_inversion and pick:
            self.drag_to(pick.point)
        elif figure.shows_inversion or pointer.view.kind.drags_pole_past_outline:
            self.drag_to(sphere_point_at(pointer.view.blank(), pointer.pixel, dimension)[0])

    def drag_to(self, pole: Floats) -> None:
        if self._movable() and len(pole) == self._session.document.dimension:
            turn = shortest_turn(pole_of(self._session), pole)
            self._drag_rotation = (
                turn
                if self._drag_rotation is None or len(self._drag_rotation) != len(turn)
                else turn @ self._drag_rotation
            )
            self.rotate_pole(turn, follow=False)

    def _released(self, _: Pointer) -> None:
        turn, self._drag_rotation, views = self._drag_rotation, None, self._views
        figure = views.left.figure
        if turn is not None and figure.shows_inversion and len(turn) == figure.node.dimension:
            # The camera stayed still during the drag, and now catches up with the pole.
            start, goal = views.left.camera, turned(views.left.camera, turn)
            self.camera_animator.start(
                0.6, lambda share: views.restore(start.towards(goal, eased(share)), views.right.camera)
            )
