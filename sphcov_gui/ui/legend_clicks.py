"""Handles clicks on the legend of the colouring by count, in the pictures of S² and the circle."""

from __future__ import annotations

from sphcov_gui.model.text import words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.mouse import Pointer

# The view of a point with the chosen count reaches this many radii of the rim-free disc about that point.
_ZOOM_RADII = 8


class LegendClicks:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        context.mouse.clicks.insert(0, self._click_on_legend)

    def _click_on_legend(self, pointer: Pointer) -> bool:
        """Handle a click on the legend of how many caps cover each point, and return whether `pointer` was
        on that legend.

        A click on a count zooms to a point that this many caps cover, and marks it for inspection.
        """
        legend, overlap = pointer.view.figure.legend(pointer.view.blank()), self._session.analysis.overlap
        if legend is None or not legend.covers(pointer.pixel):
            return False
        count = legend.count_at(pointer.pixel)
        if overlap and count is not None and (point := overlap.points[count]) is not None:
            self._session.leave_close_up()
            self._session.set_probe(point)
            self._context.views.fly_to(point, _ZOOM_RADII * overlap.radii[count])
            self._context.say(f"The probe is at a point under {words.count(count, 'cap')}")
        return True
