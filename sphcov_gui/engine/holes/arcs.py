"""Finds the exact boundaries of the holes (uncovered areas) on S², as arcs of the caps' rims."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.groups import blocks, components, distinct_by_group, dots, least_in_groups, spans
from sphcov_gui.engine.holes.nearby import SAME_CAP, first_duplicates
from sphcov_gui.engine.holes.rim_sweep import TURN, UncoveredArcs, bearing, grown_crossings, rim_points, uncovered_arcs
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.shapes import fibonacci
from sphcov_gui.engine.support.ties import ascending

_SEEDS = 8  # starting points for the local ascent in one hole
_APEXES = 32  # candidates for the apex of a large hole's triangle fan
_ABOVE_A_TURN = 8  # exceeds 2π, so the key cap * this + φ sorts by cap and then by φ
# The position of north within the widest cap. It is generic, so that no symmetry of the caps puts the northernmost
# point of a loop on a corner.
_NORTH_OFF_CENTER, _NORTH_BEARING = 0.1371, 0.7391


@dataclass(frozen=True, eq=False)
class BoundaryArcs:
    """The circular arcs that bound the holes (uncovered areas) on S², as parallel arrays.

    Arc k lies on the rim of the cap rims[cap[k]]. It runs from the azimuth start[k] to stop[k], measured about that
    cap's centre. Seen from outside the sphere, the hole is on the right of the arc. The arcs are sorted by cap and then
    by start. If several caps are equal, only the first has arcs.
    """

    rims: Constellation
    """The caps whose rims bound the uncovered areas of S².

    If only a region must be covered, extra caps follow the real ones. Together they cover the outside of the region.
    """
    first_edge: int
    """The index in `self.rims` at which the user's caps end and the edges of the region to be covered begin.

    The user may ask to cover only a region of the sphere. Each edge of that region is stored as an extra cap, which
    covers the edge's outer side.
    """
    cap: Ints
    start: Floats
    stop: Floats
    hole: Ints
    """For each arc that bounds an uncovered area of the sphere, the index of that area."""
    following: Ints
    """For each arc around an uncovered area, the index of the next arc along that area's boundary."""

    def __len__(self) -> int:
        return len(self.cap)

    @property
    def on_edge(self) -> NDArray[np.bool_]:
        """For each arc around an uncovered area, whether it lies on the edge of the region to be covered.

        The other arcs lie on the rims of caps.
        """
        return self.cap >= self.first_edge

    def at(self, which: Ints, phi: Floats, beyond: Floats | float = 0.0) -> Floats:
        """Return one point on each chosen arc. The arcs are parts of caps' rims, and bound uncovered areas of S².

        `which` holds the indices of the chosen arcs. `phi` gives each point's azimuth about the centre of its cap. The
        points are then moved `beyond` radians out of their caps.
        """
        cap = self.cap[which]
        return rim_points(self.rims.centers[cap], self.rims.angles[cap] + beyond, phi)

    def hole_facing(self, points: Floats, nearest: Ints) -> Ints:
        """Return the index of the hole (uncovered area) on S² that contains each uncovered point, or -1 if unsure.

        nearest[k] is the index of the cap whose rim is nearest to points[k].
        """
        if not len(self):
            return np.full(len(points), -1)
        # A point is in the hole whose boundary it projects onto. If another cap covers the projection, we cannot tell.
        arc, miss = _arc_at(self, nearest, bearing(self.rims.centers[nearest], points))
        return np.where(miss <= TOLERANCE, self.hole[arc], -1)


class ArcHoles:
    """The holes (uncovered areas) that caps leave on S², represented by the arcs that bound them.

    No two caps may be equal.
    """

    def __init__(self, caps: Constellation, monitor: Monitor, arcs: BoundaryArcs | None = None) -> None:
        arcs = exposed_arcs(caps, monitor) if arcs is None else arcs
        self.caps, self.arcs = caps, arcs
        self.count = int(arcs.hole.max(initial=-1)) + 1
        self.borders = distinct_by_group(arcs.hole[~arcs.on_edge], arcs.cap[~arcs.on_edge], self.count)
        self.at_edge = np.bincount(arcs.hole[arcs.on_edge], minlength=self.count) > 0

    @cached_property
    def areas(self) -> Floats:
        return hole_areas(self.arcs)

    @property
    def near(self) -> list[Ints]:
        return self.borders

    def contains(self, holes: Ints, points: Floats, nearest: Ints) -> NDArray[np.bool_]:
        return self.holes_at(points, nearest) == holes

    def holes_at(self, points: Floats, nearest: Ints) -> Ints:
        return self.arcs.hole_facing(points, nearest)

    def seeds(self, hole: int) -> Floats:
        """Return a few points of one hole (uncovered area), from which to search for its point farthest from all caps.

        `hole` is the hole's index.
        """
        arcs = self.arcs
        own = np.flatnonzero(arcs.hole == hole)
        border = np.unique(arcs.cap[own])
        own = own[ascending(arcs.start[own] - arcs.stop[own])[:_SEEDS]]
        phi = (arcs.start[own] + arcs.stop[own]) / 2
        # Each point is the centre of the largest uncovered disc that touches the middle of a long arc.
        radii = touching_radii(arcs.at(own, phi), arcs.at(own, phi, np.pi / 2), arcs.rims.subset(border))
        radii = np.where(arcs.cap[own, None] == border, np.pi - arcs.rims.angles[border], radii)
        return arcs.at(own, phi, radii.min(axis=1))

    def depth_limits(self) -> Floats:
        """Return, for each hole (uncovered area), an upper bound on the angle from any point in it to the nearest cap.

        The bound is the angular radius of a cap that has the same area as the hole.
        """
        return 2 * np.arcsin(np.sqrt(self.areas / (4 * np.pi)))

    def known_peaks(self) -> tuple[Ints, Floats, NDArray[np.bool_]]:
        return np.empty(0, np.intp), np.empty((0, 3)), np.zeros(self.count, bool)

    def reaches(self, points: Floats) -> Floats:
        arcs = self.arcs
        every, origin = np.arange(len(arcs)), points[arcs.hole]
        opposite = arcs.start + (bearing(arcs.rims.centers[arcs.cap], origin) + np.pi - arcs.start) % TURN
        reach = np.zeros(len(points))
        for phi in (arcs.start, np.minimum(opposite, arcs.stop)):
            np.maximum.at(reach, arcs.hole, angle_between(arcs.at(every, phi), origin))
        return reach


def exposed_arcs(
    caps: Constellation, monitor: Monitor | None = None, edges: Constellation | None = None
) -> BoundaryArcs:
    """Return the arcs of the caps' rims that bound the holes (uncovered areas) on S².

    There are no arcs if the caps cover the sphere, or if there are no caps. To look only within a convex region, pass
    as `edges` some extra caps that cover everything outside that region.
    """
    if caps.dimension != 3:
        raise ValueError(f"holes are bounded by arcs only in d = 3, not in d = {caps.dimension}")
    monitor = monitor or Monitor()
    rims = caps if edges is None else joined(caps, edges)
    deciding = caps if edges is None else with_edges(caps, edges)
    distinct = np.flatnonzero(first_duplicates(deciding) == np.arange(len(rims)))
    deciding = deciding.subset(distinct)
    uncovered, following = _without_false_arcs(deciding, uncovered_arcs(deciding, rims.angles[distinct], monitor))
    hole = uncovered.cap
    if len(uncovered.cap):
        source, target = _arcs_of_same_hole(deciding, uncovered, monitor)
        hole = components(len(following), np.r_[np.arange(len(following)), source], np.r_[following, target])
    return BoundaryArcs(rims, len(caps), distinct[uncovered.cap], uncovered.start, uncovered.stop, hole, following)


def with_edges(caps: Constellation, edges: Constellation) -> Constellation:
    """Return `caps` followed by `edges`, which are extra caps that cover the part of the sphere that is of no interest.

    Callers go on to grow all caps by a rounding tolerance, so the extra caps are first shrunk by the same amount.
    """
    return joined(caps, edges.grown(-TOLERANCE))


def touching_radii(feet: Floats, headings: Floats, caps: Constellation) -> Floats:
    """Return the (m, n) radii at which each of m growing discs on the sphere first touches each of n caps.

    The boundary of disc k always passes through the point feet[k]. As the disc grows, its centre moves away from that
    point in the direction headings[k].
    """
    apart = angle_between(feet[:, None], caps.centers)
    gap = 2 * np.sin((apart + caps.angles) / 2) * np.sin((apart - caps.angles) / 2)  # cos(angle) - cos(apart)
    return np.arctan2(np.maximum(gap, 0), headings @ caps.centers.T + np.sin(caps.angles))


def hole_areas(arcs: BoundaryArcs) -> Floats:
    """Return the area in steradians of each hole on S², given the arcs that bound the holes."""
    if not len(arcs):
        return np.empty(0)
    corners = fan_corners(arcs.rims.subset(arcs.cap), arcs.start, arcs.stop)
    # A triangle fan with its apex on the boundary is accurate for a tiny hole. But a large boundary could pass through
    # the antipode of such an apex, where the triangles are undefined.
    apex = corners[0, least_in_groups(arcs.hole, arcs.start)[arcs.hole]]
    large = np.bincount(arcs.hole, dots(apex, corners).min(axis=0) < 0)[arcs.hole] > 0
    if large.any():
        tried = fibonacci(_APEXES)
        apex[large] = tried[np.argmax([(corners[:, large] @ each).min() for each in tried])]
    left = fan_areas(apex, corners, arcs.rims.angles[arcs.cap], arcs.stop - arcs.start)
    left += _triangle_areas(apex, corners[-1], corners[0, arcs.following])
    area = np.mod(-np.bincount(arcs.hole, left), 4 * np.pi)
    # A hole between caps contains a disc of radius TOLERANCE. A far smaller area means 4π: the sphere with caps of 0°.
    whole = (area < TOLERANCE**2 / 100) & (np.bincount(arcs.hole, arcs.on_edge) == 0)
    return np.where(whole, 4 * np.pi, area)


def fan_corners(rims: Constellation, start: Floats, stop: Floats) -> Floats:
    """Return five evenly spaced points on each of m arcs on S², from end to end, as a (5, m, 3) array.

    Arc k lies on the rim of the cap rims[k]. It runs from the azimuth start[k] to stop[k] about the cap's centre.
    """
    return np.stack([rim_points(rims.centers, rims.angles, start + k * (stop - start) / 4) for k in range(5)])


def fan_areas(apex: Floats, corners: Floats, angles: Floats, turns: Floats) -> Floats:
    """For each of m arcs of cap rims on S², return the signed area between the arc and the point `apex`.

    That area is bounded by the arc and by the great circles from `apex` to its two ends. Summed around a closed curve,
    the results give the area on the curve's left, modulo 4π.

    `corners` (5, m, 3) holds five evenly spaced points of each arc. `angles` holds the caps' angular radii, and `turns`
    the angle that each arc spans about its cap's centre.
    """
    triangles = sum(_triangle_areas(apex, a, b) for a, b in itertools.pairwise(corners))
    half, step = np.minimum(angles, np.pi - angles) / 2, turns / 4
    k = np.tan(half) ** 2
    sliver = 2 * step * np.sin(half) ** 2 - 2 * np.arctan2(k * np.sin(step), 1 + k * np.cos(step))
    return triangles + 4 * np.where(angles > np.pi / 2, -sliver, sliver)


def _triangle_areas(apex: Floats, a: Floats, b: Floats) -> Floats:
    """Return the signed areas of the spherical triangles whose vertices are `apex`, `a` and `b`.

    The three arguments are (m, 3) unit vectors. An area is positive if the vertices, in that order, run anticlockwise
    as seen from outside the sphere. The formula is that of Van Oosterom and Strackee.
    """
    return 2 * np.arctan2(dots(apex, np.cross(a - apex, b - a)), dots(apex + a, apex + b))


def _arc_at(arcs: BoundaryArcs | UncoveredArcs, cap: Ints, phi: Floats) -> tuple[Ints, Floats]:
    """Given a cap on S² and an azimuth about its centre, find the nearest of the `arcs` on that cap's rim.

    Query k is the cap index cap[k] and the azimuth phi[k]. Returns two arrays: the index of each arc found, and how far
    the azimuth lies outside that arc, in radians. The latter is negative inside the arc, and inf if the rim has no
    arcs.
    """
    first, end = np.searchsorted(arcs.cap, cap), np.searchsorted(arcs.cap, cap, side="right")
    above = np.searchsorted(arcs.cap * _ABOVE_A_TURN + arcs.start, cap * _ABOVE_A_TURN + phi % TURN)
    either_side = np.array([[-1], [0]])
    tried = first + (above - first + either_side) % np.maximum(end - first, 1)
    tried = np.minimum(tried, len(arcs.cap) - 1)
    past = (phi - arcs.start[tried]) % TURN
    miss = np.minimum(past - (arcs.stop[tried] - arcs.start[tried]), TURN - past)
    return np.where(miss[0] <= miss[1], *tried), np.where(end > first, miss.min(axis=0), np.inf)


def _without_false_arcs(caps: Constellation, uncovered: UncoveredArcs) -> tuple[UncoveredArcs, Ints]:
    """Filter the `uncovered` arcs of the caps' rims on S², dropping those caused only by rounding error.

    Returns the remaining arcs, and for each the index of the next arc around the same uncovered area.
    """
    following, guessed = _following(caps, uncovered)
    if not guessed.any():
        return uncovered, following
    # Where three rims meet, false arcs can form a tiny loop. The whole sphere outside it would pass for a hole.
    loop = components(len(following), np.arange(len(following)), following)
    starts, stops = (
        grown_crossings(caps, uncovered.cap, uncovered.before, 1),
        grown_crossings(caps, uncovered.cap, uncovered.after, -1),
    )
    has_length = (angle_between(starts, stops) > RESOLUTION) | (uncovered.stop - uncovered.start > np.pi)
    is_false = (np.bincount(loop, guessed) > 0) & (np.bincount(loop, has_length) == 0)
    uncovered = UncoveredArcs._make(column[~is_false[loop]] for column in uncovered)
    return uncovered, _following(caps, uncovered)[0]


def _following(caps: Constellation, uncovered: UncoveredArcs) -> tuple[Ints, NDArray[np.bool_]]:
    """Chain the `uncovered` arcs of the caps' rims on S² into the closed curves that bound the holes.

    Where the rim of cap i enters cap j, the curve continues along the rim of cap j. Returns the index of each arc's
    successor, and a mask of the arcs whose successor had to be guessed because of rounding.
    """
    leaves = uncovered.cap * len(caps) + np.where(uncovered.before < 0, uncovered.cap, uncovered.before)
    enters = np.where(uncovered.after < 0, uncovered.cap, uncovered.after) * len(caps) + uncovered.cap
    order = np.argsort(leaves)
    following = order[np.minimum(np.searchsorted(leaves[order], enters), len(order) - 1)]
    lost = leaves[following] != enters
    if lost.any():  # three rims pass through one point, and rounding makes them disagree on the order
        from scipy.spatial import KDTree

        free = np.setdiff1d(order, following[~lost])
        starts = grown_crossings(caps, uncovered.cap[free], uncovered.before[free], side=1)
        stops = grown_crossings(caps, uncovered.cap[lost], uncovered.after[lost], side=-1)
        following[lost] = free[KDTree(starts).query(stops)[1]]
    return following, lost


def _arcs_of_same_hole(caps: Constellation, uncovered: UncoveredArcs, monitor: Monitor) -> tuple[Ints, Ints]:
    """Find pairs of arcs that bound the same hole (uncovered area) on S².

    A hole has several boundary curves if it surrounds islands of caps, and the pairs suffice to link these curves.
    `uncovered` holds the uncovered arcs of the caps' rims. The result is two arrays of indices into `uncovered`.
    """
    caps = caps.grown(TOLERANCE)
    # Call some covered point north, and cast a ray north from each island's top. It first hits an arc of the same hole.
    widest = np.argmax(caps.angles, keepdims=True)
    north = rim_points(caps.centers[widest], _NORTH_OFF_CENTER * caps.angles[widest], np.array([_NORTH_BEARING]))
    rims = np.unique(uncovered.cap)
    centers, angles = caps.centers[rims], caps.angles[rims]
    norths = np.broadcast_to(north, centers.shape)
    down, east = angle_between(centers, north), bearing(norths, centers)
    top, miss = _arc_at(uncovered, rims, bearing(centers, norths))
    rays = np.flatnonzero((miss <= 0) & (down > angles))
    rays = rays[np.argsort(east[rays])]
    if not len(rays):
        return rays, rays

    # The rays are sorted by longitude, so those that cross one cap are consecutive.
    polar = (down <= angles) | (down + angles >= np.pi)
    spread = np.arcsin(np.minimum(np.sin(angles) / np.maximum(np.sin(down), 1e-300), 1))
    spread = np.where(polar, np.pi, spread) + SAME_CAP
    thrice = np.concatenate([east[rays] - TURN, east[rays], east[rays] + TURN])
    first, end = np.searchsorted(thrice, east - spread), np.searchsorted(thrice, east + spread)
    landing, met = np.full(len(rays), -np.inf), rays.copy()
    for block in blocks(np.arange(len(rims)), (end - first).sum()):
        monitor.check()
        owner, ray = spans(first[block], end[block])
        rim, ray = block[owner], ray % len(rays)
        # `south` is the angle from north at which the ray's meridian leaves the cap.
        turn, sine = east[rim] - east[rays[ray]], np.sin(down[rim])
        aside, size = np.abs(sine * np.sin(turn)), np.sin(angles[rim])
        chord = np.arctan2(np.sqrt(np.abs((size - aside) * (size + aside))), np.cos(angles[rim]))
        south = (np.arctan2(sine * np.cos(turn), np.cos(down[rim])) + chord) % TURN
        hit = (aside <= size) & (south <= (down - angles)[rays[ray]]) & (rim != rays[ray])
        rim, ray, south = rim[hit], ray[hit], south[hit]
        np.maximum.at(landing, ray, south)
        best = south == landing[ray]
        met[ray[best]] = rim[best]
    rays, met, landing = rays[landing >= 0], met[landing >= 0], landing[landing >= 0]
    ends = rim_points(norths[rays], landing, east[rays])
    return top[rays], _arc_at(uncovered, rims[met], bearing(centers[met], ends))[0]
