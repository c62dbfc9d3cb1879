"""Table widgets and helpers for the side panel's lists of caps and of uncovered areas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from PyQt6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, Qt
from PyQt6.QtWidgets import QHeaderView, QTableView

from sphcov_gui.model.text import words

Role = Qt.ItemDataRole
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ROOT = QModelIndex()
_LONGEST_LABEL = 200


class CompactTable(QTableView):
    def __init__(self, name: str, model: QAbstractTableModel) -> None:
        super().__init__()
        self._fitted: object = None
        self.setAccessibleName(name)
        self.setModel(model)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(70)
        header, side, selection = self.horizontalHeader(), self.verticalHeader(), self.selectionModel()
        assert header is not None and side is not None and selection is not None
        self.header, self._side, self.selection = header, side, selection
        side.hide()
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setMinimumSectionSize(24)
        header.setSectionsClickable(False)
        header.setStretchLastSection(True)
        # A header that shares the selection asks about every selected row each time it is painted.
        header.setSelectionModel(QItemSelectionModel(model, self))

    def fit(self, samples: Sequence[str]) -> None:
        """Set the widths of the table's columns from `samples`, which has one typical text for each column.

        This is much faster than measuring every row.
        """
        self.ensurePolished()
        metrics = self.fontMetrics()
        if self._fitted == (samples, metrics.height()):  # keep the widths that the user has dragged
            return
        self._fitted = (samples, metrics.height())
        self._side.setDefaultSectionSize(metrics.height() + 6)
        for index, sample in enumerate(samples):
            self.setColumnWidth(index, metrics.horizontalAdvance(sample) + 12)


class CallbackTableModel(QAbstractTableModel):
    """A read-only table model whose cells are computed by a callback when they come into view."""

    def __init__(self) -> None:
        super().__init__()
        self._titles: Sequence[str] = ()
        self._count = 0
        self._cell: Callable[[int, int, int], Any] = lambda row, column, role: None

    def fill(self, titles: Sequence[str], count: int, cell: Callable[[int, int, int], Any]) -> None:
        self.beginResetModel()
        self._titles, self._count, self._cell = titles, count, cell
        self.endResetModel()

    def clear(self) -> None:
        self.fill(self._titles, 0, lambda row, column, role: None)

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= section < len(self._titles):
            return None
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        return self._titles[section] if role == Role.DisplayRole else None

    def data(self, index: QModelIndex, role: int = Role.DisplayRole) -> Any:
        return self._cell(index.row(), index.column(), role) if index.isValid() else None


def number_sample(count: int) -> str:
    """Return a dummy text for sizing a table column that shows a colour swatch and a cap number up to `count`."""
    return "0" * max(len(str(count)), 2) + "000"


def one_line(label: str) -> str:
    return words.clipped(label[:_LONGEST_LABEL], _LONGEST_LABEL)
