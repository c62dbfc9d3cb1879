"""Limits on an open-ended search: a number of seconds, a number of attempts, or whichever runs out first."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator

from sphcov_gui.engine.monitor import Cancelled, Monitor


class Budget(Monitor):
    """Limits a search by time and by its number of attempts (`tries`).

    The search polls this object to learn when to stop. `check` raises `Cancelled` once the time is up or the user
    cancels. `next_try` returns False once the attempts are used up.
    """

    def __init__(self, seconds: float | None, tries: int | None, monitor: Monitor | None) -> None:
        if seconds is not None and not 0 < seconds < math.inf:
            raise ValueError(f"the time must be a positive number of seconds, not {seconds}")
        if tries is not None and not tries >= 1:
            raise ValueError(f"the number of tries must be 1 or more, not {tries}")
        super().__init__()
        self.tries = 0
        self._outer = monitor or Monitor()
        self._seconds, self._most = seconds or math.inf, tries or math.inf
        self._began = time.monotonic()
        self._enforced, self._grace = False, 0.0

    def start(self) -> None:
        """Restart the clock against which a search's time limit is measured."""
        self._began = time.monotonic()

    def enforce(self, grace: float = 0.0) -> None:
        """Start to enforce a search's limits on time and on its number of attempts, allowing `grace` extra seconds.

        Until this is called, only the user can stop the search.
        """
        self._enforced, self._grace = True, grace

    @property
    def cancelled(self) -> bool:
        return self._outer.cancelled or (
            self._enforced and time.monotonic() - self._began > self._seconds + self._grace
        )

    def quiet(self) -> Monitor:
        return self

    def next_try(self, text: str) -> bool:
        """Return whether a search may make another attempt. If so, count the attempt and report `text` as progress."""
        if self._enforced and self.tries >= self._most:
            return False
        self.check()
        elapsed = time.monotonic() - self._began
        fraction = min(max(elapsed / self._seconds, self.tries / self._most), 1)
        self._outer.report(text, fraction, elapsed / fraction - elapsed if fraction else None)
        self.tries += 1
        return True

    @contextlib.contextmanager
    def until_time_is_up(self) -> Iterator[None]:
        """Return a context manager whose block ends without an error when a search's time limit is reached.

        If the user cancels the search, `Cancelled` is still raised.
        """
        try:
            yield
        except Cancelled:
            if self._outer.cancelled or not self.cancelled:
                raise
