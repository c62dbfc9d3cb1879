"""Turns clicks and drags into edits, on a canvas where users draw shapes and see them inverted in a circle."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import Qt

from sphcov_gui.engine.inversive.snapping import Contact
from sphcov_gui.model.board.board import CENTER, MOST_ANCHORS, Board, BoardShape, ShapeKind
from sphcov_gui.model.board.dragging import BoardCursor, DragTarget, drag_target_at, dragged
from sphcov_gui.model.board.drawing import Tool, UnfinishedShape, point_under
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import words
from sphcov_gui.scene.figures.board.base import BoardFigure
from sphcov_gui.scene.figures.board.plane import BoardPlane
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.mouse import Drag, MouseTools, Pointer

_PEN_STEP = 2.5  # pixels between the points of a stroke


class BoardMouse:
    def __init__(self, context: Context) -> None:
        self._context, self._session, self._state = context, context.session, context.session.board
        self.tools = MouseTools(
            drags=[self._drag_at],
            clicks=[self._click],
            double_clicks=[self._double_click],
            releases=[self._release],
            hovers=[self._hover],
        )
        self._sketch: UnfinishedShape | None = None
        """The shape that the user is part-way through drawing, with the clicks made so far, or None."""
        self._stroke: list[complex] = []
        self._is_drawing_by_drag = False
        self._after_last_move: Board | None = None
        """The user's drawing of shapes, as the current mouse drag last left it.

        If something else changes the drawing, such as Undo, the rest of the drag is ignored.
        """
        self._started_with = self._state.tool, self._state.current
        self._session.events.listen(Change.BOARD | Change.LOOK, self._follow)

    def edit(self, board: Board, name: str, gesture: object = None, contacts: tuple[Contact, ...] = ()) -> bool:
        """Replace the user's drawing of shapes with `board`, as an undo step called `name`. Return whether that worked.

        A drawing that is too large to save is refused, with a message. Edits with the same `gesture` token, such as all
        the moves of one drag, undo together. `contacts` are the points or curves that the mouse has snapped to.
        """
        if problem := board.why_too_large():
            self._context.say(f"{words.sentence_case(problem)}.")
            return False
        self._state.edit(board, name, gesture, contacts)
        return True

    def _follow(self, _: Change) -> None:
        """Discard any half-drawn shape when the user picks another drawing tool, or when the drawing itself changes."""
        state, (tool, board) = self._state, self._started_with
        if state.tool is not tool or state.current is not board:
            self._started_with = state.tool, state.current
            self._sketch, self._stroke, self._is_drawing_by_drag = None, [], False
        self.tools.drawing = state.tool is not Tool.MOVE

    def _mouse(self, pointer: Pointer) -> BoardCursor | None:
        figure = pointer.view.figure
        mouse = figure.mouse_at(pointer.view.blank(), pointer.pixel) if isinstance(figure, BoardFigure) else None
        is_free = bool(pointer.modifiers & Qt.KeyboardModifier.ShiftModifier) or not self._state.snaps
        return mouse and replace(mouse, snaps=not is_free)

    def _draws(self, pointer: Pointer) -> bool:
        """Return whether a click at `pointer` would draw a point or shape, rather than select one.

        It would if a drawing tool is chosen, and the mouse is over the flat canvas on which the user draws.
        """
        return self._state.tool is not Tool.MOVE and isinstance(pointer.view.figure, BoardPlane)

    def _target(self, pointer: Pointer, mouse: BoardCursor) -> DragTarget | None:
        if isinstance(pointer.view.figure, BoardPlane):
            return drag_target_at(self._state.current, mouse)
        # On the sphere shapes cannot be grabbed, which leaves room for drags that rotate it.
        return drag_target_at(replace(self._state.current, shapes=()), mouse)

    def _drag_at(self, pointer: Pointer) -> Drag | None:
        state = self._state
        if (start := self._mouse(pointer)) is None:
            return None
        if self._draws(pointer):
            if state.tool is Tool.PEN:
                return partial(self._draw_freehand, start)
            if state.tool is not Tool.POINT or not point_under(state.current, start):
                return partial(self._draw_by_drag, start)
        target = self._target(pointer, start)
        # A drag that starts on nothing is left to the view, which pans or rotates.
        return partial(self._move, state.current, target, start, object()) if target else None

    def _move(self, before: Board, target: DragTarget, start: BoardCursor, gesture: object, pointer: Pointer) -> None:
        state, mouse = self._state, self._mouse(pointer)
        if mouse is None or not (state.current is before or state.current is self._after_last_move):
            return
        board, contacts = dragged(before, target, start, mouse)
        is_inversion = target.item in (None, CENTER)
        with self._session.events.held():
            if self.edit(board, "circle of inversion" if is_inversion else "move", gesture, contacts):
                self._after_last_move = board
                state.point_at(target, None, contacts)
                if not is_inversion:
                    state.select(target.item)

    def _draw_by_drag(self, start: BoardCursor, pointer: Pointer) -> None:
        """Draw a figure by dragging, which counts as one click where the drag starts and another where it ends."""
        if self._state.tool in (Tool.MOVE, Tool.PEN):
            return
        if not self._is_drawing_by_drag and self._sketch is None and self._state.tool is not Tool.POINT:
            self._place(start)
        self._is_drawing_by_drag = True
        self._hover(pointer)

    def _draw_freehand(self, start: BoardCursor, pointer: Pointer) -> None:
        state, mouse = self._state, self._mouse(pointer)
        if mouse is None or state.tool is not Tool.PEN:
            return
        self._stroke = stroke = self._stroke or [start.at]
        if abs(mouse.at - stroke[-1]) >= _PEN_STEP * mouse.pixel:
            stroke.append(mouse.at)
            if len(stroke) > MOST_ANCHORS:
                self._stroke = [*stroke[:-1:2], stroke[-1]]
            state.point_at(None, state.current.with_shape(BoardShape(ShapeKind.STROKE, tuple(self._stroke))))

    def _release(self, pointer: Pointer) -> None:
        stroke, self._stroke, self._after_last_move = self._stroke, [], None
        was_drawing, self._is_drawing_by_drag = self._is_drawing_by_drag, False
        if len(stroke) > 1:
            self.edit(self._state.current.with_shape(BoardShape(ShapeKind.STROKE, tuple(stroke))), "stroke")
        elif was_drawing and (mouse := self._mouse(pointer)):
            self._place(mouse)
        self._hover(pointer)

    def _click(self, pointer: Pointer) -> bool:
        mouse = self._mouse(pointer)
        if mouse and self._draws(pointer):
            if self._state.tool is not Tool.PEN:
                self._place(mouse)
        else:
            target = mouse and self._target(pointer, mouse)
            self._state.select(target.item if target else None)
        return True

    def _double_click(self, pointer: Pointer) -> bool:
        """Finish the polygon that the user is drawing, if there is one, and return whether there was.

        The first click of the double-click has already placed the last corner.
        """
        if self._sketch and self._sketch.tool is Tool.POLYGON:
            return self._click(pointer)
        return False

    def _next_sketch(self, mouse: BoardCursor) -> UnfinishedShape:
        return (self._sketch or UnfinishedShape(self._state.tool, self._state.current)).clicked(mouse)

    def _place(self, mouse: BoardCursor) -> None:
        state, sketch = self._state, self._next_sketch(mouse)
        if not sketch.is_done:  # a shape enters the undo history only once it is complete
            self._sketch = sketch
            state.point_at(None, sketch.board, sketch.contacts)
            return
        self._sketch = None
        with self._session.events.held():
            if sketch.board != state.current and not self.edit(sketch.board, sketch.tool):
                return
            if sketch.tool is Tool.POINT:
                state.select(str(sketch.anchors[0]))
            else:
                state.select(len(sketch.board.shapes) - 1)
                state.choose_tool(Tool.MOVE)

    def _hover(self, pointer: Pointer | None) -> None:
        """Highlight the drawn point or shape that is under the mouse, or preview what a click there would draw.

        `pointer` is None when the mouse has left the canvas.
        """
        mouse, so_far = self._mouse(pointer) if pointer else None, self._sketch.board if self._sketch else None
        if pointer is None or mouse is None or (self._draws(pointer) and self._state.tool is Tool.PEN):
            self._state.point_at(None, so_far)
        elif self._draws(pointer):
            sketch = self._next_sketch(mouse)
            self._state.point_at(None, sketch.board, sketch.contacts)
        else:
            self._state.point_at(self._target(pointer, mouse), so_far)
