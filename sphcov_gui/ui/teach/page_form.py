"""The lesson editor's form for the text of one page: its title, body, question, answer and so on."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtWidgets import QFormLayout, QPlainTextEdit, QSizePolicy, QWidget

from sphcov_gui.model.jobs import Runner
from sphcov_gui.model.lessons.draft import PageText
from sphcov_gui.scene.drawing import formulas
from sphcov_gui.ui.teach.math_label import MathLabel

# For each text field: its label, its height in lines, and its placeholder.
_FIELDS = {
    "title": ("Title", 1, ""),
    "text": ("Text", 5, "About 200 characters suit a projector. Write formulas as $x^2$."),
    "ask": ("Question", 2, "Optional"),
    "try": ("To try", 1, "Optional. Not in handouts"),
    "answer": ("Answer", 3, "Optional. It needs a question"),
    "hint": ("Hint", 2, "A hint towards the page's goal"),
}


class PageForm(QWidget):
    """The lesson editor's text fields for one page.

    Whenever the user types, the callback `reworded` receives the field's name and its new text.
    """

    def __init__(self, runner: Runner, reworded: Callable[[str, str], None]) -> None:
        super().__init__()
        self._reworded = reworded
        self.fields: dict[str, QPlainTextEdit] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        for name, (label, lines, placeholder) in _FIELDS.items():
            self.fields[name] = field = QPlainTextEdit()
            field.setTabChangesFocus(True)
            field.setUndoRedoEnabled(False)  # the editor's own undo covers the words too
            field.setPlaceholderText(placeholder)
            field.setAccessibleName(label)
            field.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            field.setFixedHeight(lines * field.fontMetrics().lineSpacing() + 12)
            field.textChanged.connect(partial(self._typed, name))
            self._form.addRow(label, field)
        self.preview = MathLabel(runner, "The text with its formulas typeset", "preview")
        self._form.addRow("Preview", self.preview)

    def set(self, page: PageText | None) -> None:
        self.setEnabled(page is not None)
        for name, field in self.fields.items():
            with QSignalBlocker(field):
                field.setPlainText(page.words(name) if page else "")
        self._form.setRowVisible(self.fields["hint"], page is not None and "goal" in page.table)
        self._show_preview("")

    def _typed(self, name: str) -> None:
        text = self.fields[name].toPlainText()
        self._show_preview(text)
        self._reworded(name, text)

    def _show_preview(self, text: str) -> None:
        has_formula = any(is_formula for _, is_formula in formulas.split(text))
        self.preview.set(" ".join(text.split()) if has_formula else "")
        self._form.setRowVisible(self.preview, has_formula)
