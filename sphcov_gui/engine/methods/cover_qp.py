"""Decides whether caps cover by quadratic programming (QP): Algorithm 2 of Petković, Pokrajac and Latecki.

Each cap is the part of the unit sphere in a half-space. The points x that are in none of these half-spaces form a
polytope. There is a hole when the least ‖x‖² on that polytope is below 1, and the greatest is above 1.

If only a region is to be covered, each of its convex pieces is tested separately.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, joined
from sphcov_gui.engine.geometry import sphere_crossing
from sphcov_gui.engine.limits import MAX_CUTTING_DIMENSION, expected_vertices
from sphcov_gui.engine.methods import quadratic
from sphcov_gui.engine.methods.problem import TOO_CLOSE, CoveringProblem, MethodAnswer
from sphcov_gui.engine.region import Piece, pieces_of
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.verdict.ascent import move_into
from sphcov_gui.engine.verdict.verify import Verdict

_MOST_VERTICES = 3e6  # a gigabyte or two in Qhull
_SAFETY = 100 * quadratic.FLAT  # a "covered" verdict must survive raising every cap's cosine by this
_CLEAR = 1e-3  # radians: more than _SAFETY can move a rim, however small
_AROUND_SPHERE = 2.0  # half the side of a box in which the polytope's interior is looked for

_Maximiser = Callable[[Floats, Floats, Floats], list[Floats]]
"""A function that returns local maxima of ‖x‖² on a bounded polytope {x : normals @ x <= offsets}.

Its arguments are the normals, the offsets, and a point inside the polytope.
"""


@dataclass(frozen=True, eq=False)
class _Solution:
    points: list[Floats]
    """Unit vectors that may be uncovered, as found by quadratic programming.

    The uncovered points are where the sphere meets the polytope {x : centre · x < cos(radius) for every cap}. The
    method finds local maxima of ‖x‖² on that polytope, and moves each onto the sphere to get one vector. The list is
    empty if the polytope has no interior, or lies outside the sphere.
    """
    value: float | None
    """The greatest ‖x‖² found on the polytope {x in R^d : centre · x <= cos(radius) for every cap}.

    The uncovered points are where that polytope meets the unit sphere, so a value below 1 suggests that the caps cover.
    The value is None if the polytope has no interior or lies outside the sphere, so that no search was needed.
    """
    remark: str = ""

    @property
    def covers(self) -> bool:
        return self.value is None or self.value < 1


def qp_local(problem: CoveringProblem) -> MethodAnswer:
    def maximise(normals: Floats, offsets: Floats, inside: Floats) -> list[Floats]:
        maxima = []
        for done in range(problem.starts):
            problem.monitor.report(f"Local ascent {done + 1:,} of {problem.starts:,}", done / problem.starts)
            direction = problem.rng.normal(size=len(inside))
            maxima.append(quadratic.ascend(normals, offsets, direction, problem.monitor))
        return maxima

    pieces = pieces_of(problem.region, problem.caps.dimension)
    solutions = [_solve(problem.caps, piece, 0, maximise) for piece in pieces]
    best = _greatest(solutions)
    points = [point for solution in solutions for point in solution.points]
    holes = [point for point in points if problem.is_hole(point)]
    detail = best.remark or f"{len(holes):,} of {len(points):,} ascents ended in a hole."
    return MethodAnswer(detail, _deepest(problem.caps, points), best.value)


def qp_exact(problem: CoveringProblem) -> MethodAnswer:
    def maximise(normals: Floats, offsets: Floats, inside: Floats) -> list[Floats]:
        if expected_vertices(*normals.shape) > _MOST_VERTICES:
            raise ValueError(f"the polytope may have more than {_MOST_VERTICES:,.0f} vertices, too many to list")
        return [quadratic.farthest_vertex(normals, offsets, inside, problem.monitor)]

    caps, solutions, points, covered = problem.caps, [], [], True
    for piece in pieces_of(problem.region, caps.dimension):
        problem.monitor.check()
        solution = _solve(caps, piece, 0, maximise)
        solutions.append(solution)
        points += solution.points
        if solution.covers and not _covers_with_margin(joined(caps, piece.outside), solution):
            solution = _solve(caps, piece, _SAFETY, maximise)
            if len(piece.outside) and not solution.covers:
                # A piece with no interior gets one only when the cosines are raised, which shrinks the caps too.
                # Growing the caps first keeps the point found outside the true caps.
                points += filter(problem.is_hole, _solve(caps.grown(_CLEAR), piece, _SAFETY, maximise).points)
        covered = covered and solution.covers
    best = _greatest(solutions)
    detail = best.remark or "This is the greatest value at any vertex."
    return MethodAnswer(detail, _deepest(caps, points), best.value, Verdict.COVERED if covered else TOO_CLOSE)


def _solve(caps: Constellation, piece: Piece, raised: float, maximise: _Maximiser) -> _Solution:
    """Search `piece`, a convex part of the sphere, for uncovered points by quadratic programming.

    The uncovered points lie in a polytope: centre · x <= cos(radius) for every cap, with similar inequalities for the
    piece's edges. The solver `maximise` seeks the greatest ‖x‖² in this polytope, and a maximum below 1 means that the
    piece is covered. Returns the greatest value found, and some points that may be uncovered.

    `raised` is added to every cosine, as a safety margin against rounding.
    """
    if caps.dimension > MAX_CUTTING_DIMENSION:
        raise ValueError(f"its linear programs are too slow past dimension {MAX_CUTTING_DIMENSION}")
    planes = joined(caps, piece.outside)
    normals, offsets = planes.centers, np.cos(planes.angles) + raised
    center, radius = quadratic.inscribed_ball(normals, offsets, reach=_AROUND_SPHERE)
    if radius < -quadratic.FLAT:
        return _Solution([], None, "The polytope is empty, or far outside the sphere.")
    if radius <= quadratic.FLAT:
        return _Solution([], None, "The polytope is flat.")
    if offsets.min(initial=1) > radius / 2:
        center = np.zeros(caps.dimension)  # then a maximum's point is simply its direction
    least = quadratic.least_point(normals, offsets)
    if least @ least >= 1:
        return _Solution([], None, f"The polytope lies outside the sphere: m = {least @ least:.6g}.")

    def on_piece(far: Floats) -> Floats:
        """Turn `far`, a solution of a quadratic program, into a point of the sphere that may be uncovered.

        `far` satisfies centre · far <= cos(radius) for every cap. If its norm exceeds 1, the result is uncovered. If
        not, the result is only a guess. In both cases the result is moved into `piece`, the part of the sphere that the
        caps must cover.
        """
        # Outside the ball, take the point where a segment within the polytope crosses the sphere (the paper's Lemma 1).
        # One end is strictly inside all the planes, so the crossing is strictly outside every cap.
        if far @ far <= 1:
            return move_into(piece, far / np.linalg.norm(far))
        return move_into(piece, sphere_crossing(center, far) if center @ center < 1 else sphere_crossing(least, center))

    ray = quadratic.open_direction(normals)
    if ray is not None:
        beyond_sphere = center + ray * (2 + np.linalg.norm(center))
        return _Solution([on_piece(beyond_sphere)], math.inf, "The polytope is unbounded.")
    maxima = maximise(normals, offsets, center)
    value = max(float(far @ far) for far in maxima)  # the paper's M
    is_cut_short = np.abs(maxima).max() > quadratic.FAR / 2
    remark = "The polytope is all but unbounded, and may reach farther." if is_cut_short else ""
    return _Solution([on_piece(far) for far in maxima], value, remark)


def _covers_with_margin(planes: Constellation, solution: _Solution) -> bool:
    """Whether some caps that cover the sphere would surely still cover after shrinking very slightly.

    `planes` holds the caps, and `solution` is the result of the quadratic programming test that found them to cover.
    False means only that this quick estimate cannot tell.
    """
    # Adding _SAFETY to every cosine scales the polytope by at most 1 + _SAFETY / lowest. It must stay inside the ball.
    lowest = float(np.cos(planes.angles).min())
    return solution.value is not None and lowest > 0 and solution.value * (1 + _SAFETY / lowest) ** 2 < 1


def _greatest(solutions: list[_Solution]) -> _Solution:
    return max(solutions, key=lambda solution: solution.value or 0)


def _deepest(caps: Constellation, points: list[Floats]) -> Floats | None:
    return points[ties.first_greatest([caps.depth(point) for point in points])] if points else None
