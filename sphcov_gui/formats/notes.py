"""Notes: sentences that tell the user what the program assumed in reading a file of caps."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import Self


class Topic(Enum):
    """The subject of a message that tells the user what the program assumed in reading a file of caps.

    When an edit makes such messages untrue, the program finds them by their subject and removes them.
    """

    SYMMETRY = auto()
    """The topic of messages that tell the user whether a symmetry was applied to the caps read from a file."""
    FITTED_ANGLE = auto()
    """The topic of the message that says that the program chose the caps' radius, because their file gave none."""


class Note(str):
    """A message that tells the user how a file of caps was read. It is a string with an optional `topic` tag."""

    topic: Topic | None

    def __new__(cls, text: str, topic: Topic | None = None) -> Self:
        note = super().__new__(cls, text)
        note.topic = topic
        return note


# Such a note gives no reason to doubt the verdict, so the window does not keep it in sight as it does a warning.
class Routine(Note):
    """A purely informative message, not a warning, that tells the user how a file was read.

    An example is "The weights were ignored".
    """


def without_topic(notes: Iterable[str], topic: Topic) -> tuple[str, ...]:
    """Filter a list of messages for the user (`notes`), dropping those that are tagged with `topic`."""
    return tuple(note for note in notes if not (isinstance(note, Note) and note.topic is topic))
