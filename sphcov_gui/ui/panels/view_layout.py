"""Controls whether the window shows its two drawings of the caps side by side or just one, and shows their legends."""

from __future__ import annotations

import math
from functools import partial

from PyQt6.QtWidgets import QToolButton

from sphcov_gui.model.events import Change
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.panels.view_pair import ViewPair
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.icons import icon
from sphcov_gui.ui.shared.places import WindowPart
from sphcov_gui.ui.shared.widgets import flat_button

_CHOICES = {
    "both": ("&Both views", "Alt+0"),
    "left": ("Le&ft view only", "Alt+1"),
    "right": ("&Right view only", "Alt+2"),
}
_NEARLY_FLAT = math.radians(20)  # a patch of the sphere up to this radius looks just like its image


class ViewLayout:
    """Chooses whether the window shows the sphere, its stereographic projection, or both side by side.

    If the caps occupy only a small patch of the sphere, the two would look alike, so the sphere starts out alone.
    """

    def __init__(self, context: Context, pair: ViewPair) -> None:
        self._context, self._session, self._pair = context, context.session, pair
        self.shown = "both"
        self._automatic = self._is_alone = False
        for which, (text, key) in _CHOICES.items():
            choose, chosen = partial(self.choose, which), partial(self._is, which)
            context.commands.add(
                Command(f"view.only_{which}", ViewMenu.LAYOUT, 10, text, choose, (key,), checked=chosen, choice="views")
            )
        self._show_legends(context.settings.value("legend", True, bool))
        context.commands.add(
            Command(
                "view.legend", ViewMenu.SHOW, 10, "L&egend", self._switch_legends, checked=lambda: self._has_legends
            )
        )
        self.buttons: dict[str, QToolButton] = {}
        for which, corner in zip(("left", "right"), pair.corners, strict=True):
            self.buttons[which] = flat_button("maximize-2", "", partial(self._toggle, which))
            corner.addWidget(self.buttons[which])
        self._label_buttons()
        self._session.events.listen(Change.OPENED | Change.STEP | Change.LESSON, self._follow)
        self._session.events.listen(Change.LOOK | Change.BOARD, self._follow_left_view)

    def choose(self, which: str, automatic: bool = False) -> None:
        """Show one or both of the window's two side-by-side drawings. `which` is "both", "left" or "right".

        `automatic` is true if the program made this choice, and false if the user did.
        """
        self._automatic = automatic
        if which != self.shown:
            self.shown = which
            self._show_views()
            self._context.places.hide(self, [] if which == "both" else [WindowPart.LEVELS])
            self._label_buttons()
        self._context.commands.refresh()

    def _show_views(self) -> None:
        which = "left" if self._is_alone else self.shown
        self._pair.show_views(left=which != "right", right=which != "left")
        self.buttons["left"].setVisible(not self._is_alone)

    def _follow_left_view(self, _: Change) -> None:
        """Show or hide the right half of the window, after a change in what the left half draws.

        The right half is hidden while the drawing on the left needs the whole width.
        """
        # An automatic choice of one view was made for the caps, and does not apply to the drawing board.
        if self._automatic and not self._context.views.left.kind.shows_recursion:
            self.choose("both")
        if (is_alone := len(self._context.views.shown) == 1) != self._is_alone:
            self._is_alone = is_alone
            self._show_views()

    def _show_legends(self, shown: bool) -> None:
        self._has_legends = shown
        for legend in self._pair.legends:
            legend.setVisible(shown)

    def _switch_legends(self) -> None:
        self._show_legends(not self._has_legends)
        self._context.settings.setValue("legend", self._has_legends)

    def _is(self, which: str) -> bool:
        return self.shown == which

    def _toggle(self, which: str) -> None:
        self.choose(which if self.shown == "both" else "both")

    def _label_buttons(self) -> None:
        both = self.shown == "both"
        for which, button in self.buttons.items():
            tip = f"Let the {which} view fill the window" if both else "Show both views"
            key = self._context.commands.key_of(f"view.only_{which if both else 'both'}")
            button.setIcon(icon("maximize-2" if both else "minimize-2"))
            button.setAccessibleName(tip)
            button.setToolTip(f"{tip}  ({key})")

    def _follow(self, change: Change) -> None:
        session = self._session
        if change & Change.LESSON and session.in_lesson:
            self.choose("both")
        elif change & Change.OPENED and not session.in_lesson:
            patch = session.document.enclosing_cap if session.document.dimension == 3 else None
            self.choose("left" if patch and patch.radians < _NEARLY_FLAT else "both", automatic=True)
        elif self._automatic and self.shown != "both" and session.walk.step != Step():
            self.choose("both")
