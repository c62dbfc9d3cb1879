"""The real window's responsiveness, beside a bare pyvistaqt window in the same run.

python -m tests.benchmarks.window [--write] [PART ...]
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

import numpy as np
import psutil
import pyvista as pv
from PyQt6 import sip
from PyQt6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PyQt6.QtTest import QSignalSpy, QTest
from PyQt6.QtWidgets import QApplication, QWidget

from sphcov_gui import formats
from sphcov_gui.engine import Constellation, deepest_point, shapes
from sphcov_gui.model.examples import examples
from sphcov_gui.resources import ASSETS
from sphcov_gui.ui import app as application
from sphcov_gui.ui.window import Window
from tests.benchmarks.measuring import exit_status, judged, table
from tests.ui.driver import LEFT, NONE, Driver, wait_until

PAGE = Path(__file__).parents[2] / "docs" / "performance.md"

# Each child stops dead once its two views are painted and on screen.
BARE_START = """
import os
os.environ["QT_API"] = "pyqt6"
import pyvista as pv
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QApplication, QSplitter
from pyvistaqt import QtInteractor
app, window = QApplication([]), QSplitter()
for _ in range(2):
    view = QtInteractor(window, auto_update=False, multi_samples=0)
    view.add_mesh(pv.Sphere())
view.frameSwapped.connect(lambda: os._exit(0))
window.resize(1366, 740)
window.show()
app.exec()
"""
OUR_START = """
import os
from sphcov_gui.cli import main
from sphcov_gui.cli.window import load_app
Window = load_app().Window
lay_out = Window._lay_out
def watched(window):
    lay_out(window)
    right = window.view_pair.right
    right.frameSwapped.connect(lambda: right.picture and window.session.analysis.verdict and os._exit(0))
Window._lay_out = watched
main([])
"""


def start_up(_, folder):
    # pip compiled the peer's modules, so ours must be allowed their byte code too.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}

    def seconds(code):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", code], check=True, timeout=60, env=environment)
        return time.perf_counter() - began

    bare, ours = map(median, zip(*[(seconds(BARE_START), seconds(OUR_START)) for _ in range(7)], strict=True))
    result = judged(f"{ours:.2f} s, {ours / bare:.2f}× a bare window", ours <= 1.5 * bare, "start-up")
    yield "Start-up, to the first example with its verdict", result, "1.5×"


def near_covering(folder, centers, spare):
    """A file of these centres, with caps `spare` degrees above their covering radius."""
    radius = -deepest_point(Constellation.from_degrees(centers, 0)).margin_deg
    path = folder / f"{centers.shape[1]}_{len(centers)}.csv"
    formats.write(path, centers, np.full(len(centers), radius + spare))
    return path


def opened(ui, path):
    ui.session.mark_saved(ui.session.source, ui.session.document)
    ui.window.files.open_path(path)
    wait_until(lambda: ui.session.source.name == path.name)
    ui.settle()


def wait_idly(condition):
    """Sleep between events, so that waiting for a worker thread costs no processor time."""
    timer = QTimer()
    timer.start(50)
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def milliseconds():
    """Processor time, which a busy machine changes far less than it changes the wall's clock."""
    return 1000 * time.process_time()


def until_drawn(ui, act, changed):
    """Milliseconds from the input to both views showing its result."""
    began = milliseconds()
    act()
    wait_idly(changed)
    wait_idly(lambda: not (ui.left.stale or ui.right.stale))
    elapsed = milliseconds() - began
    ui.settle()
    return elapsed


def frame_ms(widget, turn):
    times = []
    for k in range(40):
        began, swaps = milliseconds(), QSignalSpy(widget.frameSwapped)
        turn(k)
        widget.update()
        wait_idly(swaps.__len__)
        times.append(milliseconds() - began)
    return median(times)


def in_frames(name, laps, most):
    """A row of the table from laps of (our milliseconds, a bare frame's)."""
    ours, bare = np.transpose(laps)
    ratio = np.median(ours / bare)
    result = f"{np.median(ours):.0f} ms, {ratio:.1f}× a bare sphere's frame"
    return name, judged(result, round(ratio, 1) <= most, name), f"{most:g}×"


def bare_frame_ms(size):
    from pyvistaqt import QtInteractor

    # In a window as large as ours, since Qt composites the whole window for each frame.
    window = QWidget()
    window.resize(1366, 768)
    view = QtInteractor(window, auto_update=False, multi_samples=0)
    view.add_mesh(pv.Sphere())
    view.enable_parallel_projection()
    view.camera.parallel_scale = 0.55  # as large on screen as ours
    view.resize(size)
    window.show()
    QTest.qWaitForWindowExposed(window)
    result = frame_ms(view, lambda _: view.camera.Azimuth(1))
    view.close()
    sip.delete(window)  # left to the garbage collector, a view crashes in its own destructor
    return result


def dragging(ui, name, target):
    """A frame of each view while it is turned. On the whole of S³, also while S³ itself is."""
    drags = [("dragging the left view", ui.left, NONE), ("dragging the right view", ui.right, NONE)]
    if ui.session.document.dimension == 4:
        drags.append(("turning S³ itself", ui.left, Qt.KeyboardModifier.ShiftModifier))
    for what, widget, keys in drags:

        def turn(k, widget=widget, keys=keys):
            ui.move(widget, widget.position_of([k - 50, -150]), LEFT, keys)

        start = widget.position_of([-60, -150]).toPoint()  # clear of the pole, which a drag would move
        laps = []
        for _ in range(3):  # in turns, since the machine's speed drifts
            QTest.mousePress(widget, LEFT, keys, start)
            ours = frame_ms(widget, turn)
            QTest.mouseRelease(widget, LEFT, keys, start)
            laps.append((ours, bare_frame_ms(widget.size())))
        yield in_frames(f"{name}: a frame while {what}", laps, target)


def spiral(count):
    """Evenly spread points of S³: Alexa's super-Fibonacci spiral."""
    steps = np.arange(count) + 0.5
    radii = np.sqrt([steps / count, 1 - steps / count])
    turns = 2 * np.pi * steps / np.array([[np.sqrt(2)], [1.533751168755204]])
    return np.vstack([radii * np.cos(turns), radii * np.sin(turns)]).T


def stepping(ui):
    """The median step on the way to the hole and back."""
    walk, times = ui.session.walk, []
    ui.key("R")
    walk.go(walk.route[0], guided=True)
    ui.settle()
    while not walk.at_end:
        times.append(until_drawn(ui, lambda: ui.key("Right"), lambda step=walk.step: walk.step != step))
    ui.key("Home")
    ui.settle()
    return median(times)


def changing_the_angle(ui):
    """The median of changes that cross the covering radius, and end where they began."""
    session, times, verdicts = ui.session, [], set()
    ui.window.angle.slider.setFocus()
    for key in ["Left"] * 2 + ["Right"] * 8 + ["Left"] * 6:

        def changed(before=session.document):
            return session.document is not before and session.analysis.verdict

        times.append(until_drawn(ui, lambda key=key: ui.key(key), changed))
        verdicts.add(session.analysis.verdict)
    assert len(verdicts) > 1, "the changes are meant to cross the covering radius"
    ui.left.setFocus()
    ui.settle()
    return median(times)


def interaction(ui, folder):
    # The most frames of a bare sphere for a frame of ours, for a step, and for a change of angle.
    cases = {
        "d = 3, n = 500": (near_covering(folder, shapes.fibonacci(500), -0.05), (2, 5, 5)),
        "four_D_85": (ASSETS / "examples" / "four_D_85.csv", (2, 2.5, 3)),
        "d = 4, n = 1,300": (near_covering(folder, spiral(1300), -0.05), (4, 5, 5)),
    }
    for name, (path, (frame, step, angle)) in cases.items():
        opened(ui, path)
        yield from dragging(ui, name, frame)
        for what, measure, most in (("a step", stepping, step), ("an angle change", changing_the_angle, angle)):
            laps = [(measure(ui), bare_frame_ms(ui.left.size())) for _ in range(3)]
            yield in_frames(f"{name}: {what}", laps, most)
    frames = ui.left.frames + ui.right.frames
    QTest.qWait(2000)
    idle = ui.left.frames + ui.right.frames - frames
    yield "Frames drawn in two idle seconds", judged(str(idle), not idle, "idle frames"), "0"


def stalls(ui, folder):
    from sphcov_gui.engine.generate import electrostatic

    for name, centers in (("d = 3, n = 20,000", shapes.fibonacci(20_000)), ("d = 6, n = 715", electrostatic(6, 715))):
        path, beats, timer = near_covering(folder, centers, -0.01), [], QTimer()
        timer.timeout.connect(lambda beats=beats: beats.append(time.perf_counter()))
        timer.start(5)
        opened(ui, path)
        for key in ["Right"] * 5 + ["W"] + ["Right"] * 30 + ["H"]:
            ui.key(key)
            ui.settle()
        timer.stop()
        longest = 1000 * max(after - before for before, after in pairwise(beats))
        what = f"{name}: longest stall while opening and stepping"
        yield what, judged(f"{longest:.0f} ms", longest <= 250, what), "250 ms"


def memory(ui, _):
    small, sizes = [example.file for example in examples() if not example.file.startswith("covering")], []
    for load in range(200 + 4 * len(small)):
        ui.open_example(small[load % len(small)])
        for key in ("Right", "F", "Right"):
            ui.key(key)
            ui.settle()
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    quarters = ", ".join(f"{size:.0f}" for size in np.median(np.reshape(sizes[-200:], (4, 50)), axis=1))
    yield "Memory over 200 loads with steps, by quarters", f"{quarters} MB", "flat"


PARTS = {part.__name__: part for part in (start_up, interaction, stalls, memory)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(PARTS))
    parser.add_argument("--write", action="store_true", help="put the table in docs/performance.md")
    args = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as name:
        os.environ.update(XDG_CONFIG_HOME=name, XDG_DATA_HOME=name, XDG_STATE_HOME=name)
        app = QApplication([])
        application.prepare(app)
        window = Window(QSettings(f"{name}/settings.ini", QSettings.Format.IniFormat))
        window.session.set_look(animate=False)
        window.files.start(None, formats.ReadOptions(), None)
        window.resize(1366, 768)
        window.show()
        ui = Driver(window)
        ui.settle()
        for part in args.parts or PARTS:
            for cells in PARTS[part](ui, Path(name)):
                rows.append(cells)
                print(f"| {' | '.join(cells)} |", flush=True)
        window.session.mark_saved(window.session.source, window.session.document)
        window.close()
        sip.delete(window)
    if args.write:
        text = table(["Measure", "Result", "Target"], rows)
        page = re.sub(r"(?s)(<!-- window -->\n).*?(<!-- end window -->)", rf"\1{text}\n\2", PAGE.read_text("utf-8"))
        PAGE.write_text(page, "utf-8")
    return exit_status()


if __name__ == "__main__":
    sys.exit(main())
