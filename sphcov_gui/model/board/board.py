"""The figures on the inversion board. A `Board` is immutable: each edit returns a new one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import count

from sphcov_gui.engine.inversive.circles import Circle, Curve, curve_through, line_through
from sphcov_gui.engine.inversive.mobius import PlaneArcs
from sphcov_gui.engine.inversive.sphere import EQUATOR
from sphcov_gui.formats.bitmaps import Bitmap

CENTER = "O"
"""The name of the centre of inversion."""
PRIME = "′"
CHESSBOARD_SQUARES = 8
"""The number of squares along each side of the chessboard."""
FARTHEST, LEAST_RADIUS = 1e6, 1e-4
"""Limits on coordinates and on the radius of inversion, within which double precision places every pixel."""
MOST_POINTS, MOST_SHAPES, MOST_ANCHORS = 200, 200, 2000
_LETTERS = "ABCDEFGHJKLMPQRSUVWXYZ"  # T is kept for the points of contact of the tangents

Anchor = str | complex
"""A point that defines a shape: the name of a point that shapes can share, or a position of the shape's own."""
Item = str | int
"""Identifies something on the board: a point by its name, or a shape by its index."""


class ShapeKind(StrEnum):
    LINE = "line"
    SEGMENT = "segment"
    CIRCLE = "circle"
    """A circle is defined by its centre and a point on it, or else by three points on it."""
    POLYGON = "polygon"
    STROKE = "stroke"
    CHESSBOARD = "chessboard"
    """A chessboard, like a picture, is defined by its centre and its upper right corner."""
    PICTURE = "picture"


class BoardOverlay(StrEnum):
    """The optional layers that the inversion board can show besides its figures."""

    IMAGES = "images"
    PRODUCT = "product"
    TANGENTS = "tangents"
    ANGLES = "angles"
    SPHERE = "sphere"


class ProofStep(StrEnum):
    """A step of a geometric proof, which a lesson draws on the inversion board, using its first points or lines."""

    SIMILAR = "similar"
    THALES = "thales"
    PARALLEL = "parallel"
    DISTANCE = "distance"
    COLLINEAR = "collinear"
    PTOLEMY = "ptolemy"


@dataclass(frozen=True)
class BoardShape:
    kind: ShapeKind
    anchors: tuple[Anchor, ...]
    label: str = ""
    bitmap: Bitmap | None = None

    @property
    def is_rectangle(self) -> bool:
        return self.kind in (ShapeKind.CHESSBOARD, ShapeKind.PICTURE)

    @property
    def has_center(self) -> bool:
        """Whether the shape is defined by a centre and by a handle that sets its size."""
        return self.is_rectangle or (self.kind is ShapeKind.CIRCLE and len(self.anchors) == 2)

    @property
    def aspect(self) -> float:
        return self.bitmap.aspect if self.bitmap else 1.0


@dataclass(frozen=True)
class Board:
    """The inversion board: a drawing in the plane, of points and shapes with a circle in which they are inverted.

    Display settings are ignored when two boards are compared for equality.
    """

    circle: Circle = EQUATOR
    """The circle of inversion."""
    points: Mapping[str, complex] = field(default_factory=dict)
    shapes: tuple[BoardShape, ...] = ()
    show: frozenset[BoardOverlay] = field(default=frozenset({BoardOverlay.IMAGES}), compare=False)
    proof: ProofStep | None = field(default=None, compare=False)
    view: tuple[complex, complex] | None = field(default=None, compare=False)
    """The lower left and upper right corners of the initial view, or None to fit the view to the figures."""

    def at(self, anchor: Anchor) -> complex:
        if isinstance(anchor, str):
            return complex(self.circle.center if anchor == CENTER else self.points[anchor])
        return anchor

    def corners(self, shape: BoardShape) -> list[complex]:
        """Return the positions of the points that define a shape, or a chessboard's or picture's corners,
        anticlockwise.
        """
        if not shape.is_rectangle:
            return [self.at(anchor) for anchor in shape.anchors]
        (center, up), aspect = self.frame(shape), shape.aspect
        return [center + up * complex(x * aspect, y) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]

    def frame(self, shape: BoardShape) -> tuple[complex, complex]:
        """Return the centre of a chessboard or picture, and a vector along its width whose length is
        half its height.
        """
        center, corner = map(self.at, shape.anchors)
        return center, (corner - center) / complex(shape.aspect, 1)

    def curve(self, shape: BoardShape) -> Curve | None:
        """Return the circle or line on which a shape lies, or None if it has none."""
        if shape.kind in (ShapeKind.LINE, ShapeKind.SEGMENT):
            return line_through(*self.corners(shape))
        if shape.kind is not ShapeKind.CIRCLE:
            return None
        first, *others = self.corners(shape)
        if len(others) == 2:
            return curve_through(first, *others)
        return Circle(first, abs(others[0] - first)) if others[0] != first else None

    def sides(self, shape: BoardShape) -> list[tuple[complex, complex]]:
        """Return the end points of each straight side of a shape. A line or a circle has none."""
        if shape.kind in (ShapeKind.LINE, ShapeKind.CIRCLE):
            return []
        corners = self.corners(shape)
        following = corners[1:] if shape.kind in (ShapeKind.SEGMENT, ShapeKind.STROKE) else corners[1:] + corners[:1]
        return list(zip(corners, following, strict=False))

    @cached_property
    def outlines(self) -> tuple[PlaneArcs, ...]:
        """The outline of each shape, as arcs and straight pieces."""
        return tuple(map(self._outline, self.shapes))

    def _outline(self, shape: BoardShape) -> PlaneArcs:
        if shape.kind in (ShapeKind.LINE, ShapeKind.CIRCLE):
            curve = self.curve(shape)
            return PlaneArcs.whole(curve) if curve else PlaneArcs.joined([])
        return PlaneArcs.polyline(self.corners(shape), closed=shape.kind not in (ShapeKind.SEGMENT, ShapeKind.STROKE))

    @property
    def shows_circle(self) -> bool:
        """Whether the circle of inversion is drawn.

        It is hidden while Ptolemy's theorem is stated without inversion.
        """
        return BoardOverlay.IMAGES in self.show or self.proof is not ProofStep.PTOLEMY

    def has(self, item: Item | None) -> bool:
        return item in self.points if isinstance(item, str) else item is not None and item < len(self.shapes)

    def free_names(self) -> Iterator[str]:
        names = (f"{letter}{number or ''}" for number in count() for letter in _LETTERS)
        return (name for name in names if name not in self.points)

    # Edits.

    def with_points(self, positions: Mapping[str, complex]) -> Board:
        """Return a board with these named points added or moved."""
        return replace(self, points={**self.points, **positions})

    def with_shape(self, shape: BoardShape) -> Board:
        """Return a board with this shape added. A new picture replaces the old one, since the board holds only one."""
        kept = tuple(old for old in self.shapes if not (old.bitmap and shape.bitmap))
        return replace(self, shapes=(*kept, shape))

    def with_anchors(self, index: int, positions: Mapping[int, complex]) -> Board:
        """Return a board on which some defining points of shape `index` have moved, except the centre of inversion.

        `positions` maps an index in the shape's `anchors` to a new position. Shapes that share those points move
        too.
        """
        shape, anchors, named = self.shapes[index], list(self.shapes[index].anchors), {}
        for place, position in positions.items():
            if not isinstance(anchor := anchors[place], str):
                anchors[place] = position
            elif anchor != CENTER:
                named[anchor] = position
        shapes = (*self.shapes[:index], replace(shape, anchors=tuple(anchors)), *self.shapes[index + 1 :])
        return replace(self, shapes=shapes).with_points(named)

    def without(self, item: Item) -> Board:
        """Return the board without `item`, which is a point's name or a shape's index.

        A point is removed with the shapes that use it, and a shape with the points that no other shape uses.
        """
        if isinstance(item, str):
            shapes, gone = tuple(shape for shape in self.shapes if item not in shape.anchors), {item}
        else:
            shapes = self.shapes[:item] + self.shapes[item + 1 :]
            names = {anchor for anchor in self.shapes[item].anchors if isinstance(anchor, str)}
            gone = names.difference(*(shape.anchors for shape in shapes))
        return replace(self, shapes=shapes, points={name: at for name, at in self.points.items() if name not in gone})

    def interpolated(self, goal: Board, share: float) -> Board:
        """Interpolate linearly from this board to `goal`, by the fraction `share`. Figures with no match are as in
        `goal`.
        """
        if share >= 1:
            return goal

        def between(start: Anchor, end: Anchor) -> Anchor:
            return end if isinstance(start, str) or isinstance(end, str) else start + share * (end - start)

        shapes = list(goal.shapes)
        for index, (old, new) in enumerate(zip(self.shapes, goal.shapes, strict=False)):
            if old.kind is new.kind and len(old.anchors) == len(new.anchors):
                shapes[index] = replace(new, anchors=tuple(map(between, old.anchors, new.anchors)))
        points = {name: end + (1 - share) * (self.points.get(name, end) - end) for name, end in goal.points.items()}
        center = self.circle.center + share * (goal.circle.center - self.circle.center)
        radius = self.circle.radius + share * (goal.circle.radius - self.circle.radius)
        return replace(goal, circle=Circle(center, radius), points=points, shapes=tuple(shapes))

    def why_too_large(self) -> str:
        """Return the limit on size that the board exceeds, as a phrase, or "" if it can be saved."""
        if len(self.points) > MOST_POINTS or len(self.shapes) > MOST_SHAPES:
            return f"the board holds at most {MOST_POINTS} points and {MOST_SHAPES} shapes"
        if any(len(shape.anchors) > MOST_ANCHORS for shape in self.shapes):
            return f"a shape has at most {MOST_ANCHORS} points"
        positions = [self.circle.center, *self.points.values()]
        positions += [anchor for shape in self.shapes for anchor in shape.anchors if not isinstance(anchor, str)]
        if not all(abs(position) <= FARTHEST for position in positions):
            return f"the board ends {FARTHEST:,.0f} units from the origin"
        if not LEAST_RADIUS <= self.circle.radius <= FARTHEST:
            return f"the radius of inversion must be from {LEAST_RADIUS:g} to {FARTHEST:,.0f}"
        return ""


DEFAULT_BOARD = Board(
    points={"P": 1 - 0.75j, "A": -2.5 - 0.5j, "B": -3 - 3j, "C": -0.25 - 2.5j},
    shapes=(BoardShape(ShapeKind.POLYGON, ("A", "B", "C")), BoardShape(ShapeKind.CIRCLE, (3 + 1.5j, 4 + 1.5j))),
    show=frozenset({BoardOverlay.IMAGES, BoardOverlay.PRODUCT, BoardOverlay.SPHERE}),
)
"""The board that is shown until the user changes it."""
