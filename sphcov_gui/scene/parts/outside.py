"""Greys out the rest of the sphere, when the user asks for only a region of it to be covered.

The region's boundary is approximated by line segments on screen. The area outside it is then split into trapezoids with
horizontal tops and bottoms, which are easy to paint.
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
    """The region of a 2-sphere or circle that the user wants covered, in a form that suits drawing.

    The region is the union of `pieces`. Each piece is stored as a set of caps, and is what remains of the sphere when
    those caps are removed.
    """

    pieces: tuple[Constellation, ...]
    corners: Floats | None = None
    """The corners of the region that the user wants covered, if that region is a single spherical polygon."""

    @staticmethod
    @lru_cache(maxsize=2)
    def of(region: Region) -> RegionShape:
        first, *others = region.parts
        return RegionShape(
            region.pieces, np.array(first.corners) if isinstance(first, Polygon) and not others else None
        )

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Return a mask of the sphere's points (m, d) that lie in this region."""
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
        """The auxiliary caps whose rims bound this region of the sphere, joined into one set for quick tests of points.

        The region is stored as pieces. Each piece is what remains of the sphere when some of these caps are removed.
        """
        centers = np.vstack([piece.centers for piece in self.pieces])
        return Constellation(centers, np.concatenate([piece.angles for piece in self.pieces]))

    @cached_property
    def edge(self) -> CircleArcs:
        """The boundary of this region of a 2-sphere, as directed arcs.

        Seen from outside the sphere, the region lies to the right of each arc.
        """
        if self.corners is None:
            return CircleArcs.of(pieces_outline(self.pieces))
        # A polygon's corners give its boundary without a slow search among its pieces.
        sides = CircleArcs.joining(self.corners)
        longest = sides.subset(np.argmax(sides.stop, keepdims=True))
        return sides if self._is_on_right(longest)[0] else CircleArcs.joining(self.corners[::-1])

    @cached_property
    def bounds_area(self) -> NDArray[np.bool_]:
        """For each arc of this region's boundary, whether the region has any area beside that arc.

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
    """Return the shape to draw for `region`, the part of the sphere that the user wants covered.

    `node` says what is being drawn: the whole sphere, or just one cap's rim. For S³ and above, `section` may narrow
    that to a 2D slice. The result is the part of the region within what is drawn.

    Return None if there is no region, or if a rim is drawn and the region's boundary does not cross it.
    """
    if region is None or (node.path and not node.edges.any()):
        return None
    # The region is checked one convex piece at a time, and a rim has the edges of that piece only.
    shape = RegionShape((node.caps.subset(node.edges),)) if node.path else RegionShape.of(region)
    if node.dimension <= 3 or section is None:
        return shape
    return RegionShape(tuple(section_of(piece, section.axes, section.center).caps for piece in shape.pieces))


def draw_outside(view: Projection, shape: RegionShape) -> None:
    """Outline `shape`, the region that the user wants covered, on a drawing of the sphere. Grey out the rest."""
    # A shader can test a pixel against one rim, but not against a union of pieces. So the outside is tiled here.
    chords, arc = view.trace(shape.edge)
    with_area = chords[shape.bounds_area[arc]]
    view.surface.outside = outside_quads(view, with_area[:, ::-1] if view.is_mirrored else with_area, shape.contains)
    view.picture.segments(chords, view.picture.theme.edge, 2.2)


def outside_quads(view: Projection, chords: Floats, contains: Callable[[Floats], NDArray[np.bool_]]) -> Floats:
    """Return quadrilaterals (m, 4, 2), in pixels, that tile the part of a drawn sphere outside a given region.

    `chords` (k, 2, 3) holds k line segments along the region's boundary, directed so that the region is on their right.
    Each end point is x and y in pixels, and a depth that is ignored. `contains` tests whether points of the sphere lie
    in the region.
    """
    whole, half = view.surface.box, view.picture.half
    low, high = np.maximum(whole[:2] - 1, -half), np.minimum(whole[2:] + 1, half)
    if np.any(low >= high):
        return np.empty((0, 4, 2))
    starts, ends = _clipped(chords[:, 0, :2], chords[:, 1, :2], low, high)
    starts, ends = np.round(starts, _DECIMALS), np.round(ends, _DECIMALS)  # so that segments which meet have equal y
    bottoms, tops = np.minimum(starts[:, 1], ends[:, 1]), np.maximum(starts[:, 1], ends[:, 1])
    # Cut the view into strips at the segments' ends. Within a strip no segments cross, and each segment's direction
    # tells which side of it is outside.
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

    # A strip that no segment enters is wholly inside or outside, so one point decides.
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
    """Return one sample pixel in each horizontal strip of the screen, on the drawn sphere if possible.

    Each row of `strips` is a bottom y and a top y. `whole` is the sphere's bounding box on screen. `low` and `high` are
    opposite corners of the visible part of that box.
    """
    # A pixel near the middle of the box is likely to be on the sphere.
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
