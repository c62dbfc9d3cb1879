import threading

import numpy as np
from PyQt6.QtCore import QMimeData, QPointF, Qt, QUrl
from PyQt6.QtGui import QDragEnterEvent, QDropEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from sphcov_gui.formats import ReadOptions
from sphcov_gui.model.events import Change
from sphcov_gui.model.examples import examples
from sphcov_gui.ui.files import opener
from sphcov_gui.ui.files.importing.dialog import ImportDialog
from tests.ui.driver import LEFT, NONE
from tests.ui.files.errands import (
    OCTAHEDRON,
    answer,
    choose_file,
    dialog,
    edit,
    no_dialog,
    opened,
    scattered,
    table,
    tick,
)


def drop(widget, data):
    actions, at = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction, widget.rect().center()
    enter, let_go = QDragEnterEvent(at, actions, data, LEFT, NONE), QDropEvent(QPointF(at), actions, data, LEFT, NONE)
    QApplication.sendEvent(widget, enter)
    if enter.isAccepted():
        QApplication.sendEvent(widget, let_go)
    return enter.isAccepted()


def test_open_recent_examples_and_new(ui, tmp_path):
    path = tmp_path / "R&D <b>.csv"
    path.write_text(table(2 * OCTAHEDRON, 50))
    ui.key("Ctrl+O")
    choose_file(path)
    ui.settle()
    assert ui.banner[0] == "NOT COVERED"
    assert ui.window.windowTitle().startswith(path.name)
    assert "unit length" in " ".join(ui.session.source.notes)

    ui.menu("File", "Examples", examples()[2].title)
    ui.settle()
    assert ui.session.source.name == examples()[2].title
    ui.menu("File", "Recent files", "1  RD <b>.csv")
    ui.settle()
    assert np.array_equal(ui.session.document.centers, OCTAHEDRON)

    ui.key("Ctrl+N")
    ui.settle()
    assert ui.session.document.centers.shape == (0, 3)
    path.unlink()
    ui.menu("File", "Recent files", "1")
    assert "no such file" in answer("OK")
    assert not ui.window.files.recent.requests


def test_a_broken_file_is_explained_and_costs_no_edits(ui, tmp_path):
    edit(ui)
    document, path = ui.session.document, tmp_path / "broken.csv"
    path.write_text("x,y,z\n1,0,0\n0,1,0\n0,oops,1\n0,0,-1\n")
    ui.window.files.open_path(path)
    message = answer("Open with options…")
    assert "broken.csv, line 4" in message and "oops" in message
    asking = dialog(ImportDialog)
    ui.settle()
    assert "Line 4" in asking.notes.toPlainText() and not asking.open_button.isEnabled()
    assert asking.table.item(3, 1).text() == "oops"
    QTest.keyClick(asking, Qt.Key.Key_Escape)
    assert no_dialog() and ui.session.document is document


def test_drops_land_anywhere_and_text_can_be_pasted(ui, tmp_path):
    window, data = ui.window, QMimeData()
    for count, target in enumerate([ui.left, ui.right, window.levels, window.angle.box.lineEdit(), window.banner], 5):
        path = tmp_path / f"{count}.txt"
        np.savetxt(path, scattered(count, 3, count))
        data.setUrls([QUrl.fromLocalFile(str(path))])
        assert drop(target, data)
        ui.settle()
        assert len(ui.session.document) == count

    link, text = QMimeData(), QMimeData()
    link.setUrls([QUrl("mailto:nobody")])
    assert not drop(ui.left, link)
    text.setText(table(OCTAHEDRON, 60))
    assert drop(ui.right, text)
    ui.settle()
    assert (ui.session.source.name, ui.banner[0]) == ("Dropped text", "COVERED")

    QApplication.clipboard().setText("[[1, 0], [0, 1], [-1, 0], [0, -1]]")
    ui.key("Ctrl+V")
    ui.settle()
    assert ui.session.document.centers.shape == (4, 2) and 45 < ui.session.document.angle < 46


def test_doubts_are_asked_one_after_another_and_remembered(ui, tmp_path):
    azimuth, polar = np.array([[0.1, 2.0, 4.0, 6.0, 1.0, 3.3], [0.3, 1.2, 0.7, 1.5, 1.4, 0.9]])
    path = tmp_path / "runs.npz"
    np.savez(path, first=np.array([[2.0, 1, 5], [1, -3, 2], [0, 2, 7], [-4, 1, 1]]), second=np.c_[azimuth, polar])
    ui.window.files.open_path(path)
    asking = dialog(ImportDialog)
    ui.settle()
    assert asking.questions[0].buttons[0].isChecked() and asking.table.rowCount() == 1 + 4

    def pick(flag):
        for question in asking.questions:
            for button, choice in zip(question.buttons, question.doubt.choices, strict=True):
                if flag in choice.flags:
                    tick(button)
                    return ui.settle()
        raise AssertionError(flag)

    pick("second")
    assert len(asking.questions) == 2 and asking.table.rowCount() == 1 + 6
    pick("--dimension 2")
    assert asking.summary.text() == "6 caps in dimension 2"
    pick("az-polar --radians")
    angle = asking.form.boxes["angle"]
    QTest.keyClicks(angle, "400")
    assert "0 to 180" in asking.notes.toPlainText() and not asking.open_button.isEnabled()
    QTest.keyClick(angle, Qt.Key.Key_Backspace)
    QTest.keyClick(angle, Qt.Key.Key_Return)  # before the preview has caught up
    ui.settle()
    expected = np.column_stack([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)])
    assert no_dialog() and np.allclose(ui.session.document.centers, expected) and ui.session.document.angle == 40

    ui.menu("File", "Read again")
    asking = dialog(ImportDialog)
    QTest.keyClick(asking.form.lists["antipodal"], Qt.Key.Key_Down)
    ui.settle()
    assert "Antipodes were added" in asking.notes.toPlainText()
    QTest.mouseClick(asking.open_button, LEFT)
    ui.window.files.new()
    ui.menu("File", "Recent files", "1")
    ui.settle()
    assert no_dialog() and np.allclose(ui.session.document.caps.centers, np.vstack([expected, -expected]))


def test_the_command_line_shows_the_file_first_or_else_the_example(ui, tmp_path, monkeypatch):
    files, names, path = ui.window.files, [], tmp_path / "mine.csv"
    ui.session.events.listen(Change.OPENED, lambda _: names.append(ui.session.source.name))
    path.write_text(table(OCTAHEDRON, 50))
    files.start(path, ReadOptions(), 60)
    assert names == ["mine.csv"] and ui.session.document.angle == 60
    assert "replaced by 60°" in ui.window.notes.text.text()

    files.start(tmp_path / "absent.csv", ReadOptions(), None)
    assert names[1:] == [examples()[0].title]
    assert "absent.csv" in answer("OK")

    # A slow file is read off the GUI thread, and gives way to whatever the user opens meanwhile.
    go, threads, load = threading.Event(), [], opener.load_or_ask

    def slow(request):
        threads.append(threading.current_thread())
        go.wait(30)
        return load(request)

    monkeypatch.setattr(opener, "load_or_ask", slow)
    monkeypatch.setattr(opener, "_FIRST_FILE_WAIT_SECONDS", 0.01)
    files.start(path, ReadOptions(), None)
    go.set()
    ui.settle()
    assert names[2:] == [examples()[0].title, "mine.csv"]
    go.clear()
    files.open_path(path)
    files.new()
    go.set()
    ui.settle()
    assert names[4:] == ["Untitled"] and threading.main_thread() not in threads
    assert no_dialog()


def test_the_dialog_suggests_antipodes_in_its_own_words(ui, tmp_path):
    half = scattered(20, 3, 0)
    half[:, 2] = np.abs(half[:, 2])
    opened(ui, tmp_path / "axes.csv", table(half))
    assert len(ui.session.document) == 20 and "one hemisphere" in ui.window.notes.text.text()
    ui.menu("File", "Read again")
    asking = dialog(ImportDialog)
    ui.settle()
    assert "set Antipodes" in asking.notes.toPlainText() and "--" not in asking.notes.toPlainText()
    QTest.keyClick(asking.form.lists["antipodal"], Qt.Key.Key_Down)
    ui.settle()
    assert asking.notes.toPlainText() == "Antipodes were added: 20 centres became 40."


def test_pasted_text_can_be_read_again_until_something_else_is_opened(ui):
    QApplication.clipboard().setText(table(np.abs(scattered(20, 3, 0))))
    ui.menu("Edit", "Paste as")
    ui.settle()
    assert "Read again" in ui.window.notes.text.text()
    ui.menu("File", "Read again")
    asking = dialog(ImportDialog)
    ui.settle()
    QTest.keyClick(asking.form.lists["antipodal"], Qt.Key.Key_Down)
    ui.settle()
    QTest.keyClick(asking, Qt.Key.Key_Return)
    ui.settle()
    assert len(ui.session.document.caps) == 40 and no_dialog()
    ui.open_example("four_D_85.csv")
    assert not ui.window.commands.action("file.reread").isEnabled()
