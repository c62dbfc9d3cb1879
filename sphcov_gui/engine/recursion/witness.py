"""Finds a point strictly inside a hole (an uncovered area), starting from a point on the hole's boundary.

Testing whether the caps' rims are covered finds only such boundary points. See Lemmas 9 and 10 and Algorithm 5 of
Petković, Pokrajac and Latecki.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.engine.recursion.nodes import root
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.support.least_squares import nonnegative_weights

# The factor by which alpha, the angle added to the caps, shrinks. Each alpha that is too large costs a run of the
# algorithm, and the paper's 0.9 would take 130 runs.
_SHRINK = 0.02
_FIRST_ALPHA, _LEAST_FIRST_ALPHA = 0.01, 1e-6

_SCALES = np.logspace(-11, -1, 6)  # radians: the sizes of hole that a step inside allows for
_ROUNDING = 1e-15
_HALVINGS = 45  # enough to shrink a step to the size of rounding error


def boundary_point(caps: Constellation, region: Region | None, monitor: Monitor) -> Floats | None:
    """Return an uncovered point on the boundary of a hole, or None if the caps cover.

    The caps are first grown by 1e-9 rad. So caps that only just meet count as covering, and a returned point is that
    far outside the nearest cap.
    """
    for piece in range(len(pieces_of(region, caps.dimension))):
        if leaf := root(caps, region=region, piece=piece).first_failure(monitor):
            return leaf.lift_to_root(leaf.boundary_point())[-1]
    return None


def find_uncovered_point(
    caps: Constellation,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    cover: Callable[[Constellation, Region | None, Monitor], Floats | None] = boundary_point,
) -> Floats | None:
    """Return a point strictly outside every cap, or None if there is no such point.

    This is Algorithm 5 of Petković, Pokrajac and Latecki. It grows the caps slightly, and finds a point on the edge of
    the area that is still uncovered. That point is clear of the original caps.

    The argument `cover` is the function that finds such an edge point, or returns None if nothing is uncovered.
    """
    monitor = monitor or Monitor()
    # Step 1.
    on_boundary = cover(caps, region, monitor)
    if on_boundary is None:
        return None
    # Steps 2 to 4. A hole survives a small enough alpha (Lemma 10), and its new boundary lies inside the old hole.
    # The paper subtracts alpha from the cosines. We add it to the angles, so that it is the distance gained from the
    # caps.
    for alpha in _alphas(caps):
        point = cover(caps.grown(alpha), region, monitor)
        if point is not None:
            return point
    return on_boundary


def _alphas(caps: Constellation) -> Iterator[float]:
    """Yield ever smaller angles, in radians, by which to try growing the caps.

    The aim is to find a point that is uncovered with room to spare. A point that even the grown caps miss is at least
    that angle from the original caps. If the grown caps cover everything, the caller tries the next angle.
    """
    # Small caps start with a smaller angle, or each would grow to overlap thousands of others.
    typical = float(np.median(caps.angles)) if len(caps) else np.pi
    alpha = float(np.clip(_SHRINK * typical, _LEAST_FIRST_ALPHA, _FIRST_ALPHA))
    while alpha > RESOLUTION:
        yield alpha
        alpha *= _SHRINK
    yield RESOLUTION


def step_inside(caps: Constellation, boundary_point: ArrayLike) -> Floats:
    """Move a point on the boundary of a hole (an uncovered area) into the hole, so that it is outside every cap.

    The result need not be the hole's farthest point from the caps. Raises a ValueError if the point borders no hole.
    """
    point = np.array(boundary_point, dtype=float)
    if not len(caps):
        return point
    clearances = caps.clearances(point)
    if clearances.min() >= -TOLERANCE:
        axes = Chart(point).axes
        away = -caps.centers @ axes.T
        away /= np.linalg.norm(away, axis=1, keepdims=True) + 1e-300
        nearest = max(clearances.min(), 0)
        # Which rims count as "here" depends on the size of the hole, which is unknown: try each scale.
        rim_sets = dict.fromkeys(tuple(np.flatnonzero(clearances <= nearest + scale)) for scale in _SCALES)
        tries = [point, *(_line_search(caps, point, _heading(away[list(rims)]) @ axes) for rims in rim_sets)]
        depths = [caps.depth(tried) for tried in tries]
        point = tries[ties.first_greatest(depths, within=1e-6 * abs(max(depths)))]
    if not caps.depth(point) > _ROUNDING:
        raise ValueError("the point borders no hole")
    return point


def _heading(away: Floats) -> Floats:
    """Return the unit vector that maximises the least of its dot products with the unit vectors in `away`.

    Each row of `away` points away from one cap, so the result leads away from all those caps.
    """
    weights = nonnegative_weights(np.vstack([away.T, np.ones(len(away))]), np.append(np.zeros(away.shape[1]), 1))
    heading = weights @ away  # along the least-norm point of the rows' convex hull
    length = np.linalg.norm(heading)
    if length > 1e-12:
        return np.asarray(heading / length)
    # Between tangent caps no direction gains to first order. The hole opens along both rims, orthogonally to `away`.
    spreads, axes = np.linalg.eigh(away.T @ away)
    across = axes[:, spreads <= spreads[0] + RESOLUTION]
    heading = across @ across.T @ np.sin(np.arange(1, len(across) + 1))  # stable, unlike an eigenvector
    return np.asarray(heading / np.linalg.norm(heading))


def _line_search(caps: Constellation, start: Floats, heading: Floats) -> Floats:
    """Search the great circle that leaves `start` in the direction `heading` for a point far from the caps.

    Only a few points are tried. They all lie before the first cap that the circle runs into.
    """
    along, ahead = caps.centers @ start, caps.centers @ heading
    aside = np.linalg.norm(caps.centers - np.outer(along, start) - np.outer(ahead, heading), axis=1)
    in_the_way = np.arctan2(aside, np.hypot(along, ahead)) <= caps.angles
    limit = (np.arctan2(ahead, along) % (2 * np.pi))[in_the_way].min(initial=np.pi)
    best, most = start, -np.inf
    for length in limit * 0.5 ** np.arange(1, _HALVINGS + 1):
        point = np.cos(length) * start + np.sin(length) * heading
        clearance = caps.depth(point)
        if clearance > most:
            best, most = point, clearance
        elif most > 0:
            break
    return best
