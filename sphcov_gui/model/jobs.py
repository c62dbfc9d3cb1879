"""The interface for running slow work. The window uses threads, while scripts and tests run each job at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from sphcov_gui.engine import Cancelled, Monitor

T = TypeVar("T")


class Runner(Protocol):
    """Runs slow jobs, each under a name called its channel.

    A new job cancels any older job with the same channel, so that a stale result is never delivered.
    """

    def submit(
        self,
        channel: str,
        job: Callable[[Monitor], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """Start `job` under the name `channel`, and cancel any earlier job that was started under that name.

        `done` receives the job's result. `failed` receives the error if the job fails or the user cancels it. Both run
        on the main thread, and neither is called for a job that a newer job has replaced.
        """

    def drop(self, channel: str) -> None:
        """Cancel the job that was submitted under the name `channel`. Neither its result nor an error is reported."""

    def later(self, seconds: float, action: Callable[[], None]) -> None:
        """Call `action` on the main thread after a delay. A background job uses this to show an early result."""


class InlineRunner:
    """A job runner without threads: it runs each job at once, and returns when the job has finished."""

    def __init__(self, monitor: Monitor | None = None) -> None:
        self.monitor = monitor or Monitor()

    def submit(
        self,
        channel: str,
        job: Callable[[Monitor], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        try:
            result = job(self.monitor)
        except (ValueError, Cancelled) as error:
            if failed is None:
                raise
            failed(error)
        else:
            done(result)

    def drop(self, channel: str) -> None:
        """Ignore a request to cancel a job, since this runner finishes each job as soon as it is submitted."""

    def later(self, seconds: float, action: Callable[[], None]) -> None:
        """Ignore a request to call `action` after a delay, since jobs here run synchronously, with no event loop."""
