"""The Step menu, with which the user watches the covering algorithm one step at a time, or lets it play."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QObject, QTimer
from PyQt6.QtWidgets import QAbstractButton

from sphcov_gui.model.events import Change
from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.mouse import Pointer
from sphcov_gui.ui.shared.widgets import copy_text

_STEP_MS, _DESCENT_MS = 1600, 1000


class StepPlayer(QObject):
    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self._context, self._session = context, context.session
        self.speed = 1.0
        self.playing = False
        self._queued_steps: list[Step] = []
        self._own_move = False
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._session.events.listen(Change.STEP | Change.CAPS | Change.ZOOM_TO_HOLE | Change.LESSON, self._interrupted)
        context.mouse.double_clicks.append(self._enter_clicked)
        context.commands.add(*self._commands())

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def _commands(self) -> list[Command]:
        session, walk = self._session, self._session.walk

        icons: dict[str, str | Callable[[], str]] = {
            "back": "chevron-left",
            "forward": "chevron-right",
            "play": lambda: "pause" if self.playing else "play",
            "into": "corner-right-down",
            "out": "corner-left-up",
            "start": "skip-back",
            "end": "skip-forward",
            "failure": "arrow-down-to-line",
            "hole": "scan-search",
            "why": "circle-question-mark",
        }

        def command(
            name: str,
            group: int,
            text: str | Callable[[], str],
            run: Callable[[], object],
            key: str,
            tip: str,
            enabled: Callable[[], object],
        ) -> Command:
            move = partial(self._move, run)
            return Command(f"step.{name}", "Step", group, text, move, (key,), tip, enabled, icon=icons[name])

        def hole_text() -> str:
            return "Show the &weakest spot" if session.analysis.verdict in ("covered", "touching") else "Show the &hole"

        return [
            command("back", 10, "&Back", walk.back, "Left", "One step back", lambda: not walk.at_start),
            command("forward", 10, "&Forward", walk.forward, "Right", "One step forward", lambda: not walk.at_end),
            command(
                "play",
                10,
                lambda: "&Pause" if self.playing else "&Play",
                self.toggle,
                "Space",
                "Play or pause the steps",
                lambda: True,
            ),
            command(
                "into",
                20,
                "&Into the rim",
                lambda: walk.into(session.selected),
                "Down",
                "Go down a level, into this rim",
                lambda: walk.rim_to_enter(session.selected) is not None,
            ),
            command("out", 20, "&Out of the rim", walk.out, "Up", "Go up a level", lambda: steps.above(walk.step)),
            command(
                "start",
                30,
                "To the &start",
                lambda: walk.go(Step()),
                "Home",
                "Go to the first step",
                lambda: not walk.at_start,
            ),
            command(
                "failure",
                30,
                "&To the failure",
                self.to_failure,
                "F",
                "Go down to where the recursion fails",
                lambda: walk.tree.failure,
            ),
            command(
                "end",
                30,
                "To the &end",
                walk.to_end,
                "End",
                "Go to the last step",
                lambda: (walk.tree.failure or walk.tree.outcome(())) and not walk.at_end,
            ),
            command(
                "hole",
                40,
                hole_text,
                session.zoom_to_hole,
                "H",
                "Zoom in on it in both views",
                lambda: session.analysis.selected_hole,
            ),
            command(
                "why",
                40,
                "Wh&y is it there?",
                self.why,
                "W",
                "Play the steps that find this hole",
                lambda: walk.tree.failure,
            ),
            Command(
                "edit.copy_point",
                "Edit",
                20,
                "&Copy the uncovered point",
                self._copy,
                ("Ctrl+Shift+C",),
                "Copy the uncovered point, with all its digits",
                lambda: session.level.point is not None,
                icon="copy",
            ),
        ]

    def _move(self, run: Callable[[], object]) -> None:
        """Call `run`, a menu command that moves to another step in the demonstration of the covering algorithm.

        Then take the keyboard focus away from any list or text field, so that the arrow keys go on to further steps.
        """
        run()
        if not isinstance(self._context.top_level.focusWidget(), QAbstractButton):
            self._context.view_focus_requested.emit()

    def toggle(self) -> None:
        if self.playing:
            self.stop()
            return
        if self._session.walk.at_end:
            self._session.walk.go(Step())
        self._play()
        self._tick()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        if self.playing:
            self._play()

    def to_failure(self) -> None:
        """Fast-forward the demonstration of the covering algorithm to the step that finds an uncovered point.

        The algorithm is recursive. Each recursive call that leads to the point is shown briefly, unless the user has
        switched animations off.
        """
        tour = self._session.walk.descent()
        self.stop()
        self._queued_steps = tour if self._session.look.animate else tour[-1:]
        self._timer.start(round(_DESCENT_MS / self.speed))
        self._tick()

    def why(self) -> None:
        walk = self._session.walk
        walk.go(walk.descent()[0], guided=True)
        if self._session.look.animate:
            self._play()

    def stop(self) -> None:
        self.playing, self._queued_steps = False, []
        self._timer.stop()
        self._context.commands.refresh()

    def _play(self) -> None:
        self.playing = True
        self._timer.start(round(_STEP_MS / self.speed))

    def _tick(self) -> None:
        walk, self._own_move = self._session.walk, True
        try:
            if self._queued_steps:
                walk.go(self._queued_steps.pop(0), guided=True)
            elif not walk.waiting:
                walk.forward()
        finally:
            self._own_move = walk.waiting
        if walk.at_end or not (self.playing or self._queued_steps):
            self.stop()

    def _interrupted(self, _: Change) -> None:
        """Stop the automatic playback of the covering algorithm when the user picks a step or edits the caps."""
        if self.running and not self._own_move:
            self.stop()

    def _enter_clicked(self, pointer: Pointer) -> bool:
        level = self._session.level
        if pointer.pick is None or pointer.pick.cap is None or not steps.has_rims(level.node):
            return False
        self._session.walk.go(Step(level.node.path, Stage.RIM, pointer.pick.cap))
        return True

    def _copy(self) -> None:
        level = self._session.level
        if level.point is not None:
            copy_text(self._session.document.wording.on(level.node.dimension).copyable(level.point))
            self._context.say("Copied the uncovered point")
