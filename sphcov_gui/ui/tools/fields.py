"""Spin boxes for whole numbers, such as a random seed or a time limit, that the Tools menu's forms share."""

from __future__ import annotations

from PyQt6.QtCore import QLocale
from PyQt6.QtWidgets import QDoubleSpinBox, QLabel, QWidget


class IntegerBox(QDoubleSpinBox):
    """A spin box for whole numbers. Unlike a QSpinBox, it accepts values above 2³¹."""

    def __init__(self, name: str, low: int, high: int, value: int, suffix: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setLocale(QLocale(QLocale.Language.English))
        self.setCorrectionMode(self.CorrectionMode.CorrectToNearestValue)
        self.setDecimals(0)
        self.setRange(low, high)
        self.setValue(value)
        self.setSuffix(suffix)

    @property
    def number(self) -> int:
        return round(self.value())


def seed_box() -> IntegerBox:
    box = IntegerBox("Seed", 0, 2**32 - 1, 0)
    box.setToolTip("Another seed gives other random numbers")
    return box


def seconds_box(value: int) -> IntegerBox:
    return IntegerBox("Time limit in seconds", 1, 86_400, value, " s")


def label_for(box: QWidget, text: str) -> QLabel:
    label = QLabel(text)
    label.setBuddy(box)
    return label
