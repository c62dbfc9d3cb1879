import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtTest import QTest

from sphcov_gui.engine import Region
from sphcov_gui.model.events import Change
from sphcov_gui.scene.theme import css, theme_for
from tests.engine.oracles import brute_margin, hull_radius, random_centers
from tests.ui.driver import LEFT, wait_until
from tests.ui.editor.helpers import checked_verdict, open_caps


def start(ui, seconds=600):
    ui.key("Ctrl+M")
    panel = ui.window.tools.improve
    panel.seconds.setValue(seconds)
    ui.key("Return")
    assert panel.button.text() == "Stop"
    return panel


def test_it_keeps_to_the_region(ui):
    open_caps(ui, [[1, 0, 0], [1, 0.1, 0]], 21)
    region = Region.cap([0, 0, 1], 20)
    ui.session.set_region(region)
    panel = start(ui)
    wait_until(lambda: ui.banner[0] == "COVERED")
    assert ui.session.document.region == region and "on the region" in panel.status.text()
    assert not panel.how_good.text()


def curve_heights(ui, plot):
    """How far down the plot the curve's first and last pixels are."""
    image, color = plot.grab().toImage(), QColor(css(theme_for(ui.session.look).caps[0])).rgb()
    drawn = [y for x in range(0, image.width(), 2) for y in range(image.height()) if image.pixel(x, y) == color]
    return drawn[0], drawn[-1]


def test_it_closes_the_papers_hole_live_as_one_edit(ui):
    ui.open_example("four_D_85.csv")
    session, before = ui.session, ui.session.document
    panel = start(ui)
    wait_until(lambda: ui.banner[0] == "COVERED")
    assert panel.task.running
    assert all(view.isVisible() and view.height() > 300 for view in (ui.left, ui.right))
    QTest.mouseClick(panel.button, LEFT)

    assert checked_verdict(ui) == "covered"
    after, curve = session.document, panel.plot.run.curve
    assert after.degrees.tolist() == [30] * 85
    assert curve[0][1] == pytest.approx(np.degrees(hull_radius(before.centers)))
    assert curve[-1][1] == pytest.approx(np.degrees(hull_radius(after.centers)))
    assert "% above the conjectured simplex bound" in panel.how_good.text()
    first, last = curve_heights(ui, panel.plot)
    assert last > first + 30
    assert session.level.requested_focus is None

    ui.key("Ctrl+Z")
    assert session.document is before and session.history.undo_name is None
    assert panel.plot.run is None
    ui.key("Ctrl+Y")
    assert session.document is after


def test_mixed_angles_plot_the_margin_and_leave_the_rest_alone(ui):
    rng, session = np.random.default_rng(1), ui.session
    open_caps(ui, random_centers(rng, 7, 2), rng.uniform(25, 40, 7), list("abcdefg"))
    session.edit(session.document.with_cap(2, enabled=False), "switch")
    before = session.document
    panel = start(ui)
    ui.settle()
    after = session.document
    assert after.labels == before.labels and np.array_equal(after.degrees, before.degrees)
    assert np.array_equal(after.centers[2], before.centers[2]) and not after.enabled[2]
    margins = [np.degrees(brute_margin(each.caps.centers, each.caps.angles)) for each in (before, after)]
    assert [value for _, value in panel.plot.run.curve] == pytest.approx(margins)
    assert panel.status.text().startswith("Margin") and "Finished" in panel.status.text()

    start(ui)  # they are now as good as arcs can be
    ui.settle()
    assert session.document is after and "nothing has changed" in panel.status.text()


def test_whatever_else_changes_the_caps_stops_it(ui):
    session, moves = ui.session, []
    open_caps(ui, random_centers(np.random.default_rng(2), 60, 3), 20)
    session.events.listen(Change.CAPS, moves.append)

    def under_way(count):
        moves.clear()
        panel = start(ui)
        wait_until(lambda: len(moves) >= count)
        assert panel.task.running
        return panel

    before = session.document
    panel = under_way(1)
    ui.key("Ctrl+Z")
    ui.settle()
    assert session.document is before and "have changed" in panel.status.text()

    under_way(1)
    session.set_angle(21)
    edited = session.document
    ui.settle()
    assert session.document is edited and not panel.task.running
    session.undo()
    session.undo()
    assert session.document is before

    # Closing the strip keeps gains that the views have yet to show.
    start(ui)
    ui.key("A")
    wait_until(lambda: len(panel.plot.run.curve) > 2)
    assert session.document is before, "the caps must wait while the user types"
    QTest.keyClick(panel.button, Qt.Key.Key_Escape)
    assert panel.isHidden() and hull_radius(session.document.centers) < hull_radius(before.centers)

    start(ui)
    ui.open_example("circle_gap.csv")
    assert not session.modified and panel.plot.run is None
    open_caps(ui, before.centers, 20)
    start(ui)  # and the window closes while it runs
