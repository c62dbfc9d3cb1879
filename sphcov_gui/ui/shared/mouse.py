"""The registry of mouse handlers for the widgets that draw the caps. Other components add their handlers to it."""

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
    """The mouse's position in a view of the caps, the point and cap under it, and the modifier keys that are held."""

    view: View
    pixel: Floats
    pick: Pick | None
    modifiers: Qt.KeyboardModifier
    on_screen: QPoint

    def is_near(self, point: Floats, pixels: float) -> bool:
        """Return whether `point`, a point on the displayed sphere, is drawn within `pixels` of the mouse."""
        return bool(np.linalg.norm(self.view.pixel_of(point) - self.pixel) <= pixels)

    @property
    def degrees_per_pixel(self) -> float:
        """The angle on the sphere, in degrees, that one pixel spans at the mouse. The mouse must be over the sphere."""
        assert self.pick
        return float(np.degrees(1 / (self.view.blank().scale * self.view.figure.local_scale(self.pick.point))))


Drag = Callable[[Pointer], None]
"""The type of a callback that is called at each mouse movement during a drag."""


@dataclass
class MouseTools:
    """The lists of handlers for mouse events in the widgets that draw the caps.

    A drag, click or right-click goes to the first handler that accepts it. Presses and releases go to every handler.
    """

    drags: list[Callable[[Pointer], Drag | None]] = field(default_factory=list)
    """Handlers that may start a drag when the left mouse button is pressed.

    Each returns a callback for the drag's movements, or None to decline. They are also called on hover to choose the
    cursor's shape, so they must have no side effects.
    """
    clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    double_clicks: list[Callable[[Pointer], bool]] = field(default_factory=list)
    menus: list[Callable[[Pointer], bool]] = field(default_factory=list)
    """Handlers for a click of the right mouse button. Each returns whether it showed a context menu."""
    presses: list[Callable[[Pointer], None]] = field(default_factory=list)
    releases: list[Callable[[Pointer], None]] = field(default_factory=list)
    hovers: list[Callable[[Pointer | None], None]] = field(default_factory=list)
    """Callbacks for each mouse movement with no button down. They receive None when the mouse leaves the view."""
    override: MouseTools | None = None
    """Another set of mouse handlers to use temporarily instead of the normal set, or None."""
    drawing: bool = False
    """Whether the next mouse drag will draw a shape. The cursor is then shown as a cross."""

    def drag_at(self, pointer: Pointer) -> Drag | None:
        for tool in self.drags:
            if drag := tool(pointer):
                return drag
        return None
