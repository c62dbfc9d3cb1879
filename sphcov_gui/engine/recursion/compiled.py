"""A fast test of whether caps cover a sphere, which checks recursively that other caps cover each cap's rim.

This is Algorithm 4 of Petković, Pokrajac and Latecki. It differs from the plain version in `nodes.py` in three ways:

- It intersects the caps with a rim directly on the sphere, and does not first project the sphere to a plane. The
  projection preserves angles, so the answer is the same.
- It checks the intersection of several rims only once, and not once for every order of those rims.
- A k-d tree finds the caps that may meet each rim of the original sphere.

Every cap is shrunk by a small tolerance. So equal caps never cover each other's rims, and rounding can only produce
false holes. Each uncovered point is therefore checked against the caps before it is returned.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, joined
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.recursion import kernel, witness
from sphcov_gui.engine.recursion.edges import exterior_caps
from sphcov_gui.engine.recursion.rims import shared_rims
from sphcov_gui.engine.region import Region

_SLACK = RESOLUTION / 4  # radians
_ROUNDING = 2e-15  # the rounding error of an offset, summed over all levels
_SMALLEST = 1e-5  # radians: the rounding of a cosine would move a smaller rim by more than _SLACK
_SAME = _SLACK / 10

_WORK_BETWEEN_CHECKS = 2_000_000  # intersections of a cap with a rim: some hundredths of a second
_PAIRS_AT_ONCE = 2_000_000
_MOST_NUMBERS = 1.25e8
_FIRST_BATCH = 64  # rims. Batches then grow, so that an early hole is found at little cost
_WIDE = 2.0  # a cap this many times as wide as the median counts as near every rim


class TooMuchWork(ValueError):
    """The error raised when a test of whether caps cover has used up the amount of work that it was allowed."""


class Cover:
    """A callable that decides whether caps cover, by checking recursively that other caps cover each cap's rim.

    `most_work` limits how many times it may intersect a cap with a rim, over all its calls together.
    """

    def __init__(self, most_work: float = math.inf) -> None:
        self.work = 0
        """The work that this covering test has done so far: how many times it has intersected a cap with a rim."""
        self._most_work = most_work

    def __call__(self, caps: Constellation, region: Region | None, monitor: Monitor) -> Floats | None:
        """Return an uncovered point of `region`, or None if the caps cover it.

        The caps are first grown by 1e-9 rad, so caps that only just meet count as covering. A returned point usually
        lies on the boundary of a hole between the grown caps.
        """
        for outside in exterior_caps(region, caps.dimension):
            grown = joined(caps.grown(TOLERANCE), outside)
            has_tiny_outside = grown.angles.max(initial=0) > np.pi - _SMALLEST
            point = None if has_tiny_outside else self._search(_without_tiny_or_repeated(grown), monitor)
            if has_tiny_outside or (point is not None and grown.depth(point) < -RESOLUTION):
                # The answer depends on a rim so small that its cosine is too inaccurate. Inversion avoids that.
                return witness.boundary_point(caps, region, monitor)
            if point is not None:
                return point
        return None

    def _search(self, caps: Constellation, monitor: Monitor) -> Floats | None:
        mirror = _generic_reflection(caps.dimension)
        centers = caps.centers - np.outer(caps.centers @ mirror, mirror)
        slacks = _SLACK * np.sin(caps.angles) + _ROUNDING
        offsets = np.cos(caps.angles) + slacks
        if (centers[:, 0] < offsets).all():  # step 3, before any memory is spent
            point = np.eye(1, caps.dimension)[0]
            return _mirrored(point, mirror)
        levels = _empty_levels(centers, offsets, slacks)
        for first, starts, near in _batches(caps):
            status, level = kernel.PAUSED, 0
            while status == kernel.PAUSED:
                row = max(int(levels.next_rows[0]) - 1, first)
                monitor.report(f"Checking rim {row + 1:,} of {len(caps):,}", row / len(caps))
                if self.work > self._most_work:
                    raise TooMuchWork(f"it had cut {self._most_work:,.0f} caps on rims, and was not done")
                status, level, work = kernel.check_rims(levels, level, first, starts, near, _WORK_BETWEEN_CHECKS)
                self.work += work
            if status == kernel.UNCOVERED:
                return _mirrored(_point_on_full_sphere(levels, level), mirror)
        return None


def load() -> None:
    """Load this module's Numba-compiled covering test now, so that loading is not counted when a run is timed.

    The first call on a machine takes some seconds, because it compiles the code.
    """
    Cover()(Constellation.from_degrees([[1, 0], [-1, 0]], 100), None, Monitor())


def _without_tiny_or_repeated(caps: Constellation) -> Constellation:
    """Return the caps without duplicates, and without caps that are too tiny to compute with accurately.

    Dropping caps can only add holes. So the caller must check any hole that it finds against all the caps.
    """
    # Duplicates need to be found only on the original sphere. On a rim, the slack stops them covering each other.
    distinct = shared_rims(caps, _SAME)[0] == np.arange(len(caps))
    return caps.subset(distinct & (caps.angles >= _SMALLEST))


def _empty_levels(centers: Floats, offsets: Floats, slacks: Floats) -> kernel.Levels:
    """Allocate the working arrays for a recursive test of whether caps cover, and fill in the original caps.

    The test treats a cap's rim as a sphere of one dimension less, on which the other caps cut out new caps. It then
    recurses, so the arrays have room for one set of caps at each depth.

    Cap i covers the points x with centers[i] · x >= offsets[i]. `slacks` holds the allowance for rounding that each
    offset includes.
    """
    n, d = centers.shape
    depth = min(d - 1, n + 1)
    if depth * n * d > _MOST_NUMBERS:
        raise ValueError(f"a path through {n:,} caps in dimension {d:,} would take over a gigabyte")
    levels = kernel.Levels(
        normals=np.empty((depth, n, d)),
        offsets=np.empty((depth, n)),
        numbers=np.empty((depth, n), dtype=np.intp),
        slacks=slacks,
        counts=np.full(depth, n, dtype=np.intp),
        next_rows=np.zeros(depth, dtype=np.intp),
        radii=np.ones(depth),
        mirrors=np.empty((depth, d)),
        heights=np.empty(depth),
        arcs=np.empty((2, n)),
        point=np.empty(d),
    )
    levels.normals[0], levels.offsets[0], levels.numbers[0] = centers, offsets, np.arange(n)
    return levels


def _batches(caps: Constellation) -> Iterator[tuple[int, Ints, Ints]]:
    """Split the caps into batches of consecutive indices, and list the caps that may meet each cap's rim.

    Yields (first, starts, near) for each batch, which begins at cap `first`. For cap first + k, the sorted indices of
    the nearby caps are near[starts[k]:starts[k + 1]].
    """
    n = len(caps)
    if caps.dimension == 2:  # a circle is scanned for gaps, and has no rims to check
        yield 0, np.zeros(1, dtype=np.intp), np.empty(0, dtype=np.intp)
        return
    is_wide = caps.angles > _WIDE * np.median(caps.angles)
    wide, narrow = np.flatnonzero(is_wide), np.flatnonzero(~is_wide)
    tree = KDTree(caps.centers[narrow])
    chord = 2 * math.sin(min(caps.angles[narrow].max(), np.pi / 2)) + RESOLUTION
    first, size = 0, _FIRST_BATCH
    while first < n:
        rims = np.arange(first, min(first + size, n))
        narrow_rims, wide_rims = rims[~is_wide[rims]], rims[is_wide[rims]]
        close = KDTree(caps.centers[narrow_rims]).sparse_distance_matrix(tree, chord, output_type="ndarray")
        # A rim and a cap are coded as rim * n + cap.
        with_narrow = narrow_rims[close["i"]] * n + narrow[close["j"]]
        with_wide = np.add.outer(narrow_rims * n, wide).ravel()
        with_all = np.add.outer(wide_rims * n, np.arange(n)).ravel()
        pairs = np.sort(np.concatenate([with_narrow, with_wide, with_all]))
        yield first, np.searchsorted(pairs, np.append(rims, rims[-1] + 1) * n), pairs % n
        first += len(rims)
        size = min(8 * size, _PAIRS_AT_ONCE * len(rims) // len(pairs) + 1)
        # A wide rim pairs with every cap, so a batch can take only a few.
        next_wide = wide[np.searchsorted(wide, first) :]
        most_wide = _PAIRS_AT_ONCE // n + 1
        if len(next_wide) > most_wide:
            size = min(size, next_wide[most_wide] - first)


def _point_on_full_sphere(levels: kernel.Levels, level: int) -> Floats:
    """Return the uncovered point stored in `levels`, converted to the coordinates of the original sphere.

    The point was found where `level` caps' rims intersect. That intersection is a sphere of lower dimension, with its
    own coordinates.
    """
    # This is the paper's Lemma 9.
    point = levels.point[: len(levels.point) - level]
    for above in reversed(range(level)):
        point = np.append(point, levels.heights[above])
        point = _mirrored(point, levels.mirrors[above, : len(point)])
    return point / np.linalg.norm(point)


def _generic_reflection(d: int) -> Floats:
    """Return the normal, of length √2, of a fixed reflection of R^d in a generic direction.

    Reflecting the caps does not change whether they cover, but it stops symmetric caps from lining up with the axes.
    The covering test asks whether points on the axes are inside a cap. If such a point were exactly on a rim, rounding
    would decide the answer.
    """
    normal = np.sin(np.arange(1, d + 1) ** 2 * 1.7)
    return normal * np.sqrt(2) / np.linalg.norm(normal)


def _mirrored(point: Floats, mirror: Floats) -> Floats:
    return point - (point @ mirror) * mirror
