"""Runs slow jobs on background threads, and delivers their results on the GUI thread."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from PyQt6.QtCore import QObject, Qt, QTimer, pyqtSignal

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.engine.support import threads

T = TypeVar("T")

# These jobs only add detail. They start after the frame that is about to be drawn, rather than compete with it.
_AFTER_THE_FRAME = ("holes", "outline", "outcomes", "overlap")
_PAUSE_MS = 15
_SECONDS_TO_STOP = 5


@dataclass(eq=False)
class Job:
    channel: str
    work: Callable[[Monitor], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None] | None
    started: float = field(default_factory=time.monotonic)
    progress: tuple[str, float | None, float | None] = ("Working", None, None)
    wanted: bool = True
    outcome: Future[Any] | None = None
    """The future that holds this background job's result. It is None until the job starts."""

    def __post_init__(self) -> None:
        self.monitor = Monitor(self._report)

    def _report(self, text: str, fraction: float | None, seconds_left: float | None) -> None:
        self.progress = (text, fraction, seconds_left)


class ThreadRunner(QObject):
    """Runs jobs on background threads, and delivers their results on the GUI thread.

    Each job is submitted under a name, called its channel. A new job cancels and replaces any older job on the same
    channel.
    """

    changed = pyqtSignal(arguments=[])
    _handed_over = pyqtSignal(object, arguments=["action"])

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self._running: dict[str, Job] = {}
        self._next: dict[str, Job] = {}
        self._last_queued: dict[str, Future[None]] = {}
        self._closed = False
        self._signalling = threading.Lock()
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._start_all)
        self._handed_over.connect(self._run_handed_over, Qt.ConnectionType.QueuedConnection)

    @property
    def jobs(self) -> list[Job]:
        """The background jobs that are running or waiting to run, apart from those that have been cancelled."""
        return [job for job in (*self._running.values(), *self._next.values()) if job.wanted]

    @property
    def busy(self) -> bool:
        return bool(self._running or self._next)

    def submit(
        self,
        channel: str,
        job: Callable[[Monitor], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        if not self._closed:
            self.drop(channel)
            self._next[channel] = Job(channel, job, done, failed)
            if channel not in _AFTER_THE_FRAME:
                self._start(channel)
            elif not self._pause.isActive():
                self._pause.start(_PAUSE_MS)

    def queue(
        self, channel: str, work: Callable[[], object], ended: Callable[[BaseException | None], None] = lambda _: None
    ) -> None:
        """Run `work` on a background thread, after all work that was queued under the same `channel` name.

        `ended` is then called with the exception, or with None on success. The work is never cancelled, shows no
        progress bar, and finishes before the window closes.
        """
        earlier = self._last_queued.get(channel)

        def run() -> None:
            if earlier:
                wait([earlier])
            work()

        self._last_queued[channel] = outcome = threads.start(channel, run)
        outcome.add_done_callback(lambda _: self._from_worker(partial(ended, outcome.exception())))

    def later(self, seconds: float, action: Callable[[], None]) -> None:
        """Run `action` on the GUI thread after `seconds`, unless the window has closed. Any thread may call this."""
        self._from_worker(lambda: QTimer.singleShot(round(1000 * seconds), partial(self._run_handed_over, action)))

    def wait(self, channel: str, seconds: float) -> None:
        """Wait up to `seconds` for the background job named `channel`, and run its callback if it finishes in time.

        This freezes the interface, so use it only before the window is shown.
        """
        job = self._running.get(channel)
        if job and job.outcome and wait([job.outcome], seconds).done:
            self._deliver(job)

    def drop(self, channel: str) -> None:
        self._next.pop(channel, None)
        if job := self._running.get(channel):
            job.wanted = False
            job.monitor.cancel()

    def cancel(self, channel: str | None = None) -> None:
        """Cancel the background job that was submitted under the name `channel`, or all jobs if `channel` is None.

        The failure callback of each cancelled job is called at once, with a `Cancelled` exception.
        """
        stopped = [job for job in self.jobs if channel in (None, job.channel)]
        for job in stopped:
            self.drop(job.channel)
        for job in stopped:
            if job.failed:
                job.failed(Cancelled())
        self.changed.emit()

    def close(self) -> None:
        """Stop all background jobs.

        Call this before this object is deleted. Otherwise a worker thread could emit a signal on the deleted object and
        crash the process.
        """
        with self._signalling:
            self._closed = True
        for channel in [*self._running, *self._next]:
            self.drop(channel)
        wait([job.outcome for job in self._running.values() if job.outcome], _SECONDS_TO_STOP)
        wait(self._last_queued.values())
        self._running.clear()

    def _start_all(self) -> None:
        for channel in list(self._next):
            self._start(channel)

    def _start(self, channel: str) -> None:
        if channel not in self._running and (job := self._next.pop(channel, None)):
            self._running[channel] = job
            # Not a QThread: on macOS those have too small a stack for OpenBLAS.
            job.outcome = threads.start(channel, lambda: job.work(job.monitor))
            job.outcome.add_done_callback(lambda _: self._from_worker(partial(self._deliver, job)))
        self.changed.emit()

    def _from_worker(self, action: Callable[[], None]) -> None:
        with self._signalling:
            if not self._closed:
                self._handed_over.emit(action)

    def _run_handed_over(self, action: Callable[[], None]) -> None:
        if not self._closed:
            action()

    def _deliver(self, job: Job) -> None:
        if self._running.get(job.channel) is not job:  # already delivered by `wait`
            return
        del self._running[job.channel]
        self._start(job.channel)
        assert job.outcome
        if not job.wanted:
            return
        problem = job.outcome.exception()
        if problem is None:
            job.done(job.outcome.result())
            return
        assert isinstance(problem, Exception)
        if job.failed:
            job.failed(problem)
        # `failed` explains expected errors. Anything else is a bug, and goes on to the exception hook.
        if not isinstance(problem, (Cancelled, ValueError, OSError, MemoryError) if job.failed else Cancelled):
            raise problem
