"""Finds the least and the greatest ‖x‖² on the polytope {x : normals @ x <= offsets}, with SciPy's solvers.

Each row of `normals` must have length 1. This is problem (2) of Petković, Pokrajac and Latecki.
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
"""The inradius below which a polytope counts as having no interior.

It is ten times the tolerance of the linear programming solver.
"""

FAR = 1e4
"""A limit on each coordinate, for the solvers that find a polytope's point farthest from the origin.

The polytope is clipped to a box that reaches this far along each axis. Otherwise nearly parallel facets could meet at a
vertex too far away for any solver.
"""

_TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
# HiGHS sometimes fails on nearly duplicate rows. Another of its algorithms, with the same tolerances, then succeeds.
_ROUTES = (("highs-ds", True), ("highs-ds", False), ("highs-ipm", True), ("highs-ipm", False))


def inscribed_ball(normals: Floats, offsets: Floats, reach: float = np.inf) -> tuple[Floats, float]:
    """Return the centre and radius of the largest ball inside the polytope {x : normals @ x <= offsets}.

    The radius is limited to 1, and is negative if the polytope is empty. Each coordinate of the centre is limited to
    ±`reach`.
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
    # Return the least-norm point of the half-space that is the weighted sum of the constraints. That half-space
    # contains the polytope for any weights. So poor weights can only understate the least norm, and never seem to prove
    # that the polytope misses the ball.
    normal, offset = weights @ normals, min(float(weights @ offsets), 0.0)
    return np.asarray(normal * offset / max(float(normal @ normal), 1e-100))


def open_direction(normals: Floats) -> Floats | None:
    """Return a direction in which the polytope {x : normals @ x <= offsets} is unbounded, or None if it is bounded.

    The result is a unit vector. It does not depend on the offsets.
    """
    n, d = normals.shape
    free = null_space(np.linalg.qr(normals, mode="r"), rcond=1e-12) if n else np.eye(d)
    if free.size:
        return np.asarray(free[:, 0])
    ray = _maximise(-normals.sum(axis=0), normals, np.zeros(n), (-1, 1))
    # The optimum is the origin or else lies on the box.
    return ray / np.linalg.norm(ray) if np.abs(ray).max() > 0.5 else None


def farthest_vertex(normals: Floats, offsets: Floats, inside: Floats, monitor: Monitor) -> Floats:
    """Return the vertex of greatest norm of the bounded polytope {x : normals @ x <= offsets}, using Qhull.

    `inside` is a point in the polytope's interior.
    """
    d = len(inside)
    box = np.column_stack([np.vstack([np.eye(d), -np.eye(d)]), np.full(2 * d, -FAR)])
    halfspaces = np.vstack([np.column_stack([normals, -offsets]), box])

    def vertices() -> Floats:  # by Qhull, so as to share no code with the default method that this is compared with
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
    """Return a local maximum of ‖x‖² on the bounded polytope {x : normals @ x <= offsets}.

    The search starts at the extreme point along `direction`. Each step solves a linear program along the gradient.
    """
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
