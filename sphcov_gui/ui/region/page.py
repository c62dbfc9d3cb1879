"""The side panel's Region page, where the user chooses which part of the sphere must be covered.

It lists the shapes whose union is that part, and has a form for entering another shape.
"""

from __future__ import annotations

import math

from PyQt6.QtGui import QStandardItemModel
from PyQt6.QtWidgets import QComboBox, QListWidget

from sphcov_gui.engine import Region
from sphcov_gui.model.events import Change
from sphcov_gui.model.text import region_words, words
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.region.forms import BoxForm, CapForm, HullForm, PolygonForm, ShapeForm
from sphcov_gui.ui.region.setter import RegionSetter
from sphcov_gui.ui.shared.side_panel import SidePage
from sphcov_gui.ui.shared.widgets import column, paragraph, plain_button, row, sentence, show_text, text_label, wide

_MAX_ROWS = 6


class RegionPage(SidePage):
    def __init__(self, context: Context, setter: RegionSetter) -> None:
        super().__init__(context.session, Change.CAPS)
        self._setter, commands = setter, context.commands
        self._shown: Region | None = None
        self.heading, self.summary = text_label(name="heading"), paragraph()
        self.parts = QListWidget()
        self.parts.setAccessibleName("The parts of the region")
        self.remove = plain_button("Remove this part", "Take the selected part out of the region", self._remove)
        self._clear = commands.button("region.clear", "No region")
        self.forms: list[ShapeForm] = [kind(context) for kind in (BoxForm, CapForm, HullForm, PolygonForm)]
        self.shape = QComboBox()
        self.shape.setAccessibleName("Shape of the region")
        self.shape.addItems([form.title for form in self.forms])
        self.use = plain_button("Set the region", "Make this the region to cover", lambda: self._apply(adding=False))
        self.add = plain_button("Add to it", "Add this shape to the current region", lambda: self._apply(adding=True))
        self._drags = {form: wide(commands.button(form.drag_command)) for form in self.forms if form.drag_command}
        self.problem = paragraph(name="heading")
        self.setLayout(
            column(
                self.heading,
                self.summary,
                self.parts,
                row(wide(self.remove), wide(self._clear), margins=(0, 0, 0, 12)),
                self.shape,
                *self.forms,
                row(wide(self.use), wide(self.add)),
                *self._drags.values(),
                self.problem,
                None,
                margins=(0, 4, 0, 0),
            )
        )
        self.shape.currentIndexChanged.connect(self._show_form)
        self.parts.currentRowChanged.connect(self._part_chosen)
        for form in self.forms:
            form.entered.connect(lambda: self._apply(adding=False))

    @property
    def form(self) -> ShapeForm:
        return self.forms[self.shape.currentIndex()]

    def refresh(self, change: Change) -> None:
        region = self.session.document.region
        if change & Change.OPENED:
            self._start()
        if region != self._shown or change & Change.OPENED:
            self._shown = region
            self._list(region)

    def _start(self) -> None:
        document, shapes = self.session.document, self.shape.model()
        assert isinstance(shapes, QStandardItemModel)
        possible = [document.dimension == 3 or not form.only_on_s2 for form in self.forms]
        for index, form in enumerate(self.forms):
            form.start(document)
            if item := shapes.item(index):
                item.setEnabled(possible[index])
        self.shape.setCurrentIndex(possible.index(True))
        self._show_form()

    def _list(self, region: Region | None) -> None:
        document = self.session.document
        whole = words.whole_name(document.dimension)
        self.heading.setText("The region to cover" if region else f"The whole {whole} is to be covered")
        show_text(self.summary, self._size(region) if region else "Choose a region to ask about a part of it only.")
        show_text(self.problem, "")
        parts = region.parts if region else ()
        self.parts.clear()
        self.parts.addItems([region_words.part_name(part, document.terms) for part in parts])
        self.parts.setFixedHeight((min(len(parts), _MAX_ROWS) + 1) * self.parts.fontMetrics().lineSpacing() + 8)
        self.parts.setCurrentRow(len(parts) - 1)
        self.parts.setVisible(bool(parts))
        self._clear.setVisible(bool(parts))
        self.remove.setVisible(len(parts) > 1)
        self.add.setEnabled(bool(parts))

    def _size(self, region: Region) -> str:
        wording, share = self.session.document.wording, region.share
        if share is None:
            return ""
        text = f"{words.percent(share)} of the {words.whole_name(wording.dimension)}"
        return f"{text}: {wording.area(4 * math.pi * share, 4)}." if wording.terms.pair else f"{text}."

    def _show_form(self) -> None:
        show_text(self.problem, "")
        for form in self.forms:
            form.setVisible(form is self.form)
        for form, button in self._drags.items():
            button.setVisible(form is self.form and self.session.document.dimension <= 3)

    def _part_chosen(self, index: int) -> None:
        if self._shown and 0 <= index < len(self._shown.parts):
            part = self._shown.parts[index]
            self.shape.setCurrentIndex([form.kind for form in self.forms].index(type(part)))
            self.form.fill(self.session.document, part)

    def _remove(self) -> None:
        if self._shown:
            kept = tuple(part for index, part in enumerate(self._shown.parts) if index != self.parts.currentRow())
            self.session.set_region(Region(kept) if kept else None)

    def _apply(self, adding: bool) -> None:
        show_text(self.problem, "")
        try:
            self._setter.set(self.form.builder(self.session.document), self._refused, adding)
        except ValueError as error:
            self._refused(sentence(error))

    def _refused(self, why: str) -> None:
        show_text(self.problem, f"{why} The region is unchanged.")
