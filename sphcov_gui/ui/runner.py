"""Runs the model's jobs on threads, and hands their results back on the GUI thread."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PyQt6.QtCore import QObject, Qt, QTimer, pyqtSignal

from sphcov_gui.engine import Cancelled, Monitor

T = TypeVar("T")

# These jobs only add detail. They start after the frame that is about to be drawn, rather than compete with it.
_AFTER_THE_FRAME = ("holes", "outline", "outcomes")
_PAUSE_MS = 15


@dataclass(eq=False)
class Job:
    channel: str
    work: Callable[[Monitor], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None] | None
    started: float = field(default_factory=time.monotonic)
    progress: tuple[str, float | None, float | None] = ("Working", None, None)
    wanted: bool = True
    thread: threading.Thread | None = None

    def __post_init__(self) -> None:
        self.monitor = Monitor(self._report)

    def _report(self, text: str, fraction: float | None, seconds_left: float | None) -> None:
        self.progress = (text, fraction, seconds_left)


class ThreadRunner(QObject):
    """One job at a time on each channel. A newer one cancels it and takes its place."""

    changed = pyqtSignal(arguments=[])
    _finished = pyqtSignal(object, object, object, arguments=["job", "result", "problem"])

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self._running: dict[str, Job] = {}
        self._next: dict[str, Job] = {}
        self._closed = False
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._start_all)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def jobs(self) -> list[Job]:
        """Those whose results are awaited."""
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

    def drop(self, channel: str) -> None:
        self._next.pop(channel, None)
        if job := self._running.get(channel):
            job.wanted = False
            job.monitor.cancel()

    def cancel(self, channel: str | None = None) -> None:
        """The user's Cancel, for one channel or all. Each job's `failed` hears of it at once."""
        stopped = [job for job in self.jobs if channel in (None, job.channel)]
        for job in stopped:
            self.drop(job.channel)
        for job in stopped:
            if job.failed:
                job.failed(Cancelled())
        self.changed.emit()

    def close(self) -> None:
        self._closed = True
        for channel in [*self._running, *self._next]:
            self.drop(channel)
        for job in self._running.values():
            assert job.thread
            job.thread.join(5)
        self._running.clear()

    def _start_all(self) -> None:
        for channel in list(self._next):
            self._start(channel)

    def _start(self, channel: str) -> None:
        if channel not in self._running and (job := self._next.pop(channel, None)):
            self._running[channel] = job
            # Not a QThread: on macOS those have too small a stack for OpenBLAS.
            job.thread = threading.Thread(target=self._work, args=(job,), name=f"sphcov {channel}", daemon=True)
            job.thread.start()
        self.changed.emit()

    def _work(self, job: Job) -> None:
        result = problem = None
        try:
            result = job.work(job.monitor)
        except Exception as error:
            problem = error
        with suppress(RuntimeError):  # the window is gone
            self._finished.emit(job, result, problem)

    def _deliver(self, job: Job, result: object, problem: Exception | None) -> None:
        if self._closed:
            return
        del self._running[job.channel]
        self._start(job.channel)
        if not job.wanted:
            return
        if problem is None:
            job.done(result)
            return
        if job.failed:
            job.failed(problem)
        # `failed` explains refusals. Anything else is our fault, and goes on to the exception hook.
        if not isinstance(problem, (Cancelled, ValueError, OSError, MemoryError) if job.failed else Cancelled):
            raise problem
