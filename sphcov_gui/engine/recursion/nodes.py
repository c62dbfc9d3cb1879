"""Algorithm 4 as a tree that grows on demand: a sphere is covered when each rim is covered by the other caps.

`Node.__init__` is steps 1 to 4, `Node.child` is step 5.1, `Node.first_failure` is the loop of step 5, and
`Node.boundary_point` with `Node.lift_to_root` is Lemma 9.

A convex region is covered when the caps, together with the caps that make up its outside, cover the sphere. So its
edges are rims like any other. A region that is not convex has one tree for each of its convex pieces.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, joined
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.recursion.edges import exterior_caps, is_flat
from sphcov_gui.engine.recursion.inversion import Chart, images_of
from sphcov_gui.engine.recursion.poles import choose_pole, off_the_rims, pole_before_gap
from sphcov_gui.engine.recursion.recent import RecentNodes
from sphcov_gui.engine.recursion.rims import cut_on_rim, nested_with, shared_rims
from sphcov_gui.engine.recursion.scan import Scan, scan_line
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.verdict.verify import find_uncovered

# The root grows its caps by TOLERANCE, and the rims below inherit that. Each level below adds a little more, above
# rounding and far below TOLERANCE, so that a rim that is covered with nothing to spare does not fail by chance.
_SLACK = 1e-12
# Caps this close are one cap. Below the root, the slack of the levels above has pulled equal caps apart.
_SAME_AT_ROOT = 1e-12
_SAME_BELOW = 20 * _SLACK

# How far inside a cap a point may seem to be and still be traced to a hole. Each level down magnifies its error.
_INSIDE_AT_ROOT = 2 * TOLERANCE
_INSIDE_BELOW = 1e-5
_LEAVES_TRIED = 200


class Ending(Enum):
    """The reason why a sphere in the recursive covering test is decided without descending to its caps' rims."""

    INSIDE_ONE_CAP = "swallowed"
    """One cap holds the whole sphere (Case 2a)."""
    COMPLEMENTARY = "complementary"
    """Two caps share a rim from opposite sides."""
    NO_GAP = "swept"
    """The scan of the line found every point covered."""
    NO_CAPS = "no caps"
    POLE_UNCOVERED = "pole uncovered"
    """No cap contains the pole, so the pole itself is uncovered (step 3)."""
    GAP = "gap"
    """The scan of the line found a gap."""

    @property
    def covered(self) -> bool:
        return self in (Ending.INSIDE_ONE_CAP, Ending.COMPLEMENTARY, Ending.NO_GAP)


def root(
    caps: Constellation,
    *,
    numbers: ArrayLike | None = None,
    pole: ArrayLike | None = None,
    focus: ArrayLike | None = None,
    region: Region | None = None,
    piece: int | None = None,
    first_edge: int | None = None,
) -> Node:
    """Return the root of the recursion tree for one convex piece. The verdict is `uncovered` if any piece's root fails.

    Parameters
    ----------
    caps : Constellation
    numbers : (n,) array_like of int, optional
        The caps' original numbers, 0 to n - 1 by default.
    pole : (d,) array_like, optional
        It is moved, invisibly, if it lies on a rim.
    focus : (d,) array_like, optional
        An uncovered or deepest point. Every pole that is not given is chosen to show it well.
    region : Region, optional
        What is to be covered, if not the whole sphere.
    piece : int, optional
        Which of `region.pieces` this tree is for. By default the first that holds `focus`, or else the first of all.
    first_edge : int, optional
        The number of the piece's first edge. By default the one after the last cap's.

    Raises
    ------
    ValueError
        If an argument does not fit the caps.
    """
    given = np.arange(len(caps)) if numbers is None else np.asarray(numbers, dtype=np.intp)
    if given.shape != (len(caps),):
        raise ValueError(f"{len(caps)} caps need {len(caps)} numbers, not an array of shape {given.shape}")
    order = np.argsort(given, kind="stable")
    caps, given = caps.subset(order), given[order]
    if np.any(np.diff(given) == 0):
        raise ValueError("two caps have the same number")
    last = int(given.max(initial=-1))
    first_edge = last + 1 if first_edge is None else first_edge
    if first_edge <= last:
        raise ValueError(f"the edges must be numbered after the caps, from {last + 1} up, not from {first_edge}")
    unit_pole = None if pole is None else _unit(pole, caps.dimension, "pole")
    unit_focus = None if focus is None else _unit(focus, caps.dimension, "focus")

    exteriors = exterior_caps(region, caps.dimension)
    if piece is None:
        depths = [0.0 if unit_focus is None else min(outside.depth(unit_focus), 0.0) for outside in exteriors]
        piece = ties.first_greatest(depths)
    if not 0 <= piece < len(exteriors):
        raise ValueError(f"the piece must be from 0 to {len(exteriors) - 1}, not {piece}")
    with_edges = np.append(given, first_edge + np.arange(len(exteriors[piece])))
    tree = _Tree(first_edge, piece, len(exteriors), is_flat(exteriors[piece]))
    return Node(joined(caps, exteriors[piece]), with_edges, tree, pole=unit_pole, focus=unit_focus)


@dataclass(frozen=True)
class _Tree:
    """The data that all the nodes share in one run of the recursive covering test."""

    first_edge: int
    piece: int
    pieces: int
    is_flat: bool
    recent: RecentNodes[Node] = field(default_factory=RecentNodes)


class Node:
    """One sphere, with its caps, in the recursive covering test (the paper's Algorithm 4). It is immutable.

    Its children are the rims of its caps, one dimension lower. See `root` and `child`.
    """

    caps: Constellation
    """The caps of this level, followed by the caps that make up the region's exterior.

    At the root they are as given, and the images are of the caps grown by TOLERANCE. The exterior does not grow.
    """
    numbers: Ints
    """The original cap number of each row of `caps`, in ascending order."""
    edges: NDArray[np.bool_]
    """For each row of `caps`, whether it is the exterior of one of the region's edges."""
    first_edge: int
    """The first cap number that stands for an edge of the region. All higher ones do too."""
    piece: int
    pieces: int
    """The number of convex pieces in the region. This tree is for number `piece`. The whole sphere is piece 0 of 1."""
    merged: dict[int, int]
    """Maps each cap that was dropped at this level as a duplicate to the number of the cap that it coincides with."""
    path: tuple[int, ...]
    """The numbers of the caps whose rims lead from the root to this node."""
    parent: Node | None
    scan: Scan | None
    """If this node is a circle, the record of the scan for gaps (Algorithm 3)."""
    ending: Ending | None
    """Why this node is decided at once, or None if its rims must be checked."""
    ended_by: tuple[int, ...]
    """The caps behind `ending`: one that contains everything, a complementary pair, or those on each side of a gap."""

    def __init__(
        self,
        caps: Constellation,
        numbers: Ints,
        tree: _Tree,
        *,
        parent: Node | None = None,
        path: tuple[int, ...] = (),
        pole: Floats | None = None,
        focus: Floats | None = None,
        least_scale: float = 1.0,
    ) -> None:
        self.parent, self.path, self._least_scale = parent, path, least_scale
        self._focus, self._pole_given = focus, pole is not None
        self._tree = tree
        self.first_edge, self.piece, self.pieces = tree.first_edge, tree.piece, tree.pieces

        # Theorem 7 needs distinct rims, at every level.
        first, complementary = shared_rims(caps, _SAME_BELOW * least_scale if parent else _SAME_AT_ROOT)
        kept = first == np.arange(len(caps))
        self.merged = dict(zip(numbers[~kept].tolist(), numbers[first[~kept]].tolist(), strict=True))
        self.caps, self.numbers = caps.subset(kept), numbers[kept]
        self.edges = self.numbers >= self.first_edge
        self.numbers.flags.writeable = self.edges.flags.writeable = False
        cap_growth = _SLACK * least_scale if parent else TOLERANCE
        edge_growth = cap_growth if parent else 0
        if tree.is_flat:  # each level may narrow the piece further, and its two sides must never meet
            edge_growth = 0
            if complementary and numbers[min(complementary)] >= self.first_edge:
                complementary = None
        growth = np.where(self.edges, edge_growth, cap_growth)
        self._grown = Constellation(self.caps.centers, np.minimum(self.caps.angles + growth, np.pi))

        # Step 2: a pole clear of all rims.
        if pole is not None:
            pole = off_the_rims(self._grown, pole)
        elif focus is not None and self.dimension == 2:
            pole = pole_before_gap(self._grown, focus)
        else:
            pole = choose_pole(self._grown, focus)

        # Steps 3 and 4: invert, and on a line scan.
        self.chart = Chart(pole)
        self.images = images_of(self._grown, self.chart)
        self.scan = scan_line(self.images) if self.dimension == 2 else None
        self.ending, self.ended_by = self._end(numbers[list(complementary or ())])

    def _end(self, complementary: Ints) -> tuple[Ending | None, tuple[int, ...]]:
        if not len(self.caps):
            return Ending.NO_CAPS, ()
        if self._grown.angles.max() == np.pi:
            return Ending.INSIDE_ONE_CAP, (int(self.numbers[np.argmax(self._grown.angles)]),)
        if len(complementary):
            return Ending.COMPLEMENTARY, tuple(complementary.tolist())
        if not self.images.is_exterior.any():
            return Ending.POLE_UNCOVERED, ()
        if self.scan is None:
            return None, ()
        if (gap := self.scan.gap) is None:
            return Ending.NO_GAP, ()
        return Ending.GAP, tuple(int(self.numbers[row]) for row in (gap.left_row, gap.right_row) if row is not None)

    def __repr__(self) -> str:
        return f"Node(path={self.path}, dimension={self.dimension}, caps={len(self.caps)}, ending={self.ending})"

    @property
    def dimension(self) -> int:
        """The dimension d of the space R^d in which this node's sphere lies."""
        return self.caps.dimension

    def row_of(self, number: int) -> int | None:
        """Return the index, among this node's caps, of the cap that has `number` in the original constellation.

        Returns None if that cap misses this node's sphere, or was merged with an equal one.
        """
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None

    def is_edge(self, number: ArrayLike) -> NDArray[np.bool_]:
        """Whether a cap number, or each of an array of them, stands for an edge of the region to cover."""
        return np.asarray(number) >= self.first_edge

    # Descending to a rim.

    def child(self, number: int) -> Node:
        """Return the node for the rim of cap `number`, with the other caps' intersections with it as its caps.

        This works even if this node is already decided. Raises KeyError if there is no such rim: the cap is absent,
        is the whole sphere, or is an arc of a circle.
        """
        row = self.row_of(number)
        if row is None or self.dimension == 2 or self._grown.angles[row] == np.pi:
            raise KeyError(number)
        path = (*self.path, int(number))
        return self._tree.recent.get(path) or self._tree.recent.keep(path, self._rim(row, *self._cut(row)))

    def descend(self, path: Iterable[int]) -> Node:
        """Return the descendant that is reached by entering the rim of each cap in `path` in turn."""
        node = self
        for number in path:
            node = node.child(number)
        return node

    def _cut(self, row: int) -> tuple[Floats, Floats]:
        """Return the centres and angles of the caps' intersections with the rim of cap `row` (step 5.1)."""
        centers, angles = cut_on_rim(self.images, row)
        # Where one cap touches another from inside, rounding would decide whether the rims meet.
        inside, around = nested_with(self._grown, row, _SLACK * self._least_scale / 10)
        angles[inside], angles[around] = 0, np.pi
        return centers, angles

    def _rim(self, row: int, centers: Floats, angles: Floats) -> Node:
        meets = angles > 0
        # A pole near the rim compresses most of it into a small part of the child's sphere. `least_scale` is the least
        # scale.
        distance, radius = np.linalg.norm(self.images.centers[row]), self.images.radii[row]
        least_scale = np.hypot(distance - radius, 0.5) / np.hypot(distance + radius, 0.5)
        return Node(
            Constellation(centers, angles).subset(meets),
            self.numbers[meets],
            self._tree,
            parent=self,
            path=(*self.path, int(self.numbers[row])),
            focus=None if self._focus is None else self._project_to_rim(self._focus, row),
            least_scale=least_scale,
        )

    def _project_to_rim(self, point: Floats, row: int) -> Floats:
        """Return the point of the rim of cap `row` that is nearest to `point`, in the child node's coordinates."""
        center, angle = self._grown.centers[row], self._grown.angles[row]
        axes = Chart(center).axes
        across = axes @ point
        if np.linalg.norm(across) < RESOLUTION:  # the whole rim is equally near
            across = np.eye(len(across))[0]
        foot = np.cos(angle) * center + np.sin(angle) * _direction(across) @ axes
        return _direction(self.chart.to_image(foot) - self.images.centers[row])

    # Mapping points back towards the root.

    def lift_to_parent(self, points: ArrayLike) -> Floats:
        """Map (..., d) points of this node's sphere to the parent's sphere, where they lie on a rim."""
        if self.parent is None:
            raise ValueError("the root has no level above it")
        images, row = self.parent.images, self.parent.row_of(self.path[-1])
        return self.parent.chart.to_sphere(images.centers[row] + images.radii[row] * np.asarray(points, dtype=float))

    def lift_to_root(self, points: ArrayLike) -> list[Floats]:
        """Return points of this node's sphere in the coordinates of each sphere of the recursion, up to the root."""
        here = np.asarray(points, dtype=float)
        return [here] if self.parent is None else [here, *self.parent.lift_to_root(self.lift_to_parent(here))]

    def boundary_point(self) -> Floats:
        """Return an uncovered point of this node's sphere. The node must be an uncovered leaf of the recursion.

        Mapped up to the original sphere, the point is on the rims of the caps in `path`, and in no other cap.
        """
        if self.ending is None or self.ending.covered:
            raise ValueError("only a leaf that fails has a boundary point")
        if self.ending is Ending.GAP and self.scan and (gap := self.scan.gap):
            # Take the midpoint of the arc on the circle, since that of its image may be very near the pole.
            middle = (np.arctan(2 * gap.low) + np.arctan(2 * gap.high)) / 2
            return self.chart.to_sphere([np.tan(middle) / 2])
        return self.chart.pole

    # Deciding whether the sphere is covered.

    def first_failure(self, monitor: Monitor | None = None) -> Node | None:
        """Return the first leaf of the recursion below this node whose sphere is not covered, or None if there is none.

        The search is depth-first, so only one path is held in memory.
        """
        monitor = monitor or Monitor()
        monitor.check()
        if self.ending is not None:
            return None if self.ending.covered else self
        inner = monitor.quiet()
        for row, number in enumerate(self.numbers):
            rim = "an edge of the region" if self.edges[row] else f"the rim of cap {number + 1}"
            monitor.report(f"Checking {rim}", row / len(self.numbers))
            centers, angles = self._cut(row)
            if angles.max() == np.pi:  # Case 2a, which needs no node
                continue
            if leaf := self._rim(row, centers, angles).first_failure(inner):
                return leaf
        return None

    def covered(self, monitor: Monitor | None = None) -> bool:
        """Whether this node's sphere is covered, decided by the paper's recursion (Algorithm 4)."""
        return self.first_failure(monitor) is None

    def covered_by_verify(self, monitor: Monitor | None = None) -> bool:
        """Whether this node's sphere is covered, decided by the fast method of `verify` in place of the recursion."""
        if self.ending is not None:
            return self.ending.covered
        return find_uncovered(self._grown, monitor=monitor) is None

    def locate(self, point: ArrayLike) -> Node:
        """Return the failing leaf on the boundary of the hole that contains `point`, an uncovered point of this sphere.

        The path to the nearest rim meets no cap, so it ends in the same hole, one dimension down. If the scan of the
        final circle would find another gap first, the leaf is that circle with another pole. A pole given by the
        user is never changed. Raises a ValueError if the point is in no hole.
        """
        for leaf in islice(self._leaves_near(_unit(point, self.dimension, "point")), _LEAVES_TRIED):
            if leaf is not None:
                return leaf
        raise ValueError("the point is in no hole")

    def _leaves_near(self, point: Floats) -> Iterator[Node | None]:
        """Descend along the rims nearest to `point`, and yield the leaves of the recursion that are not covered.

        None is yielded for each branch that turns out to be covered, which happens only if the point is on several
        rims.
        """
        clearances = self._grown.clearances(point)
        nearest = clearances.min(initial=np.inf)
        if (self.ending and self.ending.covered) or nearest < -(_INSIDE_BELOW if self.parent else _INSIDE_AT_ROOT):
            yield None
        elif self.ending is Ending.GAP and not self._pole_given:
            twin = self._focused_on(point)
            yield twin if twin.ending is Ending.GAP and twin.ended_by != self.ended_by else self
        elif self.ending:
            yield self
        else:
            # Rims that tie for nearest come first, by number. The others are so near that the point may be on them.
            tolerance = 1e-6 * abs(nearest) + RESOLUTION
            rows = np.flatnonzero(clearances <= max(nearest + tolerance, 0) + 100 * TOLERANCE)
            for row in rows[ties.ascending(clearances[rows], within=tolerance)]:
                yield from self.child(self.numbers[row])._leaves_near(self._project_to_rim(point, row))

    def _focused_on(self, point: Floats) -> Node:
        """Return a copy of this node whose pole (centre of inversion) is chosen to show `point` well in a picture."""
        twin = Node(
            self.caps,
            self.numbers,
            self._tree,
            parent=self.parent,
            path=self.path,
            focus=point,
            least_scale=self._least_scale,
        )
        twin.merged = self.merged
        return twin


def _direction(vector: Floats) -> Floats:
    length = np.linalg.norm(vector)
    return vector / length if length > 0 else np.eye(len(vector))[0]


def _unit(vector: ArrayLike, dimension: int, what: str) -> Floats:
    given = np.asarray(vector, dtype=float)
    if given.shape != (dimension,) or not 0 < np.linalg.norm(given) < np.inf:
        raise ValueError(f"the {what} must be a finite vector, not zero, of {dimension} coordinates: {given.tolist()}")
    return _direction(given)
