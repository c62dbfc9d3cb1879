"""Estimates how far the exact covering test has got, and how much longer it is likely to take."""

from __future__ import annotations

import time

from sphcov_gui.engine.monitor import Monitor

_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BEFORE_FORECAST = 1.0
_NEARLY_DONE = 0.99


def share_done(cuts: int, caps: float, d: int) -> float:
    """Estimate what fraction of a test of whether caps cover is done, for a progress bar.

    The test works in R^d, and cuts a polytope with about one plane for each cap. `cuts` is the number of cuts so far,
    and `caps` is the number of caps, or an estimate of it. In a high dimension, the later cuts cost more.
    """
    return float(min(cuts / max(caps, 1), 1) ** max(1, d / 4))


class ProgressReporter:
    """Passes a computation's progress to a `Monitor`, at most ten times a second. Quick work is never reported."""

    def __init__(self, monitor: Monitor, text: str = "Looking for holes") -> None:
        self._monitor, self._text = monitor, text
        self._started = self._shown = time.monotonic()

    @property
    def due(self) -> bool:
        return time.monotonic() - self._shown >= _SECONDS_BETWEEN_REPORTS

    def show(self, fraction: float) -> None:
        self._monitor.check()
        if self.due:
            self._shown = time.monotonic()
            spent, fraction = self._shown - self._started, min(fraction, _NEARLY_DONE)
            left = spent * (1 - fraction) / fraction if fraction > 0 and spent > _SECONDS_BEFORE_FORECAST else None
            self._monitor.report(self._text, fraction, left)
