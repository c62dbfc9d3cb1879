"""Lets the user draw, with the mouse, the part of the sphere that must be covered.

A menu command chooses the shape: a cap, or a box in latitude and longitude. The next drag draws that shape.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import Qt

from sphcov_gui.model.editing.region_drag import RegionDrag
from sphcov_gui.model.events import Change
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, key_name
from sphcov_gui.ui.shared.mouse import Drag, Pointer

_BOX, _CAP = "box", "cap"
_ADVICE = {_BOX: "Drag from one corner of the box to the other.", _CAP: "Drag from the cap's centre to its rim."}


class RegionDragTool:
    def __init__(self, context: Context, on_asked: Callable[[], None]) -> None:
        self._context, self._session, self._on_asked = context, context.session, on_asked
        self.shape: str | None = None
        """The shape in which the next mouse drag will mark the part of the sphere to cover: "box", "cap" or None."""
        self._drawn = False
        context.mouse.drags.insert(0, self._grab)
        context.mouse.releases.append(self._released)
        self._session.events.listen(Change.OPENED | Change.STEP | Change.LOOK, self._follow)
        context.commands.add(
            self._command(_BOX, "Drag out a &box", (3,)), self._command(_CAP, "Drag out a &cap", (2, 3))
        )

    def _command(self, shape: str, text: str, dimensions: tuple[int, ...]) -> Command:
        return Command(
            f"region.{shape}",
            "Edit/Re&gion",
            30,
            text,
            partial(self._toggle, shape),
            tip=f"Draw the region with the mouse. Hold {key_name('Ctrl+').rstrip('+')} to add to the current one",
            enabled=lambda: self._session.document.dimension in dimensions,
            checked=lambda: self.shape == shape,
        )

    def _toggle(self, shape: str) -> None:
        session = self._session
        if self.shape == shape:
            self._ask_for(None)
            return
        with session.events.held():
            if session.walk.step.shown:
                session.walk.go(Step())
            if session.look.inversion:
                session.set_look(inversion=False)
        self._ask_for(shape)
        self._on_asked()
        self._context.say(_ADVICE[shape])

    def _ask_for(self, shape: str | None) -> None:
        self.shape, self._drawn = shape, False
        self._context.mouse.drawing = shape is not None
        self._context.commands.refresh(f"region.{_BOX}", f"region.{_CAP}")

    def _follow(self, change: Change) -> None:
        can_draw = not self._session.walk.step.shown and self._context.views.left.kind.allows_editing
        if self.shape and (change & Change.OPENED or not can_draw):
            self._ask_for(None)

    def _grab(self, pointer: Pointer) -> Drag | None:
        if self.shape is None or pointer.pick is None or pointer.modifiers & Qt.KeyboardModifier.ShiftModifier:
            return None
        adding = bool(pointer.modifiers & Qt.KeyboardModifier.ControlModifier)
        return partial(self._move, RegionDrag(self._session, pointer.pick.point, self.shape == _BOX, adding))

    def _move(self, drag: RegionDrag, pointer: Pointer) -> None:
        if self.shape and pointer.pick:
            self._drawn = True
            with self._session.events.held():
                self._session.hover(None)
                drag.move(pointer.pick.point, pointer.degrees_per_pixel)

    def _released(self, _: Pointer) -> None:
        if self._drawn:
            self._ask_for(None)
            self._context.say("You can adjust its bounds on the Region page.")
