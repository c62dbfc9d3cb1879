"""Icons from Lucide (https://lucide.dev), drawn in the colours of the current theme.

To add an icon, copy its SVG file from Lucide into assets/icons.
"""

from __future__ import annotations

from functools import cache, lru_cache

from PyQt6.QtCore import QRect, QSize, Qt
from PyQt6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PyQt6.QtSvg import QSvgRenderer

from sphcov_gui.resources import ASSETS

ICONS = ASSETS / "icons"


@cache
def icon(name: str, color: str = "") -> QIcon:
    """Return the icon stored in `name`.svg.

    Unless `color` is given, the icon has the theme's text colour, or its accent colour on a checked button.
    """
    return QIcon(_TintedIcon(name, color))


class _TintedIcon(QIconEngine):
    """An icon engine that looks up its colour each time it draws, so that a change of theme needs no new icons."""

    def __init__(self, name: str, color: str) -> None:
        super().__init__()
        self._name, self._color = name, color

    def clone(self) -> _TintedIcon:
        return _TintedIcon(self._name, self._color)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        palette = QGuiApplication.palette()
        if mode == QIcon.Mode.Disabled:
            color = palette.color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.ButtonText).name()
        else:
            role = QPalette.ColorRole.Link if state == QIcon.State.On else QPalette.ColorRole.ButtonText
            color = self._color or palette.color(QPalette.ColorGroup.Active, role).name()
        return QPixmap(_rendered(self._name, color, min(size.width(), size.height())))

    def paint(self, painter: QPainter | None, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        if painter and (device := painter.device()):
            painter.drawPixmap(rect, self.pixmap(rect.size() * device.devicePixelRatioF(), mode, state))


@lru_cache(maxsize=512)
def _rendered(name: str, color: str, pixels: int) -> QPixmap:
    drawing = (ICONS / f"{name}.svg").read_text("utf-8").replace("currentColor", color)
    pixmap = QPixmap(max(pixels, 1), max(pixels, 1))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return pixmap
