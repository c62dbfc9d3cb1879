"""The cap angle, as a number and a slider."""

from __future__ import annotations

import math

from PyQt6.QtCore import QLocale, QSignalBlocker, Qt
from PyQt6.QtGui import QValidator
from PyQt6.QtWidgets import QDoubleSpinBox, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.ui.widgets import row, slider, text_label

_TICKS = 1000


class DegreeBox(QDoubleSpinBox):
    """Takes nine decimals, with a point or a comma, and shows only those that matter."""

    def __init__(self) -> None:
        super().__init__()
        self.setLocale(QLocale.c())
        self.setDecimals(9)
        self.setRange(0, 180)
        self.setSuffix("°")
        self.setKeyboardTracking(False)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.9f}"
        return text[:-6] + text[-6:].rstrip("0")

    def valueFromText(self, text: str | None) -> float:
        return super().valueFromText((text or "").replace(",", "."))

    def validate(self, text: str | None, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate((text or "").replace(",", "."), position)


class AngleControl(QWidget):
    """With mixed angles it shows the largest, and grows or shrinks all caps alike."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._top = session, 90.0
        self._gesture: object = None
        self._name = text_label("Cap angle")
        self.box, self.slider = DegreeBox(), slider("Cap angle slider", 0, _TICKS)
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

    def _typed(self, degrees: float) -> None:
        self._session.set_angle(degrees)

    def _slid(self, tick: int) -> None:
        self._session.set_angle(
            round(tick * self._top / _TICKS, 2 - math.floor(math.log10(self._top / 2))), self._gesture
        )

    def _grabbed(self) -> None:
        self._gesture = object()

    def _released(self) -> None:
        self._gesture = None

    def _refresh(self, change: Change) -> None:
        document = self._session.document
        mixed = not document.caps.equal_angles
        self.setEnabled(len(document) > 0)
        self._name.setText("Largest cap" if mixed else "Cap angle")
        self.setToolTip("Grows or shrinks every cap by the same angle" if mixed else "The angle of every cap")
        # The slider spans about twice the angle, so that it is as fine for small caps as for large.
        if self._gesture is None and (change & Change.OPENED or not self._top / 20 < document.angle <= self._top):
            self._top = min(2 * document.angle, 180) if document.angle > 1e-6 else 90
        with QSignalBlocker(self.box), QSignalBlocker(self.slider):
            self.box.setSingleStep(10 ** math.floor(math.log10(self._top / 100)))
            self.box.setValue(document.angle)
            if self._gesture is None:
                self.slider.setValue(round(document.angle / self._top * _TICKS))
