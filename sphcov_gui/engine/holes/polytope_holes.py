"""Finds the holes (uncovered areas) on a sphere of any dimension, by way of a convex polytope.

Each cap is the part of the sphere beyond a plane. These planes enclose a convex polytope, together with a large simplex
that keeps it bounded. The polytope sticks out through the sphere exactly where the sphere is uncovered.

Each part that sticks out contains vertices. Because the norm is convex, they are connected by edges that stay outside
the sphere. So the holes are the connected components of the graph of those vertices and edges. This holds whether or
not the polytope contains the origin.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.geometry import sphere_crossing
from sphcov_gui.engine.holes.arcs import with_edges
from sphcov_gui.engine.holes.groups import (
    blocks,
    components,
    distinct_by_group,
    dots,
    flattened,
    greatest_by_group,
    spans,
    split_by_group,
)
from sphcov_gui.engine.holes.nearby import nearest_rims
from sphcov_gui.engine.holes.polytope import TINY_CAP, VERTEX_LIMIT, CapPolytope, Zoom, polytope
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.least_squares import least_norm_weights
from sphcov_gui.engine.support.ties import ascending

_GRAZE = 1e-13  # so that a cap that touches another from inside borders no hole, however it is rounded
_SEEDS = 32  # starting points for the local ascent in one hole
_MANY_CAPS = 1000  # with more caps than this, it pays to select the caps near each hole
_NEAR_ROOM = 1e-6  # radians
_NEARLY_FLAT = np.pi / 2 - 1e-6  # radians: a wider cap's plane is too near the origin to infer depths from norms
_FIRST_FAR_SIDES = 64  # rims whose farthest points are tested in the first round; each round doubles it


class PolytopeHoles:
    """The holes (uncovered areas) that caps leave on a sphere of any dimension, or in a convex piece of it.

    Each cap is the part of the sphere beyond a plane, and these planes enclose a convex polytope. The polytope sticks
    out through the sphere at each hole, and the vertices that stick out represent that hole.

    No two caps may be equal. A passage narrower than the rounding tolerance does not connect two holes.
    """

    areas = None

    def __init__(self, caps: Constellation, piece: Piece, used: Ints, shape: CapPolytope, monitor: Monitor) -> None:
        self.caps, self.piece, self._used, self._shape = caps, piece, used, shape
        self._rims = with_edges(caps, piece.outside)
        self._zoom = Zoom.for_widest(self._rims.grown(TOLERANCE))
        self._outer = np.flatnonzero(dots(shape.vertices, shape.vertices) > 1)
        self._inner = _inside_ball(shape) if len(self._outer) else None
        if self._inner is None:
            self._outer = self._outer[:0]
        self._vertices = shape.vertices[self._outer]
        cut = np.zeros(len(used) + caps.dimension + 1, bool)  # planes whose facet is known to enter the ball
        cut[np.delete(shape.planes, self._outer, axis=0)] = True
        source, target = [], []
        for side, end, dips in self._edges():
            monitor.check()
            cut[np.delete(shape.planes[self._outer[dips]], side, axis=1)] = True
            clear = ~dips & np.isin(end, self._outer)
            source.append(np.flatnonzero(clear))
            target.append(np.searchsorted(self._outer, end[clear]))
        self._label = components(len(self._outer), np.concatenate(source), np.concatenate(target))
        self.count = int(self._label.max(initial=-1)) + 1
        self._by_hole = np.argsort(self._label, kind="stable")
        self._first = np.searchsorted(self._label[self._by_hole], np.arange(self.count + 1))
        self.bounding = self._bounding(cut, monitor) if self.count else []
        """For each hole (uncovered area), the indices of the caps that bound it.

        If only a convex region must be covered, the region's edges can bound a hole too. With n caps, edge k is listed
        as n + k.
        """
        self.borders = [rims[rims < len(caps)] for rims in self.bounding]
        self.at_edge = np.array([rims.max(initial=-1) >= len(caps) for rims in self.bounding], bool)
        every = np.arange(len(caps))
        self.near = [every if at_edge else border for at_edge, border in zip(self.at_edge, self.borders, strict=True)]
        if len(caps) > _MANY_CAPS and self.at_edge.any():
            owner, points = self.hull_points()
            for hole in np.flatnonzero(self.at_edge):
                monitor.check()
                self.near[hole] = np.union1d(self.borders[hole], _possibly_nearest(caps, points[owner == hole]))

    @classmethod
    def of(
        cls,
        caps: Constellation,
        monitor: Monitor,
        limit: int = VERTEX_LIMIT,
        used: Ints | None = None,
        piece: Piece | None = None,
    ) -> PolytopeHoles | None:
        """Compute the holes (uncovered areas) that the caps leave on the sphere, or in a convex `piece` of it.

        The method builds a convex polytope from the caps. It returns None if that polytope has well over `limit`
        vertices, or is too thin to compute accurately.

        If `used` is given, only the caps with those indices are taken into account. The piece's edges are numbered
        after the caps, and are likewise ignored unless `used` lists them.
        """
        piece = piece or Piece.whole(caps.dimension)
        rims = _magnified(caps, piece)
        used = np.arange(len(rims)) if used is None else used
        shape = polytope(rims.subset(used), monitor, limit)
        return None if shape is None else cls(caps, piece, used, shape, monitor)

    @classmethod
    def around(
        cls, caps: Constellation, piece: Piece, point: Floats, monitor: Monitor, limit: int
    ) -> tuple[PolytopeHoles, int] | None:
        """Compute just the hole (uncovered area) that contains `point`, within a convex `piece` of the sphere.

        Only nearby caps are used. Returns all the holes that those caps leave, and the index of the wanted hole among
        them. The method builds a convex polytope, and returns None if that fails or would take well over `limit`
        vertices.
        """
        rims = _magnified(caps, piece)
        nearest_first = np.argsort(with_edges(caps, piece.outside).clearances(point))
        used = np.sort(nearest_first[: 2 * caps.dimension])
        while (hole_set := cls.of(caps, monitor, limit, used, piece)) is not None and hole_set.count:
            hole = hole_set.hole_at(point)
            # The hole lies in the hull of its vertices and corners, so a cap that cuts off none of them misses it.
            owner, corners = hole_set._corners()
            vertices = np.vstack([hole_set._vertices_of(hole), corners[owner == hole]])
            unused = nearest_first[~np.isin(nearest_first, used)]
            # Distant caps are tried last, or they would be used to enclose the whole sphere before this hole.
            for others in np.split(unused, [_MANY_CAPS]):
                if len(cutting := others[_cutting(rims.subset(others), vertices, monitor)]):
                    break
            else:
                return hole_set, hole
            used = np.union1d(used, cutting[: max(len(used) // 2, 1)])
        return None

    @property
    def vertices(self) -> Floats:
        """The (m, d) vertices of the convex polytope whose intersection with the sphere is the uncovered part."""
        return self._shape.vertices

    @property
    def is_magnified(self) -> bool:
        """Whether the sphere was distorted by a conformal map before its uncovered areas were computed.

        That is done for accuracy if one cap covers most of the sphere. `self.vertices` then uses the distorted
        coordinates.
        """
        return self._zoom.factor != 1

    def heights(self, caps: Constellation, vertices: Floats | None = None) -> Floats:
        """Return the (m, n) signed distances from m points of space to the planes through the rims of n `caps`.

        A distance is positive on the cap's side of the plane. The points are `vertices`, or by default `self.vertices`.
        """
        planes = self._zoom.caps(caps)
        return (self.vertices if vertices is None else vertices) @ planes.centers.T - np.cos(planes.angles)

    def holes_of_points(self, points: Floats) -> Ints:
        """Project `points` radially onto the sphere, and return the index of the uncovered area that each lands in.

        The points must lie outside the unit ball, and satisfy <point, centre> <= cos(angular radius) for every cap. The
        index is -1 if rounding makes a point miss every uncovered area.
        """
        directions, holes = points / np.linalg.norm(points, axis=1, keepdims=True), np.empty(len(points), np.intp)
        for block in blocks(np.arange(len(points)), len(points) * len(self._vertices)):
            heights = directions[block] @ self._vertices.T
            holes[block] = np.where(heights.max(axis=1) > 1, self._label[heights.argmax(axis=1)], -1)
        return holes

    def hole_at(self, point: Floats) -> int:
        """Return the index of the hole (uncovered area) that contains `point`, an uncovered unit vector."""
        # The vertex that lies farthest in the point's direction belongs to the point's hole.
        return int(self._label[np.argmax(self._vertices @ self._zoom.points(point[None])[0])])

    def holes_at(self, points: Floats, nearest: Ints) -> Ints:
        return np.array([self.hole_at(point) for point in points], np.intp)

    def contains(self, holes: Ints, points: Floats, nearest: Ints) -> NDArray[np.bool_]:
        held = np.zeros(len(points), bool)
        points = self._zoom.points(points)
        first, end = self._first[holes], self._first[holes + 1]
        for block in blocks(np.arange(len(points)), (end - first).sum()):
            owner, vertex = spans(first[block], end[block])
            above = dots(points[block[owner]], self._vertices[self._by_hole[vertex]]) > 1
            held[block[owner[above]]] = True
        return held

    def seeds(self, hole: int) -> Floats:
        """Return a few points of one hole (uncovered area), from which to search for its point farthest from all caps.

        `hole` is the hole's index.
        """
        vertices = self._vertices_of(hole)
        return self._projected(vertices[ascending(-dots(vertices, vertices))[:_SEEDS]])

    def all_seeds(self) -> Floats:
        """Return uncovered points of the sphere, including at least one in every hole (connected uncovered area)."""
        return self._projected(self._vertices) if self.count else self._vertices

    def hull_points(self) -> tuple[Ints, Floats]:
        """Return finitely many points for each hole (uncovered area), to test whether one new cap would cover it.

        A cap smaller than a hemisphere covers the hole if it contains all these points. Returns two arrays: the index
        of each point's hole, and the points. Points inside the holes come first, and the holes' corners follow.
        """
        hole, corners = self._corners()
        return np.r_[self._label, hole], np.vstack([self.all_seeds(), self._zoom.undone.points(corners)])

    def depth_limits(self) -> Floats:
        limits = greatest_by_group(self._label, self._vertex_depths(), self.count)
        # The widest cap leaves only one disc uncovered, and that disc contains every hole.
        anywhere = np.pi - self._rims.angles.max()
        return np.where(self.at_edge, np.pi, np.minimum(limits + TOLERANCE, anywhere + 2 * TOLERANCE))

    def known_peaks(self) -> tuple[Ints, Floats, NDArray[np.bool_]]:
        """Return each hole's points that are farthest from all caps, if they can be found without a search.

        A hole is a connected uncovered area. The shortcut works only if all caps have the same size, and even then it
        may skip some holes. Returns three arrays: the index of each point's hole, the points, and a flag for each hole
        that is False if the hole was skipped.
        """
        depths = self._vertex_depths()
        greatest = greatest_by_group(self._label, depths, self.count)
        settled = (greatest < np.pi) & self.caps.equal_angles
        # With equal caps, the deepest point lies straight beneath the hole's outermost vertex.
        peak = settled[self._label] & (depths >= greatest[self._label] - RESOLUTION)
        return self._label[peak], self._projected_from(np.zeros(self.caps.dimension), self._vertices[peak]), settled

    def hole_covers(self, hole: int) -> Constellation:
        """Return new caps that together cover the uncovered area with the index `hole`, and meet no other such area."""
        # Each new cap is the part of the sphere that is visible from one of the hole's vertices. All the uncovered
        # points that are visible from one point of the polytope belong to one hole.
        vertices = np.unique(self._vertices_of(hole), axis=0)
        norms = np.linalg.norm(vertices, axis=1)
        hole_covers = Constellation(vertices / norms[:, None], np.arctan(np.sqrt(np.maximum(norms**2 - 1, 0))))
        return self._zoom.undone.caps(hole_covers)

    def reaches(self, points: Floats) -> Floats:
        """Estimate, for each hole (uncovered area) k, the greatest angle from points[k] to the hole's boundary.

        The estimate may be too low, because only a few points of the boundary are tried.
        """
        reach = np.zeros(self.count)
        hole, corners = self._corners()
        np.maximum.at(reach, hole, angle_between(self._zoom.undone.points(corners), points[hole]))
        hole, rim = flattened(self.bounding)
        centers, angles, origin = self._rims.centers[rim], self._rims.angles[rim], points[hole]
        np.maximum.at(reach, hole, angle_between(centers, origin) - angles)  # the nearest point of each rim

        away = dots(centers, origin)[:, None] * centers - origin
        length = np.linalg.norm(away, axis=1)
        past = angles[:, None] + 2 * TOLERANCE
        far = np.cos(past) * centers + np.sin(past) * away / np.maximum(length, 1e-300)[:, None]
        distances = np.where(length > _GRAZE, angle_between(far, origin), 0)
        # Testing a rim's farthest point takes all the vertices of its hole. So the farthest go first, and rule out the
        # rest.
        waiting, size = np.argsort(-distances), _FIRST_FAR_SIDES
        while len(waiting := waiting[distances[waiting] > reach[hole[waiting]]]):
            tried, waiting, size = waiting[:size], waiting[size:], 2 * size
            tried = tried[nearest_rims(self._rims, far[tried])[1] > 0]
            tried = tried[self.contains(hole[tried], far[tried], rim[tried])]
            np.maximum.at(reach, hole[tried], distances[tried])
        return reach

    def _vertex_depths(self) -> Floats:
        """Estimate how far the uncovered parts of the sphere are from the caps, in radians.

        Each cap is the part of the sphere beyond a plane. These planes enclose a polytope, whose vertices stick out
        through the sphere above the uncovered areas. For each such vertex, we estimate the angle from the point beneath
        it to the nearest cap, or give π if we cannot.

        No point of an uncovered area is farther from the caps than the greatest estimate among that area's vertices.
        """
        angles = self.caps.angles
        if angles.max() > _NEARLY_FLAT or self._zoom.factor > 1:
            return np.full(len(self._vertices), np.pi)
        # Exact for equal caps of radius a: a vertex above a point r from the caps has the norm cos a / cos(a + r).
        depths = np.arccos(np.cos(angles.min()) / np.linalg.norm(self._vertices, axis=1)) - angles.min()
        real_planes = np.searchsorted(self._used, len(self.caps))
        return np.where(self._shape.planes[self._outer].max(axis=1) < real_planes, depths, np.pi)

    def _corners(self) -> tuple[Ints, Floats]:
        """Return the corners of all holes (uncovered areas) on the sphere in R^d, where the rims of d - 1 caps meet.

        The result is two arrays: the index of each corner's hole, and the corners.
        """
        # The corners are where the polytope's edges enter the unit ball.
        dipping = [(np.flatnonzero(dips), end[dips]) for _, end, dips in self._edges()]
        start, end = map(np.concatenate, zip(*dipping, strict=True))
        return self._label[start], sphere_crossing(self._vertices[start], self._shape.vertices[end], entering=True)

    def _vertices_of(self, hole: int) -> Floats:
        return self._vertices[self._by_hole[self._first[hole] : self._first[hole + 1]]]

    def _projected(self, vertices: Floats) -> Floats:
        # Seen from a point inside both the polytope and the ball, the polytope's parts outside the ball project onto
        # the holes. So the two have the same connected components.
        assert self._inner is not None
        return self._projected_from(self._inner, vertices)

    def _projected_from(self, start: Floats, vertices: Floats) -> Floats:
        return self._zoom.undone.points(sphere_crossing(start, vertices))

    def _edges(self) -> Iterator[tuple[int, Ints, NDArray[np.bool_]]]:
        """Yield the edges of the polytope `self._shape` in R^d that start outside the unit ball, in d batches.

        Every vertex has d edges, and batch k describes the k-th edge of each vertex outside the ball. The batch holds
        k, the indices of the vertices where these edges end, and a mask of the edges that enter the ball.
        """
        start = self._vertices
        for side in range(self.caps.dimension):
            end = self._shape.neighbours[self._outer, side]
            along = self._shape.vertices[end] - start
            share = np.clip(-dots(start, along) / np.maximum(dots(along, along), 1e-300), 0, 1)
            lowest = start + share[:, None] * along
            yield side, end, dots(lowest, lowest) <= 1

    def _bounding(self, cut: NDArray[np.bool_], monitor: Monitor) -> list[Ints]:
        """Return, for each hole (uncovered area), the indices of the caps whose rims bound it.

        Each cap is the part of the sphere beyond a plane, and these planes enclose a polytope. A cap bounds a hole if
        its facet of the polytope has a vertex above that hole and also enters the unit ball. The mask `cut` marks the
        facets already known to enter the ball, and is updated in place.
        """
        # A rim bounds a hole if its facet has one of the hole's vertices and also enters the ball.
        planes, rims = self._shape.planes, self._rims
        unsure = np.flatnonzero(~cut[planes] & (planes < len(self._used)))
        facets = planes.ravel()[unsure]
        for plane, rows in zip(np.unique(facets), split_by_group(facets, unsure // planes.shape[1]), strict=True):
            monitor.check()
            cut[plane] = np.linalg.norm(_nearest_to_origin(self._shape.vertices[rows])) < 1 - _GRAZE
        vertex, side = np.nonzero(cut[planes[self._outer]] & (planes[self._outer] < len(self._used)))
        hole, rim = self._label[vertex], self._used[planes[self._outer[vertex], side]]
        # The plane of a tiny cap only grazes the ball, so such a cap is assigned to the hole at its centre.
        tiny = np.flatnonzero(rims.angles <= TINY_CAP)
        if 0 < len(tiny) < len(rims):
            tiny = tiny[nearest_rims(rims.subset(rims.angles > TINY_CAP), rims.centers[tiny])[1] > _GRAZE]
        placed = self.holes_at(rims.centers[tiny], tiny) if self.count > 1 else np.zeros_like(tiny)
        return distinct_by_group(np.r_[hole, placed], np.r_[rim, tiny], self.count)


def _magnified(caps: Constellation, piece: Piece) -> Constellation:
    """Return the caps to use when computing the uncovered areas of a convex `piece` of the sphere.

    They are `caps`, grown slightly to allow for rounding, and extra caps that cover everything outside the piece. If
    one cap covers most of the sphere, a conformal map is then applied that magnifies the small remainder.
    """
    rims = with_edges(caps, piece.outside).grown(TOLERANCE)
    return Zoom.for_widest(rims).caps(rims)


def _cutting(caps: Constellation, vertices: Floats, monitor: Monitor) -> Ints:
    """A cap is the part of the sphere beyond a plane. Find the caps with any of the `vertices` beyond their plane.

    Returns the caps' indices. The farther beyond a cap's plane any vertex is, the earlier that cap comes.
    """
    highest = np.full(len(caps), -np.inf)
    for block in blocks(np.arange(len(vertices)), len(vertices) * len(caps)):
        monitor.check()
        highest = np.maximum(highest, (vertices[block] @ caps.centers.T).max(axis=0))
    excess = highest - np.cos(caps.angles)
    cutting = np.flatnonzero(excess > 0)
    return cutting[np.argsort(-excess[cutting])]


def _possibly_nearest(caps: Constellation, points: Floats) -> Ints:
    """Return the indices of all caps that may be nearest to some point in the spherical convex hull of `points`."""
    spread = angle_between(points, points[0]).max()
    if spread > _NEARLY_FLAT:
        return np.arange(len(caps))
    clearances = caps.clearances(points[0])
    return np.flatnonzero(clearances <= clearances.min() + 2 * spread + _NEAR_ROOM)


def _nearest_to_origin(vertices: Floats) -> Floats:
    """The point of the vertices' convex hull that is nearest the origin."""
    return least_norm_weights(vertices) @ vertices


def _inside_ball(shape: CapPolytope) -> Floats | None:
    """Return a point that is inside both the polytope `shape` and the unit ball, or None if they do not meet."""
    if shape.inner @ shape.inner < 0.9:
        return shape.inner
    lowest = _nearest_to_origin(shape.vertices)
    height = np.linalg.norm(lowest)
    if height >= 1:
        return None
    inward = shape.inner - lowest
    halfway_out = (1 - height) / 2
    return lowest + inward * min(1, halfway_out / (np.linalg.norm(inward) + 1e-300))
