"""The widget under the table of caps that shows the details of the selected cap."""

from __future__ import annotations

import numpy as np
from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QLineEdit, QWidget

from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words
from sphcov_gui.model.text.typed import typed_point
from sphcov_gui.ui.editor.tables import one_line
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, row, text_label


class CapDetails(QWidget):
    """Shows the selected cap's centre and angular radius, and how many other caps it meets."""

    refused = pyqtSignal(str, arguments=["cause"])

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        # One line each, so that the height is fixed and the table above never shifts.
        self.heading, self.center = ElidedLabel("heading"), QLineEdit()
        self.coordinates, self.size_line, self.neighbours = ElidedLabel(), ElidedLabel(), ElidedLabel()
        self.center.setAccessibleName("Centre of the selected cap")
        self.center.setToolTip("The centre in full. Type or paste another, and press Enter")
        self.center.returnPressed.connect(self._center_typed)
        box = column(
            self.heading, self.coordinates, self.size_line, self.neighbours, row(text_label("Centre"), self.center)
        )
        box.setSpacing(3)
        self.setLayout(box)

    def refresh(self, change: Change) -> None:
        document, number = self._session.document, self._session.selected_row
        self.center.setEnabled(number is not None)
        if number is None:
            self.heading.setText("No cap is selected")
            for widget in (self.coordinates, self.size_line, self.neighbours, self.center):
                widget.clear()
            return
        label, angle = one_line(document.labels[number]), float(document.degrees[number])
        self.heading.setText(f"Cap {number + 1}" + f": {label}" * bool(label))
        self.coordinates.setText(document.wording.point(document.centers[number], within=angle))
        size = f"Angle {document.wording.size(angle, 9)}, cosine {np.cos(np.radians(angle)):z.6f}".replace("-", "−")
        if document.terms.rotation:
            size = f"Covers rotations within {document.wording.size(angle, 9)} of it"
        self.size_line.setText(size if document.has_angle else "No angle yet")
        self.neighbours.setText(self._neighbours(number) if document.has_angle else "")
        if change & (Change.CAPS | Change.SELECTION):
            self.center.setText(document.wording.copyable(document.centers[number]))
            self.center.setCursorPosition(0)

    def _neighbours(self, number: int) -> str:
        document, survey = self._session.document, self._session.analysis.survey
        if not document.enabled[number]:
            return "Switched off"
        caps, own = document.caps, document.numbering.row_of(document.copy_to_show(number))
        if own is None:
            return "Far from the region"
        meeting = int(np.sum(angle_between(caps.centers, caps.centers[own]) <= caps.angles + caps.angles[own])) - 1
        text = f"Meets {words.count(meeting, 'other cap')}"
        images = set(np.flatnonzero(document.numbers % len(document) == number).tolist())
        if survey and (holes := sum(not images.isdisjoint(hole.border) for hole in survey.holes)):
            text += f", borders {words.count(holes, 'hole')}"
        return text

    def _center_typed(self) -> None:
        document, number = self._session.document, self._session.selected_row
        if number is None:
            return
        try:
            center = typed_point(self.center.text(), document.dimension, document.terms)
        except ValueError as error:
            self.refused.emit(f"Cap {number + 1} is unchanged: {error}.")
            return
        untouched = self.center.text() == document.wording.copyable(document.centers[number])
        if not untouched and not np.array_equal(center, document.centers[number]):
            self._session.edit(document.with_cap(number, center=center), f"move cap {number + 1}")
