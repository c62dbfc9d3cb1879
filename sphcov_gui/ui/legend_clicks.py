"""Handles clicks on the legend that appears when the sphere is coloured by how many caps cover each point."""

from __future__ import annotations

from sphcov_gui.model.text import words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.mouse import Pointer

# A click zooms to this many times the radius of the disc around the point that no rim crosses.
_ZOOM_RADII = 8


class LegendClicks:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        context.mouse.clicks.insert(0, self._click_on_legend)

    def _click_on_legend(self, pointer: Pointer) -> bool:
        """Handle a mouse click on the colour legend for the number of caps that cover each point.

        A click on a number zooms to a point that exactly that many caps cover, and marks the point. Return whether the
        click was inside the legend.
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
