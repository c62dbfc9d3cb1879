"""Hit-testing, dragging and snapping, for a canvas on which users draw shapes and see them inverted in a circle."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.inversive import snapping
from sphcov_gui.engine.inversive.circles import Circle, Curve, Line, distance, line_through, unit
from sphcov_gui.engine.inversive.mobius import pairs_of
from sphcov_gui.engine.inversive.snapping import Contact, Locus, Relation
from sphcov_gui.engine.inversive.sphere import EQUATOR
from sphcov_gui.model.board.board import CENTER, Board, BoardOverlay, BoardShape, Item, ShapeKind

_GRAB_POINT, _GRAB_CURVE, _SNAP, _SNAP_TO_GRID = 11.0, 7.0, 7.0, 5.0  # pixels
_GRID_PIXELS = 56  # the least distance between grid lines
_RIGHT_ANGLE_SNAP = math.radians(4)

Snapped = tuple[Board, tuple[Contact, ...]]
"""The result of dragging a shape in a 2D drawing: the new drawing, and what the shape snapped to."""


def round_step(least: float) -> float:
    """Return the smallest number that is 1, 2 or 5 times a power of ten, and is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))


def grid_step(pixel: float) -> float:
    """Return the spacing of a 2D drawing's background grid. `pixel` is one pixel's length in the drawing's units."""
    return round_step(_GRID_PIXELS * pixel)


@dataclass(frozen=True)
class BoardCursor:
    """The mouse pointer over a 2D drawing: its position, the size of a pixel there, and whether it snaps to shapes."""

    at: complex
    pixel: float
    """The length of one screen pixel at the mouse's position, in the units of the drawing under the mouse."""
    snaps: bool = True

    @property
    def reach(self) -> float:
        """The greatest distance over which the mouse snaps to a point or curve, in the drawing's units.

        It is negative if snapping is off.
        """
        return _SNAP * self.pixel if self.snaps else -1.0

    def inverted(self, circle: Circle) -> BoardCursor | None:
        image = circle.invert(self.at)
        if image is None:
            return None
        return BoardCursor(image, self.pixel * abs(image - circle.center) / abs(self.at - circle.center), self.snaps)

    def rounded(self, value: complex) -> complex:
        """Snap a position to a nearby grid point, or else round it to about the size of a pixel."""
        on_grid = _to_multiple(value, grid_step(self.pixel) / 2)
        if self.snaps and abs(on_grid - value) <= _SNAP_TO_GRID * self.pixel:
            return on_grid
        return _to_multiple(value, round_step(self.pixel / 2))


def _to_multiple(value: complex, step: float) -> complex:
    return complex(*(round(round(part / step) * step, 12) + 0.0 for part in (value.real, value.imag)))


@dataclass(frozen=True)
class DragTarget:
    """The thing that the mouse has grabbed, on a canvas where users draw shapes and see them inverted in a circle.

    It is a point, a whole shape, one of the points that define a shape, or that circle.
    """

    item: Item | None
    """Identifies what the user is dragging in a 2D drawing: a point by its name, or a shape by its index.

    The drawing also has a circle in which its shapes are inverted. None means that the user is resizing that circle.
    """
    anchor: int | None = None
    """Which point of a drawn shape is being dragged, as an index into the points that define the shape.

    None means that the whole shape is dragged.
    """
    by_image: bool = False
    """True if the user is dragging not a drawn shape itself, but its image under inversion in a circle.

    The shape then moves so that its image follows the mouse.
    """


def drag_target_at(board: Board, mouse: BoardCursor, interiors: bool = True) -> DragTarget | None:
    """Return the point or shape that the mouse would grab in the 2D drawing `board`, or None if nothing is near.

    Points take priority over curves. If `interiors` is true, a filled shape can also be grabbed from inside.
    """
    circle, shown = board.circle, BoardOverlay.IMAGES in board.show
    spots = [(at, DragTarget(name)) for name, at in board.points.items()] + [(circle.center, DragTarget(CENTER))]
    spots += [(at, DragTarget(index, place)) for index, place, at in handles(board)]
    if shown:
        images = ((circle.invert(at), name) for name, at in board.points.items())
        spots += [(image, DragTarget(name, by_image=True)) for image, name in images if image is not None]
    # Distances are rounded to whole pixels, so that the earlier candidate wins a near tie. Thus a point or shape
    # wins over an inverted image.
    at, target = min(spots, key=lambda spot: round(abs(spot[0] - mouse.at) / mouse.pixel))
    if abs(at - mouse.at) <= _GRAB_POINT * mouse.pixel:
        return target
    curves = [(distance(circle, mouse.at) / mouse.pixel, DragTarget(None))]
    for by_image, each in ((False, mouse), (True, mouse.inverted(circle) if shown else None)):
        for index, shape in enumerate(board.shapes if each else ()):
            assert each
            curves.append((_distance(board, shape, each.at) / each.pixel, DragTarget(index, by_image=by_image)))
    pixels, target = min(curves, key=lambda curve: round(min(curve[0], 1e9)))
    if pixels <= _GRAB_CURVE:
        return target
    for index, shape in reversed(list(enumerate(board.shapes if interiors else ()))):
        is_filled = shape.is_rectangle or shape.kind is ShapeKind.POLYGON
        if is_filled and board.outlines[index].winding_number(pairs_of(mouse.at)[:, 0]):
            return DragTarget(index)
    return None


def handles(board: Board) -> Iterator[tuple[int, int, complex]]:
    """Yield the handles by which the user can reshape the shapes of a 2D drawing, such as a circle's radius handle.

    Each is (index of the shape, index among the points that define that shape, position).
    """
    for index, shape in enumerate(board.shapes):
        for place, anchor in enumerate(() if shape.kind is ShapeKind.STROKE else shape.anchors):
            # A named point needs no handle, since it can be dragged as a point.
            if not isinstance(anchor, str) and not (shape.is_rectangle and place == 0):
                yield index, place, anchor


def _distance(board: Board, shape: BoardShape, point: complex) -> float:
    if shape.kind in (ShapeKind.LINE, ShapeKind.CIRCLE):
        curve = board.curve(shape)
        return distance(curve, point) if curve else math.inf
    starts, ends = np.array(board.sides(shape)).T
    runs, offsets = ends - starts, point - starts
    shares = np.clip((offsets * runs.conj()).real / np.maximum(np.abs(runs) ** 2, 1e-300), 0, 1)
    return float(np.abs(offsets - shares * runs).min())


def dragged(board: Board, target: DragTarget, start: BoardCursor, mouse: BoardCursor) -> Snapped:
    """Move or resize part of the user's sketch of points and shapes, to follow a mouse drag.

    `board` is the sketch as it was when the drag began. `target` says which part was grabbed, such as a point or a
    whole circle. The mouse went from `start` to `mouse`. Return the changed sketch, and the points or curves that the
    dragged part snapped to.
    """
    if target.by_image:
        start, mouse = start.inverted(board.circle) or start, mouse.inverted(board.circle) or start
    if target.item is None:
        return _resize_inversion(board, mouse)
    if target.item == CENTER:
        return _move_inversion(board, mouse)
    if isinstance(target.item, str):
        at, contacts = snapped_point(board, mouse, target.item)
        return board.with_points({target.item: at}), contacts
    shape = board.shapes[target.item]
    if target.anchor is None or (shape.has_center and target.anchor == 0):
        return _move_shape(board, target.item, mouse.at - start.at, mouse)
    if shape.has_center:
        at, contacts = snapped_size(board, shape, mouse)
    else:
        at, contacts = snapped_point(replace(board, shapes=_others(board, shape)), mouse)
    return board.with_anchors(target.item, {target.anchor: at}), contacts


def snapped_point(
    board: Board, mouse: BoardCursor, name: str = "", pivots: tuple[complex, ...] = ()
) -> tuple[complex, tuple[Contact, ...]]:
    """Snap a point that the user drags or places in a sketch. Return its position and what it snapped to.

    The sketch `board` has lines and circles, and a point O, the centre of a circle of inversion. The user's point snaps
    onto those curves and onto O. Each line is drawn through two points. If the user's point is one of the two, it also
    snaps so that the line passes through O.

    `name` is the point's name, or "" for a new point. If a new point will be the second point of a line, `pivots` holds
    the first.
    """
    center = complex(board.circle.center)
    curves: list[Curve] = [board.circle]
    for shape in board.shapes:
        if name not in shape.anchors:
            curves += [curve] if (curve := board.curve(shape)) and _is_near(board, shape, mouse) else []
        elif shape.kind in (ShapeKind.LINE, ShapeKind.SEGMENT):
            pivots += tuple(board.at(anchor) for anchor in shape.anchors if anchor != name)
    loci: list[Locus] = [(center, Contact(Relation.ON, center))]
    loci += [(curve, Contact(Relation.ON, curve)) for curve in curves]
    loci += [(line, Contact(Relation.THROUGH, center)) for pivot in pivots if (line := line_through(center, pivot))]
    at, contacts = snapping.snap_point(mouse.at, loci, mouse.reach)
    on_grid = mouse.rounded(mouse.at)
    if not contacts:
        return on_grid, ()
    # Prefer a grid point if it lies on the same curves.
    again = snapping.snap_point(on_grid, loci, 1e-9 * mouse.pixel)
    return (on_grid, again[1]) if set(contacts) <= set(again[1]) else (at, contacts)


def snapped_size(board: Board, shape: BoardShape, mouse: BoardCursor) -> tuple[complex, tuple[Contact, ...]]:
    """Snap the drag handle that resizes a drawn circle or rectangle. Return its position and what it snapped to."""
    center = board.at(shape.anchors[0])
    offset = mouse.at - center
    size = max(abs(offset), _GRAB_POINT * mouse.pixel)
    if shape.is_rectangle:
        upright = unit(complex(shape.aspect, 1))
        turn = cmath.phase(unit(offset) / upright)
        square = round(turn / (math.pi / 2)) * math.pi / 2
        snaps = mouse.snaps and abs(turn - square) <= _RIGHT_ANGLE_SNAP
        return center + size * upright * cmath.rect(1, square if snaps else turn), ()
    others = [complex(board.circle.center), board.circle, *_whole_curves(board, shape)]
    radius, contacts = snapping.snap_radius(Circle(center, size), others, mouse.reach)
    return center + unit(offset) * (radius if contacts else mouse.rounded(size).real), contacts


def _is_near(board: Board, shape: BoardShape, mouse: BoardCursor) -> bool:
    return _distance(board, shape, mouse.at) <= mouse.reach


def _others(board: Board, shape: BoardShape) -> tuple[BoardShape, ...]:
    """Return the shapes in the user's sketch that stay still while `shape` is dragged.

    Two shapes can be built on the same named point, as segments AB and BC are. Dragging one then changes the other, so
    such shapes are left out.
    """
    names = {anchor for anchor in shape.anchors if isinstance(anchor, str) and anchor != CENTER}
    return tuple(other for other in board.shapes if other is not shape and names.isdisjoint(other.anchors))


def _whole_curves(board: Board, moving: BoardShape | None = None) -> list[Curve]:
    shapes = _others(board, moving) if moving else [shape for shape in board.shapes if CENTER not in shape.anchors]
    return [curve for shape in shapes if shape.kind is not ShapeKind.SEGMENT and (curve := board.curve(shape))]


def _resize_inversion(board: Board, mouse: BoardCursor) -> Snapped:
    center = board.circle.center
    size = max(abs(mouse.at - center), _GRAB_POINT * mouse.pixel)
    if center == EQUATOR.center and abs(size - EQUATOR.radius) <= mouse.reach:
        return replace(board, circle=EQUATOR), ()
    others = [*_whole_curves(board), *board.points.values()]
    radius, contacts = snapping.snap_radius(Circle(center, size), others, mouse.reach)
    return replace(board, circle=Circle(center, radius if contacts else mouse.rounded(size).real)), contacts


def _move_inversion(board: Board, mouse: BoardCursor) -> Snapped:
    radius, curves = board.circle.radius, _whole_curves(board)
    loci: list[Locus] = [(at, Contact(Relation.ON, at)) for at in (0j, *board.points.values())]
    loci += [(curve, Contact(Relation.ON, curve)) for curve in curves]
    loci += [(side, Contact(Relation.ON, side)) for side in _sides_near(board, mouse)]
    loci += snapping.center_loci(radius, [curve for curve in curves if isinstance(curve, Circle)])
    loci += [locus for locus in snapping.center_loci(radius, curves) if _touches_line(locus[1])]
    center, contacts = snapping.snap_point(mouse.at, loci, mouse.reach)
    return replace(board, circle=Circle(center if contacts else mouse.rounded(center), radius)), contacts


def _touches_line(contact: Contact) -> bool:
    return isinstance(contact.other, Line) and contact.relation is Relation.TANGENT


def _sides_near(board: Board, mouse: BoardCursor) -> Iterator[Line]:
    for shape in board.shapes:
        if (
            shape.kind in (ShapeKind.SEGMENT, ShapeKind.POLYGON)
            and CENTER not in shape.anchors
            and _is_near(board, shape, mouse)
        ):
            yield from filter(None, (line_through(*side) for side in board.sides(shape)))


def _move_shape(board: Board, index: int, by: complex, mouse: BoardCursor) -> Snapped:
    shape = board.shapes[index]
    if CENTER in shape.anchors:
        return board, ()
    curve, center = board.curve(shape), complex(board.circle.center)
    leader, loci = board.at(shape.anchors[0]), []
    if isinstance(curve, Circle):
        leader = curve.center
        loci = snapping.center_loci(curve.radius, [center, board.circle, *_whole_curves(board, shape)])
    elif isinstance(curve, Line):
        loci = snapping.sliding_loci(curve.direction, board.circle)
    if shape.has_center:
        loci.append((center, Contact(Relation.ON, center)))
    at, contacts = snapping.snap_point(leader + by, loci, mouse.reach)
    by = (at if contacts else mouse.rounded(at)) - leader
    moved = {place: board.at(anchor) + by for place, anchor in enumerate(shape.anchors)}
    return board.with_anchors(index, moved), contacts
