"""Messages, questions and file choosers. None blocks the event loop, and none outlives the window."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PyQt6.QtCore import QObject, QSettings, Qt, QTimer
from PyQt6.QtWidgets import QDialog, QFileDialog, QMessageBox, QToolButton, QWidget

from sphcov_gui.model.session import Session
from sphcov_gui.ui.shared.icons import icon

Answer = tuple[str, QMessageBox.ButtonRole, Callable[[], object] | None]
"""One button of a question: its text, its role, and the callback that it runs."""

# Qt's own arrows are black in every theme.
_NAVIGATION_ICONS = {"backButton": "chevron-left", "forwardButton": "chevron-right", "toParentButton": "corner-left-up"}


class Dialogs(QObject):
    def __init__(self, window: QWidget, settings: QSettings, session: Session) -> None:
        QObject.__init__(self, window)
        self._window, self._settings, self._session = window, settings, session
        self._open: list[QDialog] = []
        self.closed = False
        self.inputs: set[Path] = set()
        """Files other than the caps' own that the window has read, such as a polygon. No output may replace one."""

    def soon(self, action: Callable[[], object]) -> None:
        """Run `action` when the event loop next runs, which is after a new window has been shown."""
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.timeout.connect(lambda: self.closed or action())
        timer.timeout.connect(timer.deleteLater)
        timer.start(0)

    def present(self, dialog: QDialog) -> None:
        self._open.append(dialog)
        dialog.finished.connect(lambda: self._dismissed(dialog))
        dialog.open()

    def _dismissed(self, dialog: QDialog) -> None:
        if dialog in self._open:
            self._open.remove(dialog)
            dialog.deleteLater()

    def close(self) -> None:
        self.closed = True
        for dialog in list(self._open):
            dialog.reject()

    def tell(self, title: str, text: str, details: str = "") -> QMessageBox:
        """Show a message box about a problem, without blocking, and return it."""
        box = self._box(title, text, QMessageBox.StandardButton.Ok)
        box.setDetailedText(details)
        self.present(box)
        return box

    def ask(
        self, title: str, text: str, answers: Sequence[Answer], answered: Callable[[], None] = lambda: None
    ) -> QMessageBox:
        """Show a question without blocking, and return its message box. Each of `answers` is a (label, role, callback).

        The first answer is the default, and Esc chooses the last. `answered` is called before the chosen answer's
        callback.
        """
        box = self._box(title, text, QMessageBox.StandardButton.NoButton)
        buttons = [box.addButton(label, role) for label, role, _ in answers]
        box.setDefaultButton(buttons[0])
        box.setEscapeButton(buttons[-1])

        def finished() -> None:
            answered()
            for button, (_, _, action) in zip(buttons, answers, strict=True):
                if action and button is box.clickedButton() and not self.closed:
                    action()

        box.finished.connect(finished)
        self.present(box)
        return box

    def _box(self, title: str, text: str, buttons: QMessageBox.StandardButton) -> QMessageBox:
        box = QMessageBox(QMessageBox.Icon.Warning, title, text, buttons, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        return box

    def file_dialog(
        self, title: str, filters: Sequence[str], chosen: Callable[[Path], object], folder_key: str | None = None
    ) -> QFileDialog:
        """Return a file dialog that calls `chosen` with the path. The caller may adjust it, and must `present` it.

        It starts in the folder last used under `folder_key`, or else beside the open file, or else in the last
        folder.
        """
        settings, path = self._settings, self._session.source.path
        usual = path.parent if path else settings.value("folder", Path.cwd())
        folder = settings.value(folder_key, usual) if folder_key else usual
        dialog = QFileDialog(self._window, title, str(folder))
        dialog.setNameFilters(filters)
        for name, picture in _NAVIGATION_ICONS.items():
            if button := dialog.findChild(QToolButton, name):  # the system's own dialog has no such buttons
                button.setIcon(icon(picture))

        def accepted() -> None:
            path = Path(dialog.selectedFiles()[0])
            settings.setValue(folder_key or "folder", str(path.parent))
            chosen(path)

        dialog.accepted.connect(accepted)
        return dialog

    def refuses_to_overwrite(self, title: str, path: Path, caps_too: bool = True) -> bool:
        """Guard against overwriting an input: if `path` is a file that the window has read, say so and return True.

        `title` is the title of that message. The file of the open caps is guarded only if `caps_too` is true.
        """
        source = self._session.source.path
        if caps_too and source and _is_same_file(path, source):
            what = "the file of the caps themselves"
        elif any(_is_same_file(path, each) for each in self.inputs):
            what = "a file that was read as an input"
        else:
            return False
        self.tell(title, f"Nothing was saved: {path.name} is {what}.")
        return True

    def ask_save_path(
        self, title: str, kinds: Mapping[str, str], chosen: Callable[[Path], object], folder_key: str, stem: str = ""
    ) -> None:
        """Ask where to write. `kinds` maps suffixes such as ".png" to their names, and the first is the default.

        A name with another suffix is refused, and so is a file that the window has read.
        """
        suffixes = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
        default = next(iter(kinds))

        def checked(path: Path) -> None:
            if path.suffix.lower() not in kinds:
                self.tell(title, f"Nothing was saved: the name {path.name} must end in {' or '.join(kinds)}.")
            elif not self.refuses_to_overwrite(title, path):
                chosen(path)

        dialog = self.file_dialog(title, list(suffixes), checked, folder_key)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(default)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes.get(kind, default)))
        if stem:
            dialog.selectFile(stem + default)
        self.present(dialog)


def _is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False
