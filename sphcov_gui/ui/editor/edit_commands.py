"""The Edit menu's commands: undo, redo, and adding, deleting, disabling and renaming caps."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.editing import repairs
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.widgets import sentence


class EditCommands:
    def __init__(self, context: Context, rename: Callable[[int], None]) -> None:
        """Register the Edit menu's commands.

        `rename` is a callback that takes a cap's index and lets the user type a label for that cap.
        """
        self._context, self._session, self.rename = context, context.session, rename
        self.in_table: list[int] = []
        """The indices of the caps that are selected in the table of caps, where several can be selected at once."""
        self._session.events.listen(Change.SELECTION, self._selected)
        context.commands.add(*self._commands())

    @property
    def chosen(self) -> list[int]:
        """The indices of the selected caps, on which commands such as Delete act."""
        selected = self._session.selected_row
        if selected is None:
            return []
        return self.in_table if self.in_table and self._context.side_panel.current == "caps" else [selected]

    def _selected(self, change: Change) -> None:
        if change & Change.OPENED or self._session.selected_row not in self.in_table:
            self.in_table = []

    def _commands(self) -> list[Command]:
        session = self._session

        def named(verb: str, name: str | None) -> str:
            return f"{verb} {(name or '').replace('&', '&&')}".rstrip()

        return [
            Command(
                "edit.undo",
                "Edit",
                10,
                lambda: named("&Undo", session.history.undo_name),
                self._undo,
                ("Ctrl+Z",),
                "Undo the last edit",
                lambda: session.history.undo_name,
                icon="undo-2",
            ),
            Command(
                "edit.redo",
                "Edit",
                10,
                lambda: named("&Redo", session.history.redo_name),
                self._redo,
                ("Ctrl+Y", "Ctrl+Shift+Z"),
                "Redo the edit",
                lambda: session.history.redo_name,
                icon="redo-2",
            ),
            Command(
                "cap.add",
                "Edit",
                40,
                "&Add a cap",
                lambda: self.add(self._point_for_new_cap()),
                ("Ctrl+Shift+A", "Insert"),  # a MacBook has no Insert
                "Add a cap where one is most needed",
            ),
            Command(
                "cap.delete",
                "Edit",
                40,
                lambda: named("&Delete", _name(self.chosen)),
                lambda: self.delete(self.chosen),
                ("Backspace", "Delete") if sys.platform == "darwin" else ("Delete", "Backspace"),
                "Delete the selected caps",
                lambda: self.chosen,
            ),
            Command(
                "cap.switch",
                "Edit",
                40,
                lambda: "&Switch off" if self._any_on(self.chosen) or not self.chosen else "&Switch on",
                lambda: self.switch(self.chosen),
                tip="A cap that is switched off keeps its number, and covers nothing",
                enabled=lambda: self.chosen,
            ),
            Command(
                "cap.rename",
                "Edit",
                40,
                "Rena&me",
                lambda: self.rename(cast(int, session.selected_row)),
                ("F2",),
                "Type a label for the selected cap",
                lambda: self.chosen,
            ),
        ]

    def _undo(self) -> None:
        self._context.say(f"Undone: {self._session.history.undo_name}")
        self._session.undo()

    def _redo(self) -> None:
        self._context.say(f"Redone: {self._session.history.redo_name}")
        self._session.redo()

    def _point_for_new_cap(self) -> Floats:
        """Return the point of the sphere at which the command "Add a cap" centres the new cap.

        This is the point farthest from all caps, within the uncovered area that is selected. If the caps already cover,
        it is a point where a gap would open if they shrank. If no such point is known yet, a point near the middle of
        the displayed sphere is used.
        """
        session = self._session
        spot = session.analysis.selected_hole
        if spot and len(session.document.caps):
            return spot.point
        view = self._context.views.left
        pick = view.pick(np.array([-0.15, 0.1]) * min(view.size))  # off centre, to avoid the draggable pole marker
        node = session.level.node
        return node.lift_to_root(pick.point if pick else session.level.focus)[-1]

    def add(self, point: Floats) -> None:
        session = self._session
        in_sections = session.document.dimension > 3
        try:
            with session.events.held():
                # Fix the pole of inversion, or it would jump into the first cap.
                if session.pole is None and not len(session.document):
                    session.set_pole(session.tree.root.chart.pole)
                session.edit(repairs.with_cap_at(session.document, point), f"add cap {len(session.document) + 1}")
                # Otherwise the displayed slice would move to the next least-covered point.
                if in_sections and not session.walk.step.shown:
                    session.visit(point)
                session.select(len(session.document) - 1)
        except ValueError as error:
            self._context.dialogs.tell("No cap was added", sentence(error))

    def delete(self, numbers: Sequence[int]) -> None:
        document = self._session.document
        self._session.edit(document.without(numbers), f"delete {_name(numbers)}")
        renumbered = min(numbers) < len(document) - len(numbers)
        self._context.say(f"Deleted {_name(numbers)}." + " Later caps have new numbers." * renumbered)

    def switch(self, numbers: Sequence[int]) -> None:
        """Disable the caps at the indices in `numbers` if any of them is enabled. Otherwise enable them all."""
        document, on = self._session.document, not self._any_on(numbers)
        self._session.edit(
            document.with_values(list(numbers), enabled=on), f"switch {'on' if on else 'off'} {_name(numbers)}"
        )

    def _any_on(self, numbers: Sequence[int]) -> bool:
        return bool(self._session.document.enabled[list(numbers)].any())


def _name(numbers: Sequence[int]) -> str:
    if not numbers:
        return ""
    return f"cap {numbers[0] + 1}" if len(numbers) == 1 else words.count(len(numbers), "cap")
