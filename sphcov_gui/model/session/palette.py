"""Remembers each cap's colour. Colours must not change during edits, so they depend on the session's history."""

from __future__ import annotations

from weakref import WeakKeyDictionary, WeakSet

from sphcov_gui.engine.constellation import Ints
from sphcov_gui.model.document import Document


class Palette:
    """Remembers which colour each cap has in one session. `scene/colors.py` chooses the colours.

    A copy of a session has a palette of its own.
    """

    def __init__(self) -> None:
        self.color_indices: WeakKeyDictionary[Document, Ints] = WeakKeyDictionary()
        """For each document that has been drawn, each cap's index in the theme's list of colours."""
        self.provisional: WeakSet[Document] = WeakSet()
        """Newly opened documents, whose colours are adjusted once when their deepest hole is known."""
        self.last_drawn: Document | None = None
        self.newly_opened = True
        """False if the session's document is an edit of `last_drawn`."""

    def opened(self, document: Document, color_indices: Ints | None) -> None:
        """Record that a new document was opened. `color_indices` are its caps' colours, if chosen."""
        self.newly_opened = True
        if color_indices is not None:
            self.color_indices[document] = color_indices
            self.provisional.add(document)

    def fix(self, document: Document, color_indices: Ints) -> None:
        """Give the document's caps these colour indices permanently, as when a project has saved them."""
        self.color_indices[document] = color_indices
        self.provisional.discard(document)

    def copy_colors(self, old: Document, new: Document) -> None:
        """Copy the colours of one document to another that has the same centres."""
        if old in self.color_indices:
            self.color_indices[new] = self.color_indices[old]
        if old in self.provisional:
            self.provisional.add(new)
