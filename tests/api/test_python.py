"""`sphcov_gui.plot` and `show`, and how results print."""

import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import sphcov_gui
from sphcov_gui.cli import main
from sphcov_gui.engine import Region, assess, deepest_point, shapes
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.overlap import overlap
from sphcov_gui.resources import ASSETS

ROOT = Path(__file__).parents[2]
FILE = ASSETS / "examples" / "one_hole.csv"


def python(code, folder, **environment):
    env = os.environ | {"PYTHONPATH": str(ROOT), "XDG_DATA_HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}
    env = {name: value for name, value in (env | environment).items() if value is not None}
    run = subprocess.run([sys.executable, "-c", code], cwd=folder, env=env, capture_output=True, text=True, timeout=200)
    assert run.returncode == 0 and "Traceback" not in run.stderr, run.stderr


WITHOUT_A_DISPLAY = """
import sys, numpy as np, sphcov_gui
from sphcov_gui import *
loaded = lambda: {name.split(".")[0] for name in sys.modules} & {"PyQt6", "vtkmodules"}
centers = np.vstack([np.eye(3), -np.eye(3)])
assert verify(Constellation.from_degrees(centers, 50)).verdict == "uncovered" and not loaded()
plot(centers, 50, scale=1).save("a.png")
assert loaded() == {"vtkmodules"}
try:
    show(centers, 50)
except ValueError as error:
    assert "plot" in str(error)
else:
    raise AssertionError
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_qt_and_vtk_load_only_for_a_picture_which_needs_no_display(tmp_path):
    python(WITHOUT_A_DISPLAY, tmp_path, DISPLAY=None, QT_QPA_PLATFORM=None)
    assert Image.open(tmp_path / "a.png").size == (1120, 608)


def test_a_plot_is_what_render_draws_whatever_form_the_caps_have(tmp_path):
    target, reading = tmp_path / "render.png", sphcov_gui.read(FILE)
    assert main(["render", str(FILE), "-o", str(target), "--rims", "6", "--dark", "--size", "200x180"]) == 0
    for caps in [(FILE,), (reading,), (reading.caps,), (reading.centers.tolist(), reading.degrees)]:
        picture = sphcov_gui.plot(*caps, rims=[5], dark=True, size=(200, 180))
        assert np.array_equal(picture.image(), Image.open(target))
    data, size = picture._repr_png_()
    assert Image.open(io.BytesIO(data)).size == (800, 536) and size == {"width": 400, "height": 268}
    picture.save(tmp_path / "line.svg")
    assert "<svg" in (tmp_path / "line.svg").read_text() and "NOT COVERED" in repr(picture)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (([[1, 0, 0], [0, 0, 0]], 30), {}, "cap 2.*zero vector"),
        ((np.eye(3), 200), {}, "outside 0° to 180°"),
        ((np.eye(3), [30, 40]), {}, "3 caps need"),
        ((np.eye(3), "wide"), {}, "real number"),
        ((None, 30), {}, "centres"),
        (("absent.csv",), {}, "absent.csv"),
        ((np.eye(3), 30), {"region": "north"}, "must be a .*Region"),
        ((np.eye(3), 30), {"symmetry": "O"}, "must be a .*Symmetry"),
        ((np.eye(4), 30), {"region": Region.box(lat=(0, 9))}, "dimension 3"),
        ((np.eye(3), 30), {"colour": "count"}, "no option 'colour'.*coloring"),
        ((np.eye(3), 30), {"at": "home"}, "one of 'hole'"),
        ((np.eye(3), 30), {"dark": "yes"}, "True or False"),
        ((np.eye(3), 30), {"size": (10, 10)}, "^each side of size"),
        ((np.eye(4), 30), {"map": True}, "^map is for"),
    ],
)
def test_bad_input_is_refused_by_its_cause(arguments, options, cause):
    with pytest.raises(ValueError, match=cause):
        sphcov_gui.plot(*arguments, **options)


def test_bare_centres_are_refused_with_the_remedy():
    with pytest.raises(ValueError, match=r"Constellation\.from_degrees"):
        sphcov_gui.verify(np.eye(3))


def test_results_print_on_a_short_line():
    caps = sphcov_gui.Constellation.from_degrees(shapes.fibonacci(300), 8)
    survey = find_holes(caps)
    assert repr(caps) == "<Constellation of 300 caps of 8° in d = 3>"
    assert repr(sphcov_gui.verify(caps)).startswith("Verification(verdict='uncovered', point=[")
    assert f"holes=<{len(survey.holes)} items>" in repr(survey)
    for result in (deepest_point(caps), *assess(caps), survey, survey.holes[0], overlap(caps), Region.hull(np.eye(3))):
        assert len(repr(result)) < 220 and "\n" not in repr(result) and "array(" not in repr(result)


SHOW = """
import sys, types, numpy as np, sphcov_gui
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QApplication
from sphcov_gui.ui import embedding
from tests.ui.driver import Driver, wait_until

app, hook, centers = QApplication([]), sys.excepthook, np.vstack([np.eye(3), -np.eye(3)])

def user():
    ui = Driver(embedding._windows[0])
    ui.type_angle("60")
    ui.session.mark_saved(ui.session.source, ui.session.document)
    ui.window.close()

# A script waits, and then has the user's edits.
present = embedding.present
embedding.present = lambda window, block: (block and QTimer.singleShot(0, user), present(window, block))
left = sphcov_gui.show(centers, 50)
assert not left.is_open and left.angle == 60 and left.verdict == "covered" and sys.excepthook is hook

# Under IPython the event loop is started, and the handle is live.
shell = types.SimpleNamespace(active_eventloop=None, enable_gui=lambda name: setattr(shell, "active_eventloop", name))
sys.modules["IPython"] = types.SimpleNamespace(get_ipython=lambda: shell)
viewer = sphcov_gui.show(centers, 50)
assert viewer.is_open and shell.active_eventloop == "qt"
wait_until(lambda: viewer.verdict == "uncovered")
viewer.caps = np.vstack([centers, sphcov_gui.engine.shapes.cube(3)])
wait_until(lambda: viewer.verdict == "covered")
assert (len(viewer.caps), viewer.angle) == (14, 50)
viewer.caps = np.eye(4)
assert (viewer.caps.dimension, viewer.angle) == (4, 50)
viewer.close()
try:
    viewer.angle = 10
except ValueError as error:
    assert "closed" in str(error) and len(viewer.caps) == 4
else:
    raise AssertionError
sphcov_gui.show(centers)  # still open when the process ends
"""


def test_show_blocks_in_a_script_and_gives_a_live_handle_in_ipython(tmp_path):
    python(SHOW, tmp_path)
