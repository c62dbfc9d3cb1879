"""Computes the convex polytope whose intersection with the sphere is the uncovered part of the sphere.

A cap with centre t and angular radius a leaves uncovered the points in the half-space <x, t> <= cos a. The polytope is
the intersection of these half-spaces, and Qhull finds its vertices and edges.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.support.threads import interruptible
from sphcov_gui.engine.support.zoom import zoomed, zoomed_points

TINY_CAP = 1e-5
"""The angular radius, in radians, below which a cap is too small to be represented by the plane through its rim.

Qhull locates such a plane to about 1e-15. For a smaller cap, that error moves the rim by more than 1e-10.
"""

VERTEX_LIMIT = 400_000
"""The default limit on the size of the convex polytope that is built in order to find the uncovered areas.

It counts vertices, and is enforced only roughly. A polytope of this size takes a few seconds and a few hundred
megabytes.
"""

_WIDE = 2.5  # radians: the plane of a wider cap cuts only a thin slice off the ball
_LP_TOLERANCE = 1e-10  # the tightest that HiGHS accepts
_TOO_THIN = 2 * _LP_TOLERANCE  # a smaller inradius cannot be told from zero
_THIN = 1e-3  # with a smaller inradius, the polytope is stretched before Qhull sees it
_LEAST_ORIGIN_CLEARANCE = 1e-2  # the origin serves as the interior point if it is this far from every plane
_PLANES_AT_A_TIME = 200  # planes added to the linear program in each round
_QUICK_HULL = 5000  # in d <= 4, the hull of fewer points is done before anyone could cancel it
_PERTURBATION = 1e-11  # the amplitude, in radians, of the perturbation of the caps' angles
# generic wave vectors for that perturbation
_WAVE_VECTORS = np.array([[907.0, 211.0], [-613.0, 797.0], [389.0, -1009.0]])
_MOST_CAPS_UNPERTURBED = 1000  # the perturbation is applied only to more caps than this


class CapPolytope(NamedTuple):
    """A convex polytope in R^d whose intersection with the sphere is the uncovered part of the sphere.

    Each cap is the part of the sphere beyond a plane. These planes enclose the polytope, together with a large simplex
    that keeps it bounded. A vertex that lies on more than d planes is listed several times, and its copies are joined
    by edges of length zero.
    """

    inner: Floats
    """A point well inside this convex polytope."""
    vertices: Floats
    planes: Ints
    """For each vertex of this polytope in R^d, the indices of the d bounding planes that meet there.

    With n caps, plane k < n is the plane through the rim of cap k. The later planes form a large simplex around the
    sphere, which keeps the polytope bounded.
    """
    neighbours: Ints
    """For each vertex of a polytope in R^d, the indices of the d vertices that share an edge with it.

    Entry [v, j] is the neighbour that does not lie on planes[v, j], the j-th of the d planes through vertex v.
    """


class Zoom(NamedTuple):
    """A conformal map of the sphere that magnifies by `factor` at `focus`. A factor of 1 is exactly the identity."""

    focus: Floats
    factor: float

    @classmethod
    def for_widest(cls, caps: Constellation) -> Zoom:
        """Return a conformal map of the sphere that shrinks the widest of the `caps` to a hemisphere.

        This is done only if that cap covers most of the sphere. Otherwise the map is the identity.
        """
        widest = int(np.argmax(caps.angles))
        angle = caps.angles[widest]
        return cls(-caps.centers[widest], float(np.tan(angle / 2)) if angle > _WIDE else 1.0)

    @property
    def undone(self) -> Zoom:
        return Zoom(self.focus, 1 / self.factor)

    def caps(self, caps: Constellation) -> Constellation:
        return caps if self.factor == 1 else zoomed(caps, *self)

    def points(self, points: Floats) -> Floats:
        return points if self.factor == 1 else zoomed_points(points, *self)


def polytope(caps: Constellation, monitor: Monitor, limit: int = VERTEX_LIMIT) -> CapPolytope | None:
    """Compute the convex polytope whose intersection with the sphere is the part that the caps leave uncovered.

    Each cap is the part of the sphere beyond a plane. These planes enclose the polytope, together with a large simplex
    that keeps it bounded. Returns None if the polytope is too thin to compute accurately. Above three dimensions, also
    returns None if it would have well over `limit` vertices.
    """
    d = caps.dimension
    normals, offsets = _bounded_planes(caps)
    inner, room = _inner_point(normals, offsets)
    if room < -10 * _TOO_THIN:  # plainly empty
        return CapPolytope(inner, np.empty((0, d)), np.empty((0, d), np.intp), np.empty((0, d), np.intp))
    if room < _TOO_THIN:
        return None
    inner, stretch = _preconditioned(normals, offsets, inner) if room < _THIN else (inner, np.eye(d))
    # The facets and ridges of the polar polytope give every vertex and edge. The cutting-plane method that decides
    # coverage would not do here, since it stops refining a vertex once that is inside the ball.
    hull = _affordable_hull(normals @ stretch / (offsets - normals @ inner)[:, None], monitor, limit)
    if hull is None:
        return None
    vertices = inner - (hull.equations[:, :d] / hull.equations[:, d:]) @ stretch.T
    return CapPolytope(inner, vertices, hull.simplices.astype(np.intp), hull.neighbors.astype(np.intp))


def facet_neighbours(caps: Constellation, monitor: Monitor) -> tuple[Ints, Ints, Ints] | None:
    """Find the few pairs of caps on S² that decide which arcs of the rims are uncovered.

    Each cap is the part of the sphere beyond a plane, and these planes enclose a convex polyhedron. Only caps whose
    faces on the polyhedron are adjacent matter. With n caps there are O(n) such pairs, however much the caps overlap.

    Returns three arrays of cap indices: the caps that have a face, the first cap of each pair, and the second. Each
    pair is listed in both orders. Returns None if the polyhedron could not be computed.
    """
    caps = Zoom.for_widest(caps).caps(caps)
    if len(caps) > _MOST_CAPS_UNPERTURBED:
        # Qhull is slow to merge many planes through one vertex. A perturbation far below the tolerance separates them.
        # It is smooth, so it does not move the line between two nearly equal caps.
        caps = Constellation(
            caps.centers, caps.angles + _PERTURBATION * np.sin(caps.centers @ _WAVE_VECTORS).sum(axis=1)
        )
    shape = polytope(caps, monitor)
    if shape is None:
        return None
    # A rim is uncovered exactly where it lies on its own face, so only the adjacent faces can end its arcs.
    once = shape.neighbours > np.arange(len(shape.planes))[:, None]
    i, j = shape.planes[:, [1, 2, 0]][once], shape.planes[:, [2, 0, 1]][once]
    real = (i < len(caps)) & (j < len(caps))
    faceted = np.flatnonzero(np.bincount(shape.planes.ravel())[: len(caps)])
    return faceted, np.r_[i[real], j[real]], np.r_[j[real], i[real]]


def _bounded_planes(caps: Constellation) -> tuple[Floats, Floats]:
    """Return the normals and offsets of the planes through the caps' rims, followed by some extra planes.

    The extra planes form a large simplex around the sphere, so that all the planes together enclose a bounded polytope.
    """
    d = caps.dimension
    walls = np.vstack([np.eye(d) - (1 + 1 / np.sqrt(d + 1)) / d, np.full(d, 1 / np.sqrt(d + 1))])
    walls /= np.linalg.norm(walls, axis=1, keepdims=True)
    # The simplex is irregular, and well clear of the sphere.
    distances = 2 + np.cos(np.arange(d + 1) ** 2) / 2
    return np.vstack([caps.centers, walls]), np.r_[np.cos(caps.angles), distances]


def _inner_point(normals: Floats, offsets: Floats) -> tuple[Floats, float]:
    """Return a point well inside the polytope {x : normals @ x <= offsets}, and its distance from the nearest plane.

    The distance is negative if the polytope is empty.
    """
    d = normals.shape[1]
    if offsets.min() > _LEAST_ORIGIN_CLEARANCE:
        return np.zeros(d), float(offsets.min())
    from scipy.optimize import linprog

    rows = np.column_stack([normals, np.ones(len(normals))])
    walls = np.arange(len(rows) - d - 1, len(rows))
    used = np.union1d(np.argsort(offsets)[:_PLANES_AT_A_TIME], walls)
    tight = {"primal_feasibility_tolerance": _LP_TOLERANCE, "dual_feasibility_tolerance": _LP_TOLERANCE}
    while True:  # few of many planes matter, so they are brought in as they are violated
        best = linprog(-np.eye(d + 1)[d], rows[used], offsets[used], bounds=(None, None), options=tight).x
        if best is None:
            return np.zeros(d), 0.0
        slack = offsets - rows @ best
        worst = np.argsort(slack)[:_PLANES_AT_A_TIME]
        fresh = np.setdiff1d(worst[slack[worst] < -_LP_TOLERANCE], used)
        if not len(fresh):
            return best[:d], float(best[d] + slack.min())
        used = np.r_[used, fresh]


def _preconditioned(normals: Floats, offsets: Floats, inner: Floats) -> tuple[Floats, Floats]:
    """Find a change of coordinates that makes a thin polytope round enough for Qhull.

    The polytope is {x : normals @ x <= offsets}, and `inner` is a point inside it. Returns a new origin near the
    analytic centre, and a linear map that makes the polar polytope about that origin roughly round.
    """
    for _ in range(100):  # damped Newton steps
        polar = normals / (offsets - normals @ inner)[:, None]
        step = np.linalg.lstsq(polar, -np.ones(len(polar)), rcond=None)[0]
        if np.linalg.norm(polar @ step) < 0.5:
            break
        inner = inner + step / (1 + np.abs(polar @ step).max())
    _, sizes, axes = np.linalg.svd(polar, full_matrices=False)
    return inner, axes.T / sizes


def _hull(points: Floats, monitor: Monitor) -> Any:
    """Return Qhull's convex hull of the points, or None if Qhull fails for lack of precision."""
    from scipy.spatial import ConvexHull, QhullError

    n, d = points.shape

    def build() -> Any:
        # Q7 builds depth first. The default order takes quadratic time over a ring of caps.
        return ConvexHull(points, qhull_options="Q7" if d == 3 else None)

    monitor.check()
    try:
        return build() if d <= 4 and n < _QUICK_HULL else interruptible("hull", build, monitor)
    except QhullError:
        return None


def _affordable_hull(points: Floats, monitor: Monitor, limit: int) -> Any:
    """Return the convex hull of (n, d) points, or None if it is likely to have over `limit` facets.

    The last d + 1 points must surround the origin.
    """
    n, d = points.shape
    most_facets = 2 * math.comb(n - (d + 1) // 2, d // 2)  # the upper bound theorem
    if most_facets <= limit or d <= 3:
        return _hull(points, monitor)
    too_many = 1.5 * (limit * min(1, (8 / d) ** 3) + 1)  # from d = 8 on, a facet costs about d³
    # The number of facets is forecast from the hulls of growing random subsets.
    order = np.r_[n - d - 1 : n, stream("hull forecast").permutation(n - d - 1)]
    size, facets, power = d + 1, d + 1, d / 2  # facets grow as size ** power
    while size < n:
        # Steps that at most quadruple the cost keep a poor forecast cheap. High dimensions need shorter ones still.
        growth = min(4 ** (1 / power), 1 + 50 / d**2)
        ahead = min(max(size + 1, int(size * growth)), n)
        if n - ahead < ahead - size and power < 4:  # not worth one more sample
            ahead = n
        if math.log(facets) + power * math.log(ahead / size) > math.log(too_many):
            return None
        hull = _hull(points if ahead == n else points[order[:ahead]], monitor)
        if hull is None or ahead == n:
            return hull
        power = max(1.0, math.log(max(len(hull.simplices), facets) / facets) / math.log(ahead / size))
        size, facets = ahead, len(hull.simplices)
        if facets * n / size > too_many:
            return None
    return _hull(points, monitor)
