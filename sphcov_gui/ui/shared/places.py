"""The named places of the window where features put widgets, and the parts that they may hide."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto

from PyQt6.QtWidgets import QWidget


class Place(Enum):
    TOOLBAR = auto()
    """The toolbar, for a button made by `Commands.icon_button`."""
    BESIDE_VERDICT = auto()
    UNDER_VERDICT = auto()
    """The line under the verdict, for a `Notice`."""
    LEFT = auto()
    """A column at the left edge of the window."""
    BESIDE_ANGLE = auto()
    ABOVE_LEFT_VIEW = auto()
    ABOVE_RIGHT_VIEW = auto()
    OVER_RIGHT_VIEW = auto()
    """The area of the right view, which a widget there covers while it is shown."""
    UNDER_VIEWS = auto()
    UNDER_STEPS = auto()
    BOTTOM = auto()
    """A strip across the bottom of the whole window."""
    STATUS_BAR = auto()


class WindowPart(Enum):
    MENU_BAR = auto()
    TOOLBAR = auto()
    PAGE_BUTTONS = auto()
    CAP_CONTROLS = auto()
    """The breadcrumb, the cap angle and the button for the notes."""
    LEFT_CONTROLS = auto()
    """Every widget at `Place.ABOVE_LEFT_VIEW`."""
    RIGHT_CONTROLS = auto()
    BANNER = auto()
    NOTES = auto()
    LEVELS = auto()
    STEP_BAR = auto()
    STATUS_BAR = auto()


class Places:
    """Lets features add widgets at named places in the main window, and hide named parts of it.

    The window must first fill in `adders`, a function for each place, and `parts`, the widget of each part.
    """

    def __init__(self) -> None:
        self.adders: dict[Place, Callable[[QWidget], object]] = {}
        self.parts: dict[WindowPart, QWidget] = {}
        self._hidden_by: dict[object, set[WindowPart]] = {}
        self._was_shown: dict[WindowPart, bool] = {}

    def add(self, place: Place, *widgets: QWidget) -> None:
        """Add widgets to a place of the window, after those that are already there."""
        for widget in widgets:
            self.adders[place](widget)

    def hide(self, owner: object, parts: Iterable[WindowPart]) -> None:
        """Hide these `parts` of the main window on behalf of `owner`, a feature, in place of those that it hid before.

        A part is shown again once no owner hides it.
        """
        self._hidden_by[owner] = set(parts)
        hidden = set().union(*self._hidden_by.values())
        for part in hidden - self._was_shown.keys():
            self._was_shown[part] = not self.parts[part].isHidden()
            self.parts[part].hide()
        for part in self._was_shown.keys() - hidden:
            if self._was_shown.pop(part):
                self.parts[part].show()
