"""A high-dimensional sphere is drawn as a slice. This module keeps that slice still while the caps are edited."""

from __future__ import annotations

from dataclasses import dataclass

from sphcov_gui.model.walk.level import Level


@dataclass
class SliceAnchor:
    """A high-dimensional sphere is drawn as a slice. This class remembers the slice, so that edits do not move it.

    Otherwise the slice would follow an uncovered point, which jumps about as the caps are edited.
    """

    level: Level | None = None
    """A high-dimensional sphere is drawn as a slice. This records the slice that was drawn before the latest edits."""

    def apply(self, level: Level, is_final: bool) -> None:
        """A high-dimensional sphere is drawn as a slice. Keep that slice where it was before the caps were edited.

        `level` describes the next drawing, and is told to reuse the old slice if possible. Otherwise its own slice is
        remembered for later edits, but only if `is_final` says that no pending computation will move that slice.
        """
        if self.level and not level.can_keep(self.level):
            self.level = None
        if is_final and (self.level is None or self.level.tree.document is level.tree.document):
            self.level = level
        else:
            level.anchor = self.level

    def reset(self) -> None:
        self.level = None
