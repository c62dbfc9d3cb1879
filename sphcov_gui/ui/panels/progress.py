"""The main window's status bar, which shows hints, messages, and the progress of slow jobs with a Cancel button."""

from __future__ import annotations

import time

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QProgressBar, QStatusBar, QWidget

from sphcov_gui.engine.monitor import duration
from sphcov_gui.ui.shared.commands import Commands
from sphcov_gui.ui.shared.runner import ThreadRunner
from sphcov_gui.ui.shared.widgets import row, text_label

_SHOW_AFTER_SECONDS = 0.4  # quicker jobs never show their progress
_DAY = 86_400  # seconds; a longer estimate is too unreliable to show as a number


class StatusBar(QStatusBar):
    def __init__(self, progress: JobProgress) -> None:
        super().__init__()
        self.hints, self._holder = row(), QWidget()
        self._holder.setLayout(self.hints)
        self.addWidget(self._holder, 1)
        self.addPermanentWidget(progress)
        # Qt hides the hints behind a message only if the bar was visible when the message arrived.
        self.messageChanged.connect(lambda remark: self._holder.setVisible(not remark))


class JobProgress(QWidget):
    def __init__(self, runner: ThreadRunner, commands: Commands) -> None:
        super().__init__()
        self._runner = runner
        self.text, self._bar = text_label(), QProgressBar()
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(140, 14)
        self._bar.setTextVisible(False)
        self.setLayout(row(self.text, self._bar, commands.button("tools.cancel", "Cancel")))
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or the views would change height with every long job
        self.setSizePolicy(policy)
        self.hide()
        self._timer = QTimer(self)
        self._timer.setInterval(100)
        self._timer.timeout.connect(self._refresh)
        runner.changed.connect(self._refresh)

    def _refresh(self) -> None:
        jobs = self._runner.jobs
        if not jobs:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        slow = [job for job in jobs if time.monotonic() - job.started > _SHOW_AFTER_SECONDS]
        self.setVisible(bool(slow))
        if slow:
            text, fraction, left = slow[0].progress
            if left is not None and left >= 2:
                text += f", about {duration(left)} left" if left < _DAY else ", perhaps for days"
            self.text.setText(text)
            self._bar.setRange(0, 0 if fraction is None else 100)
            self._bar.setValue(round(100 * (fraction or 0)))
