"""The events that tell the window's views and panels when the application state has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Flag, auto

_MOST_ROUNDS = 200


class Change(Flag):
    """Flags that say which parts of the application state have changed. One event may combine several flags."""

    OPENED = auto()
    """Signals that a different set of caps was loaded, as opposed to an edit of the current set."""
    CAPS = auto()
    FILE = auto()
    """Signals a change in the loaded file's name, in the warnings about it, or in what can be saved or undone."""
    ANALYSIS = auto()
    """Signals a new result on whether the caps cover or where the holes are, or that another hole was selected."""
    POLE = auto()
    STEP = auto()
    DETAIL = auto()
    """Signals that the sphere must be redrawn with some new detail, such as the outline of an uncovered area."""
    OUTCOME = auto()
    """Signals that a background job has decided whether some cap's rim is covered by the other caps."""
    SELECTION = auto()
    MARKS = auto()
    """Signals a change in the cap or point under the mouse, or in the points that are marked on the sphere."""
    LOOK = auto()
    ZOOM_TO_HOLE = auto()
    """A request to zoom the display in on the uncovered area of the sphere that the user has selected."""
    LESSON = auto()
    """Signals that a built-in interactive lesson has moved to another page, or has closed."""
    BOARD = auto()
    """Signals a change on the canvas where the user draws shapes and sees them inverted in a circle."""


class Events:
    """Tells listeners when parts of the application state change. Listeners are called in registration order.

    Notices of change can queue up, as while a listener is running. They are then merged and delivered as one event. If
    a listener raises an error, the others are still called, and the first error is then raised again.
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
        """Combine the changes made in this block into one event, so that no listener sees a half-updated state."""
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
