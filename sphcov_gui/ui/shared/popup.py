"""A popup panel that drops down from a button, and closes when the user presses Esc or clicks elsewhere."""

from __future__ import annotations

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtWidgets import QFrame, QLabel, QLayout, QScrollArea, QWidget

from sphcov_gui.ui.shared.widgets import column, text_label

_WIDTH, _TALLEST = 560, 480  # pixels


class Popup(QFrame):
    def __init__(self, parent: QWidget, name: str) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAccessibleName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # or a click on its button would open it again
        self._area = QScrollArea()
        self._area.setWidgetResizable(True)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self._area))

    def show_under(self, button: QWidget, content: QLayout) -> None:
        """Show the popup with new `content` under `button`, keeping it within that button's window."""
        holder = QWidget()
        holder.setObjectName("plain")
        content.setContentsMargins(14, 12, 14, 12)
        holder.setLayout(content)
        self._area.setWidget(holder)
        holder.ensurePolished()
        self.setFixedSize(_WIDTH, min(content.totalHeightForWidth(_WIDTH - 16) + 4, _TALLEST))
        corner, window = button.mapToGlobal(QPoint(button.width(), button.height() + 2)), button.window()
        assert window
        self.move(max(corner.x() - _WIDTH, window.geometry().left()), corner.y())
        self.show()

    @property
    def text(self) -> str:
        return "\n".join(label.text() for label in self._area.findChildren(QLabel))


def selectable(text: str) -> QLabel:
    """Return a wrapping label whose text the user can select and copy."""
    label = text_label(text, wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setMinimumWidth(100)
    return label
