import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import QMimeData, Qt, QUrl
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMessageBox

from sphcov_gui.engine.inversive.sphere import is_equator
from sphcov_gui.model.board.board import DEFAULT_BOARD, BoardOverlay, ShapeKind
from sphcov_gui.model.board.drawing import Tool
from sphcov_gui.model.lessons import goals
from sphcov_gui.model.lessons.lesson import shipped_by_number
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.model.storage.project import read_project
from tests.ui.driver import LEFT, wait_until


def at(ui, point):
    point = complex(point)
    return ui.left.position_of(ui.left.view.blank().project([point.real, point.imag, 0])[:2])


def drag(ui, start, end, **options):
    ui.drag(ui.left, at(ui, start), at(ui, end), moves=2, **options)


def is_orange_near(ui, point):
    ui.settle()
    spot = (at(ui, point) * ui.left.devicePixelRatioF()).toPoint()
    red, _, blue = np.moveaxis(ui.pixels(ui.left)[spot.y() - 3 : spot.y() + 4, spot.x() - 3 : spot.x() + 4], -1, 0)
    return bool((red - blue > 130).any())


@pytest.fixture
def board(ui):
    ui.click("view.board")
    ui.settle()
    return ui.session.board


def test_each_tool_draws_and_the_images_follow_a_drag(ui, board):
    document = ui.session.document
    assert not ui.window.banner.isVisible() and ui.window.width() == 1366
    ui.click("board.clear")
    ui.click("board.circle")
    drag(ui, 3 + 1j, 4 + 1j)
    assert board.tool is Tool.MOVE and "has radius 1," in ui.window.board.caption.text()
    drag(ui, 3 + 1j, 1.03)
    assert "becomes a line" in ui.window.board.caption.text()
    assert is_orange_near(ui, 2 + 1.7j) and is_orange_near(ui, 2 - 2.7j)

    ui.click("board.segment")
    for end in (-1 + 1j, -1 - 1j):
        ui.click_at(ui.left, at(ui, end))
    assert is_orange_near(ui, -4) and not is_orange_near(ui, -2 + 1j)  # an arc, and not the chord
    ui.click("board.polygon")
    for corner in (-1 + 1j, -3 + 2.5j, 2.5j):
        ui.click_at(ui.left, at(ui, corner))
    QTest.mouseDClick(ui.left, LEFT, pos=at(ui, 2.5j).toPoint())
    for tool, start, end in (("line", 4 - 1j, 3 - 3j), ("pen", -4 - 1j, -3 - 3j), ("point", 4 + 2j, 4 + 2.5j)):
        ui.click(f"board.{tool}")
        drag(ui, start, end)
    assert [shape.kind for shape in board.current.shapes] == ["circle", "segment", "polygon", "line", "stroke"]
    assert board.current.shapes[2].anchors == ("A", "C", "D") and board.current.at("G") == 4 + 2.5j

    ui.key("4")
    ui.click_at(ui.left, at(ui, -4 + 2j))
    ui.key("Esc")
    assert board.tool is Tool.MOVE and board.preview is None and len(board.current.points) == 7
    ui.click_at(ui.left, at(ui, -1 + 1j))
    ui.key("Delete")
    assert [shape.kind for shape in board.current.shapes] == ["circle", "line", "stroke"]
    for _ in range(9):
        ui.key("Ctrl+Z")
    assert board.current == DEFAULT_BOARD and not ui.window.isWindowModified()
    ui.key("Right")
    ui.key("B")
    assert ui.session.document is document and ui.session.walk.at_start and ui.window.banner.isVisible()
    assert not ui.window.commands.action("edit.redo").isEnabled()


def test_the_circle_moves_and_grows_and_the_switches_show_more(ui, board):
    drag(ui, 2j, 3j)
    drag(ui, 0, 1 + 0.25j, modifiers=Qt.KeyboardModifier.ShiftModifier)
    assert board.current.circle.radius == 3 and board.current.circle.center == pytest.approx(1 + 0.25j, abs=0.02)
    ui.settle()
    assert "The circle of inversion is not the equator." in ui.labels(ui.right)
    for name in ("equator", "tangents", "angles"):
        ui.click(f"board.{name}")
    ui.settle()
    assert is_equator(board.current.circle) and "Inversion is the reflection in its plane." in ui.labels(ui.right)
    angles = [text for text in ui.labels(ui.left) if text.endswith("°")]
    assert "T" in ui.labels(ui.left) and len(angles) > len(set(angles)) == 3

    (p,), _ = ui.right.view.figure.viewport(ui.right.view.blank()).locate(board.current.at("P"))
    ui.drag(ui.right, ui.right.position_of(p), ui.right.position_of(p - [30, 0]), moves=2)
    assert board.current.at("P").real < 0.8
    ui.click("board.sphere")
    ui.key("F5")
    ui.settle()
    assert not ui.right.isVisible() and ui.left.picture.weight > 1
    drag(ui, board.current.at("P"), 1j)
    assert board.current.at("P") == 1j
    ui.key("Esc")
    assert not ui.window.teach.presentation.on


def test_a_picture_is_saved_with_the_project_and_a_bad_one_is_refused(ui, board, tmp_path):
    (tmp_path / "notes.png").write_text("no picture")
    ui.window.board.actions.open_picture(tmp_path / "notes.png")
    wait_until(lambda: ui.window.findChild(QMessageBox))
    assert ui.window.findChild(QMessageBox).text().startswith("notes.png is not a picture")
    ui.window.findChild(QMessageBox).accept()
    Image.new("RGB", (40, 30), "green").save(tmp_path / "lawn.png")
    (files := QMimeData()).setUrls([QUrl.fromLocalFile(str(tmp_path / "lawn.png"))])
    QApplication.clipboard().setMimeData(files)
    ui.window.commands.action("edit.paste").trigger()
    QApplication.clipboard().clear()
    ui.settle()
    drawn = board.current
    assert drawn.shapes[-1].kind is ShapeKind.PICTURE and ui.window.files.current.unsaved
    recovery = ui.window.files.recovery.folder
    wait_until(lambda: any(read_project(copy).view_state.board == drawn for copy in recovery.glob("[!.]*.sphcov")))
    ui.window.files.saver._write(tmp_path / "a.sphcov", None)
    ui.settle()
    assert not ui.window.files.current.unsaved
    ui.open_example("one_hole.csv")
    assert not ui.session.look.board and board.current == DEFAULT_BOARD
    ui.window.files.open_path(tmp_path / "a.sphcov")
    ui.settle()
    assert ui.session.look.board and board.current == drawn and BoardOverlay.SPHERE in board.current.show
    assert len(ui.left.picture.warps) == 2


def test_the_board_outlives_a_reload_of_the_caps(ui, tmp_path):
    (path := tmp_path / "a.csv").write_text("x,y,z\n0,0,1\n0,0,-1\n")
    ui.window.files.open_path(path)
    ui.settle()
    ui.click("view.board")
    ui.click("board.chessboard")
    path.write_text("x,y,z\n0,0,1\n0,0,-1\n1,0,0\n")
    wait_until(lambda: len(ui.session.document) == 3)
    state = ui.session.board
    assert ui.session.look.board and state.history.undo_name == "chessboard" and ui.window.files.current.unsaved


# For each page with a goal, a drag that reaches it, though it ends a little off the mark.
DRAGS = {
    0: {
        1: (1.28 + 0.96j, 0.71 + 0.72j),
        2: (3.2 + 2.4j, 1.45 + 1.43j),
        4: (1.2, 0.04),
        5: (1.25 + 0.25j, 0.6 + 0.2j),
        7: (1j, 2.03j),
        8: (-3.5, 0.4 + 0.3j),
        9: (-2.5 - 1j, 0.04),
    },
    10: {1: (3.5 - 1j, 2.03 - 1j), 7: (4 - 0.75j, 4.1 - 1.22j), 8: (3.2, 2.53 + 0.1j)},
    11: {1: (0.5 + 3.6j, 0.6 + 4.9j), 2: (1.5 + 2j, 0.7 + 0.72j), 3: (1.2 + 3.9j, 0.6 + 4.9j), 6: (2 + 4j, 4.02 + 3j)},
}


def test_turning_a_page_asks_before_it_discards_a_new_figure(ui):
    player, state = ui.window.teach.lessons.player, ui.session.board
    player.start(read_lesson(shipped_by_number()[0]))
    state.edit(state.current.with_points({"Z": 1j}), "add a point")
    for reply, is_kept in (("Cancel", True), ("Discard", False)):
        player.forward()
        box = QApplication.activeModalWidget()
        assert "drawn" in box.text()
        next(button for button in box.buttons() if reply in button.text()).click()
        ui.settle()
        assert ("Z" in state.current.points) is is_kept and player.answered is not is_kept


def test_the_mouse_reaches_every_goal_of_the_boards_lessons(ui):
    player = ui.window.teach.lessons.player
    for number, drags in DRAGS.items():
        lesson = read_lesson(shipped_by_number()[number])
        assert list(drags) == [place for place, page in enumerate(lesson.pages, 1) if page.goal]
        for place, (start, end) in drags.items():
            player.start(lesson, place - 1)
            ui.settle()
            page = lesson.pages[place - 1]
            assert not goals.is_reached(page.goal, ui.session) and goals.progress(page.goal, ui.session)
            assert ui.left.rect().contains(at(ui, start).toPoint()) and ui.left.rect().contains(at(ui, end).toPoint())
            drag(ui, start, end)
            assert goals.is_reached(page.goal, ui.session), page.title
            player.forward()
            assert ui.session.board.current == page.answer.setup.drawing

    ui.session.set_look(animate=True)
    player.back()
    player.forward()
    assert player.animator.running and ui.session.board.current != page.answer.setup.drawing
    wait_until(lambda: not player.animator.running)
    assert ui.session.board.current == page.answer.setup.drawing
    player.close()
    assert ui.session.look.board and not ui.window.files.current.unsaved
