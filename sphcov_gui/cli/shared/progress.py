"""Showing the progress of any command on standard error."""

from __future__ import annotations

import shutil
import sys
import time
from typing import Self

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.monitor import duration

_SILENT_SECONDS = 1.0  # seconds before anything is shown
_LONG_RUN_SECONDS = 90.0  # a run with at least this many seconds left is announced at once
_REDRAW, _LOG = 0.1, 10.0  # seconds between lines, on a terminal and elsewhere


class TerminalMonitor(Monitor):
    """A progress display for the command line, on standard error.

    On a terminal it keeps redrawing one line. In a log file it writes a new line now and then. Use it in a `with`
    block, or call `clear`, to erase the line at the end.
    """

    def __init__(self) -> None:
        super().__init__(self._show)
        self.preface = ""
        """A line of text to print once, just before the next progress message. If none comes, it is never printed."""
        self._started = time.monotonic()
        self._shown = float("-inf")
        self._text = ""
        self._announced = False
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0

    def _show_preface(self) -> None:
        if self.preface:
            self.clear()
            print(self.preface, file=sys.stderr, flush=True)
            self.preface = ""

    def _show(self, text: str, fraction: float | None, seconds_left: float | None) -> None:
        if sys.stderr is None:  # started without a console
            return
        now, terminal = time.monotonic(), sys.stderr.isatty()
        if not fraction and (seconds_left or 0) >= _LONG_RUN_SECONDS and not self._announced:
            self._announced = True
            self._show_preface()
            self.clear()
            print(text, file=sys.stderr, flush=True)
            return
        pause_in_a_log = _LOG if text == self._text else _SILENT_SECONDS
        pause = _REDRAW if terminal else pause_in_a_log
        if now - self._started < _SILENT_SECONDS or now - self._shown < pause:
            return
        self._shown, self._text = now, text
        self._show_preface()
        line = text
        if fraction is not None:
            line += f": {fraction:.0%}"
        if seconds_left is not None:
            line += f", about {duration(seconds_left)} left"
        if terminal:
            line = line[: shutil.get_terminal_size().columns - 1]
            # The cursor goes back to the start, so that whatever is printed next overwrites the line.
            print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
            self._width = len(line)
        else:
            print(line, file=sys.stderr, flush=True)


def terminal_monitor() -> TerminalMonitor:
    """Return an object that shows a computation's progress on standard error, once it has run for a second."""
    return TerminalMonitor()
