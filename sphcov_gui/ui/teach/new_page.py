"""Learn > Add this scene as a page."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from sphcov_gui.model.lessons.reading import LONGEST_TITLE
from sphcov_gui.model.lessons.writing import Draft, add_page
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import column, plain_button, row, show_text, text_label

_CHANNEL = "new page"


class NewPageDialog(QDialog):
    """It stays open until the page is in the file, so that a mistake costs none of what was typed."""

    def __init__(self, context: Context, draft: Draft, path: Path | None, added: Callable[[Path, int], None]) -> None:
        super().__init__(context.top_level)
        self._context, self._draft, self._added = context, draft, added
        self.setWindowTitle("Add this scene as a page")
        self.file, self.title, self.ask, self.answer = QLineEdit(str(path or "")), QLineEdit(), QLineEdit(), QLineEdit()
        self.text = QPlainTextEdit()
        self.text.setTabChangesFocus(True)
        self.text.setPlaceholderText("About 160 characters suit a projector")
        self.title.setMaxLength(LONGEST_TITLE)
        self.file.setPlaceholderText("A lesson of your own, or a new one")
        self.file.setAccessibleName("Lesson file")
        for optional in (self.ask, self.answer):
            optional.setPlaceholderText("Optional")
        self.browse = plain_button("Choose…", "Choose the lesson file", self._browse)
        form = QFormLayout()
        form.addRow("&Title", self.title)
        form.addRow("Te&xt", self.text)
        form.addRow("&Question", self.ask)
        form.addRow("A&nswer", self.answer)
        form.addRow("Lesson file", row(self.file, self.browse))
        self.problem = text_label(name="heading", wrap=True)
        self.problem.hide()
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.addButton("&Add the page", QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self._add)
        self._buttons.rejected.connect(self.reject)
        self.setLayout(column(form, self.problem, self._buttons, margins=(10, 10, 10, 10)))
        self.resize(620, 330)
        self.title.setFocus()

    def _browse(self) -> None:
        dialogs = self._context.dialogs
        chooser = dialogs.file_dialog(
            "The lesson to add to", ["Lessons (*.toml)"], lambda path: self.file.setText(str(path)), "lesson folder"
        )
        QWidget.setParent(chooser, self, chooser.windowFlags())
        chooser.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        chooser.setOption(QFileDialog.Option.DontConfirmOverwrite)  # a page is added, and nothing replaced
        chooser.setLabelText(QFileDialog.DialogLabel.Accept, "Choose")
        chooser.setDefaultSuffix("toml")
        dialogs.present(chooser)

    def _add(self) -> None:
        texts = {"title": self.title.text(), "text": self.text.toPlainText(), "ask": self.ask.text()}
        draft = replace(self._draft, **texts, answer=self.answer.text())  # type: ignore[arg-type]
        path = Path(self.file.text().strip()).expanduser()
        problem = _objection(draft, path)
        show_text(self.problem, problem)
        if not problem:
            self._buttons.setEnabled(False)
            self._context.runner.submit(
                _CHANNEL, lambda _: add_page(path, draft), lambda number: self._done(path, number), self._failed
            )

    def reject(self) -> None:
        self._context.runner.drop(_CHANNEL)
        super().reject()

    def _done(self, path: Path, number: int) -> None:
        self.accept()
        self._added(path, number)

    def _failed(self, error: Exception) -> None:
        self._buttons.setEnabled(True)
        cause = f"{error.strerror}." if isinstance(error, OSError) and error.strerror else f"{error}".rstrip(".") + "."
        show_text(self.problem, f"Nothing was added. {cause}")


def _objection(draft: Draft, path: Path) -> str:
    if not draft.title.strip() or not draft.text.strip():
        return "A page needs a title and some text."
    if draft.answer.strip() and not draft.ask.strip():
        return "An answer needs a question."
    if path.suffix.lower() != ".toml" or not path.is_absolute():
        return "Choose a lesson file, whose name ends in .toml."
    return ""
