"""The undo history, current tool and selection of a canvas where users draw shapes and invert them in a circle."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from sphcov_gui.engine.inversive.snapping import Contact
from sphcov_gui.model.board.board import DEFAULT_BOARD, Board, BoardOverlay, Item
from sphcov_gui.model.board.dragging import DragTarget
from sphcov_gui.model.board.drawing import Tool
from sphcov_gui.model.editing.history import History
from sphcov_gui.model.events import Change, Events


class BoardState:
    """The editing state of a canvas on which users draw shapes and see them inverted in a circle.

    This canvas is a teaching tool that is shown in place of the caps. It has its own undo history, so that Undo never
    changes caps that the user cannot see.
    """

    def __init__(self, events: Events) -> None:
        self._events = events
        self.history = History(DEFAULT_BOARD)
        self.saved = DEFAULT_BOARD
        """The user's drawing of points and shapes as it was last opened or saved, for detecting unsaved changes."""
        self.tool = Tool.MOVE
        self.snaps = True
        self.selected: Item | None = None
        self.hovered: DragTarget | None = None
        self.preview: Board | None = None
        """A preview of the user's 2D drawing that includes a shape still being drawn, or None if there is none."""
        self.contacts: tuple[Contact, ...] = ()
        """The points and curves to which the mouse has snapped, while the user draws or drags a figure."""

    @property
    def current(self) -> Board:
        return self.history.document

    @property
    def shown(self) -> Board:
        return self.preview or self.current

    @property
    def modified(self) -> bool:
        return self.current != self.saved

    @property
    def has_new_figures(self) -> bool:
        """Whether the user has added points or shapes to their drawing since it was opened or saved.

        Moving existing points or shapes does not count.
        """
        now, before = (
            Counter((each.kind, each.label) for each in board.shapes) for board in (self.current, self.saved)
        )
        return bool(now - before or self.current.points.keys() - self.saved.points.keys())

    @property
    def is_used(self) -> bool:
        """Whether the user's drawing of points and shapes differs from the built-in sample drawing."""
        # This matters when saving, since only a project file can hold a drawing.
        return self.current != DEFAULT_BOARD

    def open(self, board: Board | None) -> None:
        """Start editing `board`, a drawing of points and shapes. None opens the built-in sample drawing.

        The undo history, the selection and the drawing tool are reset.
        """
        self.saved = board or DEFAULT_BOARD
        self.history, self.tool, self.selected, self.snaps = History(self.saved), Tool.MOVE, None, True
        self._changed()

    def resume(self, history: History[Board], saved: Board) -> None:
        """Go back to editing an earlier drawing of points and shapes, with its undo history intact.

        `history` holds the drawing and its undo steps. `saved` is the version of the drawing that was last opened or
        saved.
        """
        self.history, self.saved = history, saved
        self._changed()

    def edit(self, board: Board, name: str, gesture: object = None, contacts: tuple[Contact, ...] = ()) -> None:
        """Replace the user's drawing of points and shapes with `board`, as an undo step called `name`.

        Edits with the same `gesture` token, such as all the moves of one drag, undo together. `contacts` are the points
        or curves that the mouse has snapped to. Raises a ValueError if the drawing is too large to save.
        """
        if problem := board.why_too_large():
            raise ValueError(problem)
        self.history.record(board, name, gesture)
        self._changed(contacts)

    def switch(self, layer: BoardOverlay) -> None:
        board = self.current
        self.edit(replace(board, show=board.show ^ {layer}), f"{'hide' if layer in board.show else 'show'} {layer}")

    def undo(self) -> None:
        if self.history.undo_name:
            self.history.undo()
            self.selected = None
            self._changed()

    def redo(self) -> None:
        if self.history.redo_name:
            self.history.redo()
            self.selected = None
            self._changed()

    def choose_tool(self, tool: Tool) -> None:
        """Switch to this drawing tool, and discard any half-drawn figure."""
        self.tool = tool
        self._changed()

    def select(self, item: Item | None) -> None:
        self.selected = item if self.current.has(item) else None
        self._events.emit(Change.BOARD)

    def point_at(
        self, target: DragTarget | None, preview: Board | None = None, contacts: tuple[Contact, ...] = ()
    ) -> None:
        """Record what the mouse is hovering over in the user's drawing of shapes, so that it can be highlighted.

        `target` is the point or shape under the mouse. `preview` is the drawing as it would be after a click.
        `contacts` are the points or curves that the mouse has snapped to.
        """
        if (target, preview, contacts) != (self.hovered, self.preview, self.contacts):
            self.hovered, self.preview, self.contacts = target, preview, contacts
            self._events.emit(Change.MARKS)

    def _changed(self, contacts: tuple[Contact, ...] = ()) -> None:
        self.preview, self.hovered, self.contacts = None, None, contacts
        if not self.current.has(self.selected):
            self.selected = None
        self._events.emit(Change.BOARD | Change.FILE)
