"""The costly part of testing whether caps cover: finding out whether a polytope reaches outside the unit ball.

The polytope is {x : centre · x < cos(radius) for every cap}, and it meets the sphere in the uncovered points. So if it
lies wholly inside the ball, the caps cover. Quick local searches come first, and then an exhaustive search.
"""

from __future__ import annotations

import math
from concurrent.futures import Executor

from sphcov_gui.engine.limits import can_cut, check_cutting, expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.verdict.cutting_plane import FarthestPoint
from sphcov_gui.engine.verdict.nearest import projection_work
from sphcov_gui.engine.verdict.planes import SEARCH_RADIUS, Planes
from sphcov_gui.engine.verdict.running import solve

_HIGH_DIMENSION = 9  # from this dimension on, even a few caps can be slow to cut
_LONG_VERTICES = 1e7  # with more vertices than this, it pays to remove duplicate caps first
_LEAST_EXCESS = 1e-9  # how far beyond the radius a point from an ascent must be

# An ascent costs about as much as the cutting-plane method spends on this many vertices, plus this many per cap.
_ASCENT_VERTICES, _ASCENT_VERTICES_PER_CAP = 2e5, 20
_MOST_ASCENTS = 50
_ALL_ASCENTS, _ONE_ASCENT = 5e7, 1e10  # the most `projection_work` for all together, and for a single one


def outer_point(
    planes: Planes,
    radius: float,
    executor: Executor | None,
    monitor: Monitor,
    *,
    best: bool,
    tie_tolerance: float = 0.0,
) -> FarthestPoint:
    """Find a point whose norm exceeds `radius` in the polytope that `planes` defines, or prove that there is none.

    With `best`, it seeks the point of greatest norm, but settles for any norm of 1.25 or more. If the greatest norm is
    below 1.25, it also lists the vertices that come within `tie_tolerance` of that norm.

    Raises OutOfReach if the polytope has too many vertices.
    """
    n, d = planes.normals.shape
    if not can_cut(n, d) or expected_vertices(n, d) > _LONG_VERTICES:
        planes = planes.distinct()
        n = len(planes.normals)
    # A point at SEARCH_RADIUS is well outside the unit ball, which is all that the covering test needs to know.
    wanted = SEARCH_RADIUS if best else radius + _LEAST_EXCESS
    for attempt in range(ascents_worth_trying(n, d, best=best)):
        point = planes.far_point(attempt, wanted, monitor)
        if point is not None:
            return FarthestPoint(point, math.inf, 0, planes.normals[:0])
    check_cutting(n, d)
    while True:
        task = planes.task(radius, SEARCH_RADIUS if best else None, tie_tolerance)
        result = solve(task, executor, monitor)
        if result.radius >= task.stop_norm or 2 * result.error <= planes.slack:
            return result
        planes.slack = 3 * result.error


def ascents_worth_trying(n: int, d: int, *, best: bool = False) -> int:
    """Return how many quick local searches for a hole to try before an exhaustive search, for n caps in R^d.

    The longer the exhaustive search would take, the more local searches are worthwhile. `best` says that the caller
    wants the point farthest from the caps, and not just any uncovered point.
    """
    if n <= d:
        return 1  # the polytope is unbounded, so a single ascent cannot fail
    work = projection_work(n, d)
    if work > _ONE_ASCENT:
        return 0
    least = int(d >= _HIGH_DIMENSION)
    if best:  # then only a point beyond SEARCH_RADIUS spares the cutting, and that is easy to find if there is one
        return least
    # The cutting-plane method finds a hole only near the end of its run, so an ascent can save nearly all of it.
    affordable = expected_vertices(n, d) / (_ASCENT_VERTICES + _ASCENT_VERTICES_PER_CAP * n)
    if d >= _HIGH_DIMENSION:
        affordable = min(affordable, _ALL_ASCENTS / work)
    return least + int(min(affordable, _MOST_ASCENTS))
