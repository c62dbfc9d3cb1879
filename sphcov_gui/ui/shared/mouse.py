"""What features add to the mouse in the two views."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from PyQt6.QtCore import QPoint, Qt

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.figures.figure import Pick
from sphcov_gui.scene.views import View


@dataclass(frozen=True, eq=False)
class Pointer:
    """Where the mouse is in a view."""

    view: View
    pixel: Floats
    pick: Pick | None
    modifiers: Qt.KeyboardModifier
    on_screen: QPoint

    def is_near(self, point: Floats, pixels: float) -> bool:
        """Whether this point of the level's sphere is drawn so close to the mouse."""
        return bool(np.linalg.norm(self.view.pixel_of(point) - self.pixel) <= pixels)

    @property
    def degrees_per_pixel(self) -> float:
        """How much of the sphere one pixel spans under the mouse, which must be on the sphere."""
        assert self.pick
        return float(np.degrees(1 / (self.view.blank().scale * self.view.figure.stretch(self.pick.point))))


Drag = Callable[[Pointer], None]
"""Called for each move of the mouse."""


@dataclass
class MouseTools:
    """Of drags, clicks and menus, the first tool to answer wins. All hear of presses and releases."""

    drags: list[Callable[[Pointer], Drag | None]] = field(default_factory=list)
    """Asked on a press, and on a hover to choose the cursor, so asking must change nothing."""
    clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    double_clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    menus: list[Callable[[Pointer], bool]] = field(default_factory=list)
    """For a click of the right button."""
    presses: list[Callable[[Pointer], None]] = field(default_factory=list)
    releases: list[Callable[[Pointer], None]] = field(default_factory=list)
    hovers: list[Callable[[Pointer | None], None]] = field(default_factory=list)
    """Told of each move with no button down, and given None when the mouse leaves the view."""
    instead: MouseTools | None = None
    """Other tools that take the place of all these, as while the board is shown."""
    drawing: bool = False
    """The next drag draws a shape."""

    def drag_at(self, pointer: Pointer) -> Drag | None:
        for tool in self.drags:
            if drag := tool(pointer):
                return drag
        return None
