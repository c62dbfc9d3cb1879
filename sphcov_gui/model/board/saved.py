"""Saves and loads the shapes that a user has drawn to explore inversion in a circle.

The same keys serve for JSON and TOML files, and docs/board.md lists them.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from sphcov_gui.engine.inversive.circles import Circle
from sphcov_gui.engine.inversive.sphere import EQUATOR
from sphcov_gui.formats import ReadError
from sphcov_gui.formats.bitmaps import Bitmap, bitmap_from_text, read_bitmap
from sphcov_gui.model.board.board import (
    CENTER,
    FARTHEST,
    LEAST_RADIUS,
    MOST_ANCHORS,
    Anchor,
    Board,
    BoardOverlay,
    BoardShape,
    ProofStep,
    ShapeKind,
)
from sphcov_gui.model.storage.entries import ValidatedDict, is_vector

KEYS = ("center", "radius", "points", "shapes", "show", "proof", "view")
_NAME = re.compile(r"[^\W\d_]\w{0,7}")
_ANCHOR_COUNTS = {ShapeKind.CIRCLE: (2, 3), ShapeKind.POLYGON: (3, MOST_ANCHORS), ShapeKind.STROKE: (2, MOST_ANCHORS)}
_LONGEST_LABEL, _LONGEST_PATH = 12, 600


def board_to_json(board: Board) -> dict[str, Any]:
    """Return a 2D drawing of points and shapes as a dict that can be saved as JSON or TOML."""
    return {
        "center": _pair(board.circle.center),
        "radius": float(board.circle.radius),
        "points": {name: _pair(at) for name, at in board.points.items()},
        "shapes": [_shape_to_json(shape) for shape in board.shapes],
        "show": [str(layer) for layer in BoardOverlay if layer in board.show],
        # These are written even when unset, or a lesson's page would inherit the lesson's values.
        "proof": str(board.proof) if board.proof else False,
        "view": [_pair(corner) for corner in board.view] if board.view else False,
    }


def _pair(point: complex) -> list[float]:
    return [float(point.real), float(point.imag)]


def _shape_to_json(shape: BoardShape) -> dict[str, Any]:
    found: dict[str, Any] = {
        str(shape.kind): [each if isinstance(each, str) else _pair(each) for each in shape.anchors]
    }
    if shape.label:
        found["label"] = shape.label
    if shape.bitmap:
        found["data"] = shape.bitmap.to_text()
    return found


def board_from_json(found: Any, place: str = "board", folder: Path | None = None) -> Board:
    """Load a `Board`, a sketch of points and shapes for teaching circle inversion, from parsed JSON or TOML.

    `found` is the parsed table, and `place` is what to call it in error messages. Bad input raises a `ReadError`. A
    sketch may include a bitmap, whose file is looked for in `folder`. If `folder` is None, the bitmap must be embedded
    in the table.
    """
    given = ValidatedDict.checked(found, f'"{place}"', KEYS).found
    entries = ValidatedDict({key: value for key, value in given.items() if value is not False}, place)
    radius = entries.number("radius", LEAST_RADIUS, FARTHEST, EQUATOR.radius)
    circle = Circle(_point(entries, "center") if "center" in entries else EQUATOR.center, radius)
    named = entries.within("points")
    for name in named.found:
        if name == CENTER or not _NAME.fullmatch(name):
            raise ReadError(f"'{name[:20]}' cannot name a point of \"{place}\": use a short word other than {CENTER}")
    points = {name: _point(named, name) for name in named.found}
    tables, layers = entries.get("shapes", []), entries.get("show", [BoardOverlay.IMAGES])
    if not isinstance(tables, list):
        raise entries.wrong("shapes", 'a list of shapes, such as [{ segment = ["A", "B"] }]')
    if not isinstance(layers, list) or not all(layer in list(BoardOverlay) for layer in layers):
        raise entries.wrong("show", f"a list of some of {', '.join(BoardOverlay)}")
    if sum(isinstance(table, dict) and ShapeKind.PICTURE in table for table in tables) > 1:
        raise ReadError(f'"{place}" has several pictures, and the board holds one')
    shapes = tuple(_shape(table, f"{place}.shapes.{n}", points, folder) for n, table in enumerate(tables, 1))
    proof = entries.word("proof", list(ProofStep), "")
    board = Board(
        circle,
        points,
        shapes,
        frozenset(map(BoardOverlay, layers)),
        ProofStep(proof) if proof else None,
        _view(entries),
    )
    if problem := board.why_too_large():
        raise ReadError(f'"{place}" is too large: {problem}')
    return board


def _point(entries: ValidatedDict, key: str) -> complex:
    if not is_vector(value := entries.get(key), 2):
        raise entries.wrong(key, "a point, such as [1.5, -2]")
    return complex(*value)


def _view(entries: ValidatedDict) -> tuple[complex, complex] | None:
    if (corners := entries.get("view")) is None:
        return None
    if isinstance(corners, list) and len(corners) == 2 and all(is_vector(corner, 2) for corner in corners):
        low, high = (complex(*corner) for corner in corners)
        if low.real < high.real and low.imag < high.imag and max(abs(low), abs(high)) <= FARTHEST:
            return low, high
    raise entries.wrong("view", "a lower left and an upper right corner, such as [[-4, -3], [4, 3]]")


def _shape(table: Any, place: str, points: dict[str, complex], folder: Path | None) -> BoardShape:
    entries = ValidatedDict(
        ValidatedDict.checked(table, f'"{place}"', (*ShapeKind, "label", "data", "file")).found, place
    )
    kinds = [kind for kind in ShapeKind if kind in entries]
    if len(kinds) != 1:
        raise ReadError(f'"{place}" must have exactly one of the keys {", ".join(ShapeKind)}')
    kind, anchors = kinds[0], entries.get(kinds[0])
    least, most = _ANCHOR_COUNTS.get(kind, (2, 2))
    if not isinstance(anchors, list) or not least <= len(anchors) <= most:
        raise entries.wrong(kind, f"a list of {least if least == most else f'{least} to {most}'} points")

    def anchor(value: Any) -> Anchor:
        if isinstance(value, str) and (value == CENTER or value in points):
            return value
        if not is_vector(value, 2):
            raise entries.wrong(kind, "a list of points, each a name from the board's points or a pair such as [1, 2]")
        return complex(*value)

    label = entries.text("label", _LONGEST_LABEL) if "label" in entries else ""
    bitmap = _bitmap(entries, place, folder) if kind is ShapeKind.PICTURE else None
    return BoardShape(kind, tuple(map(anchor, anchors)), label, bitmap)


def _bitmap(entries: ValidatedDict, place: str, folder: Path | None) -> Bitmap:
    try:
        if folder and "file" in entries:
            return read_bitmap(folder / entries.text("file", _LONGEST_PATH))
        if isinstance(data := entries.get("data"), str):
            return bitmap_from_text(data)
    except ValueError as error:
        raise ReadError(f'in "{place}", {error}') from None
    raise ReadError(f'"{place}" needs the picture\'s {"file or its " if folder else ""}data')
