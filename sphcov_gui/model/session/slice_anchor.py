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
    """A record of the last drawing before the user began to edit the caps, or None if there is none to reuse.

    A high-dimensional sphere is drawn as a 2D slice. The record says where that slice was, so that later drawings can
    use the same slice.
    """

    def apply(self, level: Level, is_final: bool) -> None:
        """Keep the same 2D slice of a high-dimensional sphere on screen while the user edits the caps.

        Call this before each redraw, with `level` describing what is about to be drawn. The call either remembers that
        slice, or alters `level` to use a slice remembered earlier. `is_final` says whether the covering check has
        finished.
        """
        if self.level and not level.can_keep(self.level):
            self.level = None
        if is_final and (self.level is None or self.level.tree.document is level.tree.document):
            self.level = level
        else:
            level.anchor = self.level

    def reset(self) -> None:
        self.level = None
