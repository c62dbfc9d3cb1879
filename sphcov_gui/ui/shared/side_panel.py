"""The side panel at the right of the main window. It starts closed, and a column of tabs opens its pages."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QSize, Qt, pyqtSignal
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.ui.shared.commands import Command, Commands, ViewMenu
from sphcov_gui.ui.shared.widgets import column

_NARROW, _WIDE = 336, 428  # pixels


class SidePage(QWidget):
    """The base class for a page of the window's side panel.

    `follows` says which kinds of change to the application state matter to the page. Each such change calls the page's
    `refresh` method. If the page is hidden, the call waits until the page is shown.
    """

    def __init__(self, session: Session, follows: Change) -> None:
        super().__init__()
        self.session, self._missed = session, follows | Change.OPENED
        session.events.listen(follows, self._heard)

    def refresh(self, change: Change) -> None:
        raise NotImplementedError

    def _heard(self, change: Change) -> None:
        if self.isVisible():
            self.refresh(change)
        else:
            self._missed |= change

    def showEvent(self, event: QShowEvent | None) -> None:
        missed, self._missed = self._missed, Change(0)
        if missed:
            self.refresh(missed)


class SidePanel(QStackedWidget):
    opened = pyqtSignal(arguments=[])

    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self._commands = commands
        self._makers: dict[str, Callable[[], QWidget]] = {}
        self._pages: dict[str, QWidget] = {}
        self.current: str | None = None
        self.setObjectName("page")
        self.setContentsMargins(8, 4, 8, 8)
        self.buttons, self._tabs = QWidget(), column()
        self._tabs.setSpacing(2)
        self.buttons.setLayout(column(self._tabs, None))
        closed = partial(self._shows, None)
        commands.add(
            Command(
                "panel.close",
                ViewMenu.PAGES,
                20,
                "Close&d",
                partial(self.open_page, None),
                checked=closed,
                choice="page",
            )
        )
        self.widen(False)
        self.hide()

    def widen(self, wide: bool) -> None:
        self.setMinimumWidth(_WIDE if wide else _NARROW)

    def add_page(
        self, name: str, title: str, make: Callable[[], QWidget], key: str, tip: str = "", icon: str = "panel-right"
    ) -> None:
        """Add a page to the side panel, with a tab and a menu command whose shortcut is `key`.

        `make` builds the page's widget. It is not called until the page is first opened, which keeps start-up fast.
        """
        self._makers[name] = make
        toggle, shown = partial(self._toggle, name), partial(self._shows, name)
        self._commands.add(
            Command(
                f"panel.{name}", ViewMenu.PAGES, 10, title, toggle, (key,), tip, checked=shown, icon=icon, choice="page"
            )
        )
        tab = self._commands.button(f"panel.{name}")
        tab.setProperty("kind", "tab")
        tab.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        tab.setIconSize(QSize(18, 18))
        tab.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._tabs.addWidget(tab)

    def page(self, name: str) -> QWidget:
        if name not in self._pages:
            self._pages[name] = self._makers[name]()
            self.addWidget(self._pages[name])
        return self._pages[name]

    def open_page(self, name: str | None) -> None:
        """Show the side panel's page called `name`, or close the side panel if `name` is None."""
        self.current = name
        if name:
            self.setCurrentWidget(self.page(name))
            self.opened.emit()
        self.setVisible(name is not None)
        self._commands.refresh()

    def _shows(self, name: str | None) -> bool:
        return self.current == name

    def _toggle(self, name: str) -> None:
        self.open_page(None if self.current == name else name)
