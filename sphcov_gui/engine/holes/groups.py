"""Vectorised group-by operations, on arrays in which each value has the integer label of its group."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints


def dots(a: Floats, b: Floats) -> Floats:
    """Return the dot products of two arrays along their last axis."""
    return np.einsum("...i,...i->...", a, b)


def components(count: int, source: Ints, target: Ints) -> Ints:
    """Return, for each of the `count` nodes of a graph, the label of its connected component.

    Edge k joins the nodes source[k] and target[k]. Components are labelled in the order of their lowest nodes.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    order = np.argsort(source, kind="stable")
    starts = np.searchsorted(source[order], np.arange(count + 1))
    graph = csr_array((np.ones(len(source)), target[order], starts), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def least_in_groups(group: Ints, values: Floats) -> Ints:
    """Return the index of the smallest value in each group, in ascending order of the groups' labels.

    group[k] is the label of the group that values[k] belongs to.
    """
    order = np.lexsort((values, group))
    return order[np.diff(group[order], prepend=-2) != 0]


def greatest_by_group(group: Ints, values: Floats, count: int) -> Floats:
    """Return the greatest value in each of `count` groups, or -inf for an empty group.

    group[k] is the label of the group that values[k] belongs to.
    """
    greatest = np.full(count, -np.inf)
    np.maximum.at(greatest, group, values)
    return greatest


def split_by_group(group: Ints, values: Ints) -> list[Ints]:
    """Split `values` into one array for each non-empty group, in ascending order of the groups' labels.

    group[k] is the label of the group that values[k] belongs to.
    """
    order = np.argsort(group, kind="stable")
    return np.split(values[order], np.flatnonzero(np.diff(group[order])) + 1) if len(group) else []


def distinct_by_group(group: Ints, values: Ints, count: int) -> list[Ints]:
    """Return the sorted distinct values in each of `count` groups.

    group[k] is the label of the group that values[k] belongs to. The values must not be negative.
    """
    base = values.max(initial=0) + 1
    group, values = np.divmod(np.unique(group * base + values), base)
    return np.split(values, np.searchsorted(group, np.arange(1, count))) if count else []


def flattened(groups: list[Ints]) -> tuple[Ints, Ints]:
    """Concatenate a list of arrays. Returns the index of the array that each value came from, and the values."""
    sizes = np.array([len(values) for values in groups], np.intp)
    return np.repeat(np.arange(len(groups)), sizes), np.concatenate([np.empty(0, np.intp), *groups])


def spans(first: Ints, end: Ints) -> tuple[Ints, Ints]:
    """Return all the pairs (k, j) with first[k] <= j < end[k], as two arrays."""
    owner = np.repeat(np.arange(len(first)), end - first)
    return owner, np.arange(len(owner)) + (end - np.cumsum(end - first))[owner]


def blocks(items: Ints, cost: int) -> list[Ints]:
    """Split `items` into batches that each fit comfortably in memory.

    `cost` is the total number of array elements that processing all the items at once would take.
    """
    elements_at_once = 1 << 18
    return np.array_split(items, min(len(items), 1 + cost // elements_at_once)) if len(items) else []
