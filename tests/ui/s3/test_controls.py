"""The pictures of S³ under real clicks and drags."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtTest import QTest

from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.scene.figures.s3.cutting import SLIDE, TILT
from tests.ui.driver import LEFT, wait_until


def test_the_grips_and_the_section(ui):
    controls, session = ui.window.s3, ui.session
    sliders = ui.window.view_controls.sliders
    assert not controls.switch.isVisible()
    ui.open_example("four_D_85.csv")

    ui.click("view.cut_open")
    ui.settle()
    for widget, other, grip, field in ((ui.left, ui.right, SLIDE, "cut"), (ui.right, ui.left, TILT, "tilt")):
        start, before = (
            widget.position_of(widget.view.figure.plane_handles(widget.view.blank())[grip]),
            ui.pixels(other),
        )
        cameras = [view.camera for view in ui.window.view_pair.views.both]
        ui.drag(widget, start, start + QPointF(0, 40), moves=2)
        ui.settle()
        assert sliders[field].slider.value() != 0 != getattr(session.look, field)
        assert (ui.pixels(other) != before).any(axis=-1).sum() > 1000
        assert all(view.camera.is_like(old) for view, old in zip(ui.window.view_pair.views.both, cameras, strict=True))
    ui.menu("View", "Picture", "Cut through the hole again")
    assert session.look.cut == session.look.tilt == 0

    QTest.mouseClick(controls.switch, LEFT)
    ui.settle()
    assert ui.left.picture.globe and sliders["section"].isVisible() and not sliders["swell"].isVisible()
    assert ui.red_near(ui.left, session.level.point)


def test_the_numbers_round_the_hole_stay_while_the_balls_are_turned_and_the_rest_come_back(ui):
    ui.open_example("four_D_85.csv")
    ui.click("view.cut_open")
    ui.settle()
    start, during = ui.right.position_of([-60, -230]), []

    def look():
        ui.settle()
        during.append({text for text in ui.labels(ui.right) if text.isdigit()})

    ui.drag(ui.right, start, start + QPointF(16, 0), each_move=look, moves=2)
    ui.settle()
    assert {"50", "63", "82"} <= during[-1] <= {"36", "50", "63", "82"}
    assert {"44", "42"} <= set(ui.labels(ui.right))


def test_a_bead_is_hovered_selected_and_moved_and_a_hole_is_plugged(ui):
    ui.open_example("four_D_85.csv")
    session, before = ui.session, ui.session.document
    bead = ui.position(ui.left, before.centers[49])
    ui.move(ui.left, bead)
    assert session.hovered == 49
    ui.click_at(ui.left, bead)
    ui.settle()
    assert "ball 50" in ui.labels(ui.right)

    ui.drag(ui.left, bead, bead + QPointF(-8, 0), moves=2)
    ui.settle()
    moved = session.document.centers[49]
    assert 0 < angle_between(moved, before.centers[49]) < 0.1
    assert ui.position(ui.left, moved).x() == pytest.approx(bead.x() - 8, abs=1.5)
    session.undo()
    ui.settle()

    hole = session.level.point
    ui.click_at(ui.left, ui.position(ui.left, hole), modifiers=Qt.KeyboardModifier.ControlModifier)
    assert session.probe == pytest.approx(hole)
    ui.settle()
    QTest.mouseDClick(ui.left, LEFT, pos=ui.position(ui.left, hole).toPoint())
    ui.settle()
    assert ui.banner[0] == "COVERED"
    assert np.array_equal(session.document.centers[:85], before.centers)


def test_the_views_turn_together_until_unlinked_and_the_inversion_plays(ui):
    ui.open_example("four_D_85.csv")
    session, pole, start = ui.session, ui.session.pole, ui.left.position_of([-200, -200])

    def turns_the_right_view():
        before = ui.pixels(ui.right)
        ui.drag(ui.left, start, start + QPointF(40, 0), moves=2)
        ui.settle()
        return (ui.pixels(ui.right) != before).any()

    assert turns_the_right_view()
    ui.click("view.linked")
    assert not turns_the_right_view()
    apart = ui.right.view.camera
    ui.click("view.linked")
    assert not ui.right.view.camera.is_like(apart)

    controls, before = ui.window.teach.inversion, ui.pixels(ui.left)
    ui.key("Right")
    ui.settle()
    assert controls.slider.isVisible() and np.abs(ui.pixels(ui.left) - before).mean() > 20
    ui.click("inversion.play")
    assert session.look.progress == 1
    ui.key("Left")
    assert not controls.slider.isVisible()

    session.set_look(animate=True)
    ui.key("Right")
    wait_until(lambda: session.look.progress > 0)
    ui.key("Right")
    assert not controls.animator.running and session.look.progress == 1 and session.pole is pole


def test_inversion_leaves_the_pole_and_the_image_as_they_are(ui):
    pole, before = ui.session.pole, ui.pixels(ui.right)
    ui.click("view.inversion")
    ui.settle()
    assert ui.session.look.inversion and ui.session.pole is pole
    assert ui.right.view.camera.span == ui.right.view.first_camera().span
    assert before.shape != ui.pixels(ui.right).shape or np.array_equal(before, ui.pixels(ui.right))


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_cap_is_dragged_within_the_section_of_a_higher_sphere(ui, side):
    ui.open_example("cross5_61.csv")
    session, widget = ui.session, getattr(ui, side)
    number, section = int(session.level.nearest[0]), session.level.section
    held = section.lift(section.caps.centers[section.rows == number][0] + [0.5, 0, 0])
    start = ui.position(widget, section.lift(section.nearest(held)))
    session.select(number)
    ui.settle()
    before = session.document.centers[number]
    ui.drag(widget, start, start + QPointF(12, 9), moves=3)
    ui.settle()
    assert 0 < angle_between(session.document.centers[number], before) < 0.3
    assert session.level.section.axes == pytest.approx(section.axes)
