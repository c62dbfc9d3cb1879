"""The recursion tree of the open caps. Whether each node is covered is computed in the background, on demand."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np

from sphcov_gui.engine import Monitor, Verdict
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.nodes import Node, root
from sphcov_gui.model.document import Document
from sphcov_gui.model.jobs import Runner

RimPath = tuple[int, ...]
"""The path to a node of the recursion: the numbers of the rims that lead down to it."""

_BATCH = 16  # the number of nodes that one job decides
_SAME_FOCUS = 1e-12
# Descending to an uncovered leaf takes about n·d operations at each of min(n, d) levels, and blocks the window. It is
# skipped if both of these limits are exceeded, since it would take seconds.
_MOST_STEPS_DOWN, _MOST_LEVELS_DOWN = 1e7, 16


class RecursionTree:
    """The tree of the recursive covering check, in which a node is a sphere and its children are its caps' rims.

    It holds for one document, pole of inversion and chosen hole. The session makes a new tree when any of them
    changes.
    """

    def __init__(
        self,
        document: Document,
        pole: Floats | None,
        verdict: Verdict | None,
        focus: Floats | None,
        runner: Runner,
        on_outcome: Callable[[list[RimPath]], None],
    ) -> None:
        self.document, self._pole, self._verdict, self._focus = document, pole, verdict, focus
        self._runner, self._on_outcome = runner, on_outcome
        self.numbers = document.numbers
        """The numbers of all caps that are switched on, including duplicates that the root merges."""
        self._outcomes: dict[RimPath, bool] = {}
        self._wanted: dict[RimPath, None] = {}
        self._running: list[RimPath] = []
        self._given_up: set[RimPath] = set()
        runner.drop("outcomes")

    def is_for(self, document: Document, pole: Floats | None, verdict: Verdict | None, focus: Floats | None) -> bool:
        """Whether this recursion tree was made for this document, pole, verdict and chosen hole, and so can be kept.

        `focus` is the chosen hole's deepest point.
        """
        if document is not self.document or pole is not self._pole or verdict is not self._verdict:
            return False
        if focus is None or self._focus is None:
            return focus is self._focus
        return bool(np.abs(focus - self._focus).max() < _SAME_FOCUS)

    @cached_property
    def root(self) -> Node:
        """The top node of the recursion, which is the original sphere with its caps.

        If the region to be covered has several convex pieces, the node checks only the piece with the chosen hole.
        """
        document = self.document
        return root(
            document.caps,
            numbers=document.numbers,
            pole=self._pole,
            focus=self._focus,
            region=document.drawn_region,
            first_edge=document.numbering.first_edge,
        )

    @property
    def is_too_deep(self) -> bool:
        """Whether finding the path to an uncovered leaf would take too long. Rims can still be entered one by one."""
        count, dimension = self.document.caps.centers.shape
        levels = min(count, dimension)
        return levels > _MOST_LEVELS_DOWN and count * dimension * levels > _MOST_STEPS_DOWN

    @cached_property
    def failure(self) -> Node | None:
        """The leaf of the recursion that finds the chosen hole,
        or None if there is no hole or the search is too slow.
        """
        if self._verdict is Verdict.UNCOVERED and self._focus is not None and not self.is_too_deep:
            with suppress(ValueError):  # a hole within rounding of the tolerance
                return self.root.locate(self._focus)
        return None

    def leads_to_failure(self, path: RimPath) -> bool:
        """Whether the node of the recursion at `path` is on the way down to the leaf that finds the hole
        the user chose.
        """
        return self.failure is not None and self.failure.path[: len(path)] == path

    def node(self, path: RimPath) -> Node:
        """Return the recursion's node that is reached by entering the rims in `path`. Raises a KeyError if there is
        none.
        """
        if path and self.failure is not None and path == self.failure.path:
            return self.failure
        return self.root.descend(path)

    def outcome(self, path: RimPath, urgent: bool = False) -> bool | None:
        """Return whether the sphere of the recursion's node at `path` is covered, or None if that is not yet known.

        In that case it is computed in the background, and `on_outcome` is then called. `urgent` restarts a
        computation that was cancelled.
        """
        if self._verdict is None:
            return None
        if self._verdict is not Verdict.UNCOVERED:
            return True
        if not path or self.leads_to_failure(path):
            return False
        if any(self._outcomes.get(path[:depth]) for depth in range(1, len(path))):
            return True
        if urgent:
            self._given_up.discard(path)
        if path not in self._outcomes and path not in self._running and path not in self._given_up:
            self._wanted.pop(path, None)
            self._wanted[path] = None
            self._start()
        return self._outcomes.get(path)

    def _start(self) -> None:
        if self._running or not self._wanted:
            return
        # The latest requests come first, since they are for what is on screen now.
        self._running = paths = [self._wanted.popitem()[0] for _ in range(min(_BATCH, len(self._wanted)))]
        top = self.root

        def job(monitor: Monitor) -> list[bool]:
            return [top.descend(path).covered_by_verify(monitor) for path in paths]

        self._runner.submit("outcomes", job, self._arrived, self._failed)

    def _arrived(self, outcomes: list[bool]) -> None:
        self._outcomes.update(zip(self._running, outcomes, strict=True))
        arrived, self._running = self._running, []
        self._start()
        self._on_outcome(arrived)

    def _failed(self, error: Exception) -> None:
        self._given_up.update(self._running, self._wanted)
        self._running, self._wanted = [], {}
