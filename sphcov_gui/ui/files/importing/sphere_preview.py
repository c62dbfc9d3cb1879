"""The import dialog's preview, which plots the file's cap centres on a small sphere."""

from __future__ import annotations

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt6.QtWidgets import QWidget

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.camera import Camera, rotation
from sphcov_gui.scene.theme import Theme, css

_MAX_DOTS = 4000
_TURNS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class SpherePreview(QWidget):
    """A widget that plots cap centres on a small sphere, using their first three coordinates.

    The user rotates the sphere by dragging or with the arrow keys.
    """

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setAccessibleName("The centres on the sphere")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFixedSize(230, 230)
        self._theme, self._last = theme, QPointF()
        self._camera = Camera(axes=rotation(np.array([0, 0, -0.5]))).turned(0, 1.2)
        self._points, self._flat = np.empty((0, 3)), False

    def show_centers(self, centers: Floats | None) -> None:
        """Plot the cap centres, given as unit vectors of shape (n, d). For None, show an empty sphere."""
        centers = np.empty((0, 3)) if centers is None else centers
        if len(centers) > _MAX_DOTS:  # at random, since every k-th point of a spiral makes a pattern of its own
            centers = centers[np.random.default_rng(0).integers(len(centers), size=_MAX_DOTS)]
        self._flat = centers.shape[1] == 2
        self._points = np.pad(centers, ((0, 0), (0, 1)))[:, :3]
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        axes, radius = np.eye(3) if self._flat else self._camera.axes, self.width() / 2 - 10
        ink, dot = QColor(css(self._theme.ink)), QColor(css(self._theme.caps[0]))
        turn = np.linspace(0, 2 * np.pi, 91)
        equator = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])

        def drawn(points: Floats) -> QPolygonF:
            return QPolygonF([QPointF(x, -y) for x, y in (radius * points @ axes[:2].T).tolist()])

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2)
            ink.setAlpha(110)
            painter.setPen(ink)
            painter.setBrush(QColor(css(self._theme.paper)))
            painter.drawEllipse(QPointF(), radius, radius)
            ink.setAlpha(45)
            painter.setPen(ink)
            painter.drawPolyline(drawn(equator))
            size = float(np.clip(70 / np.sqrt(len(self._points) + 1), 2, 7))
            behind = self._points @ axes[2] < 0
            for which, alpha in ((behind, 70), (~behind, 255)):
                dot.setAlpha(alpha)
                painter.setPen(QPen(dot, size, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
                painter.drawPoints(drawn(self._points[which]))

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        assert event
        self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        assert event
        by, self._last = event.position() - self._last, event.position()
        self._turn(by.x() / 100, -by.y() / 100)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        assert event
        if event.key() in _TURNS:
            self._turn(*np.multiply(0.2, _TURNS[Qt.Key(event.key())]))
        else:
            super().keyPressEvent(event)

    def _turn(self, rightward: float, upward: float) -> None:
        self._camera = self._camera.turned(rightward, upward)
        self.update()
