"""A single covering test: it finds an uncovered point in one convex piece, or proves that there is none."""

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
from sphcov_gui.engine.verdict.ascent import STEPS, climb_in, pull_in
from sphcov_gui.engine.verdict.closeup import Closeup
from sphcov_gui.engine.verdict.nearest import projection_work
from sphcov_gui.engine.verdict.outer import ascents_worth_trying, outer_point
from sphcov_gui.engine.verdict.planes import DIGITS, SEARCH_RADIUS, Planes

_MOST_PATCHES = 400  # zoomed tests of doubtful points, after which Decimal arithmetic takes over
_CLIMB_WORK = 5e7  # the most `projection_work` for an ascent in a problem that is too large to cut
_GAP_WINDOW = 10 * RESOLUTION  # gaps on the circle this near the widest may tie with it

# For equal angles, the cosine at which the polytope is built, by how many caps there are for each dimension. It is
# small enough for the polytope to fit the first simplex, and large enough to keep digits where the gaps are small.
_TRIAL_COSINES = ((2000, 0.9), (2, 0.25), (0, 0.02))


class DepthBounds(NamedTuple):
    """Lower and upper bounds on how far outside all the caps a point can be, with a point at the lower one."""

    point: Floats | None
    depth: float
    """The depth of the point, in radians."""
    ceiling: float
    """A proved upper bound, in radians, on the depth of every point."""
    near_best: Floats | None = None
    """The approximate (m, d) points whose depth is near the upper bound, or None if the proof does not reveal them."""


@dataclass(frozen=True)
class DepthTest:
    """Bounds how far outside all the caps a point of one convex piece can be. The piece may be the whole sphere."""

    caps: Constellation
    piece: Piece
    executor: Executor | None
    monitor: Monitor

    @classmethod
    def for_region(
        cls, caps: Constellation, region: Region | None, executor: Executor | None, monitor: Monitor | None
    ) -> list[DepthTest]:
        """Return a `DepthTest`, which searches for points outside the caps, for each convex piece of `region`.

        Raises a ValueError if there are too many caps or dimensions, or the region is in another dimension.
        """
        check_size(len(caps), caps.dimension)
        pieces = pieces_of(region, caps.dimension)
        whole = [piece for piece in pieces if not len(piece.outside)]
        return [cls(caps, piece, executor, monitor or Monitor()) for piece in whole[:1] or pieces]

    def deeper_than(self, level: float, *, best: bool = False) -> DepthBounds:
        """Find a point whose depth is at least level - RESOLUTION / 2, or prove that no point is deeper than `level`.

        The depth is the signed angle in radians to the nearest cap. With `best`, the search goes on past the first
        hole to the one that looks deepest, which may also give an upper bound.
        """
        self.monitor.check()
        if self.caps.angles.max(initial=-np.inf) + level >= np.pi:
            return DepthBounds(None, -math.inf, level)
        view = Closeup.of(self.caps, level, self.piece)
        if self.caps.dimension == 2 and len(view.caps):
            return self._sweep(view.caps, level)
        return self._search(view, level, best, iter(range(_MOST_PATCHES)))

    def farthest_from_centers(self) -> DepthBounds:
        """Find the point of the whole sphere that is farthest from all the centres, for caps of equal angles.

        Growing equal caps only scales their polytope, so one run of the cutting-plane method is usually enough.
        """
        n, d = self.caps.centers.shape
        theta = next(cosine for least, cosine in _TRIAL_COSINES if n > least * d)
        planes = Planes(self.caps.centers, np.full(n, theta))
        window = 2 * RESOLUTION * SEARCH_RADIUS**2 / theta  # twice the most by which RESOLUTION moves a vertex
        reach = outer_point(planes, 0.0, self.executor, self.monitor, best=True, window=window)
        assert reach.vertex is not None
        point = reach.vertex / np.sqrt(reach.vertex @ reach.vertex)
        if reach.radius >= SEARCH_RADIUS:
            return DepthBounds(point, self.caps.depth(point), math.inf)
        ceiling = math.acos(min(theta / reach.radius, 1)) - self.caps.angles[0]
        near_best = reach.near_best / np.linalg.norm(reach.near_best, axis=1, keepdims=True)
        return DepthBounds(point, self.caps.depth(point), ceiling, near_best)

    def climb(self, start: Floats) -> DepthBounds:
        n, d = self.caps.centers.shape
        steps = STEPS if can_cut(n, d) else min(math.ceil(_CLIMB_WORK / projection_work(n, d)), STEPS)
        point = climb_in(self.caps, self.piece, start, self.monitor, steps)
        return DepthBounds(point, self.caps.depth(point), math.inf)

    def _sweep(self, arcs: Constellation, level: float) -> DepthBounds:
        gaps = circle.gaps_between(*circle.arc_ends(arcs))
        middles, widths = np.column_stack([np.cos(gaps.middles), np.sin(gaps.middles)]), gaps.widths
        near_best = middles[widths >= max(widths.max(), 0) - _GAP_WINDOW]
        if widths.max() <= -circle.OVERLAP:
            return DepthBounds(None, -math.inf, level, near_best)
        return self._deepest_of(middles[[widths.argmax()]], level)._replace(near_best=near_best)

    def _search(self, view: Closeup, level: float, best: bool, patches: Iterator[int]) -> DepthBounds:
        """Search the covering problem `view` for a point `level` radians from the caps, zooming in on doubtful places.

        Rounding blurs a rim by about 1e-13 / sin(angle), so a cap near 0° or 180° can leave a false hole. Once the
        zoomed test shows it to be covered, a small cap is put over it, and the search is repeated. The iterator
        `patches` limits how often. With `best`, the deepest hole is sought, and not just any.
        """
        if not len(view.caps):
            return self._deepest_of(np.array([view.focus]), level)
        found, spot = self._attempt(view, level, best)
        if found is not None and _settled(found, level):
            return found
        while spot is not None and view.can_look_closer and next(patches, None) is not None:
            found = self._search(view.closer(spot), level, False, patches)
            if found.point is not None:
                return found
            view = view.patched(spot)
            found, spot = self._attempt(view, level, False)
            if found is not None and _settled(found, level):
                return found._replace(near_best=None)  # the added caps hide some of them
        return self._precisely(view.caps, level)

    def _attempt(self, view: Closeup, level: float, best: bool) -> tuple[DepthBounds | None, Floats | None]:
        """Search the local covering problem `view` once, in floating point, for a point `level` radians from the caps.

        Returns bounds on the greatest such distance, and where a hole seemed to be. Because of rounding, the point
        may be too near the caps, and the bounds may be None. With `best`, the deepest hole is sought, and not just
        any.
        """
        planes = view.planes
        if not best and ascents_worth_trying(*planes.normals.shape) and (sampled := planes.sampled_point()) is not None:
            spots = view.on_sphere(sampled[None])
            return self._deepest_of(spots, level), spots[0]
        inner, empty = planes.inner_point(self.monitor)
        if inner is None:
            return DepthBounds(None, -math.inf, level) if empty else None, None
        window = view.window if best else 0.0
        reach = outer_point(planes, 1.0, self.executor, self.monitor, best=best, window=window)
        near_best = view.on_sphere(reach.near_best) if best and reach.radius < SEARCH_RADIUS else None
        if reach.vertex is None:
            return DepthBounds(None, -math.inf, level, near_best), None
        crossing = sphere_crossing(inner, reach.vertex)
        # The crossing is sure to be in the hole, but the direction of the vertex is nearer to the hole's middle.
        spots = view.on_sphere(np.array([crossing, reach.vertex] if inner.any() else [crossing]))
        found = self._deepest_of(spots, level)._replace(near_best=near_best)
        if near_best is not None and not len(self.piece.outside) and planes.thetas.min() > 0:
            growth = (
                np.arccos(planes.thetas / reach.radius) - view.caps.angles
            )  # the growth that scales the polytope into the ball
            found = found._replace(ceiling=level + float(growth.max()))
        return found, spots[0]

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

    def _deepest_of(self, spots: Floats, level: float) -> DepthBounds:
        """Return the candidate point in `spots` that is farthest outside the caps, with its distance from them.

        If that is less than `level` radians, the point is first improved by a local ascent.
        """
        points = [pull_in(self.piece, spot) for spot in spots]
        found = max(
            (DepthBounds(point, self.caps.depth(point), math.inf) for point in points), key=lambda one: one.depth
        )
        assert found.point is not None
        return found if _settled(found, level) else self.climb(found.point)


def _settled(found: DepthBounds, level: float) -> bool:
    return found.point is None or found.depth >= level - RESOLUTION / 2
