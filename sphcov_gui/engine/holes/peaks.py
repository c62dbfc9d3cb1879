"""Finds, in each hole (uncovered area), the point that is farthest from all caps.

In this module, a point's *depth* is its angular distance from the nearest cap. A *peak* is a local maximum of the
depth.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.arcs import ArcHoles
from sphcov_gui.engine.holes.groups import blocks, dots, flattened, greatest_by_group, least_in_groups, split_by_group
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.nearby import nearest_rims
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.ties import first_deepest, first_greatest, nearest_caps, preferred_direction
from sphcov_gui.engine.verdict.ascent import climb_in

SAME_PLACE = 1e-6
"""Two local maxima of the distance from the caps count as one if they are within this many radians of each other."""

_MOST_ENUMERATED_SUBSETS = 1000  # up to here, trying all d-subsets of a hole's caps beats an iterative search
_REFINE_BELOW = 1e-4  # radians: below this `equidistant` is inaccurate, so its points are refined
_LEAST_REFINABLE = 1e-7  # radians: below this they are too inaccurate to refine
_WIDEST_CONVEX = np.pi / 2 - 1e-3  # radians: a narrower cap plainly curves away from a hole
_MOST_ROUNDS = 100  # rounds of growing the caps; each about halves the number of higher peaks
_MOST_PARTS = 8  # how many remaining parts of a hole give starting points in one round
_TIE_DEPTH = 1e-7  # radians: to find equally deep peaks, the caps grow by the depth less this


class HoleSet(Protocol):
    """The interface of an object that describes all the holes (uncovered areas) left by a set of distinct caps.

    The holes are indexed from 0, in no special order.
    """

    caps: Constellation
    count: int
    borders: list[Ints]
    at_edge: NDArray[np.bool_]

    @property
    def near(self) -> list[Ints]:
        """For each hole (uncovered area), the indices of the caps that may be nearest to some point in the hole.

        Usually these are just the caps that border the hole.
        """

    @property
    def areas(self) -> Floats | None: ...

    def holes_at(self, points: Floats, nearest: Ints) -> Ints:
        """Return the index of the hole (uncovered area) that contains each of the uncovered `points`, or -1 if unsure.

        nearest[k] is the index of the cap nearest to points[k].
        """

    def contains(self, holes: Ints, points: Floats, nearest: Ints) -> NDArray[np.bool_]:
        """Return, for each k, whether points[k] is in the hole (uncovered area) whose index is holes[k].

        The caller must already have checked that none of the caps around that hole covers the point. nearest[k] is the
        index of the cap nearest to the point.
        """

    def seeds(self, hole: int) -> Floats:
        """Return a few points of one hole (uncovered area), from which to search for its point farthest from all caps.

        `hole` is the hole's index.
        """

    def depth_limits(self) -> Floats:
        """Return, for each hole (uncovered area), an upper bound on the angle from its points to the nearest cap."""

    def known_peaks(self) -> tuple[Ints, Floats, NDArray[np.bool_]]:
        """Return candidates for the point of each hole (uncovered area) that is farthest from all caps.

        Only candidates that are cheap to compute are given, so a hole may have none. Returns three arrays: the index of
        each candidate's hole, the candidates, and a flag for each hole. The flag is True if the farthest point is
        certainly among the candidates.
        """

    def reaches(self, points: Floats) -> Floats:
        """Return, for each hole (uncovered area) k, the greatest angle from points[k] to the hole's boundary."""


def holes_of(caps: Constellation, monitor: Monitor) -> ArcHoles | PolytopeHoles | None:
    """Compute the holes (uncovered areas) that caps leave on S² or a higher sphere.

    No two caps may be equal. Returns None if the computation would cost too much.
    """
    return ArcHoles(caps, monitor) if caps.dimension == 3 else PolytopeHoles.of(caps, monitor)


def measure_holes(holes: HoleSet, farthest: Floats | None, monitor: Monitor, labels: Ints | None = None) -> list[Hole]:
    """Build a `Hole` record for each uncovered area in `holes`, with its size and its point farthest from all caps.

    To build only some records, pass their indices as `labels`. If one hole's farthest point is already known, pass it
    as `farthest`.
    """
    labels = np.arange(holes.count) if labels is None else labels
    if not len(labels):
        return []
    caps, points = holes.caps, np.zeros((holes.count, holes.caps.dimension))
    farthest_hole = -1 if farthest is None else holes.holes_at(farthest[None], nearest_rims(caps, farthest[None])[0])[0]
    others = labels[labels != farthest_hole]
    points[others] = _deepest_points(holes, others, monitor)
    if farthest_hole >= 0:
        points[farthest_hole] = farthest
    depths, reaches, areas = _depths(holes, labels, points[labels]), holes.reaches(points), holes.areas
    return [
        Hole(
            point=points[label],
            depth_deg=math.degrees(depth),
            border=tuple(holes.borders[label].tolist()),
            area=None if areas is None else float(areas[label]),
            reach=float(reaches[label] if holes.at_edge[label] else max(reaches[label], depth)),
            at_edge=bool(holes.at_edge[label]),
        )
        for label, depth in zip(labels.tolist(), depths.tolist(), strict=True)
    ]


def index_of_deepest(caps: Constellation, points: Floats) -> int:
    """Return the index of the point that is farthest from all caps.

    If several points tie, we list the caps nearest to each, and the point whose list has the lowest indices wins.
    """
    first = first_deepest(caps, points, nearest_rims(caps, points)[1].max())
    assert first is not None
    return int(np.argmin(angle_between(points, first)))


def tie_key(border: Iterable[int], point: Floats) -> tuple[float, ...]:
    """Return a sort key that puts otherwise equal holes (uncovered areas) in a repeatable order.

    `border` holds the indices of the caps around the hole, which are compared first. `point` is a point in the hole,
    whose position is compared next.
    """
    return *border, -math.inf, -float(point @ preferred_direction(len(point)))


def equidistant(centers: Floats, angles: Floats) -> tuple[Floats, Floats]:
    """For each of m sets of d caps in R^d, find the two points of the sphere equally far from all d rims.

    `centers` is (m, d, d), and `angles` (m, d) holds the angular radii. Returns the (m, 2, d) points and their (m, 2)
    signed distances r from the rims, with |r| <= π/2. Both are NaN where there is no such point.
    """
    # A solution x has centers @ x = cos(angles + r). So x is linear in cos r and sin r, and |x| = 1 gives a quadratic.
    flat = np.abs(np.linalg.det(centers)) < 1e-100
    sides = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    solved = np.linalg.solve(np.where(flat[:, None, None], np.eye(centers.shape[1]), centers), sides)
    p, q = solved[..., 0], solved[..., 1]
    a, b, c = dots(q, q) - 1, dots(p, q), dots(p, p) - 1  # a tan²r - 2b tan r + c = 0
    with np.errstate(all="ignore"):
        far = np.where(flat, np.nan, b + np.copysign(np.sqrt(b * b - a * c), b))
        r = np.arctan(np.stack([c / far, far / a], axis=1))
        points = np.cos(r)[..., None] * p[:, None] - np.sin(r)[..., None] * q[:, None]
        return points / np.linalg.norm(points, axis=-1, keepdims=True), r


def _depths(holes: HoleSet, labels: Ints, points: Floats) -> Floats:
    """Return the angle from each point to the nearest cap.

    points[k] must lie in the hole (uncovered area) whose index is labels[k].
    """
    depths = np.empty(len(labels))
    for block in blocks(np.arange(len(labels)), sum(len(holes.near[label]) for label in labels)):
        row, cap = flattened([holes.near[label] for label in labels[block]])
        overlaps = holes.caps.angles[cap] - angle_between(points[block[row]], holes.caps.centers[cap])
        depths[block] = -greatest_by_group(row, overlaps, len(block))
    return np.where(np.isfinite(depths), depths, 0)


def _deepest_points(holes: HoleSet, labels: Ints, monitor: Monitor) -> Floats:
    """Find the point farthest from all caps in each chosen hole (uncovered area).

    `labels` holds the indices of the chosen holes, in ascending order.
    """
    caps, d = holes.caps, holes.caps.dimension
    if not len(labels):
        return np.empty((0, d))
    known_hole, known_point, settled = holes.known_peaks()
    wanted = np.isin(known_hole, labels)
    found = [(known_hole[wanted], known_point[wanted])]
    limits, sizes = holes.depth_limits(), np.array([len(near) for near in holes.near])
    unsettled = labels[~settled[labels]]
    for size in np.unique(sizes[unsettled]).tolist():
        subsets = math.comb(size, d)
        if not size or subsets > _MOST_ENUMERATED_SUBSETS:
            continue
        alike = unsettled[sizes[unsettled] == size]
        near = np.array([holes.near[label] for label in alike])
        # While the grown caps are under 90° they are convex, and a local maximum needs d or more of them.
        widest = caps.angles[near].max(axis=1)
        plain = np.flatnonzero((widest + limits[alike] < _WIDEST_CONVEX) & (widest + limits[alike] > _LEAST_REFINABLE))
        settled[alike[plain]] |= np.isin(alike[plain], known_hole)
        for block in blocks(plain, len(plain) * subsets * size * d) if subsets else ():
            monitor.check()
            found.append(_equidistant_peaks(holes, alike[block], near[block]))
            settled[found[-1][0]] = True
    rest = labels[~settled[labels]]
    for done, label in enumerate(rest):
        monitor.report("Measuring the holes", done / len(rest))
        points = _DeepestPointSearch(holes, label, monitor).peaks(known_point[known_hole == label])
        found.append((np.full(len(points), label), points))
    hole, points = map(np.concatenate, zip(*found, strict=True))
    return _best_of_each(holes, hole, points)


def _best_of_each(holes: HoleSet, hole: Ints, points: Floats) -> Floats:
    """From the candidate `points` in each hole (uncovered area), choose the one that is farthest from all caps.

    hole[k] is the index of the hole that contains points[k]. The results are sorted by that index.
    """
    depths = _depths(holes, hole, points)
    tied = depths >= greatest_by_group(hole, depths, holes.count)[hole] - RESOLUTION
    hole, points, depths = hole[tied], points[tied], depths[tied]
    best = least_in_groups(hole, -depths)
    row = np.searchsorted(hole[best], hole)
    several = np.isin(row, row[angle_between(points, points[best[row]]) > SAME_PLACE])
    for tied_rows in split_by_group(row[several], np.flatnonzero(several)):
        near = holes.caps.subset(holes.near[hole[tied_rows[0]]])
        best[row[tied_rows[0]]] = tied_rows[index_of_deepest(near, points[tied_rows])]
    return points[best]


def _equidistant_peaks(holes: HoleSet, labels: Ints, near: Ints) -> tuple[Ints, Floats]:
    """Find the uncovered points that are equally far from their d nearest caps, on the sphere in R^d.

    Only the holes (uncovered areas) whose indices are in `labels` are searched. near[k] lists the caps to try for the
    hole labels[k]. Returns the index of each point's hole, and the points.
    """
    caps, d = holes.caps, holes.caps.dimension
    subsets = near[:, list(itertools.combinations(range(near.shape[1]), d))]
    points, depths = equidistant(caps.centers[subsets.reshape(-1, d)], caps.angles[subsets.reshape(-1, d)])
    points, depths = points.reshape(len(labels), -1, d), depths.reshape(len(labels), -1)
    grown = caps.angles[near][:, None] + depths[..., None]
    free = (points @ caps.centers[near].transpose(0, 2, 1) <= np.cos(grown) + RESOLUTION).all(axis=2)
    row, column = np.nonzero(free & (depths > 0))
    points, pinning = points[row, column], subsets[row, column // 2]
    small = np.flatnonzero(caps.angles[pinning].max(axis=1) + depths[row, column] < _REFINE_BELOW)
    points[small] = _refined(points[small], caps.centers[pinning[small]], caps.angles[pinning[small]])
    clearances = angle_between(points[:, None], caps.centers[near[row]]) - caps.angles[near[row]]
    held = (clearances.min(axis=1) > 0) & holes.contains(labels[row], points, near[row, clearances.argmin(axis=1)])
    return labels[row[held]], points[held]


def _refined(points: Floats, centers: Floats, angles: Floats) -> Floats:
    """Refine (m, d) points on the sphere by Newton's method, so that each is equally far from the rims of d caps.

    centers[k] and angles[k] are the centres and angular radii of the d caps for points[k].
    """
    for _ in range(3 if len(points) else 0):
        clearances = angle_between(points[:, None], centers) - angles
        away = points[:, None] - centers
        away /= np.maximum(np.linalg.norm(away, axis=2, keepdims=True), 1e-300)
        # The step is tangent to the sphere, and makes the distance to each rim equal to that to the first.
        rows = np.concatenate([points[:, None], away[:, 1:] - away[:, :1]], axis=1)
        points = points + (np.linalg.pinv(rows) @ (clearances[:, :1] - clearances)[..., None])[..., 0]
        points /= np.linalg.norm(points, axis=1, keepdims=True)
    return points


class _DeepestPointSearch:
    """Finds the point of one hole (uncovered area) that is farthest from all caps.

    The search ascends to a local maximum of the distance from the caps. It then grows all caps by that distance. Any
    part of the hole that stays uncovered is farther still, so the search repeats there.
    """

    def __init__(self, holes: HoleSet, label: int, monitor: Monitor) -> None:
        self.holes, self.label, self.monitor = holes, label, monitor
        self.near = holes.near[label]
        self.caps = holes.caps.subset(self.near)
        # In d = 3 the maxima on the region's edge are known already, so the grown caps leave nothing there.
        self.confined = isinstance(holes, PolytopeHoles) and bool(holes.at_edge[label])
        self.piece = (
            holes.piece if isinstance(holes, PolytopeHoles) and self.confined else Piece.whole(self.caps.dimension)
        )

    def peaks(self, known: Floats) -> Floats:
        """Search one hole (uncovered area) for its point farthest from all caps.

        `known` holds any points of this hole that were found earlier, and the search tries to improve on them. Returns
        an array with the best point, old or new, and perhaps a second point that is equally far from the caps.
        """
        starts = self.holes.seeds(self.label)
        if not len(self.caps):
            return starts[:1]
        best, depth = starts[0], 0.0
        if len(known):
            depths = nearest_rims(self.caps, known)[1]
            best, depth = known[np.argmax(depths)], float(depths.max())
        # The rounds use only the `active` caps. Others are brought in where they prove to be nearer.
        border = np.searchsorted(self.near, self.holes.borders[self.label])
        active = border if self.confined else np.arange(len(self.caps))
        for _ in range(_MOST_ROUNDS):
            nearest, heights = self._heights(starts)
            if heights.max() > depth + RESOLUTION:
                best, depth = self._climbed(starts[first_greatest(heights)])
            active = np.union1d(active, np.r_[nearest[heights > 0], nearest_caps(self.caps, best)].astype(np.intp))
            remaining = self._remaining_holes(active, depth + TOLERANCE)
            parts = list(itertools.islice(self._parts(remaining, largest_first=True), _MOST_PARTS))
            if remaining is None or not parts:
                break
            starts = np.concatenate(parts)
            nearest, heights = self._heights(starts)
            deeper = heights.max() > depth + RESOLUTION
            if not deeper and np.isin(nearest[heights > 0], active).all():
                break
            if deeper and not self.confined:
                active = active[np.unique(np.concatenate(remaining.borders))]
        return np.array([best, *self._tied_deepest(active, best, depth)])

    def _tied_deepest(self, active: Ints, best: Floats, depth: float) -> list[Floats]:
        """Break the tie if several points of one hole (uncovered area) are equally the farthest from all caps.

        `best` is one such point, `depth` radians from the caps. Returns [winner], or [] if `best` wins. The winner is
        the point whose nearest caps have the lowest indices. Only the caps whose indices are in `active` are
        considered.
        """
        if depth < 2 * _TIE_DEPTH:
            return []
        # Caps grown by slightly less than `depth` leave a tiny hole around each tied point.
        for seeds in self._parts(self._remaining_holes(active, depth - _TIE_DEPTH), largest_first=False):
            if angle_between(seeds, best).max() < SAME_PLACE:
                break
            peak, height = self._climbed(seeds[first_greatest(self._heights(seeds)[1])])
            if height >= depth - RESOLUTION:
                return [peak]
        return []

    def _heights(self, points: Floats) -> tuple[Ints, Floats]:
        """Return the index of each point's nearest cap, and the angle from the point to that cap.

        The angle is -inf for a point outside the hole (uncovered area) that is being searched.
        """
        nearest, depths = nearest_rims(self.caps, points)
        held = (depths > 0) & self.holes.contains(np.full(len(points), self.label), points, self.near[nearest])
        return nearest, np.where(held, depths, -np.inf)

    def _climbed(self, start: Floats) -> tuple[Floats, float]:
        tried = np.stack([climb_in(self.caps, self.piece, start, self.monitor), start])
        heights = self._heights(tried)[1]
        return tried[np.argmax(heights)], float(heights.max())

    def _remaining_holes(self, active: Ints, growth: float) -> HoleSet | None:
        grown = self.caps.subset(active).grown(growth)
        return (
            PolytopeHoles.of(grown, self.monitor, piece=self.piece) if self.confined else holes_of(grown, self.monitor)
        )

    def _parts(self, remaining: HoleSet | None, largest_first: bool) -> Iterator[Floats]:
        """Yield a few sample points from each fragment that is left of a hole after the caps have been grown.

        The hole is the uncovered area that this object is searching. `remaining` holds everything that the grown caps
        leave uncovered, and fragments of other holes are skipped. With `largest_first`, the fragments that touch the
        most caps come first.
        """
        if remaining is None:
            return
        keys = [(-len(border) * largest_first, border.tolist()) for border in remaining.borders]
        for part in sorted(range(remaining.count), key=keys.__getitem__):
            self.monitor.check()
            seeds = remaining.seeds(part)
            if self._heights(seeds)[1].max() > 0:
                yield seeds
