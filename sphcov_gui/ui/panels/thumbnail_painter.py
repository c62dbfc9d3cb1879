"""Paints thumbnails of spheres and their caps with QPainter, from lists of 2D shapes and text labels."""

from __future__ import annotations

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen, QPolygonF

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.levels.thumbnail import Thumbnail, VectorPath
from sphcov_gui.scene.theme import faded

_SMALLEST_TYPE = 8  # pixels


def qt_color(color: Floats) -> QColor:
    return QColor.fromRgbF(*np.clip(color, 0, 1).tolist())


def shapes_image(thumbnail: Thumbnail, ratio: float) -> QImage:
    """Paint the shapes of `thumbnail`, a small 2D drawing of some caps, into a new image, without its text labels.

    `ratio` is the screen's device pixel ratio. This can run on any thread.
    """
    side = round(thumbnail.size * ratio)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / 2, side / 2)
        painter.scale(ratio, -ratio)
        clip = None
        for shape in thumbnail.shapes:
            if shape.clip != clip:
                clip, disc = shape.clip, QPainterPath()
                disc.addEllipse(QPointF(), clip or thumbnail.size, clip or thumbnail.size)
                painter.setClipPath(disc)
            _paint_shape(painter, shape)
    return image


def _paint_shape(painter: QPainter, shape: VectorPath) -> None:
    path = QPainterPath()
    for ring in shape.rings:
        path.addPolygon(_polygon(ring))
        if shape.closed:
            path.closeSubpath()
    if shape.fill is not None:
        painter.fillPath(path, qt_color(shape.fill))
    if shape.stroke is not None:
        painter.strokePath(path, QPen(qt_color(shape.stroke), shape.width, cap=Qt.PenCapStyle.FlatCap))


def _polygon(corners: Floats) -> QPolygonF:
    """Convert an array of corners, of shape (m, 2), to a `QPolygonF` with a single memory copy.

    Creating a `QPointF` for each corner would take longer than the painting itself.
    """
    polygon = QPolygonF()
    polygon.resize(len(corners))
    memory = polygon.data()
    assert memory is not None
    memory.setsize(corners.size * 8)
    np.frombuffer(memory, dtype=np.float64)[:] = corners.ravel()  # type: ignore[call-overload]
    return polygon


def paint_texts(painter: QPainter, thumbnail: Thumbnail, middle: QPointF) -> None:
    """Paint the text labels of `thumbnail`, a small 2D drawing of some caps, which is centred at `middle`."""
    painter.save()
    for text in thumbnail.texts:
        font = QFont(painter.font())
        font.setPixelSize(max(round(text.size), _SMALLEST_TYPE))
        font.setBold(text.bold)
        box = QRectF(0, 0, QFontMetricsF(font).horizontalAdvance(text.text) + 2, font.pixelSize() + 1)
        box.moveCenter(middle + QPointF(text.at[0], -text.at[1]))
        painter.fillRect(box, qt_color(faded(thumbnail.theme.paper, 0.7)))
        painter.setFont(font)
        painter.setPen(qt_color(text.color))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text.text)
    painter.restore()
