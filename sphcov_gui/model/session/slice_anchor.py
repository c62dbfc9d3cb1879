"""Keeps the picture still during edits in four or more dimensions, where only a slice of the sphere is drawn."""

from __future__ import annotations

from dataclasses import dataclass

from sphcov_gui.model.walk.level import Level


@dataclass
class SliceAnchor:
    """Remembers where a high-dimensional sphere was sliced for drawing, so that an edit does not move the slice.

    A slice normally passes through the selected hole. That hole moves with each edit, so the picture would jump.
    """

    level: Level | None = None
    """The drawing geometry from before an edit of the caps, kept so that its slice of the sphere can be reused."""

    def apply(self, level: Level, is_final: bool) -> None:
        """Make `level`, the geometry about to be drawn, slice the sphere where it was sliced before the last edits.

        If no earlier slice can be kept, the new slice is remembered for later edits. A provisional slice is not
        remembered: `is_final` must say that the search for the least-covered point has finished.
        """
        if self.level and not level.can_keep(self.level):
            self.level = None
        if is_final and (self.level is None or self.level.tree.document is level.tree.document):
            self.level = level
        else:
            level.anchor = self.level

    def reset(self) -> None:
        self.level = None
