"""Progress reports and cancellation for long computations."""

from __future__ import annotations

import threading
from collections.abc import Callable

_UNITS = (("hour", 3600), ("minute", 60), ("second", 1))


class Cancelled(Exception):
    """Raised inside a long computation when the caller has asked it to stop, by calling `Monitor.cancel`."""


class Monitor:
    """Receives the progress of a long computation, and lets another thread cancel that computation.

    Pass it to the computation as `monitor=`.

    Parameters
    ----------
    on_progress : callable, optional
        Called on the computing thread as ``on_progress(text, fraction, seconds_left)``. Either number may be None.
    """

    def __init__(self, on_progress: Callable[[str, float | None, float | None], None] | None = None) -> None:
        self._on_progress = on_progress
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """Ask the monitored computation to stop, from any thread. The computation soon raises `Cancelled`."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        """Whether this monitor's computation has been asked to stop, by a call of `cancel`."""
        return self._cancelled.is_set()

    def check(self) -> None:
        """Raise `Cancelled` if the computation that this monitor follows has been asked to stop."""
        if self.cancelled:
            raise Cancelled

    def report(self, text: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        """Pass a progress report to this monitor's `on_progress` callback. Raises `Cancelled` after `cancel`."""
        self.check()
        if self._on_progress:
            self._on_progress(text, fraction, seconds_left)

    def quiet(self) -> Monitor:
        """Return a monitor for a sub-computation. It reports no progress, but is cancelled along with this monitor."""
        inner = Monitor()
        inner._cancelled = self._cancelled
        return inner


def duration(seconds: float) -> str:
    """Format a duration, such as "40 seconds" or "3 minutes".

    It is given in minutes from 90 seconds on, and in hours from 90 minutes on.
    """
    unit, size = next(((unit, size) for unit, size in _UNITS if seconds >= 1.5 * size), _UNITS[-1])
    count = max(round(seconds / size), 1)
    return f"{count} {unit}{'s' * (count != 1)}"
