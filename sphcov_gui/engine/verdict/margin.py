"""Finds the point of the sphere whose distance to the nearest cap is greatest, counted negative inside a cap.

A local ascent finds a local maximum of that distance. All caps are then grown by the distance, and tested for a hole.
If there is a hole, the next ascent starts in it. If there is none, the maximum is global.
"""

from __future__ import annotations

import itertools
import math

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Floats
from sphcov_gui.engine.geometry import distinct_rows
from sphcov_gui.engine.limits import OutOfReach, can_cut, check_cutting
from sphcov_gui.engine.support.ties import first_deepest
from sphcov_gui.engine.verdict.depth_test import DepthBounds, DepthTest
from sphcov_gui.engine.verdict.exact import is_uncovered
from sphcov_gui.engine.verdict.nearest import nearest, projection_work
from sphcov_gui.engine.verdict.tied import tied_points

_ROUNDS_BEFORE_BISECTING = 8
"""How many rounds of small improvements to allow, when seeking the greatest distance of any point from the caps.

Small improvements might go on almost for ever. So after this many rounds, every second round is a bisection step, which
halves the range in which that distance can lie.
"""
# More than a test's error of RESOLUTION / 2, to ensure progress. At most 3/4 of RESOLUTION, to leave room to find ties.
_STEP = 0.7 * RESOLUTION
"""The least improvement, in radians, that the search for the point farthest from the caps looks for.

The search repeatedly asks whether any point is this much farther from the caps than the farthest point so far.
"""
_MOST_WORK = 2e8
"""A limit on the estimated work, in multiplications, of moving a point one step farther from the caps.

When there are too many caps to find the farthest point by exhaustive search, the program tries such steps instead. If
even one step would cost more than this, the program gives up at once.
"""


def deepest(tests: list[DepthTest]) -> tuple[Floats, float]:
    """Return the point that is hardest for the caps to cover, and the margin in radians by which they cover it.

    The margin is the angle by which all caps could shrink and still cover. It is negative if they would have to grow.

    `tests` says where to look. Each item holds the same caps, and one convex part of the sphere to search.
    """
    caps = tests[0].caps
    if not len(caps):
        return tests[0].piece.middle.copy(), -math.pi
    best = _BestPoint(tests[0].piece.middle)
    try:
        point = _first_deepest(tests, best)
    except OutOfReach as refusal:
        refusal.point = best.point
        raise
    depth = caps.depth(point)
    if depth > TOLERANCE and not is_uncovered(caps, point):
        raise ArithmeticError("the deepest point failed its exact check")
    return point + 0.0, 0.0 - depth  # no negative zeros


class _BestPoint:
    """The point farthest from the caps that a search has found so far.

    `depth` is its distance in radians to the nearest cap, negative inside a cap.
    """

    def __init__(self, point: Floats) -> None:
        self.point, self.depth = point, -math.inf

    def update(self, found: DepthBounds) -> None:
        if found.point is not None and found.depth > self.depth:
            self.point, self.depth = found.point, found.depth


def _first_deepest(tests: list[DepthTest], best: _BestPoint) -> Floats:
    """Return the point farthest from the caps. A tie goes to the point whose nearest caps have the lowest indices.

    `tests` has one search object for each convex piece of the region to be covered. `best` is updated with the farthest
    point so far, so that the caller has a point even if the search gives up.
    """
    first = tests[0]
    caps = first.caps
    n, d = caps.centers.shape
    if not can_cut(n, d) and projection_work(n, d) > _MOST_WORK:
        check_cutting(len(distinct_rows(caps.centers, caps.angles)), d)
    if not len(first.piece.outside) and caps.equal_angles and n > d > 2 and can_cut(n, d):
        found = first.farthest_from_centers()
        if found.near_ties is not None and found.upper_bound <= found.depth + RESOLUTION:
            best.update(found)
            return _choose(first, found.near_ties, best)
        assert found.point is not None
        start = found.point
    else:
        start = _start(first)
    best.update(first.climb(start))

    proofs = [_search_piece(test, best) for test in tests]
    contenders = [(test, proof) for test, proof in zip(tests, proofs, strict=True) if proof.upper_bound >= best.depth]
    groups = [tied_points(test, proof, best.point, best.depth) for test, proof in contenders]
    for group in filter(len, groups):  # a near tie can be a little deeper, and ties are measured from the deepest
        best.update(DepthBounds(group[0], caps.depth(group[0]), math.inf))
    return _choose(first, np.vstack([np.empty((0, d)), *groups]), best)


def _start(test: DepthTest) -> Floats:
    caps = test.caps
    n, d = caps.centers.shape
    if len(test.piece.outside):
        return test.piece.middle
    if n <= d:  # start at the point farthest from all the centres, if a hemisphere holds them, to save a long ascent
        beyond = nearest(caps.centers, np.full(n, -1.0), np.zeros(d), RESOLUTION, 1 / RESOLUTION, test.monitor).point
        if beyond is not None:
            return beyond
    return np.asarray(-caps.centers[caps.angles.argmax()])


def _search_piece(test: DepthTest, best: _BestPoint) -> DepthBounds:
    """Search one convex piece of the sphere for a point that is farther from the caps than the point in `best`.

    `test` holds the caps and the piece. The farthest such point is stored in `best`. The result includes a proved upper
    bound on the distance from any point of the piece to its nearest cap.
    """
    proof = DepthBounds(None, -math.inf, math.pi - float(test.caps.angles.max()))
    for rounds in itertools.count():
        doubt = proof.upper_bound - best.depth
        if proof.upper_bound <= best.depth + RESOLUTION:
            break
        bisect = rounds > _ROUNDS_BEFORE_BISECTING and rounds % 2 and doubt > 2 * RESOLUTION
        found = test.deeper_than(best.depth + (doubt / 2 if bisect else _STEP), best=True)
        if found.upper_bound < proof.upper_bound:
            proof = found
        if found.point is not None and found.depth > best.depth:
            best.update(found)
            if found.upper_bound > found.depth + RESOLUTION:
                best.update(test.climb(found.point))
    return proof._replace(upper_bound=proof.upper_bound + RESOLUTION)  # so that rounding cannot put it below best.depth


def _choose(test: DepthTest, points: Floats, best: _BestPoint) -> Floats:
    if len(points) == 1 and np.allclose(points[0], best.point, rtol=0, atol=RESOLUTION):
        return best.point
    chosen = first_deepest(test.caps, points, best.depth)
    return best.point if chosen is None else chosen
