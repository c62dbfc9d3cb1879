"""The paper's problem (2): the least and the greatest ‖x‖² over the polytope {x: normals @ x <= offsets}.

Normals are unit rows throughout. All solvers are SciPy's.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import linprog
from scipy.spatial import HalfspaceIntersection, QhullError

from sphcov_gui.engine.constellation import RESOLUTION, Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.support.least_squares import nonnegative_weights
from sphcov_gui.engine.support.threads import interruptible

FLAT = 1e-9
"""The inradius below which a polytope counts as degenerate. It is ten times the LP solver's tolerance."""

FAR = 1e4
"""The bound on each coordinate of a maximum. Nearly parallel planes meet too far out for any solver."""

_TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
# HiGHS sometimes fails on nearly duplicate rows. Another of its algorithms, with the same tolerances, then succeeds.
_ROUTES = (("highs-ds", True), ("highs-ds", False), ("highs-ipm", True), ("highs-ipm", False))


def inscribed_ball(normals: Floats, offsets: Floats, reach: float = np.inf) -> tuple[Floats, float]:
    """Return the centre and radius of the largest ball inside the polytope {x : normals @ x <= offsets}.

    The radius is at most 1, and negative if the polytope is empty. No coordinate of the centre exceeds `reach` in
    size.
    """
    n, d = normals.shape
    bounds = [(-reach, reach)] * d + [(None, 1)]
    found = _maximise(np.eye(d + 1)[d], np.column_stack([normals, np.ones(n)]), offsets, bounds)
    return found[:d], float(found[d])


def least_point(normals: Floats, offsets: Floats) -> Floats:
    """Return the point of least norm in {x : normals @ x <= offsets}, which must have an interior.

    This is Lawson and Hanson's least distance method.
    """
    d = normals.shape[1]
    if (offsets >= 0).all():
        return np.zeros(d)
    system, target = -np.vstack([normals.T, offsets]), np.eye(d + 1)[d]
    weights = nonnegative_weights(system, target)
    # Return the nearest point of the weighted sum of the half-spaces. That sum contains the polytope for any weights,
    # so a poor solution can only understate the least norm, and never seems to prove that the polytope misses the ball.
    normal, offset = weights @ normals, min(float(weights @ offsets), 0.0)
    return np.asarray(normal * offset / max(float(normal @ normal), 1e-100))


def open_direction(normals: Floats) -> Floats | None:
    """Return a unit vector along which the polytope with these normals is unbounded, or None if it is bounded."""
    n, d = normals.shape
    free = null_space(np.linalg.qr(normals, mode="r"), rcond=1e-12) if n else np.eye(d)
    if free.size:
        return np.asarray(free[:, 0])
    ray = _maximise(-normals.sum(axis=0), normals, np.zeros(n), (-1, 1))
    # The optimum is the origin or else lies on the box.
    return ray / np.linalg.norm(ray) if np.abs(ray).max() > 0.5 else None


def farthest_vertex(normals: Floats, offsets: Floats, inside: Floats, monitor: Monitor) -> Floats:
    """Return the vertex of greatest norm of a bounded polytope, by enumerating all its vertices.

    Qhull enumerates them, so that this method shares no code with the polytope method that it is compared with.
    """
    d = len(inside)
    box = np.column_stack([np.vstack([np.eye(d), -np.eye(d)]), np.full(2 * d, -FAR)])
    halfspaces = np.vstack([np.column_stack([normals, -offsets]), box])

    def vertices() -> Floats:
        try:
            return np.asarray(HalfspaceIntersection(halfspaces, inside).intersections)
        except QhullError:  # facets that nearly coincide
            return np.asarray(HalfspaceIntersection(halfspaces, inside, qhull_options="QJ").intersections)

    found = interruptible("vertices", vertices, monitor)
    if not np.isfinite(found).all():
        raise ArithmeticError("a vertex is too far away to compute")
    lengths = np.linalg.norm(found, axis=1)
    farthest = found[lengths >= lengths.max() - RESOLUTION]
    for normal, offset in zip(normals, offsets, strict=True):  # a tie goes to the planes with the lowest numbers
        if np.ptp(farthest, axis=0).max() <= FLAT:
            break
        on_plane = farthest @ normal > offset - FLAT
        if on_plane.any():
            farthest = farthest[on_plane]
    return np.asarray(farthest[0])


def ascend(normals: Floats, offsets: Floats, direction: Floats, monitor: Monitor) -> Floats:
    """Return a local maximum of ‖x‖² on a bounded polytope, by repeated linear programs along the gradient."""
    point = _maximise(direction, normals, offsets, (-FAR, FAR))
    while True:
        monitor.check()
        onward = _maximise(point, normals, offsets, (-FAR, FAR))
        if onward @ onward <= point @ point * (1 + 1e-12):
            return point
        point = onward


def _maximise(gain: Floats, rows: Floats, limits: Floats, bounds: object) -> Floats:
    for method, presolve in _ROUTES:
        options = {**_TIGHT, "presolve": presolve}
        found = linprog(-gain, A_ub=rows, b_ub=limits, bounds=bounds, method=method, options=options)
        if found.success:
            return np.asarray(found.x)
    raise ArithmeticError(f"the linear programming solver gave up ({found.message})")
