"""The spin box and slider with which the user sets the caps' angular radius."""

from __future__ import annotations

import math

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.ui.shared.widgets import SizeBox, row, slider, text_label

_NO_ANGLE = 1e-6  # degrees; a smaller angle is not used to set the slider's range
_RANGE_RESET_FACTOR = 20  # the slider is rescaled when its maximum is this many times the angle


class AngleControl(QWidget):
    """A spin box and a slider that set the caps' angular radius, in the user's unit.

    If the caps differ in size, the controls show the largest radius, and a change grows or shrinks every cap.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._digits = 1  # a tick of the slider is one unit in this decimal place
        self._gesture: object = None
        self._name = text_label("Cap angle")
        self.box, self.slider = SizeBox(), slider("Cap angle slider", 0, 900)
        self.box.setAccessibleName("Cap angle")
        self.box.setFixedWidth(125)
        self.slider.setFixedWidth(170)
        self.slider.setSingleStep(1)
        self.slider.setPageStep(20)
        self.setLayout(row(self._name, self.box, self.slider))
        self.box.valueChanged.connect(self._typed)
        self.slider.valueChanged.connect(self._slid)
        self.slider.sliderPressed.connect(self._grabbed)
        self.slider.sliderReleased.connect(self._released)
        session.events.listen(Change.CAPS, self._refresh)

    def focus(self) -> None:
        self.box.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.box.selectAll()

    def _typed(self, size: float) -> None:
        self._session.set_angle(self._degrees(size))

    def _slid(self, tick: int) -> None:
        self._session.set_angle(self._degrees(round(tick / 10**self._digits, self._digits)), self._gesture)

    def _degrees(self, size: float) -> float:
        return min(float(self._session.document.terms.from_shown_size(size)), 180.0)

    def _grabbed(self) -> None:
        self._gesture = object()

    def _released(self) -> None:
        self._gesture = None

    def _refresh(self, change: Change) -> None:
        document = self._session.document
        mixed, terms = not document.orbits.equal_angles, document.terms
        size, largest = terms.to_shown_size([document.angle, 180]).tolist()
        self.setEnabled(len(document) > 0)
        name, tip = ("Cap angle", "The angle of every cap")
        if terms.rotation:
            name, tip = "Angle of rotation", "The largest misorientation allowed, which is twice the cap angle on S³"
        if mixed:
            name, tip = "Largest rotation angle" if terms.rotation else "Largest cap", "Grows or shrinks all caps alike"
        self._name.setText(name)
        self.setToolTip(tip)
        with QSignalBlocker(self.box), QSignalBlocker(self.slider):
            self.box.set_terms(terms)
            if self._gesture is None:
                top = self.slider.maximum() / 10**self._digits
                if change & Change.OPENED or document.fitted or not top / _RANGE_RESET_FACTOR < size <= top:
                    self._fit(size if document.angle > _NO_ANGLE else largest / 4, largest)
                self.slider.setValue(round(size * 10**self._digits))
            # Qt shows this text in place of the box's least value.
            self.box.setSpecialValueText("" if document.has_angle else "none yet")
            self.box.setValue(size if document.has_angle else 0)

    def _fit(self, size: float, largest: float) -> None:
        """Make the slider for the caps' angular radius run up to twice the current radius `size`.

        The range never exceeds `largest`. A smaller radius gets finer steps.
        """
        self._digits = max(2 - math.floor(math.log10(size)), 1)
        self.slider.setMaximum(round(min(2 * size, largest) * 10**self._digits))
        self.box.setSingleStep(10.0**-self._digits)
