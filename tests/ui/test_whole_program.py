import os
import subprocess
import sys
from pathlib import Path

import pytest
from PyQt6.QtWidgets import QAbstractButton, QAbstractItemView, QAbstractSlider, QHeaderView, QMessageBox, QScrollBar

from sphcov_gui.ui.app import ErrorReporter

ROOT = Path(__file__).parents[2]


def test_random_abuse_raises_nothing_and_the_program_exits_cleanly():
    run = subprocess.run([sys.executable, "-m", "tests.ui.abuse", "1", "200"], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "0 faults" in run.stdout


def test_an_unexpected_exception_shows_a_message_and_keeps_the_work(ui, monkeypatch):
    ui.type_angle("50")
    monkeypatch.setattr(sys, "excepthook", ErrorReporter(ui.window))
    monkeypatch.setattr("sphcov_gui.model.walk.steps.after", lambda *_: 1 / 0)
    ui.key("Right")
    box = ui.window.findChild(QMessageBox)
    assert "ZeroDivisionError" in box.text()
    box.accept()
    assert (ui.session.document.angle, ui.banner[0]) == (50, "COVERED")


def test_no_two_commands_share_a_key_and_no_two_entries_a_mnemonic(ui):
    keys = [key.toString() for name in ui.window.commands.table for key in ui.window.commands.action(name).shortcuts()]
    assert sorted(keys) == sorted(set(keys))
    for menu in ui.window.menuBar().actions():
        texts = [action.text() for action in menu.menu().actions() if "&" in action.text()]
        letters = [text[text.index("&") + 1].lower() for text in texts]
        assert [text for text, letter in zip(texts, letters, strict=True) if letters.count(letter) > 1] == []


@pytest.mark.parametrize("page", ["caps", "holes", "probe", "algorithm"])
def test_with_any_page_open_the_window_fits_a_small_screen_and_controls_have_names(ui, page):
    ui.open_example("cross5_61.csv")
    ui.key("F")
    ui.click(f"panel.{page}")
    ui.settle()
    assert (ui.window.width(), ui.window.height()) == (1366, 768)
    assert ui.window.minimumSizeHint().height() <= 700
    for control in ui.window.findChildren((QAbstractButton, QAbstractItemView, QAbstractSlider)):
        if control.isVisible() and not isinstance(control, (QScrollBar, QHeaderView)):
            assert control.accessibleName() or control.text(), control


AT_SCALE_2 = """
from tests.ui.driver import *
from PyQt6.QtCore import QSettings
from PyQt6 import sip
from sphcov_gui.ui.window import Window
app = QApplication([])
window = Window(QSettings("settings.ini", QSettings.Format.IniFormat))
window.show()
ui = Driver(window)
ui.open_example("one_hole.csv")
assert ui.pixels(ui.left).shape[1] == 2 * ui.left.width()
assert ui.red_near(ui.right, ui.session.level.point, 8) and not ui.red_near(ui.right, ui.session.document.centers[6])
ui.click_at(ui.right, ui.position(ui.right, ui.session.document.centers[6]))
assert ui.session.selected == 6
window.close()
sip.delete(window)
"""


def test_drawing_and_picking_agree_at_scale_factor_2(tmp_path):
    env = os.environ | {"QT_SCALE_FACTOR": "2", "PYTHONPATH": str(ROOT), "XDG_DATA_HOME": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", AT_SCALE_2], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
