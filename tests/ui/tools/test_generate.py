import subprocess
import sys

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from sphcov_gui.engine.generate import GENERATORS, fewest_caps
from sphcov_gui.model.editing import recipes
from tests.engine.oracles import hull_radius
from tests.ui.driver import LEFT, wait_until
from tests.ui.editor.helpers import checked_verdict
from tests.ui.files.errands import answer, edit, no_dialog


def choose(ui, title, **numbers):
    """Open the dialog if need be, pick a kind and type into its fields."""
    dialog = ui.window.tools.generate
    if not dialog.isVisible():
        ui.key("Ctrl+G")
    wait_until(dialog.kind.count)
    dialog.kind.setCurrentIndex(dialog.kind.findText(title, Qt.MatchFlag.MatchStartsWith))
    for name, number in numbers.items():
        box = getattr(dialog, name)
        assert box.isVisible() and box.isEnabled(), name
        box.selectAll()
        QTest.keyClicks(box, str(number))
    return dialog


def generate(ui, title, **numbers):
    dialog = choose(ui, title, **numbers)
    QTest.mouseClick(dialog.go, LEFT)
    ui.settle()
    return dialog


def test_the_window_starts_without_the_tools_engines():
    heavy = "numba", "scipy.optimize", "sphcov_gui.engine.generate", "sphcov_gui.engine.methods.comparison"
    modules = ", ".join(f"sphcov_gui.ui.tools.{name}" for name in ("generate", "improve", "compare"))
    code = f"import sys, {modules}; print([name for name in {heavy} if name in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_each_kind_shows_its_own_fields_and_opens_what_was_asked_for(ui, monkeypatch):
    monkeypatch.setattr(recipes, "_SECONDS_WORTH_SAVING", 1e9)
    for kind in GENERATORS.values():
        dialog = choose(ui, kind.title)
        boxes = {"d": dialog.dimension, "n": dialog.count, "seed": dialog.seed, "seconds": dialog.limit}
        assert {name for name, box in boxes.items() if box.isVisible()} == set(kind.takes) & set(boxes)

    generate(ui, "Icosahedron")
    assert no_dialog() and ui.banner[0].startswith("Covering radius 37.377")
    assert (len(ui.session.document), ui.session.document.angle) == (12, 37.4)
    assert not ui.session.modified

    choose(ui, "Random").fit.click()
    generate(ui, "Random", dimension=4, count=9, seed=7, angle="41,5")
    assert np.array_equal(ui.session.document.centers, GENERATORS["random"].make(4, 9, 7))
    assert set(ui.session.document.degrees) == {41.5}

    before = ui.session.document
    choose(ui, "Cube", dimension=150)
    assert "limit" in dialog.summary.text() and not dialog.go.isEnabled()
    generate(ui, "Electrostatic", dimension=3, count=30_000)
    assert "too many" in dialog.summary.text() and dialog.go.isEnabled()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert no_dialog() and ui.session.document is before


def test_a_stopped_search_keeps_its_best_and_guards_unsaved_work(ui, monkeypatch):
    monkeypatch.setattr(recipes, "_SECONDS_WORTH_SAVING", 0)
    edit(ui)
    mine = ui.session.document
    dialog = choose(ui, "Fewest", dimension=3, angle=40, seconds=600)
    QTest.mouseClick(dialog.go, LEFT)
    wait_until(lambda: dialog.status.text().startswith("Best so far"))
    assert dialog.go.text() == "&Stop and keep"
    QTest.mouseClick(dialog.go, LEFT)
    answer("Cancel")
    ui.settle()
    assert ui.session.document is mine

    ui.key("Ctrl+G")
    offered = dialog.status.text()
    QTest.mouseClick(dialog.held, LEFT)
    answer("Discard")
    assert checked_verdict(ui) == "covered"
    found = ui.session.document
    assert f"{len(found)} caps of 40°" in offered and set(found.degrees) == {40}
    assert hull_radius(found.centers) <= np.radians(40)
    assert ui.window.files.current.unsaved
    tries = int(ui.session.source.notes[0].split("--tries ")[1].split()[0])
    assert fewest_caps(3, 40, tries=tries).centers == pytest.approx(found.centers)

    # Cancel replaces nothing, and the window can close in the middle of a search.
    ui.key("Ctrl+G")
    assert not dialog.held.isVisible()
    QTest.mouseClick(dialog.go, LEFT)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    ui.settle()
    assert no_dialog() and ui.session.document is found
    ui.key("Ctrl+G")
    QTest.mouseClick(dialog.go, LEFT)
    assert ui.window.runner.jobs


def test_rotations_open_with_their_symmetry_and_angle(ui, monkeypatch):
    monkeypatch.setattr(recipes, "_SECONDS_WORTH_SAVING", 1e9)
    dialog = choose(ui, "Rotations: the fewest", rotation_angle=35, limit=1)
    assert not dialog.angle.isVisible() and not dialog.count.isVisible()
    dialog.group.lineEdit().selectAll()
    QTest.keyClicks(dialog.group, "43")
    assert not dialog.go.isEnabled() and "not a known point group" in dialog.summary.text()
    QTest.keyClicks(dialog.group, "2")
    QTest.mouseClick(dialog.go, LEFT)
    wait_until(lambda: not dialog.isVisible())
    ui.settle()
    document = ui.session.document
    assert (document.symmetry.name, document.symmetry.side, document.angle) == ("432", "right", 17.5)
    assert np.degrees(hull_radius(document.symmetry.images(document.centers))) < 17.5 and len(document) < 10
