"""The user interface of a teaching tool in which users draw shapes and see them inverted in a circle.

While this tool is open, its canvas replaces the pictures of the caps, and it takes over the mouse and Undo. `mouse.py`
turns clicks and drags into edits, and `actions.py` has the menu commands.
"""

from __future__ import annotations

from PyQt6.QtWidgets import QSizePolicy, QWidget

from sphcov_gui.model.board import words
from sphcov_gui.model.board.board import BoardOverlay
from sphcov_gui.model.board.drawing import Tool
from sphcov_gui.model.events import Change
from sphcov_gui.ui.board.actions import BoardActions, is_for_caps
from sphcov_gui.ui.board.mouse import BoardMouse
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.places import Place, WindowPart
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, row

_HIDDEN = (
    WindowPart.BANNER,
    WindowPart.NOTES,
    WindowPart.LEVELS,
    WindowPart.STEP_BAR,
    WindowPart.PAGE_BUTTONS,
    WindowPart.CAP_CONTROLS,
    WindowPart.LEFT_CONTROLS,
    WindowPart.RIGHT_CONTROLS,
)


class PlaneBoard:
    def __init__(self, context: Context) -> None:
        self._context, self._session = context, context.session
        self.mouse = BoardMouse(context)
        self.actions = BoardActions(context, self.mouse)
        self.caption = ElidedLabel("caption")
        self.caption.setAccessibleName("What the board shows")
        self._tools: QWidget | None = None
        self._switches: QWidget | None = None
        self._is_shown = False
        self._page_before: str | None = None
        context.places.add(Place.TOOLBAR, context.commands.icon_button("view.board", "Plane"))
        self._session.events.listen(Change.LOOK | Change.BOARD | Change.LESSON, self._follow)

    def _follow(self, _: Change) -> None:
        session, state = self._session, self._session.board
        if session.look.board != self._is_shown:
            self._is_shown = session.look.board
            self._switch()
        if self._tools and self._switches:
            self._tools.setVisible(self._is_shown)
            self._switches.setVisible(self._is_shown and not session.in_lesson)  # a lesson's text needs the room
        if self._is_shown:
            item = state.selected if state.tool is Tool.MOVE else None
            described = "" if item is None else words.description(state.current, item)
            self.caption.setText(described or words.TOOL_HINTS[state.tool])

    def _switch(self) -> None:
        context, shown = self._context, self._is_shown
        if self._tools is None:
            self._tools, self._switches = self._make_bars()
        context.places.hide(self, _HIDDEN if shown else ())
        context.mouse.override = self.mouse.tools if shown else None
        if shown:
            self._page_before = context.side_panel.current
            context.side_panel.open_page(None)
            context.commands.override(self.actions.replacements(), is_for_caps)
        else:
            context.commands.end_override()
            if self._page_before and not self._session.in_lesson:
                context.side_panel.open_page(self._page_before)

    def _make_bars(self) -> tuple[QWidget, QWidget]:
        """Build two toolbars for the canvas on which the user draws shapes: drawing tools and display options."""
        commands, tools, switches = self._context.commands, QWidget(), QWidget()
        names = [*Tool, "chessboard", "picture", "clear"]
        buttons = [commands.icon_button(f"board.{name}", name.capitalize()) for name in names]
        for button in buttons:
            button.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Fixed)
        box = column(*buttons[:-1], None, buttons[-1], margins=(0, 0, 6, 0))
        box.setSpacing(1)
        tools.setLayout(box)
        texts = {BoardOverlay.PRODUCT: "OP · OP′", "snap": "Snap", "equator": "Invert in the equator"}
        names = [*BoardOverlay, "equator", "snap"]
        box = row(*(commands.icon_button(f"board.{name}", texts.get(name, name.capitalize())) for name in names), None)
        box.setSpacing(2)
        switches.setLayout(column(box, self.caption))
        self._context.places.add(Place.LEFT, tools)
        self._context.places.add(Place.UNDER_VIEWS, switches)
        return tools, switches
