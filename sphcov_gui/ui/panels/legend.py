"""The legend that appears under each drawing of the caps, and explains its colours and markers."""

from __future__ import annotations

import numpy as np
from PyQt6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QBrush, QColor, QHelpEvent, QPainter, QPaintEvent, QPen, QRadialGradient
from PyQt6.QtWidgets import QSizePolicy, QToolTip, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons.measures import ON_THE_RIM
from sphcov_gui.model.session import Session
from sphcov_gui.scene.legend_entries import GREY, HALF_PLANE, HATCHED, HOLE, LegendEntry
from sphcov_gui.scene.theme import Theme, css, mixed, theme_for
from sphcov_gui.scene.views import View
from sphcov_gui.ui.shared.style import WidgetColors
from sphcov_gui.ui.shared.widgets import tooltip

_SYMBOL, _BEFORE_TEXT, _BETWEEN, _MARGIN = 13, 4, 12, 8  # pixels


def entries(session: Session, view: View) -> tuple[LegendEntry, ...]:
    """Return the legend entries for `view`, a drawing of the caps. Unused colours and markers are left out."""
    level, listed = session.level, view.kind.legend
    absent = {
        HOLE: level.covered is True or not session.look.verdict,
        GREY: session.document.drawn_region is None,
    }
    if HATCHED in listed:
        node = level.node
        hatched = np.flatnonzero(node.images.is_exterior & ~node.edges)
        # The algorithm nudges its own pole off any rim, so test the pole that the user chose.
        pole = node.chart.pole if node.path or session.pole is None else session.pole
        on_rim = np.abs(node.caps.subset(hatched).clearances(pole)) < ON_THE_RIM
        absent |= {HATCHED: bool(on_rim.all()), HALF_PLANE: not on_rim.any()}
    return tuple(entry for entry in listed if not absent.get(entry))


class LegendBar(QWidget):
    def __init__(self, session: Session, view: View) -> None:
        super().__init__()
        self._session, self._view = session, view
        self.entries: tuple[LegendEntry, ...] = ()
        self.setObjectName("legend")
        self.setAccessibleName("Legend")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        session.events.listen(Change.STEP | Change.CAPS | Change.ANALYSIS | Change.POLE | Change.LOOK, self._refresh)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 4)

    def _refresh(self, change: Change) -> None:
        wanted = entries(self._session, self._view)
        if wanted != self.entries or change & Change.LOOK:
            self.entries = wanted
            self.setAccessibleDescription(" ".join(entry.tip for entry in wanted))
            self.update()

    def boxes(self) -> dict[LegendEntry, QRectF]:
        """Return the rectangle in which each legend entry is drawn. Entries that do not fit the width are left out."""
        found, left = {}, _MARGIN
        for entry in self.entries:
            width = _SYMBOL + _BEFORE_TEXT + self.fontMetrics().horizontalAdvance(entry.text)
            if left + width <= self.width():
                found[entry] = QRectF(left, 0, width + 2, self.height())
                left += width + _BETWEEN
        return found

    def event(self, event: QEvent | None) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            under = [entry.tip for entry, box in self.boxes().items() if box.contains(QPointF(event.pos()))]
            QToolTip.showText(event.globalPos(), tooltip(" ".join(under or [self.accessibleDescription()])), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        theme = theme_for(self._session.look)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, box in self.boxes().items():
                _draw_symbol(
                    painter, entry.symbol, QRectF(box.left(), (box.height() - _SYMBOL) / 2, _SYMBOL, _SYMBOL), theme
                )
                painter.setPen(QColor(WidgetColors.of(theme).quiet))
                painter.drawText(
                    box.adjusted(_SYMBOL + _BEFORE_TEXT, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, entry.text
                )


def _draw_symbol(painter: QPainter, symbol: str, box: QRectF, theme: Theme) -> None:
    cap, tint = QColor(css(theme.caps[0])), QColor(css(mixed(theme.ground, theme.caps[0], 0.3)))
    painter.setPen(Qt.PenStyle.NoPen)
    if symbol == "small bead":
        symbol, box = "bead", box.adjusted(3, 3, -3, -3)
    if symbol == "bead":
        light = QRadialGradient(box.center() - QPointF(2, 2), box.width() / 1.6)
        light.setStops([(0, cap.lighter(190)), (0.5, cap), (1, cap.darker(150))])
        painter.setBrush(light)
        painter.drawEllipse(box)
    elif symbol == "pole":
        painter.setBrush(QColor(css(theme.ink)))
        painter.drawEllipse(box.adjusted(1.5, 1.5, -1.5, -1.5))
    elif symbol == "disc":
        painter.setPen(QPen(cap, 1.2))
        painter.setBrush(tint)
        painter.drawEllipse(box.adjusted(0.5, 0.5, -0.5, -0.5))
    else:
        painter.setBrush({"red": QColor(css(theme.hole)), "grey": QColor(css(theme.outside))}.get(symbol, tint))
        painter.drawRoundedRect(box, 2, 2)
        if symbol == "hatched":
            painter.fillRect(box, QBrush(cap, Qt.BrushStyle.BDiagPattern))
