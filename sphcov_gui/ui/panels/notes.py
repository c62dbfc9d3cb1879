"""Shows the assumptions that were made in reading the current file of caps.

A warning stays visible for any assumption that could change whether the caps cover.
"""

from __future__ import annotations

import re

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QLabel, QWidget

from sphcov_gui.formats.notes import Routine
from sphcov_gui.model.events import Change
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.icons import icon
from sphcov_gui.ui.shared.popup import Popup, selectable
from sphcov_gui.ui.shared.style import WidgetColors
from sphcov_gui.ui.shared.widgets import ElidedLabel, plain_button, row, tooltip

_ICON = 15  # pixels
_SYMMETRY_FLAGS = re.compile(r"(?<=To apply it, use )--symmetry.*(?=\.$)")


def _reworded(note: str) -> str:
    """Adapt a message from the file parser for the GUI, by replacing `--symmetry …` with "Edit > Symmetry"."""
    return _SYMMETRY_FLAGS.sub("Edit > Symmetry", note)


class FileNotes(QWidget):
    """A line near the top of the window that warns of assumptions made in reading the current file of caps.

    It also provides `button`, a toolbar button that lists all such assumptions.
    """

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session, self._commands = context.session, context.commands
        self._popup: Popup | None = None
        context.commands.add(
            Command(
                "view.notes",
                "File",
                10,
                "Notes on the &file",
                self.show_all,
                tip="What was assumed in reading the file",
                enabled=lambda: self._session.source.notes,
                icon=lambda: "triangle-alert" if self._cautions else "info",
            )
        )
        self.button = context.commands.icon_button("view.notes", "Notes")
        self._sign, self.text = QLabel(), ElidedLabel("caution")
        self.more = plain_button("", "Read all the notes on the file", self.show_all)
        self.more.setProperty("kind", "link")
        self._line = QWidget()
        self._line.setLayout(line := row(self._sign, self.text, self.more))
        line.setStretchFactor(self.text, 1)
        self.setLayout(row(self._line))
        self._line.hide()
        self._session.events.listen(Change.FILE | Change.LOOK, self._refresh)

    @property
    def _cautions(self) -> list[str]:
        return [_reworded(note) for note in self._session.source.notes if not isinstance(note, Routine)]

    @property
    def popup(self) -> Popup:
        self._popup = self._popup or Popup(self.button, "Notes on the file")
        return self._popup

    def show_all(self) -> None:
        grid = QGridLayout()
        grid.setSpacing(8)
        grid.setColumnStretch(1, 1)
        notes = sorted(self._session.source.notes, key=lambda note: isinstance(note, Routine))
        for index, note in enumerate(notes):
            sign = QLabel()
            self._draw_sign(sign, caution=not isinstance(note, Routine))
            grid.addWidget(sign, index, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(selectable(_reworded(note)), index, 1)
        if self._commands.action("file.reread").isEnabled():
            again = self._commands.button("file.reread")
            again.clicked.connect(self.popup.hide)
            grid.addWidget(again, len(notes), 1, Qt.AlignmentFlag.AlignRight)
        self.popup.show_under(self.button, grid)

    def _draw_sign(self, label: QLabel, caution: bool) -> None:
        colors = WidgetColors.of(theme_for(self._session.look))
        sign = icon("triangle-alert", colors.caution) if caution else icon("info", colors.quiet)
        label.setPixmap(sign.pixmap(_ICON, _ICON))

    def _refresh(self, change: Change) -> None:
        count, cautions = len(self._session.source.notes), self._cautions
        self._commands.action("view.notes").setIconText(f"Notes: {count}" if count else "Notes")
        self._line.setVisible(bool(cautions))
        if cautions:
            self._draw_sign(self._sign, caution=True)
            self.text.setText("  ".join(cautions))
            self.text.setToolTip(tooltip(self.text.text()))
            self.more.setText("Read more" if len(cautions) == 1 else f"Read all {len(cautions)}")
        if self._popup and change & Change.OPENED:
            self._popup.hide()
