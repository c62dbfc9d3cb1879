"""Splits the search for a polytope's point farthest from the origin into parts that can run in parallel.

Planes through the origin (walls) divide the polytope into cone-shaped parts (sectors). Each sector is searched
separately, and the farthest of their points is the answer.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import spread_indices
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.monitor import Cancelled, Monitor
from sphcov_gui.engine.support import threads
from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.verdict.cutting_plane import CuttingTask, FarthestPoint, TooManyVertices, near_farthest_among
from sphcov_gui.engine.verdict.running.backend import Solver, solver_for
from sphcov_gui.engine.verdict.running.progress import ProgressReporter, share_done

CACHED_VERTICES = 13_000
"""The number of vertices of a 3D polytope that fit in a CPU core's own cache of 1 MB.

The program tests whether caps cover by building a polytope from them and finding its vertex farthest from the origin.
For speed, it handles a larger polytope in parts of about this many vertices.
"""

_MOST_WALLS = 30
_SAMPLE_LEAST, _SAMPLE_ENOUGH = 64, 128  # sample points per sector, from which its walls are placed
_SAMPLE_MOST = 1 << 18  # sample points for all the sectors together
_CAPS_SAMPLED = 2000  # caps that are sampled to estimate a sector's progress
_SECONDS_BETWEEN_CHECKS = 0.05
_SECONDS_TO_STOP = 0.2  # a thread in the middle of a huge cut is left to end by itself


def room_for(vertices: float, d: int) -> float:
    """Return how many vertices to allocate memory for, given the number expected of a polytope in R^d."""
    return 1.3 * vertices + 20 * d


@dataclass(eq=False)
class _Sector:
    walls: Floats
    sample: Floats
    """Sample unit vectors from one sector of the sphere, which a parallel search for holes handles as one job.

    If the job must be halved, the sector is split across the direction in which these vectors spread most. They are
    caps' centres, or random points if there are few caps.
    """
    share: float
    """This job's estimated fraction of the total work, when a search for uncovered points is split into jobs."""
    cuts: int = 0

    def halves(self, overlap: float) -> list[_Sector]:
        """Split this cone-shaped part of space in two, by a plane through the origin across its widest direction.

        Each half extends the distance `overlap` past that plane, so that rounding leaves no gap.
        """
        d = self.sample.shape[1]
        sample = self.sample
        if len(sample) < 2:
            sample = random_points(stream("sector walls", len(self.walls)), d, d)
        middle = sample.mean(axis=0)
        spread = sample - middle
        if len(self.walls) and middle.any():
            spread = spread - np.outer(spread @ middle, middle) / (middle @ middle)
        normal = np.linalg.eigh(spread.T @ spread)[1][:, -1]
        return [
            _Sector(np.vstack([self.walls, [*side, overlap]]), self.sample[self.sample @ side <= 0], self.share / 2)
            for side in (normal, -normal)
        ]

    def done(self, normals: Floats) -> float:
        """Estimate how much work this job has done, as a fraction of the total for all the parallel jobs.

        Each job searches one part of the sphere for uncovered points. Its workload depends on how many caps reach that
        part, which is estimated from `normals`, the centres of all the caps.
        """
        n, d = normals.shape
        some = normals[:: 1 + n // _CAPS_SAMPLED]
        spacing = (2.5 * d**1.5 / n) ** (1 / (d - 1))  # roughly the covering radius of n evenly spread points
        reaching_in = n * float((some @ self.walls[:, :-1].T < spacing).all(axis=1).mean())
        return self.share * share_done(self.cuts, reaching_in, d)


def in_sectors(
    task: CuttingTask, count: int, executor: Executor, at_once: int, solver: Solver | None, monitor: Monitor
) -> FarthestPoint:
    """Find the point of greatest norm in the polytope {x : task.normals @ x <= task.offsets}, in parallel.

    The polytope is split into at least `count` cone-shaped parts (sectors). At most `at_once` of them run on the
    executor at a time. `solver` is the function that searches one part. If it is None, each worker chooses its own.
    """
    n, d = task.normals.shape
    whole = _whole(task, max(count, _parts_for_cache(expected_vertices(n, d), d)))
    waiting = _split(whole, count, task.slack, monitor)
    # Threads of this process can be stopped midway. Other workers finish the sector that they have.
    stop = Monitor() if isinstance(executor, (Threads, ThreadPoolExecutor)) else None
    running: dict[Future[FarthestPoint | None], _Sector] = {}
    results: list[FarthestPoint] = []
    progress, done = ProgressReporter(monitor), 0.0
    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                monitor.check()
                sector = waiting.popleft()
                running[executor.submit(_run_sector, task, sector, solver, stop)] = sector
            wait(running, timeout=_SECONDS_BETWEEN_CHECKS, return_when=FIRST_COMPLETED)
            for future in [future for future in running if future.done()]:
                # A sector counts as done only once its result is back, so a lost worker cannot hide a hole.
                sector, result = running.pop(future), future.result()
                if result is None:
                    if len(sector.walls) >= _MOST_WALLS:
                        raise MemoryError("a sector of the sphere needs too much memory, however it is split")
                    waiting.extendleft(sector.halves(task.slack))
                elif result.radius >= task.stop_norm:
                    return result
                else:
                    results.append(result)
                    done += sector.share
            if progress.due:
                progress.show(done + sum(sector.done(task.normals) for sector in running.values() if sector.cuts))
            monitor.check()
    finally:
        for future in running:
            future.cancel()
        if stop:
            stop.cancel()
        if isinstance(executor, Threads):
            wait(running, timeout=_SECONDS_TO_STOP)
    return _combined(results, task)


def _whole(task: CuttingTask, count: int) -> _Sector:
    """Return the whole sphere as a single search area, ready to be split among `count` parallel workers.

    The area comes with sample points, which show where to split it so that the workers get equal loads. The samples are
    taken from the caps' centres in `task`, or are random if there are too few caps.
    """
    n, d = task.normals.shape
    if n >= _SAMPLE_LEAST * count:
        sample = task.normals[spread_indices(n, min(_SAMPLE_ENOUGH * count, n))]
    else:
        sample = random_points(stream("sector walls"), min(_SAMPLE_LEAST * count, _SAMPLE_MOST), d)
    return _Sector(task.walls, sample, 1.0)


def _split(sector: _Sector, count: int, overlap: float, monitor: Monitor) -> deque[_Sector]:
    """Split `sector`, a cone-shaped part of space, into at least `count` cones that can be searched in parallel.

    Their number is a power of two, so that all get about the same work. Each extends the distance `overlap` past its
    dividing planes, so that rounding leaves no gap.
    """
    sectors = deque([sector])
    while len(sectors) < count or len(sectors).bit_count() > 1:
        monitor.check()
        sectors.extend(sectors.popleft().halves(overlap))
    return sectors


def _combined(results: list[FarthestPoint], task: CuttingTask) -> FarthestPoint:
    # Equal radii are ordered by their vertices, so that the result does not depend on which sector finished first.
    best = max(results, key=lambda result: (result.radius, [] if result.vertex is None else result.vertex.tolist()))
    near_ties = np.vstack([result.near_ties for result in results])
    near_ties = near_farthest_among(near_ties, np.linalg.norm(near_ties, axis=1), best.radius, task)
    return FarthestPoint(best.vertex, best.radius, max(result.error for result in results), near_ties)


def _run_sector(
    task: CuttingTask, sector: _Sector, solver: Solver | None, stop: Monitor | None
) -> FarthestPoint | None:
    """Find the point of greatest norm in the part of a polytope that lies within the cone `sector`.

    The polytope is {x : task.normals @ x <= task.offsets}. The cone is split further into pieces that fit the CPU
    cache. `solver` searches one piece, and is chosen here if it is None. Returns None if memory runs short, or if
    `stop` is cancelled.
    """
    n, d = task.normals.shape
    vertices, monitor = expected_vertices(n, d), stop or Monitor()
    results: list[FarthestPoint] = []
    earlier_cuts = 0

    def on_progress(cuts: int) -> None:
        monitor.check()
        sector.cuts = earlier_cuts + cuts

    try:
        solver = solver or solver_for(task, vertices * sector.share, monitor)
        for part in _split(sector, _parts_for_cache(vertices * sector.share, d), task.slack, monitor):
            radius = max([task.radius, *(result.radius for result in results[-1:])])  # nothing nearer matters now
            room = room_for(vertices * min(2 * part.share, 1), d)
            results.append(solver(replace(task, walls=part.walls, radius=radius), room, on_progress))
            if results[-1].radius >= task.stop_norm:
                return results[-1]
            earlier_cuts = max(sector.cuts, earlier_cuts + int(n * part.share))
    except (TooManyVertices, Cancelled):  # a traceback kept in the future would keep the arrays alive
        return None
    return _combined(results, task)


def _parts_for_cache(vertices: float, d: int) -> int:
    """Return into how many parts to split a polytope with this many vertices in R^d, so that each fits the CPU cache.

    The result is 1 unless d = 3, because splitting does not pay in other dimensions.
    """
    # Only in d = 3 are few of the caps near a dividing plane.
    return math.ceil(vertices / CACHED_VERTICES) if d == 3 else 1


class Threads(Executor):
    """An executor that starts a new daemon thread for each call."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return threads.start("sector", lambda: fn(*args, **kwargs))
