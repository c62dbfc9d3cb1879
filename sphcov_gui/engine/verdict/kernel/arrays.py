"""Allocates the arrays for the Numba code that finds a polytope's point of greatest norm, and runs that code."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from types import ModuleType

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.verdict.cutting_plane import (
    CuttingTask,
    EnclosingPolytope,
    FarthestPoint,
    TooManyVertices,
    all_but_one,
    most_vertices,
    near_farthest_among,
    planes_of_labels,
)
from sphcov_gui.engine.verdict.kernel.tree import PlaneTree, aligned, rows_at

MAX_DIMENSION = 63
"""The highest dimension that the Numba-compiled test of whether caps cover supports.

That code keeps one bit for each dimension in a 64-bit word.
"""

NARROW, WIDE = 4, 8
"""The two SIMD vector lengths that the compiled covering test uses for points in R^d.

A point's coordinates are padded to `NARROW` numbers if d is less than that, and otherwise to a multiple of `WIDE`.
"""

_BUDGET = 400_000  # vertices added or removed between checks for cancellation: about 20 ms
_TREE_DEPTH = 64  # deeper than any k-d tree can be


def farthest(
    kernel: ModuleType, task: CuttingTask, tree: PlaneTree, expected: float, on_progress: Callable[[int], None]
) -> FarthestPoint:
    """Find the point of greatest norm in the polytope {x : task.normals @ x <= task.offsets}, with compiled code.

    The module `kernel` does the work, by cutting a large simplex with the polytope's bounding planes. `tree` is a k-d
    tree of those planes. Memory is first allocated for `expected` vertices. `on_progress` is called with the number of
    cuts so far.
    """
    polytope = _PackedPolytope(kernel, task, tree, expected, remembered_cuts=0)
    polytope.cut_down(on_progress)
    radius, error = float(polytope.numbers[kernel.RADIUS]), float(polytope.numbers[kernel.ERROR])
    near_ties = near_farthest_among(polytope.points, polytope.lengths[: polytope.top], radius, task)
    return FarthestPoint(polytope.best if radius > task.radius else None, radius, error, near_ties)


def enclosing_polytope(
    kernel: ModuleType, task: CuttingTask, tree: PlaneTree, expected: float, on_progress: Callable[[int], None]
) -> EnclosingPolytope | None:
    """Prove that the polytope {x : task.normals @ x <= task.offsets} lies within `task.radius` of the origin.

    The proof is a polytope that encloses the given one, and whose vertices are all within that radius. Returns None if
    there is no such proof.

    The compiled module `kernel` builds the proof, by cutting a large simplex with the planes in the k-d tree `tree`.
    Memory is first allocated for `expected` vertices. `on_progress` is called with the number of cuts so far.
    """
    remembered = 2 * len(task.normals)  # only rounding makes a plane cut twice
    while True:
        polytope = _PackedPolytope(kernel, task, tree, expected, remembered)
        polytope.cut_down(on_progress)
        if polytope.numbers[kernel.RADIUS] > task.radius:
            return None
        cuts = polytope.counts[kernel.CUTS]
        if cuts <= remembered:
            live = np.flatnonzero(polytope.lengths[: polytope.top] >= 0)
            planes = planes_of_labels(task, rows_at(tree, polytope.cut_places[:cuts]))
            return EnclosingPolytope(planes[polytope.labels[live]], polytope.points[live])
        remembered = cuts


class _PackedPolytope:
    """A polytope in R^d that is being cut by planes, in the memory layout that the compiled code uses.

    Each vertex is one row of the array `rows`. A row has three parts of w items each, where w > d is padded for SIMD:

    - w floats: the vertex's coordinates, then zeros, and last a bound on its rounding error.
    - w 32-bit integers: the labels (numbers) of the d planes through the vertex, and last the XOR of those labels.
    - w 32-bit integers: the row indices of its d neighbours, and last a stamp that says which cut last visited it.

    The separate array `lengths` holds each vertex's norm, or -1 for an unused row.
    """

    def __init__(
        self, kernel: ModuleType, task: CuttingTask, tree: PlaneTree, expected: float, remembered_cuts: int
    ) -> None:
        self.kernel, self.task, self.tree = kernel, task, tree
        self.d = d = task.corners.shape[1]
        self.w = w = NARROW if d < NARROW else (d // WIDE + 1) * WIDE
        self._allocate(min(int(expected) + 4 * d, most_vertices(d)))
        first = self.rows[: d + 1]
        first[:] = _simplex_rows(d, w)
        first[:, :d], first[:, w - 1] = task.corners, task.corner_error
        self.lengths[: d + 1] = [math.hypot(*corner) for corner in task.corners.tolist()]

        self.counts = np.array([d + 1, 0, 0, 0, 0], np.int64)
        self.numbers = np.array([task.radius, task.stop_norm, task.tolerance, task.corner_error], float)
        self.best, self.cut_places = np.zeros(d), np.empty(remembered_cuts, np.intp)

    @property
    def top(self) -> int:
        return int(self.counts[self.kernel.TOP])

    @property
    def points(self) -> Floats:
        return self.rows[:, : self.d]

    @property
    def labels(self) -> np.ndarray:
        return self.rows.view(np.uint32)[:, 2 * self.w : 2 * self.w + self.d]

    def cut_down(self, on_progress: Callable[[int], None]) -> None:
        kernel = self.kernel
        walls = self.task.walls.copy()  # unpickled walls are read-only, which would make Numba compile again
        scratch = np.zeros(self.w + 1), np.empty(_TREE_DEPTH), np.empty(4 * kernel.BATCH + 4, np.uint32)
        results = self.counts, self.numbers, self.best, self.cut_places
        while True:
            on_progress(int(self.counts[kernel.CUTS]))
            reals = self.rows.ravel()
            vertices = reals, reals.view(np.uint32), self.lengths, self.free, self.gone, self.edges
            outcome = kernel.advance(*self.tree[:-1], walls, *vertices, *results, *scratch, _BUDGET)
            if outcome == kernel.DONE:
                return
            if outcome == kernel.FULL:
                self._grow()

    def _allocate(self, room: int) -> None:
        self.rows, self.lengths = aligned(room * 2 * self.w).reshape(room, -1), np.empty(room)
        self.free, self.gone = np.empty((2, room), np.uint32)
        self.edges = np.empty(3 * (room // 2 + self.d), np.uint32)

    def _grow(self) -> None:
        rows, lengths, free = self.rows[: self.top], self.lengths[: self.top], self.free[: self.top]
        if len(self.rows) == most_vertices(self.d):
            raise TooManyVertices
        self._allocate(min(2 * len(self.rows), most_vertices(self.d)))
        self.rows[: self.top], self.lengths[: self.top], self.free[: self.top] = rows, lengths, free


@cache
def _simplex_rows(d: int, w: int) -> Floats:
    """Return a table of which facets and vertices are next to each vertex of a simplex in R^d.

    `w` is d padded to a larger size for SIMD. A vertex's row starts with `w` floats, left at zero for its coordinates.
    The rest of the row is to be read as 32-bit integers: `w` slots for its facets' indices, and then `w` for its
    neighbours' indices.
    """
    ints, others = np.zeros((d + 1, 4 * w), np.uint32), all_but_one(d + 1)
    # Vertex k lies on every facet but facet k.
    ints[:, 2 * w : 2 * w + d] = ints[:, 3 * w : 3 * w + d] = others
    ints[:, 3 * w - 1] = np.bitwise_xor.reduce(others, axis=1)
    return ints.view(float)
