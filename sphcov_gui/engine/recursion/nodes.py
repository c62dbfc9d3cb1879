"""A recursive test of whether caps cover a sphere, as a tree whose nodes are built on demand.

The test checks that the rim of each cap is covered by the other caps. A node is a sphere with caps on it. Its children
are the caps' rims, which are spheres of one dimension less. Each node picks a point of its sphere, the pole, and
inverts about it. That inversion flattens the sphere, and turns each cap into a ball or the exterior of a ball.

This is Algorithm 4 of Petković, Pokrajac and Latecki. `Node.__init__` is their steps 1 to 4, `Node.child` is step 5.1,
and `Node.first_failure` is the loop of step 5. `Node.boundary_point` and `Node.lift_to_root` are their Lemma 9.

To check only a convex region, extra caps are added that cover everything outside it. A region that is not convex has
one tree for each of its convex pieces.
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
    """A reason why the recursive covering algorithm can stop at a sphere, knowing whether its caps cover it.

    For example, one cap may contain the whole sphere. Without such a reason, the algorithm goes on to check that each
    cap's rim is covered by the other caps.
    """

    INSIDE_ONE_CAP = "swallowed"
    """A sphere is covered, because a single cap contains all of it."""
    COMPLEMENTARY = "complementary"
    """A sphere is covered, because two of its caps share a rim and lie on opposite sides of that rim."""
    NO_GAP = "swept"
    """A circle is covered, because a scan along it found no gap between its caps (arcs)."""
    NO_CAPS = "no caps"
    POLE_UNCOVERED = "pole uncovered"
    """A sphere is plainly not covered, because the one point of it that was tested first lies in no cap.

    That point is the pole: the centre of the inversion that flattens the sphere (a stereographic projection).
    """
    GAP = "gap"
    """A circle is not covered, because a scan along it found a gap between its caps (arcs)."""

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
    """Start a recursive test of whether the caps cover, and return the root of its tree of subproblems.

    The test checks that other caps cover each cap's rim, which is a sphere of one dimension less. Each node of the tree
    is one sphere, which is flattened by inversion about a point on it (the pole). A region has one tree for each of its
    convex pieces, and is covered only if all of them are.

    Parameters
    ----------
    caps : Constellation
    numbers : (n,) array_like of int, optional
        The numbers that identify the caps throughout the tree, by default 0 to n - 1.
    pole : (d,) array_like, optional
        The pole for the original sphere. If it lies on a rim, it is moved very slightly.
    focus : (d,) array_like, optional
        A point of interest, such as an uncovered point. Poles are chosen far from it, so that pictures show it well.
    region : Region, optional
        The region to be covered, by default the whole sphere.
    piece : int, optional
        The index of the region's convex piece to check. By default, the piece that contains or is nearest to `focus`,
        or else the first piece.
    first_edge : int, optional
        Each edge of the piece is stored as an extra cap, and their numbers start here. By default they follow the
        numbers of the real caps.

    Raises
    ------
    ValueError
        If an argument does not match the caps in size or dimension, or is out of range.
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
    """The data shared by all the steps of one recursive check that each cap's rim is covered by the other caps."""

    first_edge: int
    piece: int
    pieces: int
    is_flat: bool
    recent: RecentNodes[Node] = field(default_factory=RecentNodes)


class Node:
    """A sphere with caps on it, as one immutable node in the tree of a recursive test of whether caps cover.

    The test checks that other caps cover each cap's rim. A rim is a sphere of one dimension less, so the rims are this
    node's children. The function `root` returns the node for the original sphere.
    """

    caps: Constellation
    """The caps that are to cover one sphere, at one step of the recursive covering algorithm.

    The algorithm starts with the user's caps, which it treats as 1e-9 rad wider. It then takes each cap's rim as a
    sphere of one dimension less, whose caps are the parts of that rim that the other caps cover.

    If only a region is to be covered, the list ends with extra caps that cover everything outside that region.
    """
    numbers: Ints
    """For each cap on the sphere being checked, the number that identifies the original cap, in ascending order.

    The sphere being checked may be a cap's rim. Its caps are then the intersections of the original caps with that rim.
    """
    edges: NDArray[np.bool_]
    """For each cap, whether it stands for an edge of the region to be covered, rather than being a real cap.

    Each edge of the region is stored as an extra cap that covers its outer side.
    """
    first_edge: int
    """The number of the first cap that is not a real cap, but stands for an edge of the region to be covered.

    Each edge of the region is stored as an extra cap that covers its outer side. These are numbered after the real
    caps.
    """
    piece: int
    pieces: int
    """The number of convex pieces into which the region to be covered is split. The whole sphere is one piece."""
    merged: dict[int, int]
    """The caps that were dropped as duplicates, as a map from each one's number to the number of the cap kept."""
    path: tuple[int, ...]
    """The numbers of the caps whose rims intersect to form the lower-dimensional sphere that is being checked.

    The covering test recurses from a sphere to a cap's rim, and the numbers are in the order of those steps. The tuple
    is empty for the original sphere.
    """
    parent: Node | None
    scan: Scan | None
    """If the sphere being checked is a circle, the record of a scan for gaps between its caps. Otherwise None."""
    ending: Ending | None
    """Why the recursive covering algorithm can stop at this sphere, or None if it cannot.

    For example, it stops if one cap contains the whole sphere. If it cannot stop, it goes on to check that each cap's
    rim is covered by the other caps.
    """
    ended_by: tuple[int, ...]
    """The numbers of the caps that show at once whether this sphere is covered, if there are such caps.

    They are one cap that contains the whole sphere, or two caps that are each other's complement, or the caps on either
    side of a gap in a circle.
    """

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
        if self._grown.angles.max() == np.pi:  # Case 2a
            return Ending.INSIDE_ONE_CAP, (int(self.numbers[np.argmax(self._grown.angles)]),)
        if len(complementary):
            return Ending.COMPLEMENTARY, tuple(complementary.tolist())
        if not self.images.is_exterior.any():  # step 3: no cap contains the pole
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
        """The dimension d of the space R^d in which this sphere lies. It is 2 for a circle."""
        return self.caps.dimension

    def row_of(self, number: int) -> int | None:
        """Return the position, among the caps on this node's sphere, of the cap that has the identifying `number`.

        That sphere may be just another cap's rim, so some caps miss it. The result is None for such a cap, and for a
        cap that was dropped as a duplicate.
        """
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None

    def is_edge(self, number: ArrayLike) -> NDArray[np.bool_]:
        """Whether a cap number, or each in an array of them, stands for an edge of the region to be covered.

        Each edge of the region is stored as an extra cap that covers its outer side.
        """
        return np.asarray(number) >= self.first_edge

    # Descending to a rim.

    def child(self, number: int) -> Node:
        """Return the rim of cap `number` as a new covering problem, on a sphere of one dimension less.

        The new sphere's caps are the intersections of the other caps with that rim. Raises KeyError if there is no such
        cap, if the cap is the whole sphere, or if the present sphere is already a circle.
        """
        # A rim can be entered even if this node is already decided.
        row = self.row_of(number)
        if row is None or self.dimension == 2 or self._grown.angles[row] == np.pi:
            raise KeyError(number)
        path = (*self.path, int(number))
        return self._tree.recent.get(path) or self._tree.recent.keep(path, self._rim(row, *self._cut(row)))

    def descend(self, path: Iterable[int]) -> Node:
        """Return the covering problem on the intersection of the rims of several caps, whose numbers are in `path`.

        That intersection is a sphere of lower dimension. Its caps are the other caps, restricted to it.
        """
        node = self
        for number in path:
            node = node.child(number)
        return node

    def _cut(self, row: int) -> tuple[Floats, Floats]:
        """Intersect every cap with the rim of the cap at index `row`. Returns centres and angular radii.

        The results are caps on a sphere of one dimension less.
        """
        centers, angles = cut_on_rim(self.images, row)  # step 5.1, on the caps' images under inversion
        # Where one cap touches another from inside, rounding would decide whether the rims meet.
        inside, around = nested_with(self._grown, row, _SLACK * self._least_scale / 10)
        angles[inside], angles[around] = 0, np.pi
        return centers, angles

    def _rim(self, row: int, centers: Floats, angles: Floats) -> Node:
        meets = angles > 0
        # A pole near the rim compresses most of the rim into a small part of the child's sphere. `least_scale` is the
        # smallest factor by which lengths are scaled.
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
        """Return the point nearest to `point` on the rim of the cap at index `row`.

        The rim is treated as a unit sphere of one dimension less, and the result is in that sphere's coordinates.
        """
        center, angle = self._grown.centers[row], self._grown.angles[row]
        axes = Chart(center).axes
        across = axes @ point
        if np.linalg.norm(across) < RESOLUTION:  # the whole rim is equally near
            across = np.eye(len(across))[0]
        foot = np.cos(angle) * center + np.sin(angle) * _direction(across) @ axes
        return _direction(self.chart.to_image(foot) - self.images.centers[row])

    # Mapping points back towards the root.

    def lift_to_parent(self, points: ArrayLike) -> Floats:
        """Convert points on a cap's rim to the coordinates of the sphere that the cap lies on.

        The rim is itself a sphere, of one dimension less. `points` holds (..., d) unit vectors in the rim's own
        coordinates.
        """
        if self.parent is None:
            raise ValueError("the root has no level above it")
        images, row = self.parent.images, self.parent.row_of(self.path[-1])
        return self.parent.chart.to_sphere(images.centers[row] + images.radii[row] * np.asarray(points, dtype=float))

    def lift_to_root(self, points: ArrayLike) -> list[Floats]:
        """Convert points on an intersection of caps' rims to the coordinates of the original sphere, in stages.

        The intersection is a sphere of lower dimension, and `points` are in its coordinates. Each stage adds one
        dimension. Returns the points at every stage, from the input to the final result.
        """
        here = np.asarray(points, dtype=float)
        return [here] if self.parent is None else [here, *self.parent.lift_to_root(self.lift_to_parent(here))]

    def boundary_point(self) -> Floats:
        """Return a point of this sphere that none of its caps covers.

        The covering algorithm recurses from a sphere to a cap's rim, which is a sphere of one dimension less. If this
        sphere is such a rim, the point lies on the boundary of an uncovered area of the original sphere.

        Call this only for a sphere at which the algorithm stopped with the answer "not covered". Otherwise it raises a
        ValueError.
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
        """Run the recursive covering algorithm from this sphere. Returns None if the caps cover it.

        The algorithm takes each cap's rim in turn as a sphere of one dimension less, and checks that the other caps
        cover it. It recurses, depth first, until it sees an uncovered point directly, as in a gap between arcs of a
        circle. It then stops, and returns the sphere on which it saw that point.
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
        """Whether the caps cover this sphere, as decided by checking recursively that each cap's rim is covered."""
        return self.first_failure(monitor) is None

    def covered_by_verify(self, monitor: Monitor | None = None) -> bool:
        """Whether the caps cover this sphere, as decided by the program's fast default test, without recursion."""
        if self.ending is not None:
            return self.ending.covered
        return find_uncovered(self._grown, monitor=monitor) is None

    def locate(self, point: ArrayLike) -> Node:
        """Find the step of the recursive covering algorithm that detects the uncovered area around `point`.

        The algorithm recurses from a sphere to a cap's rim, which is a sphere of one dimension less. This method
        follows the rim nearest to `point` each time, until the algorithm stops. It returns that last sphere, which is
        usually a circle with a gap between its arcs. Raises a ValueError if the point is covered.
        """
        for leaf in islice(self._leaves_near(_unit(point, self.dimension, "point")), _LEAVES_TRIED):
            if leaf is not None:
                return leaf
        raise ValueError("the point is in no hole")

    def _leaves_near(self, point: Floats) -> Iterator[Node | None]:
        """Follow the caps' rims down from the uncovered `point`, and yield the spheres at which the descent ends.

        A cap's rim is a sphere of one dimension less, on which the other caps form caps again. The point is moved to
        its nearest rim, and this repeats until the sphere is plainly not covered, like a circle with a gap between its
        arcs.

        If several rims are about equally near, each is followed in turn. None is yielded for a descent that ends in a
        covered place.
        """
        clearances = self._grown.clearances(point)
        nearest = clearances.min(initial=np.inf)
        if (self.ending and self.ending.covered) or nearest < -(_INSIDE_BELOW if self.parent else _INSIDE_AT_ROOT):
            yield None
        elif self.ending is Ending.GAP and not self._pole_given:  # a pole that the user gave is never changed
            twin = self._focused_on(point)  # its scan meets the point's own gap first, where ours may meet another
            yield twin if twin.ending is Ending.GAP and twin.ended_by != self.ended_by else self
        elif self.ending:
            yield self
        else:
            # The way to the nearest rim meets no cap, so it ends in the same hole, one dimension down.
            # Rims that tie for nearest come first, by number. The others are so near that the point may be on them.
            tolerance = 1e-6 * abs(nearest) + RESOLUTION
            rows = np.flatnonzero(clearances <= max(nearest + tolerance, 0) + 100 * TOLERANCE)
            for row in rows[ties.ascending(clearances[rows], within=tolerance)]:
                yield from self.child(self.numbers[row])._leaves_near(self._project_to_rim(point, row))

    def _focused_on(self, point: Floats) -> Node:
        """Return a copy of this sphere and its caps, set up to be drawn with little distortion around `point`.

        The program draws a sphere by stereographic projection, which greatly distorts whatever is near the projection's
        pole. So the copy has that pole well away from `point`.
        """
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
