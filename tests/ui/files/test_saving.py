import numpy as np
from PyQt6.QtCore import QPoint
from PyQt6.QtWidgets import QFileDialog

from sphcov_gui import formats
from sphcov_gui.formats import read, write
from sphcov_gui.formats.atomic import FileInUse
from sphcov_gui.model.storage.project import read_project
from tests.ui.driver import wait_until
from tests.ui.files.errands import OCTAHEDRON, answer, cameras, choose_file, dialog, edit, no_dialog, opened, table


def test_save_writes_over_nothing_that_it_would_spoil(ui, tmp_path):
    for name in ("theirs.csv", "theirs.txt"):
        path = opened(ui, tmp_path / name, text := table(OCTAHEDRON, 50))
        edit(ui)
        ui.key("Ctrl+S")
        assert name in choose_file(path.with_name(f"{name}.2"), "CSV")
        ui.settle()
        assert path.read_text() == text and not ui.session.modified
        assert read(tmp_path / f"{name}.2.csv").labels[0] == "mine"

    np.save(tmp_path / "plain.npy", OCTAHEDRON)
    ui.window.files.open_path(tmp_path / "plain.npy")
    ui.settle()
    ui.key("Ctrl+S")
    dialog(QFileDialog).reject()
    assert np.load(tmp_path / "plain.npy").shape == (6, 3)

    ours = tmp_path / "ours.json"
    write(ours, OCTAHEDRON, 50)
    ui.window.files.open_path(ours)
    ui.settle()
    ui.type_angle("55")
    ui.key("Ctrl+S")
    ui.settle()
    assert no_dialog() and read(ours).degrees[0] == 55 and not ui.window.isWindowModified()

    edit(ui)
    write(ours, OCTAHEDRON[:4], 70)
    ui.key("Ctrl+S")
    chooser = dialog(QFileDialog)
    assert "changed on disk" in chooser.windowTitle()
    chooser.reject()
    assert len(read(ours).centers) == 4 and ui.session.modified


def test_losses_and_failures_are_told_and_leave_the_work_unsaved(ui, tmp_path, monkeypatch):
    ui.session.edit(ui.session.document.with_cap(2, enabled=False), "switch off")
    document = ui.session.document
    ui.key("Ctrl+N")
    answer("Save")
    choose_file(tmp_path / "part.npy")
    assert "1 switched-off cap" in answer("OK")
    assert np.array_equal(read(tmp_path / "part.npy").centers, document.caps.centers)
    assert ui.session.document is document and ui.session.modified

    ui.key("Ctrl+Shift+S")
    choose_file(tmp_path / "whole")
    ui.settle()
    before = (tmp_path / "whole.sphcov").read_bytes()

    def full(*_):
        raise OSError(28, "No space left on device")

    edit(ui)
    monkeypatch.setattr("os.fsync", full)
    ui.window.close()
    answer("Save")
    assert "No space left" in answer("OK")
    assert ui.window.isVisible() and ui.session.modified and (tmp_path / "whole.sphcov").read_bytes() == before


def test_edits_are_asked_about_before_they_are_lost(ui, tmp_path):
    ui.type_angle("20")  # on an example
    path = opened(ui, tmp_path / "bare.csv", table(OCTAHEDRON))
    ui.type_angle("20")  # on a file with no angle
    opened(ui, tmp_path / "sized.csv", table(OCTAHEDRON, 50))
    ui.type_angle("20")
    ui.window.files.open_path(path)
    assert "sized.csv" in answer("Cancel")
    assert ui.session.document.angle == 20
    ui.window.files.open_path(path)
    answer("Discard")
    ui.settle()
    assert ui.session.source.path == path

    edit(ui)
    assert not ui.window.close()
    answer("Cancel")
    assert not ui.window.close()
    answer("Save")
    dialog(QFileDialog).reject()
    ui.settle()
    assert ui.window.isVisible()
    ui.window.close()
    answer("Save")
    choose_file(tmp_path / "kept.sphcov")
    ui.settle()
    assert not ui.window.isVisible() and read_project(tmp_path / "kept.sphcov").document.labels[0] == "mine"


def test_a_project_reopens_to_the_same_picture(ui, tmp_path):
    session = ui.session

    def at_a_lesser_hole():
        session.select_hole(session.analysis.listed_holes[7])
        session.zoom_to_hole()
        ui.settle()
        session.select(3)
        session.set_look(grid=True)
        session.set_probe(np.array([0.6, 0, 0.8]))

    def deep_in_the_recursion():
        session.edit(session.document.with_cap(4, enabled=False, label="spare"), "switch off")
        ui.settle()
        session.walk.go(session.walk.route[-5], guided=True)

    def at_the_conclusion():  # a step that exists only once the verdict is in
        session.walk.to_end()
        session.close_up = True
        session.set_look()

    scenes = {"icosahedron_37.csv": at_a_lesser_hole, "four_D_85.csv": deep_in_the_recursion}
    for example, prepare in (scenes | {"icosahedron_38.csv": at_the_conclusion}).items():
        ui.open_example(example)
        prepare()
        ui.settle()
        ui.wheel(ui.left, QPoint(200, 200), 1)
        ui.wheel(ui.right, QPoint(100, 150), -1)
        ui.key("Ctrl+S")
        choose_file(path := tmp_path / f"{example}.sphcov")
        ui.settle()

        def state():
            return session.walk.step, session.walk.guided, session.selected, session.close_up, session.look, ui.caption

        before, looking, pixels = state(), cameras(ui), [ui.pixels(ui.left), ui.pixels(ui.right)]
        ui.open_example("circle_gap.csv")
        session.set_look(grid=not session.look.grid)
        ui.window.files.open_path(path)
        ui.settle()
        assert state() == before and np.allclose(cameras(ui), looking, rtol=1e-12, atol=0)
        for widget, earlier in zip((ui.left, ui.right), pixels, strict=True):
            assert (np.abs(ui.pixels(widget) - earlier) > 8).mean() < 1e-4


def test_an_example_is_saved_under_its_title_without_the_remark(ui):
    ui.open_example("four_D_85.csv")
    ui.key("Ctrl+S")
    assert dialog(QFileDialog).selectedFiles()[0].endswith("/four_D_85 at 30°.sphcov")


def test_a_file_that_another_program_holds_is_explained_and_save_as_is_offered(ui, tmp_path, monkeypatch):
    def write(path, *rest, **keywords):
        if path.name == "held.csv":
            raise FileInUse(13, "another program probably has it open", str(path))
        return real_write(path, *rest, **keywords)

    real_write = formats.write
    monkeypatch.setattr(formats, "write", write)
    edit(ui)
    ui.key("Ctrl+Shift+S")
    choose_file(tmp_path / "held.csv")
    assert "another program" in answer("Save as…") and ui.session.modified
    assert "held.csv is in use" in choose_file(tmp_path / "free.csv")
    wait_until(lambda: not ui.session.modified, 30)
    assert formats.read(tmp_path / "free.csv").labels[0] == "mine"
