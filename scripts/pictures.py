"""Makes the pictures of the README and the manual from the real program.

`make pictures` makes all of them. `python -m scripts.pictures NAME ...` makes only those named, and needs a display.
Each function in `SHOTS` drives a new window as the manual describes, and returns the picture of its own name.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import ImageQt
from PyQt6 import sip
from PyQt6.QtCore import QPoint, QRect, QSettings, Qt
from PyQt6.QtGui import QColor, QPainter, QPen, QPixmap
from PyQt6.QtWidgets import QApplication, QDialog, QWidget

from sphcov_gui import cli
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui.app import prepare
from sphcov_gui.ui.window import Window
from tests.ui.driver import Driver, wait_until

PICTURES, EXAMPLES = ASSETS / "pictures", ASSETS / "examples"
_LABEL_COLOR = QColor("#b34700")  # unlike red, it has no meaning in the window


def _run(ui: Driver, *commands: str) -> None:
    for name in commands:
        action = ui.window.commands.action(name)
        assert action.isEnabled(), name
        action.trigger()
        ui.settle()


def _after(example: str, *commands: str) -> Callable[[Driver], QPixmap]:
    """The shot of the whole window after opening an example and running some commands."""

    def shot(ui: Driver) -> QPixmap:
        ui.open_example(example)
        _run(ui, *commands)
        return ui.window.grab()

    return shot


def _open_file(ui: Driver, path: Path) -> None:
    ui.window.files.opener.open(Request(path))
    ui.settle()


def _dialog(ui: Driver) -> QPixmap:
    def shown() -> list[QDialog]:
        return [each for each in ui.window.findChildren(QDialog) if each.isVisible()]

    wait_until(shown)
    ui.settle()
    picture = shown()[0].grab()
    shown()[0].reject()
    return picture


def labelled(ui: Driver) -> QPixmap:
    """The window with its parts outlined and numbered, in the order of the table in docs/window.md."""
    picture, window = _after("one_hole.csv", "panel.caps")(ui), ui.window
    parts: list[list[QWidget]] = [
        [window.toolbar],
        [window.angle, window.notes.button],
        [window.banner],
        [window.levels],
        [ui.left],
        [ui.right],
        [window.side_panel, window.side_panel.buttons],
        [window.step_bar],
    ]
    painter = QPainter(picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    font = painter.font()
    font.setPixelSize(19)
    font.setBold(True)
    painter.setFont(font)
    for number, widgets in enumerate(parts, 1):
        box = QRect()
        for widget in widgets:
            box |= QRect(widget.mapTo(window, QPoint()), widget.size())
        painter.setPen(QPen(_LABEL_COLOR, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(box, 5, 5)
        badge = QRect(0, 0, 28, 28)
        if number <= 2:  # these two bars are full, so their numbers stand on the menu bar
            badge.moveCenter(box.topRight() + QPoint(-20, -8))
        else:
            badge.moveCenter(QPoint(box.left() + box.width() * 3 // 5, box.bottom() - 16))
        painter.setBrush(_LABEL_COLOR)
        painter.drawEllipse(badge)
        painter.setPen(QColor("white"))
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(number))
    painter.end()
    return picture


def repaired(ui: Driver) -> QPixmap:
    _open_file(ui, EXAMPLES / "one_hole.csv")
    _run(ui, "tools.repair", "repair.add_all")
    return ui.window.grab()


def first_class(ui: Driver) -> QPixmap:
    """The class's fourth page, with its answer."""
    _run(ui, "learn.class", *["learn.next"] * 7)
    return ui.window.grab()


def rotations(ui: Driver) -> QPixmap:
    _open_file(ui, EXAMPLES / "cubic_rotations.csv")
    offer = ui.window.symmetries.offer
    wait_until(offer.notice.isVisible)
    ui.session.set_symmetry(offer.offers.fits[0].symmetry)
    ui.settle()
    _run(ui, "view.euler")
    return ui.window.grab()


def importing(ui: Driver) -> QPixmap:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "speakers.txt"
        path.write_text("0 90\n0 -90\n0 0\n120 0\n240 0\n")
        _open_file(ui, path)
        return _dialog(ui)


def lesson_editor(ui: Driver) -> QPixmap:
    _run(ui, "learn.2_discs", "learn.edit")
    dialogs = [each for each in ui.window.findChildren(QDialog) if each.isVisible()]
    return _dialog(ui) if dialogs else ui.window.grab()


SHOTS = {
    "window": _after("four_D_85.csv"),
    "labelled": labelled,
    "repaired": repaired,
    "class": first_class,
    "rotations": rotations,
    "gap": _after("four_D_85.csv", "step.failure"),
    "s3": _after("cell24_42.csv", "panel.levels", "view.cut_open"),
    "euler": _after("cubic_rotations.csv", "panel.levels", "view.euler", "view.only_right"),
    "map": _after("satellites.csv", "view.map", "view.only_left", "color.count"),
    "survey": _after("survey.csv", "panel.holes"),
    "holes": _after("mixed_angles.csv", "panel.holes"),
    "sets": _after("covering_30_d3.csv", "tools.sets"),
    "methods": _after("four_D_85.csv", "tools.compare"),
    "import": importing,
    "lamp": _after("one_hole.csv", "view.inversion"),
    "board": _after("one_hole.csv", "view.board"),
    "editor": lesson_editor,
}


def _take(name: str, folder: Path) -> None:
    window = Window(QSettings(str(folder / f"{name}.ini"), QSettings.Format.IniFormat))
    window.appearance.choose("light")
    window.session.set_look(animate=False)
    window.resize(1366, 768)
    window.show()
    image = ImageQt.fromqpixmap(SHOTS[name](Driver(window))).convert("RGB")
    # Rounding each channel to a multiple of 5 cannot be seen, and saves a third of the file. A palette shows bands.
    image.point(lambda value: round(value / 5) * 5).save(PICTURES / f"{name}.png", optimize=True)
    Driver(window).open_example("one_hole.csv")  # drops any edit, so that closing asks nothing
    window.close()
    sip.delete(window)


def main(names: list[str]) -> int:
    if unknown := set(names) - {*SHOTS, "walk"}:
        sys.exit(f"Unknown pictures: {', '.join(sorted(unknown))}. The names are {', '.join(SHOTS)} and walk.")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_DATA_HOME=scratch, XDG_STATE_HOME=scratch)
        app = QApplication([])
        prepare(app)
        for name in names:
            if name in SHOTS:
                print(name, flush=True)
                _take(name, Path(scratch))
    if "walk" not in names:
        return 0
    return cli.main(["render", str(EXAMPLES / "four_D_85.csv"), "-o", str(PICTURES / "walk.gif"), "--size", "300x280"])


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:] or [*SHOTS, "walk"]))
