"""The registry of the window's commands, from which its menus, shortcuts, buttons and help are all generated."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QAction, QActionGroup, QKeySequence
from PyQt6.QtWidgets import QMainWindow, QMenu, QToolButton

from sphcov_gui.ui.shared.icons import icon

MENUS = ("&File", "&Edit", "&View", "&Step", "&Tools", "&Learn", "&Help")


class ViewMenu(StrEnum):
    """The submenus of the View menu. Each value can be used as the `menu` of a `Command`."""

    LAYOUT = "View/&Layout"
    PAGES = "View/Si&de panel"
    PICTURE = "View/P&icture of the sphere"
    COLOR = "View/Colour &by"
    SHOW = "View/Sh&ow in the views"
    POLE = "View/&Pole"
    APPEARANCE = "View/&Appearance"


# The group of the View menu in which each submenu stands.
_VIEW_GROUPS = dict(zip(ViewMenu, (10, 10, 30, 30, 30, 30, 80), strict=True))

# macOS moves these to the application's menu. Left to itself, Qt guesses which from their texts.
_MAC_ROLES = {"file.quit": QAction.MenuRole.QuitRole, "help.about": QAction.MenuRole.AboutRole}


def key_name(keys: str) -> str:
    """Return a shortcut such as 'Ctrl+Z' in the platform's own notation, which is '⌘Z' on a Mac.

    A bare modifier such as 'Ctrl+' is accepted too.
    """
    if keys.endswith("+") and len(keys) > 1:
        return key_name(keys + "A").removesuffix("A")
    return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)


@dataclass(frozen=True)
class Command:
    name: str
    menu: str
    """The menu that lists the command, such as 'File', or 'File/Export' for a submenu."""
    group: int
    """The number of the menu section that lists this command. Separators divide a menu into such sections.

    Sections with lower numbers come first.
    """
    text: str | Callable[[], str]
    run: Callable[[], object]
    keys: tuple[str, ...] = ()
    tip: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    icon: str | Callable[[], str] = ""
    """The command's icon: the name of a file in assets/icons without its suffix, or a function that returns the name.
    """
    choice: str = ""
    """The name of the radio group that this menu command belongs to, or "" for none.

    At most one command in a group is checked.
    """

    @property
    def title(self) -> str:
        return self.text if isinstance(self.text, str) else self.text()


class Commands:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.table: dict[str, Command] = {}
        self._replacements: dict[str, Command] = {}
        self._actions: dict[str, QAction] = {}
        self._submenus: dict[str, QMenu] = {}
        self.menus: dict[str, QMenu] = {}
        """The menus of the menu bar, keyed by title. The dictionary is empty until `build_menus` is called."""
        self._choices: dict[str, QActionGroup] = {}
        self._entries: list[tuple[str, int, QAction]] = []
        for path, group in _VIEW_GROUPS.items():
            self.submenu(path, group)

    def add(self, *commands: Command) -> None:
        for command in commands:
            action = QAction(command.title, self._window)
            action.setObjectName(command.name)
            action.setShortcuts([QKeySequence(key) for key in command.keys])
            action.setCheckable(command.checked is not None)
            action.setStatusTip(command.tip)
            action.setMenuRole(_MAC_ROLES.get(command.name, QAction.MenuRole.NoRole))
            key = key_name(command.keys[0]) if command.keys else ""
            action.setToolTip((command.tip or action.iconText()) + (f"  ({key})" if key else ""))
            action.triggered.connect(lambda _, command=command: self._run(command))
            self._window.addAction(action)  # so that its keys work while the menu bar is hidden
            self.table[command.name], self._actions[command.name] = command, action
            if command.icon:
                action.setIcon(icon(command.icon if isinstance(command.icon, str) else command.icon()))
                action.setIconVisibleInMenu(command.checked is None)  # or it would take the place of the tick
            if command.choice:
                self._choice(command.choice).addAction(action)
            if "/" in command.menu:
                self.submenu(command.menu, command.group)
            self._entries.append((command.menu, command.group, action))

    def _choice(self, name: str) -> QActionGroup:
        if name not in self._choices:
            self._choices[name] = group = QActionGroup(self._window)
            group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        return self._choices[name]

    def submenu(self, path: str, group: int) -> QMenu:
        """Return the submenu with a `path` such as 'File/Export', creating it if necessary.

        Separators divide the parent menu into numbered sections. A new submenu goes in section `group`.
        """
        if path not in self._submenus:
            menu, title = path.split("/")
            self._submenus[path] = submenu = QMenu(title, self._window)
            action = submenu.menuAction()
            assert action
            self._entries.append((menu, group, action))
        return self._submenus[path]

    def action(self, name: str) -> QAction:
        return self._actions[name]

    def key_of(self, name: str) -> str:
        return key_name(self.table[name].keys[0])

    def button(self, name: str, text: str = "") -> QToolButton:
        """Return a new button that runs the command called `name`. If given, `text` replaces the menu entry's text."""
        button, action = QToolButton(), self._actions[name]
        if text:
            action.setIconText(text)
        button.setDefaultAction(action)
        if self.table[name].icon:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setObjectName(name)
        button.setAccessibleName(action.text().replace("&", ""))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, the arrow keys still step
        return button

    def icon_button(self, name: str, text: str = "") -> QToolButton:
        """Return a new frameless toolbar button that shows a command's icon, and `text` if any is given."""
        button = self.button(name, text)
        button.setProperty("kind", "flat")
        button.setIconSize(QSize(18, 18))
        if not text:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        return button

    def build_menus(self) -> None:
        bar = self._window.menuBar()
        assert bar
        for title in MENUS:
            menu = bar.addMenu(title)
            assert menu
            menu.aboutToShow.connect(self.refresh)
            self._fill(menu, title[1:])
            self.menus[title[1:]] = menu
        for path, submenu in self._submenus.items():
            self._fill(submenu, path)
        self.refresh()

    def _fill(self, menu: QMenu, path: str) -> None:
        entries = sorted((entry for entry in self._entries if entry[0] == path), key=lambda entry: entry[1])
        for _, group in groupby(entries, key=lambda entry: entry[1]):
            menu.addSeparator()
            menu.addActions([action for _, _, action in group])

    def override(self, replacements: Iterable[Command], is_disabled: Callable[[Command], bool]) -> None:
        """Replace or disable some of the window's commands until `end_override` is called.

        Each of `replacements` runs instead of the command with the same name. Any other command is disabled if
        `is_disabled(command)` is true.
        """
        off = {name: replace(each, enabled=lambda: False) for name, each in self.table.items() if is_disabled(each)}
        self._replacements = off | {each.name: each for each in replacements}
        self.refresh()

    def end_override(self) -> None:
        for name in self._replacements:
            self._actions[name].setText(self.table[name].title)
            self._actions[name].setEnabled(True)
        self._replacements = {}
        self.refresh()

    def refresh(self, *names: str) -> None:
        """Update the text, icon, enabled and checked state of the named commands, or of all if none is named."""
        for name in names or self.table:
            command, action = self._replacements.get(name, self.table[name]), self._actions[name]
            if callable(command.text) or name in self._replacements:
                action.setText(command.title)
            if callable(command.icon) and action.property("icon name") != (picture := command.icon()):
                action.setProperty("icon name", picture)
                action.setIcon(icon(picture))
            if command.enabled:
                action.setEnabled(bool(command.enabled()))
            if command.checked:
                action.setChecked(command.checked())

    def _run(self, command: Command) -> None:
        self._replacements.get(command.name, command).run()
        self.refresh()
