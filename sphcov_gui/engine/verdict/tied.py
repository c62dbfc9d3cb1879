"""Lists all the points that may tie for farthest from the caps.

A fixed rule can then choose among them, so that the reported point does not depend on rounding.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Floats
from sphcov_gui.engine.geometry import sphere_crossing
from sphcov_gui.engine.limits import can_cut
from sphcov_gui.engine.support.ties import SAME_PLACE, preferred_direction
from sphcov_gui.engine.verdict.ascent import climb_in, move_into
from sphcov_gui.engine.verdict.depth_test import DepthBounds, DepthTest
from sphcov_gui.engine.verdict.local_problem import LocalProblem

_WELL_INSIDE = 1 - 1e-6  # a point whose squared norm is below this is clearly inside the ball
_POLISHED = 8  # up to this many candidates are refined by local ascent; more are taken as they are


def tied_points(test: DepthTest, proof: DepthBounds, summit: Floats, depth: float) -> Floats:
    """Given `summit`, one point that is farthest from the caps, return candidates for other equally far points.

    The caller must check which candidates really tie. `depth` is the summit's distance from the caps in radians,
    negative inside a cap. `test` holds the caps and the part of the sphere to search. `proof` is the result of an
    earlier search, and is used to skip the work if it found no rival to the summit.
    """
    if proof.near_ties is not None and np.abs(proof.near_ties - summit).max(initial=0) < SAME_PLACE:
        return summit[None]
    if proof.near_ties is None and test.caps.dimension > 2:
        points = _deepest_without_vertices(test, summit, depth)
        if points is not None:
            return points
        if not can_cut(len(test.caps), test.caps.dimension):
            return summit[None]
    # With the caps grown by just this depth, the points that tie are vertices that lie on the sphere.
    found = test.deeper_than(depth, best=True)
    if found.near_ties is None:
        return summit[None]
    if len(found.near_ties) <= _POLISHED:
        return _polished(test, found.near_ties)
    near_ties = found.near_ties[test.piece.contains(found.near_ties, within=RESOLUTION)]
    for stray in np.flatnonzero(~test.piece.contains(near_ties)):  # rounding blurs an edge that is a very small circle
        near_ties[stray] = move_into(test.piece, near_ties[stray])
    return near_ties if found.point is None else np.vstack([found.point, near_ties])


def _deepest_without_vertices(test: DepthTest, summit: Floats, depth: float) -> Floats | None:
    """Find the points that tie for farthest from the caps, in degenerate cases that the usual search would miss.

    For example, the farthest points may form a whole arc, and then at most two of them are returned. Returns None if
    the case is not degenerate.

    `summit` is one farthest point, and `depth` is its distance from the caps in radians. `test` holds the caps and the
    part of the sphere to search.
    """
    problem = LocalProblem.of(test.caps, depth - RESOLUTION / 4, test.piece)
    if not len(problem.caps):
        return None
    inner = problem.planes.inner_point(test.monitor)[0]
    if inner is None:
        return problem.focus[None][:0]
    # Usually the grown caps' polytope meets the sphere at vertices. But it may touch from outside, or be flat.
    if inner @ inner > _WELL_INSIDE:
        touching = problem.on_sphere(inner[None])
        return summit[None] if np.abs(touching - summit).max() < SAME_PLACE else _polished(test, touching)
    heading = preferred_direction(test.caps.dimension)
    ends = [problem.planes.extreme_point(sign * heading, test.monitor) for sign in (1, -1)]
    crossings = [sphere_crossing(inner, end) for end in ends if end is not None and end @ end > 1]
    if not crossings:
        return None
    # One step reaches the arc. More would wander along it, on slopes far below the resolution.
    starts = problem.on_sphere(np.array(crossings))
    return np.array([climb_in(test.caps, test.piece, start, test.monitor, steps=1) for start in starts])


def _polished(test: DepthTest, starts: Floats) -> Floats:
    summits = sorted(map(test.climb, starts), key=lambda found: -found.depth)  # callers take the first as the deepest
    return np.reshape([found.point for found in summits], starts.shape)
