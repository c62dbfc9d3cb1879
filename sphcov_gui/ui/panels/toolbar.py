"""The main window's toolbar buttons, such as Open, Save and Undo."""

from __future__ import annotations

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtWidgets import QToolButton, QWidget

from sphcov_gui.ui.shared.commands import Commands
from sphcov_gui.ui.shared.icons import icon
from sphcov_gui.ui.shared.widgets import divider, plain_button, row

# Groups of commands. Those with a text show it beside their icon.
_GROUPS = (
    {"view.start": "", "file.open": "Open", "file.save": "", "export.both": ""},
    {"edit.undo": "", "edit.redo": ""},
    {"view.reset": "", "view.present": ""},
)


class Toolbar(QWidget):
    """The main window's toolbar. `fill` adds the standard buttons, and others can be added to the layout `extra`."""

    def __init__(self) -> None:
        super().__init__()
        self._own, self.extra = row(), row()
        self.setLayout(row(self._own, self.extra, divider()))
        for box in (self._own, self.extra):
            box.setSpacing(2)

    def fill(self, commands: Commands) -> None:
        for group in _GROUPS:
            for name, text in group.items():
                self._own.addWidget(commands.icon_button(name, text))
            self._own.addWidget(divider())
        lessons = plain_button("Lessons", "Lessons on inversion and on covering", lambda: None)
        lessons.setIcon(icon("graduation-cap"))
        lessons.setIconSize(QSize(18, 18))
        lessons.setProperty("kind", "flat")
        lessons.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        lessons.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        lessons.setMenu(commands.menus["Learn"])
        self._own.addWidget(lessons)
