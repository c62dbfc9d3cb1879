"""Greys out the part of a view that lies outside the region to be covered, by tiling it with quadrilaterals.

The user may ask for only a region of the sphere to be covered, and its shape can be too complex for a shader to test.
So its boundary is approximated by line segments, and the view is cut into horizontal strips at their ends (a
trapezoidal decomposition). No segments cross within a strip, and each segment's direction tells which side of it is
outside.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.holes.regional import pieces_outline
from sphcov_gui.engine.pictures.section import Section, section_of
from sphcov_gui.engine.recursion.nodes import Node
from sphcov_gui.engine.region import EDGE, Polygon, Region
from sphcov_gui.scene.parts.curves import CircleArcs
from sphcov_gui.scene.parts.projections import Projection

_BLOCK = 1 << 18  # the pairs of a point and an edge that are tested at a time
_OFF_CENTER = np.array([3.7, 2.3])  # pixels; a region that is a mere line often runs through the very middle
_DECIMALS = 4  # the decimals to which pixel coordinates are rounded
_JUST_INSIDE = 1e-8  # radians; where the region is thinner than this, it counts as a mere line


@dataclass(frozen=True, eq=False)
class RegionShape:
    """The region to be covered, on a 2-sphere or a circle, in a form that suits drawing.

    The region is the union of `pieces`. Each piece is given as a set of caps, and consists of the points that lie in
    none of them.
    """

    pieces: tuple[Constellation, ...]
    corners: Floats | None = None
    """The corners of the region to be covered, if it is a single spherical polygon.

    They give the region's boundary directly, which is otherwise slow to compute.
    """

    @staticmethod
    @lru_cache(maxsize=2)
    def of(region: Region) -> RegionShape:
        first, *others = region.parts
        return RegionShape(
            region.pieces, np.array(first.corners) if isinstance(first, Polygon) and not others else None
        )

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Return a mask of the points (m, d) of the sphere that lie in the region to be covered."""
        firsts = np.cumsum([0, *map(len, self.pieces)])
        inside = np.ones(len(points), dtype=bool)
        if np.all(np.diff(firsts) > 0):  # else some piece has no edge, and is everything
            edges, block = self._all_edges, max(1, _BLOCK // firsts[-1])
            for low in range(0, len(points), block):
                beyond = angle_between(points[low : low + block, None], edges.centers) < edges.angles - EDGE
                inside[low : low + block] = ~np.logical_or.reduceat(beyond, firsts[:-1], axis=1).all(axis=1)
        return inside

    @cached_property
    def _all_edges(self) -> Constellation:
        """All the edges of the region to be covered, in one array so that points can be tested against them quickly.

        Each edge is stored as a cap that covers its outer side.
        """
        centers = np.vstack([piece.centers for piece in self.pieces])
        return Constellation(centers, np.concatenate([piece.angles for piece in self.pieces]))

    @cached_property
    def edge(self) -> CircleArcs:
        """The boundary of the region to be covered, as directed arcs on a 2-sphere.

        Someone who walks along an arc, on the outside of the sphere, has the region on their right.
        """
        if self.corners is None:
            return CircleArcs.of(pieces_outline(self.pieces))
        sides = CircleArcs.joining(self.corners)
        longest = sides.subset(np.argmax(sides.stop, keepdims=True))
        return sides if self._is_on_right(longest)[0] else CircleArcs.joining(self.corners[::-1])

    @cached_property
    def bounds_area(self) -> NDArray[np.bool_]:
        """A mask of those boundary arcs of the region to be covered that have some of the region's area beside them.

        It is false where the region has no width, and is only a curve.
        """
        return self._is_on_right(self.edge) if self.corners is None else np.ones(len(self.edge), dtype=bool)

    def _is_on_right(self, arcs: CircleArcs) -> NDArray[np.bool_]:
        points, axes = arcs.midpoints, np.cross(arcs.u, arcs.v)
        leftward = axes - np.sum(axes * points, axis=1, keepdims=True) * points
        leftward /= np.maximum(np.linalg.norm(leftward, axis=1, keepdims=True), np.finfo(float).tiny)
        return self.contains(points - _JUST_INSIDE * leftward)


@lru_cache(maxsize=2)
def region_shape_at(region: Region | None, node: Node, section: Section | None = None) -> RegionShape | None:
    """Return the part of the region to be covered that lies on the sphere being drawn, or None if there is no limit.

    `node` holds the sphere being drawn, which is the original sphere or a cap's rim. If that sphere has too many
    dimensions to draw, the result lies on `section`, a 2-sphere that slices it. The region is checked in convex pieces,
    and on a cap's rim the result includes only the piece being checked.
    """
    if region is None or (node.path and not node.edges.any()):
        return None
    shape = RegionShape((node.caps.subset(node.edges),)) if node.path else RegionShape.of(region)
    if node.dimension <= 3 or section is None:
        return shape
    return RegionShape(tuple(section_of(piece, section.axes, section.center).caps for piece in shape.pieces))


def draw_outside(view: Projection, shape: RegionShape) -> None:
    """Outline the region to be covered, which is `shape`, on a drawn sphere, plane or map. Grey out the rest."""
    chords, arc = view.trace(shape.edge)
    with_area = chords[shape.bounds_area[arc]]
    view.surface.outside = outside_quads(view, with_area[:, ::-1] if view.is_mirrored else with_area, shape.contains)
    view.picture.segments(chords, view.picture.theme.edge, 2.2)


def outside_quads(view: Projection, chords: Floats, contains: Callable[[Floats], NDArray[np.bool_]]) -> Floats:
    """Return quadrilaterals (m, 4, 2), in pixels, that tile the part of a drawing outside the region to be covered.

    `chords` (k, 2, 3) are line segments along the region's boundary, with the region on their right. The view is cut
    into horizontal strips. If no segment enters a strip, `contains` is called on one point of the sphere in that strip,
    to ask whether the point is in the region.
    """
    whole, half = view.surface.box, view.picture.half
    low, high = np.maximum(whole[:2] - 1, -half), np.minimum(whole[2:] + 1, half)
    if np.any(low >= high):
        return np.empty((0, 4, 2))
    starts, ends = _clipped(chords[:, 0, :2], chords[:, 1, :2], low, high)
    starts, ends = np.round(starts, _DECIMALS), np.round(ends, _DECIMALS)  # so that segments which meet have equal y
    bottoms, tops = np.minimum(starts[:, 1], ends[:, 1]), np.maximum(starts[:, 1], ends[:, 1])
    levels = np.unique(np.concatenate([bottoms, tops, [low[1], high[1]]]))
    strips = np.column_stack([levels[:-1], levels[1:]])

    # For each segment and each strip that it crosses, find its x at the strip's bottom and top. Sort from left to
    # right.
    first = np.searchsorted(levels, bottoms)
    counts = np.searchsorted(levels, tops) - first
    chord = np.repeat(np.arange(len(starts)), counts)
    strip = first[chord] + np.arange(len(chord)) - np.repeat(np.cumsum(counts) - counts, counts)
    start, run = starts[chord], (ends - starts)[chord]
    xs = start[:, :1] + (strips[strip] - start[:, 1:]) / run[:, 1:] * run[:, :1]
    order = np.lexsort((xs.sum(axis=1), strip))
    strip, xs, rises = strip[order], xs[order], run[order, 1] > 0

    is_first, is_last = np.diff(strip, prepend=-1) != 0, np.diff(strip, append=len(strips)) != 0
    following = np.where(is_last[:, None], high[0], np.roll(xs, -1, axis=0))
    before, after = is_first & rises, ~rises

    uncrossed = strips[np.setdiff1d(np.arange(len(strips)), strip)]
    uncrossed = uncrossed[~contains(view.surface.points_at(_pixels_in(uncrossed, whole, low, high)))]
    return np.concatenate(
        [
            _quads(strips[strip[before]], low[0], xs[before]),
            _quads(strips[strip[after]], xs[after], following[after]),
            _quads(uncrossed, low[0], high[0]),
        ]
    )


def _clipped(starts: Floats, ends: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    run = ends - starts
    with np.errstate(divide="ignore", invalid="ignore"):
        one, other = (low - starts) / run, (high - starts) / run
    enter = np.fmax.reduce(np.minimum(one, other), axis=1, initial=0)[:, None]
    leave = np.fmin.reduce(np.maximum(one, other), axis=1, initial=1)[:, None]
    kept = (enter < leave)[:, 0]
    starts, ends, run, enter, leave = starts[kept], ends[kept], run[kept], enter[kept], leave[kept]
    return np.clip(starts + enter * run, low, high), np.clip(ends - (1 - leave) * run, low, high)


def _pixels_in(strips: Floats, whole: Floats, low: Floats, high: Floats) -> Floats:
    """Return one sample pixel in each horizontal strip of a view. Each row of `strips` is a bottom y and a top y.

    The samples should hit the drawn sphere, so they lie as near as possible to the middle of `whole`, its bounding box.
    `low` and `high` are the corners of the part of that box that is on screen.
    """
    middle, margins = np.clip((whole[:2] + whole[2:]) / 2 + _OFF_CENTER, low, high), np.diff(strips)[:, 0] / 4
    heights = np.clip(middle[1], strips[:, 0] + margins, strips[:, 1] - margins)
    return np.column_stack([np.full(len(strips), middle[0]), heights])


def _quads(strips: Floats, left: Floats | float, right: Floats | float) -> Floats:
    """Return the corners (m, 4, 2) of trapezoids whose bottom and top are horizontal.

    Each row of `strips` is a bottom y and a top y. `left` and `right` give the x of the two sides at those heights.
    """
    lefts, rights = np.broadcast_to(left, strips.shape), np.broadcast_to(right, strips.shape)
    xs = np.column_stack([lefts[:, 0], rights[:, 0], rights[:, 1], lefts[:, 1]])
    return np.stack([xs, strips[:, [0, 0, 1, 1]]], axis=-1)
