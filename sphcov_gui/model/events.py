"""How the model tells those who follow it what has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Flag, auto

_MOST_ROUNDS = 200


class Change(Flag):
    """What has changed. One event may hold several."""

    OPENED = auto()
    """Another constellation, as opposed to an edit of this one."""
    CAPS = auto()
    FILE = auto()
    """The name, the notes, or whether there is anything to save or undo."""
    ANALYSIS = auto()
    """The verdict, the holes, or which hole is chosen."""
    POLE = auto()
    STEP = auto()
    DETAIL = auto()
    """An outcome, an outline or the overlap has arrived for what is already shown."""
    OUTCOME = auto()
    """An outcome has arrived for some node of the tree."""
    SELECTION = auto()
    MARKS = auto()
    """The hovered cap, the point under the cursor, or the probe."""
    LOOK = auto()
    FLY = auto()
    """A request that the views go to the chosen hole."""
    LESSON = auto()
    """A lesson has turned a page, or closed."""
    BOARD = auto()
    """The figures on the inversion board, its selection or its tool."""


class Events:
    """Listeners are called in the order in which they came, with all that has changed since they were last called.

    If a listener raises an error, the others are still called, and the first error is then raised again.
    """

    def __init__(self) -> None:
        self._listeners: list[tuple[Change, Callable[[Change], None]]] = []
        self._pending = Change(0)
        self._holds = 0

    def listen(self, to: Change, listener: Callable[[Change], None]) -> None:
        self._listeners.append((to, listener))

    def forget(self, listener: Callable[[Change], None]) -> None:
        self._listeners = [entry for entry in self._listeners if entry[1] != listener]

    def emit(self, change: Change) -> None:
        with self.held():
            self._pending |= change

    @contextmanager
    def held(self) -> Iterator[None]:
        """Gather changes into one event, so that no listener sees the model half updated."""
        self._holds += 1
        try:
            yield
            rounds, errors = 0, []
            while self._holds == 1 and self._pending:
                change, self._pending = self._pending, Change(0)
                if (rounds := rounds + 1) > _MOST_ROUNDS:  # an error keeps the user's work, and a hang would not
                    raise RuntimeError(f"listeners keep answering each other with {change}")
                for to, listener in self._listeners:
                    if change & to:
                        try:
                            listener(change)
                        except Exception as error:  # later listeners, such as the recovery copy, must still hear
                            errors.append(error)
            if errors:
                for later in errors[1:]:
                    errors[0].add_note(f"Another listener raised {later!r}")
                raise errors[0]
        finally:
            self._holds -= 1
