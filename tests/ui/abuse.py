"""Drive the real program with seeded random actions, in the middle of whatever it is doing, and close it while busy.

    python -m tests.ui.abuse SEED ACTIONS

Exits with 0 only if nothing raised and the banner always matched a fresh `verify`.
"""

import faulthandler
import os
import random
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter, deque
from pathlib import Path

import numpy as np
from PIL import Image
from PyQt6.QtCore import QPoint, QPointF, Qt, QTimer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QSlider,
)

from sphcov_gui import formats
from sphcov_gui.cli import main
from sphcov_gui.engine import Constellation, Region, shapes, verify
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.examples import examples
from sphcov_gui.model.lessons.lesson import shipped_paths
from sphcov_gui.model.text.verdict_words import HEADLINES
from sphcov_gui.ui.window import Window
from tests.ui.driver import LEFT, NONE, Driver, wait_until

KEYS = ["Right"] * 6 + [
    "Left",
    "Down",
    "Down",
    "Up",
    "Home",
    "End",
    "F",
    "H",
    "W",
    "Space",
    "Ctrl+Z",
    "Ctrl+Z",
    "Ctrl+Y",
]
SAVED = ("csv", "json", "sphcov", "png")  # quick to write
TYPED = ("0", "-55", "30", "200", "1e9", "1,2,3", "nan", "", "<b>")


class Abuser:
    def __init__(self, window, seed, actions, folder):
        self.window, self.ui, self.session = window, Driver(window), window.session
        self.random, self.rng, self.left, self.folder = (
            random.Random(seed),
            np.random.default_rng(seed),
            actions,
            folder,
        )
        self.faults, self.done, self.last = [], Counter(), deque(maxlen=8)
        self.weights = {
            self.key: 28,
            self.command: 16,
            self.button: 8,
            self.mouse: 18,
            self.slide: 7,
            self.row: 5,
            self.example: 3,
            self.file: 5,
            self.board: 5,
            self.region: 4,
            self.symmetry: 2,
            self.lesson: 3,
            self.rewording: 2,
            self.typing: 2,
            self.resize: 1,
            self.cancel: 3,
            self.check: 6,
        }
        QTimer.singleShot(0, self.act)

    def fault(self, *error):
        self.faults.append(error)
        print(f"after {list(self.last)}:", *traceback.format_exception(*error), file=sys.stderr)

    def act(self):
        sys.excepthook = self.fault
        faulthandler.dump_traceback_later(180, exit=True)  # a hang
        self.left -= 1
        if self.left < 0 or len(self.faults) > 5:
            self.close_while_busy()
            return
        try:
            if not self.answer_dialog():
                action = self.random.choices(list(self.weights), list(self.weights.values()))[0]
                self.done[action.__name__] += 1
                self.last.append(action.__name__)
                action()
        finally:
            QTimer.singleShot(self.random.choice([0, 0, 0, 10, 60]), self.act)

    def pick(self, kind, parent=None):
        found = [each for each in (parent or self.window).findChildren(kind) if each.isVisible() and each.isEnabled()]
        return self.random.choice(found) if found else None

    def answer_dialog(self):
        if popup := QApplication.activePopupWidget():
            actions = [action for action in popup.actions() if action.isEnabled()]
            popup.close()
            if actions and popup.parent() is not self.window.menuBar():
                self.random.choice(actions).trigger()
            return True
        dialog = QApplication.activeModalWidget()
        if dialog is None:
            return False
        button = self.pick(QAbstractButton, dialog)
        self.last.append(f"{type(dialog).__name__}: {button and button.text()}")
        if isinstance(dialog, QFileDialog) and dialog.defaultSuffix() in SAVED and self.random.random() < 0.5:
            # Typed, since selectFile leaves a name that has the focus, and a question about overwriting would block.
            name = self.folder / f"saved-{self.left}.{dialog.defaultSuffix()}"
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(name))
            dialog.accept()
        elif isinstance(dialog, QFileDialog) or button is None or self.random.random() < 0.2:
            dialog.reject()
        else:
            QTest.mouseClick(button, LEFT)
        return True

    def key(self):
        self.last.append(key := self.random.choice(KEYS))
        self.window.view_pair.left.setFocus()
        self.window.activateWindow()
        # A file read in the background can bring up its dialog at any moment, and that takes the keyboard.
        wait_until(lambda: self.window.isActiveWindow() or QApplication.activeModalWidget(), 10)
        if not QApplication.activeModalWidget():
            self.ui.key(key)

    def command(self):
        names = [name for name in self.window.commands.table if name != "file.quit" and not name.startswith("copy.")]
        self.last.append(name := self.random.choice(names))
        self.window.commands.action(name).trigger()

    def button(self):
        if button := self.pick(QAbstractButton):
            self.last.append(button.text())
            QTest.mouseClick(button, LEFT)

    def mouse(self):
        ui, widget = self.ui, self.random.choice(self.window.view_pair.widgets)
        start, end = (QPointF(*self.rng.uniform(0.1, 0.9, 2) * [widget.width(), widget.height()]) for _ in range(2))
        button = self.random.choice([LEFT] * 4 + [Qt.MouseButton.RightButton])
        kind = self.random.randrange(7)
        if kind == 0:
            ui.move(widget, start)
        elif kind == 1:
            ui.wheel(widget, start, self.random.choice([-20, -3, 2, 8, 20]))
        elif kind == 2:
            ui.click_at(widget, start, button, self.random.choice([NONE, Qt.KeyboardModifier.ControlModifier]))
        elif kind == 3:
            QTest.mouseDClick(widget, LEFT, pos=start.toPoint())
        elif kind == 4 and self.session.level.node.dimension < 4:
            ui.drag(ui.left, ui.position(ui.left, self.session.level.node.chart.pole), end, moves=2)
        else:
            if kind == 5:
                ui.click_at(widget, start)  # selects, so that the drag edits
            # Now and then a key arrives in the middle of the drag.
            held = self.random.choice(
                [NONE, NONE, Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier]
            )
            ui.drag(
                widget, start, end, button, held, moves=2, each_move=lambda: self.random.random() < 0.15 and self.key()
            )

    def board(self):
        """A few moves on the inversion board, which is then usually left again."""
        ui, window = self.ui, self.window
        if not self.session.look.board:
            window.commands.action("view.board").trigger()
        names = [name for name in window.commands.table if name.startswith("board.") and name != "board.picture"]
        for name in self.random.choices([*names, "edit.undo", "edit.redo", "cap.delete"], k=3):
            self.last.append(name)
            window.commands.action(name).trigger()
            board, picture = self.session.board.current, ui.left.view.blank()
            at = self.random.choice([board.circle.center, board.circle.nearest(1e9), *board.points.values()])
            start = ui.left.position_of(np.clip(picture.project([at.real, at.imag, 0])[:2], -999, 999))
            end = ui.left.position_of(self.rng.uniform(-1, 1, 2) * picture.half)
            interrupt = window.commands.action(self.random.choice(["edit.undo", "board.pen", "view.board"])).trigger
            ui.drag(ui.left, start, end, moves=3, each_move=lambda do=interrupt: self.random.random() < 0.1 and do())
            ui.click_at(ui.left, self.random.choice([start, end]))
        if self.random.random() < 0.3:
            Image.new("RGB", (9, 5), "teal").save(path := self.folder / "picture.png")
            path.write_bytes(path.read_bytes()[: self.random.choice([None, None, 30])])
            window.board.actions.open_picture(path)
        if self.session.look.board and self.random.random() < 0.7:
            window.commands.action("view.board").trigger()

    def slide(self):
        if slider := self.pick(QSlider):
            self.last.append(slider.accessibleName())
            value = self.random.choice([slider.minimum(), slider.maximum(), *[slider.value()] * 6])
            slider.setValue(value + round(self.random.gauss(0, 0.08) * (slider.maximum() - slider.minimum())))

    def row(self):
        if view := self.pick(QAbstractItemView):
            at = QPoint(self.random.randrange(10, 120), self.random.randrange(2, 200))
            QTest.mouseClick(view.viewport(), LEFT, pos=at)

    def example(self):
        self.last.append(example := self.random.choice(examples()))
        self.window.context.confirm_discard(lambda: example.open_in(self.session))

    def file(self):
        path, d = self.folder / f"{self.random.randrange(3)}.csv", self.random.choice([2, 3, 3, 3, 4, 4, 5])
        n = self.random.choice([1, 2, 5, 20, 60, 400 if d < 5 else 100])
        degrees = self.random.choice([None, self.rng.uniform(0, 120, n), np.full(n, self.rng.choice([0, 30, 60, 90]))])
        formats.write(path, shapes.random_centers(d, n, self.random.randrange(10**6)), degrees)
        if d == 3 and self.random.random() < 0.4:
            places = self.rng.uniform(-1, 1, (n, 2)) * self.random.choice([1, 30, 90])
            header = self.random.choice(["ra,dec", "lon,lat", "az,el", "a,b"])
            np.savetxt(path, places, delimiter=",", header=header, comments="")
        if self.random.random() < 0.15:
            path.write_bytes(path.read_bytes()[:-9] + b"\xff,oops")
        self.window.files.open_path(path)

    def region(self):
        document = self.session.document
        d, (low, high) = document.dimension, np.sort(self.rng.uniform(-90, 90, 2))
        parts = [Region.cap(self.rng.normal(size=d), self.rng.uniform(1, 170))]
        if d == 3:
            parts.append(Region.box(lon=tuple(self.rng.uniform(-180, 180, 2)), lat=(low, high)))
        self.session.set_region(self.random.choice([*parts, Region.union(parts), None]))

    def symmetry(self):
        d = self.session.document.dimension
        groups = {3: [Symmetry.named("C3v")], 4: [Symmetry.of_rotations("D2"), Symmetry.of_rotations("O")]}.get(d, [])
        if d <= 4 and len(self.session.document) <= 200:
            self.session.set_symmetry(self.random.choice([None, Symmetry.antipodal(d), *groups]))

    def lesson(self):
        mine = sorted(self.folder.glob("*.toml"))
        self.last.append(path := self.random.choice(shipped_paths() + mine))
        self.window.teach.lessons.open(path, self.random.randrange(7))

    def typing(self):
        if box := self.pick(QLineEdit):
            self.last.append(text := self.random.choice(TYPED))
            box.selectAll()
            QTest.keyClicks(box, text)
            QTest.keyClick(box, Qt.Key.Key_Return)

    def rewording(self):
        if box := self.pick(QPlainTextEdit):
            self.last.append(text := self.random.choice([*TYPED, "$x^2$", "$\\frac{$"]))
            box.selectAll()
            QTest.keyClicks(box, text)

    def resize(self):
        self.window.resize(self.random.randrange(1000, 1400), self.random.randrange(600, 800))

    def cancel(self):
        self.window.commands.action("tools.cancel").trigger()

    def check(self):
        """Once the verdict has come, the banner shows what a fresh run says."""
        self.window.runner.cancel("improve")
        analysis, deadline = self.session.analysis, time.monotonic() + 120
        while not (analysis.verdict or analysis.problem):
            assert time.monotonic() < deadline, "no verdict came"
            QTest.qWait(3)
        if analysis.verdict:
            document = self.session.document
            caps = Constellation.from_degrees(document.centers[document.enabled], document.degrees[document.enabled])
            caps = document.symmetry.expand(caps).caps if document.symmetry else caps
            expected = HEADLINES[verify(caps, region=document.region).verdict]
            leads_with_radius = document.fitted and self.ui.banner[0].startswith("Covering radius")
            assert ("COVERED" if leads_with_radius else self.ui.banner[0]) == expected, self.ui.banner
        else:
            assert self.ui.banner == ("NO VERDICT", "The check was cancelled.")

    def close_while_busy(self):
        for dialog in self.window.findChildren(QDialog):
            if dialog.isModal() and dialog.isVisible():
                dialog.reject()
        if editor := self.window.teach.authoring.editor:  # or the first question would be about the lesson
            editor.detach()
            self.window.teach.authoring.editor = None
        wait_until(lambda: not self.window.files.saver.busy)  # or the question would wait for that save
        next(each for each in examples() if each.file == "covering_30_d6.csv").open_in(self.session)
        self.session.edit(self.session.document.without([0]), "delete")
        assert self.window.runner.busy
        self.window.close()
        box = self.pick(QMessageBox)
        # Not by mouse: the buttons may have no size yet, and waiting for them would let the work finish.
        next(button for button in box.buttons() if "Discard" in button.text().replace("&", "")).click()


def run(seed, actions):
    warnings.simplefilter("error", RuntimeWarning)
    abusers, lay_out = [], Window._lay_out
    with tempfile.TemporaryDirectory() as name:
        os.environ.update(XDG_CONFIG_HOME=name, XDG_DATA_HOME=name, XDG_STATE_HOME=name)

        def watched(window):
            lay_out(window)
            abusers.append(Abuser(window, seed, actions, Path(name)))

        Window._lay_out = watched
        status = main([])
    print(f"{abusers[0].done.total()} actions, {len(abusers[0].faults)} faults: {dict(abusers[0].done)}")
    return status or len(abusers[0].faults)


if __name__ == "__main__":
    sys.exit(run(int(sys.argv[1]), int(sys.argv[2])))
