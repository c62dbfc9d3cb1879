"""The part of a session that holds the board: its undo history, the chosen tool and what the mouse is doing."""

from __future__ import annotations

from dataclasses import replace

from sphcov_gui.engine.inversive.snapping import Contact
from sphcov_gui.model.board.board import FIRST_BOARD, Board, Item, Show
from sphcov_gui.model.board.dragging import Grip
from sphcov_gui.model.board.drawing import Tool
from sphcov_gui.model.editing.history import History
from sphcov_gui.model.events import Change, Events


class BoardState:
    """The board has an undo history of its own, so that Undo never changes what is out of sight."""

    def __init__(self, events: Events) -> None:
        self._events = events
        self.history = History(FIRST_BOARD)
        self.saved = FIRST_BOARD
        """What the open file holds."""
        self.tool = Tool.MOVE
        self.snaps = True
        self.selected: Item | None = None
        self.hovered: Grip | None = None
        self.preview: Board | None = None
        """The board with the figure that is being drawn."""
        self.contacts: tuple[Contact, ...] = ()
        """What the thing under the mouse has snapped to."""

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
    def is_used(self) -> bool:
        """Whether it differs from the board that a new user finds, so that only a project can hold the work."""
        return self.current != FIRST_BOARD

    def open(self, board: Board | None) -> None:
        """Start afresh from this board, or from the one that a new user finds."""
        self.saved = board or FIRST_BOARD
        self.history, self.tool, self.selected, self.snaps = History(self.saved), Tool.MOVE, None, True
        self._changed()

    def resume(self, history: History[Board], saved: Board) -> None:
        """Carry on with a board that was put aside, as while the caps were reloaded."""
        self.history, self.saved = history, saved
        self._changed()

    def edit(self, board: Board, name: str, gesture: object = None, contacts: tuple[Contact, ...] = ()) -> None:
        """Replace the board, as one step of undo. A ValueError refuses one that is too large to be saved."""
        if problem := board.why_too_large():
            raise ValueError(problem)
        self.history.record(board, name, gesture)
        self._changed(contacts)

    def switch(self, layer: Show) -> None:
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
        """This gives up any figure that is half drawn."""
        self.tool = tool
        self._changed()

    def select(self, item: Item | None) -> None:
        self.selected = item if self.current.has(item) else None
        self._events.emit(Change.BOARD)

    def point_at(self, grip: Grip | None, preview: Board | None = None, contacts: tuple[Contact, ...] = ()) -> None:
        """Say what is under the mouse, and what a click there would draw."""
        if (grip, preview, contacts) != (self.hovered, self.preview, self.contacts):
            self.hovered, self.preview, self.contacts = grip, preview, contacts
            self._events.emit(Change.MARKS)

    def _changed(self, contacts: tuple[Contact, ...] = ()) -> None:
        self.preview, self.hovered, self.contacts = None, None, contacts
        if not self.current.has(self.selected):
            self.selected = None
        self._events.emit(Change.BOARD | Change.FILE)
