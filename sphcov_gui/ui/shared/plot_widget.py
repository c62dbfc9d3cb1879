"""The base class of widgets that show a Matplotlib plot. Matplotlib is imported only when it is first needed."""

from __future__ import annotations

import importlib
import warnings
from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.scene.theme import Theme, css, theme_for
from sphcov_gui.ui.shared.style import mix

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DPI = 72  # so that Matplotlib's points are Qt's pixels


def load_matplotlib() -> None:
    """Import Matplotlib. Call this on a worker thread before the first plot, or the import would freeze the window."""
    for name in ("matplotlib.figure", "matplotlib.backends.backend_agg"):
        importlib.import_module(name)


class PlotWidget(QWidget):
    """A widget that shows a Matplotlib plot. Subclasses define `is_empty` and `draw`, and call `redraw` on new data."""

    def __init__(self, session: Session, placeholder: str) -> None:
        super().__init__()
        self._session, self._placeholder = session, placeholder
        self._image: QImage | None = None
        self._axes: Axes | None = None
        session.events.listen(Change.LOOK, lambda _: self.redraw())

    @property
    def is_empty(self) -> bool:
        """Whether there is no data to plot, so that the widget shows a placeholder text instead."""
        raise NotImplementedError

    def draw(self, axes: Axes, theme: Theme) -> None:
        """Draw the widget's plot on `axes`, which are new and already have the theme's colours."""
        raise NotImplementedError

    def redraw(self) -> None:
        self._image = None
        self.update()

    def data_at(self, position: QPointF) -> tuple[float, float] | None:
        """Return the plot's data coordinates at a position in the widget, or None if nothing is plotted."""
        if self._axes is None or self.is_empty:
            return None
        pixel = np.array([position.x(), self.height() - position.y()]) * self.devicePixelRatioF()
        x, y = self._axes.transData.inverted().transform(pixel)
        return float(x), float(y)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        theme = theme_for(self._session.look)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(css(theme.paper)))
            if self.is_empty:
                painter.setPen(QColor(mix(theme, 0.72)))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._placeholder)
                return
            if self._image is None or self._image.size() != self.size() * self.devicePixelRatioF():
                self._image = self._rendered(theme)
            painter.drawImage(0, 0, self._image)

    def _rendered(self, theme: Theme) -> QImage:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        scale = self.devicePixelRatioF()
        size = self.size() * scale
        inches = (size.width() + 0.5) / (_DPI * scale), (size.height() + 0.5) / (_DPI * scale)  # it rounds down
        canvas = FigureCanvasAgg(Figure(inches, _DPI * scale, facecolor=css(theme.paper)))
        canvas.figure.set_layout_engine("tight", pad=0.4)
        axes = self._axes = canvas.figure.add_subplot()
        font_size = 0.92 * self.fontInfo().pixelSize()
        _apply_theme(axes, theme, font_size)
        self.draw(axes, theme)
        legend = axes.get_legend()
        for text in (*axes.texts, axes.xaxis.label, axes.yaxis.label, *(legend.get_texts() if legend else ())):
            text.set(fontsize=font_size, parse_math=False)
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the widget is too small for its labels
            canvas.draw()
        pixels = np.asarray(canvas.buffer_rgba())
        image = QImage(pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBA8888).copy()
        image.setDevicePixelRatio(scale)
        return image


def _apply_theme(axes: Axes, theme: Theme, font_size: float) -> None:
    """Give Matplotlib axes the colours of the light or dark theme.

    Matplotlib's global settings are left alone, since an export on another thread may be using them.
    """
    text, faint = mix(theme, 0.72), mix(theme, 0.12)
    axes.set(facecolor=css(theme.paper), axisbelow=True)
    axes.grid(axis="y", color=faint)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(faint)
    axes.tick_params(color=faint, labelcolor=text, labelsize=font_size)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_color(text)
