"""The editor, with which the user changes the caps until they cover the sphere.

The user can edit by menu, by mouse or in a table, or have uncovered areas closed automatically. The editor can also
list the uncovered areas, and the caps that contain a chosen point. Start with `edit_commands.py`.
"""

from __future__ import annotations

from functools import partial
from typing import cast

from sphcov_gui.engine import Verdict
from sphcov_gui.model.events import Change
from sphcov_gui.model.look import Coloring
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor.caps_page import CapsPage
from sphcov_gui.ui.editor.edit_commands import EditCommands
from sphcov_gui.ui.editor.holes_page import HolesPage
from sphcov_gui.ui.editor.mouse import EditorMouse
from sphcov_gui.ui.editor.probe_page import ProbePage
from sphcov_gui.ui.editor.repair_commands import RedundancySearch, RepairCommands
from sphcov_gui.ui.shared.commands import Command, ViewMenu
from sphcov_gui.ui.shared.places import Place

_COLORINGS = {
    Coloring.CAP: "&Cap",
    Coloring.COUNT: "How &many caps cover",
    Coloring.CLEARANCE: "C&learance",
}


class Editor:
    def __init__(self, context: Context) -> None:
        self._context, self._session, panel = context, context.session, context.side_panel
        self.edit_commands = EditCommands(context, self._rename)
        self.repair_commands = RepairCommands(context)
        self.redundancy = RedundancySearch(context)
        self.mouse = EditorMouse(context, self.edit_commands)
        caps = partial(CapsPage, context, self.edit_commands, self.redundancy)
        panel.add_page("caps", "&Caps", caps, "Ctrl+1", "The table of caps, to sort, filter and type into", "table-2")
        holes = partial(HolesPage, context, self.repair_commands)
        panel.add_page("holes", "H&oles", holes, "Ctrl+2", "Every hole, and the ways to close it", "circle-dashed")
        probe = partial(ProbePage, context, self.edit_commands)
        panel.add_page("probe", "&Probe", probe, "Ctrl+3", "Which caps contain a point", "crosshair")
        context.commands.add(*self._commands())
        self.redundancy.found.connect(self._show_redundant)

        # These buttons stand beside the verdict, and offer what to do next.
        self.repair = context.commands.button("tools.repair", "Repair")
        self.first_cap = context.commands.button("cap.add")
        for button in (self.repair, self.first_cap):
            context.places.add(Place.BESIDE_VERDICT, button)
            button.hide()
        self._session.events.listen(Change.ANALYSIS | Change.CAPS, self._update_buttons)
        # The panel widens so that a pair of angles fits in the table. Longer rows of coordinates scroll.
        self._session.events.listen(Change.OPENED, lambda _: panel.widen(bool(self._session.document.terms.pair)))

    def _commands(self) -> list[Command]:
        session, menu = self._session, ViewMenu.COLOR

        def is_chosen(coloring: Coloring) -> bool:
            return session.look.coloring is coloring

        colorings = [
            Command(
                f"color.{each}",
                menu,
                30,
                text,
                partial(session.set_look, coloring=each),
                checked=partial(is_chosen, each),
                choice="coloring",
            )
            for each, text in _COLORINGS.items()
        ]
        return [
            *colorings,
            Command("color.next", menu, 40, "&Next colouring", self._next_coloring, ("C",)),
            Command(
                "tools.repair",
                "Tools",
                10,
                "Repair…",
                partial(self._context.side_panel.open_page, "holes"),
                ("Ctrl+R",),
                "Show the ways to close the hole",
                icon="wrench",
            ),
            Command("tools.probe", "Tools", 20, "&Probe a point…", self._probe, ("P",), "Type or paste a point"),
        ]

    def _next_coloring(self) -> None:
        order = list(_COLORINGS)
        coloring = order[(order.index(self._session.look.coloring) + 1) % len(order)]
        self._session.set_look(coloring=coloring)
        self._context.say(f"Coloured by {_COLORINGS[coloring].replace('&', '').lower()}")

    def _rename(self, number: int) -> None:
        self._context.side_panel.open_page("caps")
        cast(CapsPage, self._context.side_panel.page("caps")).rename(number)

    def _probe(self) -> None:
        self._context.side_panel.open_page("probe")
        cast(ProbePage, self._context.side_panel.page("probe")).focus()

    def _show_redundant(self) -> None:
        self._context.side_panel.open_page("caps")
        cast(CapsPage, self._context.side_panel.page("caps")).list_redundant()

    def _update_buttons(self, change: Change) -> None:
        verdict, empty = self._session.analysis.verdict, not len(self._session.document)
        self.first_cap.setVisible(empty)
        if verdict or empty or change & Change.OPENED:  # the button stays while an edit is checked
            self.repair.setVisible(verdict is Verdict.UNCOVERED and not empty)
