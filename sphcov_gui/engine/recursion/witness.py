"""Turns a failure of the recursion into a point strictly inside a hole (Lemmas 9 and 10, Algorithm 5)."""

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

# The factor by which alpha shrinks. Each alpha that is too large costs a run, and the paper's 0.9 would take 130.
_SHRINK = 0.02
_FIRST_ALPHA, _LEAST_FIRST_ALPHA = 0.01, 1e-6

_SCALES = np.logspace(-11, -1, 6)  # radians: the sizes of hole that a step inside allows for
_ROUNDING = 1e-15
_HALVINGS = 45  # enough to shrink a step to the size of rounding error


def boundary_point(caps: Constellation, region: Region | None, monitor: Monitor) -> Floats | None:
    """Find a point on the boundary of a hole, by the paper's recursion (Algorithm 4, Lemma 9).

    The point is TOLERANCE radians outside the nearest cap. Returns None if the caps cover or touch.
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
    """Return a point outside every cap, or None if they cover or touch, by the paper's Algorithm 5.

    `cover` is an implementation of Algorithm 4. The paper's alpha is added to the angles rather than subtracted from
    their cosines, so that it is the distance gained from the caps.
    """
    monitor = monitor or Monitor()
    # Step 1.
    on_boundary = cover(caps, region, monitor)
    if on_boundary is None:
        return None
    # Steps 2 to 4. A hole survives a small enough alpha (Lemma 10), and its new boundary lies inside the old hole.
    for alpha in _alphas(caps):
        point = cover(caps.grown(alpha), region, monitor)
        if point is not None:
            return point
    return on_boundary


def _alphas(caps: Constellation) -> Iterator[float]:
    """Yield the decreasing angles by which the paper's Algorithm 5 grows the caps, to find a point well inside a hole.

    They end at RESOLUTION. For small caps the first is less than the paper's, which would make each meet thousands.
    """
    typical = float(np.median(caps.angles)) if len(caps) else np.pi
    alpha = float(np.clip(_SHRINK * typical, _LEAST_FIRST_ALPHA, _FIRST_ALPHA))
    while alpha > RESOLUTION:
        yield alpha
        alpha *= _SHRINK
    yield RESOLUTION


def step_inside(caps: Constellation, boundary_point: ArrayLike) -> Floats:
    """Move a point on the boundary of a hole into that hole, strictly outside all caps, but not to its deepest point.

    Raises a ValueError if the point borders no hole.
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
    """Return the unit vector that maximises its least dot product with the unit rows of `away`.

    It points to the point of their convex hull that is nearest the origin.
    """
    weights = nonnegative_weights(np.vstack([away.T, np.ones(len(away))]), np.append(np.zeros(away.shape[1]), 1))
    heading = weights @ away
    length = np.linalg.norm(heading)
    if length > 1e-12:
        return np.asarray(heading / length)
    # Between tangent caps no direction gains to first order. The hole opens along both rims, orthogonally to `away`.
    spreads, axes = np.linalg.eigh(away.T @ away)
    across = axes[:, spreads <= spreads[0] + RESOLUTION]
    heading = across @ across.T @ np.sin(np.arange(1, len(across) + 1))  # stable, unlike an eigenvector
    return np.asarray(heading / np.linalg.norm(heading))


def _line_search(caps: Constellation, start: Floats, heading: Floats) -> Floats:
    """Return a point far from the caps on the great circle that leaves `start` along the tangent `heading`.

    It is the best of some samples, taken before the circle meets its first cap.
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
