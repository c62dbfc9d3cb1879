"""The hooks through which features handle the mouse in the two views."""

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
    """The mouse's position in a view, what is under it, and the modifier keys that are held."""

    view: View
    pixel: Floats
    pick: Pick | None
    modifiers: Qt.KeyboardModifier
    on_screen: QPoint

    def is_near(self, point: Floats, pixels: float) -> bool:
        """Return whether `point`, a point of the sphere on screen, is drawn within `pixels` of the mouse."""
        return bool(np.linalg.norm(self.view.pixel_of(point) - self.pixel) <= pixels)

    @property
    def degrees_per_pixel(self) -> float:
        """The angle in degrees that one pixel spans under the mouse, which must be on the sphere."""
        assert self.pick
        return float(np.degrees(1 / (self.view.blank().scale * self.view.figure.local_scale(self.pick.point))))


Drag = Callable[[Pointer], None]
"""A callback for each move of the mouse during a drag."""


@dataclass
class MouseTools:
    """The handlers that features have registered for mouse events in the views.

    A drag, click or right-click goes to the first handler that accepts it. Presses and releases go to every handler.
    """

    drags: list[Callable[[Pointer], Drag | None]] = field(default_factory=list)
    """Functions that return a `Drag` or None. They are also called on hover, for the cursor, so must change nothing."""
    clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    double_clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    menus: list[Callable[[Pointer], bool]] = field(default_factory=list)
    """Handlers for a click of the right button. Each returns whether it showed a menu."""
    presses: list[Callable[[Pointer], None]] = field(default_factory=list)
    releases: list[Callable[[Pointer], None]] = field(default_factory=list)
    hovers: list[Callable[[Pointer | None], None]] = field(default_factory=list)
    """Callbacks for each move with no button down. They get None when the mouse leaves the view."""
    override: MouseTools | None = None
    """Other handlers that replace all of these, as they do while the inversion board is shown."""
    drawing: bool = False
    """Whether the next drag draws a shape, so that the cursor is a cross."""

    def drag_at(self, pointer: Pointer) -> Drag | None:
        for tool in self.drags:
            if drag := tool(pointer):
                return drag
        return None
