"""Finds the point of a polytope farthest from the origin, by cutting vertices off a simplex that contains it.

This cutting-plane method is written in plain NumPy, for small inputs and for Decimals. `kernel` is its compiled
form.

Every vertex has d labels, which name the planes through it, and d links: link k leads to the neighbour that shares
all labels but the k-th. A cut removes the vertices beyond a plane, and puts a new vertex on each edge that it
crosses. Two invariants hold even if rounding removes the wrong vertices. Together they prove that the polytope lies
in the convex hull of the vertices:

- The label sets form a closed surface, because a cut adds the boundary of a chain. So the cones of their normals
  always fill space.
- Each vertex is on or beyond its own planes, to within `error`. It is a convex combination of two vertices that
  were, so no linear system is solved, and nearly parallel planes cost no accuracy.
"""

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
"""The memory limit for the vertices of one sector of the polytope."""


class TooManyVertices(Exception):
    """The error for a polytope whose vertices do not fit in memory, so that it must be split into parts (sectors)."""


@dataclass(frozen=True)
class CuttingTask:
    """A task for the cutting-plane method: decide if {x : normals @ x <= offsets} has a point of norm over `radius`."""

    normals: Numbers
    offsets: Numbers
    corners: Numbers
    """The (d + 1, d) vertices of the simplex from which the cutting starts."""
    corner_error: Any
    radius: Any
    stop_norm: Any
    """A point of this norm ends the search. A nearer one only raises `radius`, so that the farthest is found."""
    slack: Any
    """The distance by which the planes were moved outwards to allow for rounding."""
    tolerance: Any
    """The distance within which a vertex counts as lying on a plane."""
    epsilon: Any
    """The machine epsilon of the number type in use."""
    walls: Numbers
    """The (k, d + 1) extra half-spaces, each a normal and an offset, that bound one sector of the polytope."""
    corner_planes: tuple[int, ...] = ()
    """The rows of `normals` that are facets of the starting simplex, if it is built from some of the planes."""
    tie_tolerance: Any = 0
    """The vertices whose norm is within this distance of the greatest are returned too."""


class FarthestPoint(NamedTuple):
    """The result of the cutting-plane method: how far from the origin a `CuttingTask`'s polytope reaches, and where."""

    vertex: Numbers | None
    """The farthest vertex found beyond the task's radius, or None if there is none."""
    radius: Any
    """An upper bound on the norm of the polytope's points, unless the search stopped early at `task.stop_norm`."""
    error: Any
    """A bound on the rounding error: no vertex was ever farther than this inside one of its own planes."""
    near_ties: Numbers
    """The (m, d) vertices whose norm is within `task.tie_tolerance` of `radius`."""


class EnclosingPolytope(NamedTuple):
    """The vertices of a polytope cut by caps' planes until it lies inside the sphere, and the planes at each.

    It is the evidence for a proof that the caps cover.
    """

    cells: Ints
    """The (m, d) indices, into the task's normals, of the planes through each vertex."""
    vertices: Numbers
    """The (m, d) coordinates of the vertices."""


def farthest(task: CuttingTask, on_progress: Callable[[int], None]) -> FarthestPoint:
    """Find the point of greatest norm beyond `task.radius` in the polytope {x : task.normals @ x <= task.offsets}.

    Starting from a simplex, the farthest vertex is repeatedly cut off. `on_progress(cuts)` is called often,
    and may raise an exception to stop the work.
    """
    polytope = _Polytope(task)
    best, radius = _cut_down(polytope, on_progress)
    near_ties = near_farthest_among(polytope.points, polytope.lengths[: polytope.top], radius, task)
    return FarthestPoint(best, radius, polytope.error, near_ties)


def enclosing_polytope(task: CuttingTask, on_progress: Callable[[int], None]) -> EnclosingPolytope | None:
    """Cut a simplex with the task's planes until it lies within `task.radius` of the origin, and return its vertices.

    Returns None if the task's polytope reaches farther. `task.walls` must be empty. `on_progress(cuts)` is a progress
    callback.
    """
    polytope = _Polytope(task)
    if _cut_down(polytope, on_progress)[0] is not None:
        return None
    live = np.flatnonzero(polytope.lengths[: polytope.top] >= 0)
    return EnclosingPolytope(planes_of_labels(task, polytope.cut_planes)[polytope.labels[live]], polytope.points[live])


def near_farthest_among(points: Numbers, lengths: Numbers, radius: Any, task: CuttingTask) -> Numbers:
    """Return the polytope vertices `points` that nearly tie for farthest from the origin. `lengths` has their norms.

    They are within `task.tie_tolerance` of `radius`, the greatest norm. There are none if the search stopped at
    `task.stop_norm`.
    """
    if radius >= task.stop_norm or not task.tie_tolerance:
        return points[:0].copy()
    return points[np.flatnonzero(lengths >= max(radius - task.tie_tolerance, 0))]


def planes_of_labels(task: CuttingTask, cut_planes: ArrayLike) -> Ints:
    """Map the labels by which the cutting-plane method's vertices name their planes to rows of `task.normals`.

    The facets of the starting simplex have the first labels, and give -1 if they are artificial. Each cut takes the
    next label, and `cut_planes` lists their rows.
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
        """After a polytope is cut by a plane, link each of the `new` vertices to its neighbours on that plane.

        `edges` holds the numbers of the d - 1 other planes through each. Neighbours share all of those but one, so
        sorting the sets with one number left out puts them in pairs.
        """
        d = self.d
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
