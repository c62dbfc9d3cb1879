"""Chooses between two versions of the exact covering test: NumPy, which starts at once, and faster Numba code.

The Numba version (the kernel) takes time to load, so it pays off only for a large problem or for many small ones.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from types import ModuleType

from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.verdict import cutting_plane
from sphcov_gui.engine.verdict.cutting_plane import CuttingTask, FarthestPoint
from sphcov_gui.engine.verdict.kernel import arrays, loader
from sphcov_gui.engine.verdict.kernel.tree import build_kd_tree

OnProgress = Callable[[int], None]
Solver = Callable[[CuttingTask, float, OnProgress], FarthestPoint]
"""A function that finds the point of a polytope that is farthest from the origin.

Its arguments are the polytope's inequalities with the search's settings, an estimate of how many vertices it must
store, and a progress callback.
"""

LOADING_SECONDS = 0.5
"""The approximate time in seconds that it takes to load the Numba-compiled version of the covering test."""

# A rough fit to timings of the NumPy version.
_SECONDS_PER_CUT = 8e-5
_SECONDS_PER_COORDINATE = 2e-9  # each cut looks at every vertex
_SECONDS_PER_LABEL_PAIR = 1e-7  # each new vertex sorts d sets of d labels

_numpy_seconds = 0.0


def solver_for(task: CuttingTask, vertices: float, monitor: Monitor) -> Solver:
    """Return a function, compiled or in NumPy, that searches a polytope for its point farthest from the origin.

    `task` defines the polytope. The choice depends on `vertices`, the number of vertices that it is expected to have.
    """
    kernel = kernel_for(task, vertices, monitor)
    if kernel is None:
        return _in_numpy
    tree = build_kd_tree(kernel, task.normals, task.offsets)
    return lambda sector, room, on_progress: arrays.farthest(kernel, sector, tree, room, on_progress)


def kernel_for(task: CuttingTask, vertices: float, monitor: Monitor) -> ModuleType | None:
    """Return the Numba module that finds a polytope's point of greatest norm, or None if NumPy should be used.

    `task` defines the polytope, and `vertices` is its expected number of vertices. The module is returned if it
    supports the task, and is either loaded already or worth waiting for.
    """
    n, d = task.normals.shape
    if d > arrays.MAX_DIMENSION or task.normals.dtype == object:
        return None
    cutting = n * (_SECONDS_PER_CUT + _SECONDS_PER_COORDINATE * d * vertices)
    linking = _SECONDS_PER_LABEL_PAIR * d * d * vertices
    return loader.loaded() or (loader.wait(monitor) if cutting + linking > LOADING_SECONDS else None)


def _in_numpy(task: CuttingTask, room: float, on_progress: OnProgress) -> FarthestPoint:
    global _numpy_seconds
    started = time.thread_time()
    result = cutting_plane.farthest(task, on_progress)
    seconds = time.thread_time() - started
    # If tasks keep coming, load the kernel for the later ones. Quick tasks on other threads do not count: there the
    # user may be dragging a cap, and would notice the pause while Numba is imported.
    if seconds > LOADING_SECONDS / 4 or threading.current_thread() is threading.main_thread():
        _numpy_seconds += seconds
    if _numpy_seconds > 2 * LOADING_SECONDS:
        loader.start()
    return result
