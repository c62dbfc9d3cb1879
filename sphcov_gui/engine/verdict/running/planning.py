"""Plans and runs the search for a polytope's point farthest from the origin, which decides whether caps cover.

A large polytope is split into cone-shaped parts (sectors). They are searched on this machine's threads, or on an
executor that the caller gives.
"""

from __future__ import annotations

import math
import os
from concurrent.futures import Executor

from sphcov_gui.engine.limits import check_cutting, expected_vertices
from sphcov_gui.engine.monitor import Monitor, duration
from sphcov_gui.engine.verdict import cutting_plane
from sphcov_gui.engine.verdict.cutting_plane import CuttingTask, EnclosingPolytope, FarthestPoint, TooManyVertices
from sphcov_gui.engine.verdict.kernel import arrays
from sphcov_gui.engine.verdict.kernel.tree import build_kd_tree
from sphcov_gui.engine.verdict.running.backend import kernel_for, solver_for
from sphcov_gui.engine.verdict.running.progress import ProgressReporter, share_done
from sphcov_gui.engine.verdict.running.sectors import CACHED_VERTICES, Threads, in_sectors, room_for

_SECTOR_VERTICES = 3e5  # a larger sector misses the CPU cache, and one cut can delay Cancel too long
_THREAD_VERTICES = 6000  # fewer are not worth a thread
_MEMORY = 4 << 30  # bytes, for all the threads together
_EXECUTOR_SECTORS = 16  # the least number of sectors for an executor
_IN_FLIGHT = 1024  # sectors handed to an executor at once
# Caps per dimension. With fewer, every cap is near every dividing plane, so a half costs nearly as much as the whole.
_CAPS_TO_SPLIT = 8
_LONG_SECONDS = 90  # the user is warned of a longer run

# A rough fit to timings, used only for that warning: a vertex costs this times d², times a power of the number of
# sectors.
_VERTEX_SECONDS = 3e-8
_POWER_SPLIT_WELL, _POWER_SPLIT_BADLY = 0.05, 0.7


def solve(task: CuttingTask, executor: Executor | None, monitor: Monitor) -> FarthestPoint:
    """Find the point of greatest norm in the polytope {x : task.normals @ x <= task.offsets}.

    The problem's size decides whether compiled code is used, and into how many independent parts the polytope is split.
    The parts are searched on `executor`, if one is given.
    """
    n, d = task.normals.shape
    vertices = expected_vertices(n, d)
    if task.normals.dtype == object:
        precise = ProgressReporter(monitor, "Checking with more digits")
        return cutting_plane.farthest(task, lambda cuts: precise.show(cuts / n))
    splits_well = _splits_well(n, d)
    count = math.ceil(vertices / (_SECTOR_VERTICES if splits_well else cutting_plane.most_vertices(d)))
    if executor is not None:
        count = max(count, _EXECUTOR_SECTORS if splits_well else 2)
        return in_sectors(task, count, executor, _IN_FLIGHT, None, monitor)

    threads = int(vertices / _THREAD_VERTICES) if splits_well else count
    if threads > 1:
        threads = min(threads, _cores())
    count = max(count, threads, 1)
    sector_bytes = 2 * (vertices + 1) / count * cutting_plane.vertex_bytes(d)
    threads = max(1, min(threads, int(_MEMORY / sector_bytes)))
    overhead = count ** (_POWER_SPLIT_WELL if splits_well else _POWER_SPLIT_BADLY)
    seconds = vertices * _VERTEX_SECONDS * d**2 * overhead / threads
    if seconds > _LONG_SECONDS:
        monitor.report(f"Unless a hole turns up early, this will take about {duration(seconds)}", 0.0, seconds)
    solver = solver_for(task, vertices, monitor)
    if count == 1 and vertices < (CACHED_VERTICES if d == 3 else _SECTOR_VERTICES):
        progress = ProgressReporter(monitor)
        try:
            return solver(task, room_for(vertices, d), lambda cuts: progress.show(share_done(cuts, n, d)))
        except TooManyVertices:
            count = 2
    return in_sectors(task, count, Threads(), threads, solver, monitor)


def enclosing_polytope(task: CuttingTask, monitor: Monitor) -> EnclosingPolytope | None:
    """Prove that the polytope {x : task.normals @ x <= task.offsets} lies within `task.radius` of the origin.

    The proof is a polytope that encloses the given one, and whose vertices are all within that radius. Returns None if
    there is no such proof. Raises OutOfReach if the work would take too long, and TooManyVertices if it needs too much
    memory.
    """
    n, d = task.normals.shape
    check_cutting(n, d)
    progress = ProgressReporter(monitor, "Listing the polytope's vertices")

    def on_progress(cuts: int) -> None:
        progress.show(share_done(cuts, n, d))

    vertices = expected_vertices(n, d)
    kernel = kernel_for(task, vertices, monitor)
    if kernel is None:
        return cutting_plane.enclosing_polytope(task, on_progress)
    return arrays.enclosing_polytope(
        kernel, task, build_kd_tree(kernel, task.normals, task.offsets), room_for(vertices, d), on_progress
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _splits_well(n: int, d: int) -> bool:
    return n >= _CAPS_TO_SPLIT * d
