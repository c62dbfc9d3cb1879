"""Opens files of caps and pasted text. Every way of opening goes through this module."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QFileDialog, QMessageBox

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.formats import SUFFIXES, Doubt, ReadError, project
from sphcov_gui.model.storage.loading import Loaded, Request, load_or_ask, stamp_of
from sphcov_gui.scene.colors import initial_palette_indices

if TYPE_CHECKING:
    from sphcov_gui.ui.files.current import CurrentFile
    from sphcov_gui.ui.files.recent import RecentFiles
    from sphcov_gui.ui.files.saver import Saver

_FIRST_FILE_WAIT_SECONDS = 3.0  # the seconds for which a new window waits for its file before it is shown
_Role = QMessageBox.ButtonRole


class Opener:
    def __init__(self, current: CurrentFile, saver: Saver, recent: RecentFiles) -> None:
        self._current, self._saver, self._recent = current, saver, recent
        self._context, self._runner = current.context, current.context.runner
        self._showing_fallback = False
        current.replaced.connect(self._replaced)

    def _replaced(self) -> None:
        """Cancel the reading of any file in the background, because the user has since loaded other caps."""
        if not self._showing_fallback:
            self._runner.drop("open")

    def open(self, request: Request) -> None:
        self._runner.submit("open", partial(_read, request), self._loaded, partial(self._failed, request))

    def open_or_show(self, file: Request | Loaded) -> None:
        if isinstance(file, Request):
            self.open(file)
        else:
            self._loaded(file)

    def open_first(self, request: Request, fallback: Callable[[], None]) -> None:
        """Open the file that was named on the command line, waiting briefly for it before the window is shown.

        Call `fallback` to show something else if the file is broken, ambiguous or very slow to read.
        """
        arrived: list[Loaded] = []
        early = True

        def done(loaded: Loaded) -> None:
            if early:
                arrived.append(loaded)
            else:
                self._loaded(loaded)

        def failed(error: Exception) -> None:
            self._context.dialogs.soon(partial(self._failed, request, error))

        self._runner.submit("open", partial(_read, request), done, failed)
        self._runner.wait("open", _FIRST_FILE_WAIT_SECONDS)
        early = False
        if arrived:
            self._show(arrived[0])
        else:
            self._showing_fallback = True
            fallback()
            self._showing_fallback = False

    def browse(self, with_options: bool = False) -> None:
        def chosen(path: Path) -> None:
            (self.ask_how if with_options else self.open)(Request(path))

        # "All files" comes first, since some collections put a number where the suffix goes.
        known = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        filters = ["All files (*)", f"Constellations and projects ({known})", f"Projects (*{project.SUFFIX})"]
        dialog = self._context.dialogs.file_dialog("Open with options" if with_options else "Open", filters, chosen)
        dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        self._context.dialogs.present(dialog)

    def read_again(self) -> None:
        if request := self._current.request:
            self.ask_how(request)

    def ask_how(self, request: Request) -> None:
        from sphcov_gui.ui.files.importing.dialog import ImportDialog

        self._context.dialogs.present(ImportDialog(self._context, request, self._loaded))

    def _loaded(self, loaded: Loaded) -> None:
        self._saver.confirm_discard(partial(self._show, loaded))

    def _show(self, loaded: Loaded) -> None:
        self._current.show(loaded)
        self._recent.add(loaded.request)

    def _failed(self, request: Request, error: Exception) -> None:
        if isinstance(error, Doubt):
            self.ask_how(request)
        elif isinstance(error, Cancelled):
            self._context.say(f"{request.name} was not opened.")
        elif isinstance(error, ReadError | MemoryError):
            text = str(error) or f"{request.name}: there is not enough memory to read it"
            missing = request.path is not None and stamp_of(request.path) is None
            if missing:
                self._recent.forget(request)
            box = self._context.dialogs.tell("Cannot open", text)
            if not missing and not project.is_project(request.name, ""):
                options = box.addButton("Open &with options…", _Role.ActionRole)
                box.setDefaultButton(QMessageBox.StandardButton.Ok)
                box.setEscapeButton(QMessageBox.StandardButton.Ok)
                box.finished.connect(lambda: self.ask_how(request) if box.clickedButton() is options else None)


def _read(request: Request, monitor: Monitor) -> Loaded:
    monitor.report(f"Reading {request.name}")
    loaded = load_or_ask(request)
    return replace(loaded, colors=initial_palette_indices(loaded.document))
