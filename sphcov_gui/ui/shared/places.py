"""Lets other modules add widgets at named places in the main window, and hide the window's standard widgets."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto

from PyQt6.QtWidgets import QWidget


class Place(Enum):
    TOOLBAR = auto()
    """The main window's toolbar, as a place where other modules can add a button."""
    BESIDE_VERDICT = auto()
    UNDER_VERDICT = auto()
    """The place for notification bars, just under the banner that says whether the caps cover the sphere."""
    LEFT = auto()
    """The place for a widget that forms a column at the left edge of the main window."""
    BESIDE_ANGLE = auto()
    ABOVE_LEFT_VIEW = auto()
    ABOVE_RIGHT_VIEW = auto()
    OVER_RIGHT_VIEW = auto()
    """The place for an overlay that hides the right-hand one of the window's two side-by-side views."""
    UNDER_VIEWS = auto()
    UNDER_STEPS = auto()
    BOTTOM = auto()
    """The place for a widget that spans the bottom of the main window."""
    STATUS_BAR = auto()


class WindowPart(Enum):
    MENU_BAR = auto()
    TOOLBAR = auto()
    PAGE_BUTTONS = auto()
    CAP_CONTROLS = auto()
    """The group of controls for the caps in the main window's top row, which can be hidden as a whole.

    It includes the slider for the caps' radius.
    """
    LEFT_CONTROLS = auto()
    """The hideable row of buttons and sliders above the left-hand one of the window's two side-by-side views."""
    RIGHT_CONTROLS = auto()
    BANNER = auto()
    NOTES = auto()
    LEVELS = auto()
    STEP_BAR = auto()
    STATUS_BAR = auto()


class Places:
    """Lets other modules add widgets at named places in the main window, and hide named parts of the window.

    The window must first fill in two dictionaries. `adders` maps each place to a function that adds a widget there.
    `parts` maps each hideable part to its widget.
    """

    def __init__(self) -> None:
        self.adders: dict[Place, Callable[[QWidget], object]] = {}
        self.parts: dict[WindowPart, QWidget] = {}
        self._hidden_by: dict[object, set[WindowPart]] = {}
        self._was_shown: dict[WindowPart, bool] = {}

    def add(self, place: Place, *widgets: QWidget) -> None:
        """Add widgets at a named place in the main window, after any widgets that are already there."""
        for widget in widgets:
            self.adders[place](widget)

    def hide(self, owner: object, parts: Iterable[WindowPart]) -> None:
        """Set which `parts` of the main window are hidden at the request of `owner`, which can be any object.

        This replaces that owner's previous request. A part is shown again once no owner asks to hide it.
        """
        self._hidden_by[owner] = set(parts)
        hidden = set().union(*self._hidden_by.values())
        for part in hidden - self._was_shown.keys():
            self._was_shown[part] = not self.parts[part].isHidden()
            self.parts[part].hide()
        for part in self._was_shown.keys() - hidden:
            if self._was_shown.pop(part):
                self.parts[part].show()
