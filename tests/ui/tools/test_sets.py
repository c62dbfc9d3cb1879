import csv

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from sphcov_gui.engine import Region, Verdict
from tests.ui.driver import LEFT, wait_until
from tests.ui.files.errands import OCTAHEDRON, answer, choose_file, opened, table

TETRAHEDRON = np.array([[1.0, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])


def shown(panel, title):
    rows, header = panel.table, panel.table.headerItem()
    place = [header.text(each) for each in range(rows.columnCount())].index(title)
    return [rows.topLevelItem(row).text(place) for row in range(rows.topLevelItemCount())]


def click_row(ui, rows, row):
    QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualRect(rows.model().index(row, 0)).center())
    ui.settle()


def test_dragging_the_curve_sets_the_angle_and_other_files_are_compared(ui, tmp_path):
    session, six = ui.session, opened(ui, tmp_path / "six.csv", table(OCTAHEDRON, 40))
    ui.menu("Tools", "Distances")
    ui.settle()
    panel = ui.window.tools.sets
    plot = panel.plot
    assert shown(panel, "Radius") == ["54.7356°"] and "estimates" in panel.status.text()
    # Caps of 40° do not overlap, so they leave 1 − 3(1 − cos 40°).
    assert plot.accessibleDescription() == "40° leaves about 30%"
    plot.repaint()
    ui.drag(plot, plot.position_of(20, 0.5), plot.position_of(57, 0.5))
    ui.settle()
    assert session.document.angle == pytest.approx(57, abs=0.3) and session.analysis.verdict is Verdict.COVERED
    assert plot.accessibleDescription().endswith("leaves nothing")
    session.set_angle(54.73)  # the sample misses holes so small, but the radius does not
    assert "leaves under" in plot.accessibleDescription()
    session.undo()
    session.undo()
    assert session.document.angle == 40

    four, broken = tmp_path / "=four.csv", tmp_path / "broken.csv"
    four.write_text(table(TETRAHEDRON))
    broken.write_text("x,y,z\n1,0,oops")
    for path in (broken, four):
        QTest.mouseClick(panel.add_button, LEFT)
        choose_file(path)
        ui.settle()
    assert shown(panel, "Radius") == ["54.7356°", "", "70.5288°"] and "oops" in panel.status.text()
    assert list(plot.curves) == [0, 2]

    click_row(ui, panel.table, 2)
    assert session.source.path == four and shown(panel, "Count") == ["6", "", "4"]
    click_row(ui, panel.table, 0)
    assert session.source.path == six and session.document.angle == 40

    QTest.mouseClick(panel.save_button, LEFT)
    choose_file(tmp_path / "out.csv")
    ui.settle()
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert [row["set"] for row in rows] == ["six.csv", "broken.csv", "'=four.csv"] and "oops" in rows[1]["problem"]
    assert float(rows[2]["covering_radius"]) == pytest.approx(np.degrees(np.arccos(1 / 3)))
    assert float(rows[2]["density"]) == pytest.approx(4 / 3)

    session.set_region(Region.cap([0, 0, 1], 10))
    ui.settle()
    farthest = np.degrees(np.arccos(np.cos(np.radians(10)) / np.sqrt(3)))  # midway between the two upper centres
    assert shown(panel, "Radius") == ["10.0000°", "", f"{farthest:.4f}°"] and shown(panel, "Region")[2]
    session.select(0)
    ui.window.activateWindow()
    panel.table.setFocus()
    wait_until(panel.table.hasFocus, 10)
    panel.table.setCurrentItem(panel.table.topLevelItem(1))
    QTest.keyClick(panel.table, Qt.Key.Key_Delete)
    ui.settle()
    assert shown(panel, "Count") == ["6", "4"] and len(session.document) == 6
    click_row(ui, panel.table, 1)
    answer("Cancel")  # the region is not saved
    assert session.source.path == six
