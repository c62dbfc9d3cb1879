"""Opens files and text that the user drops on the window or pastes into it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QEvent, QMimeData, QObject, Qt
from PyQt6.QtGui import QDropEvent, QGuiApplication
from PyQt6.QtWidgets import QLineEdit, QPlainTextEdit, QTextEdit, QWidget

from sphcov_gui.formats import bitmaps
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.ui.context import Context


class DropHandler(QObject):
    def __init__(self, context: Context, open_: Callable[[Request], None]) -> None:
        QObject.__init__(self, context)
        self._context, self._open = context, open_
        context.top_level.setAcceptDrops(True)
        QObject.installEventFilter(context.top_level, self)
        self._disable_text_box_drops()

    def paste(self) -> None:
        clipboard = QGuiApplication.clipboard()
        data = clipboard.mimeData() if clipboard else None
        if data is not None and _usable(data):
            self._take(data, "Pasted text")
        else:
            self._context.dialogs.tell(
                "Nothing to paste", "Copy a table of centres, or a file, and then paste it here."
            )

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if not isinstance(event, QDropEvent) or (data := event.mimeData()) is None or not _usable(data):
            return False
        event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the source would delete its original
        event.accept()
        if event.type() == QEvent.Type.DragEnter:
            # Again, since some panels create their text boxes on first use.
            self._disable_text_box_drops()
        elif event.type() == QEvent.Type.Drop:
            self._take(data, "Dropped text")
        return True

    def _disable_text_box_drops(self) -> None:
        """Stop the window's text boxes from accepting drops, so that a file dropped on one of them is opened."""
        boxes: list[QWidget] = self._context.top_level.findChildren((QLineEdit, QTextEdit, QPlainTextEdit))
        for box in boxes:
            if box.window() is self._context.top_level:
                box.setAcceptDrops(False)

    def _take(self, data: QMimeData, title: str) -> None:
        paths = _paths(data)
        if paths and self._context.session.look.board and paths[0].suffix.lower() in bitmaps.SUFFIXES:
            self._context.picture_dropped.emit(paths[0])
            return
        if len(paths) > 1:
            self._context.say(f"The window shows one file at a time, so it takes the first: {paths[0].name}.")
        self._open(Request(paths[0]) if paths else Request(text=data.text(), title=title))


def _paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _usable(data: QMimeData) -> bool:
    """Return whether dropped or pasted data holds a local file or plain text. A web link is neither."""
    return bool(_paths(data)) if data.hasUrls() else data.hasText()
