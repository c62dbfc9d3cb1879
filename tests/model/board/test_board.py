import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sphcov_gui.cli import main
from sphcov_gui.engine.inversive.circles import Circle, Line, crossings
from sphcov_gui.formats import ReadError
from sphcov_gui.formats.bitmaps import read_bitmap
from sphcov_gui.model.board import words
from sphcov_gui.model.board.board import DEFAULT_BOARD, Board, BoardOverlay, BoardShape, ProofStep, ShapeKind
from sphcov_gui.model.board.dragging import BoardCursor, DragTarget, drag_target_at, dragged
from sphcov_gui.model.board.drawing import Tool, UnfinishedShape, with_chessboard, with_picture
from sphcov_gui.model.board.saved import board_from_json
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.capture import Capture
from sphcov_gui.model.lessons.draft import Draft
from sphcov_gui.model.lessons.lesson import shipped_by_number
from sphcov_gui.model.lessons.reading import parse_lesson, read_lesson
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.storage.project import open_project, save_project
from sphcov_gui.model.storage.saving import has_unsaved_edits, save

PIXEL = 0.0125
ONE_CIRCLE = Board(shapes=(BoardShape(ShapeKind.CIRCLE, (4 + 0j, 4 + 1j)),))


def drag(board, start, end, snaps=True):
    start = BoardCursor(complex(start), PIXEL, snaps)
    return dragged(board, drag_target_at(board, start), start, replace(start, at=complex(end)))


def drawn(board, tool, *clicks):
    sketch = UnfinishedShape(tool, board)
    for at in clicks:
        assert not sketch.is_done
        sketch = sketch.clicked(BoardCursor(complex(at), PIXEL))
    assert sketch.is_done
    return sketch.board


@pytest.mark.parametrize(
    ("center", "exactly", "said"),
    [
        (1.04, 1, "through O"),
        (3.05, 3, "tangent to the circle of inversion"),
        (2.2, 5**0.5, "orthogonal to the circle of inversion"),
    ],
)
def test_a_dragged_circle_snaps_unless_snapping_is_off(center, exactly, said):
    board, contacts = drag(ONE_CIRCLE, 3, center - 1)
    assert board.curve(board.shapes[0]).center == pytest.approx(exactly, abs=1e-14)
    assert said in words.snapped(board, contacts)
    board, contacts = drag(ONE_CIRCLE, 3, center - 1, snaps=False)
    assert not contacts and board.curve(board.shapes[0]).center == pytest.approx(center)


def test_resizing_snaps_and_so_does_the_circle_of_inversion():
    board, _ = drag(ONE_CIRCLE, 4 + 1j, 4 + 3.95j)
    assert isinstance(board.circle.invert_curve(board.curve(board.shapes[0])), Line)
    assert "becomes a line, at a distance of 0.5 from O" in words.description(board, 0)
    board, _ = drag(ONE_CIRCLE, -2, -3.84)
    assert board.circle.radius == pytest.approx(15**0.5) and "orthogonal" in words.description(board, 0)
    board, _ = drag(ONE_CIRCLE, 0, 1.06 + 0.3j)
    assert len(crossings(board.circle, board.curve(board.shapes[0]))) == 1


def test_dragging_an_image_moves_its_figure():
    board, _ = drag(Board(points={"P": 1 + 0j}), 4, 5j)
    assert board.circle.invert(board.at("P")) == pytest.approx(5j)
    assert drag_target_at(ONE_CIRCLE, BoardCursor(4 / 3 + 0j, PIXEL)) == DragTarget(0, by_image=True)
    assert drag_target_at(replace(ONE_CIRCLE, show=frozenset()), BoardCursor(4 / 3 + 0j, PIXEL)) is None


def test_shapes_share_the_points_that_they_are_drawn_through():
    board = drawn(drawn(Board(), Tool.POLYGON, 3, 4, 3 + 1j, 3), Tool.SEGMENT, 4.05, 5 + 2j)
    assert [shape.anchors for shape in board.shapes] == [("A", "B", "C"), ("B", "D")]
    moved, _ = drag(board, 4, 4 - 1j)
    assert moved.corners(moved.shapes[0])[1] == moved.corners(moved.shapes[1])[0] == 4 - 1j
    assert list(board.without(0).points) == ["B", "D"] and board.without("B").shapes == ()


def test_every_stated_number_is_true():
    """A number after = is exact, one after ≈ is right in its last digit, and a written product multiplies out."""
    rng, products = np.random.default_rng(0), 0
    for trial in range(400):
        radius, distance = (round(value, rng.choice([1, 1, 2, 9])) for value in rng.uniform(0.1, 4, 2))
        board = Board(Circle(0j, radius), {"P": distance * 1j**trial + 0j}, show=frozenset(BoardOverlay))
        text = "\n".join(words.readout(board, None))
        for name, value in {"r": radius, "OP": distance, "OP′": radius**2 / distance, "r²": radius**2}.items():
            sign, written = re.search(rf"(?<!· ){name} ([=≈]) ([\d.]+)", text).groups()
            error = 1e-10 if sign == "=" else 0.5001 * 10.0 ** -len(written.partition(".")[2])
            assert abs(float(written) - value) <= error, text
        for first, second in re.findall(r"([\d.]+) × ([\d.]+)", text):
            assert float(first) * float(second) == pytest.approx(radius**2, rel=1e-10)
            products += 1
    assert products > 20
    assert (words.angle(90 - 1e-12), words.angle(89.97)) == ("90°", "≈ 90.0°")


def test_ptolemys_sides_look_equal_only_when_they_are():
    square = Board(points={"A": 1 + 0j, "B": 1 + 1j, "C": 1j}, proof=ProofStep.PTOLEMY)
    assert words.readout(square, None)[1:] == ["AB · OC + BC · OA = 2", "AC · OB = 2", "The two are equal."]
    *_, first, second, verdict = words.readout(square.with_points({"B": 1.002 + 1.002j}), None)
    assert float(first.split()[-1]) > float(second.split()[-1]) and verdict == "The first is larger."


def test_a_project_keeps_the_board_and_only_then_needs_version_3(tmp_path):
    session, path = Session(), tmp_path / "a.sphcov"
    save_project(path, session.document, session.view_state())
    assert json.loads(path.read_text("utf-8"))["version"] == 1
    Image.new("RGBA", (6, 4), (1, 2, 3, 128)).save(tmp_path / "a.png")
    board = with_picture(
        with_chessboard(drawn(DEFAULT_BOARD, Tool.LINE, 0, 1 / 3 + 3j)), read_bitmap(tmp_path / "a.png")
    )
    session.board.edit(replace(board, circle=Circle(0.1j, 2**0.5), show=frozenset({BoardOverlay.ANGLES})), "draw")
    assert has_unsaved_edits(session, None)
    assert "inversion board" in save(tmp_path / "a.json", session.document, session.view_state()).losses[0]
    save_project(path, session.document, session.view_state())
    assert json.loads(path.read_text("utf-8"))["version"] == 3
    (tmp_path / "a.png").unlink()
    open_project(other := Session(), path)
    assert other.board.current == session.board.current and other.board.current.show == {BoardOverlay.ANGLES}
    assert tuple(other.board.current.shapes[-1].bitmap.pixels[0, 0]) == (1, 2, 3, 128)
    assert not has_unsaved_edits(other, None)


@pytest.mark.parametrize(
    ("found", "message"),
    [
        ([], "must be a table"),
        ({"radus": 1}, "has no key 'radus'"),
        ({"radius": 0}, '"board.radius" must be a number'),
        ({"center": [1, float("nan")]}, '"board.center" must be a point'),
        ({"center": [1e9, 0]}, "the board ends 1,000,000 units"),
        ({"points": {"O": [1, 1]}}, "'O' cannot name a point"),
        ({"show": [["images"]]}, '"board.show" must be a list of some of'),
        ({"view": [[1, 1], [1, 2]]}, '"board.view" must be a lower left'),
        ({"shapes": [{"line": ["A", [0, 1]]}]}, '"board.shapes.1.line" must be a list of points'),
        ({"shapes": [{"polygon": ["O", [0, 1]]}]}, "must be a list of 3 to 2000 points"),
        ({"shapes": [{"label": "a"}]}, "must have exactly one of the keys"),
        ({"shapes": [{"picture": ["O", [1, 1]], "file": "a.png"}]}, "needs the picture's data"),
        ({"shapes": [{"picture": ["O", [1, 1]], "data": "AAAA"}]}, "is not a picture"),
        ({"shapes": [{"picture": ["O", [1, 1]], "data": "é"}]}, "is not valid Base64"),
    ],
)
def test_a_broken_board_is_refused_with_its_key(found, message):
    with pytest.raises(ReadError, match=re.escape(message)):
        board_from_json(found)


def test_the_lesson_editor_takes_the_board_from_the_screen(tmp_path):
    Image.new("RGB", (6, 4), "green").save(tmp_path / "a.png")
    session, cameras = Session(), (Camera(), Camera())
    page = read_lesson(shipped_by_number()[11]).pages[0]
    page.opening.setup.apply_to(session, "")
    board = with_picture(drawn(session.board.current, Tool.SEGMENT, 0, 5 + 1j), read_bitmap(tmp_path / "a.png"))
    session.board.edit(replace(board, proof=None), "draw")
    draft = Draft.of(shipped_by_number()[11].read_text("utf-8")).with_new_page(
        0, Capture.of(session, cameras), tmp_path
    )
    session.set_look(board=False)
    draft = draft.with_new_page(1, Capture.of(session, cameras), tmp_path)
    first, second, third, *_ = (each.opening.setup for each in draft.parse(tmp_path / "mine.toml").pages)
    assert first.look["board"] and first.drawing == board and first.drawing.proof is None
    assert not second.look["board"] and second.drawing is None and third.drawing == page.opening.setup.drawing


def test_the_manuals_example_is_a_valid_page(tmp_path):
    setup = re.search(r"```toml\n(.*?)```", (Path(__file__).parents[3] / "docs/board.md").read_text("utf-8"), re.S)[1]
    lesson = parse_lesson(f'title = "T"\n[[page]]\ntitle = "a"\ntext = "b"\n{setup}', tmp_path / "mine.toml")
    assert [shape.kind for shape in lesson.pages[0].opening.setup.drawing.shapes] == ["segment", "circle"]


def test_render_draws_a_projects_board_unless_a_flag_asks_for_the_caps(tmp_path):
    session, path, out = Session(), tmp_path / "a.sphcov", tmp_path / "a.svg"
    session.open(Document.of([[0, 0, 1]], 30), Source())
    session.set_look(board=True)
    save_project(path, session.document, session.view_state())
    for flags, has_board in (([], True), (["--map"], False)):
        assert main(["render", str(path), "-o", str(out), *flags]) == 0
        assert ("circle of inversion" in out.read_text("utf-8")) == has_board
