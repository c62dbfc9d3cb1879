"""Make the pictures of the README and the manual from the real program: `make pictures`."""

from __future__ import annotations

import os
import tempfile

from PyQt6 import sip
from PyQt6.QtCore import QSettings
from PyQt6.QtWidgets import QApplication

from sphcov_gui.cli import main
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui.app import prepare
from sphcov_gui.ui.window import Window
from tests.ui.driver import Driver

PICTURES = ASSETS / "pictures"

# The example, and the keys that lead from it to the picture.
SHOTS = {
    "window": ("four_D_85.csv", []),
    "gap": ("four_D_85.csv", ["F"]),
    "survey": ("survey.csv", ["Ctrl+2"]),
    "lamp": ("one_hole.csv", ["Ctrl+2", "I"]),  # the page is closed again
    "board": ("one_hole.csv", ["B"]),
}


def screenshots(folder: str) -> None:
    app = QApplication([])
    prepare(app)
    window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
    window.appearance.choose("light")
    window.session.set_look(animate=False)
    window.resize(1366, 768)
    window.show()
    ui = Driver(window)
    for name, (example, keys) in SHOTS.items():
        ui.open_example(example)
        for key in keys:
            ui.key(key)
            ui.settle()
        ui.screenshot(PICTURES / f"{name}.png")
    window.close()
    sip.delete(window)


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_DATA_HOME=scratch, XDG_STATE_HOME=scratch)
        screenshots(scratch)
    example = str(ASSETS / "examples" / "four_D_85.csv")
    raise SystemExit(main(["render", example, "-o", str(PICTURES / "walk.gif"), "--size", "340x320"]))
