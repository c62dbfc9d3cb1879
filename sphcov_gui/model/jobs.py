"""The interface for running slow work. The window uses threads, while scripts and tests run each job at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from sphcov_gui.engine import Cancelled, Monitor

T = TypeVar("T")


class Runner(Protocol):
    """Runs jobs on named channels. A new job cancels its channel's old one, so that no stale result is delivered."""

    def submit(
        self,
        channel: str,
        job: Callable[[Monitor], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """Run `job`, and cancel any earlier job on the same channel, whose result is then never delivered.

        The callbacks `done` and `failed` run on the model's thread. `failed` is also called if the user cancels.
        """

    def drop(self, channel: str) -> None:
        """Cancel the channel's job, without calling either of its callbacks."""

    def later(self, seconds: float, action: Callable[[], None]) -> None:
        """Schedule `action` on the model's thread after a delay. A job calls this to show an intermediate result."""


class InlineRunner:
    """Runs each job at once, on the caller's thread."""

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
        """Do nothing, since every job has already finished when `submit` returns."""

    def later(self, seconds: float, action: Callable[[], None]) -> None:
        """Do nothing, since an intermediate result could not be shown before the job ends."""
