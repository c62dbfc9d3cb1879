"""The session's state for the inversion board: its undo history, the chosen tool and what the mouse is over."""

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
    """The inversion board's editing state. It has its own undo history, so that Undo never changes hidden caps."""

    def __init__(self, events: Events) -> None:
        self._events = events
        self.history = History(DEFAULT_BOARD)
        self.saved = DEFAULT_BOARD
        """The board as it is in the open file."""
        self.tool = Tool.MOVE
        self.snaps = True
        self.selected: Item | None = None
        self.hovered: DragTarget | None = None
        self.preview: Board | None = None
        """The board with the figure that is being drawn."""
        self.contacts: tuple[Contact, ...] = ()
        """What the point or shape under the mouse has snapped to."""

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
        """Whether points or shapes were drawn since the board was opened or saved. Moving old ones does not count."""
        now, before = (
            Counter((each.kind, each.label) for each in board.shapes) for board in (self.current, self.saved)
        )
        return bool(now - before or self.current.points.keys() - self.saved.points.keys())

    @property
    def is_used(self) -> bool:
        """Whether the inversion board differs from the default one, so that only a project file can save the work."""
        return self.current != DEFAULT_BOARD

    def open(self, board: Board | None) -> None:
        """Reset the history and the tool, and show this board, or the default board for None."""
        self.saved = board or DEFAULT_BOARD
        self.history, self.tool, self.selected, self.snaps = History(self.saved), Tool.MOVE, None, True
        self._changed()

    def resume(self, history: History[Board], saved: Board) -> None:
        """Restore a board and its undo history that were set aside, for example while the caps were reloaded."""
        self.history, self.saved = history, saved
        self._changed()

    def edit(self, board: Board, name: str, gesture: object = None, contacts: tuple[Contact, ...] = ()) -> None:
        """Replace the inversion board, as an undo step called `name`. Raises a ValueError if it is too large to save.

        Edits with the same `gesture`, as in a drag, undo together. `contacts` are what the mouse has snapped to.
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
        """Record what the mouse hovers over on the inversion board, so that the views can highlight it.

        `grip` is the part under the mouse, `preview` the board as a click would leave it, and `contacts` the snap
        targets.
        """
        if (target, preview, contacts) != (self.hovered, self.preview, self.contacts):
            self.hovered, self.preview, self.contacts = target, preview, contacts
            self._events.emit(Change.MARKS)

    def _changed(self, contacts: tuple[Contact, ...] = ()) -> None:
        self.preview, self.hovered, self.contacts = None, None, contacts
        if not self.current.has(self.selected):
            self.selected = None
        self._events.emit(Change.BOARD | Change.FILE)
