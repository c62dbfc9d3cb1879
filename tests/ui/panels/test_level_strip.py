"""The strip of levels under real clicks."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtTest import QTest

from sphcov_gui.engine import shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Source
from sphcov_gui.model.walk.steps import Stage, Step
from tests.ui.driver import LEFT, wait_until


def drawn_levels(ui):
    ui.settle()
    wait_until(lambda: not ui.window.levels.busy)
    ui.settle()
    return ui.window.levels.buttons


def has_red_point(button, side):
    x, y = button.thumbnails.pair[side].point
    color = button.grab().toImage().pixelColor((button.picture_boxes()[side].center() + QPointF(x, -y)).toPoint())
    return color.red() > 200 and color.green() < 60


def test_the_strip_shows_the_path_follows_the_steps_and_goes_where_it_is_clicked(ui):
    ui.open_example("four_D_85.csv")
    walk, buttons = ui.session.walk, drawn_levels(ui)
    assert [button.is_current for button in buttons] == [True, False, False]
    assert all(has_red_point(button, side) for button in buttons for side in (0, 1))

    # A step along the path only moves the mark.
    drawn, path = buttons[0].thumbnails, ui.session.tree.failure.path
    QTest.mouseClick(buttons[2], LEFT, pos=buttons[2].picture_boxes()[1].center().toPoint())
    assert walk.step == Step(path, Stage.END)
    QTest.mouseClick(buttons[1], LEFT, pos=buttons[1].picture_boxes()[0].center().toPoint())
    assert walk.step == Step(path[:1])
    assert [button.is_current for button in drawn_levels(ui)] == [False, True, False]
    assert buttons[0].thumbnails is drawn

    # Another rim gives another path, which is drawn only after the large views.
    walk.go(Step((), Stage.RIM, 0))
    assert buttons[0].thumbnails is drawn and not any(job.channel == "levels" for job in ui.window.runner.jobs)
    assert drawn_levels(ui)[0].thumbnails.link == "rim of 1"
    ui.key("Home")
    assert drawn_levels(ui)[0].thumbnails.link == "rim of 36"

    ui.type_angle("31")
    assert [button.thumbnails.pair[0].point for button in drawn_levels(ui)] == [None] * 3


def test_all_the_levels_of_eight_dimensions_can_be_reached(ui):
    ui.session.open(Document.of(shapes.cross_polytope(8), 68), Source())
    buttons = drawn_levels(ui)
    assert len(buttons) == 7
    ui.key("F")
    drawn_levels(ui)
    assert np.flatnonzero([button.is_current for button in buttons]).tolist() == [6]
    assert not buttons[6].visibleRegion().isEmpty()
