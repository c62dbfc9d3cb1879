"""The Edit > Symmetry dialog, in which the user chooses a symmetry group for the caps.

Before the group is applied, the dialog shows the smallest cap radius that would then cover the sphere.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import cast

from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QListWidget, QWidget

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.fitting import Fit
from sphcov_gui.formats.symmetry import symmetry_file
from sphcov_gui.model import symmetry_offers
from sphcov_gui.model.text import symmetry_words, words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import column, paragraph, plain_button, row, sentence, text_label
from sphcov_gui.ui.symmetry.suggestion_bar import apply_symmetry

_Button = QDialogButtonBox.StandardButton
_SIDES = {"right": "On the right: R·S, as for Bunge's angles", "left": "On the left: S·R, as in RELION"}
_CHANNEL = "symmetry trial"


class SymmetryDialog(QDialog):
    def __init__(self, context: Context, fits: Sequence[Fit]) -> None:
        super().__init__(context.top_level)
        self.setWindowTitle("Symmetry")
        self._context, self._fits = context, fits
        self._document = document = context.session.document
        # holds the built group, and is empty until the current choice is built
        self._chosen: list[Symmetry | None] = []
        self._accept_when_built = False
        self.group, self.side, self.fitting = QComboBox(), QComboBox(), QListWidget()
        self.group.setEditable(True)
        self.group.setCompleter(None)  # or C3 could never be typed where C3v is listed
        self.group.setAccessibleName("Group")
        self.group.addItems(symmetry_offers.usual_names(document))
        self.side.setAccessibleName("Side")
        self.side.addItems(_SIDES.values())
        self.fitting.setAccessibleName("Groups that fit")
        for fit in fits:
            radius = document.wording.size(fit.radius_deg, 5)
            self.fitting.addItem(f"{symmetry_words.short_name(fit.symmetry)}: covering radius {radius}")
        self.outcome = paragraph()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        for button in self.buttons.buttons():
            button.setIcon(QIcon())
        self._lay_out()

        self._fill(document.symmetry)
        self.group.currentTextChanged.connect(self._try)
        self.side.currentIndexChanged.connect(self._try)
        self.fitting.currentRowChanged.connect(self._fit_chosen)
        self.buttons.accepted.connect(self._accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(lambda: context.runner.drop(_CHANNEL))

    def _lay_out(self) -> None:
        rotations = bool(self._document.terms.rotation)
        about = f"Each {'rotation' if rotations else 'cap'} in the table stands for all its images under the group."
        if rotations or self._document.dimension == 3:
            about += " Type any Schoenflies or Hermann–Mauguin name. The main axis is z, and a two-fold axis is x."
        form = QFormLayout()
        choice = row(self.group, plain_button("Matrices…", "A JSON file of matrices that generate it", self._browse))
        choice.setStretch(0, 1)
        form.addRow("Group", choice)
        if rotations:
            form.addRow("It multiplies", self.side)
        self.fitting.setFixedHeight(26 * len(self._fits) + 8)
        fitting = [text_label("Groups that fit", "heading"), self.fitting] if self._fits else []
        self.outcome.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.setLayout(column(paragraph(about), form, *fitting, self.outcome, None, self.buttons, margins=(12,) * 4))
        self.setMinimumWidth(520)

    def _fill(self, symmetry: Symmetry | None) -> None:
        side = (symmetry and symmetry.side) or symmetry_words.usual_side(self._document)
        with QSignalBlocker(self.group), QSignalBlocker(self.side):
            self.group.setCurrentText(symmetry_offers.typed_name(symmetry))
            self.side.setCurrentText(_SIDES[side])
        self._try()

    def _fit_chosen(self, index: int) -> None:
        if index >= 0:
            self._fill(self._fits[index].symmetry)

    def _browse(self) -> None:
        dialogs = self._context.dialogs
        filters = ["JSON lists of matrices (*.json)", "All files (*)"]
        dialog = dialogs.file_dialog("The group's matrices", filters, lambda path: self.group.setCurrentText(str(path)))
        cast(QWidget, dialog).setParent(cast(QWidget, self), dialog.windowFlags())  # to open above this one
        dialog.setFileMode(dialog.FileMode.ExistingFile)
        dialogs.present(dialog)

    def _try(self) -> None:
        """Show how the symmetry group that is selected in the dialog would affect the caps, without applying it.

        The group is built on a worker thread, since a large group is slow to generate.
        """
        self._chosen, self._accept_when_built = [], False
        self._allow(True)
        self.outcome.setText("")
        document, text, side = self._document, self.group.currentText(), list(_SIDES)[self.side.currentIndex()]
        self._context.runner.submit(
            _CHANNEL, lambda _: symmetry_offers.typed_symmetry(document, text, side), self._built, self._refused
        )

    def _built(self, symmetry: Symmetry | None) -> None:
        self._chosen = [symmetry]
        if self._accept_when_built:
            self._accept()
            return
        images = 1 if symmetry is None else symmetry.order // 2 if self._document.terms.rotation else symmetry.order
        text = (
            f"Each row would stand for {words.count(images, 'rotation' if self._document.terms.rotation else 'cap')}."
        )
        self.outcome.setText(text)

        def measured(radius: float) -> None:
            rotation = ", as an angle of rotation" * bool(self._document.terms.rotation)
            self.outcome.setText(
                f"{text} The covering radius would be {self._document.wording.size(radius, 7)}{rotation}."
            )

        if len(self._document.orbits):
            job = partial(symmetry_offers.radius_under, self._document, symmetry)
            self._context.runner.submit(_CHANNEL, job, measured, lambda _: None)

    def _refused(self, error: Exception) -> None:
        self.outcome.setText(sentence(error))
        self._allow(False)

    def _allow(self, allowed: bool) -> None:
        button = self.buttons.button(_Button.Ok)
        assert button
        button.setEnabled(allowed)

    def _accept(self) -> None:
        if not self._chosen:
            self._accept_when_built = True
            return
        if path := symmetry_file(self.group.currentText().strip()):
            self._context.dialogs.inputs.add(Path(path))
        self.accept()
        apply_symmetry(self._context, self._chosen[0])
