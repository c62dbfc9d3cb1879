"""One covering test: finds a point that is at least a given angle from all caps, or proves that there is none.

It searches the whole sphere, or one convex piece of the region to be covered.
"""

from __future__ import annotations

import decimal
import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats
from sphcov_gui.engine.geometry import sphere_crossing
from sphcov_gui.engine.limits import can_cut, check_size
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, pieces_of
from sphcov_gui.engine.verdict import circle
from sphcov_gui.engine.verdict.ascent import STEPS, climb_in, move_into
from sphcov_gui.engine.verdict.local_problem import LocalProblem
from sphcov_gui.engine.verdict.nearest import projection_work
from sphcov_gui.engine.verdict.outer import ascents_worth_trying, outer_point
from sphcov_gui.engine.verdict.planes import DIGITS, SEARCH_RADIUS, Planes

_MOST_PATCHES = 400  # zoomed tests of doubtful points, after which Decimal arithmetic takes over
_CLIMB_WORK = 5e7  # the most `projection_work` for an ascent, in a problem too large for the cutting-plane method
_GAP_TIE_TOLERANCE = 10 * RESOLUTION  # gaps on the circle this near the widest may tie with it

# Equal caps can be given any common angle when their polytope is built. Each pair is a least number of caps per
# dimension, and the cosine to use. The cosine is small enough for the polytope to fit in the starting simplex, and
# large enough to keep digits where the gaps are small.
_TRIAL_COSINES = ((2000, 0.9), (2, 0.25), (0, 0.02))


class DepthBounds(NamedTuple):
    """Lower and upper bounds on the greatest distance from any point of the sphere to its nearest cap.

    `point` is a point at the distance of the lower bound, or None if no such point is known.
    """

    point: Floats | None
    depth: float
    """The greatest distance from the caps that a search has found at any point, in radians.

    A point's distance is the angle to its nearest cap, and is negative inside a cap. The value is -inf if the search
    found no point.
    """
    upper_bound: float
    """A proved bound, in radians: no point in the area searched for holes is farther than this from the caps.

    Distances are negative inside a cap, so a negative bound means that the area is covered.
    """
    near_ties: Floats | None = None
    """Approximate positions, as (m, d), of the points that nearly tie for farthest from the caps.

    It is None if the search did not list them.
    """


@dataclass(frozen=True)
class DepthTest:
    """A search for points that are far from all the caps, within `piece`.

    The piece is the whole sphere, or one convex piece of the region to be covered.
    """

    caps: Constellation
    piece: Piece
    executor: Executor | None
    monitor: Monitor

    @classmethod
    def for_region(
        cls, caps: Constellation, region: Region | None, executor: Executor | None, monitor: Monitor | None
    ) -> list[DepthTest]:
        """Set up one search for uncovered points in each convex piece of `region`, the region to be covered.

        Raises a ValueError if there are too many caps or dimensions, or if the region and the caps differ in dimension.
        """
        check_size(len(caps), caps.dimension)
        pieces = pieces_of(region, caps.dimension)
        whole = [piece for piece in pieces if not len(piece.outside)]
        return [cls(caps, piece, executor, monitor or Monitor()) for piece in whole[:1] or pieces]

    def deeper_than(self, level: float, *, best: bool = False) -> DepthBounds:
        """Find a point that is at least `level` radians from every cap, or prove that no point is farther than that.

        Distances are negative inside a cap, and the point may fall short by 5e-11. The search normally stops at the
        first such point. With `best` it goes on to seek a farther one, though not always the farthest.
        """
        self.monitor.check()
        if self.caps.angles.max(initial=-np.inf) + level >= np.pi:
            return DepthBounds(None, -math.inf, level)
        problem = LocalProblem.of(self.caps, level, self.piece)
        if self.caps.dimension == 2 and len(problem.caps):
            return self._search_circle(problem.caps, level)
        return self._search(problem, level, best, iter(range(_MOST_PATCHES)))

    def farthest_from_centers(self) -> DepthBounds:
        """Search the whole sphere for the point that is farthest from all the caps, which must be of equal size.

        Returns that point, its distance from the caps, and an upper bound that nearly equals this distance. If the
        search had to stop early, the point may not be the farthest, and the upper bound is infinite.
        """
        n, d = self.caps.centers.shape
        theta = next(cosine for least, cosine in _TRIAL_COSINES if n > least * d)
        # The caps' common size only scales their polytope, whose farthest vertex is in the direction of the point.
        planes = Planes(self.caps.centers, np.full(n, theta))
        tie_tolerance = 2 * RESOLUTION * SEARCH_RADIUS**2 / theta  # twice the most by which RESOLUTION moves a vertex
        result = outer_point(planes, 0.0, self.executor, self.monitor, best=True, tie_tolerance=tie_tolerance)
        assert result.vertex is not None
        point = result.vertex / np.sqrt(result.vertex @ result.vertex)
        if result.radius >= SEARCH_RADIUS:
            return DepthBounds(point, self.caps.depth(point), math.inf)
        upper_bound = math.acos(min(theta / result.radius, 1)) - self.caps.angles[0]
        near_ties = result.near_ties / np.linalg.norm(result.near_ties, axis=1, keepdims=True)
        return DepthBounds(point, self.caps.depth(point), upper_bound, near_ties)

    def climb(self, start: Floats) -> DepthBounds:
        n, d = self.caps.centers.shape
        steps = STEPS if can_cut(n, d) else min(math.ceil(_CLIMB_WORK / projection_work(n, d)), STEPS)
        point = climb_in(self.caps, self.piece, start, self.monitor, steps)
        return DepthBounds(point, self.caps.depth(point), math.inf)

    def _search_circle(self, arcs: Constellation, level: float) -> DepthBounds:
        gaps = circle.gaps_between(*circle.arc_ends(arcs))
        middles, widths = np.column_stack([np.cos(gaps.middles), np.sin(gaps.middles)]), gaps.widths
        near_ties = middles[widths >= max(widths.max(), 0) - _GAP_TIE_TOLERANCE]
        if widths.max() <= -circle.OVERLAP:
            return DepthBounds(None, -math.inf, level, near_ties)
        return self._deepest_of(middles[[widths.argmax()]], level)._replace(near_ties=near_ties)

    def _search(self, problem: LocalProblem, level: float, best: bool, patches: Iterator[int]) -> DepthBounds:
        """Find a point at least `level` radians from the caps, or prove that there is none.

        The result's `point` is None if there is no such point. `problem` holds the caps, already grown by `level`. With
        `best`, the search goes on to seek a farther point.

        `patches` is only a countdown. It limits how many places may be rechecked for rounding errors before the search
        switches to slow Decimal arithmetic.
        """
        if not len(problem.caps):
            return self._deepest_of(np.array([problem.focus]), level)
        found, suspect = self._attempt(problem, level, best)
        if found is not None and _settled(found, level):
            return found
        # Rounding blurs a rim by about 1e-13 / sin(angle), so a cap near 0° or 180° can leave a false hole.
        while suspect is not None and problem.can_zoom_in and next(patches, None) is not None:
            found = self._search(problem.zoomed_in(suspect), level, False, patches)
            if found.point is not None:
                return found
            # The zoomed test proved that place covered, so put a small cap over it, and search again.
            problem = problem.patched(suspect)
            found, suspect = self._attempt(problem, level, False)
            if found is not None and _settled(found, level):
                return found._replace(near_ties=None)  # the added caps may hide some of the ties
        return self._precisely(problem.caps, level)

    def _attempt(self, problem: LocalProblem, level: float, best: bool) -> tuple[DepthBounds | None, Floats | None]:
        """Try once, in floating point, to find a point at least `level` radians from the caps.

        `problem` holds the caps, already grown by `level`. `best` asks for as far a point as the search can find.
        Returns a pair:

        - The outcome, whose `point` is the best point found, or None if no point can be far enough. The outcome itself
          is None if rounding prevented an answer.
        - A place that looked uncovered, or None. The caller can recheck this place if the best point falls short.
        """
        planes = problem.planes
        if not best and ascents_worth_trying(*planes.normals.shape) and (sampled := planes.sampled_point()) is not None:
            suspects = problem.on_sphere(sampled[None])
            return self._deepest_of(suspects, level), suspects[0]
        inner, empty = planes.inner_point(self.monitor)
        if inner is None:
            return DepthBounds(None, -math.inf, level) if empty else None, None
        tie_tolerance = problem.tie_tolerance if best else 0.0
        result = outer_point(planes, 1.0, self.executor, self.monitor, best=best, tie_tolerance=tie_tolerance)
        near_ties = problem.on_sphere(result.near_ties) if best and result.radius < SEARCH_RADIUS else None
        if result.vertex is None:
            return DepthBounds(None, -math.inf, level, near_ties), None
        crossing = sphere_crossing(inner, result.vertex)
        # The crossing is sure to be in the hole, but the direction of the vertex is nearer to the hole's middle.
        suspects = problem.on_sphere(np.array([crossing, result.vertex] if inner.any() else [crossing]))
        found = self._deepest_of(suspects, level)._replace(near_ties=near_ties)
        if near_ties is not None and not len(self.piece.outside) and planes.thetas.min() > 0:
            # Growing the caps by this much scales the polytope into the ball.
            growth = np.arccos(planes.thetas / result.radius) - problem.caps.angles
            found = found._replace(upper_bound=level + float(growth.max()))
        return found, suspects[0]

    def _precisely(self, caps: Constellation, level: float) -> DepthBounds:
        with decimal.localcontext(decimal.Context(prec=DIGITS)):
            planes = Planes.precise(caps.centers, caps.angles)
            inner, empty = planes.inner_point(self.monitor)
            if inner is not None:
                outer = outer_point(planes, 1.0, self.executor, self.monitor, best=False).vertex
                empty = outer is None
                if outer is not None:
                    found = self._deepest_of(sphere_crossing(inner, outer)[None], level)
                    if _settled(found, level):
                        return found
        if not empty:
            raise ArithmeticError(f"{DIGITS} digits were too few to decide whether the caps cover")
        return DepthBounds(None, -math.inf, level)

    def _deepest_of(self, suspects: Floats, level: float) -> DepthBounds:
        """Return whichever of the points in `suspects` is farthest from the caps, with its distance from them.

        If that distance is less than `level` radians, the point is first moved farther by a local ascent.
        """
        points = [move_into(self.piece, suspect) for suspect in suspects]
        found = max(
            (DepthBounds(point, self.caps.depth(point), math.inf) for point in points), key=lambda one: one.depth
        )
        assert found.point is not None
        return found if _settled(found, level) else self.climb(found.point)


def _settled(found: DepthBounds, level: float) -> bool:
    return found.point is None or found.depth >= level - RESOLUTION / 2
