"""The import dialog's preview of a file's first rows, with a menu over each column to choose what it holds."""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtGui import QKeyEvent, QPalette, QWheelEvent
from PyQt6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from sphcov_gui.formats.reading import Sample
from sphcov_gui.formats.table.roles import NON_COORDINATE_ROLES, coordinate_roles, with_role_given

_WIDEST = 190
_LONGEST_NAME = 24
_MAX_COORDINATES = 24  # more can be typed among the options
_IGNORE = "Ignore"
_ROLES = (
    {"lon": "Longitude", "lat": "Latitude"},
    {"ra": "RA", "ra_hours": "RA in hours", "dec": "Dec"},
    {"az": "Azimuth", "el": "Elevation", "polar": "Polar angle"},
    {"angle": "Cap size", "label": "Label"},
    {"euler1": "Euler angle 1", "euler2": "Euler angle 2", "euler3": "Euler angle 3"},
)


class RoleMenu(QComboBox):
    """A drop-down list in the import dialog that chooses what one column of the file holds, such as latitude."""

    def __init__(self, column: str, coordinates: int) -> None:
        super().__init__()
        self.setAccessibleName(f"Role of column {column}")
        self.setMaxVisibleItems(24)
        self.addItem(_IGNORE, None)
        for group in (*_ROLES, {role: role for role in coordinate_roles(coordinates)}):
            self.insertSeparator(self.count())
            for role, title in group.items():
                self.addItem(title, role)

    def show_role(self, role: str | None) -> None:
        if role and self.findData(role) < 0:
            self.addItem(role, role)
        self.setCurrentIndex(self.findData(role) if role else 0)

    # The wheel and the arrow keys must not step through the choices: each step could unassign another column.
    def wheelEvent(self, event: QWheelEvent | None) -> None:
        assert event
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        assert event
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.showPopup()
        else:
            super().keyPressEvent(event)


class TablePreview(QTableWidget):
    roles_chosen = pyqtSignal(object, arguments=["roles"])
    """Emitted when the user changes what a column of the imported file holds.

    The argument maps zero-based column indices to names such as "lat" or "label". Ignored columns are left out.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The first rows of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.menus: list[RoleMenu] = []
        """The drop-down lists with which the user says what each column of the imported file holds.

        There are none if the file was not recognised as a table.
        """
        self._shown: tuple[list[str] | None, list[list[str]]] = None, []
        self._roles: dict[int, str] = {}
        header = self.verticalHeader()
        assert header is not None
        header.hide()  # its row numbers could be mistaken for line numbers
        header.setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_rows(self, rows: list[list[str]]) -> None:
        """Preview the raw rows of an imported file that was not recognised as a table."""
        self._fill(None, rows)

    def show_sample(self, sample: Sample, read: bool) -> None:
        """Preview the first rows of an imported file, with a menu over each column that says what the column holds.

        `read` says whether the file was parsed successfully. If it was not, the menus stay as the user left them.
        """
        if self._fill(sample.names, sample.rows) or read:
            changed = sample.roles != self._roles
            self._show_roles(sample.roles)
            centre = [index for index, role in sample.roles.items() if role not in NON_COORDINATE_ROLES]
            for index in (max(centre), min(centre)) if changed and centre else ():
                self.scrollToItem(self.item(1, index))

    def _fill(self, names: list[str] | None, rows: list[list[str]]) -> bool:
        """Put the column names and rows of an imported file into the preview table, and return True.

        If the table already shows them, return False and change nothing, so that its widgets keep the keyboard focus.
        """
        if (names, rows) == self._shown:
            return False
        self._shown, self.menus, self._roles = (names, rows), [], {}
        first = 0 if names is None else 1
        self.clear()
        self.setRowCount(0)  # which also forgets the height of the menus' row
        self.setRowCount(first + len(rows))
        self.setColumnCount(max(map(len, [names or [], *rows])))
        for line, cells in enumerate(rows, first):
            for index, cell in enumerate(cells):
                self.setItem(line, index, QTableWidgetItem(cell[:_WIDEST]))
        for index, name in enumerate(names or ()):
            self._add_menu(index, f"{index + 1}  {' '.join(name.split())[:_LONGEST_NAME]}".strip())
        self.resizeColumnsToContents()
        for index in range(self.columnCount() if self.columnCount() > 1 else 0):
            self.setColumnWidth(index, min(self.columnWidth(index), _WIDEST))
        return True

    def _add_menu(self, index: int, title: str) -> None:
        menu = RoleMenu(title, min(self.columnCount(), _MAX_COORDINATES))
        menu.activated.connect(partial(self._chosen, index))
        self.setHorizontalHeaderItem(index, QTableWidgetItem(title))
        self.setCellWidget(0, index, menu)
        self.setRowHeight(0, menu.sizeHint().height() + 2)
        self.menus.append(menu)

    def _show_roles(self, roles: dict[int, str]) -> None:
        self._roles = dict(roles)
        ink, faint = (
            self.palette().brush(role) for role in (QPalette.ColorRole.Text, QPalette.ColorRole.PlaceholderText)
        )
        for index, menu in enumerate(self.menus):
            menu.show_role(roles.get(index))
            for line in range(1, self.rowCount()):
                if item := self.item(line, index):
                    item.setForeground(ink if index in roles or not roles else faint)

    def _chosen(self, index: int, _: int) -> None:
        role = self.menus[index].currentData()
        if role != self._roles.get(index):
            self._show_roles(with_role_given(self._roles, index, role))
            self.roles_chosen.emit(self._roles)
