"""Notes: sentences that tell the user what the program assumed in reading a file of caps.

Most such assumptions can affect whether the caps cover the sphere.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import Self


class Topic(Enum):
    """What a note to the user is about, so that the note can be removed when an edit makes it untrue."""

    SYMMETRY = auto()
    """Marks a note about the caps' symmetry group, or about adding a cap opposite each cap."""
    FITTED_ANGLE = auto()
    """Marks the note which says that the program chose the caps' angle, because their file gave none."""


class Note(str):
    """A sentence for the user about the loaded caps, as a string that also carries its topic.

    A note that needs no topic may be a plain string.
    """

    topic: Topic | None

    def __new__(cls, text: str, topic: Topic | None = None) -> Self:
        note = super().__new__(cls, text)
        note.topic = topic
        return note


class Routine(Note):
    """A remark to the user about how a file was read, which is no cause for concern.

    An example is "The weights were ignored". The window gives other notes more prominence.
    """


def without_topic(notes: Iterable[str], topic: Topic) -> tuple[str, ...]:
    """Return the notes to the user, leaving out any that are about `topic`."""
    return tuple(note for note in notes if not (isinstance(note, Note) and note.topic is topic))
