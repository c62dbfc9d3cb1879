"""The Tools menu's commands that close holes (uncovered areas), and that find caps which the others make redundant."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtCore import QObject, pyqtSignal

from sphcov_gui.engine import Cancelled, Monitor, Verdict
from sphcov_gui.engine.holes.survey import Hole
from sphcov_gui.engine.repair import redundant_caps
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing import repairs
from sphcov_gui.model.editing.repairs import Repair
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.widgets import sentence


class RepairCommands(QObject):
    changed = pyqtSignal(arguments=[])

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self.last: Repair | None = None
        """The latest automatic edit that was made to close an uncovered area of the sphere.

        It is None if there was no such edit, or if the caps have changed since.
        """
        self._working_on: Document | None = None
        self._session.events.listen(Change.CAPS, self._edited)
        context.commands.add(*self._commands())

    def _commands(self) -> list[Command]:
        analysis = self._session.analysis

        def fails() -> bool:
            return self._working_on is None and analysis.verdict is Verdict.UNCOVERED

        def command(name: str, text: str, run: Callable[[], None], tip: str, needs: Callable[[], object]) -> Command:
            return Command(f"repair.{name}", "Tools", 10, text, run, (), tip, lambda: fails() and needs())

        return [
            command(
                "grow_all",
                "Gro&w all caps by just enough",
                partial(self._start, repairs.grow_all),
                "Closes every hole: each cap grows by the depth of the deepest",
                lambda: len(analysis.caps),
            ),
            command(
                "grow_border",
                "Grow only the &bordering caps",
                partial(self._start_at_hole, repairs.grow_border),
                "Closes the chosen hole: the caps around it grow by its depth",
                # the border is not fully known until the holes are listed
                lambda: len(analysis.caps) and analysis.listed_holes,
            ),
            command(
                "add",
                "Add a cap at the &deepest point",
                partial(self._start_at_hole, repairs.add_at_deepest),
                "Puts one cap of the usual angle in the chosen hole",
                lambda: True,
            ),
            command(
                "add_all",
                "Add caps &until covered",
                partial(self._start, repairs.add_until_covered),
                "Closes every hole with more caps of the usual angle. A hole that fits in one cap gets just one",
                lambda: True,
            ),
            command(
                "move",
                "Close it by mo&ving caps",
                partial(self._start, repairs.move_until_covered),
                "Tries to close every hole by moving the centres, with no cap added or resized",
                lambda: len(analysis.caps),
            ),
        ]

    def _start_at_hole(self, work: Callable[[Document, Hole, Monitor], Repair]) -> None:
        if hole := self._session.analysis.selected_hole:
            self._start(lambda document, monitor: work(document, hole, monitor))

    def _start(self, work: Callable[[Document, Monitor], Repair]) -> None:
        self._working_on = document = self._session.document
        self._context.runner.submit("repair", partial(work, document), self._done, self._failed)

    def _done(self, repair: Repair) -> None:
        self._working_on = None
        session = self._session
        count = len(session.document)
        added = len(repair.document) > count
        try:
            with session.events.held():
                session.edit(repair.document, repair.name)
                if added:  # or the views would move to the next least-covered point
                    session.visit(repair.document.centers[count])
                    session.select(count)
        except ValueError as error:
            self._failed(error)
            return
        self.last = repair
        self._context.say(repair.account)
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self._working_on = None
        self._context.commands.refresh()
        if isinstance(error, Cancelled):
            self._context.say("The repair was cancelled. Nothing has changed.")
        else:
            self._context.dialogs.tell("The hole was not closed", f"{sentence(error)} Nothing has changed.")

    def _edited(self, _: Change) -> None:
        document = self._session.document
        if self._working_on is not None and self._working_on is not document:
            self._working_on = None
            self._context.runner.drop("repair")
            self._context.say("The repair was given up, because the caps have changed.")
        if self.last and self.last.document is not document:
            self.last = None
            self.changed.emit()


class RedundancySearch(QObject):
    changed = pyqtSignal(arguments=[])
    found = pyqtSignal(arguments=[])

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self._searched_document: Document | None = None
        self._mask: NDArray[np.bool_] | None = None
        self._stale = False
        self._session.events.listen(Change.CAPS, self._edited)
        context.commands.add(
            Command(
                "tools.redundant",
                "Tools",
                20,
                "Show &redundant caps",
                self._toggle,
                tip="Mark each cap that the other caps cover completely",
                enabled=lambda: len(self._session.document.caps) and self._session.document.has_angle,
                checked=lambda: self.asked,
            )
        )

    @property
    def asked(self) -> bool:
        return self._searched_document is not None

    @property
    def mask(self) -> NDArray[np.bool_] | None:
        """For each cap, whether the other caps cover it completely. It is None until that has been computed.

        If only a region of the sphere must be covered, only the part of a cap within that region counts.
        """
        return self._mask if self._searched_document is self._session.document else None

    @property
    def account(self) -> str:
        if self._mask is None:
            if self.asked:
                return "Looking for redundant caps…"
            return "The caps have changed, so the redundant ones must be found again." * self._stale
        many = int(self._mask.sum())
        if many < 2:
            wording = self._session.document.wording
            which = words.sentence_case(wording.caps(np.flatnonzero(self._mask)))
            part = "all of it that is in the region" if wording.region else "all of it"
            return f"{which} is redundant: the others cover {part}." if many else "No cap is redundant."
        return f"{many:,} caps are redundant. Any one can be removed, but removing two may leave a hole."

    def _toggle(self) -> None:
        if self.asked:
            self._forget()
            return
        self._searched_document = document = self._session.document
        job = partial(redundant_caps, document.orbits, region=document.region, symmetry=document.symmetry)
        self._context.runner.submit("redundant", job, partial(self._done, document), self._failed)
        self.changed.emit()

    def _done(self, document: Document, rows: tuple[int, ...]) -> None:
        self._mask = np.zeros(len(document), dtype=bool)
        self._mask[document.orbit_numbers[list(rows)]] = True
        self._context.say(self.account)
        self.changed.emit()
        self.found.emit()

    def _failed(self, error: Exception) -> None:
        self._forget()
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell("The redundant caps were not found", sentence(error))

    def _edited(self, change: Change) -> None:
        if change & Change.OPENED:
            self._forget()
        elif self.asked and self._searched_document is not self._session.document:
            self._forget(stale=True)

    def _forget(self, stale: bool = False) -> None:
        self._context.runner.drop("redundant")
        self._searched_document, self._mask, self._stale = None, None, stale
        self._context.commands.refresh()
        self.changed.emit()
