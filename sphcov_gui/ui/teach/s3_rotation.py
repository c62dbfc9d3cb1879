"""Sliders that move the pole from which the 3-sphere S³ is projected stereographically into 3-space for display.

They are needed because a 2D mouse drag cannot reach every point of S³.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import combinations

import numpy as np
from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtWidgets import QWidget

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.geometry import turn_in_plane
from sphcov_gui.model.events import Change
from sphcov_gui.scene.pole_motion import pole_of
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, row, slider, text_label

_PLANES = list(combinations(range(4), 2))
_SUBSCRIPTS = "₁₂₃₄"
_TICKS = 200
_SHORT_OF_THE_END = 0.999  # at the very centre, or opposite it, the way back would be undefined


class S3RotationPanel(QWidget):
    """Sliders that move the pole from which the 3-sphere S³ is projected stereographically into 3-space.

    Six sliders rotate the pole in the six coordinate planes, so that S³ appears to rotate. A seventh slider moves the
    pole into or out of one highlighted cap.
    """

    def __init__(self, context: Context, rotate_pole: Callable[[Floats], None]) -> None:
        super().__init__()
        self._session, self._rotate_pole = context.session, rotate_pole
        self._turn, self._own = np.eye(4), False
        self.planes = [slider(f"Turn in the plane of x{i + 1} and x{j + 1}", -180, 180) for i, j in _PLANES]
        turns = row(text_label("Turn S³", "heading"))
        for (i, j), control in zip(_PLANES, self.planes, strict=True):
            turns.addSpacing(8)
            turns.addWidget(text_label(f"x{_SUBSCRIPTS[i]}x{_SUBSCRIPTS[j]}"))
            turns.addWidget(control, 1)
            control.valueChanged.connect(self._turned)
        self.across = slider("Move the pole across the rim", -_TICKS, _TICKS)
        self.across.valueChanged.connect(self._crossed)
        self.where = ElidedLabel()
        crossing = row(text_label("Pole", "heading"), text_label("far side"), self.across, text_label("centre"))
        crossing.addSpacing(12)
        crossing.addWidget(self.where, 2)
        crossing.setStretchFactor(self.across, 3)
        self.setLayout(column(turns, crossing))
        changes = Change.POLE | Change.CAPS | Change.STEP | Change.SELECTION | Change.ANALYSIS
        self._session.events.listen(changes, self._refresh)
        self._refresh(Change.STEP)

    def _move(self, turn: Floats) -> None:
        self._own = True
        try:
            self._rotate_pole(turn)
        finally:
            self._own = False

    def _turned(self) -> None:
        axes = np.eye(4)
        turns = (
            turn_in_plane(axes[i], axes[j], np.radians(control.value()))
            for (i, j), control in zip(_PLANES, self.planes, strict=True)
        )
        before, self._turn = self._turn, reduce(np.matmul, turns)
        if self._session.document.dimension == 4:
            self._move(self._turn.T @ before)

    def _cap(self) -> tuple[int, Floats, float] | None:
        """Return the index, centre and angular radius of the highlighted cap on S³, or None if there is no such cap."""
        node, subject = self._session.level.node, self._session.level.featured_index
        if subject is None or node.path or node.dimension != 4:
            return None
        return int(node.numbers[subject]), node.caps.centers[subject], float(node.caps.angles[subject])

    def _crossed(self, tick: int) -> None:
        """Handle a slider that moves the pole of the stereographic projection into or out of a highlighted cap on S³.

        `tick` is the slider's position. Zero puts the pole on the cap's rim, and positive values put it inside the cap.
        """
        if cap := self._cap():
            _, center, angle = cap
            # The steps are finest near the rim, where the cap's image changes fastest.
            pole, share = pole_of(self._session), _SHORT_OF_THE_END * (tick / _TICKS) ** 2
            wanted = angle * (1 - share) if tick > 0 else angle + share * (np.pi - angle)
            self._zero_planes()
            self._move(turn_in_plane(pole, center, float(angle_between(pole, center)) - wanted))

    def _zero_planes(self) -> None:
        self._turn = np.eye(4)
        for control in self.planes:
            with QSignalBlocker(control):
                control.setValue(0)

    def _refresh(self, change: Change) -> None:
        if change & (Change.POLE | Change.OPENED) and not self._own:
            self._zero_planes()
        cap = self._cap()
        self.across.setEnabled(cap is not None)
        if cap is None:
            self.where.setText("")
            return
        number, center, angle = cap
        clearance = float(angle_between(pole_of(self._session), center)) - angle
        place = f"{abs(np.degrees(clearance)):.1f}° {'outside' if clearance > 0 else 'inside'}"
        self.where.setText(
            f"{'on the rim of' if abs(clearance) < 1e-7 else place} cap {self._session.document.wording.tag(number)}"
        )
        whole_way = np.pi - angle if clearance > 0 else angle
        share = abs(clearance) / max(whole_way, 1e-12) / _SHORT_OF_THE_END
        with QSignalBlocker(self.across):
            self.across.setValue(round(-np.sign(clearance) * np.sqrt(min(share, 1)) * _TICKS))
