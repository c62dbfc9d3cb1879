"""The lamp, goals reached with the mouse, and making lessons and handouts."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF
from PyQt6.QtTest import QTest

from sphcov_gui.engine import shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.engine.geometry import turn_in_plane
from sphcov_gui.model.lessons.lesson import shipped_by_number
from sphcov_gui.model.lessons.measures import measure
from tests.ui.driver import LEFT


def turn_to(ui, lesson, page):
    ui.window.teach.lessons.open(shipped_by_number()[lesson], page - 1)
    ui.settle()
    return ui.window.teach.lessons.player


def test_the_lamp_shows_each_point_and_its_shadow_in_one_colour_and_the_sphere_hides_the_floor(ui):
    session, left, pole = ui.session, ui.left, ui.session.pole
    session.set_look(labels=False)
    ui.click("view.inversion")
    ui.settle()
    figure, picture, hole = left.view.figure, left.view.blank(), session.level.point
    assert figure.in_sight(picture, hole) and figure.shows_on_floor(picture, hole)
    assert ui.red_near(left, hole, 2) and ui.red_near(left, figure.image_of(hole), 2)

    # With the floor bare, the sphere's own pixels must not change: nothing of the floor shows through it.
    session.set_probe(-session.pole)
    ui.settle()
    lit = ui.pixels(left)
    ui.window.teach.inversion.slider.setValue(0)
    ui.settle()
    changed = np.abs(ui.pixels(left) - lit).max(axis=2) > 8
    middle = ui.position(left, np.zeros(3))
    rows, columns = np.indices(changed.shape)
    on_sphere = np.hypot(columns - middle.x(), rows - middle.y()) < 0.95 * picture.scale
    assert changed[on_sphere].mean() < 0.03 and changed[~on_sphere].mean() > 0.4

    ui.drag(left, QPointF(20, 400), QPointF(60, 20))
    assert left.view.camera.axes[2] @ session.pole > 0  # never from under the floor
    ui.click("view.inversion")
    assert session.pole == pytest.approx(pole)


def test_the_lamps_floor_is_red_within_the_region_and_nowhere_else(ui):
    ui.open_example("dome.csv")
    ui.type_angle("3")
    ui.session.set_pole(np.array([0.0, 0, -1]))
    ui.session.set_look(labels=False, grid=False)
    ui.click("view.inversion")
    ui.settle()
    figure, picture, document = ui.left.view.figure, ui.left.picture, ui.session.document
    points = shapes.fibonacci(1500)
    clear = (np.abs(points[:, 2]) > 0.08) & (points[:, 2] > -0.35) & (points @ document.centers.T < 0.99).all(axis=1)
    points = points[clear & figure.shows_on_floor(picture, points)]
    points = points[picture.shows(picture.project(figure.image_of(points)), 5)]
    red = ui.red(ui.left)
    places = [ui.left.position_of(pixel).toPoint() for pixel in picture.project(figure.image_of(points))]
    is_red, inside = np.array([red[place.y(), place.x()] for place in places]), points[:, 2] > 0
    assert min(inside.sum(), (~inside).sum()) > 30
    assert is_red[inside].mean() > 0.7 and is_red[~inside].mean() < 0.1


def test_the_pole_is_dragged_onto_a_rim_with_a_hint(ui):
    player = turn_to(ui, 3, 1)
    goal, session = player.panel.goal, ui.session
    assert not goal.reached and "0.35" in goal.meter.text() and not player.panel.hint.isVisible()
    ui.click("learn.hint")
    assert player.panel.hint.isVisible() and player.panel.hint.text()
    on_rim = player.lesson.pages[0].answer.setup.pole
    ui.drag(ui.left, ui.position(ui.left, session.pole), ui.position(ui.left, on_rim))
    assert goal.reached and "reached" in goal.badge.text() and not player.answered


def test_a_drag_of_the_pole_leaves_no_marker_and_reset_returns_to_the_pages_pole(ui):
    turn_to(ui, 3, 1)
    session, markers = ui.session, []
    pole, start = session.pole, ui.position(ui.left, session.pole)
    ui.move(ui.left, start)
    assert session.cursor is not None
    ui.drag(ui.left, start, start + QPointF(60, 40), each_move=lambda: markers.append(session.cursor))
    assert markers == [None] * 6 and session.pole @ pole < 0.99
    ui.key("Shift+R")
    assert session.pole == pytest.approx(pole) and (ui.position(ui.left, pole) - start).manhattanLength() < 1


@pytest.mark.parametrize(("lesson", "page", "held"), [(1, 5, "point"), (2, 5, "pole")])
def test_a_goal_is_reached_by_dragging_to_where_its_solution_is(ui, lesson, page, held):
    player = turn_to(ui, lesson, page)
    start, end = (
        getattr(slide.setup, held)
        for slide in (player.lesson.pages[page - 1].opening, player.lesson.pages[page - 1].answer)
    )
    assert "must" in player.panel.goal.meter.text()
    ui.drag(ui.left, ui.position(ui.left, start), ui.position(ui.left, end))
    assert player.panel.goal.reached and "must" not in player.panel.goal.meter.text()


def slide_until(ui, slider, direction, is_done):
    """Drag a slider's handle two pixels at a time, and return whether it got there."""
    share = (slider.value() - slider.minimum()) / (slider.maximum() - slider.minimum())
    at = QPointF(7 + share * (slider.width() - 14), slider.height() / 2)
    QTest.mousePress(slider, LEFT, pos=at.toPoint())
    while not is_done() and 0 < at.x() < slider.width():
        at += QPointF(2 * direction, 0)
        ui.move(slider, at, LEFT)
        ui.settle()
    QTest.mouseRelease(slider, LEFT, pos=at.toPoint())
    return is_done()


def test_the_goals_that_need_a_slider_are_reached_with_the_mouse(ui):
    strip = turn_to(ui, 6, 4).panel
    ui.session.set_angle(30.02)
    assert slide_until(ui, strip.angle, 1, lambda: strip.goal.reached)
    turn_to(ui, 9, 2)
    assert slide_until(ui, ui.window.view_controls.sliders["section"].slider, 1, lambda: strip.goal.reached)


def test_four_caps_are_dragged_into_a_covering(ui):
    player, session = turn_to(ui, 4, 7), ui.session
    solution = player.lesson.pages[6].answer.setup.document.centers
    for number, goal in enumerate(solution):
        start, views = session.document.centers[number], ui.window.context.views
        middle = (start + goal) / np.linalg.norm(start + goal)
        session.select(number)
        ui.settle()
        views.restore(ui.left.view.camera.facing(middle), ui.right.view.camera)
        # The cap is held off its centre, where the pole may be.
        grip = turn_in_plane(start, goal if number else np.eye(3)[0], 0.3)
        ui.drag(ui.left, ui.position(ui.left, grip @ start), ui.position(ui.left, grip @ goal))
    ui.settle()
    assert player.panel.goal.meter.text() == "The angle of the largest cap is 80°, and must be at most 75°."
    assert slide_until(ui, ui.window.angle.slider, -1, lambda: player.panel.goal.reached)


def test_a_double_click_finds_the_rim_with_a_gap(ui):
    player = turn_to(ui, 5, 6)
    assert player.panel.goal.meter.text().startswith("No rim")
    QTest.mouseDClick(ui.right, LEFT, pos=ui.position(ui.right, ui.session.document.centers[0]).toPoint())
    ui.settle()
    assert player.panel.goal.reached and not ui.session.modified


def test_the_hole_is_closed_with_one_cap_and_not_by_growing_the_others(ui):
    player = turn_to(ui, 4, 6)
    goal, session = player.panel.goal, ui.session
    QTest.mouseDClick(ui.left, LEFT, pos=ui.position(ui.left, session.level.point).toPoint())
    ui.settle()
    assert len(session.document) == 13 and not goal.reached
    assert goal.meter.text() == "The angle of cap 13 is 42°, and must be at most 20°."
    center = session.document.centers[12]
    on_rim, nearer = (turn_in_plane(center, np.eye(3)[0], np.radians(angle)) @ center for angle in (42, 19.3))
    ui.drag(ui.left, ui.position(ui.left, on_rim), ui.position(ui.left, nearer))
    ui.settle()
    assert goal.reached
    session.edit(session.document.with_cap(0, degrees=50), "resize")
    ui.settle()
    assert not goal.reached and "must stay" in goal.meter.text()


def test_steiners_circles_stay_tangent_while_the_pole_makes_two_concentric(ui):
    player = turn_to(ui, 8, 3)
    session, seen = ui.session, []

    def note_tangency():
        images = session.level.node.images
        links, sizes = images.centers[2:], images.radii[2:]
        seen.append(np.linalg.norm(links - np.roll(links, 1, axis=0), axis=1) / (sizes + np.roll(sizes, 1)))

    solution = player.lesson.pages[2].answer.setup.pole
    ui.drag(ui.left, ui.position(ui.left, session.pole), ui.position(ui.left, solution), each_move=note_tangency)
    assert player.panel.goal.reached
    first = session.document.centers[2]
    player.panel.chain.setValue(45)
    note_tangency()
    assert angle_between(first, session.document.centers[2]) > 0.1 and not session.modified
    assert np.array(seen) == pytest.approx(1, abs=1e-6)

    angle = session.document.angle
    ui.type_angle("150")  # the two caps now meet, and have no chain
    player.panel.chain.setValue(90)
    assert session.document.angle == pytest.approx(angle)


def test_the_proofs_point_is_dragged_round_the_rim(ui):
    player = turn_to(ui, 7, 5)
    session = ui.session
    assert {"N", "P", "V", "Q"} <= set(ui.labels(ui.left))
    solution = player.lesson.pages[4].answer.setup.point
    ui.drag(ui.left, ui.position(ui.left, session.probe), ui.position(ui.left, solution))
    assert player.panel.goal.reached and measure(session, "apex 1") == pytest.approx(90, abs=4)
    assert session.document.caps.depth(session.probe) == pytest.approx(0, abs=1e-9)
