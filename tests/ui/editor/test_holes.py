import threading

import numpy as np
import pytest
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMessageBox

from sphcov_gui.engine import repair
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing.cap_rows import Column
from sphcov_gui.model.session import Source
from tests.ui.driver import LEFT, wait_until
from tests.ui.editor.helpers import cells, checked_verdict, click_cell, degrees_between, open_caps, page
from tests.ui.files.errands import OCTAHEDRON


def test_four_d_85_is_closed_in_each_way_and_undone(ui):
    ui.open_example("four_D_85.csv")
    original = ui.session.document
    QTest.mouseClick(ui.window.editor.repair, LEFT)
    assert ui.window.side_panel.current == "holes"
    holes = page(ui, "holes")
    assert (cells(holes.table, 1), cells(holes.table, 4)) == (["0.0203°"], ["36, 50, 63, 82"])
    click_cell(holes.table, 0, 1)
    ui.settle()
    assert ui.left.view.camera.span < 0.02
    assert ui.red(ui.left).sum() > 300
    QTest.mouseClick(holes.copy, LEFT)
    point = np.array(QApplication.clipboard().text().split(","), dtype=float)
    assert (original.centers @ point).max() < np.cos(np.radians(30.02))

    ways = {
        "grow_all": (list(range(85)), 85, "Grew all 85 caps by 0.0203"),
        "grow_border": ([35, 49, 62, 81], 85, "Grew caps 36, 50, 63 and 82 by 0.0203"),
        "add": ([], 86, "Added cap 86, of 30°, at the deepest point"),
        "move": ([], 85, "Moved the caps by at most 0."),
        "add_all": ([], 86, "Added cap 86, of 30°"),
    }
    for way, (grown, count, account) in ways.items():
        ui.click(f"repair.{way}")
        assert checked_verdict(ui) == "covered"
        document = ui.session.document
        assert (np.flatnonzero(document.degrees > 30).tolist(), len(document)) == (grown, count)
        assert document.degrees.max() < 30.021
        assert holes.account.text().startswith(account)
        assert holes.heading.text() == "No holes"
        assert not ui.red(ui.left).any()
        assert np.mean(ui.pixels(ui.right).min(axis=-1) < 245) > 0.2  # not left staring at where nothing is
        ui.click("edit.undo")
        assert checked_verdict(ui) == "uncovered"
        assert ui.session.document is original
        assert holes.heading.text() == "1 hole"
        assert not holes.account.isVisible()
    assert ui.window.commands.action("edit.redo").text() == "&Redo add caps until covered"
    ui.key("Ctrl+Y")
    assert checked_verdict(ui) == "covered"
    assert ui.window.width() == 1366


def test_the_chosen_hole_is_the_one_shown_explained_and_closed(ui):
    open_caps(ui, [[1, 2, 3], *OCTAHEDRON], 50)
    ui.window.editor.edit_commands.switch([0])  # so that the engine's rows are not the caps' numbers
    holes = page(ui, "holes")
    assert holes.heading.text() == "8 holes"
    points = np.random.default_rng(0).normal(size=(400_000, 3))
    bare = np.mean(np.abs(points).max(axis=1) < np.cos(np.radians(50)) * np.linalg.norm(points, axis=1))
    assert float(holes.summary.text().split("%")[0]) == pytest.approx(100 * bare, rel=0.05)
    assert "is complete" in holes.summary.text()
    assert float(cells(holes.table, 2)[0].removesuffix(" sr")) == pytest.approx(bare * np.pi / 2, rel=0.05)

    click_cell(holes.table, cells(holes.table, 4).index("2, 6, 7"), 0)
    ui.settle()
    corner = np.array([1, -1, -1]) / np.sqrt(3)
    assert degrees_between(ui.left.view.camera.axes[2], corner) < 0.01
    assert ui.red_near(ui.left, corner)
    ui.click("step.why")
    assert ui.session.walk.step.index in (1, 5, 6)
    ui.menu("Tools", "Grow only the bordering")
    assert checked_verdict(ui) == "uncovered"
    assert np.flatnonzero(ui.session.document.degrees > 50).tolist() == [1, 5, 6]
    assert holes.heading.text() == "7 holes"
    ui.menu("Tools", "Add caps until")
    assert checked_verdict(ui) == "covered"
    assert cells(holes.table, 1)
    assert "weakest" in holes.summary.text()


def test_a_repair_never_lands_on_other_caps_and_a_refusal_is_explained(ui, monkeypatch):
    go, real = threading.Event(), repair.grow_all
    monkeypatch.setattr(repair, "grow_all", lambda caps, _: go.wait(30) and real(caps))
    page(ui, "holes")
    ui.click("repair.grow_all")
    ui.session.set_angle(20)
    go.set()
    assert checked_verdict(ui) == "uncovered"
    assert set(ui.session.document.degrees) == {20}

    open_caps(ui, OCTAHEDRON, 0.01)
    ui.click("repair.add_all")
    ui.settle()
    box = ui.window.findChild(QMessageBox)
    assert "grow the caps instead" in box.text()
    box.close()
    assert not ui.session.modified
    assert ui.window.commands.action("repair.grow_all").isEnabled()


def test_redundant_caps_are_marked_and_forgotten_on_an_edit(ui):
    open_caps(ui, [[1, 2, 3], *OCTAHEDRON, [0, 0, 1], [1, 0.1, 0]], [*[56] * 8, 5])
    ui.window.editor.edit_commands.switch([0])
    ui.menu("Tools", "Show redundant")
    ui.settle()
    assert ui.window.side_panel.current == "caps"
    caps = page(ui, "caps")
    assert cells(caps.table, Column.NUMBER)[:3] == ["4", "8", "9"]
    assert cells(caps.table, Column.REDUNDANT) == ["redundant"] * 3 + [""] * 6
    assert "Any one can be removed" in caps.note.text()
    caps.kind.setCurrentText("Redundant")
    assert cells(caps.table, Column.NUMBER) == ["4", "8", "9"]

    click_cell(caps.table, 1, Column.NUMBER)
    ui.click("cap.delete")
    assert checked_verdict(ui) == "covered"
    assert caps.table.isColumnHidden(Column.REDUNDANT)
    assert "found again" in caps.note.text()
    assert len(cells(caps.table, Column.NUMBER)) == 8
    caps.kind.setCurrentText("Redundant")
    ui.settle()
    assert cells(caps.table, Column.NUMBER) == ["8"]


@pytest.mark.parametrize("command", ["repair.add", "cap.add"])
def test_both_views_stay_with_a_cap_added_at_the_deepest_point(ui, command):
    ui.open_example("four_D_85.csv")
    hole = ui.session.analysis.selected_hole.point
    page(ui, "holes" if command == "repair.add" else "caps")
    ui.click(command)
    assert checked_verdict(ui) == "covered"
    assert degrees_between(ui.session.level.focus, hole) < 1e-4
    assert "86" in ui.labels(ui.left) and "ball 86" in ui.labels(ui.right)


def test_the_hole_shows_while_the_margin_is_sought_and_stays_after_cancel(ui):
    ui.session.open(Document.of(np.random.default_rng(0).normal(size=(5000, 10)), 30), Source())
    wait_until(lambda: ui.banner[0] == "NOT COVERED", 60)
    assert "at least" in ui.banner[1] and ui.window.runner.busy
    ui.key("Ctrl+.")
    holes = page(ui, "holes")
    assert ui.banner[0] == "NOT COVERED" and "cancelled" in ui.banner[1] and "at least" in holes.chosen.text()
    assert ui.red_near(ui.left, ui.session.analysis.selected_hole.point)
