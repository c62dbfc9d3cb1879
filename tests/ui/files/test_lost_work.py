import numpy as np
import pytest

from sphcov_gui.engine import Region
from sphcov_gui.model.storage.loading import Request
from sphcov_gui.model.storage.project import read_project
from sphcov_gui.ui.files import recovery
from tests.ui.driver import wait_until
from tests.ui.files.errands import OCTAHEDRON, answer, edit, opened, scattered, table


@pytest.mark.parametrize("angle", [50, None])
def test_an_unsaved_region_stays_unsaved_through_a_reload(ui, tmp_path, angle):
    files, later = ui.window.files, scattered(9, 3, 1)
    files.watcher.timer.setInterval(10)
    path = opened(ui, tmp_path / "run.csv", table(OCTAHEDRON, angle))
    ui.session.set_region(Region.cap([0, 0, 1], 40))
    path.write_text(table(later, angle))
    wait_until(lambda: np.array_equal(ui.session.document.centers, later), 30)
    ui.settle()
    assert ui.session.document.region and ui.session.modified and files.current.unsaved
    path.write_text(table(scattered(9, 4, 1), angle))
    wait_until(lambda: files.watcher.notice and "region is not saved" in files.watcher.notice.text.text(), 30)
    assert ui.session.document.region


def test_closing_asks_once_the_file_is_deleted(ui, tmp_path):
    opened(ui, tmp_path / "run.csv", table(OCTAHEDRON, 50)).unlink()
    ui.window.close()
    assert "deleted" in answer("Cancel") and ui.window.isVisible()
    ui.window.close()
    answer("Discard")
    wait_until(lambda: not ui.window.isVisible(), 30)


def test_a_recovery_copy_that_failed_is_tried_again(ui, monkeypatch):
    monkeypatch.setattr(recovery, "_DELAY", 1)
    monkeypatch.setattr(recovery, "_RETRY", 10)
    folder, said = ui.window.files.recovery.folder, []
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.write_text("a file where the folder should be")
    ui.window.context.status_message.connect(lambda text, _: said.append(text))
    ui.session.edit(ui.session.document.with_cap(0, label="mine"), "rename")
    wait_until(lambda: any("could not be copied" in text for text in said), 30)
    folder.unlink()
    wait_until(lambda: list(folder.glob("*.sphcov")), 30)
    assert read_project(next(folder.glob("*.sphcov"))).document.labels[0] == "mine"


def test_no_output_replaces_the_polygon_or_the_caps_under_another_name(ui, tmp_path):
    caps, polygon, dialogs = tmp_path / "caps.csv", tmp_path / "corners.csv", ui.window.context.dialogs
    caps.write_text(table(OCTAHEDRON, 50))
    polygon.write_text("lon,lat\n0,0\n40,0\n20,40\n")
    (tmp_path / "link.csv").hardlink_to(caps)
    ui.window.files.opener.open(Request(caps, regions=(f"polygon={polygon}",)))
    ui.settle()
    edit(ui)
    written = []
    for name in ("corners.csv", "link.csv"):
        dialogs.ask_save_path("Save", {".csv": "Table"}, written.append, "folder")
        chooser = dialogs._open[-1]
        chooser.setOption(chooser.Option.DontConfirmOverwrite)
        chooser.selectFile(str(tmp_path / name))
        chooser.accept()
        assert f"Nothing was saved: {name}" in answer("OK")
    assert not written
