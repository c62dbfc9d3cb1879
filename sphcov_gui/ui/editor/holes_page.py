"""The side panel's Holes page, which lists the uncovered areas of the sphere and offers ways to close them."""

from __future__ import annotations

from functools import partial
from typing import Any

from PyQt6.QtCore import QModelIndex, QTimer
from PyQt6.QtWidgets import QWidget

from sphcov_gui.engine.holes.survey import Hole, Survey
from sphcov_gui.model.editing.cap_rows import are_degrees
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import hole_words, words
from sphcov_gui.model.text.region_words import spoken_order
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.typed import point_prompt
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor.repair_commands import RepairCommands
from sphcov_gui.ui.editor.tables import CallbackTableModel, CompactTable, Role
from sphcov_gui.ui.shared.side_panel import SidePage
from sphcov_gui.ui.shared.widgets import (
    column,
    copy_text,
    paragraph,
    plain_button,
    row,
    show_text,
    text_label,
    tooltip,
    wide,
)

# During a drag each search for holes takes a moment. The old list stays for this many milliseconds, to avoid flicker.
_KEEP_OLD_LIST_MS = 150
_ROWS_MEASURED = 30
_MAX_MEASURED, _MAX_NAMED, _MAX_IN_A_TIP = 5, 12, 60  # limits on the bordering caps that are listed
_NUMBER, _DEPTH, _SIZE, _PLACE, _BORDER = range(5)


class HolesPage(SidePage):
    def __init__(self, context: Context, repair_commands: RepairCommands) -> None:
        super().__init__(context.session, Change.CAPS | Change.ANALYSIS | Change.LOOK)
        self._context, self._repair_commands, commands = context, repair_commands, context.commands
        self._survey: Survey | None = None
        self._following = False
        self.heading, self.summary = text_label(name="heading"), paragraph()
        self.rows = CallbackTableModel()
        self.table = CompactTable("Holes, deepest first", self.rows)
        self.chosen, self.border, self.point = paragraph(name="heading"), paragraph(), paragraph()
        self.copy = plain_button("Copy the point", "Copy its coordinates, with all their digits", self._copy)
        self._why = commands.button("step.why", "Why?")
        self._details, self._repairs, self._outcome = QWidget(), QWidget(), QWidget()
        details = column(self.chosen, self.border, self.point, row(self.copy, self._why, None))
        details.setSpacing(3)
        self._details.setLayout(details)
        ways = [
            wide(commands.button(f"repair.{name}")) for name in ("grow_all", "grow_border", "add", "add_all", "move")
        ]
        repairs = column(text_label("Repair", "heading"), *ways, margins=(0, 4, 0, 0))
        repairs.setSpacing(3)
        self._repairs.setLayout(repairs)
        self.account = paragraph()
        outcome = row(self.account, commands.button("edit.undo", "Undo"), margins=(0, 4, 0, 0))
        outcome.setStretch(0, 1)
        self._outcome.setLayout(outcome)
        box = column(
            row(self.heading, None, commands.button("file.holes", "Save the list…")),
            self.summary,
            self.table,
            self._details,
            self._outcome,
            self._repairs,
            wide(commands.button("tools.redundant")),
            margins=(0, 4, 0, 0),
        )
        box.setStretchFactor(self.table, 1)
        self.setLayout(box)

        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._show)
        self.table.selection.currentRowChanged.connect(self._choose)
        self.table.clicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        repair_commands.changed.connect(self._show_outcome)

    def refresh(self, change: Change) -> None:
        analysis = self.session.analysis
        analysis.want_survey()
        if analysis.survey or analysis.problem or change & Change.OPENED:
            self._timer.stop()
            self._show()
        elif not self._timer.isActive():
            self._timer.start(_KEEP_OLD_LIST_MS)

    def _show_outcome(self) -> None:
        last = self._repair_commands.last
        self.account.setText(last.account if last else "")
        self._outcome.setVisible(last is not None)
        # After a repair its button stays, so that a second click cannot land on something else.
        if last or self.session.analysis.verdict:
            self._repairs.setVisible(last is not None or self.session.analysis.verdict == "uncovered")

    def _show(self) -> None:
        analysis, wording = self.session.analysis, self.session.document.wording
        survey, spots, spot = analysis.survey, analysis.listed_holes, analysis.selected_hole
        self._show_outcome()
        if survey is None or spot is None or not spots:
            self._survey = None
            self.rows.clear()
            self._details.hide()
            if spot and hole_words.is_hole(spot) and analysis.problem:  # the one hole that came with the verdict
                self._describe(spot, "Hole 1:")
            self.heading.setText("No holes" if survey else "No list of holes" if analysis.problem else "Looking…")
            again = "" if analysis.out_of_reach else f" {self._context.commands.key_of('tools.recheck')} checks again."
            show_text(self.summary, analysis.problem and f"{words.sentence_case(analysis.problem)}.{again}")
            return
        heading, summary = hole_words.overview(wording, survey)
        self.heading.setText(heading)
        show_text(self.summary, summary)
        size, index = hole_words.measure_name(wording, survey), spots.index(spot)
        self._following = True
        try:
            if survey is not self._survey:
                self._survey = survey
                first = ("Hole", "Depth") if survey.holes else ("Spot", "To spare")
                titles = (*first, size or "", point_prompt(wording.dimension, wording.terms), "Caps")
                self.rows.fill(titles, len(spots), partial(_cell, wording, spots))
            self._fit(wording, spots)
            self.table.setColumnHidden(_SIZE, size is None)
            self.table.setColumnHidden(_PLACE, not are_degrees(self.session.document))
            self.table.selectRow(index)
        finally:
            self._following = False
        self._describe(spot, f"{'Hole' if survey.holes else 'Spot'} {index + 1}:")

    def _fit(self, wording: Wording, spots: tuple[Hole, ...]) -> None:
        measured = (*spots[:_ROWS_MEASURED], spots[-1])
        depths = ["To spare", *(hole_words.depth_of(wording, spot) + "0" for spot in measured)]
        sizes = [hole_words.measure(wording, spot) + "0" for spot in measured]
        # A column of plain cap numbers shrinks to the panel's width. One with labels keeps its width, and scrolls.
        labelled = measured if any(wording.labels) else ()
        borders = [hole_words.bare_border(wording, spot, _MAX_MEASURED) for spot in labelled]
        places = [point_prompt(wording.dimension, wording.terms), *(_place(wording, spot) for spot in measured)]
        widest = [max(texts, key=len) for texts in (depths, sizes, places, ["Caps", *borders])]
        self.table.fit(
            [max(f"{len(spots):04}  {hole_words.copies_mark(wording, spot)}".strip() for spot in measured), *widest]
        )

    def _describe(self, spot: Hole, name: str) -> None:
        wording, is_hole = self.session.document.wording, hole_words.is_hole(spot)
        deepest = is_hole and self.session.analysis.deepest
        rotation = ", as an angle of rotation" * bool(wording.terms.rotation)
        self.chosen.setText(f"{name} {hole_words.depth_phrase(wording, spot, 6)}{rotation}")
        self.border.setText(words.sentence_case(hole_words.border(wording, spot, _MAX_NAMED)))
        self.point.setText(f"{'Deepest at' if deepest else 'At'} {hole_words.place(wording, spot)}")
        self.point.setToolTip(tooltip(wording.copyable(spot.point)))
        self._why.setVisible(is_hole)
        self._details.show()

    def _choose(self, index: QModelIndex) -> None:
        session = self.session
        if (
            self._following
            or not index.isValid()
            or self._survey is None
            or self._survey is not session.analysis.survey
        ):
            return
        spot = session.analysis.listed_holes[index.row()]
        if spot is not session.analysis.selected_hole:
            session.select_hole(spot)
        session.zoom_to_hole()

    def _copy(self) -> None:
        if spot := self.session.analysis.selected_hole:
            copy_text(self.session.document.wording.copyable(spot.point))
            self._context.say("Copied the point")


def _cell(wording: Wording, spots: tuple[Hole, ...], index: int, field: int, role: int) -> Any:
    spot = spots[index]
    if role == Role.ToolTipRole:
        border = words.sentence_case(hole_words.border(wording, spot, _MAX_IN_A_TIP))
        return tooltip(f"{border}, at {hole_words.place(wording, spot)}")
    if role != Role.DisplayRole:
        return None
    if field == _NUMBER:
        return f"{index + 1}  {hole_words.copies_mark(wording, spot)}".strip()
    if field == _DEPTH:
        return hole_words.depth_of(wording, spot)
    if field == _SIZE:
        return hole_words.measure(wording, spot)
    return _place(wording, spot) if field == _PLACE else hole_words.bare_border(wording, spot)


def _place(wording: Wording, spot: Hole) -> str:
    """Return a hole's position as text, in rounded latitude and longitude or in Euler angles.

    The hole is an uncovered area of the sphere. Return "" if the user's file does not give its points as angles.
    """
    if wording.terms.convention.symbol == "°":
        return ", ".join(f"{angle:z.1f}°" for angle in wording.terms.to_rotation(spot.point)).replace("-", "−")
    if wording.terms.pair is None:
        return ""
    angles = wording.terms.to_pair(spot.point)
    return ", ".join(f"{angles[index]:z.2f}°" for index in spoken_order(wording.terms)).replace("-", "−")
