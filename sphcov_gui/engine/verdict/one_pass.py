"""One pass over the caps: a point of one piece that they leave uncovered, or a proof that there is none."""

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
from sphcov_gui.engine.verdict.planes import DIGITS, ROOM, Planes

_MOST_PATCHES = 400  # closer looks in one pass, after which more digits settle the rest
_CLIMB_WORK = 5e7  # the most `projection_work` in a climb whose summit probably cannot be proved the deepest
_GAP_WINDOW = 10 * RESOLUTION  # gaps on the circle this near the widest may tie with it

# For equal angles, the cosine at which the polytope is built, by how many caps there are for each dimension. It is
# small enough for the polytope to fit the first simplex, and large enough to keep digits where the gaps are small.
_TRIAL_COSINES = ((2000, 0.9), (2, 0.25), (0, 0.02))


class DepthBounds(NamedTuple):
    """A lower and an upper bound on the greatest depth, with the point that gives the lower one."""

    point: Floats | None
    depth: float
    """The depth of the point, in radians."""
    ceiling: float
    """Proved: no point is deeper than this."""
    rivals: Floats | None = None
    """(m, d): roughly where the points are that come near the ceiling. None if the proof does not show them."""


@dataclass(frozen=True)
class DepthTest:
    """How deep a point the caps leave in one convex piece, which may be the whole sphere."""

    caps: Constellation
    piece: Piece
    executor: Executor | None
    monitor: Monitor

    @classmethod
    def for_region(
        cls, caps: Constellation, region: Region | None, executor: Executor | None, monitor: Monitor | None
    ) -> list[DepthTest]:
        """One for each piece. Raises a ValueError past the size limits, or if the dimensions differ."""
        check_size(len(caps), caps.dimension)
        pieces = pieces_of(region, caps.dimension)
        whole = [piece for piece in pieces if not len(piece.outside)]
        return [cls(caps, piece, executor, monitor or Monitor()) for piece in whole[:1] or pieces]

    def deeper_than(self, level: float, *, best: bool = False) -> DepthBounds:
        """A point no more than RESOLUTION / 2 short of the depth `level`, or else no point and a ceiling of `level`.

        With `best`, go on past the first hole to the one that looks deepest, which may also give a ceiling.
        """
        self.monitor.check()
        if self.caps.angles.max(initial=-np.inf) + level >= np.pi:
            return DepthBounds(None, -math.inf, level)
        view = Closeup.of(self.caps, level, self.piece)
        if self.caps.dimension == 2 and len(view.caps):
            return self._sweep(view.caps, level)
        return self._search(view, level, best, iter(range(_MOST_PATCHES)))

    def farthest_from_centers(self) -> DepthBounds:
        """For equal angles and the whole sphere. Growth only scales the polytope, so one pass is mostly enough."""
        n, d = self.caps.centers.shape
        theta = next(cosine for least, cosine in _TRIAL_COSINES if n > least * d)
        planes = Planes(self.caps.centers, np.full(n, theta))
        window = 2 * RESOLUTION * ROOM**2 / theta  # the most by which the resolution moves a vertex, twice over
        reach = outer_point(planes, 0.0, self.executor, self.monitor, best=True, window=window)
        assert reach.vertex is not None
        point = reach.vertex / np.sqrt(reach.vertex @ reach.vertex)
        if reach.radius >= ROOM:
            return DepthBounds(point, self.caps.depth(point), math.inf)
        ceiling = math.acos(min(theta / reach.radius, 1)) - self.caps.angles[0]
        rivals = reach.rivals / np.linalg.norm(reach.rivals, axis=1, keepdims=True)
        return DepthBounds(point, self.caps.depth(point), ceiling, rivals)

    def climb(self, start: Floats) -> DepthBounds:
        n, d = self.caps.centers.shape
        steps = STEPS if can_cut(n, d) else min(math.ceil(_CLIMB_WORK / projection_work(n, d)), STEPS)
        point = climb_in(self.caps, self.piece, start, self.monitor, steps)
        return DepthBounds(point, self.caps.depth(point), math.inf)

    def _sweep(self, arcs: Constellation, level: float) -> DepthBounds:
        gaps = circle.gaps_between(*circle.arc_ends(arcs))
        middles, widths = np.column_stack([np.cos(gaps.middles), np.sin(gaps.middles)]), gaps.widths
        rivals = middles[widths >= max(widths.max(), 0) - _GAP_WINDOW]
        if widths.max() <= -circle.OVERLAP:
            return DepthBounds(None, -math.inf, level, rivals)
        return self._judge(middles[[widths.argmax()]], level)._replace(rivals=rivals)

    def _search(self, view: Closeup, level: float, best: bool, patches: Iterator[int]) -> DepthBounds:
        """Rounding blurs a rim by about 1e-13 / sin(angle), so a cap near 0° or 180° can leave a false hole.

        Then settle its surroundings under a zoom, put a patch over them, and look again.
        """
        if not len(view.caps):
            return self._judge(np.array([view.focus]), level)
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
                return found._replace(rivals=None)  # the patches hide some
        return self._precisely(view.caps, level)

    def _attempt(self, view: Closeup, level: float, best: bool) -> tuple[DepthBounds | None, Floats | None]:
        """As `deeper_than`, but rounding may give too shallow a point, or None. Also where the hole seemed to be."""
        planes = view.planes
        if not best and ascents_worth_trying(*planes.normals.shape) and (lucky := planes.lucky_point()) is not None:
            spots = view.on_sphere(lucky[None])
            return self._judge(spots, level), spots[0]
        inner, empty = planes.inner_point(self.monitor)
        if inner is None:
            return DepthBounds(None, -math.inf, level) if empty else None, None
        window = view.window if best else 0.0
        reach = outer_point(planes, 1.0, self.executor, self.monitor, best=best, window=window)
        rivals = view.on_sphere(reach.rivals) if best and reach.radius < ROOM else None
        if reach.vertex is None:
            return DepthBounds(None, -math.inf, level, rivals), None
        crossing = sphere_crossing(inner, reach.vertex)
        # The crossing is sure to be in the hole, but the middle of the hole is under the vertex.
        spots = view.on_sphere(np.array([crossing, reach.vertex] if inner.any() else [crossing]))
        found = self._judge(spots, level)._replace(rivals=rivals)
        if rivals is not None and not len(self.piece.outside) and planes.thetas.min() > 0:
            growth = (
                np.arccos(planes.thetas / reach.radius) - view.caps.angles
            )  # that scales the polytope into the ball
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
                    found = self._judge(sphere_crossing(inner, outer)[None], level)
                    if _settled(found, level):
                        return found
        if not empty:
            raise ArithmeticError(f"{DIGITS} digits were too few to decide whether the caps cover")
        return DepthBounds(None, -math.inf, level)

    def _judge(self, spots: Floats, level: float) -> DepthBounds:
        """The deepest of a few points, measured against the caps themselves, after a climb if it seems too shallow."""
        points = [pull_in(self.piece, spot) for spot in spots]
        found = max(
            (DepthBounds(point, self.caps.depth(point), math.inf) for point in points), key=lambda one: one.depth
        )
        assert found.point is not None
        return found if _settled(found, level) else self.climb(found.point)


def _settled(found: DepthBounds, level: float) -> bool:
    return found.point is None or found.depth >= level - RESOLUTION / 2
