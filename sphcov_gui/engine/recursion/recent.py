"""A cache of the recently used nodes of a recursion tree. The whole tree has millions of nodes at d = 6."""

from __future__ import annotations

import threading
from collections import OrderedDict
from typing import Generic, TypeVar

_KEPT = 128

_Node = TypeVar("_Node")


class RecentNodes(Generic[_Node]):
    """A thread-safe least-recently-used cache of recursion nodes, keyed by their paths."""

    def __init__(self) -> None:
        self._nodes: OrderedDict[tuple[int, ...], _Node] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, path: tuple[int, ...]) -> _Node | None:
        with self._lock:
            if path in self._nodes:
                self._nodes.move_to_end(path)
            return self._nodes.get(path)

    def keep(self, path: tuple[int, ...], node: _Node) -> _Node:
        """Cache a recursion `node` under its `path`, unless another thread just did, and return the cached node."""
        with self._lock:
            node = self._nodes.setdefault(path, node)
            if len(self._nodes) > _KEPT:
                self._nodes.popitem(last=False)
            return node
