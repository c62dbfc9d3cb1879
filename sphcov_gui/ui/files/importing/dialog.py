"""The dialog for importing a file of caps.

It previews how the file would be read, asks about anything ambiguous, and lets the user change the reading options.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from textwrap import fill

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QLabel,
    QPlainTextEdit,
    QRadioButton,
    QScrollArea,
    QWidget,
)

from sphcov_gui.engine import Cancelled
from sphcov_gui.formats import Doubt, ReadError
from sphcov_gui.formats.antipodes import HOW_TO_ADD
from sphcov_gui.formats.reading import HOW_TO_SAY
from sphcov_gui.model.storage.loading import Loaded, Request, TrialReading, try_reading
from sphcov_gui.model.text import symmetry_words
from sphcov_gui.model.text.words import count
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.files.importing.options_form import OptionsForm
from sphcov_gui.ui.files.importing.sphere_preview import SpherePreview
from sphcov_gui.ui.files.importing.table_preview import TablePreview
from sphcov_gui.ui.shared.widgets import column, row, text_label

_Button = QDialogButtonBox.StandardButton
_CHOICE_WIDTH = 54  # letters; a radio button does not wrap its text
_IN_THE_DIALOG = {
    HOW_TO_ADD: "set Antipodes to “Add them”",
    HOW_TO_SAY: "say which column is what, with the menus over the table",
    "--origin fit": "“fit” as the Origin",
    "--origin": "the option Origin",
    "--symmetry-side": "and the side",
    "--symmetry": "the Symmetry",
    "--dimension": "the Dimension",
}
"""Text substitutions for showing the file parser's messages in the import dialog.

The messages mention command-line flags, and each flag is replaced by the name of the dialog's matching control.
"""


def _reworded(text: str) -> str:
    for flag, control in _IN_THE_DIALOG.items():
        text = text.replace(flag, control)
    return text


def _heading(text: str) -> QLabel:
    label = text_label(text, wrap=True)
    label.setStyleSheet("font-weight: bold")
    return label


class QuestionBox(QWidget):
    """A widget that asks one question about how to read an ambiguous file, with a radio button for each answer."""

    def __init__(self, doubt: Doubt, taken: int, answer: Callable[[str, str], None]) -> None:
        super().__init__()
        self.doubt, self._answer = doubt, answer
        self.buttons = [QRadioButton(fill(choice.label, _CHOICE_WIDTH).replace("&", "&&")) for choice in doubt.choices]
        self._group = QButtonGroup(self)
        for index, (button, choice) in enumerate(zip(self.buttons, doubt.choices, strict=True)):
            button.setAccessibleName(choice.label)
            self._group.addButton(button, index)
        self.buttons[taken].setChecked(True)
        self._group.idToggled.connect(self._toggled)
        otherwise = [text_label(f"Or {_reworded(HOW_TO_SAY)}.", wrap=True)] if doubt.open_ended else []
        self.setLayout(column(_heading(doubt.question), *self.buttons, *otherwise, margins=(0, 0, 0, 10)))

    def _toggled(self, index: int, on: bool) -> None:
        if on:
            self._answer(self.doubt.question, self.doubt.choices[index].flags)


class ImportDialog(QDialog):
    """The dialog in which the user chooses how to read a file of caps.

    It parses the file again in the background whenever an option changes. When the user presses Open, the parsed file
    is passed to the callback `open_`.
    """

    def __init__(self, context: Context, request: Request, open_: Callable[[Loaded], object]) -> None:
        super().__init__(context.top_level)
        self.setWindowTitle(f"Open {request.name.replace('[*]', '[*][*]')}")
        self._runner, self._channel = context.runner, f"import {id(self)}"
        self._answers: dict[str, str] = {}
        self._accept_when_read = self._reading = self._shown_once = False
        self.loaded: Loaded | None = None
        """The parsed file that the import dialog's Open button would open.

        It is None until the file has been parsed successfully with the current options.
        """
        self.questions: list[QuestionBox] = []
        self.form, self.table = OptionsForm(request), TablePreview()
        self.sphere = SpherePreview(theme_for(context.session.look))
        self.summary, self.notes = _heading("Reading…"), QPlainTextEdit()
        self.notes.setReadOnly(True)
        self.notes.setAccessibleName("What was assumed, or what is wrong")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.setStyleSheet("background: transparent")
        self.notes.setFixedHeight(200)
        buttons = QDialogButtonBox(_Button.Open | _Button.Cancel)
        button = buttons.button(_Button.Open)
        assert button
        self.open_button = button
        button.setDefault(True)
        for each in buttons.buttons():
            each.setIcon(QIcon())  # Cancel's is red
        self._lay_out(buttons)

        buttons.accepted.connect(self._open)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: self.loaded and open_(self.loaded))
        self.finished.connect(lambda: self._runner.drop(self._channel))
        self.form.changed.connect(self._read)
        self.table.roles_chosen.connect(self.form.set_roles)
        self._read()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self._asked, self._over_table = column(), _heading("The first rows")
        controls, self._side = QWidget(), QScrollArea()
        controls.setLayout(column(self._asked, _heading("Options"), self.form, None, margins=(0, 0, 8, 0)))
        self._side.setWidget(controls)
        self._side.setWidgetResizable(True)
        self._side.setFrameShape(QFrame.Shape.NoFrame)
        self._side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._side.setFixedWidth(400)
        result = row(self.sphere, column(None, self.summary, self.notes))
        previews = column(self._over_table, self.table, result)
        previews.setStretch(1, 1)
        self.setLayout(column(row(self._side, previews), buttons, margins=(12, 12, 12, 12)))
        self.resize(1100, 640)

    def _answer(self, question: str, flags: str) -> None:
        self._answers[question] = flags
        self._read()

    def _read(self) -> None:
        self.loaded, self._accept_when_read = None, False
        try:
            request = self.form.request()
        except ValueError as error:
            self._runner.drop(self._channel)
            self._refuse(error)
            return
        answers, self._reading = dict(self._answers), True
        self.open_button.setEnabled(True)
        self._runner.submit(self._channel, lambda _: try_reading(request, answers), self._show, self._refuse)

    def _open(self) -> None:
        """Handle the import dialog's Open button by accepting the dialog.

        If the file is still being parsed with the latest options, the dialog is accepted when that has finished.
        """
        if self.loaded:
            self.accept()
        else:
            self._accept_when_read = self._reading

    def _show(self, trial: TrialReading) -> None:
        if trial.sample:
            self.table.show_sample(trial.sample, read=isinstance(trial.outcome, Loaded))
        else:
            self.table.show_rows(trial.rows)
        self._over_table.setText("The first rows, and what each column is" if trial.sample else "The first rows")
        self._ask(trial.doubts)
        if not isinstance(trial.outcome, Loaded):
            self._refuse(trial.outcome)
            return
        if self.form.set_angle_meaning(trial.outcome.document.terms):
            # Open is pressed again only after the user has seen what the angle now means.
            self._read()
            return
        self.loaded, self._reading = trial.outcome, False
        document = self.loaded.document
        notes = list(map(_reworded, self.loaded.source.notes))
        what = f"{count(len(document), 'cap')} in dimension {document.dimension}"
        what = count(len(document), "rotation") if document.terms.rotation else what
        self.summary.setText(what + symmetry_words.with_group(document))
        if document.dimension > 3:
            notes.append("The picture shows the first three coordinates.")
        self.notes.setPlainText("\n\n".join(notes) or "Nothing had to be assumed.")
        self.sphere.show_centers(document.caps.centers if document.symmetry else document.centers)
        self.form.show_detected(self.loaded)
        if self._accept_when_read:
            self.accept()

    def _refuse(self, error: Exception) -> None:
        self._reading = False
        text = "The reading was cancelled." if isinstance(error, Cancelled) else str(error)
        if isinstance(error, ReadError):
            cause = error.question if isinstance(error, Doubt) else error.cause  # a `Doubt`'s cause lists flags
            text = f"Line {error.line}: {cause}" if error.line else cause[:1].upper() + cause[1:]
        self.summary.setText("It cannot be read this way")
        self.notes.setPlainText(_reworded(text))
        self.sphere.show_centers(None)
        self.form.show_detected(None)
        self.open_button.setEnabled(False)

    def _ask(self, doubts: list[tuple[Doubt, int]]) -> None:
        """Show the import dialog's questions about how to read an ambiguous file.

        Each item of `doubts` is a question and the index of its current answer.
        """
        # Unchanged questions keep their widgets, and so the keyboard focus.
        kept = 0
        for question, (doubt, _) in zip(self.questions, doubts, strict=False):
            if question.doubt.cause != doubt.cause:
                break
            kept += 1
        for question in self.questions[kept:]:
            question.hide()
            question.deleteLater()
        self.questions[kept:] = map(self._question, doubts[kept:])
        chain = [*(button for question in self.questions for button in question.buttons), *self.form.controls]
        for first, second in pairwise([*chain, *self.table.menus, self.table]):
            self.setTabOrder(first, second)
        if doubts and not self._shown_once:
            self.questions[0].buttons[doubts[0][1]].setFocus()
        self._shown_once = True

    def _question(self, asked: tuple[Doubt, int]) -> QuestionBox:
        question = QuestionBox(*asked, self._answer)
        self._asked.addWidget(question)
        question.show()
        # With a wide font the column widens to fit the choices, up to a limit.
        self._side.setFixedWidth(min(max(self._side.width(), question.minimumSizeHint().width() + 30), 560))
        return question
