"""Drives animations by elapsed time, so that slow frames do not make them last longer."""

from __future__ import annotations

from collections.abc import Callable

from PyQt6.QtCore import QElapsedTimer, QObject, QTimer

from sphcov_gui.model.events import Change
from sphcov_gui.ui.context import Context


class Animator(QObject):
    """A timer that drives an animation.

    `stopped_by` lists kinds of change to the application state. The animation stops early if other code makes such a
    change.
    """

    def __init__(self, context: Context, stopped_by: Change) -> None:
        QObject.__init__(self, context)
        self._session = context.session
        self._frame: Callable[[float], None] = lambda _: None
        self._seconds, self._drawing = 0.0, False
        self._clock, self._timer = QElapsedTimer(), QTimer(self)
        self._timer.setInterval(16)
        self._timer.timeout.connect(lambda: self._show(self._clock.elapsed() / 1000 / self._seconds))
        context.closed.connect(self.stop)
        context.session.events.listen(stopped_by, self._interrupted)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def start(self, seconds: float, frame: Callable[[float], None]) -> None:
        """Run an animation for `seconds`, calling `frame` with its progress from 0 to exactly 1.

        If the user has switched animations off, `frame` is called only once, with 1.
        """
        self._frame, self._seconds = frame, seconds
        if seconds > 0 and self._session.look.animate:
            self._clock.start()
            self._timer.start()
            self._show(0)
        else:
            self._show(1)

    def stop(self) -> None:
        self._timer.stop()

    def _show(self, share: float) -> None:
        if share >= 1:
            self.stop()
        self._drawing = True
        try:
            self._frame(min(share, 1))
        except Exception:
            self.stop()
            raise
        finally:
            self._drawing = False

    def _interrupted(self, _: Change) -> None:
        if not self._drawing:
            self.stop()
