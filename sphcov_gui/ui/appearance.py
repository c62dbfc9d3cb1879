"""Applies the light or dark theme and the font size. The theme follows the system's unless the user picks one."""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import QDir, QObject, Qt
from PyQt6.QtGui import QGuiApplication
from PyQt6.QtWidgets import QApplication

from sphcov_gui.model.events import Change
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.icons import ICONS
from sphcov_gui.ui.shared.style import palette, style_sheet

_CHOICES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


class Appearance(QObject):
    def __init__(self, context: Context) -> None:
        QObject.__init__(self, context)
        self._context, self._applied = context, (False, False, False)
        self._choice = str(context.settings.value("theme", "system"))
        hints = QGuiApplication.styleHints()
        assert hints
        self._hints = hints
        hints.colorSchemeChanged.connect(self._follow)
        context.session.events.listen(Change.LOOK, self._apply)
        for choice, text in _CHOICES.items():
            chosen = partial(self._is, choice)
            choose = partial(self.choose, choice)
            context.commands.add(
                Command(f"theme.{choice}", ViewMenu.APPEARANCE, 10, text, choose, checked=chosen, choice="theme")
            )
        context.commands.add(context.display_toggle("animate", 20, "&Animations", menu=ViewMenu.APPEARANCE))
        QDir.setSearchPaths("controls", [str(ICONS / "controls")])
        self._follow()

    def _is(self, choice: str) -> bool:
        return self._choice == choice

    def choose(self, choice: str) -> None:
        self._choice = choice
        self._context.settings.setValue("theme", choice)
        self._follow()

    def _follow(self) -> None:
        system_is_dark = self._hints.colorScheme() == Qt.ColorScheme.Dark
        self._context.session.set_look(dark={"light": False, "dark": True}.get(self._choice, system_is_dark))

    def _apply(self, _: Change) -> None:
        look = self._context.session.look
        if self._applied != (True, look.dark, look.large):
            self._applied = (True, look.dark, look.large)
            QApplication.setPalette(palette(theme_for(look)))
            points = max(QApplication.font().pointSizeF(), 10) * (1.5 if look.large else 1)
            self._context.top_level.setStyleSheet(style_sheet(theme_for(look), points))
