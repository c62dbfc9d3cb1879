import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtTest import QTest

from sphcov_gui.model.look import Coloring
from sphcov_gui.model.walk.steps import Stage, Step
from tests.ui.driver import LEFT
from tests.ui.editor.helpers import CTRL, cells, checked_verdict, degrees_between, enter, open_caps, page


def toward(start, goal, degrees):
    side = goal - (goal @ start) * start
    return np.cos(np.radians(degrees)) * start + np.sin(np.radians(degrees)) * side / np.linalg.norm(side)


def choose_from_menu(ui, widget, position, text):
    ui.click_at(widget, position, Qt.MouseButton.RightButton)
    menu = ui.window.editor.mouse.menu
    action = next(each for each in menu.actions() if each.text().replace("&", "") == text)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    ui.settle()


def test_dragging_a_cap_or_its_rim_closes_the_hole_in_either_view(ui):
    session, original = ui.session, ui.session.document
    center, hole = original.centers[5], session.analysis.selected_hole.point
    ui.click_at(ui.left, ui.position(ui.left, center))
    assert "Drag cap 6" in ui.window.editor.mouse.hint.text()
    for widget in (ui.left, ui.right):
        rim, seen = toward(center, hole, 42), []
        start, end = ui.position(widget, rim), ui.position(widget, toward(center, hole, 68))
        ui.drag(widget, start, end, each_move=lambda seen=seen: seen.append(checked_verdict(ui)), moves=4)
        assert (seen[0], seen[-1]) == ("uncovered", "covered")
        assert session.document.degrees[5] == pytest.approx(68, abs=1.5)
        assert np.array_equal(session.document.centers, original.centers)
        assert not ui.red(widget).any()
        ui.key("Ctrl+Z")
        assert session.document is original
        ui.settle()

        grabbed, goal = toward(center, hole, 15), toward(center, original.centers[11], 30)
        ui.drag(widget, ui.position(widget, grabbed), ui.position(widget, goal), moves=3)
        ui.settle()
        moved = session.document
        assert degrees_between(moved.centers[5], goal) == pytest.approx(15, abs=1.5)
        assert degrees_between(moved.centers[5], center) > 15
        assert np.array_equal(moved.degrees, original.degrees)
        checked_verdict(ui)
        ui.key("Ctrl+Z")
        assert session.document is original
        ui.settle()

    # Moves that come faster than verdicts must not cancel every one of them.
    start = ui.position(ui.left, center)
    QTest.mousePress(ui.left, LEFT, pos=start.toPoint())
    ui.move(ui.left, start + QPointF(0, 10), LEFT)
    first = session.document
    ui.move(ui.left, start + QPointF(0, 30), LEFT)
    QTest.mouseRelease(ui.left, LEFT, pos=start.toPoint())
    assert session.document is first
    ui.settle()
    assert (ui.position(ui.left, session.document.centers[5]) - start).y() == pytest.approx(30, abs=1.5)
    ui.key("Ctrl+Z")
    ui.settle()

    # An undo in the middle of a drag ends it.
    start = ui.position(ui.left, center)
    ui.drag(ui.left, start, start + QPointF(40, 0), each_move=session.undo, moves=3)
    ui.settle()
    assert session.document is original

    axes, start = ui.left.view.camera.axes, ui.position(ui.left, original.centers[0])
    ui.drag(ui.left, start, start + QPointF(40, 0), moves=2)
    assert session.document is original
    assert not np.allclose(ui.left.view.camera.axes, axes)


def test_arcs_are_dragged_in_their_lanes(ui):
    open_caps(ui, [[np.cos(turn), np.sin(turn)] for turn in np.radians([0, 120, 240])], [50, 65, 65])

    def in_lane(bearing):
        view, turn = ui.left.view, np.radians(bearing)
        out = np.array([np.cos(turn), np.sin(turn)])
        return ui.left.position_of(view.pixel_of(out) + view.figure.bar_offsets(view.blank())[0] * out)

    ui.click_at(ui.left, in_lane(0))
    assert ui.session.selected == 0
    ui.drag(ui.left, in_lane(49.5), in_lane(69.5), moves=2)
    ui.settle()
    assert ui.session.document.degrees[0] == pytest.approx(70, abs=0.5)
    assert checked_verdict(ui) == "covered"
    ui.drag(ui.left, in_lane(10), in_lane(40), moves=2)
    ui.settle()
    assert ui.session.document.centers[0] == pytest.approx([np.sqrt(3) / 2, 0.5], abs=0.01)
    assert checked_verdict(ui) == "uncovered"


def test_a_covering_is_built_from_an_empty_sphere(ui):
    session, editor = ui.session, ui.window.editor
    open_caps(ui, np.empty((0, 3)), 0)
    assert "first cap" in editor.mouse.hint.text()
    QTest.mouseClick(editor.first_cap, LEFT)
    ui.settle()
    assert (len(session.document), session.selected, editor.first_cap.isVisible()) == (1, 0, False)

    center = session.document.centers[0]
    ui.drag(ui.left, ui.position(ui.left, center), ui.position(ui.left, center) + QPointF(-30, 0), moves=1)
    assert session.history.undo_name == "move cap 1"
    pixel = np.array([200.0, 20.0])
    at, point = ui.left.position_of(pixel), ui.left.view.pick(pixel).point
    QTest.mouseDClick(ui.left, LEFT, pos=at.toPoint())
    assert degrees_between(session.document.centers[1], point) < 0.5
    choose_from_menu(ui, ui.left, at, "Switch off cap 2")
    assert session.document.enabled.tolist() == [True, False]
    choose_from_menu(ui, ui.left, at, "Add a cap here")
    choose_from_menu(ui, ui.left, at, "Delete cap 3")
    assert len(session.document) == 2
    ui.key("Insert")
    assert len(session.document) == 3
    ui.settle()
    ui.menu("Tools", "Grow all")
    assert checked_verdict(ui) == "covered"


def test_the_probe_is_clicked_dragged_and_typed(ui):
    session, centers = ui.session, ui.session.document.centers
    hole = session.analysis.selected_hole.point
    ui.click_at(ui.right, ui.position(ui.right, centers[5]), modifiers=CTRL)
    assert ui.window.side_panel.current == "probe"
    probe = page(ui, "probe")
    assert (probe.heading.text(), session.selected) == ("Covered by 1 cap", None)
    assert "inside cap 6." in probe.detail.text()
    assert "probe" in ui.labels(ui.left)
    ui.drag(ui.left, ui.position(ui.left, session.probe), ui.position(ui.left, hole), moves=2)
    assert degrees_between(session.probe, hole) < 0.5
    assert probe.heading.text() == "Not covered"
    assert sorted(cells(probe.table, 0)[:3]) == ["1", "12", "6"]

    ui.key("P")
    enter(ui, "1, 2")
    assert "2 numbers" in probe.detail.text()
    enter(ui, str((-3 * hole).tolist()).replace("-", "−"))
    assert session.probe == pytest.approx(-hole)
    assert "probe" in ui.labels(ui.left)  # brought round from the back
    beyond = np.degrees(np.arccos(centers @ -hole)) - 42
    assert float(cells(probe.table, 2)[0][:-1]) == pytest.approx(np.abs(beyond).min(), rel=1e-4)
    assert cells(probe.table, 1).count("inside") == (beyond < 0).sum()

    ui.left.setFocus()
    plain = ui.pixels(ui.left)
    ui.key("C")
    ui.settle()
    assert session.look.coloring is Coloring.COUNT
    assert np.abs(ui.pixels(ui.left) - plain).mean() > 5
    ui.window.commands.action("color.clearance").trigger()
    assert session.look.coloring is Coloring.CLEARANCE

    choose_from_menu(ui, ui.right, ui.position(ui.right, centers[5]), "Go to the rim of cap 6")
    assert session.walk.step == Step((), Stage.RIM, 5)
    ui.click("step.into")
    ui.settle()
    ui.click_at(ui.left, ui.position(ui.left, [1, 0]))
    assert degrees_between(session.probe, centers[5]) == pytest.approx(42, abs=1e-6)
    assert "rim of cap 6" in probe.detail.text()


def test_the_hint_gives_way_to_messages_and_lessons(ui):
    window, hint = ui.window, ui.window.editor.mouse.hint
    window.files.new()
    window.context.say("Something happened")
    assert not hint.isVisible()
    window.statusBar().clearMessage()
    assert hint.isVisible() and "first cap" in hint.text()
    ui.menu("Learn", "1 ")
    ui.settle()
    window.statusBar().clearMessage()
    assert not len(ui.session.document) and not hint.text()
    ui.menu("Learn", "Close the lesson")
    assert "first cap" in hint.text()
