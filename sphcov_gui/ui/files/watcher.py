"""Reloads the current file of caps when another program changes it.

Problems are reported in a notification bar, so that no dialog interrupts the user.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, QTimer

from sphcov_gui.engine import Cancelled
from sphcov_gui.formats import Doubt
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.storage.loading import FileStamp, Loaded, Request, load, stamp_of
from sphcov_gui.model.storage.saving import FileOnDisk, reload_would_lose_edits
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import Notice

if TYPE_CHECKING:
    from sphcov_gui.ui.files.current import CurrentFile
    from sphcov_gui.ui.files.opener import Opener
    from sphcov_gui.ui.files.saver import Saver

_POLL = 300  # milliseconds. Polling also sees a network drive, and a file that was renamed into place.


class FileWatcher(QObject):
    def __init__(self, current: CurrentFile, saver: Saver, opener: Opener) -> None:
        QObject.__init__(self, current)
        self._current, self._saver, self._opener = current, saver, opener
        self._context, self._session = current.context, current.session
        self.notice: Notice | None = None
        self._seen: FileStamp | None = None
        self._handled: object = None
        self.timer = QTimer(self)
        self.timer.timeout.connect(self._poll)
        self.timer.start(_POLL)
        current.replaced.connect(self._forget)
        current.context.closed.connect(self.timer.stop)

    def _poll(self) -> None:
        origin = self._current.origin
        if origin is None or self._saver.busy:
            return
        stamp, before = stamp_of(origin.path), self._seen
        self._seen = stamp
        if stamp == origin.stamp:
            self._forget()
            return
        # Wait until the writing has stopped, unless whole files are being renamed into place one after another.
        renamed = stamp and before and before != origin.stamp and stamp.inode != before.inode
        edited = reload_would_lose_edits(self._session, origin)
        state = (stamp, edited)
        if (stamp != before and not renamed) or state == self._handled or self._reading:
            return
        self._handled, name = state, origin.path.name
        if stamp is None:
            self._session.events.emit(Change.FILE)  # so that a recovery copy is made
            self._offer(f"{name} was deleted or moved. Its caps are still here.", "Save as…", self._saver.save_as)
        elif edited:
            self._offer(
                f"{name} has changed on disk, but you have unsaved edits.",
                "Reload and lose them",
                lambda: self.reload(),
            )
        else:
            self.reload(asked=False)

    @property
    def _reading(self) -> bool:
        return any(job.channel == "reload" for job in self._context.runner.jobs)

    def reload(self, asked: bool = True) -> None:
        """Read the current file of caps again from disk.

        `asked` is true if the user requested the reload, and false if a change on disk triggered it.
        """
        origin, document, saved = self._current.origin, self._session.document, self._session.saved
        if origin is None:
            return
        request = origin.request
        angle_was_set = (
            saved and (document.angle != saved.angle or not saved.has_angle) and not self._session.angle_is_fitted
        )
        if not origin.has_angles and angle_was_set and not reload_would_lose_edits(self._session, origin):
            request = replace(request, angle=document.angle)
        done = partial(self._reloaded, origin, document, asked)
        self._context.runner.submit("reload", lambda _: load(request), done, partial(self._failed, request))

    def _reloaded(self, origin: FileOnDisk, replacing: Document, asked: bool, loaded: Loaded) -> None:
        moved_on = self._current.origin is not origin or self._session.document is not replacing or self._saver.busy
        if moved_on or _written_since(loaded):
            self._handled = None  # the next poll tries again
            return
        # Caps of another dimension cannot keep the region, so an automatic reload must ask first.
        if not asked and loaded.document.dimension != replacing.dimension and self._current.unsaved:
            text = f"{origin.path.name} now has caps of another dimension, but your region is not saved."
            self._offer(text, "Reload and lose it", lambda: self.reload())
            return
        self._forget()
        self._current.show_again(loaded)
        self._context.say(f"Reloaded {origin.path.name}, which changed on disk.")

    def _failed(self, request: Request, error: Exception) -> None:
        if isinstance(error, Cancelled):
            self._offer(f"{request.name} has changed on disk.", "Reload", lambda: self.reload())
        else:
            self._current.unreadable = self._seen
            self._session.events.emit(Change.FILE)
            cause = error.question if isinstance(error, Doubt) else f"{error}."
            text = f"The file has changed on disk but cannot be read, so the earlier caps are shown. {cause}"
            self._offer(text, "Open with options…", partial(self._opener.ask_how, request))

    def _offer(self, text: str, label: str, action: Callable[[], object]) -> None:
        if self.notice is None:
            self.notice = Notice("Dismiss the notice about the file")
            self._context.places.add(Place.UNDER_VERDICT, self.notice)
        self.notice.offer(text, label, action)

    def _forget(self) -> None:
        self._handled = None
        self._context.runner.drop("reload")
        if self.notice:
            self.notice.hide()


def _written_since(loaded: Loaded) -> bool:
    """Return whether the file that `loaded` was parsed from has since been modified in place.

    If so, another program may still have been writing the file while it was read.
    """
    assert loaded.request.path
    now = stamp_of(loaded.request.path)
    return bool(now and loaded.stamp and now != loaded.stamp and now.inode == loaded.stamp.inode)
