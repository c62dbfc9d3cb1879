"""Finds the holes (uncovered areas) one at a time, for dimensions too high to compute them all at once.

We find an uncovered point, and work out its hole from the nearby caps only. Then we add temporary caps that cover this
hole and meet no other hole, and look for another uncovered point. When none is left, the list is complete.
"""

from __future__ import annotations

import math
import time

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, angle_between, joined
from sphcov_gui.engine.holes.arcs import with_edges
from sphcov_gui.engine.holes.groups import components
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.nearby import nearest_rims
from sphcov_gui.engine.holes.peaks import SAME_PLACE, measure_holes
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.limits import most_caps
from sphcov_gui.engine.monitor import Cancelled, Monitor
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.support.ties import ascending, first_greatest
from sphcov_gui.engine.verdict.ascent import climb, climb_in
from sphcov_gui.engine.verdict.verify import find_uncovered

SECONDS = 10.0
_MOST_TRIES, _BRIEF_TRIES = 200, 12
_SAMPLES, _STARTS = 1000, 40  # random points to draw, and how many of the least covered start a local ascent
_LOCAL_VERTICES = 60_000  # the limit for the polytope around one hole
_MOST_HOLE_COVERS = 2000


class _Deadline(Monitor):
    """A cancellation token with a time limit. It reports no progress.

    It counts as cancelled if `parent` is cancelled, or once both the wall time and the CPU time exceed `seconds`.
    """

    def __init__(self, parent: Monitor, seconds: float) -> None:
        super().__init__()
        self._parent, self._end, self._work = parent, time.monotonic() + seconds, time.process_time() + seconds

    @property
    def cancelled(self) -> bool:
        return self._parent.cancelled or (time.monotonic() > self._end and time.process_time() > self._work)

    def quiet(self) -> Monitor:
        return self


def search_holes(
    caps: Constellation,
    piece: Piece,
    farthest: Floats | None,
    monitor: Monitor,
    *,
    share: float = 1.0,
    brief: bool = False,
) -> tuple[list[Hole], bool]:
    """Find the holes (uncovered areas) in a convex `piece` of the sphere, one at a time.

    Returns the holes, and whether all were found. No two caps may be equal. `farthest` is the point farthest from all
    caps, or None if it is not in the piece. The search may take the fraction `share` of its default time limit. A
    `brief` search gives up, and returns no holes, as soon as they prove to be many or large.
    """
    deadline = _Deadline(monitor, share * SECONDS)
    rims = with_edges(caps, piece.outside)
    traced: list[Hole] = []
    hole_covers = caps.subset([])
    untraced = caps.subset([])  # a cap around each uncovered point whose hole could not be traced
    samples = random_points(stream("hole search"), 0 if brief else _SAMPLES, caps.dimension)
    starts = list(samples[ascending(-nearest_rims(rims, samples)[1])[:_STARTS]])
    point, complete = farthest, False
    try:
        for _ in range(_BRIEF_TRIES if brief else _MOST_TRIES):
            monitor.report(f"Searching for holes: {len(traced) + len(untraced)} so far")
            if point is not None:
                earlier, untraced = untraced, joined(untraced, _visible_cap(rims, point))
                is_new = not _overlaps(untraced)[-1, :-1].any()
                if is_new and (local := PolytopeHoles.around(caps, piece, point, deadline, _LOCAL_VERTICES)):
                    hole_set, label = local
                    traced += measure_holes(
                        hole_set, farthest if point is farthest else None, deadline, np.array([label])
                    )
                    untraced, hole_covers = earlier, joined(hole_covers, hole_set.hole_covers(label))
            if brief and len(untraced):
                break
            all_caps = joined(rims, hole_covers, untraced)
            point = _point_in_new_hole(rims, all_caps, starts, deadline)
            if point is None:
                if len(hole_covers) > _MOST_HOLE_COVERS or len(all_caps) > most_caps(caps.dimension):
                    break
                if (fresh := find_uncovered(all_caps.grown(TOLERANCE), monitor=deadline)) is None:
                    complete = not len(untraced)
                    break
                point = climb(all_caps, fresh, deadline)
    except Cancelled:
        monitor.check()
    if brief and not complete:
        return [], False
    return traced + _approximate_holes(caps, piece, farthest, untraced, hole_covers, monitor), complete


def _point_in_new_hole(
    rims: Constellation, all_caps: Constellation, starts: list[Floats], monitor: Monitor
) -> Floats | None:
    """Return a point in a hole (uncovered area) that has not been found yet, or None if the search fails.

    `rims` holds the caps that leave the holes. Each attempt takes a point out of the list `starts`, and moves it as far
    from those caps as a local search can. The result must also lie outside `all_caps`, a larger set of caps in which
    the known holes have been covered over.
    """
    while starts:
        point = climb(rims, starts.pop(0), monitor)
        if all_caps.depth(point) > 2 * TOLERANCE:
            return point
    return None


def _approximate_holes(
    caps: Constellation,
    piece: Piece,
    farthest: Floats | None,
    untraced: Constellation,
    hole_covers: Constellation,
    monitor: Monitor,
) -> list[Hole]:
    """Describe roughly the holes (uncovered areas) that were too costly to compute exactly.

    The `caps` leave these holes in a convex `piece` of the sphere. `untraced` holds uncovered discs that were found in
    the holes, and each cluster of overlapping discs becomes one hole in the result. `hole_covers` holds discs around
    the holes that are already known, so that those are not reported again.
    """
    if not len(untraced):
        return []
    group = components(len(untraced), *np.nonzero(_overlaps(untraced)))
    found: list[Hole] = []
    for label in range(group.max() + 1):
        monitor.check()
        points = untraced.centers[group == label]
        if len(hole_covers) and nearest_rims(hole_covers, points)[1].min() < 0:
            continue
        depths = nearest_rims(caps, points)[1]
        best = points[first_greatest(depths)]
        # No ascent is needed from the point that is already known to be farthest from all caps.
        if farthest is None or not np.array_equal(best, farthest):
            best = climb_in(caps, piece, best, monitor)
        if any(angle_between(best, other.point) < SAME_PLACE for other in found):
            continue
        clearances = np.array([caps.clearances(point) for point in (best, *points)])
        border = np.flatnonzero((clearances <= clearances.min(axis=1, keepdims=True) + TOLERANCE).any(axis=0))
        room = np.minimum(depths, [piece.outside.depth(point) for point in points])
        reach = float(min((angle_between(points, best) + room).max(), np.pi))
        at_edge = any(piece.outside.depth(point) < caps.depth(point) for point in (best, *points))
        found.append(Hole(best, math.degrees(caps.depth(best)), tuple(border.tolist()), None, reach, at_edge))
    return found


def _visible_cap(caps: Constellation, point: Floats) -> Constellation:
    """Return a large new cap that is centred on the uncovered `point` and overlaps none of `caps`."""
    # Rise straight up from the point to the first plane of a rim, and take the part of the sphere visible from there.
    heights, offsets = caps.centers @ point, np.cos(caps.angles + TOLERANCE)
    cosine = np.max(heights[heights > 0] / offsets[heights > 0], initial=0)
    return Constellation(point[None], np.array([max(np.arccos(min(cosine, 1)), caps.depth(point))]))


def _overlaps(caps: Constellation) -> NDArray[np.bool_]:
    return angle_between(caps.centers[:, None], caps.centers) < caps.angles[:, None] + caps.angles - TOLERANCE
