"""The View menu's switch that hides whether the caps cover, along with the red marking of uncovered areas.

A teacher can then show caps on a plain sphere.
"""

from __future__ import annotations

from dataclasses import replace

from sphcov_gui.model.events import Change
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.places import Place, WindowPart
from sphcov_gui.ui.shared.widgets import plain_button
from sphcov_gui.ui.teach.player import LessonPlayer


class VerdictSwitch:
    def __init__(self, context: Context, player: LessonPlayer) -> None:
        self._context, self._player = context, player
        switch = context.display_toggle("verdict", 40, "&Verdict and holes", "V", menu="View")
        context.commands.add(replace(switch, tip="Show or hide the verdict, and the red that marks what is uncovered"))
        # Without this reminder, a sphere with no red on it could be taken for a covered one.
        self.reminder = plain_button("The verdict is hidden. Show it", "Show the verdict and the holes", switch.run)
        self.reminder.hide()
        context.places.add(Place.STATUS_BAR, self.reminder)
        context.session.events.listen(Change.LOOK | Change.LESSON, self._refresh)

    def _refresh(self, _: Change) -> None:
        """Hide the widgets that reveal whether the caps cover, if the user has chosen to hide that result.

        The status bar then reminds the user that the result is hidden.
        """
        setup = self._player.setup
        # A lesson page that hides the verdict arranges the window itself.
        hidden = not self._context.session.look.verdict and (setup is None or setup.look["verdict"])
        self._context.places.hide(self, [WindowPart.BANNER, WindowPart.LEVELS] if hidden else [])
        self.reminder.setVisible(hidden)
