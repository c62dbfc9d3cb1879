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

import numpy as np
from PIL import Image, ImageQt, ImageSequence
from PyQt6 import sip
from PyQt6.QtCore import QPoint, QRect, QSettings, Qt
from PyQt6.QtGui import QColor, QPainter, QPen, QPixmap
from PyQt6.QtWidgets import QApplication, QDialog, QWidget

from sphcov_gui import cli
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui.app import prepare
from sphcov_gui.ui.tools.panel import ToolPanel
from sphcov_gui.ui.window import Window
from tests.ui.driver import Driver, wait_until

PICTURES, EXAMPLES = ASSETS / "pictures", ASSETS / "examples"
_LABEL_COLOR = QColor("#b34700")  # unlike red, it has no meaning in the window
_LONGEST_MOTION_FRAME = 200  # milliseconds; a longer frame of the animation shows a step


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


def _tool(ui: Driver, example: str, command: str) -> ToolPanel:
    ui.open_example(example)
    _run(ui, command)
    return next(each for each in ui.window.findChildren(ToolPanel) if each.isVisible())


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
        # The first two parts and the last are full of text, so their numbers stand just outside them.
        height = box.top() - 8 if number <= 2 else box.bottom() + (8 if number == len(parts) else -16)
        across = box.right() - 20 if number <= 2 else box.left() + box.width() * 3 // 5
        badge.moveCenter(QPoint(across, height))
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
    offer = ui.window.symmetries.suggestion_bar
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
        dialog = next(each for each in ui.window.findChildren(QDialog) if each.isVisible())
        picture = dialog.grab()
        dialog.reject()
    return picture


def improve(ui: Driver) -> QPixmap:
    panel = _tool(ui, "four_D_85.csv", "tools.improve")
    panel.button.click()
    ui.settle()
    return panel.grab()


def lesson_editor(ui: Driver) -> QPixmap:
    _run(ui, "learn.2_discs", "learn.next", "learn.edit")
    return ui.window.grab()


SHOTS = {
    "window": _after("four_D_85.csv"),
    "labelled": labelled,
    "repaired": repaired,
    "class": first_class,
    "rotations": rotations,
    "gap": _after("four_D_85.csv", "step.failure"),
    "s3": _after("cell24_42.csv", "panel.levels", "view.cut_open"),
    "map": _after("satellites.csv", "view.map", "view.only_left", "color.count"),
    "survey": _after("survey.csv", "panel.holes"),
    "holes": _after("mixed_angles.csv", "panel.holes"),
    "sets": _after("covering_30_d3.csv", "tools.sets"),
    "methods": lambda ui: _tool(ui, "four_D_85.csv", "tools.compare").grab(),
    "improve": improve,
    "import": importing,
    "lamp": _after("one_hole.csv", "view.inversion"),
    "board": _after("one_hole.csv", "view.board"),
    "editor": lesson_editor,
}


def _save_small(picture: QPixmap, path: Path) -> None:
    """Save a PNG that is a third smaller, by rounding all but the commonest colours. A palette would show bands."""
    pixels = np.asarray(ImageQt.fromqpixmap(picture).convert("RGB"))
    codes = pixels @ [65536, 256, 1]
    colors, counts = np.unique(codes, return_counts=True)
    is_common = np.isin(codes, colors[counts > 2000])
    rounded = np.where(is_common[..., None], pixels, np.round(pixels / 5) * 5)
    Image.fromarray(rounded.astype(np.uint8)).save(path, optimize=True)


def _animate(folder: Path) -> None:
    """Make the README's animation. To keep it small, it has only every third frame of each motion."""
    full = folder / "walk.gif"
    assert cli.main(["render", str(EXAMPLES / "four_D_85.csv"), "-o", str(full), "--size", "410x290"]) == 0
    frames, durations = [], []
    with Image.open(full) as film:
        for number, frame in enumerate(ImageSequence.Iterator(film)):
            if number % 3 == 0 or frame.info["duration"] > _LONGEST_MOTION_FRAME:
                frames.append(frame.convert("RGB"))
                durations.append(0)
            durations[-1] += frame.info["duration"]
    frames[0].save(PICTURES / full.name, save_all=True, append_images=frames[1:], duration=durations, loop=0)


def _take(name: str, folder: Path) -> None:
    window = Window(QSettings(str(folder / f"{name}.ini"), QSettings.Format.IniFormat))
    window.appearance.choose("light")
    window.session.set_look(animate=False)
    window.resize(1366, 768)
    window.show()
    _save_small(SHOTS[name](Driver(window)), PICTURES / f"{name}.png")
    Driver(window).open_example("one_hole.csv")  # drops any edit, so that closing asks nothing
    window.close()
    sip.delete(window)


def main(names: list[str]) -> None:
    if unknown := set(names) - {*SHOTS, "walk"}:
        sys.exit(f"Unknown pictures: {', '.join(sorted(unknown))}. The names are {', '.join(SHOTS)} and walk.")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_DATA_HOME=scratch, XDG_STATE_HOME=scratch)
        app = QApplication([])
        prepare(app)
        for name in names:
            print(name, flush=True)
            if name == "walk":
                _animate(Path(scratch))
            else:
                _take(name, Path(scratch))


if __name__ == "__main__":
    main(sys.argv[1:] or [*SHOTS, "walk"])
