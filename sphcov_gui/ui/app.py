"""Starts the Qt application and opens the main window."""

from __future__ import annotations

import gc
import signal
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import cast

from PyQt6 import sip
from PyQt6.QtCore import QEvent, QSettings, pyqtSignal
from PyQt6.QtGui import QFileOpenEvent, QIcon, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PyQt6.QtWidgets import QApplication, QMessageBox

from sphcov_gui.formats import ReadOptions
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene.drawing import opengl
from sphcov_gui.ui.window import Window

# A frame reacquires Python's global interpreter lock hundreds of times, and by default waits 5 ms for a worker each
# time.
SWITCH_SECONDS = 0.0003
_LARGE_IMPORT = 50  # modules


class Application(QApplication):
    file_opened = pyqtSignal(Path, arguments=["path"])
    """Emitted on macOS with the path of a file that the user opens in the Finder or drops on the Dock icon."""

    def event(self, event: QEvent | None) -> bool:
        if event is not None and event.type() == QEvent.Type.FileOpen:
            if name := cast(QFileOpenEvent, event).file():
                self.file_opened.emit(Path(name))
            return True
        return super().event(event)


def prepare(app: QApplication) -> None:
    app.setApplicationName("sphcov")
    app.setOrganizationName("sphcov")
    prepare_looks(app)
    app.setWindowIcon(window_icon())
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.callbacks.append(_FreezeAfterImports())


def prepare_looks(app: QApplication) -> None:
    app.setStyle("Fusion")  # the one style that obeys our palettes on every platform


def window_icon() -> QIcon:
    return QIcon(str(ASSETS / "icon.png"))


def show_fitted(window: Window) -> None:
    """Show the window at its usual size, or maximised if the screen is too small for that."""
    screen = QApplication.primaryScreen()
    if screen and not screen.availableGeometry().contains(window.rect()):
        window.showMaximized()
    else:
        window.show()


def check_opengl() -> None:
    """Load the graphics driver, and raise `NoOpenGL` unless it supports the OpenGL version that we need."""
    wanted = QSurfaceFormat()
    wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setVersion(*opengl.NEEDED)
    context, surface = QOpenGLContext(), QOffscreenSurface()
    context.setFormat(wanted)
    if not context.create() or context.isOpenGLES() or context.format().version() < opengl.NEEDED:
        error = opengl.NoOpenGL()
        if sys.stderr is None:  # started without a console
            QMessageBox.critical(None, "sphcov", str(error))
        raise error
    surface.setFormat(context.format())
    surface.create()
    if context.makeCurrent(surface):
        opengl.follow_current_context()
        context.doneCurrent()


class _FreezeAfterImports:
    """A garbage-collector callback that calls `gc.freeze` after many new modules have been imported.

    Otherwise each full collection would spend 0.2 s scanning those modules' objects.
    """

    def __init__(self) -> None:
        self._modules = 0

    def __call__(self, phase: str, info: dict[str, int]) -> None:
        if phase == "start" and info["generation"] == 2 and len(sys.modules) > self._modules + _LARGE_IMPORT:
            self._modules = len(sys.modules)
            gc.freeze()


class ErrorReporter:
    """An exception hook that shows an unexpected error in a message box and lets the program continue.

    Without a hook, PyQt aborts the process and the user's work is lost.
    """

    def __init__(self, window: Window) -> None:
        self._window = window
        self._box: QMessageBox | None = None
        self._last = ""

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if sys.stderr:
            print(details, file=sys.stderr)
        # An error in drawing recurs with every frame, so it is shown only once.
        if self._box is None and details != self._last:
            self._last = details
            text = (
                f"sphcov had an internal error ({kind.__name__}: {error}).\n\n"
                "Your caps and edits are still here, and File > Save will keep them."
            )
            self._box = self._window.context.dialogs.tell("Unexpected error", text, details)
            self._box.finished.connect(self._dismissed)

    def _dismissed(self) -> None:
        self._box = None


def run(path: Path | None, options: ReadOptions, angle: float | None, regions: Sequence[str] = ()) -> int:
    """Run the application: open the main window, and return the exit status once it is closed.

    The arguments come from the command line. `path` is a file of caps, and `options` say how to read it. `angle` sets
    the caps' angular radius. `regions` holds the `--region` values, which describe the part of the sphere to cover.
    """
    app = Application(sys.argv[:1])
    prepare(app)
    check_opengl()
    window = Window(QSettings())
    app.file_opened.connect(window.files.open_path)
    sys.excepthook = ErrorReporter(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for the next Qt event
    window.files.start(path, options, angle, regions)
    show_fitted(window)
    status = app.exec()
    sip.delete(window)  # left to the garbage collector, the views can crash in their own destructors
    return status
