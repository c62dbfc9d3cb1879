"""Message boxes, questions and file choosers. They never block the event loop, and they close with the main window."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PyQt6.QtCore import QObject, QSettings, Qt, QTimer
from PyQt6.QtWidgets import QDialog, QFileDialog, QMessageBox, QToolButton, QWidget

from sphcov_gui.model.session import Session
from sphcov_gui.ui.shared.icons import icon

Answer = tuple[str, QMessageBox.ButtonRole, Callable[[], object] | None]
"""One button of a message box: its text, its Qt button role, and an optional callback to run when it is clicked."""

# Qt's own arrows are black in every theme.
_NAVIGATION_ICONS = {"backButton": "chevron-left", "forwardButton": "chevron-right", "toParentButton": "corner-left-up"}


class Dialogs(QObject):
    def __init__(self, window: QWidget, settings: QSettings, session: Session) -> None:
        QObject.__init__(self, window)
        self._window, self._settings, self._session = window, settings, session
        self._open: list[QDialog] = []
        self.closed = False
        self.inputs: set[Path] = set()
        """The paths of auxiliary files that the program has read, such as a list of a polygon's corners.

        The save dialogs refuse to overwrite these files.
        """

    def soon(self, action: Callable[[], object]) -> None:
        """Run `action` on the next pass of the event loop, unless the main window has closed by then."""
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
        """Show a question without blocking, and return its message box.

        Each of `answers` describes a button as (label, Qt button role, callback). The first button is the default, and
        Esc chooses the last. `answered` is called before the chosen button's callback.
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
        """Return a file dialog that calls `chosen` with the selected path. The caller shows it with `present`.

        The dialog starts in the folder that the user's settings remember under `folder_key`. Failing that, it starts in
        the folder of the current file of caps, or else in the folder that was last used.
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
        """Return True, and show an error message, if saving to `path` would overwrite an input file.

        `title` is the message's title. The file of the loaded caps counts as an input only if `caps_too` is true.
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
        """Ask the user where to save a file, and call `chosen` with the path.

        `kinds` maps the allowed suffixes, such as ".png", to their descriptions, and the first is the default. Other
        suffixes are refused, and so are the program's input files. `stem` is the suggested name, and `folder_key` is
        the setting that remembers the folder.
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
