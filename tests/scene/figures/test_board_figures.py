"""The board's pixels, against the definition of inversion applied to each."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from sphcov_gui.engine.inversive.circles import Circle
from sphcov_gui.formats.bitmaps import read_bitmap
from sphcov_gui.model.board import words
from sphcov_gui.model.board.board import DEFAULT_BOARD, Board, BoardOverlay, BoardShape, ProofStep, ShapeKind
from sphcov_gui.model.board.dragging import BoardCursor, drag_target_at, dragged
from sphcov_gui.model.session import Session
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.output import export
from sphcov_gui.scene.views import Views

SIDE = 420
MIRROR = Circle(0.4 - 0.3j, 1.7)
QUARTERS = np.array([[[255, 0, 255], [0, 255, 0]], [[0, 0, 255], [0, 255, 255]]], dtype=np.uint8)


def showing(board, **look):
    session = Session()
    views = Views(session)
    views.left.size = views.right.size = (SIDE, SIDE)
    session.board.open(board)
    session.set_look(board=True, animate=False, **look)
    return views


def areas_alone(picture):
    return Picture(picture.size, picture.camera, picture.theme, warps=picture.warps, areas=picture.areas[-2:])


def board_points(picture, on_sphere):
    """The point of the board at each pixel, and which pixels show one."""
    x, y = np.meshgrid(*[(np.arange(SIDE) + 0.5 - SIDE / 2) / picture.scale * way for way in (1, -1)])
    if not on_sphere:
        return complex(*picture.camera.center[:2]) + x + 1j * y, np.ones_like(x, dtype=bool)
    vectors = np.stack([x, y, np.sqrt(np.maximum(1 - x * x - y * y, 0))], axis=-1) @ picture.camera.axes
    return 2 * (vectors[..., 0] + 1j * vectors[..., 1]) / (1 + vectors[..., 2]), x * x + y * y < 0.9


def inverted(points):
    return MIRROR.center + MIRROR.radius**2 / np.conj(points - MIRROR.center)


@pytest.fixture(scope="module")
def screen():
    with Offscreen() as screen:
        yield screen


@pytest.mark.parametrize("on_sphere", [False, True])
def test_the_image_of_a_chessboard_is_dark_where_its_squares_are(screen, on_sphere):
    center, unit = 0.2 - 0.1j, 0.8 * np.exp(0.3j)
    board = Board(MIRROR, shapes=(BoardShape(ShapeKind.CHESSBOARD, (center, center + unit * (1 + 1j))),))
    picture = showing(board).both[on_sphere].picture()
    pixels = np.asarray(screen.image(areas_alone(picture)), dtype=int)
    points, shown = board_points(picture, on_sphere)
    for source, is_painted in (
        (inverted(points), pixels[..., 0] - pixels[..., 2] > 40),
        (points, pixels[..., 2] - pixels[..., 0] > 40),
    ):
        at = (source - center) / unit * 4
        dark = (np.maximum(abs(at.real), abs(at.imag)) < 4) & ((np.floor(at.real) + np.floor(at.imag)) % 2 == 1)
        assert (dark & shown).sum() > 1000
        assert ((dark != is_painted) & shown).sum() < 0.03 * (dark & shown).sum()


@pytest.mark.parametrize("on_sphere", [False, True])
def test_a_picture_is_inverted_pixel_by_pixel_on_screen_and_in_vector_art(screen, tmp_path, on_sphere):
    Image.fromarray(QUARTERS).resize((120, 80), Image.Resampling.NEAREST).save(tmp_path / "a.png")
    center, unit = 0.5 - 1.3j, 0.4 * np.exp(0.2j)
    shape = BoardShape(ShapeKind.PICTURE, (center, center + unit * (1.5 + 1j)), bitmap=read_bitmap(tmp_path / "a.png"))
    picture = showing(Board(MIRROR, shapes=(shape,))).both[on_sphere].picture()
    drawn = np.asarray(screen.image(replace(areas_alone(picture), areas=[])), dtype=int)
    points, shown = board_points(picture, on_sphere)
    for source, warp in zip((inverted(points), points), picture.warps, strict=True):
        at = (source - center) / unit
        clear = shown & (abs(abs(at.real) - 0.75) < 0.55) & (abs(abs(at.imag) - 0.5) < 0.3)
        wanted = QUARTERS[(at.imag < 0).astype(int), (at.real > 0).astype(int)][clear]
        assert len(wanted) > 300
        assert np.abs(drawn[clear] - wanted).max() < 40
        assert np.array_equal(warp.sampled(picture.half, 1)[clear, :3], wanted)


def test_svg_and_pdf_hold_shapes_and_text():
    frame = export.flat_frame(showing(DEFAULT_BOARD), "both")
    svg = export.vector(frame, "svg").decode()
    assert len(frame.pictures) == 2 and "<image" not in svg
    assert all(f">{text}<" in svg for text in ("P′", "OP · OP′ = 1.25 × 3.2 = r² = 4", "circle of inversion"))
    assert export.vector(frame, "pdf").startswith(b"%PDF")
    alone = showing(replace(DEFAULT_BOARD, show=frozenset()))
    assert len(export.flat_frame(alone, "both").pictures) == 1
    assert Image.open(io.BytesIO(export.png(export.views_image(alone, ratio=1)))).size == (SIDE, SIDE)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_degenerate_boards_can_be_drawn_described_and_dragged(tmp_path):
    """On a coarse grid, points coincide, lie on one line, sit at O and touch the circle all the time."""
    Image.fromarray(QUARTERS).save(tmp_path / "a.png")
    rng, bitmap, drags = np.random.default_rng(0), read_bitmap(tmp_path / "a.png"), 0

    def spot():
        return complex(*rng.integers(-1, 2, 2))

    def shape(kind):
        count = rng.integers(
            *{ShapeKind.CIRCLE: (2, 4), ShapeKind.POLYGON: (3, 5), ShapeKind.STROKE: (2, 5)}.get(kind, (2, 3))
        )
        anchors = tuple([spot(), spot(), *"ABCO"][k] for k in rng.integers(0, 6, count))
        return BoardShape(kind, anchors, "s", bitmap if kind is ShapeKind.PICTURE else None)

    views = showing(DEFAULT_BOARD)
    for trial in range(70):
        shapes = tuple(shape(ShapeKind(kind)) for kind in [*rng.choice([str(kind) for kind in ShapeKind], 3), "line"])
        points, proof = {name: spot() for name in "ABC"}, [None, *ProofStep][trial % 7]
        board = Board(Circle(spot(), 1.0), points, shapes, frozenset(BoardOverlay), proof)
        views.session.board.open(board)
        views.session.board.select([0, 1, "A", None][trial % 4])
        views.left.zoom(np.zeros(2), rng.choice([1e-9, 1, 1e9]))
        for view in views.both:
            picture = view.picture(interactive=True)
            assert all(np.isfinite(lines.ends).all() for lines in picture.lines)
            assert all(np.isfinite(area.spans(picture.half, 1)).all() for area in picture.areas)
        views.reset()
        assert all(isinstance(words.description(board, item), str) for item in (*points, *range(4)))
        for start in (BoardCursor((spot() + spot()) / 2, 0.01) for _ in range(4)):
            if grip := drag_target_at(board, start):
                assert not dragged(board, grip, start, BoardCursor(spot(), 0.01))[0].why_too_large()
                drags += 1
    assert drags > 100
