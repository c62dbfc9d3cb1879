"""The Qt model of the editable table of caps."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt, pyqtSignal
from PyQt6.QtGui import QColor

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing.cap_rows import (
    Column,
    are_converted,
    are_degrees,
    coordinate_decimals,
    coordinate_titles,
    coordinates,
)
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.region_words import spoken_order
from sphcov_gui.model.text.typed import typed_angle, typed_coordinate, typed_number
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.editor.tables import RIGHT, ROOT, Role, number_sample, one_line
from sphcov_gui.ui.shared.style import mix
from sphcov_gui.ui.shared.widgets import cap_icon, tooltip

_TITLES = ("Cap", "On", "Angle", "Redundant", "Label")
_ROTATION_ANGLE = "Rot. angle"
_LONG_LABEL, _LABELS_MEASURED = "A long label", 1000
_CONVERTED_DECIMALS = 10
_READ = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_FLAGS: dict[int, Qt.ItemFlag] = {
    Column.NUMBER: _READ,
    Column.ON: _READ | Qt.ItemFlag.ItemIsUserCheckable,
    Column.REDUNDANT: _READ,
}


class CapsModel(QAbstractTableModel):
    refused = pyqtSignal(str, arguments=["cause"])

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.document = session.document
        self.numbers: Ints = np.empty(0, dtype=np.intp)
        """For each row of the displayed table, the index of its cap in the list of all loaded caps."""
        self._titles = _titles(self.document)
        self._decimals = coordinate_decimals(self.document)
        self.committing = False
        """Whether an edit typed into the table of caps is being applied, so that re-sorting the rows must wait."""
        self._redundant: NDArray[np.bool_] | None = None
        # The next edit starts from the centre as typed, so that its coordinates can be entered one by one. Storing it
        # normalises a vector, and loses a longitude at ±90° or an Euler angle in gimbal lock.
        self._typed_center: tuple[Document, int, Floats] | None = None

    def show(self, numbers: Ints, redundant: NDArray[np.bool_] | None, force_reset: bool = False) -> bool:
        """Fill the table with the caps whose indices are in `numbers`. Return whether this Qt model was reset.

        A reset clears the selection. It happens if the rows or columns change, or if `force_reset` is true. `redundant`
        says for each cap whether the other caps cover it completely.
        """
        document = self._session.document
        reshaped = document.centers.shape != self.document.centers.shape or document.terms != self.document.terms
        moved = force_reset or reshaped or not np.array_equal(numbers, self.numbers)
        if moved:
            self.beginResetModel()
        self.document, self.numbers, self._redundant = document, numbers, redundant
        self._titles = _titles(document)
        self._decimals = coordinate_decimals(document)
        if moved:
            self.endResetModel()
        elif len(numbers):
            self.dataChanged.emit(self.index(0, 0), self.index(len(numbers) - 1, self.columnCount() - 1))
        return moved

    def row_of(self, number: int | None) -> int | None:
        rows = np.flatnonzero(self.numbers == (-1 if number is None else number))
        return int(rows[0]) if len(rows) else None

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.numbers)

    def columnCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.ToolTipRole and section == Column.ANGLE and self.document.terms.rotation:
            return "This rotation covers all rotations that differ from it by at most this angle"
        if role != Role.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        return self._titles[section] if section < len(self._titles) else None

    def flags(self, index: QModelIndex) -> Qt.ItemFlag:
        return _FLAGS.get(index.column(), _READ | Qt.ItemFlag.ItemIsEditable)

    def data(self, index: QModelIndex, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        number, column, document = int(self.numbers[index.row()]), index.column(), self.document
        if role == Role.DisplayRole:
            return self._display_text(number, column)
        if role == Role.EditRole:
            return self._edit_text(number, column)
        if role == Role.DecorationRole and column == Column.NUMBER:
            return cap_icon(self._session, number)
        if role == Role.CheckStateRole and column == Column.ON:
            return Qt.CheckState.Checked if document.enabled[number] else Qt.CheckState.Unchecked
        if role == Role.TextAlignmentRole and (column == Column.ANGLE or column >= Column.CENTER):
            return RIGHT
        if role == Role.BackgroundRole and self._is_hovered(number):
            return QColor(mix(theme_for(self._session.look), 0.13))
        if role == Role.ForegroundRole and not document.enabled[number]:
            return QColor(mix(theme_for(self._session.look), 0.5))
        return tooltip(self._edit_text(number, column)) if role == Role.ToolTipRole else None

    def _is_hovered(self, number: int) -> bool:
        hovered, numbering = self._session.hovered, self.document.numbering
        return hovered is not None and not numbering.is_edge(hovered) and numbering.table_row(hovered) == number

    def _display_text(self, number: int, column: int) -> str:
        if column == Column.NUMBER:
            return str(number + 1)
        if column == Column.ANGLE:
            return self.document.wording.size(self.document.degrees[number], 6) if self.document.has_angle else ""
        if column == Column.REDUNDANT:
            return "redundant" if self._redundant is not None and self._redundant[number] else ""
        if column >= Column.CENTER:
            text = f"{coordinates(self.document, number)[column - Column.CENTER]:z.{self._decimals}f}".replace("-", "−")
            return f"{text}°" if are_degrees(self.document) else text
        return one_line(self._edit_text(number, column))

    def _edit_text(self, number: int, column: int) -> str:
        """Return the text that appears when the user starts to edit a cell in the table of caps.

        `number` is the index of the cap in that cell's row.
        """
        document, terms = self.document, self.document.terms
        if column == Column.ANGLE and document.has_angle:
            value, converted = float(terms.to_shown_size(document.degrees[number])), terms.unit != "deg"
        elif column >= Column.CENTER:
            value, converted = float(coordinates(document, number)[column - Column.CENTER]), are_converted(document)
        else:
            return document.labels[number] if column == Column.LABEL else ""
        # Show every digit, except for the rounding noise from a change of unit or of coordinate system.
        return repr(round(value, _CONVERTED_DECIMALS) + 0.0 if converted else value).removesuffix(".0")

    def setData(self, index: QModelIndex, value: Any, role: int = Role.EditRole) -> bool:
        if not index.isValid() or self.document is not self._session.document:
            return False
        number = int(self.numbers[index.row()])
        self.committing = True
        try:
            if change := self._edited_document(number, index.column(), value):
                self.document = change[0]
                self._session.edit(*change)
        except ValueError as error:
            self.document = self._session.document
            self.refused.emit(f"Cap {number + 1} is unchanged: {error}.")
            return False
        finally:
            self.committing = False
        return True

    def _edited_document(self, number: int, column: int, value: Any) -> tuple[Document, str] | None:
        """Apply a `value` entered in the table of caps, and return the edited caps with a name for the undo step.

        `number` is the index of the cap that was edited. Return None if the cell's value has not changed.
        """
        document, cap = self.document, f"cap {number + 1}"
        if column == Column.ON:
            on = Qt.CheckState(value) == Qt.CheckState.Checked
            return document.with_cap(number, enabled=on), f"switch {'on' if on else 'off'} {cap}"
        if column >= Column.CENTER and not are_converted(document):
            return self._with_coordinate(number, column - Column.CENTER, str(value))
        if value == self._edit_text(number, column):
            return None
        if column >= Column.CENTER and document.terms.rotation:
            return self._with_rotation_component(number, column - Column.CENTER, str(value))
        if column >= Column.CENTER:
            return self._with_lon_or_lat(number, column - Column.CENTER, str(value))
        if column == Column.ANGLE:
            return document.with_cap(number, degrees=typed_angle(str(value), document.terms)), f"resize {cap}"
        return document.with_cap(number, label=str(value).strip()), f"rename {cap}"

    def _with_coordinate(self, number: int, axis: int, text: str) -> tuple[Document, str] | None:
        """Set one coordinate of a cap's centre from `text`. Return the edited caps and a name for the undo step.

        `number` is the cap's index, and `axis` is the coordinate's index. Return None if the value has not changed.
        """
        document, value = self.document, typed_number(text)
        center = self._as_typed(number, document.centers[number])
        untouched = text == self._edit_text(number, Column.CENTER + axis) and value != round(value)
        if untouched or value == center[axis]:
            return None
        center[axis] = value
        if not center.any():
            raise ValueError("its centre would be the zero vector, which has no direction")
        moved = document.with_cap(number, center=center)
        self._typed_center = (moved, number, center)
        return moved, f"move cap {number + 1}"

    def _with_lon_or_lat(self, number: int, column: int, text: str) -> tuple[Document, str]:
        """Set a cap's longitude or latitude from `text`. Return the edited caps and a name for the undo step.

        `number` is the cap's index. `column`, 0 or 1, says which of the table's two coordinate columns was edited.
        """
        terms = self.document.terms
        index, pair = spoken_order(terms)[column], self._as_typed(number, terms.to_pair(self.document.centers[number]))
        pair[index] = typed_coordinate(text, index, terms)
        moved = self.document.with_cap(number, center=terms.from_pair(pair))
        self._typed_center = (moved, number, pair)
        return moved, f"move cap {number + 1}"

    def _with_rotation_component(self, number: int, index: int, text: str) -> tuple[Document, str]:
        """Edit a cap whose centre represents a 3D rotation. Return the edited caps and a name for the undo step.

        `number` is the cap's index. The rotation is written as a list of values, such as three Euler angles, and the
        typed `text` replaces the value at position `index`.
        """
        terms = self.document.terms
        values = self._as_typed(number, terms.to_rotation(self.document.centers[number]))
        values[index] = typed_number(text.strip().removesuffix(terms.convention.symbol.strip()))
        moved = self.document.with_cap(number, center=terms.from_rotation(values))
        self._typed_center = (moved, number, values)
        return moved, f"move cap {number + 1}"

    def _as_typed(self, number: int, otherwise: Floats) -> Floats:
        """Return the coordinates of a cap's centre as the user has just typed them, before any normalisation.

        `number` is the cap's index. If the user's latest edit was not to type a coordinate of this cap, return a copy
        of the array `otherwise` instead.
        """
        typed = self._typed_center
        return (typed[2] if typed and typed[:2] == (self.document, number) else otherwise).copy()


def widest_texts(document: Document) -> list[str]:
    """Return a sample text for each column of the table of caps, about as wide as that column's widest cell."""
    number = number_sample(len(document))
    sizes = document.terms.to_shown_size(document.degrees)
    angle = ("000.0" if np.allclose(sizes, sizes.round(1), rtol=1e-9) else "00.0000") + document.terms.symbol
    longest = max(document.labels[:_LABELS_MEASURED], key=len, default="")
    label = _LONG_LABEL if not longest or len(longest) > len(_LONG_LABEL) else max("Label", longest, key=len) + "0"
    decimals = "0" * coordinate_decimals(document)
    center = f"−000.{decimals}°" if are_degrees(document) else "00.000"
    centers = [center] * len(coordinate_titles(document))
    if document.terms.rotation:
        angle = max(angle, _ROTATION_ANGLE + "0", key=len)
    return [number, "On", angle, "Redundant00", label, *centers]


def _titles(document: Document) -> list[str]:
    titles = [*_TITLES, *coordinate_titles(document)]
    if document.terms.rotation:
        titles[Column.ANGLE] = _ROTATION_ANGLE
    return titles
