"""The loop of the compiled recursion. `compiled.py` explains the method, and is the only caller.

Level k is the sphere in R^(d-k) where k rims meet. It keeps its true radius, and a cap on it stays the plane
<y, normal> >= offset with the normal left unscaled, so that the slack in an offset means the same at every level.
All state is in the arrays of `Levels`, so the loop can stop and resume between any two rims.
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
    """The state of the compiled recursive covering test, which descends from the sphere to a rim, then to a rim on it.

    There are d - 1 levels along the current path, and level 0 is the original sphere.
    """

    normals: Floats
    """The (levels, n, d) normals of the caps' planes."""
    offsets: Floats
    """The (levels, n) offsets beyond which each cap counts as covering. Its rim is at the offset minus its slack."""
    numbers: Ints
    """The (levels, n) indices that the caps have at level 0, in ascending order."""
    slacks: Floats
    """The (n,) slack in each cap's offset, indexed as at level 0."""
    counts: Ints
    """The number of caps at each level."""
    next_rows: Ints
    """For each level, the row of the cap whose rim is checked next."""
    radii: Floats
    mirrors: Floats
    """For each level, the normal, of length √2, of the reflection that took the current rim's axis to the last axis."""
    heights: Floats
    """For each level, the last coordinate of the points of the current rim, after that reflection."""
    arcs: Floats
    """A (2, n) scratch array for the starts and ends of arcs."""
    point: Floats
    """After a failure, the uncovered point in the coordinates of its level."""


@compiled()
def check_rims(levels: Levels, level: int, first: int, starts: Ints, near: Ints, work: int) -> tuple[int, int, int]:
    """Resume the recursive covering test at `level`, until it finds a hole, ends a batch of rims, or uses up `work`.

    The batch begins at cap `first`. The caps near its k-th rim are `near[starts[k]:starts[k + 1]]`. Returns COVERED,
    PAUSED or UNCOVERED, the level reached, and the work done, counted in intersections of a cap with a rim.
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
        count = _cut(levels, level, row, others)
        if count == _INSIDE_ONE_CAP:
            continue
        below = level + 1
        levels.counts[below] = count
        if below == d - 2:
            if _find_gap(levels, below):
                return UNCOVERED, below, done
        elif _pole_is_uncovered(levels, below):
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
    """Fill level + 1 of the recursion with the intersections of the caps `others` with the rim of cap `row`.

    This is the paper's step 5.1. Returns the number of intersections, or _INSIDE_ONE_CAP if one cap contains the whole
    rim.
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
    """Whether no cap at this level of the recursion contains the sphere's point on the first axis (the paper's step 3).

    If so, that point is stored in `levels.point`.
    """
    for row in range(levels.counts[level]):
        if levels.radii[level] * levels.normals[level, row, 0] >= levels.offsets[level, row]:
            return False
    levels.point[:] = 0.0
    levels.point[0] = levels.radii[level]
    return True


@compiled()
def _find_gap(levels: Levels, level: int) -> bool:
    """Whether the arcs at the last `level` of the recursive covering test leave a gap in their circle (Algorithm 3).

    If so, the gap's midpoint is stored in `levels.point`.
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
        if start > end:  # it holds the pole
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
    """Sort the first `count` arcs by their starts, with Shellsort. For a few arcs that is just insertion sort."""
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
