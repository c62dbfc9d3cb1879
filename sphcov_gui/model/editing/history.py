"""Undo and redo."""

from __future__ import annotations

from collections import deque
from typing import Generic, TypeVar

_MOST_STEPS = 500

T = TypeVar("T")


class History(Generic[T]):
    """An undo history of immutable values, such as sets of caps. Each step has a name for the Edit menu."""

    def __init__(self, document: T) -> None:
        self.document = document
        self._past: deque[tuple[str, T]] = deque(maxlen=_MOST_STEPS)
        self._future: list[tuple[str, T]] = []
        self._gesture: object = None

    def record(self, document: T, name: str, gesture: object = None) -> None:
        """Make `document` the current value, as a new undo step called `name`.

        `gesture` is any object that identifies a mouse drag. Consecutive edits from the same drag make one undo step.
        """
        if gesture is None or gesture is not self._gesture:
            self._past.append((name, self.document))
        self.document, self._gesture = document, gesture
        self._future.clear()

    def amend(self, document: T) -> None:
        """Replace the current value in the undo history, without adding an undo step."""
        self.document = document

    def before(self, gesture: object) -> T:
        """Return the value being edited as it was before a mouse drag began. `gesture` identifies the drag."""
        return self._past[-1][1] if gesture is not None and gesture is self._gesture else self.document

    @property
    def undo_name(self) -> str | None:
        return self._past[-1][0] if self._past else None

    @property
    def redo_name(self) -> str | None:
        return self._future[-1][0] if self._future else None

    def undo(self) -> None:
        name, earlier = self._past.pop()
        self._future.append((name, self.document))
        self.document, self._gesture = earlier, None

    def redo(self) -> None:
        name, later = self._future.pop()
        self._past.append((name, self.document))
        self.document, self._gesture = later, None
