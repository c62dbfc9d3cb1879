"""A k-d tree of constraints normal · x <= offset, keyed on their normals.

It finds quickly a constraint that a given point violates.
"""

from __future__ import annotations

from functools import lru_cache
from types import ModuleType
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.geometry import spread_indices

BLOCK = 16
"""The number of linear constraints that are stored together, so that SIMD code can test a point against all."""

_MOST_PLANES_WITHOUT_MEDIANS = 1500  # up to so many planes, finding medians costs more than it saves
_PLANES_PER_ORTHANT = 128  # the most planes in an average orthant
_LOW_DIMENSION = 4  # the highest dimension in which planes are split by orthant
_PLANES_PER_LEAF = 96  # the most planes in an average leaf
_SAMPLE = 4  # sampled normals per leaf, whose medians determine the splits


class PlaneTree(NamedTuple):
    """A k-d tree of planes normal · x = offset, keyed on their normals, and stored in flat arrays.

    Node 1 is the root, and node i has the children 2i and 2i + 1. The second half of the nodes are the leaves.
    """

    axes: Ints
    """For each inner node of a k-d tree, the coordinate axis along which it splits."""
    splits: Floats
    """For each inner node of a k-d tree, the threshold at which it splits.

    A vector goes to the node's second child if its coordinate along the node's axis exceeds the threshold.
    """
    starts: Ints
    """For each leaf of a k-d tree of planes, the index at which its data begins in the flat array `planes`.

    One extra item marks the end of the last leaf.
    """
    planes: Floats
    """The coefficients of all the planes normal · x = offset in a k-d tree, as one flat array, leaf after leaf.

    Each leaf is a run of blocks of `BLOCK` planes, for SIMD. A block has one row for each coordinate of the normals,
    and then a row of offsets. A leaf's last block is padded with planes of infinite offset.
    """
    boxes: Floats
    """For each node of a k-d tree that stores planes normal · x = offset, bounds on all the planes in its subtree.

    A node's row holds the least value of each coordinate of the normals, then the greatest values, then the least
    offset.
    """
    places: Ints
    """For each plane that was put in a k-d tree, its index in the tree's flat array of plane coefficients.

    The index is that of the first coordinate of the plane's normal.
    """


def build_kd_tree(kernel: ModuleType, normals: Floats, offsets: Floats) -> PlaneTree:
    n, d = normals.shape
    axes, splits = _median_splits(normals) if n > _MOST_PLANES_WITHOUT_MEDIANS else _orthant_splits(n, d)
    leaves = len(axes)
    tree = PlaneTree(
        axes,
        splits,
        starts=np.zeros(leaves + 1, np.intp),
        planes=aligned((n + leaves * BLOCK) * (d + 1)),
        boxes=np.empty((2 * leaves, 2 * d + 1)),
        places=np.empty(n, np.intp),
    )
    normals = np.ascontiguousarray(normals).view()
    normals.flags.writeable = False  # Numba would compile once for each kind of array
    kernel.fill(normals, offsets.copy(), *tree, np.empty(leaves, np.intp))
    return tree


def rows_at(tree: PlaneTree, places: Ints) -> Ints:
    """Convert positions in a k-d tree's flat array of planes to the indices that those planes had in the input."""
    order = tree.places.argsort()
    return order[np.searchsorted(tree.places, places, sorter=order)]


def aligned(count: int) -> Floats:
    """Return an uninitialised array of `count` floats that is aligned to 128 bytes, a pair of cache lines."""
    pair, item = 128, 8
    flat = np.empty(count + pair // item)
    start = -flat.__array_interface__["data"][0] % pair // item
    return flat[start : start + count]


@lru_cache
def _orthant_splits(n: int, d: int) -> tuple[Ints, Floats]:
    """Return the axes and split values of a k-d tree that sorts n vectors in R^d by their coordinates' signs.

    In a high dimension the tree is a single leaf, because splitting would save little time.
    """
    # In a high dimension, cutting the polytope costs far more than scanning all the planes.
    levels = min(d, (n // _PLANES_PER_ORTHANT).bit_length()) if d <= _LOW_DIMENSION else 0
    return np.array([max(node.bit_length() - 1, 0) for node in range(1 << levels)], np.intp), np.zeros(1 << levels)


def _median_splits(normals: Floats) -> tuple[Ints, Floats]:
    """Return the axes and split values of a balanced k-d tree for the vectors in `normals`.

    Each node splits a sample of the vectors at its median, along the axis on which the sample is widest.
    """
    n, d = normals.shape
    leaves = 1 << ((n - 1) // _PLANES_PER_LEAF).bit_length()
    axes, splits = np.zeros(leaves, np.intp), np.zeros(leaves)
    size = _SAMPLE * leaves
    sample = normals[spread_indices(n, size)].T
    for level in range(leaves.bit_length() - 1):
        count, width = 1 << level, size >> level
        nodes, by_node = np.arange(count), sample.reshape(d, count, width)
        few = np.ascontiguousarray(by_node[:, :, :: width // (2 * _SAMPLE)].transpose(2, 0, 1))
        axes[count + nodes] = widest = np.ptp(few, axis=0).argmax(axis=0)
        keys = by_node[widest, nodes]
        order = keys.argsort(axis=1)
        splits[count + nodes] = (keys[nodes, order[:, width // 2 - 1]] + keys[nodes, order[:, width // 2]]) / 2
        sample = sample.take((order + width * nodes[:, None]).ravel(), axis=1)
    return axes, splits
