"""The side panel's Caps page, which has the table of caps, a filter, and the details of the selected cap."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtCore import QEvent, QItemSelectionModel, QSignalBlocker, Qt, QTimer
from PyQt6.QtGui import QKeyEvent, QMouseEvent
from PyQt6.QtWidgets import QComboBox, QLineEdit

from sphcov_gui.model.editing import cap_rows
from sphcov_gui.model.editing.cap_rows import Column
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import symmetry_words, words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor.cap_details import CapDetails
from sphcov_gui.ui.editor.caps_model import CapsModel, widest_texts
from sphcov_gui.ui.editor.edit_commands import EditCommands
from sphcov_gui.ui.editor.repair_commands import RedundancySearch
from sphcov_gui.ui.editor.tables import CompactTable
from sphcov_gui.ui.shared.side_panel import SidePage
from sphcov_gui.ui.shared.widgets import column, paragraph, row, show_text, wide

_KINDS = _ALL, _ON, _OFF, _BORDERING, _REDUNDANT = "All", "On", "Off", "At the hole", "Redundant"
_Select = QItemSelectionModel.SelectionFlag


class CapsTable(CompactTable):
    def __init__(self, session: Session, caps: CapsModel) -> None:
        super().__init__("Caps", caps)
        self._session, self._caps = session, caps
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.AnyKeyPressed)
        self.setMouseTracking(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header.setStretchLastSection(False)
        self.header.setSectionsClickable(True)
        self.header.setSortIndicator(Column.NUMBER, Qt.SortOrder.AscendingOrder)
        self.header.setSortIndicatorShown(True)
        self.header.sectionPressed.disconnect()  # it would select the column, which is every cap

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        assert event
        index = self.rowAt(round(event.position().y()))
        show = self._session.document.copy_to_show
        in_step = self._caps.document is self._session.document
        self._session.hover(show(int(self._caps.numbers[index])) if index >= 0 and in_step else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._session.hover(None)

    def event(self, event: QEvent | None) -> bool:
        # In the Label column a letter starts a label, and is not the key of a command.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
            if plain and event.text().isalpha() and self.currentIndex().column() == Column.LABEL:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        assert event
        index, idle = self.currentIndex(), self.state() != self.State.EditingState
        if idle and index.isValid() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self._caps.flags(index) & Qt.ItemFlag.ItemIsEditable:
                self.edit(index)
        else:
            super().keyPressEvent(event)


class CapsPage(SidePage):
    def __init__(self, context: Context, edit_commands: EditCommands, redundancy: RedundancySearch) -> None:
        session, commands = context.session, context.commands
        super().__init__(session, Change.CAPS | Change.ANALYSIS | Change.SELECTION | Change.MARKS | Change.LOOK)
        self._commands, self._edit_commands, self._redundancy = commands, edit_commands, redundancy
        self._hovered: int | None = None
        self._following = False
        self.model = CapsModel(session)
        self.table = CapsTable(session, self.model)
        self.table.addActions([commands.action(f"cap.{name}") for name in ("add", "delete", "switch", "rename")])
        self.filter, self.kind = QLineEdit(), QComboBox()
        self.filter.setPlaceholderText("Label, or 3, 7, 10-20")
        self.filter.setAccessibleName("Filter the caps by label or number")
        self.filter.setClearButtonEnabled(True)
        self.kind.addItems(_KINDS)
        self.kind.setAccessibleName("Which caps to list")
        self.kind.setToolTip("Which caps to list")
        self.count, self.note = paragraph(name="quiet"), paragraph()
        self.problem = paragraph(name="heading")
        self.details = CapDetails(session)
        buttons = row(
            wide(commands.button("cap.add")),
            wide(commands.button("cap.delete", "Delete")),
            wide(commands.button("cap.switch")),
        )
        box = column(
            row(self.filter, self.kind), self.table, self.count, self.note, self.problem, buttons, self.details
        )
        box.setStretchFactor(self.table, 1)
        self.setLayout(box)

        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self._list)
        self.filter.textChanged.connect(lambda: self._list())
        self.kind.currentTextChanged.connect(self._kind_chosen)
        self.table.header.sortIndicatorChanged.connect(lambda: self._list())
        self.table.selection.selectionChanged.connect(self._rows_selected)
        for source in (self.model, self.details):
            source.refused.connect(lambda text: show_text(self.problem, text))
        redundancy.changed.connect(self._redundancy_changed)

    def refresh(self, change: Change) -> None:
        if change & Change.OPENED:
            self._list_all()
            with QSignalBlocker(self.table.header):
                self.table.header.setSortIndicator(Column.NUMBER, Qt.SortOrder.AscendingOrder)
        if change & Change.CAPS:
            show_text(self.problem, "")
        if self.model.committing:
            self._later.start(0)
        elif change & Change.CAPS or (change & Change.ANALYSIS and self.kind.currentText() == _BORDERING):
            self._list(force_reset=bool(change & Change.OPENED))
        if change & (Change.OPENED | Change.LOOK):
            self._fit()
        if change & Change.SELECTION:
            self._follow_selection()
        if change & (Change.CAPS | Change.SELECTION | Change.ANALYSIS):
            self.details.refresh(change)
        if self._hovered != self.session.hovered or change & Change.LOOK:
            self._hovered, viewport = self.session.hovered, self.table.viewport()
            assert viewport
            viewport.update()

    def rename(self, number: int) -> None:
        if self.model.row_of(number) is None:
            self._list_all()
            self._list()
        self.session.select(number)
        index = self.model.index(self.model.row_of(number) or 0, Column.LABEL)
        self.table.showColumn(Column.LABEL)
        self.table.setFocus()
        self.table.setCurrentIndex(index)
        self.table.edit(index)

    def list_redundant(self) -> None:
        """Sort the table of caps so that redundant caps come first. A cap is redundant if the others cover it."""
        if (mask := self._redundancy.mask) is not None and mask.any():
            self.table.header.setSortIndicator(Column.REDUNDANT, Qt.SortOrder.AscendingOrder)
            self.table.scrollToTop()

    def _fit(self) -> None:
        self.table.fit(widest_texts(self.session.document))

    # Filtering and sorting the rows.

    def _list_all(self) -> None:
        with QSignalBlocker(self.filter), QSignalBlocker(self.kind):
            self.filter.clear()
            self.kind.setCurrentText(_ALL)

    def _kind_chosen(self, kind: str) -> None:
        if kind == _REDUNDANT and not self._redundancy.asked:
            self._commands.action("tools.redundant").trigger()
        self._list()

    def _redundancy_changed(self) -> None:
        if not self._redundancy.asked and self.kind.currentText() == _REDUNDANT:
            with QSignalBlocker(self.kind):
                self.kind.setCurrentText(_ALL)
        self._later.start(0)

    def _of_kind(self) -> NDArray[np.bool_]:
        document, kind, mask = self.session.document, self.kind.currentText(), self._redundancy.mask
        if kind in (_ON, _OFF):
            return document.enabled == (kind == _ON)
        if kind == _REDUNDANT and mask is not None:
            return mask
        wanted = np.full(len(document), kind == _ALL)
        if kind == _BORDERING and (spot := self.session.analysis.selected_hole):
            wanted[[*map(document.numbering.table_row, document.numbering.of_rows(spot.border))]] = True
        elif kind == _BORDERING:  # the rows stay while an edit is checked
            wanted[self.model.numbers[self.model.numbers < len(document)]] = True
        return wanted

    def _list(self, force_reset: bool = False) -> None:
        document, header, mask = self.session.document, self.table.header, self._redundancy.mask
        wanted = self._of_kind() & cap_rows.matching(document, self.filter.text())
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        numbers = cap_rows.ordered(document, wanted, header.sortIndicatorSection(), descending, mask)
        index = max(self.table.currentIndex().column(), 0)
        if self.model.show(numbers, mask, force_reset):
            self._edit_commands.in_table = []
            self._follow_selection(min(index, self.model.columnCount() - 1))
            self._commands.refresh()
        self._fit()
        self.table.setColumnHidden(Column.REDUNDANT, mask is None or not mask.any())
        self.table.setColumnHidden(Column.LABEL, not any(document.labels))  # Rename brings it back
        text = words.count(len(document), "rotation" if document.terms.rotation else "cap")
        if len(numbers) < len(document):
            text = f"{len(numbers):,} of {text}"
        if off := len(document) - len(document.orbits):
            text += f", {off:,} switched off"
        if with_group := symmetry_words.with_group(document):
            text += f"{with_group}: an edit changes a whole orbit"
        self.count.setText(f"{text}. Double-click a cell to type." if len(document) else "No caps yet.")
        show_text(self.note, self._redundancy.account)

    # Keeping the table's selection and the session's in step.

    def _rows_selected(self) -> None:
        if self._following or self.model.document is not self.session.document:
            return
        selection, numbers = self.table.selection.selection(), self.model.numbers
        spans = [selection[k] for k in range(len(selection))]
        chosen = sorted({number for span in spans for number in numbers[span.top() : span.bottom() + 1].tolist()})
        current = self.table.currentIndex().row()
        self._edit_commands.in_table = chosen
        self.session.select(
            int(numbers[current]) if current >= 0 and numbers[current] in chosen else min(chosen, default=None)
        )
        self._commands.refresh()

    def _follow_selection(self, place: int | None = None) -> None:
        if self.session.selected_row in self._edit_commands.in_table:
            return
        at = self.model.row_of(self.session.selected_row)
        self._following = True
        try:
            if at is None:
                self.table.selection.clearSelection()
            else:
                index = self.model.index(at, place or 0)
                self.table.selection.setCurrentIndex(index, _Select.ClearAndSelect | _Select.Rows)
                self.table.scrollTo(index)
        finally:
            self._following = False
