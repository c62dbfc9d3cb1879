"""Opening an example, reading the verdict and stepping to the uncovered point, in the real window."""

import time

import numpy as np
import pytest
from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from sphcov_gui.engine import shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Source
from sphcov_gui.model.walk.steps import Stage, Step
from tests.ui.driver import LEFT, wait_until


def test_the_first_launch_shows_a_hole_in_both_views(ui):
    assert ui.banner[0] == "NOT COVERED"
    assert ui.session.document.dimension == 3
    assert ui.red(ui.left).sum() > 2000
    assert ui.red_near(ui.right, ui.session.level.point)
    assert (ui.left.width() + ui.right.width()) * ui.left.height() > 1366 * 768 / 2


def test_four_d_85_from_the_verdict_down_to_the_gap_and_back_up(ui):
    ui.menu("File", "Examples", "four_D_85")
    ui.settle()
    assert ui.banner[0] == "NOT COVERED"
    assert ui.banner[1] == "The sphere has a hole 0.0203° deep between caps 36, 50, 63 and 82."
    for widget in (ui.left, ui.right):
        assert {"36", "50", "63", "82", "hole"} <= set(ui.labels(widget))
    assert ui.red_near(ui.right, ui.session.level.point)

    dimensions = []
    ui.session.set_look(animate=True)
    ui.window.stepping.set_speed(16)
    ui.session.events.listen(Change.STEP, lambda _: dimensions.append(ui.session.level.node.dimension))
    ui.click("step.failure")
    ui.settle()
    ui.session.set_look(animate=False)
    assert list(dict.fromkeys(dimensions)) == [4, 3, 2]
    assert "There is a gap" in ui.caption
    assert [crumb.text() for crumb in ui.window.breadcrumb.crumbs if crumb.isVisible()][:2] == [
        "S³ in R⁴",
        "S²: rim of 36",
    ]
    assert ui.red(ui.right).sum(axis=1).max() > 80, "the gap is wide enough to see"

    for dimension in (2, 3, 4, 4):
        ui.key("Right")
        ui.settle()
        point = ui.session.level.point
        assert len(point) == dimension
        assert ui.red_near(ui.left, point)
        assert ui.red_near(ui.right, point)
    assert "outside all 85 caps" in ui.caption
    ui.click("edit.copy_point")
    copied = np.array(QApplication.clipboard().text().split(","), dtype=float)
    assert np.linalg.norm(copied) == pytest.approx(1)
    assert (ui.session.document.centers @ copied).max() < np.cos(np.pi / 6)

    ui.type_angle("30.1")
    assert ui.banner[0] == "COVERED"
    assert not ui.red(ui.left).any()
    assert not ui.red(ui.right).any()


def test_the_icosahedron_has_twenty_holes_at_37_degrees_and_none_at_38(ui):
    ui.open_example("icosahedron_37.csv")
    points = [hole.point for hole in ui.session.analysis.survey.holes]
    assert len(points) == 20
    assert all(ui.red_near(ui.right, point, 11) for point in points)
    in_front = [point for point in points if point @ ui.left.view.camera.axes[2] > 0.1]
    assert len(in_front) >= 9
    assert all(ui.red_near(ui.left, point, 11) for point in in_front)
    ui.type_angle("38")
    assert ui.banner[0] == "COVERED"
    assert not ui.red(ui.left).any()
    assert not ui.red(ui.right).any()


def test_a_pinhole_is_a_clean_triangle_with_numbered_sides(ui):
    ui.open_example("pinhole.csv")
    ui.click("step.hole")
    ui.settle()
    hole = ui.session.analysis.selected_hole
    for widget in (ui.left, ui.right):
        assert {str(cap + 1) for cap in hole.border} <= set(ui.labels(widget))
        assert any(text.startswith("0.0000") for text in ui.labels(widget)), "a scale bar"
        scale = widget.picture.scale * widget.view.figure.local_scale(hole.point)
        assert ui.red(widget).sum() == pytest.approx(hole.area * scale**2, rel=0.12)
    # A nudge of a few pixels moves the picture by just that: no jitter.
    before = np.argwhere(ui.red(ui.left)).mean(axis=0)
    ui.drag(ui.left, QPoint(80, 380), QPoint(90, 380))
    assert np.argwhere(ui.red(ui.left)).mean(axis=0) - before == pytest.approx([0, 10], abs=0.5)


def test_the_hole_of_four_d_85_is_a_solid_with_four_coloured_faces(ui):
    ui.open_example("four_D_85.csv")
    ui.key("H")
    ui.settle()
    assert set(" ".join(ui.labels(ui.right)).split()) >= {"36", "50", "63", "82"}
    assert ui.right.picture.globe is None
    assert (np.ptp(ui.pixels(ui.right), axis=2) > 50).sum() > 8000


def open_tree(ui):
    ui.click("panel.rims")
    ui.settle()
    return ui.window.side_panel.page("rims")


def test_the_tree_folds_the_covered_rims_and_gives_the_keys_back_to_the_steps(ui):
    ui.open_example("four_D_85.csv")
    tree = open_tree(ui)
    rows = tree.topLevelItem(0).rows()
    assert [row.text(0) for row in rows] == ["rim 36", "rim 50", "rim 63", "rim 82", "81 covered rims"]
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(rows[0]).center())
    tree.setFocus()
    ui.click("step.failure")
    ui.settle()
    ui.key("End")
    assert ui.session.walk.step.stage is Stage.POINT
    ui.settle()
    assert [row.text(0) for row in tree.row_for((35,)).rows()][:3] == ["rim 50", "rim 63", "rim 82"]
    ui.type_angle("31")
    assert [row.text(0) for row in tree.topLevelItem(0).rows()] == ["85 covered rims"]


def test_hover_and_selection_are_linked(ui):
    session, tree = ui.session, open_tree(ui)
    center = session.document.centers[5]
    plain = ui.pixels(ui.right)
    ui.move(ui.left, ui.position(ui.left, center))
    ui.settle()
    assert session.hovered == 5
    assert (ui.pixels(ui.right) != plain).any(axis=2).sum() > 2000
    partner = ui.right.view.pixel_of(center)
    assert min(np.linalg.norm(dots.centers[:, :2] - partner, axis=1).min() for dots in ui.right.picture.dots) < 1
    assert tree.row_for((5,)).data(0, Qt.ItemDataRole.BackgroundRole) is not None
    assert tree.row_for((4,)).data(0, Qt.ItemDataRole.BackgroundRole) is None

    ui.click_at(ui.right, ui.position(ui.right, session.document.centers[11]))
    ui.settle()
    assert session.selected == 11
    assert ui.left.picture.globe.emphasis[11] == 2

    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(tree.row_for((2,))).center())
    ui.settle()
    assert (session.selected, session.walk.step) == (2, Step((), Stage.RIM, 2))
    assert [tree.row_for((cap,)).text(1) for cap in (0, 2)] == ["✗ fails", "✓ covered"]


def test_keys_and_buttons_step_and_play(ui):
    walk = ui.session.walk
    for key, step in [
        ("Right", Step((), Stage.INVERT)),
        ("Right", Step((), Stage.RIM, 0)),
        ("Down", Step((0,))),
        ("Up", Step((), Stage.RIM, 0)),
        ("Left", Step((), Stage.INVERT)),
        ("Home", Step()),
    ]:
        ui.key(key)
        ui.settle()
        assert walk.step == step
    ui.click("step.into")
    QTest.mouseClick(ui.window.breadcrumb.crumbs[0], LEFT)
    assert walk.step.stage is Stage.RIM

    ui.window.step_bar.speed.setCurrentText("16×")
    ui.key("Space")
    assert ui.window.stepping.playing
    ui.settle()
    assert walk.step.stage is Stage.POINT

    # In the tree, the arrows belong to the tree.
    ui.key("Home")
    open_tree(ui).setFocus()
    ui.key("Down")
    assert walk.step == Step((), Stage.RIM, 0)


def test_the_slider_is_live_and_one_drag_is_one_undo(ui):
    slider, seen = ui.window.angle.slider, set()
    start = slider.rect().center()
    ui.drag(slider, start, start + QPoint(40, 0), each_move=lambda: seen.add(ui.banner[0]))
    assert seen == {"NOT COVERED", "COVERED"}
    ui.session.undo()
    assert ui.session.document.angle == 42
    slider.setFocus()
    for key, angle in [("Left", 41.9), ("Left", 41.8), ("Right", 41.9), ("Right", 42), ("Right", 42.1)]:
        ui.key(key)
        assert ui.session.document.angle == angle


def test_the_mouse_turns_and_zooms_and_an_idle_window_draws_nothing(ui):
    camera = ui.left.view.camera
    ui.drag(ui.left, ui.left.position_of([0, 0]), ui.left.position_of([80, 0]))
    assert ui.left.view.camera.axes[2] @ camera.axes[2] < 0.98
    assert ui.session.selected is None, "a drag is not a click"
    point = ui.session.level.point
    at = ui.position(ui.right, point)
    ui.wheel(ui.right, at, 10)
    assert (ui.position(ui.right, point) - at).manhattanLength() < 1e-6
    for key in "qbv":  # PyVista's own keys would close or upset the view
        QTest.keyClick(ui.left, key)
    ui.settle()
    frames = ui.left.frames, ui.right.frames
    QTest.qWait(500)
    assert (ui.left.frames, ui.right.frames) == frames


def test_a_long_check_shows_progress_and_can_be_cancelled(ui, monkeypatch):
    def endless(caps, monitor, **_):
        while True:
            monitor.report("Checking rims", 0.25)
            time.sleep(0.005)

    with monkeypatch.context() as patch:
        patch.setattr("sphcov_gui.model.analysis.assess", endless)
        ui.session.edit(ui.session.document.without([0]), "delete")
        wait_until(ui.window.progress.isVisible)
        assert ui.banner[0] == "CHECKING…"
        assert ui.window.progress.text.text() == "Checking rims"
        ui.click("tools.cancel")
        ui.settle()
        assert ui.banner == ("NO VERDICT", "The check was cancelled.")
    ui.click("tools.recheck")
    ui.settle()
    assert ui.banner[0] == "NOT COVERED"


def test_deep_in_the_tree_each_row_still_shows_its_number(ui):
    ui.session.open(Document.of(shapes.cross_polytope(8), 68), Source())
    ui.settle()
    ui.key("F")
    ui.settle()
    tree = open_tree(ui)
    row = tree.currentItem()
    assert len(row.path) >= 5
    assert tree.visualRect(tree.currentIndex()).width() > tree.fontMetrics().horizontalAdvance(row.text(0)) + 24
