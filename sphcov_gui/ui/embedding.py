"""Opens the sphcov window from another Python program, such as a script, which may already be running Qt."""

from __future__ import annotations

import atexit
import signal
import sys
import threading
from collections.abc import Callable
from functools import partial
from types import TracebackType

from PyQt6 import sip
from PyQt6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PyQt6.QtWidgets import QApplication

from sphcov_gui.ui import app as application
from sphcov_gui.ui.window import Window

_POLL_MS = 200

_kept: list[QApplication] = []  # Qt's application must outlive every window
_windows: list[Window] = []
_closed: list[Window] = []


def new_window() -> Window:
    """Return a new main window that is not yet shown. The window is deleted automatically after it closes."""
    if threading.current_thread() is not threading.main_thread():
        raise ValueError("the window can only be opened from the main thread")
    if not _kept:
        app: object = QApplication.instance() or QApplication(["sphcov"])
        if not isinstance(app, QApplication):
            raise ValueError("this program has started Qt without widgets, so no window can open in it")
        application.prepare_looks(app)
        application.check_opengl()
        _kept.append(app)
        atexit.register(_close_all)
    window = Window(QSettings("sphcov", "sphcov"))
    window.setWindowIcon(application.window_icon())
    window.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)  # the host's event loop goes on
    _windows.append(window)
    window.context.closed.connect(partial(_forget, window))
    return window


def present(window: Window, block: bool) -> None:
    """Show the window. If `block` is true, also run Qt's event loop until the window closes.

    While this call blocks, Ctrl+C closes the window and raises `KeyboardInterrupt`.
    """
    hook = sys.excepthook
    if block or hook is sys.__excepthook__:  # with Python's own hook, PyQt would abort on any error in a slot
        sys.excepthook = _GuestHook(window, hook)
    application.show_fitted(window)
    if not block:
        return
    loop, poll, interrupted = QEventLoop(), QTimer(), threading.Event()
    window.context.closed.connect(loop.quit)
    poll.timeout.connect(lambda: loop.quit() if interrupted.is_set() else None)  # signals wait for Python code to run
    poll.start(_POLL_MS)
    handler, interval = signal.signal(signal.SIGINT, lambda *_: interrupted.set()), sys.getswitchinterval()
    sys.setswitchinterval(application.SWITCH_SECONDS)
    try:
        loop.exec()
    finally:
        poll.stop()
        sys.excepthook = hook
        signal.signal(signal.SIGINT, handler)
        sys.setswitchinterval(interval)
        _close(window)
    if interrupted.is_set():
        raise KeyboardInterrupt


class _GuestHook:
    """An exception hook for when another Python program, such as a script, has opened the sphcov window.

    It shows sphcov's own errors in that window, and passes all other errors to the host program's hook.
    """

    def __init__(self, window: Window, host_hook: Callable[..., object]) -> None:
        self._window, self._reporter, self._host_hook = window, application.ErrorReporter(window), host_hook

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        ours = trace is not None and trace.tb_frame.f_globals.get("__name__", "").startswith("sphcov_gui")
        (self._reporter if ours and self._window in _windows else self._host_hook)(kind, error, trace)


def _forget(window: Window) -> None:
    _windows.remove(window)
    _closed.append(window)
    QTimer.singleShot(0, _delete_closed)


def _close(window: Window) -> None:
    if window in _windows:
        window.session.mark_saved(window.session.source, window.session.document)
        window.close()
    _delete_closed()


def _delete_closed() -> None:
    """Destroy the windows that have been closed. Their OpenGL widgets can crash if left to the garbage collector."""
    while _closed:
        sip.delete(_closed.pop())


def _close_all() -> None:
    for window in list(_windows):
        _close(window)
    _delete_closed()
