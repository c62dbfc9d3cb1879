import numpy as np
import pytest
from PyQt6.QtCore import QPoint
from PyQt6.QtTest import QTest

from sphcov_gui.model.events import Change
from sphcov_gui.model.walk.steps import Stage, Step
from tests.ui.driver import LEFT, wait_until
from tests.ui.files.errands import OCTAHEDRON, cameras, choose_file, edit, no_dialog, opened, scattered, table


@pytest.fixture
def watcher(ui):
    ui.window.files.watcher.timer.setInterval(10)
    return ui.window.files.watcher


def shows(ui, centers):
    wait_until(lambda: np.array_equal(ui.session.document.centers, centers), 30)
    ui.settle()


def notice(watcher, words):
    wait_until(lambda: watcher.notice and watcher.notice.isVisible() and words in watcher.notice.text.text(), 30)
    return watcher.notice


def test_a_changed_file_reloads_and_keeps_the_view(ui, watcher, tmp_path):
    session, versions = ui.session, [scattered(20, 4, seed) for seed in range(4)]
    path = opened(ui, tmp_path / "run.csv", table(versions[0]))
    session.set_look(linked=False)  # or the right view would turn to face the new caps as the left does
    session.walk.go(Step((), Stage.INVERT))
    session.select(5)
    ui.wheel(ui.left, QPoint(200, 200), 2)
    ui.wheel(ui.right, QPoint(100, 150), 1)
    looking, pole = cameras(ui), session.pole

    def view_is_kept():
        kept = np.allclose(cameras(ui), looking) and np.allclose(session.pole, pole) and not session.modified
        return kept and (session.walk.step, session.selected) == (Step((), Stage.INVERT), 5)

    path.write_text(table(versions[1]))
    shows(ui, versions[1])
    assert view_is_kept() and 0 < session.analysis.deepest.margin_deg < 0.11  # the angle is fitted afresh

    ui.type_angle("33")
    for centers in versions[2:]:
        (tmp_path / "next").write_text(table(centers))
        (tmp_path / "next").replace(path)
        shows(ui, centers)
        assert view_is_kept() and session.document.angle == 33

    path.write_text(table(OCTAHEDRON))
    shows(ui, OCTAHEDRON)
    assert session.level.node.dimension == 3 and session.document.angle == 33


def test_half_written_and_deleted_files_unsaved_edits_and_our_own_saves(ui, watcher, tmp_path):
    session, later = ui.session, scattered(9, 3, 1)
    path = opened(ui, tmp_path / "run.csv", table(OCTAHEDRON, 50))
    path.write_text(table(later, 60)[:-30])
    assert "line 11" in notice(watcher, "cannot be read").text.text()
    assert no_dialog() and len(session.document) == 6
    path.unlink()
    notice(watcher, "deleted")
    path.write_text(table(later, 60))
    shows(ui, later)
    assert not watcher.notice.isVisible() and session.document.angle == 60

    edit(ui)
    path.write_text(table(OCTAHEDRON, 55))
    offer = notice(watcher, "unsaved edits")
    assert session.document.labels[0] == "mine"
    QTest.mouseClick(offer.button, LEFT)
    shows(ui, OCTAHEDRON)
    assert not session.modified and not offer.isVisible()

    ui.key("Ctrl+Shift+S")
    choose_file(tmp_path / "own.csv")
    ui.settle()
    edit(ui)
    changes = []
    session.events.listen(Change.CAPS, changes.append)
    ui.key("Ctrl+S")
    ui.settle()
    QTest.qWait(100)
    ui.settle()
    assert not changes and not session.modified and not offer.isVisible()
