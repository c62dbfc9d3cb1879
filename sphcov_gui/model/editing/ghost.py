"""Records what the last edit changed, so that the caps' old positions can be outlined on screen."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.support import ties
from sphcov_gui.model.analysis import Analysis
from sphcov_gui.model.document import Document
from sphcov_gui.model.text import words
from sphcov_gui.model.walk.outline import HoleOutline

_MOST_DRAWN = 8
_UNMOVED = 1e-13  # degrees


@dataclass(frozen=True, eq=False)
class Ghost:
    """The caps before and after the last edit, kept so that their old positions can be outlined on screen."""

    before: Document
    after: Document
    margin_before_deg: float | None
    """The angle in degrees by which all caps could shrink and still cover, before the last edit. None if unknown.

    It is negative if the caps left a hole.
    """
    focus: Floats | None
    """The uncovered or barely covered point that was selected before the last edit of the caps, if any.

    After an edit, the program outlines the old positions of a few changed caps. It prefers caps near this point.
    """
    gesture: object = None
    hole_edges: Floats | None = None
    """On S³, the edges of the selected hole before the last edit, as (m, 2, 4) line segments, or None if unknown."""

    @classmethod
    def of_edit(
        cls, before: Document, after: Document, analysis: Analysis, outline: HoleOutline | None, gesture: object
    ) -> Ghost | None:
        """Return a record of the caps before and after an edit, so that their old positions can be outlined on screen.

        `analysis` and `outline` describe the uncovered areas before the edit. `gesture` identifies the mouse drag, if
        any. Return None if the caps cannot be compared, as when their dimension has changed.
        """
        if not (before.has_angle and after.has_angle and len(before)) or before.dimension != after.dimension:
            return None
        margin = analysis.finding.margin_deg if analysis.finding else None
        edges = outline.faces.edges if outline and outline.faces else None
        return cls(
            before, after, margin, analysis.selected_hole.point if analysis.selected_hole else None, gesture, edges
        )

    @cached_property
    def _changes(self) -> tuple[Ints, Floats, Floats]:
        """The indices of the caps that the last edit changed, and the degrees by which each cap moved and grew."""
        before, after = self.before, self.after
        if len(before) != len(after):  # caps were added or deleted, so that rows need not match
            return np.empty(0, dtype=np.intp), np.empty(0), np.empty(0)
        moved, grown = np.zeros(len(after)), after.degrees - before.degrees
        if before.centers is not after.centers:
            moved = np.degrees(angle_between(before.centers, after.centers))
        rows = np.flatnonzero((np.maximum(moved, np.abs(grown)) > _UNMOVED) & before.enabled & after.enabled)
        return rows, moved[rows], grown[rows]

    @property
    def count(self) -> int:
        """How many caps the last edit has moved or resized."""
        return len(self._changes[0])

    @property
    def largest_change_deg(self) -> float:
        """An upper bound on how far the last edit moved any cap's rim, in degrees."""
        _, moved, grown = self._changes
        return float((moved + np.abs(grown)).max(initial=0))

    @cached_property
    def numbers(self) -> Ints:
        """The IDs of the few caps whose old positions are outlined on screen, to show what the last edit changed."""
        before, rows = self.before, self._changes[0]
        if not len(rows) or before.symmetry != self.after.symmetry:
            return rows[:0]
        changed = np.flatnonzero(np.isin(before.numbers % len(before), rows))
        if len(changed) > _MOST_DRAWN and len(rows) == 1:
            return np.array([before.copy_to_show(int(rows[0]))])
        if len(changed) > _MOST_DRAWN:
            if self.focus is None:
                return rows[:0]
            distances = np.abs(before.caps.clearances(self.focus)[changed])
            most = min(before.dimension, _MOST_DRAWN)
            near = np.flatnonzero(distances <= np.partition(distances, most)[most] + 1e-9)
            changed = changed[near[ties.ascending(distances[near])[:most]]]
        return np.asarray(before.numbers[changed])

    @cached_property
    def caps(self) -> Constellation:
        """The old positions and sizes of a few caps that the user's last edit changed, to be drawn as outlines."""
        return self.before.caps.subset(np.searchsorted(self.before.numbers, self.numbers))

    def what_changed(self) -> str:
        """Describe the last edit in a line such as 'Cap 36 moved 1.2°', or return "" if no cap moved or was resized."""
        (rows, moved, grown), wording = self._changes, self.after.wording
        if not len(rows):
            return ""

        def amount(degrees: Floats) -> str:
            sizes = np.abs(degrees)
            return ("up to " if np.ptp(sizes) > 1e-6 * sizes.max() else "") + wording.size(float(sizes.max()))

        parts = [f"moved {amount(moved)}"] if moved.max() > _UNMOVED else []
        if np.abs(grown).max() > _UNMOVED:
            verb = "grew" if grown.min() >= 0 else "shrank" if grown.max() <= 0 else "changed size"
            parts.append(f"{verb} by {amount(grown)}")
        who = f"Cap {wording.tag(int(rows[0]))}" if len(rows) == 1 else words.count(len(rows), "cap")
        return f"{who} {' and '.join(parts)}"

    def effect(self, margin_deg: float | None) -> str:
        """Return a line that says how the last edit changed the covering margin, whose new value is `margin_deg`.

        The covering margin is the angle by which all caps could shrink and still cover. Return "" if its old value is
        unknown, or if the edit cannot have changed it.
        """
        before, after, wording = self.before, self.after, self.after.wording
        same_caps = not len(self._changes[0]) and np.array_equal(before.enabled, after.enabled)
        if self.margin_before_deg is None or (
            same_caps and before.region == after.region and before.symmetry == after.symmetry
        ):
            return ""

        def signed(degrees: float, digits: int = 3) -> str:
            return "+" * (degrees > 1e-7) + wording.size(degrees if abs(degrees) > 1e-7 else 0.0, digits)

        if margin_deg is None:
            return f"The margin was {signed(self.margin_before_deg)}"
        if abs(margin_deg - self.margin_before_deg) < 1e-7:
            return f"The margin stays at {signed(margin_deg)}"
        digits = next((k for k in range(3, 10) if signed(margin_deg, k) != signed(self.margin_before_deg, k)), 10)
        return f"The margin went from {signed(self.margin_before_deg, digits)} to {signed(margin_deg, digits)}"
