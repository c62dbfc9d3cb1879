"""Moving or resizing a cap by dragging it with the mouse.

If the user's symmetry group generates copies of the cap, they change with it.
"""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.model.session import Session

_FINEST_STEP = 1e-12  # degrees


def decimals_of(step: float) -> int:
    """Return the number of decimals that is needed to distinguish two angles that differ by `step`."""
    return max(-math.floor(math.log10(max(step, _FINEST_STEP))), 0)


class CapDrag:
    """One mouse drag that moves or resizes a cap. Each call of `move` edits the cap, and the drag is one undo step."""

    def __init__(self, session: Session, number: int, grabbed: Floats, resize: bool) -> None:
        self._session, self.number, self.resize = session, number, resize and session.document.has_angle
        self._document, self._held = session.document, grabbed
        # The rim is grabbed from a few pixels off, and must not jump to the mouse.
        self._offset = float(self._document.degrees[self._document.numbering.table_row(number)]) - self._degrees_to(
            grabbed
        )

    def move(self, point: Floats, degrees_per_pixel: float) -> None:
        """Continue a mouse drag: move the cap, or its rim when resizing, to `point` on the sphere.

        A new angular radius is rounded to suit the zoom, which `degrees_per_pixel` gives. Nothing happens if something
        else, such as Undo, has changed the caps during the drag.
        """
        if self._session.document is not self._document:
            return
        if self.resize:
            angle = round(self._degrees_to(point) + self._offset, decimals_of(degrees_per_pixel / 10))
            angle = min(max(angle, 0.0), 180.0)
            self._document = self._document.with_cap(self.number, degrees=angle)
        else:
            center = shortest_turn(self._held, point) @ self._document.center_of(self.number)
            self._document, self._held = self._document.with_cap(self.number, center=center), point
        name = f"{'resize' if self.resize else 'move'} cap {self._document.wording.tag(self.number)}"
        self._session.edit(self._document, name, self)

    def _degrees_to(self, point: Floats) -> float:
        return float(np.degrees(angle_between(self._document.center_of(self.number), point)))
