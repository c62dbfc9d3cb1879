"""The tools for drawing points, lines, circles and other shapes, on a canvas that teaches inversion in a circle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from sphcov_gui.engine.inversive.circles import unit
from sphcov_gui.engine.inversive.snapping import Contact
from sphcov_gui.formats.bitmaps import Bitmap
from sphcov_gui.model.board.board import Anchor, Board, BoardOverlay, BoardShape, ShapeKind
from sphcov_gui.model.board.dragging import BoardCursor, drag_target_at, snapped_point, snapped_size


class Tool(StrEnum):
    MOVE = "move"
    POINT = "point"
    LINE = "line"
    SEGMENT = "segment"
    CIRCLE = "circle"
    POLYGON = "polygon"
    PEN = "pen"


@dataclass(frozen=True)
class UnfinishedShape:
    """A point, line, circle or polygon that the user is part-way through drawing, click by click."""

    tool: Tool
    base: Board
    """The user draws a shape by clicking its points in turn. This is the drawing to which that shape will be added.

    It already contains any new points that the clicks have created.
    """
    anchors: tuple[Anchor, ...] = ()
    contacts: tuple[Contact, ...] = ()
    """The points or curves to which the user's latest click snapped, while drawing a shape."""
    closed: bool = False

    @property
    def is_done(self) -> bool:
        if self.tool is Tool.POLYGON:
            return self.closed
        return len(self.anchors) == (1 if self.tool is Tool.POINT else 2)

    @property
    def board(self) -> Board:
        """A preview of the user's drawing, including as much of this half-drawn shape as has been clicked so far."""
        if len(self.anchors) < 2:
            return self.base
        is_one_side = self.tool is Tool.POLYGON and len(self.anchors) == 2
        return self.base.with_shape(
            BoardShape(ShapeKind.SEGMENT if is_one_side else ShapeKind(self.tool), self.anchors)
        )

    def clicked(self, mouse: BoardCursor) -> UnfinishedShape:
        """Return this half-drawn shape after one more click at the position `mouse`.

        A click on an existing point reuses that point. A click on one of a polygon's own corners closes the polygon.
        """
        base = self.base
        if self.tool is Tool.CIRCLE:
            return self._circle_clicked(mouse)
        if (name := point_under(base, mouse)) is None:
            is_straight = self.tool in (Tool.LINE, Tool.SEGMENT)
            at, contacts = snapped_point(base, mouse, pivots=tuple(map(base.at, self.anchors)) if is_straight else ())
            name = next(base.free_names())
            return UnfinishedShape(self.tool, base.with_points({name: at}), (*self.anchors, name), contacts)
        if name in self.anchors:
            return replace(self, contacts=(), closed=len(self.anchors) > 2)
        return UnfinishedShape(self.tool, base, (*self.anchors, name))

    def _circle_clicked(self, mouse: BoardCursor) -> UnfinishedShape:
        name = point_under(self.base, mouse)
        at, contacts = (self.base.at(name), ()) if name else snapped_point(self.base, mouse)
        if self.anchors and not name:
            at, contacts = snapped_size(self.base, BoardShape(ShapeKind.CIRCLE, self.anchors), mouse)
        if self.anchors and abs(mouse.at - self.base.at(self.anchors[0])) < 4 * mouse.pixel:
            return self
        return self if at in self.anchors else UnfinishedShape(self.tool, self.base, (*self.anchors, at), contacts)


def point_under(board: Board, mouse: BoardCursor) -> str | None:
    """Return the name of the point under the mouse in the 2D drawing `board`, or None.

    The drawing has a circle in which its shapes are inverted. That circle's centre counts as a point, named "O".
    """
    target = drag_target_at(replace(board, shapes=()), mouse)
    return target.item if target and isinstance(target.item, str) and not target.by_image else None


def with_chessboard(board: Board) -> Board:
    """Return a copy of a 2D drawing with a chessboard added, to show how inversion in a circle bends a grid.

    The chessboard is inscribed in that circle, so its inverted image surrounds it.
    """
    center, radius = complex(board.circle.center), board.circle.radius
    return board.with_shape(BoardShape(ShapeKind.CHESSBOARD, (center, center + radius * unit(1 + 1j))))


def with_picture(board: Board, bitmap: Bitmap) -> Board:
    """Return a copy of a 2D drawing with a bitmap added, to show how inversion in a circle distorts a picture.

    The bitmap is placed just outside that circle, so its inverted image lies inside.
    """
    circle = board.circle
    corner = complex(bitmap.aspect, 1) * 0.65 * circle.radius / max(bitmap.aspect, 1)
    # There is more room to the right of the circle. But below it, the bitmap lands on the sphere's visible side.
    way, reach = (-1j, corner.imag) if BoardOverlay.SPHERE in board.show else (1, corner.real)
    center = circle.center + way * (1.05 * circle.radius + reach)
    return board.with_shape(BoardShape(ShapeKind.PICTURE, (center, center + corner), bitmap=bitmap))
