"""The events by which the model notifies views and panels of changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Flag, auto

_MOST_ROUNDS = 200


class Change(Flag):
    """Flags for the parts of the session that have changed. One event may combine several."""

    OPENED = auto()
    """Another constellation was opened, as opposed to this one being edited."""
    CAPS = auto()
    FILE = auto()
    """The file's name or notes changed, or whether there is anything to save or undo."""
    ANALYSIS = auto()
    """The verdict or the holes changed, or another hole was chosen."""
    POLE = auto()
    STEP = auto()
    DETAIL = auto()
    """A background result, such as a hole's outline or the overlap, arrived for what is on screen."""
    OUTCOME = auto()
    """It became known whether some node of the recursion is covered."""
    SELECTION = auto()
    MARKS = auto()
    """The hovered cap, the point under the mouse, or the point that the user is inspecting changed."""
    LOOK = auto()
    ZOOM_TO_HOLE = auto()
    """The views are asked to zoom in on the chosen hole."""
    LESSON = auto()
    """A lesson turned a page, or closed."""
    BOARD = auto()
    """The figures on the inversion board, its selection or its tool changed."""


class Events:
    """An event dispatcher that calls listeners in the order of registration, with all pending changes combined.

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
        """Combine the changes made in this block into one event, so that no listener sees the model half updated."""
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
                        except Exception as error:  # Later listeners, such as the autosave, must still be called.
                            errors.append(error)
            if errors:
                for later in errors[1:]:
                    errors[0].add_note(f"Another listener raised {later!r}")
                raise errors[0]
        finally:
            self._holds -= 1
