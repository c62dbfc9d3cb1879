"""Finds the point of a polytope that is farthest from the origin, by a cutting-plane method.

The method starts from a large simplex, and cuts it down with the polytope's bounding planes, one at a time. A cut
removes the vertices beyond a plane, and puts a new vertex on each edge that the plane crosses. This version is in plain
NumPy, for small inputs and for Decimals. The package `kernel` has a compiled version.
"""

# In R^d, every vertex has d labels, which identify the planes through it. It also has d links: link k leads to the
# neighbour that shares all labels but the k-th.
#
# Two invariants hold even if rounding removes the wrong vertices. Together they prove that the polytope lies in the
# convex hull of the vertices:
# - Taken as simplices, the vertices' label sets form a closed surface, because a cut only adds the boundary of the
#   simplices that it replaces. So the cones spanned by each vertex's normals always fill space.
# - Each vertex is on or beyond its own planes, up to a tracked rounding error. A new vertex is a convex combination of
#   two old ones, so no linear system is solved, and nearly parallel planes cost no accuracy.

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Ints
from sphcov_gui.engine.verdict.nearest import Numbers

MAX_BYTES = 1 << 31
"""The most memory, in bytes, that one search for a polytope's farthest vertex may use to store vertices.

Such a search decides whether caps cover. If it needs more memory, it is split into smaller searches.
"""


class TooManyVertices(Exception):
    """The error for a polytope whose vertices do not fit in memory. The caller may split it into parts and retry."""


@dataclass(frozen=True)
class CuttingTask:
    """A request to search the polytope {x : normals @ x <= offsets} for a point whose norm exceeds `radius`.

    It is the input of the cutting-plane method, which cuts a large simplex down to the polytope.
    """

    normals: Numbers
    offsets: Numbers
    corners: Numbers
    """The (d + 1, d) vertices of a large simplex in R^d, which a cutting-plane method cuts down to a polytope."""
    corner_error: Any
    radius: Any
    stop_norm: Any
    """The norm at which to stop searching a polytope for its point farthest from the origin.

    The search returns as soon as it finds a point whose norm is at least this.
    """
    slack: Any
    """A tiny safety allowance by which every cap has been shrunk, so that rounding cannot hide an uncovered point.

    A cap is defined by the inequality normal · x >= offset, and the allowance is included in the offset.
    """
    tolerance: Any
    """The distance within which a polytope's vertex counts as lying on a plane that cuts the polytope."""
    epsilon: Any
    """The machine epsilon of the numbers in this task's arrays, which are floats or Decimals."""
    walls: Numbers
    """Extra inequalities normal · x <= offset that restrict a job to one cone-shaped part of space.

    The job is to find a polytope's point farthest from the origin. Giving each worker a different cone lets it run in
    parallel. The array is (k, d + 1), and each row is a normal followed by an offset.
    """
    corner_planes: tuple[int, ...] = ()
    """The indices of those rows of `normals` that also define facets of the starting simplex.

    The cutting-plane method finds the polytope {x : normals @ x <= offsets} by starting from a large simplex and
    cutting it with one plane at a time. Usually the simplex uses none of the polytope's planes, and this tuple is
    empty.
    """
    tie_tolerance: Any = 0
    """The tolerance for near ties in a search for a polytope's vertex of greatest norm.

    Every vertex whose norm is within this much of the greatest is reported too.
    """


class FarthestPoint(NamedTuple):
    """The result of searching a polytope for its point farthest from the origin."""

    vertex: Numbers | None
    """The vertex of a polytope that a search found to be farthest from the origin.

    It is None if the whole polytope lies within the radius that the caller asked the search to exceed.
    """
    radius: Any
    """An upper bound on the distance from the origin to any point of a polytope, as proved by searching it.

    The bound does not hold if the search stopped early, which it does once it finds a point that is far enough out.
    """
    # Outward errors are harmless, since they cannot make the polytope seem to fit in a ball when it does not.
    error: Any
    """A bound on the rounding error in a polytope's computed vertices, counting only errors towards the inside.

    Each vertex should lie exactly on several of the polytope's bounding planes. It is at most this far inside any of
    those planes.
    """
    near_ties: Numbers
    """The (m, d) vertices of a polytope that nearly tie for farthest from the origin.

    They are approximate, and some may lie slightly outside the polytope.
    """


class EnclosingPolytope(NamedTuple):
    """A polytope that proves that some caps cover the sphere.

    Each cap is the part of the sphere in a half-space. The polytope contains every point that is in none of those
    half-spaces, so it would contain any uncovered point. But it lies strictly inside the sphere.
    """

    cells: Ints
    """For each of the m vertices of a polytope in R^d, the indices of the d planes that meet there, as (m, d)."""
    vertices: Numbers
    """The coordinates of the m vertices of a polytope in R^d, as an (m, d) array."""


def farthest(task: CuttingTask, on_progress: Callable[[int], None]) -> FarthestPoint:
    """Find the point of greatest norm in the polytope {x : task.normals @ x <= task.offsets}.

    Only points of norm over `task.radius` are of interest. The search starts from a large simplex, and repeatedly cuts
    off its farthest vertex. It often calls `on_progress` with the number of cuts so far, and that callback may raise an
    exception to stop the work.
    """
    polytope = _Polytope(task)
    best, radius = _cut_down(polytope, on_progress)
    near_ties = near_farthest_among(polytope.points, polytope.lengths[: polytope.top], radius, task)
    return FarthestPoint(best, radius, polytope.error, near_ties)


def enclosing_polytope(task: CuttingTask, on_progress: Callable[[int], None]) -> EnclosingPolytope | None:
    """Prove that the polytope {x : task.normals @ x <= task.offsets} lies within `task.radius` of the origin.

    The proof is a polytope that encloses the given one, and whose vertices are all within that radius. Returns None if
    there is no such proof. The search makes one cut after another in a large simplex, and calls `on_progress` with the
    number of cuts so far.
    """
    polytope = _Polytope(task)  # `task.walls` must be empty, since the proof is about the whole polytope
    if _cut_down(polytope, on_progress)[0] is not None:
        return None
    live = np.flatnonzero(polytope.lengths[: polytope.top] >= 0)
    return EnclosingPolytope(planes_of_labels(task, polytope.cut_planes)[polytope.labels[live]], polytope.points[live])


def near_farthest_among(points: Numbers, lengths: Numbers, radius: Any, task: CuttingTask) -> Numbers:
    """Return the `points` that are farthest from the origin, to within `task.tie_tolerance`.

    `lengths` holds the points' norms, and `radius` is the greatest norm. No points are returned if the tolerance is 0,
    or if `radius` reaches the limit `task.stop_norm`.
    """
    # A search that reached `stop_norm` ended early, so its points need not include the farthest.
    if radius >= task.stop_norm or not task.tie_tolerance:
        return points[:0].copy()
    return points[np.flatnonzero(lengths >= max(radius - task.tie_tolerance, 0))]


def planes_of_labels(task: CuttingTask, cut_planes: ArrayLike) -> Ints:
    """Return a lookup table that gives, for each facet of a polytope, the row of `task.normals` that defines it.

    The polytope was made by cutting a simplex with planes, and `cut_planes` lists the row used for each cut. The table
    is indexed by a facet's serial number (its label): first the simplex's own facets, and then one for each cut. A
    facet of the simplex gets -1 unless it too comes from a row.
    """
    first = np.full(len(task.corners), -1)
    first[: len(task.corner_planes)] = task.corner_planes
    return np.concatenate([first, np.asarray(cut_planes, dtype=np.intp)])


def _cut_down(polytope: _Polytope, on_progress: Callable[[int], None]) -> tuple[Numbers | None, Any]:
    task = polytope.task
    for wall in task.walls:
        polytope.cut(wall[:-1], wall[-1])
    best, radius = None, task.radius
    while radius < task.stop_norm:
        on_progress(polytope.cuts)
        vertex = int(polytope.lengths[: polytope.top].argmax())
        if polytope.lengths[vertex] <= radius:
            break
        excess = task.normals @ polytope.points[vertex] - task.offsets
        plane = int(excess.argmax())
        if excess[plane] > 2 * task.tolerance:
            polytope.cut(task.normals[plane], task.offsets[plane], vertex)
            polytope.cut_planes.append(plane)
        else:
            best, radius = polytope.points[vertex].copy(), polytope.lengths[vertex]
    return best, radius


@cache
def all_but_one(count: int) -> Ints:
    """Return the (count, count - 1) table whose row k lists the integers below `count` except k."""
    return np.nonzero(~np.eye(count, dtype=bool))[1].reshape(count, count - 1)


def vertex_bytes(d: int) -> int:
    return 128 * (d // 8 + 1) + 24


def most_vertices(d: int) -> int:
    return MAX_BYTES // vertex_bytes(d)


class _Polytope:
    def __init__(self, task: CuttingTask) -> None:
        self.task = task
        self.d = d = task.corners.shape[1]
        self.points = task.corners.copy()
        self.lengths = np.sqrt((self.points * self.points).sum(axis=1))  # -1 marks a free row
        self.errors = np.full(d + 1, task.corner_error)
        self.labels = all_but_one(d + 1).astype(np.int32)  # ascending in each row
        self.links = all_but_one(d + 1).copy()
        self.top = d + 1
        self.cuts = 0
        self.cut_planes: list[int] = []
        self.error = task.corner_error

    def cut(self, normal: Numbers, offset: Any, surely: int | None = None) -> None:
        task, d = self.task, self.d
        heights = self.points[: self.top] @ normal - offset
        if surely is not None:  # remove that vertex even if its height rounds differently here than in the caller
            heights[surely] = max(heights[surely], 2 * task.tolerance)
        beyond = (heights > task.tolerance) & (self.lengths[: self.top] >= 0)
        gone = beyond.nonzero()[0]
        around = self.links[gone]
        row, slot = (~beyond[around]).nonzero()
        outer, inner = gone[row], around[row, slot]

        below = heights[inner]
        moves = below < -task.tolerance
        below = below * moves
        share = below / (below - heights[outer])
        rest = 1 - share
        points = rest[:, None] * self.points[inner] + share[:, None] * self.points[outer]
        size = rest * self.lengths[inner] + share * self.lengths[outer]
        inherited = rest * self.errors[inner] + share * self.errors[outer]
        fresh = task.tolerance + (d + 4) * task.epsilon / 2 * (size + 1)
        errors = np.maximum(inherited, fresh) + 2 * task.epsilon * size * moves
        edges = self.labels[outer[:, None], all_but_one(d)[slot]]

        self.lengths[gone] = -1
        self.cuts += 1
        if not len(outer):
            return
        new = self._free_rows(len(outer))
        self.points[new], self.errors[new] = points, errors
        self.lengths[new] = np.sqrt((points * points).sum(axis=1))
        self.error = max(self.error, errors.max())
        self.labels[new, :-1], self.labels[new, -1] = edges, d + self.cuts
        self.links[new, -1] = inner
        # Labels ascend, so the one that `inner` does not share comes after those that match.
        self.links[inner, (self.labels[inner, :-1] == edges).sum(axis=1)] = new
        self._link_along_the_cut(new, edges)

    def _link_along_the_cut(self, new: Ints, edges: Numbers) -> None:
        """After a plane cuts a polytope in R^d, link each of the `new` vertices to its neighbours on that plane.

        Each row of `edges` identifies the d - 1 other planes through a new vertex.
        """
        d = self.d
        # Two neighbours share all but one of those planes. So leaving out each in turn, and sorting, pairs them up.
        faces = edges[:, all_but_one(d - 1)].reshape(len(new) * (d - 1), d - 2)
        row, slot = np.divmod(np.lexsort(faces.T) if d > 2 else np.arange(len(new)), d - 1)
        vertex = new[row]
        self.links[vertex, slot] = vertex.reshape(-1, 2)[:, ::-1].ravel()

    def _free_rows(self, count: int) -> Ints:
        free = (self.lengths[: self.top] < 0).nonzero()[0]
        if len(free) >= count:
            return free[:count]
        top = self.top + count - len(free)
        if top > most_vertices(self.d):
            raise TooManyVertices
        if top > len(self.lengths):
            for name in ("points", "lengths", "errors", "labels", "links"):
                setattr(self, name, enlarged(getattr(self, name), 2 * top))
        free, self.top = np.concatenate([free, np.arange(self.top, top)]), top
        return free


def enlarged(array: Numbers, rows: int) -> Numbers:
    larger = np.empty((rows, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger
