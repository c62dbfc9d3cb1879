"""A k-d tree of caps, for finding the caps near many points at once."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.support.threads import interruptible

MOST_TREE_DIMENSIONS = 8
"""The highest dimension in which a k-d tree finds the nearest cap faster than a comparison with every cap."""

_POINTS_AT_ONCE = 4096  # points queried between checks for cancellation
_PRODUCTS_AT_ONCE = 1 << 21
_SLOW_TREE = 300_000  # with more caps, the tree takes so long to build that it must be interruptible


def chords(angles: Floats | float) -> Floats:
    """Return the Euclidean distance between two unit vectors that are `angles` radians apart."""
    return np.asarray(2 * np.sin(np.minimum(angles, np.pi) / 2))


def spatial_order(points: Floats) -> Ints:
    """Return a permutation of the unit vectors that keeps neighbours together, for better use of the CPU cache."""
    cells = np.floor((points[:, :4] + 1) * 7.99).astype(np.uint16)
    return np.argsort(cells @ 16 ** np.arange(cells.shape[1], dtype=np.uint16), kind="stable")


class CapTree:
    """A spatial index that finds the caps nearest to given points of the sphere.

    Nearness is measured by power, as in a power diagram: the squared chord from the point to a cap's centre, minus the
    squared chord from that centre to its rim. For equal caps, this ranks the caps by distance. For any caps, a covered
    point always lies in the cap of least power.
    """

    def __init__(self, caps: Constellation, monitor: Monitor) -> None:
        from scipy.spatial import KDTree

        self.caps, self._monitor = caps, monitor
        self._tree = None
        if caps.dimension <= MOST_TREE_DIMENSIONS:
            # One more coordinate turns the power into a squared distance, plus a constant.
            squares = chords(caps.angles) ** 2
            lifts = [] if caps.equal_angles else [np.sqrt(squares.max() - squares)]

            def build() -> KDTree:
                return KDTree(np.column_stack([caps.centers, *lifts]), balanced_tree=False)

            self._tree = interruptible("tree", build, monitor) if len(caps) > _SLOW_TREE else build()

    def nearest(self, points: Floats, count: int = 1) -> Ints:
        """Return, for each point, the indices of the `count` nearest caps, nearest first.

        All the caps are listed if there are fewer than `count`. Nearness is measured by power: the squared chord from
        the point to a cap's centre, minus the squared chord from that centre to its rim.
        """
        count = min(count, len(self.caps))
        found = np.empty((len(points), count), np.intp)
        step = _POINTS_AT_ONCE if self._tree else max(_PRODUCTS_AT_ONCE // len(self.caps), 1)
        order = spatial_order(points)
        for first in range(0, len(points), step):
            self._monitor.check()
            block = order[first : first + step]
            found[block] = self._query(points[block], count)
        return found

    def clearances(self, points: Floats) -> Floats:
        """Return the signed angle in radians from each point to the rim of its nearest cap.

        The angle is positive only if the point is uncovered. If the caps differ in size, "nearest" is meant as in a
        power diagram, so another cap may be a little nearer in angle.
        """
        first = self.nearest(points)[:, 0]
        return angle_between(points, self.caps.centers[first]) - self.caps.angles[first]

    def _query(self, points: Floats, count: int) -> Ints:
        if self._tree:
            lifted = np.pad(points, ((0, 0), (0, self._tree.m - points.shape[1])))
            return np.reshape(self._tree.query(lifted, count)[1], (-1, count))
        powers = points @ -self.caps.centers.T
        if not self.caps.equal_angles:
            powers += np.cos(self.caps.angles)
        if count == 1:
            return np.asarray(powers.argmin(axis=1, keepdims=True))
        least = np.argpartition(powers, count - 1, axis=1)[:, :count]
        return np.take_along_axis(least, np.take_along_axis(powers, least, axis=1).argsort(axis=1), axis=1)
