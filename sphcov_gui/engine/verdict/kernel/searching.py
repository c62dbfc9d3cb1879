"""Numba code that builds and searches a k-d tree of half-spaces normal · x <= offset, keyed on their normals.

A search finds a half-space that does not contain a given point.
"""

from __future__ import annotations

from typing import Any

import numba
import numpy as np
from numba import intp
from numba import uintp as u  # an unsigned index spares the test for a negative one

from sphcov_gui.engine.support.jit import compiled
from sphcov_gui.engine.verdict.kernel import simd
from sphcov_gui.engine.verdict.kernel.tree import BLOCK

_BARE = {"no_cfunc_wrapper": True, "_nrt": False}  # with no allocation, there are no references to count
entry = compiled(**_BARE)
inlined = numba.njit(forceinline=True, no_cpython_wrapper=True, nogil=True, error_model="numpy", **_BARE)

_IN_STEP = 64  # normals that descend the tree together, which hides the latency of each step


@entry
def fill(
    normals: Any, offsets: Any, axes: Any, splits: Any, starts: Any, planes: Any, boxes: Any, places: Any, taken: Any
) -> None:
    """Fill a k-d tree with the planes normal · x = offset. Each plane goes to the leaf that contains its normal.

    `axes` and `splits` give each node's splitting axis and threshold. The outputs are the planes in leaf order
    (`planes`), where each leaf begins (`starts`), each node's bounding box (`boxes`), and where each plane went
    (`places`). `taken` is scratch space, with one item for each leaf.
    """
    n, d = normals.shape
    leaves, block = len(axes), (d + 1) * BLOCK
    for leaf in range(leaves):
        taken[leaf] = 0
    for first in range(0, n, _IN_STEP):
        last, nodes = min(first + _IN_STEP, n), 1
        for row in range(first, last):
            places[u(row)] = 1
        while nodes < leaves:
            nodes *= 2
            for row in range(first, last):
                node = places[u(row)]
                places[u(row)] = 2 * node + (normals[u(row), u(axes[u(node)])] > splits[u(node)])
        for row in range(first, last):
            taken[u(places[u(row)] - leaves)] += 1

    for leaf in range(leaves):
        starts[leaf + 1] = starts[leaf] + (taken[leaf] + BLOCK - 1) // BLOCK * block
        for at in range(max(starts[leaf + 1] - block, starts[leaf]), starts[leaf + 1]):
            planes[u(at)] = np.inf if at >= starts[leaf + 1] - BLOCK else 0.0
        taken[leaf] = 0
        for k in range(2 * d + 1):
            boxes[leaves + leaf, k] = -np.inf if d <= k < 2 * d else np.inf

    for row in range(n):
        node = u(places[row])
        leaf = u(intp(node) - leaves)
        at = starts[leaf] + taken[leaf] // BLOCK * block + taken[leaf] % BLOCK
        taken[leaf] += 1
        places[row], planes[u(at + d * BLOCK)] = at, offsets[row]
        boxes[node, u(2 * d)] = min(boxes[node, u(2 * d)], offsets[row])
        for k in range(d):
            x = planes[u(at + k * BLOCK)] = normals[row, k]
            boxes[node, k], boxes[node, u(d + k)] = min(boxes[node, k], x), max(boxes[node, u(d + k)], x)

    for parent in range(leaves - 1, 0, -1):
        for k in range(2 * d + 1):
            left, right = boxes[2 * parent, k], boxes[2 * parent + 1, k]
            boxes[parent, k] = max(left, right) if d <= k < 2 * d else min(left, right)


@inlined
def in_own_leaf(
    d: int, point: Any, length: float, axes: Any, splits: Any, starts: Any, planes: Any
) -> tuple[float, int]:
    """Quickly look for a constraint normal · x <= offset that `point` violates, checking only the likeliest few.

    The point has d coordinates, and its norm is `length`. `planes` stores the constraints. `axes`, `splits` and
    `starts` form a k-d tree of their normals, and only the leaf for the point's direction is checked.

    Returns the greatest normal · point - offset found, which is positive for a violation, and that constraint's
    position in `planes`.
    """
    node, leaves = 1, len(axes)
    while node < leaves:
        node = 2 * node + (point[u(axes[u(node)])] > length * splits[u(node)])
    return simd.highest(BLOCK, planes, starts[u(node - leaves)], starts[u(node - leaves + 1)], point, d)


@inlined
def in_any_leaf(
    d: int, point: Any, length: float, least: float, starts: Any, planes: Any, boxes: Any, bounds: Any, stack: Any
) -> tuple[float, int]:
    """Find the constraint normal · x <= offset that `point` violates most, in a k-d tree keyed on the normals.

    Returns the greatest normal · point - offset, and that constraint's position in `planes`. Returns (least, -1) if no
    value exceeds `least`. `length` is the point's norm. `bounds` and `stack` are scratch space, and the other arrays
    hold the tree.
    """
    leaves, found, size, scale = len(starts) - 1, -1, 1, 1 / length
    stack[0], bounds[0] = 1, np.inf
    while size:
        size -= 1
        node = intp(stack[u(size)])
        if bounds[u(size)] <= least:
            continue
        if node >= leaves:
            height, at = simd.highest(BLOCK, planes, starts[u(node - leaves)], starts[u(node - leaves + 1)], point, d)
            found, least = at if height > least else found, max(height, least)
            continue
        left = right = 0.0
        for k in range(d):
            x = point[k] * scale
            left += max(boxes[u(2 * node), k] - x, x - boxes[u(2 * node), u(d + k)], 0.0) ** 2
            right += max(boxes[u(2 * node + 1), k] - x, x - boxes[u(2 * node + 1), u(d + k)], 0.0) ** 2
        # Unit vectors a chord c apart have the product 1 - c²/2.
        left = length * (1 - left / 2) - boxes[u(2 * node), u(2 * d)]
        right = length * (1 - right / 2) - boxes[u(2 * node + 1), u(2 * d)]
        better = 2 * node + (right > left)
        stack[u(size)], bounds[u(size)] = better ^ 1, min(left, right)
        stack[u(size + 1)], bounds[u(size + 1)] = better, max(left, right)
        size += 2
    return least, found
