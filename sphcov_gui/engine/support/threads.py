"""Helpers for running work on a background thread."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from sphcov_gui.engine.monitor import Monitor

T = TypeVar("T")

_SECONDS_BETWEEN_CHECKS = 0.05


def start(name: str, work: Callable[[], T]) -> Future[T]:
    """Run `work` on a new daemon thread, and return its future. Unlike a thread pool, it never delays Python's exit."""
    outcome: Future[T] = Future()
    outcome.set_running_or_notify_cancel()

    def run() -> None:
        try:
            result = work()
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(result)

    threading.Thread(target=run, name=f"sphcov {name}", daemon=True).start()
    return outcome


def interruptible(name: str, work: Callable[[], T], monitor: Monitor) -> T:
    """Run `work()` on another thread and return its result, so that `monitor` can cancel the wait.

    This is for library calls that cannot be stopped. After a cancellation the call runs to its end, and its result is
    dropped.
    """
    outcome = start(name, work)
    while not wait([outcome], _SECONDS_BETWEEN_CHECKS).done:
        monitor.check()
    return outcome.result()
