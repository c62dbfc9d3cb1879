"""The call tree of the covering algorithm, which recursively checks that other caps cover each cap's rim."""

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
"""A tuple of cap IDs that identifies a sphere. The empty tuple means the original sphere.

(3,) means the rim of cap 3, which is a sphere of one dimension less. (3, 5) means the rim of cap 5 on that rim, and so
on.
"""

_BATCH = 16  # the number of nodes that one job decides
_SAME_FOCUS = 1e-12
# Descending to an uncovered leaf takes about n·d operations at each of min(n, d) levels, and blocks the window. It is
# skipped if both of these limits are exceeded, since it would take seconds.
_MOST_STEPS_DOWN, _MOST_LEVELS_DOWN = 1e7, 16


class RecursionTree:
    """The call tree of the recursive covering algorithm. Each node is a sphere, and its children are its caps' rims.

    A rim is a sphere of one dimension less, which the other caps must cover. Nodes are computed on demand.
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
        """The identifying numbers of all the drawn caps, even of duplicate caps that the covering algorithm skips."""
        self._outcomes: dict[RimPath, bool] = {}
        self._wanted: dict[RimPath, None] = {}
        self._running: list[RimPath] = []
        self._given_up: set[RimPath] = set()
        runner.drop("outcomes")

    def is_for(self, document: Document, pole: Floats | None, verdict: Verdict | None, focus: Floats | None) -> bool:
        """Return whether this call tree of the covering check was built from the given inputs, and so can be reused.

        The inputs are the caps (`document`), the point to project the sphere from (`pole`), whether the caps cover
        (`verdict`), and the selected uncovered or barely covered point (`focus`).
        """
        if document is not self.document or pole is not self._pole or verdict is not self._verdict:
            return False
        if focus is None or self._focus is None:
            return focus is self._focus
        return bool(np.abs(focus - self._focus).max() < _SAME_FOCUS)

    @cached_property
    def root(self) -> Node:
        """The original sphere and its caps, as the root of the covering algorithm's call tree.

        If the region to be covered is a union of convex pieces, the tree is for only the piece that the user is
        viewing.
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
        """Whether tracing the recursive covering algorithm down to an uncovered point would freeze the window.

        That happens with very many caps in a high dimension.
        """
        # The user can still enter the rims one by one.
        count, dimension = self.document.caps.centers.shape
        levels = min(count, dimension)
        return levels > _MOST_LEVELS_DOWN and count * dimension * levels > _MOST_STEPS_DOWN

    @cached_property
    def failure(self) -> Node | None:
        """A base case in which the recursive covering check finds an uncovered point, usually a circle with a gap.

        Many base cases may do so. The one returned leads to the uncovered area that the user has selected. The result
        is None if the caps cover, or if the search would take too long.
        """
        if self._verdict is Verdict.UNCOVERED and self._focus is not None and not self.is_too_deep:
            with suppress(ValueError):  # a hole within rounding of the tolerance
                return self.root.locate(self._focus)
        return None

    def leads_to_failure(self, path: RimPath) -> bool:
        """Whether the covering algorithm passes through the sphere at `path` on its way to an uncovered point.

        The algorithm recurses into a cap's rim, a rim on that rim, and so on. `path` lists the IDs of those caps.
        """
        return self.failure is not None and self.failure.path[: len(path)] == path

    def node(self, path: RimPath) -> Node:
        """Return the sphere that `path` identifies, with its caps. Raise a KeyError if there is no such sphere.

        `path` lists cap IDs. () is the original sphere, (3,) is the rim of cap 3, and (3, 5) is the rim of cap 5 on
        that rim.
        """
        if path and self.failure is not None and path == self.failure.path:
            return self.failure
        return self.root.descend(path)

    def outcome(self, path: RimPath, urgent: bool = False) -> bool | None:
        """Return whether the sphere that `path` identifies is covered, or None while that is being computed.

        `path` lists cap IDs. () is the original sphere, (3,) is the rim of cap 3, and (3, 5) is the rim of cap 5 on
        that rim. With `urgent`, a background computation that was cancelled is started again.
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
        # `on_outcome` is called when the answer arrives.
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
