"""Tools > Improve, which moves the caps' centres so that they cover better. It also plots the progress."""

from __future__ import annotations

import time
from functools import partial

from PyQt6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QWidget

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing.improving import ImproveRun, ImproveUpdate, run_improve
from sphcov_gui.model.events import Change
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.plot_widget import load_matplotlib
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, sentence
from sphcov_gui.ui.tools.fields import seconds_box, seed_box
from sphcov_gui.ui.tools.improvement_plot import ImprovementPlot
from sphcov_gui.ui.tools.panel import ToolPanel
from sphcov_gui.ui.tools.streaming import PostResult

_INTRODUCTION = "Moves the centres so that the same caps cover better. No cap is added or resized."
_MIN_PAUSE_SECONDS = 0.08  # seconds, at least, for which a verdict stands before the caps move again


def _user_is_busy() -> bool:
    """Return whether the user is typing or has a modal dialog open. The optimiser must not move the caps then."""
    typing = isinstance(QApplication.focusWidget(), (QAbstractSpinBox, QLineEdit))
    return typing or QApplication.activeModalWidget() is not None


def _work(document: Document, seconds: float, seed: int, monitor: Monitor, post: PostResult) -> None:
    load_matplotlib()
    run_improve(document, seconds, seed, monitor, post)


class ImprovePanel(ToolPanel):
    def __init__(self, context: Context) -> None:
        self.seconds, self.seed, self.plot = seconds_box(20), seed_box(), ImprovementPlot(context.session)
        self.how_good, body = ElidedLabel("quiet"), QWidget()
        body.setLayout(column(self.plot, self.how_good))
        super().__init__(context, "Improve", {"Time limit": self.seconds, "Seed": self.seed}, body)
        self._run: ImproveRun | None = None
        self._moved_at = 0.0
        self._next_move: float | None = None
        self.task.partial_result.connect(self._gained)
        self.task.ticked.connect(self._tick)
        self.task.ended.connect(self._ended)
        self._session.events.listen(Change.CAPS, self._edited)
        self.report(_INTRODUCTION)

    def start(self) -> None:
        session = self._session
        self._run, self._next_move = ImproveRun(session), 0.0
        self.task.start(partial(_work, session.document, self.seconds.number, self.seed.number))
        # The displayed slice follows the least-covered point, which jumps about as the caps move. Hold it still.
        spot, undisturbed = session.analysis.selected_hole, session.walk.step == Step() and not session.close_up
        if spot and undisturbed and session.selected is None and session.document.dimension > 3:
            self.visit(spot.point)
        self._tick()

    def _gained(self, gain: ImproveUpdate) -> None:
        assert self._run
        self._run.add(gain)

    def _tick(self) -> None:
        run, analysis, now = self._run, self._session.analysis, time.monotonic()
        assert run
        if self._next_move is None:
            # Rest for half as long as the last move took to draw and check, so that a slow machine keeps up too.
            if analysis.deepest or analysis.problem:
                self._next_move = now + max(_MIN_PAUSE_SECONDS, (now - self._moved_at) / 2)
        elif now >= self._next_move and not _user_is_busy() and run.show_best():
            self._moved_at, self._next_move = now, None
        run.tick()
        self._show_run(run)
        self.report(run.summary or "Getting ready…")

    def _ended(self, error: Exception | None) -> None:
        run = self._run
        assert run
        run.tick()
        with self._session.events.held():
            run.show_best()
            self.end_visit()
        self._show_run(run)
        how = "Finished." if error is None else "Stopped." if isinstance(error, Cancelled) else sentence(error)
        if run.shown is not run.start:
            self.report(f"{run.summary}.  {how} One Undo puts every centre back.")
        else:
            self.report(f"{how} Nothing better was found, so nothing has changed.")
        if error and not isinstance(error, Cancelled):
            self._context.dialogs.tell("The search for better centres failed", sentence(error))

    def _show_run(self, run: ImproveRun | None) -> None:
        self.plot.show_run(run, going_on=self.task.running)
        self.how_good.setText(f"Best so far: {run.how_good}." if run and run.how_good else "")

    def _edited(self, _: Change) -> None:
        if self._run and not self._run.edited_elsewhere:
            return
        interrupted, self._run = self.task.running, None
        self.task.drop()
        self.end_visit()
        self._show_run(None)
        self.report("Stopped, because the caps or the region have changed." if interrupted else _INTRODUCTION)
