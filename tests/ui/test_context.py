"""What the window gives every feature, and what it must do on other desktops."""

from PyQt6.QtWidgets import QMenuBar, QTextBrowser, QToolButton

from sphcov_gui.ui.shared import commands
from sphcov_gui.ui.shared.places import WindowPart


def test_a_part_stays_hidden_until_nobody_hides_it(ui):
    places, levels = ui.window.context.places, ui.window.levels
    places.hide("lesson", [WindowPart.LEVELS])
    places.hide("presentation", [WindowPart.LEVELS, WindowPart.NOTES])
    places.hide("lesson", [])
    assert not levels.isVisible()
    places.hide("presentation", [])
    assert levels.isVisible()


def test_the_page_buttons_are_in_the_window_when_the_menu_bar_is_not(monkeypatch, request):
    monkeypatch.setattr(QMenuBar, "isNativeMenuBar", lambda _: True)
    ui = request.getfixturevalue("ui")
    ui.window.menuBar().hide()
    assert ui.window.findChild(QToolButton, "panel.caps").isVisible()
    ui.click("panel.holes")
    assert ui.window.side_panel.current == "holes"


def test_caps_are_added_and_deleted_with_the_keys_of_a_macbook(ui):
    count = len(ui.session.document)
    ui.key("Ctrl+Shift+A")
    assert len(ui.session.document) == count + 1
    ui.key("Backspace")
    assert len(ui.session.document) == count


def test_help_names_the_keys_as_the_platform_does(ui, monkeypatch):
    class MacKeys(str):
        SequenceFormat = commands.QKeySequence.SequenceFormat

        def toString(self, _):
            return self.replace("Ctrl+", "⌘").replace("Shift+", "⇧").replace("Alt+", "⌥")

    monkeypatch.setattr(commands, "QKeySequence", MacKeys)
    ui.key("F1")
    text = ui.window.teach.help.dialogs["Shortcuts"].findChild(QTextBrowser).toPlainText()
    assert "⌘click" in text and "⌘Z" in text
    assert "Ctrl" not in text and "Shift+" not in text
