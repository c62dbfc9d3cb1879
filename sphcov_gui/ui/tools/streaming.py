"""A background job that delivers partial results while it runs."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from sphcov_gui.engine import Monitor
from sphcov_gui.ui.context import Context

PostResult = Callable[[Any], None]


class StreamingJob(QObject):
    """Runs a background job that reports partial results, and emits them as Qt signals on the GUI thread.

    If the job is restarted, no more results are emitted from its earlier run.
    """

    partial_result = pyqtSignal(object, arguments=["news"])
    ticked = pyqtSignal(arguments=[])
    """Emitted ten times a second while the background job runs, after any new partial results have been emitted."""
    ended = pyqtSignal(object, arguments=["error"])
    """Emitted when the background job has ended and all its partial results have been emitted.

    The argument is None on success, or else the exception. That exception is `Cancelled` if the user stopped the job.
    """

    def __init__(self, context: Context, channel: str) -> None:
        QObject.__init__(self, context)
        self._runner, self._channel = context.runner, channel
        self._posts: deque[object] = deque()
        self._timer = QTimer(self)
        self._timer.setInterval(100)
        self._timer.timeout.connect(self._tick)
        context.closed.connect(self.drop)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    @property
    def progress(self) -> tuple[str, float | None]:
        job = next((job for job in self._runner.jobs if job.channel == self._channel), None)
        return job.progress[:2] if job else ("", None)

    def start(self, work: Callable[[Monitor, PostResult], object]) -> None:
        posts = self._posts = deque()

        def job(monitor: Monitor) -> None:
            monitor.report("Getting ready")
            work(monitor, posts.append)

        self._timer.start()
        self._runner.submit(self._channel, job, self._end, self._end)

    def stop(self) -> None:
        """Cancel the background job, emit the partial results that it has produced so far, and then emit `ended`."""
        self._runner.cancel(self._channel)

    def drop(self) -> None:
        """Cancel the background job without emitting any signal, and discard its undelivered results."""
        self._timer.stop()
        self._posts = deque()
        self._runner.drop(self._channel)

    def _deliver(self) -> None:
        while self._posts:
            self.partial_result.emit(self._posts.popleft())

    def _tick(self) -> None:
        self._deliver()
        if self.running:
            self.ticked.emit()

    def _end(self, error: Exception | None) -> None:
        self._deliver()
        self.drop()
        self.ended.emit(error)
