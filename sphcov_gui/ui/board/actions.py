"""The menu commands of a teaching tool in which users draw shapes and see them inverted in a circle.

While the tool is open, Undo, Redo, Delete and Esc act on the user's drawing, and not on the caps.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QFileDialog

from sphcov_gui.engine import Cancelled
from sphcov_gui.engine.inversive.sphere import EQUATOR, is_equator
from sphcov_gui.formats.bitmaps import SUFFIXES, Bitmap, read_bitmap
from sphcov_gui.model.board.board import Board, BoardOverlay
from sphcov_gui.model.board.drawing import Tool, with_chessboard, with_picture
from sphcov_gui.model.events import Change
from sphcov_gui.ui.board.mouse import BoardMouse
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command, ViewMenu

_MENU = "Learn/In&version in the plane"
_TOOLS = {
    Tool.MOVE: ("mouse-pointer-2", "Drag figures, their images and the circle of inversion"),
    Tool.POINT: ("circle-small", "Place points"),
    Tool.LINE: ("move-diagonal", "Draw a line through two points"),
    Tool.SEGMENT: ("slash", "Draw a segment"),
    Tool.CIRCLE: ("circle", "Draw a circle from its centre"),
    Tool.POLYGON: ("pentagon", "Draw a polygon, corner by corner"),
    Tool.PEN: ("pen-line", "Draw freehand"),
}
_LAYERS = {
    BoardOverlay.IMAGES: ("Show the images", "eye", "Hide the images, so that a class can predict them"),
    BoardOverlay.PRODUCT: (
        "Show OP · OP′ = r²",
        "ruler",
        "Show the distances of the selected point and its image from O",
    ),
    BoardOverlay.TANGENTS: (
        "Show the construction by tangents",
        "tangent",
        "Construct the image of the selected point",
    ),
    BoardOverlay.ANGLES: (
        "Show angles and their images",
        "triangle-right",
        "Mark corners and crossings, and their images",
    ),
    BoardOverlay.SPHERE: ("Show the sphere", "globe", "Show the same figures on a sphere, by stereographic projection"),
}
_FOR_BOTH = ("file.", "learn.", "help.", "board.", "copy.", "view.only_", "export.left", "export.right", "export.both")
_ALSO_FOR_BOTH = ("view.board", "view.reset", "view.present", "edit.paste", "tools.cancel")


def is_for_caps(command: Command) -> bool:
    """Return whether a menu command makes sense only while the window is showing the caps.

    Such commands are disabled while the window shows a canvas for 2D drawing instead.
    """
    if command.name in ("file.report", "file.holes", "file.proof"):
        return True
    is_shared = command.name.startswith(_FOR_BOTH) or command.name in _ALSO_FOR_BOTH
    return not is_shared and command.menu != ViewMenu.APPEARANCE


class BoardActions:
    def __init__(self, context: Context, mouse: BoardMouse) -> None:
        self._context, self._session, self._mouse = context, context.session, mouse
        self._state = state = context.session.board
        tip = "Invert points, lines, circles and pictures in a circle that you can move"
        switch = context.display_toggle("board", 0, "Show the &board", "B")
        context.commands.submenu(_MENU, 2)
        context.commands.add(replace(switch, menu=_MENU, tip=tip, icon="drafting-compass"))
        for key, (tool, (icon, tip)) in enumerate(_TOOLS.items(), 1):
            choose, chosen = partial(state.choose_tool, tool), partial(self._has_tool, tool)
            self._add(Command(tool, _MENU, 10, tool.capitalize(), choose, (str(key),), tip, None, chosen, icon, "tool"))
        for layer, (text, icon, tip) in _LAYERS.items():
            flip, shown = partial(state.switch, layer), partial(self._shows, layer)
            self._add(Command(layer, _MENU, 30, text, flip, tip=tip, checked=shown, icon=icon))
        self._add(
            Command("chessboard", _MENU, 20, "Add a chessboard", self._add_chessboard, icon="grid-3x3"),
            Command("picture", _MENU, 20, "Add a picture from a file…", self._choose_picture, icon="image"),
            Command("clear", _MENU, 20, "Clear the board", self._clear, icon="trash-2"),
            Command(
                "equator",
                _MENU,
                40,
                "Invert in the equator",
                self._use_equator,
                tip="Move the circle of inversion onto the equator of the sphere, where inversion is a reflection",
                enabled=lambda: not is_equator(state.current.circle),
                icon="flip-vertical-2",
            ),
            Command(
                "snap",
                _MENU,
                40,
                "Snap",
                lambda: setattr(state, "snaps", not state.snaps),
                tip="Snap to tangent, to orthogonal and through the centre. Hold Shift to drag freely",
                checked=lambda: state.snaps,
                icon="magnet",
            ),
        )
        context.picture_dropped.connect(self.open_picture)
        context.session.events.listen(Change.OPENED | Change.LESSON, lambda _: context.runner.drop("picture"))

    def _add(self, *commands: Command) -> None:
        """Add commands to the menus, and make them usable only while the program's sketching tool is open.

        In that tool, the user draws 2D shapes to learn about circle inversion.
        """
        for command in commands:
            enabled = partial(self._is_enabled, command)
            self._context.commands.add(replace(command, name=f"board.{command.name}", enabled=enabled))

    def _is_enabled(self, command: Command) -> bool:
        return self._session.look.board and bool(command.enabled is None or command.enabled())

    def replacements(self) -> list[Command]:
        state, session, usual = self._state, self._session, self._context.commands.table
        leave = usual["view.leave"]

        def is_drawing() -> bool:
            return state.tool is not Tool.MOVE

        def in_lesson(command: Command) -> Command:
            """Return a copy of the Next or Back command that is enabled only while a lesson is playing."""
            # Outside a lesson, it would step through the covering algorithm, which the canvas hides.
            return replace(command, enabled=lambda: session.in_lesson and command.enabled and command.enabled())

        return [
            replace(
                usual["edit.undo"],
                text=lambda: f"&Undo {state.history.undo_name or ''}".strip(),
                run=state.undo,
                enabled=lambda: state.history.undo_name,
            ),
            replace(
                usual["edit.redo"],
                text=lambda: f"&Redo {state.history.redo_name or ''}".strip(),
                run=state.redo,
                enabled=lambda: state.history.redo_name,
            ),
            replace(
                usual["cap.delete"],
                text="&Delete the selected figure",
                run=self._delete,
                enabled=lambda: state.selected is not None,
            ),
            replace(
                leave,
                text=lambda: "Stop drawing" if is_drawing() else leave.title,
                run=lambda: state.choose_tool(Tool.MOVE) if is_drawing() else leave.run(),
                enabled=lambda: is_drawing() or (leave.enabled and leave.enabled()),
            ),
            in_lesson(usual["learn.next"]),
            in_lesson(usual["learn.back"]),
        ]

    def _has_tool(self, tool: Tool) -> bool:
        return self._state.tool is tool

    def _shows(self, layer: BoardOverlay) -> bool:
        return layer in self._state.current.show

    def _delete(self) -> None:
        state = self._state
        if (item := state.selected) is not None:
            state.select(None)
            state.edit(state.current.without(item), "delete")

    def _clear(self) -> None:
        self._state.edit(replace(self._state.current, points={}, shapes=()), "clear")

    def _use_equator(self) -> None:
        board = self._state.current
        self._state.edit(replace(board, circle=EQUATOR, show=board.show | {BoardOverlay.SPHERE}), "circle of inversion")

    def _add_chessboard(self) -> None:
        self._add_and_select(with_chessboard(self._state.current), "chessboard")

    def _add_and_select(self, board: Board, name: str) -> None:
        """Replace the user's drawing with `board`, which has one new shape at the end, and select that shape.

        `name` is the name of the undo step.
        """
        with self._session.events.held():
            self._state.choose_tool(Tool.MOVE)
            if self._mouse.edit(board, name):
                self._state.select(len(board.shapes) - 1)

    def _choose_picture(self) -> None:
        dialogs, patterns = self._context.dialogs, " ".join(f"*{suffix}" for suffix in SUFFIXES)
        kinds = [f"Pictures ({patterns})", "All files (*)"]
        dialog = dialogs.file_dialog("Put a picture on the board", kinds, self.open_picture, "picture folder")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialogs.present(dialog)

    def open_picture(self, path: Path) -> None:
        self._context.runner.submit("picture", lambda _: read_bitmap(path), self._add_picture, self._refused)

    def _add_picture(self, bitmap: Bitmap) -> None:
        if any(shape.bitmap for shape in self._state.current.shapes):
            self._context.say("The board holds one picture, so the new one replaces the old. Undo brings that back.")
        self._add_and_select(with_picture(self._state.current, bitmap), "picture")
        if self._session.look.board:
            self._context.views.reset()

    def _refused(self, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell("Cannot use the picture", f"{error}.")
