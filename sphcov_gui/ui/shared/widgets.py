"""Small widgets and layout helpers that many panels use."""

from __future__ import annotations

import html
from collections.abc import Callable
from functools import lru_cache

from PyQt6.QtCore import QLocale, QSize, Qt
from PyQt6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPaintEvent, QPen, QPixmap, QValidator
from PyQt6.QtWidgets import (
    QBoxLayout,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QSizePolicy,
    QSlider,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from sphcov_gui.formats import Terms
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words
from sphcov_gui.model.text.typed import typed_angle
from sphcov_gui.scene.colors import cap_colors
from sphcov_gui.scene.theme import css
from sphcov_gui.ui.shared.icons import icon


def text_label(text: str = "", name: str = "", wrap: bool = False) -> QLabel:
    """Return a label that never interprets its text as markup. `name` is its object name, for the style sheet."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setObjectName(name)
    label.setWordWrap(wrap)
    return label


class ElidedLabel(QLabel):
    """A one-line label that shortens its text with an ellipsis, and never makes the window wider.

    If there is room for fewer than `least` characters of a longer text, the label stays blank.
    """

    def __init__(self, name: str = "", least: int = 0) -> None:
        super().__init__()
        self._least = least
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent | None) -> None:
        box = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, box.width())
        if len(text) >= min(self._least, len(self.text())):
            with QPainter(self) as painter:
                painter.drawText(box, int(self.alignment()), text)


def paragraph(text: str = "", name: str = "") -> QLabel:
    """Return a label of wrapped text that never makes its panel wider."""
    label = text_label(text, name, wrap=True)
    policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    policy.setHeightForWidth(True)
    label.setSizePolicy(policy)
    return label


def wide(button: QToolButton) -> QToolButton:
    button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return button


def divider() -> QWidget:
    """Return a vertical line to separate groups of buttons."""
    line = QFrame()
    line.setObjectName("divider")
    line.setFixedSize(1, 18)
    return line


class Notice(QFrame):
    """A notification bar with a message, an action button and a close button.

    Any widgets in `others` are added after the action button. All notification bars share one place near the top of the
    window, where the newest hides the rest.
    """

    def __init__(self, dismiss_tip: str, *others: QWidget) -> None:
        super().__init__()
        self.setObjectName("notes")
        self._action: Callable[[], object] = lambda: None
        self.text, self.button = paragraph(), plain_button("", "", lambda: self._action())
        self.dismiss = flat_button("x", dismiss_tip, self.hide)
        box = row(self.text, self.button, *others, self.dismiss, margins=(10, 3, 8, 3))
        box.setStretch(0, 1)
        self.setLayout(box)

    def offer(self, text: str, label: str, action: Callable[[], object]) -> None:
        self._action = action
        self.text.setText(text)
        self.button.setText(label)
        self.button.setAccessibleName(label)
        if self.isHidden():
            self.raise_()
        self.show()


def slider(name: str, low: int, high: int) -> QSlider:
    control = QSlider(Qt.Orientation.Horizontal)
    control.setAccessibleName(name)
    control.setRange(low, high)
    control.setSingleStep(max(1, (high - low) // 100))
    control.setPageStep(max(1, (high - low) // 10))
    control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return control


class SizeBox(QDoubleSpinBox):
    """A spin box for a cap's angular radius, in degrees by default.

    It keeps nine decimals. The user may type a decimal point or comma, and may add the name of another unit.
    """

    def __init__(self) -> None:
        super().__init__()
        self._terms = Terms()
        self.setLocale(QLocale.c())
        self.setDecimals(9)
        self.setKeyboardTracking(False)
        self.set_terms(self._terms)

    def set_terms(self, terms: Terms) -> None:
        self._terms = terms
        self.setSuffix(terms.symbol)
        self.setMaximum(float(terms.to_shown_size(180)))

    def textFromValue(self, value: float) -> str:
        text = f"{value:.9f}"
        return text[:-6] + text[-6:].rstrip("0")

    def valueFromText(self, text: str | None) -> float:
        size = self._size(text or "")
        return self.value() if size is None else size

    def validate(self, text: str | None, position: int) -> tuple[QValidator.State, str, int]:
        """Let the user type any text into the spin box, but mark only a valid angle as acceptable.

        If invalid keystrokes were blocked instead, a number typed with a unit, such as "2 rad", could lose its unit.
        """
        is_size = self._size(text or "") is not None
        return QValidator.State.Acceptable if is_size else QValidator.State.Intermediate, text or "", position

    def _size(self, text: str) -> float | None:
        try:
            degrees = typed_angle(text.removesuffix(self.suffix()), self._terms)
        except ValueError:
            return None
        return round(float(self._terms.to_shown_size(degrees)), self.decimals())


def row(*items: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QBoxLayout:
    """Return a horizontal layout of the items. An item of None adds stretchable space."""
    return _fill(QHBoxLayout(), items, margins)


def column(*items: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QBoxLayout:
    return _fill(QVBoxLayout(), items, margins)


def _fill(box: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margins: tuple[int, ...]) -> QBoxLayout:
    box.setContentsMargins(*margins)
    box.setSpacing(6)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    return box


def cap_icon(session: Session, number: int) -> QIcon:
    return _swatch(css(cap_colors(session, number)))


@lru_cache(maxsize=32)
def _swatch(color: str) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(Qt.GlobalColor.white, 2.5))  # so that it shows on a selected row of its own colour
        painter.setBrush(QColor(color))
        painter.drawEllipse(5, 5, 22, 22)
    return QIcon(pixmap)


def copy_text(text: str) -> None:
    clipboard = QGuiApplication.clipboard()
    assert clipboard
    clipboard.setText(text)


def show_text(label: QLabel, text: str) -> None:
    """Set a label's text, and hide the label if the text is empty."""
    label.setText(text)
    label.setVisible(bool(text))


def plain_button(text: str, tip: str, run: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setAccessibleName(tip)
    button.setToolTip(tip)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: run())
    return button


def flat_button(picture: str, tip: str, run: Callable[[], object]) -> QToolButton:
    """Return a frameless icon button that calls `run` when clicked.

    `picture` is the icon's name, and `tip` is the tooltip.
    """
    button = plain_button("", tip, run)
    button.setIcon(icon(picture))
    button.setProperty("kind", "flat")
    return button


def tooltip(text: str) -> str | None:
    return f"<p>{html.escape(text[:2000])}</p>" if text else None


def cause_of(error: Exception) -> str:
    """Return an exception's message with no final full stop, for use inside a sentence.

    For an OSError, the error number and the file name are left out.
    """
    return (getattr(error, "strerror", None) or str(error) or type(error).__name__).rstrip(".")


def sentence(error: Exception) -> str:
    return f"{words.sentence_case(str(error) or type(error).__name__).rstrip('.')}."
