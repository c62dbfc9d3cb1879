"""The side panel's Probe page, which shows the caps that contain a chosen point, and the distances to nearby rims."""

from __future__ import annotations

from functools import partial
from typing import Any

from PyQt6.QtCore import QModelIndex
from PyQt6.QtWidgets import QLineEdit

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.model.document import Document
from sphcov_gui.model.events import Change
from sphcov_gui.model.probe import Probe
from sphcov_gui.model.text.typed import point_prompt, typed_point
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.editor.edit_commands import EditCommands
from sphcov_gui.ui.editor.tables import CallbackTableModel, CompactTable, Role, number_sample, one_line
from sphcov_gui.ui.shared.side_panel import SidePage
from sphcov_gui.ui.shared.widgets import (
    cap_icon,
    column,
    copy_text,
    paragraph,
    plain_button,
    row,
    sentence,
    show_text,
    tooltip,
    wide,
)


class ProbePage(SidePage):
    def __init__(self, context: Context, edit_commands: EditCommands) -> None:
        super().__init__(context.session, Change.CAPS | Change.MARKS | Change.LOOK | Change.STEP)
        self._context = context
        self._point: Floats | None = None
        self._probe: Probe | None = None
        self.entry = QLineEdit()
        self.entry.setAccessibleName("The point to probe")
        self.entry.returnPressed.connect(self._typed)
        self.heading, self.detail, self.note = paragraph(name="heading"), paragraph(), paragraph(name="quiet")
        self.rows = CallbackTableModel()
        self.table = CompactTable("The caps that contain the point, and the nearest rims", self.rows)
        self.table.selection.currentRowChanged.connect(self._row_chosen)
        self.add = plain_button(
            "Add a cap here", "Add a cap about this point", lambda: edit_commands.add(self._probed_point())
        )
        self.copy = plain_button("Copy", "Copy the point", self._copy)
        self.clear = plain_button("Clear", "Take the probe away", partial(self.session.set_probe, None))
        box = column(
            paragraph("Click a point in either view, or type or paste one."),
            row(self.entry, plain_button("Probe", "Find the caps that contain the typed point", self._typed)),
            self.heading,
            self.detail,
            self.note,
            self.table,
            row(wide(self.add), wide(self.copy), wide(self.clear)),
            margins=(0, 4, 0, 0),
        )
        box.setStretchFactor(self.table, 1)
        self.setLayout(box)

    def focus(self) -> None:
        self.entry.setFocus()
        self.entry.selectAll()

    def _probed_point(self) -> Floats:
        assert self._point is not None
        return self._point

    def _copy(self) -> None:
        copy_text(self.session.document.wording.copyable(self._probed_point()))

    def refresh(self, change: Change) -> None:
        point, document = self.session.probe, self.session.document
        if point is self._point and change == Change.MARKS:  # only the mouse has moved
            return
        if point is not self._point or change & Change.OPENED:
            self.entry.setText("" if point is None else document.wording.copyable(point))
            self.entry.setCursorPosition(0)
        self.entry.setPlaceholderText(point_prompt(document.dimension, document.terms))
        self._point = point
        self._show(None if point is None else Probe.at(document, point))

    def _show(self, probe: Probe | None) -> None:
        self._probe, point = probe, self._point
        for button in (self.add, self.copy, self.clear):
            button.setEnabled(point is not None)
        show_text(self.heading, probe.headline if probe else "")
        show_text(self.detail, probe.detail if probe else "")
        note = "" if probe is None or point is None else f"At {probe.wording.point(point)}"
        show_text(self.note, note + ", marked on the first sphere" * bool(note and self.session.walk.step.shown))
        to_rim = "Rotation to rim" if self.session.document.terms.rotation else "To the rim"
        cell = partial(self._cell, self.session.document)
        self.rows.fill(("Cap", "Point is", to_rim, "Label"), len(probe.numbers) if probe else 0, cell)
        self.table.fit(
            [
                number_sample(len(self.session.document)),
                "on the rim",
                max("0.0000000" + self.session.document.terms.symbol, to_rim, key=len),
                "Label",
            ]
        )

    def _cell(self, document: Document, index: int, field: int, role: int) -> Any:
        probe = self._probe
        if probe is None or index >= len(probe.numbers):
            return None
        number = int(probe.numbers[index])
        if role == Role.DisplayRole:
            side, label = probe.side(index), one_line(document.wording.label(number))
            distance = 0 if side == "on the rim" else abs(probe.clearances_deg[index])
            return (probe.wording.tag(number), side, probe.wording.size(distance, 5), label)[field]
        if role == Role.DecorationRole and not field:
            return cap_icon(self.session, number)
        return tooltip(document.wording.label(number)) if role == Role.ToolTipRole else None

    def _row_chosen(self, index: QModelIndex) -> None:
        if self._probe and index.isValid():
            self.session.select(int(self._probe.numbers[index.row()]))

    def _typed(self) -> None:
        document = self.session.document
        try:
            point = unit_centers([typed_point(self.entry.text(), document.dimension, document.terms)])[0]
        except ValueError as error:
            self._show(None)  # or the previous point's result would seem to apply
            show_text(self.heading, "That is not a point")
            show_text(self.detail, sentence(error))
            return
        self.session.set_probe(point)
        self._turn_to(point)

    def _turn_to(self, point: Floats) -> None:
        """Rotate the displayed sphere so that `point` faces the user, if that point is hidden or off screen.

        This is done only for the ordinary sphere in 3D.
        """
        session, views = self.session, self._context.views
        if len(point) == 3 and not session.walk.step.shown and not views.left.figure.shows_inversion:
            views.finish()
            view = views.left
            picture = view.blank()
            if not (view.figure.in_sight(picture, point) and picture.shows(view.pixel_of(point), 10)):
                view.set_camera(view.camera.facing(point), moved_by_user=True)
                views.on_change()
