"""The map and the legend in the real window."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF

from sphcov_gui.engine import shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Source
from tests.scene.parts.pictures import SKY


def test_the_map_is_linked_like_the_globe(ui):
    session = ui.session
    session.open(Document.of(shapes.fibonacci(20), 28, terms=SKY), Source())
    ui.settle()
    ui.click("view.map")
    ui.settle()
    assert ui.left.picture.map is not None and ui.red_near(ui.left, session.level.point)

    center = session.document.centers[9]
    ui.move(ui.left, ui.position(ui.left, center))
    assert session.hovered == 9 and session.cursor == pytest.approx(center, abs=0.02)
    ui.click_at(ui.left, ui.position(ui.left, center))
    ui.settle()
    assert session.selected == 9

    goal = SKY.from_pair(SKY.to_pair(center) + [20, 12])
    ui.drag(ui.left, ui.position(ui.left, center), ui.position(ui.left, goal))
    ui.settle()
    assert session.document.centers[9] == pytest.approx(goal, abs=0.04)

    ui.window.commands.action("region.box").trigger()
    ui.drag(ui.left, *(ui.position(ui.left, SKY.from_pair(corner)) for corner in ([20, -10], [70, 40])))
    ui.settle()
    (box,) = session.document.region.parts
    assert [*box.lon, *box.lat] == pytest.approx([20, 70, -10, 40], abs=2)

    ui.key("M")
    ui.settle()
    assert ui.left.picture.globe is not None


def test_a_click_on_the_legend_flies_to_such_a_place(ui):
    session = ui.session
    session.set_look(coloring=Coloring.COUNT)
    ui.settle()
    legend = ui.right.view.figure.legend(ui.right.view.blank())
    assert [cell.name for cell in legend.swatches][:3] == ["0", "1", "2"]
    for cell, box in zip(legend.swatches, legend.boxes(), strict=True):
        ui.click_at(ui.right, QPointF(ui.right.position_of((box[:2] + box[2:]) / 2)))
        ui.settle()
        assert np.count_nonzero(session.document.caps.clearances(session.probe) <= 0) == cell.count
        assert session.selected is None
        for widget in (ui.left, ui.right):
            assert widget.view.blank().shows(widget.view.pixel_of(session.probe), 40)
            assert "probe" in ui.labels(widget)
