"""A cache for the recursive test of whether caps cover, which keeps the most recently used subproblems.

A subproblem (node) is an intersection of caps' rims. There are millions for caps in R^6, too many to keep.
"""

from __future__ import annotations

import threading
from collections import OrderedDict
from typing import Generic, TypeVar

_KEPT = 128

_Node = TypeVar("_Node")


class RecentNodes(Generic[_Node]):
    """A thread-safe LRU cache of subproblems (nodes) for the recursive test of whether caps cover.

    A subproblem is an intersection of caps' rims. Its key, called a path, is the tuple of those caps' numbers.
    """

    def __init__(self) -> None:
        self._nodes: OrderedDict[tuple[int, ...], _Node] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, path: tuple[int, ...]) -> _Node | None:
        with self._lock:
            if path in self._nodes:
                self._nodes.move_to_end(path)
            return self._nodes.get(path)

    def keep(self, path: tuple[int, ...], node: _Node) -> _Node:
        """Store `node` in this cache under the key `path`, and return the cached value.

        If another thread has just stored a value under that key, that value is kept and returned.
        """
        with self._lock:
            node = self._nodes.setdefault(path, node)
            if len(self._nodes) > _KEPT:
                self._nodes.popitem(last=False)
            return node
