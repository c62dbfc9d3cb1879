"""The data of a teaching tool in which users draw points and shapes, and see them inverted in a circle.

A `Board` holds one such drawing. It is immutable: each edit returns a new `Board`.
"""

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
"""Users can draw shapes and see them inverted in a circle. This is the name of that circle's centre."""
PRIME = "′"
CHESSBOARD_SQUARES = 8
"""The number of squares along each side of a chessboard, which users can draw to see how inversion bends it."""
FARTHEST, LEAST_RADIUS = 1e6, 1e-4
"""Limits for shapes that users draw and invert in a circle: the largest coordinate, and the circle's least radius.

Within these limits, double precision is enough to draw every pixel correctly.
"""
MOST_POINTS, MOST_SHAPES, MOST_ANCHORS = 200, 200, 2000
_LETTERS = "ABCDEFGHJKLMPQRSUVWXYZ"  # T is reserved for the point where a tangent touches

Anchor = str | complex
"""A point that defines a drawn shape, such as a polygon's corner.

It is either the name of a point, which several shapes can share, or a position given as a complex number.
"""
Item = str | int
"""Identifies one object in a 2D drawing: a point by its name, or a shape by its index."""


class ShapeKind(StrEnum):
    LINE = "line"
    SEGMENT = "segment"
    CIRCLE = "circle"
    """A drawn circle. It is defined by its centre and one point on it, or else by three points on it."""
    POLYGON = "polygon"
    STROKE = "stroke"
    CHESSBOARD = "chessboard"
    """A chessboard that users can draw, to see how circle inversion bends a grid.

    It is defined by its centre and its upper right corner.
    """
    PICTURE = "picture"  # a bitmap, defined by the same two points as a chessboard


class BoardOverlay(StrEnum):
    """The optional layers of a canvas on which users draw shapes and see them inverted in a circle.

    The layers show the inverted shapes, the distances of a point and its inverse from the circle's centre, the
    construction of an inverse by tangents, marked angles, and the drawing projected onto a sphere.
    """

    IMAGES = "images"
    PRODUCT = "product"
    TANGENTS = "tangents"
    ANGLES = "angles"
    SPHERE = "sphere"


class ProofStep(StrEnum):
    """An enumeration of the diagrams that illustrate steps of geometric proofs about inversion in a circle.

    For example, `SIMILAR` is a pair of similar triangles. A lesson can show one such diagram on top of the points and
    lines that a student has drawn.
    """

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
        """Whether this drawn shape is defined by two points: its centre, and a point that sets its size."""
        return self.is_rectangle or (self.kind is ShapeKind.CIRCLE and len(self.anchors) == 2)

    @property
    def aspect(self) -> float:
        return self.bitmap.aspect if self.bitmap else 1.0


@dataclass(frozen=True)
class Board:
    """A 2D drawing of points and shapes, together with a circle in which they are inverted.

    Users edit such a drawing to learn about circle inversion. Positions are complex numbers. Two drawings are equal if
    their geometry is equal, whatever their display settings.
    """

    circle: Circle = EQUATOR
    """Users can draw shapes and see them inverted in a circle. This is that circle."""
    points: Mapping[str, complex] = field(default_factory=dict)
    shapes: tuple[BoardShape, ...] = ()
    show: frozenset[BoardOverlay] = field(default=frozenset({BoardOverlay.IMAGES}), compare=False)
    proof: ProofStep | None = field(default=None, compare=False)
    view: tuple[complex, complex] | None = field(default=None, compare=False)
    """The rectangle of a 2D drawing that is in view when it opens, as its lower left and upper right corners.

    None means that the whole drawing is fitted into the view.
    """

    def at(self, anchor: Anchor) -> complex:
        if isinstance(anchor, str):
            return complex(self.circle.center if anchor == CENTER else self.points[anchor])
        return anchor

    def corners(self, shape: BoardShape) -> list[complex]:
        """Return the positions of the points that define a drawn shape, such as the two ends of a segment.

        A rectangular shape (a chessboard or a bitmap) gives its four corners instead, anticlockwise.
        """
        if not shape.is_rectangle:
            return [self.at(anchor) for anchor in shape.anchors]
        (center, up), aspect = self.frame(shape), shape.aspect
        return [center + up * complex(x * aspect, y) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]

    def frame(self, shape: BoardShape) -> tuple[complex, complex]:
        """Return the centre of a drawn rectangle, and the vector that sets its size and rotation.

        Both are complex numbers. The vector runs parallel to the rectangle's bottom side, and is half as long as the
        rectangle is high.
        """
        center, corner = map(self.at, shape.anchors)
        return center, (corner - center) / complex(shape.aspect, 1)

    def curve(self, shape: BoardShape) -> Curve | None:
        """Return the full circle or line on which a drawn circle, line or segment lies. Other shapes give None."""
        if shape.kind in (ShapeKind.LINE, ShapeKind.SEGMENT):
            return line_through(*self.corners(shape))
        if shape.kind is not ShapeKind.CIRCLE:
            return None
        first, *others = self.corners(shape)
        if len(others) == 2:
            return curve_through(first, *others)
        return Circle(first, abs(others[0] - first)) if others[0] != first else None

    def sides(self, shape: BoardShape) -> list[tuple[complex, complex]]:
        """Return the two end points of each straight side of a drawn shape. Infinite lines and circles have none."""
        if shape.kind in (ShapeKind.LINE, ShapeKind.CIRCLE):
            return []
        corners = self.corners(shape)
        following = corners[1:] if shape.kind in (ShapeKind.SEGMENT, ShapeKind.STROKE) else corners[1:] + corners[:1]
        return list(zip(corners, following, strict=False))

    @cached_property
    def outlines(self) -> tuple[PlaneArcs, ...]:
        """The outline of each shape in this 2D drawing, as circular arcs and straight pieces."""
        return tuple(map(self._outline, self.shapes))

    def _outline(self, shape: BoardShape) -> PlaneArcs:
        if shape.kind in (ShapeKind.LINE, ShapeKind.CIRCLE):
            curve = self.curve(shape)
            return PlaneArcs.whole(curve) if curve else PlaneArcs.joined([])
        return PlaneArcs.polyline(self.corners(shape), closed=shape.kind not in (ShapeKind.SEGMENT, ShapeKind.STROKE))

    @property
    def shows_circle(self) -> bool:
        """Whether to display the circle in which the user's drawn shapes are inverted."""
        # The circle is hidden while a lesson states Ptolemy's theorem, before inversion is used to prove it.
        return BoardOverlay.IMAGES in self.show or self.proof is not ProofStep.PTOLEMY

    def has(self, item: Item | None) -> bool:
        return item in self.points if isinstance(item, str) else item is not None and item < len(self.shapes)

    def free_names(self) -> Iterator[str]:
        names = (f"{letter}{number or ''}" for number in count() for letter in _LETTERS)
        return (name for name in names if name not in self.points)

    # Edits.

    def with_points(self, positions: Mapping[str, complex]) -> Board:
        """Return a copy of this drawing with some points added or moved. `positions` maps their names to positions."""
        return replace(self, points={**self.points, **positions})

    def with_shape(self, shape: BoardShape) -> Board:
        """Return a copy of this drawing with a shape added.

        A drawing holds at most one bitmap, so a shape that is a bitmap replaces any earlier bitmap.
        """
        kept = tuple(old for old in self.shapes if not (old.bitmap and shape.bitmap))
        return replace(self, shapes=(*kept, shape))

    def with_anchors(self, index: int, positions: Mapping[int, complex]) -> Board:
        """Return a copy of this drawing in which some points of one shape, such as a polygon's corners, have moved.

        `index` says which shape. `positions` maps a point's index within that shape to the point's new position. Other
        shapes that share a moved point change too.
        """
        shape, anchors, named = self.shapes[index], list(self.shapes[index].anchors), {}
        for place, position in positions.items():
            if not isinstance(anchor := anchors[place], str):
                anchors[place] = position
            elif anchor != CENTER:  # the centre of inversion never moves with a shape
                named[anchor] = position
        shapes = (*self.shapes[:index], replace(shape, anchors=tuple(anchors)), *self.shapes[index + 1 :])
        return replace(self, shapes=shapes).with_points(named)

    def without(self, item: Item) -> Board:
        """Return a copy of this drawing without one point or shape. `item` is the point's name or the shape's index.

        Removing a point also removes the shapes that use it. Removing a shape also removes its points, unless other
        shapes use them.
        """
        if isinstance(item, str):
            shapes, gone = tuple(shape for shape in self.shapes if item not in shape.anchors), {item}
        else:
            shapes = self.shapes[:item] + self.shapes[item + 1 :]
            names = {anchor for anchor in self.shapes[item].anchors if isinstance(anchor, str)}
            gone = names.difference(*(shape.anchors for shape in shapes))
        return replace(self, shapes=shapes, points={name: at for name, at in self.points.items() if name not in gone})

    def interpolated(self, goal: Board, share: float) -> Board:
        """Return the drawing that lies the fraction `share` of the way from this drawing to `goal`, for an animation.

        Points are matched by name and shapes by index, and they move linearly. Anything in `goal` that has no match is
        already at its final position.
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
        """Return a phrase that says why this drawing is too large to save, or "" if it can be saved.

        The drawing may have too many points or shapes, or its coordinates or sizes may be out of range.
        """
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
"""The sample shapes that users first see in the tool for drawing shapes and inverting them in a circle."""
