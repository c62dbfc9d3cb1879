"""Where slow work runs. The window supplies a runner with threads; scripts and tests run it on the spot."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from sphcov_gui.engine import Cancelled, Monitor

T = TypeVar("T")


class Runner(Protocol):
    def submit(
        self,
        channel: str,
        job: Callable[[Monitor], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """Run `job`, in place of any on the same channel, whose result is then never delivered.

        `done` and `failed` run on the model's thread. `failed` also hears when the user cancels.
        """

    def drop(self, channel: str) -> None:
        """Stop the channel's job and deliver nothing."""


class InlineRunner:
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
        """Nothing is ever running."""
