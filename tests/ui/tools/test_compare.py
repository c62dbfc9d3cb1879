import numpy as np
import pytest
from PyQt6.QtTest import QTest

from sphcov_gui.engine import Region
from sphcov_gui.engine.methods import comparison
from sphcov_gui.model.text import comparing
from sphcov_gui.model.text.terms import Wording
from tests.ui.driver import LEFT, wait_until
from tests.ui.editor.helpers import open_caps
from tests.ui.files.errands import OCTAHEDRON


def shown(panel, title):
    table, place = panel.table, list(comparing.COLUMNS).index(title)
    return [table.topLevelItem(row).text(place) for row in range(table.topLevelItemCount())]


def click_row(ui, table, row):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(table.topLevelItem(row)).center())
    ui.settle()


def test_it_replays_the_papers_finding_and_goes_stale(ui):
    ui.open_example("four_D_85.csv")
    session, panel = ui.session, ui.window.tools.compare
    assert (panel.samples.number, panel.starts.number) == (comparison.SAMPLES, comparison.STARTS)
    panel.samples.setValue(20_000)
    panel.starts.setValue(2)
    ui.key("End")
    ui.settle()
    assert not session.walk.at_start
    ui.menu("Tools", "Compare")
    ui.settle()
    assert session.walk.at_start and panel.key.isVisible()
    assert shown(panel, "Method") == ["Polytope", "Recursion", "Monte Carlo", "Local QP", "Exact QP"]
    assert shown(panel, "Answer") == ["NOT COVERED", "NOT COVERED", "no hole found", "no hole found", "NOT COVERED"]
    local, exact = shown(panel, "Best ‖x‖²")[3:]
    assert float(local) < 1 and exact == "1.00041"
    assert "20,000" in shown(panel, "Detail")[2] and "0 of 2" in shown(panel, "Detail")[3]
    table = panel.table  # grows to fit its rows over a few turns of the event loop
    wait_until(lambda: table.viewport().rect().contains(table.visualItemRect(table.topLevelItem(4))), 10)
    assert list(session.pins) == ["Polytope, Exact QP", "Recursion", "Monte Carlo", "Local QP"]

    for row, name in ((0, "Polytope, Exact QP"), (2, "Monte Carlo"), (3, "Local QP")):
        click_row(ui, panel.table, row)
        assert session.level.focus is session.pins[name]
        assert name in ui.labels(ui.left) and name in ui.labels(ui.right)

    ui.type_angle("31")
    assert not session.pins and panel.status.text().startswith("Out of date")
    click_row(ui, panel.table, 2)
    assert session.level.requested_focus is None
    ui.key("Ctrl+Z")
    assert len(session.pins) == 4 and "Out of date" not in panel.status.text()
    ui.key("Ctrl+Y")
    QTest.mouseClick(panel.button, LEFT)
    ui.settle()
    assert shown(panel, "Answer") == ["COVERED", "COVERED", "no hole found", "no hole found", "COVERED"]

    click_row(ui, panel.table, 2)
    ui.key("Ctrl+M")
    assert panel.isHidden() and not session.pins and session.level.requested_focus is None


def test_rows_fill_in_one_by_one_and_a_run_can_be_stopped_or_overtaken(ui):
    open_caps(ui, OCTAHEDRON, 60)
    session, panel = ui.session, ui.window.tools.compare
    panel.samples.setValue(10**11)

    def under_way():
        wait_until(lambda: shown(panel, "Answer") == ["COVERED", "COVERED", "running…", "waiting", "waiting"])

    ui.key("Ctrl+K")
    under_way()
    ui.key("Ctrl+.")
    ui.settle()
    assert shown(panel, "Answer") == ["COVERED", "COVERED", "not run", "not run", "not run"]
    assert list(session.pins) == ["Polytope"] and panel.status.text().startswith("Stopped")

    QTest.mouseClick(panel.button, LEFT)
    under_way()
    open_caps(ui, np.eye(2), 10)
    assert shown(panel, "Answer") == [""] * 5 and not session.pins

    QTest.mouseClick(panel.button, LEFT)
    ui.settle()
    assert shown(panel, "Answer") == ["NOT COVERED"] * 5 and shown(panel, "Best ‖x‖²")[4] == "∞"

    ui.window.files.new()
    assert not panel.button.isEnabled() and not ui.window.commands.action("tools.compare").isEnabled()
    open_caps(ui, OCTAHEDRON, 60)
    QTest.mouseClick(panel.button, LEFT)
    under_way()  # and the window closes while it runs


def test_it_compares_on_the_region_and_goes_stale_with_it(ui):
    open_caps(ui, np.eye(3), 56)
    panel = ui.window.tools.compare
    panel.samples.setValue(1000)
    panel.starts.setValue(1)
    ui.session.set_region(Region.box((0, 90), (0, 90)))
    ui.key("Ctrl+K")
    ui.settle()
    assert shown(panel, "Answer") == ["COVERED", "COVERED", "no hole found", "no hole found", "COVERED"]
    assert panel.status.text().startswith("Region: ")
    ui.key("Ctrl+Z")
    assert panel.status.text().startswith("Out of date")


@pytest.mark.parametrize("value", [1 + 3e-9, 1 - 3e-9, 1.00041, 0.999996])
def test_a_value_near_one_shows_its_side(value):
    outcome = comparison.Outcome(comparison.METHODS["qp-exact"], None, "too close to call", 0.1, None, None, value, "")
    assert float(comparing.cells(outcome, Wording(3, ()))[3]) - 1 == pytest.approx(value - 1, rel=0.05)
