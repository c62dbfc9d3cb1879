"""Lets the user add, move and resize caps with the mouse, and click a point to see which caps contain it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QMenu

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.model.editing.dragging import CapDrag
from sphcov_gui.model.events import Change
from sphcov_gui.model.walk import steps
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.view_kind import CapDragging
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor.edit_commands import EditCommands
from sphcov_gui.ui.shared.mouse import Drag, Pointer
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import ElidedLabel

_GRAB_RADIUS = 10.0  # pixels around a marker
_AT_THE_CENTER = 1e-6  # degrees
_VERDICT_WAIT_MS = 150


class _DragThrottle:
    """Limits how often a cap moves while the user drags it, so that the program has time to check the covering.

    Each move starts a new check of whether the caps cover the sphere. The next move waits briefly for the result.
    """

    def __init__(self, context: Context) -> None:
        self._session = context.session
        self._pending: tuple[CapDrag, Floats, float] | None = None
        self._too_slow: CapDrag | None = None
        self._timer = QTimer(context)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._stop_waiting)
        self._session.events.listen(Change.ANALYSIS, self._analysed)
        context.closed.connect(self._timer.stop)

    def move(self, drag: CapDrag, point: Floats, degrees_per_pixel: float) -> None:
        self._pending = drag, point, degrees_per_pixel
        # A move cancels the check of the previous move, so without a wait no verdict would arrive.
        if self._session.analysis.verdict or drag is self._too_slow:
            self._apply_pending()
        elif not self._timer.isActive():
            self._timer.start(_VERDICT_WAIT_MS)

    def _analysed(self, _: Change) -> None:
        if self._session.analysis.verdict:
            self._apply_pending()

    def _stop_waiting(self) -> None:
        """Let a dragged cap follow the mouse at once, without waiting to learn whether the caps still cover.

        This is called when checking the covering takes too long. It applies until the drag ends.
        """
        if self._pending:
            self._too_slow = self._pending[0]
            self._apply_pending()

    def _apply_pending(self) -> None:
        held, self._pending = self._pending, None
        self._timer.stop()
        if held:
            held[0].move(*held[1:])


class EditorMouse:
    def __init__(self, context: Context, edit_commands: EditCommands) -> None:
        self._context, self._session, self._edit_commands = context, context.session, edit_commands
        tools = context.mouse
        tools.drags += [self._grab_probe, self._grab_cap]
        tools.clicks.append(self._click)
        tools.double_clicks.append(self._double_click)
        tools.menus.append(self._show_context_menu)
        self._throttle = _DragThrottle(context)
        self.menu = QMenu(context.top_level)
        self.hint = ElidedLabel("quiet")
        context.places.add(Place.STATUS_BAR, self.hint)
        self._session.events.listen(
            Change.SELECTION | Change.CAPS | Change.STEP | Change.LOOK | Change.LESSON, self._refresh
        )
        context.closed.connect(self.menu.close)

    @property
    def _can_edit_in_views(self) -> bool:
        return not self._session.walk.step.shown and self._context.views.left.kind.allows_editing

    @property
    def _dragging(self) -> CapDragging | None:
        """An object that says which parts of a cap the mouse can grab, or None if caps cannot be dragged now."""
        return self._context.views.left.kind.drags_caps if self._can_edit_in_views else None

    def _refresh(self, change: Change) -> None:
        if change & Change.CAPS:  # the context menu names caps by numbers that may have changed
            self.menu.close()
        has_advice = self._context.views.left.kind.shows_recursion and not self._session.in_lesson
        self.hint.setText(self._advice() if has_advice else "")

    def _advice(self) -> str:
        document, number = self._session.document, self._session.selected_row
        if not len(document):
            return f"To add the first cap, double-click in a view or press {self._context.commands.key_of('cap.add')}."
        if number is None:
            return ""
        cap = document.wording.labelled(number)
        if not document.enabled[number]:
            return f"Cap {cap} is switched off."
        if dragging := self._dragging:
            return f"{dragging.hint.format(cap=cap)} Right-click for more."
        return f"Cap {cap} is selected. Change its numbers on the Caps page, or right-click it."

    def _on_original_sphere(self, point: Floats) -> Floats:
        """Convert a point from the coordinates of the sphere on screen to a unit vector on the original sphere.

        The original sphere is the one that the caps must cover. The window may instead be showing a cap's rim, which is
        a sphere of lower dimension with its own coordinates.
        """
        top = self._session.level.node.lift_to_root(point)[-1]
        return top / np.linalg.norm(top)

    # Drags.

    def _may_grab(self, pointer: Pointer) -> bool:
        """Return whether a mouse drag that starts now may move an object on the sphere, such as a cap.

        `pointer` holds the mouse's position and the keys that are held. The result is False if Shift is held or the
        mouse is not over the sphere. It is also False over the marker for the pole of the stereographic projection,
        since that marker has its own drag handler.
        """
        if pointer.pick is None or pointer.modifiers & Qt.KeyboardModifier.ShiftModifier:
            return False
        on_left = pointer.view is self._context.views.left
        return not (on_left and pointer.is_near(self._session.level.node.chart.pole, _GRAB_RADIUS))

    def _grab_probe(self, pointer: Pointer) -> Drag | None:
        probe, view = self._session.probe, pointer.view
        if probe is None or not self._can_edit_in_views or not self._may_grab(pointer):
            return None
        held = pointer.is_near(probe, _GRAB_RADIUS) and view.figure.in_sight(view.blank(), probe)
        return self._move_probe if held else None

    def _move_probe(self, pointer: Pointer) -> None:
        if pointer.pick and self._session.probe is not None:
            with self._session.events.held():
                self._session.hover(None)
                self._session.set_probe(self._on_original_sphere(pointer.pick.point))

    def _grab_cap(self, pointer: Pointer) -> Drag | None:
        number, document, pick = self._session.selected, self._session.document, pointer.pick
        if number is None or pick is None or (dragging := self._dragging) is None:
            return None
        if not document.enabled[row := document.numbering.table_row(number)]:
            return None
        if not self._may_grab(pointer):
            return None
        from_center, angle = np.degrees(angle_between(document.center_of(number), pick.point)), document.degrees[row]
        if pick.cap != number and (not dragging.under_others or from_center > angle):
            return None
        if not (dragging.by_interior or pick.on_rim or from_center < _AT_THE_CENTER):
            return None
        # The middle of a cap moves it, even if the cap is so small that its rim is near too.
        resize = pick.cap == number and pick.on_rim and bool(from_center >= angle / 2)
        return partial(self._move_cap, CapDrag(self._session, number, pick.point, resize))

    def _move_cap(self, drag: CapDrag, pointer: Pointer) -> None:
        if pointer.pick and self._dragging:
            with self._session.events.held():
                self._session.hover(None)
                self._throttle.move(drag, pointer.pick.point, pointer.degrees_per_pixel)

    # Clicks.

    def _click(self, pointer: Pointer) -> bool:
        asked = pointer.modifiers & Qt.KeyboardModifier.ControlModifier or self._context.side_panel.current == "probe"
        if not asked or pointer.pick is None:
            return False
        self._probe(self._on_original_sphere(pointer.pick.point))
        return True

    def _probe(self, point: Floats) -> None:
        self._session.set_probe(point)
        self._context.side_panel.open_page("probe")

    def _double_click(self, pointer: Pointer) -> bool:
        pick, session = pointer.pick, self._session
        # all caps count, even those outside the region
        caps = session.level.node.caps if session.walk.step.shown else session.document.caps
        if pick is None or not self._context.views.left.kind.allows_editing or caps.depth(pick.point) <= 0:
            return False
        self._edit_commands.add(self._on_original_sphere(pick.point))
        return True

    def _show_context_menu(self, pointer: Pointer) -> bool:
        pick, edit_commands, node = pointer.pick, self._edit_commands, self._session.level.node
        if pick is None:
            return False
        self.menu.clear()
        point = self._on_original_sphere(pick.point)
        self._add_menu_item("&Add a cap here", partial(edit_commands.add, point))
        self._add_menu_item("&Probe here", partial(self._probe, point))
        numbering = self._session.document.numbering
        if (number := pick.cap) is not None and not numbering.is_edge(number):
            row = numbering.table_row(number)
            self.menu.addSeparator()
            self._add_menu_item(f"&Delete cap {row + 1}", partial(edit_commands.delete, [row]))
            self._add_menu_item(f"&Switch off cap {row + 1}", partial(edit_commands.switch, [row]))
            self._add_menu_item(f"Rena&me cap {row + 1}", partial(edit_commands.rename, row))
            if steps.has_rims(node):
                rim = Step(node.path, Stage.RIM, number)
                self._add_menu_item(f"&Go to the rim of cap {row + 1}", partial(self._session.walk.go, rim))
        self.menu.popup(pointer.on_screen)
        return True

    def _add_menu_item(self, text: str, run: Callable[[], object]) -> None:
        action = self.menu.addAction(text)
        assert action
        action.triggered.connect(lambda: run())
