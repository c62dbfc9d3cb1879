"""Crash recovery: keeps a copy of unsaved edits on disk, and offers to restore it after the program has crashed."""

from __future__ import annotations

import os
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import QLockFile, QObject, QStandardPaths, QTimer
from PyQt6.QtWidgets import QMessageBox

from sphcov_gui.formats import project
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Source, ViewState
from sphcov_gui.model.storage.loading import Loaded, Request, stamp_of
from sphcov_gui.model.storage.project import ProjectContents, read_project, save_project
from sphcov_gui.ui.shared.dialogs import Answer

if TYPE_CHECKING:
    from sphcov_gui.ui.files.current import CurrentFile
    from sphcov_gui.ui.files.saver import Saver

_DELAY = 1000  # milliseconds from an edit to its copy; further edits share the copy and do not put it off
_RETRY = 5000  # milliseconds from a copy that failed to the next try
_Role = QMessageBox.ButtonRole


class RecoveryFile:
    """A file that holds a copy of the user's unsaved work, for recovery after a crash.

    A lock file marks which running process owns the copy.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # a lock's age means nothing: a window may be open for weeks

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, document: Document, view_state: ViewState, source: Source) -> None:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.claim():
            raise OSError(f"{self.path.parent} cannot be written to")
        about = {"name": source.name, "path": str(source.path or "")}
        save_project(self.path, document, view_state, {"recovers": about})

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.release()


class Recovery(QObject):
    def __init__(self, current: CurrentFile, saver: Saver) -> None:
        QObject.__init__(self, current)
        self._current, self._saver = current, saver
        self._context, self._session = current.context, current.session
        place = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
        self.folder = Path(place, "sphcov", "recovery")
        self._copy = RecoveryFile(self.folder / f"{os.urandom(8).hex()}{project.SUFFIX}")
        self._copied: Document | None = None
        self._offered: RecoveryFile | None = None
        self._writing = self._failing = False
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._write)
        self._session.events.listen(Change.FILE, self._follow)
        self._context.closed.connect(self._window_closed)

    def _follow(self, change: Change) -> None:
        if self._context.dialogs.closed:
            return
        if not self._current.unsaved:
            self._delete()
        elif (self._session.document is not self._copied or change & Change.BOARD) and not self._timer.isActive():
            self._timer.start(_DELAY)

    def _write(self) -> None:
        if self._writing:
            self._timer.start(_DELAY)
            return
        self._copied, self._writing = self._session.document, True
        write = partial(self._copy.write, self._copied, self._current.view_state, self._session.source)
        self._context.runner.queue("recovery copy", write, self._written)

    def _written(self, error: BaseException | None) -> None:
        self._writing = False
        if error and not self._failing:
            self._context.say(f"Your edits could not be copied for recovery after a crash: {error}. Trying again.")
        self._failing = error is not None
        if error and self._copied is not None and not self._timer.isActive():
            self._timer.start(_RETRY)

    def _delete(self) -> None:
        self._timer.stop()
        if self._copied is not None:
            self._copied = None
            self._context.runner.queue("recovery copy", self._copy.delete)

    def _window_closed(self) -> None:
        self._delete()
        self._postpone()

    # Recovering the copies that an earlier run left behind.

    def offer(self) -> None:
        """Offer to recover unsaved work after a crash, using the newest backup file that no running window owns."""
        stamps = {path: stamp_of(path) for path in self.folder.glob(f"*{project.SUFFIX}") if path != self._copy.path}
        for written, path in sorted(((stamp.written, path) for path, stamp in stamps.items() if stamp), reverse=True):
            if (copy := RecoveryFile(path)).claim() and path.exists():
                self._offered = copy
                ask = partial(self._ask, copy, time.strftime("%d %B at %H:%M", time.localtime(written / 1e9)))
                self._context.runner.submit("recovery", partial(_read, path), ask, ask)
                return

    def _ask(self, copy: RecoveryFile, when: str, found: ProjectContents | Exception) -> None:
        answers: list[Answer] = [
            ("&Discard", _Role.DestructiveRole, partial(self._discard, copy)),
            ("&Later", _Role.RejectRole, self._postpone),
        ]
        if isinstance(found, ProjectContents):
            loaded = _as_loaded(found)
            text = f"sphcov did not close properly. Recover your unsaved edits to {loaded.source.name}, from {when}?"
            recover = partial(self._saver.confirm_discard, partial(self._recover, copy, loaded))
            self._context.dialogs.ask("Recover edits", text, [("&Recover", _Role.AcceptRole, recover), *answers])
        elif isinstance(found, ValueError):
            text = f"Unsaved edits from {when} were found, but cannot be read.\n\n{found}"
            self._context.dialogs.ask(
                "Recover edits", text, [("&Keep", _Role.AcceptRole, self._keep_unreadable), *answers]
            )
        else:
            self._postpone()

    def _recover(self, copy: RecoveryFile, loaded: Loaded) -> None:
        self._current.show(loaded)
        self._delete()
        # The old copy becomes this window's, so that there is no moment without one.
        self._copy, self._copied, self._offered = copy, loaded.document, None
        self._session.mark_saved(self._session.source, None)

    def _discard(self, copy: RecoveryFile) -> None:
        copy.delete()
        self.offer()

    def _keep_unreadable(self) -> None:
        """Rename a crash-recovery file that cannot be read, so that it is kept but is not offered again."""
        if copy := self._offered:
            with suppress(OSError):
                copy.path.rename(copy.path.with_suffix(".json"))
                self._context.say(f"Kept as {copy.path.with_suffix('.json')}")
        self._postpone()

    def _postpone(self) -> None:
        if self._offered:
            self._offered.release()
        self._offered = None


def _read(path: Path, _: object) -> ProjectContents:
    return read_project(path)


def _as_loaded(found: ProjectContents) -> Loaded:
    """Convert the contents of a crash-recovery file to the form in which the window accepts a parsed file.

    The result is not tied to a file on disk, so the Save command will ask where to write.
    """
    about = found.project.others.get("recovers")
    about = about if isinstance(about, dict) else {}
    name, path = str(about.get("name", "Untitled")), Path(str(about["path"])) if about.get("path") else None
    source = Source(name, path, ("These edits were recovered, and are not saved yet.",))
    return Loaded(Request(title=name), found.document, source, found.document.has_angle, found.view_state, None)
