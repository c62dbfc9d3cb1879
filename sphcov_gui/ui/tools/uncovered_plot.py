"""The plot of the sphere's uncovered fraction against the caps' angular radius, for several sets of cap centres.

Dragging in the plot sets the radius of the loaded caps.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen

from sphcov_gui.model.compared_sets import is_comparable
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.set_comparison import SetSummary, describe_uncovered_fraction
from sphcov_gui.model.text.words import number
from sphcov_gui.scene.theme import Theme, css, theme_for
from sphcov_gui.ui.shared.plot_widget import PlotWidget

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PAST_THE_END = 1.08  # the axis runs a little past the largest radius, so that a drag can reach a covering
_DIGITS = 4  # the significant digits of an angle that is set by dragging


def row_color(theme: Theme, row: int) -> str:
    """Return the CSS colour that marks a set of cap centres, given its `row` in a table that compares such sets."""
    return css(theme.caps[row % len(theme.caps)])


class UncoveredFractionPlot(PlotWidget):
    """A plot of the sphere's uncovered fraction against the caps' radius, with a curve for each set of centres.

    The curves are estimated from random samples. Each ends at the exact radius at which its caps first cover the
    sphere, if that radius is known.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session, "The uncovered share is plotted here, against the cap angle.")
        self.curves: dict[int, SetSummary] = {}
        """The data for a plot of the sphere's uncovered fraction against cap radius, with a curve per set of centres.

        The sets are also listed in a table beside the plot, and each key is a row of that table. A set has no curve if
        it cannot be compared with the caps in the main window, for example because its dimension differs.
        """
        self._open_row, self._reach_deg = 0, 1.0
        self._gesture: object = None
        self.setAccessibleName("Plot of the uncovered share against the cap angle")
        self.setMinimumWidth(240)
        session.events.listen(Change.CAPS, lambda _: self._angle_changed())

    def show_sets(self, summaries: list[SetSummary], open_row: int) -> None:
        document = self._session.document
        curves = {row: each for row, each in enumerate(summaries) if each.distances and is_comparable(each, document)}
        drawn = [(row, id(each.distances), each.terms) for row, each in self.curves.items()]
        if (
            drawn != [(row, id(each.distances), each.terms) for row, each in curves.items()]
            or open_row != self._open_row
        ):
            self.curves, self._open_row = curves, open_row
            self.redraw()
        self._angle_changed()

    @property
    def is_empty(self) -> bool:
        return not self.curves

    @property
    def can_drag(self) -> bool:
        """Whether the user can set the caps' angular radius by dragging in this plot of uncovered area against radius.

        The loaded caps must all have the same radius, and the plot must already have a curve for them.
        """
        return self._open_row in self.curves and self._session.document.orbits.equal_angles

    def draw(self, axes: Axes, theme: Theme) -> None:
        terms, self._reach_deg = self._session.document.terms, 0.0
        for row, summary in self.curves.items():
            assert summary.distances
            degrees, shares = summary.distances.curve(summary.radius_deg)
            sizes, color, is_open = terms.to_shown_size(degrees), row_color(theme, row), row == self._open_row
            axes.plot(sizes, shares, color=color, linewidth=2.4 if is_open else 1.4, dashes=(4, 1.2))
            # Without a radius, the curve ends at a lower bound on it, and an arrowhead points onwards.
            marker = "o" if summary.radius_deg is not None else ">"
            axes.plot(sizes[-1], 0, marker, color=color, markersize=8 if is_open else 6, clip_on=False, zorder=3)
            self._reach_deg = min(max(self._reach_deg, _PAST_THE_END * degrees[-1], 1e-9), 180.0)
        axes.set(xlim=(0, float(terms.to_shown_size(self._reach_deg))), ylim=(0, 1.03), yticks=[0, 0.25, 0.5, 0.75, 1])
        axes.set(xlabel="Angle of rotation" if terms.rotation else "Cap angle", ylabel="Uncovered")
        axes.locator_params("x", steps=[1, 2, 5, 10], nbins=max(self.width() // 75, 3))
        axes.xaxis.set_major_formatter(lambda size, _: number(size, 6) + terms.symbol)
        axes.yaxis.set_major_formatter(lambda share, _: f"{share:.0%}")

    def position_of(self, degrees: float, share: float) -> QPointF | None:
        """Convert a point of the plot to widget coordinates, or return None if nothing is plotted.

        `degrees` is the caps' angular radius, on the x axis. `share` is the sphere's uncovered fraction, on the y axis.
        """
        first, second = self.data_at(QPointF(0, 0)), self.data_at(QPointF(1, 1))
        if first is None or second is None:
            return None
        size = float(self._session.document.terms.to_shown_size(degrees))
        return QPointF((size - first[0]) / (second[0] - first[0]), (share - first[1]) / (second[1] - first[1]))

    def paintEvent(self, event: QPaintEvent | None) -> None:
        """Paint the plot of uncovered area against cap radius, and mark the caps' current radius on it.

        Qt draws the marker, because Matplotlib is too slow to follow a drag.
        """
        super().paintEvent(event)
        document = self._session.document
        if not self.can_drag or not document.has_angle:
            return
        summary, angle = self.curves[self._open_row], min(document.angle, self._reach_deg)
        assert summary.distances
        share = float(summary.distances.uncovered_share(angle))
        foot, head, dot = (self.position_of(angle, height) for height in (0, 1.03, share))
        if foot is None or head is None or dot is None:
            return
        theme, text = theme_for(self._session.look), describe_uncovered_fraction(summary, document.angle)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(css(theme.ink)), 1.2))
            if document.angle <= self._reach_deg:
                painter.drawLine(foot, head)
                painter.setBrush(QColor(css(theme.paper)))
                painter.drawEllipse(dot, 3.5, 3.5)
            # The curves fall to the right, which leaves that upper corner free.
            width, height = painter.fontMetrics().horizontalAdvance(text) + 8, painter.fontMetrics().height() + 2
            box = QRectF(self.width() - width, head.y(), width, height)
            painter.fillRect(box, QColor(css(theme.paper)))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event and event.button() == Qt.MouseButton.LeftButton and self.can_drag:
            self._gesture = object()
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        place = self.data_at(event.position()) if event and self._gesture and self.can_drag else None
        if place:
            degrees = float(self._session.document.terms.from_shown_size(float(f"{place[0]:.{_DIGITS}g}")))
            self._session.set_angle(min(max(degrees, 0.0), self._reach_deg), self._gesture)

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        self._gesture = None

    def _angle_changed(self) -> None:
        document = self._session.document
        self.setCursor(Qt.CursorShape.SizeHorCursor if self.can_drag else Qt.CursorShape.ArrowCursor)
        marked = self.can_drag and document.has_angle
        self.setAccessibleDescription(
            describe_uncovered_fraction(self.curves[self._open_row], document.angle) if marked else ""
        )
        self.update()
