"""Remembers each cap's colour, so that the colours stay the same while the user edits the caps."""

from __future__ import annotations

from weakref import WeakKeyDictionary, WeakSet

from sphcov_gui.engine.constellation import Ints
from sphcov_gui.model.document import Document


class Palette:
    """Remembers which colour each cap has been given. `scene/colors.py` chooses the colours."""

    def __init__(self) -> None:
        self.color_indices: WeakKeyDictionary[Document, Ints] = WeakKeyDictionary()
        """For each version of the caps that has been drawn, each cap's index in the theme's list of colours."""
        self.provisional: WeakSet[Document] = WeakSet()
        """The sets of caps whose colours are not final yet.

        Once an uncovered area is found, the caps around it may be recoloured so that they are easy to tell apart.
        """
        self.last_drawn: Document | None = None
        self.newly_opened = True
        """True if the caps were just loaded and not yet drawn, so that they must get fresh colours."""

    def opened(self, document: Document, color_indices: Ints | None) -> None:
        """Record that a new set of caps was loaded. `color_indices` gives the caps' colours, if already chosen."""
        self.newly_opened = True
        if color_indices is not None:
            self.color_indices[document] = color_indices
            self.provisional.add(document)

    def fix(self, document: Document, color_indices: Ints) -> None:
        """Give the caps in `document` these colours for good, as when the colours come from a saved file."""
        self.color_indices[document] = color_indices
        self.provisional.discard(document)

    def copy_colors(self, old: Document, new: Document) -> None:
        """Give the caps in `new` the colours of the caps in `old`. The two sets must have the same centres."""
        if old in self.color_indices:
            self.color_indices[new] = self.color_indices[old]
        if old in self.provisional:
            self.provisional.add(new)
