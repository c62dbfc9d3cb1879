"""The Numba inner loop of a test that decides whether caps cover. `compiled.py` is its only caller.

The test checks that other caps cover each cap's rim. A rim is a sphere of one dimension less, so the test recurses.
Level 0 is the original sphere in R^d, and level k is the sphere in R^(d-k) where k rims meet.

A cap is stored as a half-space <y, normal> >= offset. A rim keeps its true radius, and is not enlarged to a unit
sphere, so one tolerance for rounding serves at every level. All state is in preallocated arrays, so the loop can pause
between any two rims.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support.jit import compiled

COVERED, PAUSED, UNCOVERED = range(3)

_INSIDE_ONE_CAP = -1  # returned in place of a count when one cap contains the whole rim
_TURN = 4.0  # the whole circle, as `_pseudo_angle` measures it
_MOST_FOR_INSERTION_SORT = 40  # up to here, sorting by insertion alone is fastest


class Levels(NamedTuple):
    """The stack, as preallocated arrays, of a test that checks recursively whether each cap's rim is covered.

    A rim is a sphere of one dimension less, on which the other caps cut out smaller caps. Depth 0 of the stack holds
    the original sphere and its caps. Depth k holds the sphere where k rims meet, with the caps restricted to it.
    """

    normals: Floats
    """The normal of the half-space that defines each cap, in an array indexed by (recursion depth, cap, coordinate).

    The covering test recurses from a sphere to one cap's rim, which is a sphere of one dimension less. Depth 0 holds
    the original caps. Each later depth holds the caps on the rim that the test is now checking at that depth.
    """
    offsets: Floats
    """The offset of the half-space <y, normal> >= offset that defines each cap, indexed by (recursion depth, cap).

    The covering test recurses from a sphere to one cap's rim, which is a sphere of one dimension less. Depth 0 holds
    the original caps. Each later depth holds the caps on the rim that the test is now checking at that depth. Each
    offset is raised slightly, to allow for rounding.
    """
    numbers: Ints
    """The original indices of the caps that a recursive covering test is working with, in one row for each depth.

    Row 0 lists all the caps. The test then picks one cap's rim, treats it as a sphere of one dimension less, and
    recurses. So each later row lists only the caps that cross the rim just picked. Each row is in ascending order.
    """
    slacks: Floats
    """The tiny allowance for rounding by which each of the original caps has been shrunk.

    A cap is defined by the inequality normal · x >= offset, and the allowance was added to the offset.
    """
    counts: Ints
    """How many caps a recursive covering test is working with at each depth.

    Item 0 counts all the caps. The test then picks one cap's rim, treats it as a sphere of one dimension less, and
    recurses. So each later item counts only the caps that cross the rim just picked.
    """
    next_rows: Ints
    """The loop counters of a test that checks recursively whether each cap's rim is covered.

    Item k is the index of the next cap whose rim must be checked at recursion depth k.
    """
    radii: Floats
    mirrors: Floats
    """The reflections that turn caps' rims into spheres with one coordinate fewer, one for each recursion depth.

    Each moves a cap's centre onto the last axis. The last coordinate is then constant on that cap's rim, and can be
    dropped. A reflection is stored as its normal, of length √2.
    """
    heights: Floats
    """The height of a cap's rim along that cap's axis, for each depth of a recursive covering test.

    The test recurses into one cap's rim at each depth. All points of the rim have the same height, so the test drops
    that coordinate. It is saved here so that points can be converted back afterwards.
    """
    arcs: Floats
    """A (2, n) scratch array for the start and end positions of the arcs that n caps cover on a circle."""
    point: Floats
    """The uncovered point that a recursive covering test has found, in the coordinates of the call that found it.

    Each recursive call works on one cap's rim, and uses one coordinate fewer than its caller. So the point must still
    be converted back to the coordinates of the original sphere.
    """


@compiled()
def check_rims(levels: Levels, level: int, first: int, starts: Ints, near: Ints, work: int) -> tuple[int, int, int]:
    """Check that the rim of each cap in a batch is covered by the other caps.

    A rim is a sphere of one dimension less, so the check is recursive. `levels` is the recursion stack, and `level` is
    the depth at which to resume. The batch begins at cap `first`, and the caps near its k-th cap are
    `near[starts[k]:starts[k + 1]]`. The call pauses once it has intersected about `work` caps with rims.

    Returns the status (COVERED, UNCOVERED or PAUSED), the depth reached and the work done.
    """
    d, done = levels.normals.shape[2], 0
    every_row = np.arange(levels.normals.shape[1])
    if d == 2:
        return (UNCOVERED if _find_gap(levels, 0) else COVERED), 0, done
    while done < work:
        row = levels.next_rows[level]
        if row == (levels.counts[level] if level else first + len(starts) - 1):
            if level == 0:
                return COVERED, level, done
            level -= 1
            continue
        levels.next_rows[level] += 1
        others = every_row[: levels.counts[level]] if level else near[starts[row - first] : starts[row - first + 1]]
        done += len(others) + 1
        count = _cut(levels, level, row, others)  # the paper's step 5.1
        if count == _INSIDE_ONE_CAP:
            continue
        below = level + 1
        levels.counts[below] = count
        if below == d - 2:
            if _find_gap(levels, below):  # Algorithm 3
                return UNCOVERED, below, done
        elif _pole_is_uncovered(levels, below):  # step 3
            return UNCOVERED, below, done
        else:
            # Only later rims are entered, so that each set of rims is visited once. All caps still cover.
            later = 0
            while later < count and levels.numbers[below, later] < levels.numbers[level, row]:
                later += 1
            levels.next_rows[below], level = later, below
    return PAUSED, level, done


@compiled(inline="always")
def _cut(levels: Levels, level: int, row: int, others: Ints) -> int:
    """Intersect the caps with indices `others` with the rim of cap `row`, giving caps in one dimension less.

    `levels` holds one list of caps for each dimension. This reads list number `level`, and writes the results to the
    next list. Returns the number of results, or _INSIDE_ONE_CAP if one cap contains the whole rim.
    """
    normals, offsets, numbers, mirrors = levels.normals, levels.offsets, levels.numbers, levels.mirrors
    below, last, radius = level + 1, normals.shape[2] - level - 1, levels.radii[level]
    length = 0.0
    for k in range(last + 1):
        length += normals[level, row, k] ** 2
    length = np.sqrt(length)

    # The reflection takes the cap's centre to the far end of the last axis, which avoids cancellation.
    side = 1.0 if normals[level, row, last] >= 0 else -1.0
    scale = 1 / np.sqrt(length * (length + abs(normals[level, row, last])))
    for k in range(last + 1):
        mirrors[level, k] = scale * normals[level, row, k]
    mirrors[level, last] += scale * side * length
    # A cap covers only beyond its offset, but its rim is at the offset minus the slack.
    distance = max((offsets[level, row] - levels.slacks[numbers[level, row]]) / length, -radius)
    height, rim_radius = -side * distance, np.sqrt(max((radius - distance) * (radius + distance), 0.0))
    levels.heights[level], levels.radii[below] = height, rim_radius

    count = 0
    for other in others:
        along = 0.0
        for k in range(last + 1):
            along += mirrors[level, k] * normals[level, other, k]
        square = 0.0
        for k in range(last):
            coordinate = normals[level, other, k] - along * mirrors[level, k]
            normals[below, count, k] = coordinate
            square += coordinate * coordinate
        offset = offsets[level, other] - height * (normals[level, other, last] - along * mirrors[level, last])
        misses_rim = offset * offset >= square * rim_radius * rim_radius
        if misses_rim and offset < 0:  # Case 2a
            return _INSIDE_ONE_CAP
        offsets[below, count], numbers[below, count] = offset, numbers[level, other]
        count += not misses_rim and other != row
    return count


@compiled(inline="always")
def _pole_is_uncovered(levels: Levels, level: int) -> bool:
    """Whether the point where a sphere meets the positive first axis is outside all the caps on that sphere.

    `levels` holds several spheres with their caps, and `level` is the index of the sphere to test. If the point is
    uncovered, it is stored in `levels.point`.
    """
    for row in range(levels.counts[level]):
        if levels.radii[level] * levels.normals[level, row, 0] >= levels.offsets[level, row]:
            return False
    levels.point[:] = 0.0
    levels.point[0] = levels.radii[level]
    return True


@compiled()
def _find_gap(levels: Levels, level: int) -> bool:
    """Whether the caps on a circle, which are arcs, leave a gap. If so, a point in it is stored in `levels.point`.

    `levels` holds several spheres with their caps, and `level` is the index of this circle among them.
    """
    starts, ends, radius = levels.arcs[0], levels.arcs[1], levels.radii[level]
    front, finish, count = 0.0, _TURN, 0
    for row in range(levels.counts[level]):
        x, y = levels.normals[level, row, 0], levels.normals[level, row, 1]
        cosine = levels.offsets[level, row] / (radius * np.sqrt(x * x + y * y))
        if cosine <= -1:
            return False
        if cosine >= 1:
            continue
        # The sine is at least 1e-8, so rounding cannot swap the ends.
        sine = np.sqrt((1 - cosine) * (1 + cosine))
        start = _pseudo_angle(x * cosine + y * sine, y * cosine - x * sine)
        end = _pseudo_angle(x * cosine - y * sine, y * cosine + x * sine)
        if start > end:  # the arc wraps past the angle 0
            front, finish = max(front, end), min(finish, start)
        else:
            starts[count], ends[count] = start, end
            count += 1
    _sort(starts, ends, count)
    for arc in range(count):
        if starts[arc] > front:
            finish = min(finish, starts[arc])
            break
        front = max(front, ends[arc])
    if front >= finish:
        return False
    middle = (front + finish) / 2
    x = abs(middle - 2) - 1
    y = 1 - abs(x) if middle < 2 else abs(x) - 1
    scale = radius / np.sqrt(x * x + y * y)
    levels.point[0], levels.point[1] = scale * x, scale * y
    return True


@compiled(inline="always")
def _pseudo_angle(x: float, y: float) -> float:
    """Return a pseudo-angle of (x, y) from 0 to 4: its position round the square |x| + |y| = 1, cheaper than atan2."""
    across = x / (abs(x) + abs(y))
    return 1 - across if y >= 0 else 3 + across


@compiled(inline="always")
def _sort(starts: Floats, ends: Floats, count: int) -> None:
    """Sort the first `count` pairs (starts[i], ends[i]) in place by their starts, with Shellsort."""
    stride = 1
    while stride * _MOST_FOR_INSERTION_SORT < count:
        stride = 3 * stride + 1
    while stride:
        for arc in range(stride, count):
            start, end, slot = starts[arc], ends[arc], arc
            while slot >= stride and starts[slot - stride] > start:
                starts[slot], ends[slot] = starts[slot - stride], ends[slot - stride]
                slot -= stride
            starts[slot], ends[slot] = start, end
        stride //= 3
