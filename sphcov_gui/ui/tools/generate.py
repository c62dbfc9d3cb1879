"""Tools > Generate, the dialog that creates a new set of caps.

It offers standard arrangements of points on a sphere as the centres. It can also search for the fewest caps that cover
the sphere, or for a well-spread set of 3D rotations.
"""

from __future__ import annotations

import time
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QProgressBar, QWidget

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.engine.limits import MAX_CAPS, MAX_CUTTING_DIMENSION
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.editing.recipes import GeneratedCaps, Recipe, RotationRecipe
from sphcov_gui.model.text.symmetry_words import usual_side
from sphcov_gui.model.text.words import clipped
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import SizeBox, column, row, sentence, show_text, text_label
from sphcov_gui.ui.tools.fields import IntegerBox, label_for, seconds_box, seed_box
from sphcov_gui.ui.tools.streaming import StreamingJob

if TYPE_CHECKING:
    from sphcov_gui.engine.generate import Generator

_SEARCH = "Fewest caps that cover (a search)"
_ROTATIONS, _FEWEST_ROTATIONS = "Rotations: a given number", "Rotations: the fewest for an angle"
_SEARCH_FIELDS: dict[str, tuple[str, ...]] = {
    _SEARCH: ("d", "angle", "search", "seed"),
    _ROTATIONS: ("group", "n", "seconds", "seed"),
    _FEWEST_ROTATIONS: ("group", "rotation angle", "seconds", "seed"),
}
_COMMON_GROUPS = (
    "C1",
    "m-3m",
    "6/mmm",
    "4/mmm",
    "-3m",
    "mmm",
    "C2",
    "C3",
    "C4",
    "C6",
    "D2",
    "D6",
    "T",
    "O",
    "I1",
    "I2",
)
_LONGEST_SUMMARY = 200  # characters; the error for an unknown group lists every known one
_Role = QDialogButtonBox.ButtonRole
_NO_REGION = "The new caps are for the whole sphere. To place the open ones in the region, use Tools > Improve."


def _load(monitor: Monitor) -> list[Generator]:
    from sphcov_gui.engine.generate import GENERATORS

    return list(GENERATORS.values())


def _is_point_group(name: str) -> bool:
    try:
        Symmetry.named(name)
    except ValueError:
        return False
    return True


class GenerateDialog(QDialog):
    """The dialog that generates a new set of caps.

    Between uses it remembers its settings, and any generated caps that the user has not yet loaded into the window.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context.top_level)
        self._context, self._task = context, StreamingJob(context, "generate")
        self._kinds: list[Generator | str] = []
        self._made: GeneratedCaps | None = None
        self._fresh = False  # whether `_made` is from the current run
        self._ended_at = 0.0
        self.setWindowTitle("Generate")

        self.kind, self.angle, self.fit = QComboBox(), SizeBox(), QCheckBox("&Just covering")
        self.dimension = IntegerBox("Dimension", 2, MAX_CUTTING_DIMENSION, context.session.document.dimension)
        self.count = IntegerBox("Number of caps", 1, MAX_CAPS, 20)
        self.seed, self.seconds, self.limit = seed_box(), seconds_box(20), seconds_box(1)
        self.limit.setMinimum(0)
        self.limit.setValue(0)
        self.limit.setSpecialValueText("automatic")
        self.limit.setToolTip("Automatic makes a fixed number of tries, so that a seed always gives the same caps")
        self.kind.setAccessibleName("Kind")
        self.kind.setPlaceholderText("Loading…")
        self.kind.setMaxVisibleItems(20)
        self.dimension.setToolTip("The sphere lies in a space of this dimension: 3 is the ordinary sphere")
        self.angle.setAccessibleName("Cap angle")
        self.angle.setValue(30)
        self.fit.setAccessibleName("Just covering")
        self.fit.setToolTip("An angle just above the covering radius")
        self.fit.setChecked(True)
        self.summary, self.status, self.bar = text_label(wrap=True), text_label(wrap=True), QProgressBar()
        self.bar.setAccessibleName("Progress")
        self.bar.setTextVisible(False)
        self._make_rotation_fields()

        buttons = QDialogButtonBox()
        buttons.addButton("Cancel", _Role.RejectRole)  # the standard one has a red icon
        go, held = buttons.addButton("&Generate", _Role.AcceptRole), buttons.addButton("&Open it", _Role.ActionRole)
        assert go and held
        self.go, self.held = go, held
        self._lay_out(buttons)
        go.setDefault(True)
        go.clicked.connect(self._pressed)
        held.clicked.connect(self._hand_over)
        buttons.rejected.connect(self.reject)
        self.kind.currentIndexChanged.connect(self._changed)
        self.fit.toggled.connect(self._changed)
        for box in (self.dimension, self.count, self.angle, self.rotation_angle):
            box.valueChanged.connect(self._changed)
        self._task.partial_result.connect(self._offered)
        self._task.ticked.connect(self._tick)
        self._task.ended.connect(self._ended)
        context.closed.connect(self.reject)

    def _make_rotation_fields(self) -> None:
        self.group, self.side, self.rotation_angle = QComboBox(), QComboBox(), SizeBox()
        self.group.setEditable(True)
        self.group.addItems(_COMMON_GROUPS)
        self.group.setAccessibleName("Symmetry")
        self.group.setToolTip("A point group, by its Schoenflies or Hermann–Mauguin name. C1 is no symmetry")
        self.side.addItem("on the right (Bunge)", "right")
        self.side.addItem("on the left (RELION)", "left")
        self.side.setAccessibleName("Side of the symmetry")
        self.rotation_angle.setAccessibleName("Angle of rotation")
        self.rotation_angle.setValue(10)
        self.group.currentTextChanged.connect(self._changed)
        self.side.currentIndexChanged.connect(self._changed)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self._fields = QWidget()
        self._form = form = QFormLayout(self._fields)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Kind", self.kind)
        form.addRow("&Dimension", self.dimension)
        self._groups, self._angles = row(self.group, self.side), row(self.angle, self.fit)
        self._groups.setStretch(0, 1)
        self._angles.setStretch(0, 1)
        form.addRow(label_for(self.group, "S&ymmetry"), self._groups)
        form.addRow("&Number", self.count)
        form.addRow(label_for(self.angle, "Cap &angle"), self._angles)
        form.addRow("&Angle of rotation", self.rotation_angle)
        form.addRow("&Time limit", self.seconds)
        form.addRow("&Time limit", self.limit)
        form.addRow("S&eed", self.seed)
        self._fields.setFixedWidth(self.fontMetrics().horizontalAdvance(_SEARCH) * 2)
        for label, lines in ((self.summary, 2), (self.status, 3)):  # so that the buttons stay put as the text changes
            label.setMinimumHeight(lines * self.fontMetrics().lineSpacing() + 4)
        box = column(self._fields, self.summary, self.bar, self.status, buttons, margins=(12, 12, 12, 12))
        box.setSizeConstraint(box.SizeConstraint.SetFixedSize)
        self.setLayout(box)

    def present(self) -> None:
        if not self._kinds:
            self._context.runner.submit("generators", _load, self._loaded, self._not_loaded)
        if not self._task.running:
            self._changed()
        self.open()
        self.kind.setFocus()

    def reject(self) -> None:
        if self._task.running:
            self._task.drop()
            self._ended_at = time.monotonic() if self._fresh else self._ended_at
        super().reject()

    def _loaded(self, generators: list[Generator]) -> None:
        self._kinds = [generators[0], *_SEARCH_FIELDS, *generators[1:]]
        self.kind.addItems([kind if isinstance(kind, str) else kind.title for kind in self._kinds])
        self.kind.setCurrentIndex(0)
        self.kind.setFocus()
        document = self._context.session.document
        if document.terms.rotation:
            self.kind.setCurrentIndex(self._kinds.index(_FEWEST_ROTATIONS))
            self.side.setCurrentIndex(self.side.findData(usual_side(document)))
            if document.symmetry and _is_point_group(document.symmetry.name):
                self.group.setCurrentText(document.symmetry.name)

    def _not_loaded(self, error: Exception) -> None:
        self.reject()
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell("The generators could not be loaded", sentence(error))

    @property
    def _recipe(self) -> Recipe | RotationRecipe:
        kind, seed = self._kinds[self.kind.currentIndex()], self.seed.number
        seconds = (self.seconds if kind == _SEARCH else self.limit).number or None
        if kind in (_ROTATIONS, _FEWEST_ROTATIONS):
            n, angle = (self.count.number, None) if kind == _ROTATIONS else (None, self.rotation_angle.value())
            return RotationRecipe(self.group.currentText(), self.side.currentData(), n, angle, seed, seconds)
        generator = None if isinstance(kind, str) else kind
        angle = None if generator and self.fit.isChecked() else self.angle.value()
        return Recipe(generator, self.dimension.number, self.count.number, angle, seed, seconds)

    def _changed(self) -> None:
        """Update the dialog that generates caps, so that it shows only the fields that the chosen method needs."""
        kind = self._kinds[self.kind.currentIndex()] if self._kinds else None
        searching = isinstance(kind, str)
        if isinstance(kind, str):
            takes = _SEARCH_FIELDS[kind]
        else:
            takes = ("angle", *(kind.takes if kind else ("d", "n", "seconds", "seed")))
        boxes = {"d": self.dimension, "n": self.count, "search": self.seconds, "seconds": self.limit, "seed": self.seed}
        for name, box in (*boxes.items(), ("rotation angle", self.rotation_angle)):
            self._form.setRowVisible(box, name in takes)
        self._form.setRowVisible(self._groups, "group" in takes)
        self._form.setRowVisible(self._angles, "angle" in takes)
        self.fit.setVisible(not searching)
        self.angle.setEnabled(searching or not self.fit.isChecked())
        self._fields.setEnabled(True)
        self.bar.hide()
        remark = _NO_REGION if self._context.session.document.region else ""
        show_text(self.status, f"Not yet opened: {self._made.summary}" if self._made else remark)
        self.held.setVisible(self._made is not None)
        self.go.setText("&Search" if searching else "&Generate")
        try:
            self.summary.setText(self._recipe.describe() if self._kinds else "")
            self.go.setEnabled(bool(self._kinds))
        except ValueError as error:
            self.summary.setText(clipped(sentence(error), _LONGEST_SUMMARY))
            self.go.setEnabled(False)

    def _pressed(self) -> None:
        if self._task.running:
            self._task.stop()
            return
        self.angle.interpretText()
        self.rotation_angle.interpretText()
        if self.go.isEnabled():
            self._fresh = False
            self._task.start(self._recipe.make)
            self.go.setFocus()
            self.go.setText("&Stop")
            self._fields.setEnabled(False)
            self.held.hide()
            self.bar.show()
            self._tick()

    def _offered(self, made: GeneratedCaps) -> None:
        self._made, self._fresh = made, True

    def _tick(self) -> None:
        text, fraction = self._task.progress
        self.bar.setRange(0, 0 if fraction is None else 100)
        self.bar.setValue(round(100 * (fraction or 0)))
        if self._made and self._fresh:
            self.go.setText("&Stop and keep")
            show_text(self.status, f"Best so far: {self._made.summary}")
        else:
            show_text(self.status, f"{text}…")

    def _ended(self, error: Exception | None) -> None:
        if self._fresh:
            self._ended_at = time.monotonic()
        self._changed()
        if error and not isinstance(error, Cancelled):
            self.summary.setText(sentence(error))
        elif self._fresh:
            self._hand_over()

    def _hand_over(self) -> None:
        assert self._made
        self.accept()
        self._context.confirm_discard(partial(self._open, self._made, self._ended_at))

    def _open(self, made: GeneratedCaps, ended: float) -> None:
        made.open_in(self._context.session, ended)
        if self._made is made:
            self._made = None
