"""The side panel's Algorithm page, which shows the pseudocode of the recursive covering algorithm.

As the user steps through the algorithm, the page highlights the current line and shows the formula that it uses.
"""

from __future__ import annotations

from PyQt6.QtCore import QRectF, QSize, Qt
from PyQt6.QtGui import QPainter, QPainterPath, QPaintEvent, QShowEvent
from PyQt6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.text import algorithm
from sphcov_gui.scene.drawing.formulas import EM, typeset
from sphcov_gui.scene.theme import css, theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import column, text_label
from sphcov_gui.ui.teach.math_label import painter_path

_LEADING = 0.55 * EM


class FormulaLines(QWidget):
    """A widget that shows lines of typeset formulas. A line that is too wide for the widget is scaled down."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: tuple[str, ...] = ()
        self._outlines: list[QPainterPath] = []
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName("This step's formula")

    def set(self, lines: tuple[str, ...], outlines: list[QPainterPath]) -> None:
        self.lines, self._outlines = lines, outlines
        self.setAccessibleDescription("; ".join(lines))
        self.updateGeometry()
        self.update()

    def _placed(self, width: int) -> list[tuple[QPainterPath, QRectF, float]]:
        largest = 1.25 * self.fontInfo().pixelSize() / EM
        boxes = [outline.boundingRect() for outline in self._outlines]
        return [
            (outline, box, min(largest, (width - 4) / max(box.width(), 1)))
            for outline, box in zip(self._outlines, boxes, strict=True)
        ]

    def heightForWidth(self, width: int) -> int:
        return round(sum((box.height() + _LEADING) * scale for _, box, scale in self._placed(width)))

    def sizeHint(self) -> QSize:
        return QSize(100, self.heightForWidth(self.width()))

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            top = 2.0
            for outline, box, scale in self._placed(self.width()):
                painter.save()
                painter.translate(2, top)
                painter.scale(scale, scale)
                painter.translate(-box.topLeft())
                painter.fillPath(outline, self.palette().windowText())
                painter.restore()
                top += (box.height() + _LEADING) * scale


class AlgorithmPanel(QScrollArea):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self.current = ""
        self._wanted: algorithm.Formula | None = None
        self.code = [
            (name, indent, text_label(text, wrap=True))
            for name, lines in algorithm.PSEUDOCODE.items()
            for indent, text in lines
        ]
        self.about, self.formula = text_label(wrap=True), FormulaLines()
        code = column(*(label for *_, label in self.code))
        code.setSpacing(0)
        page = QWidget()
        rule = QFrame()
        rule.setFrameStyle(QFrame.Shape.HLine | QFrame.Shadow.Sunken)
        page.setLayout(column(code, rule, self.about, self.formula, None, margins=(2, 4, 4, 0)))
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("The algorithm")
        self._session.events.listen(~(Change.MARKS | Change.FILE), self._refresh)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._refresh(Change.STEP)

    def _refresh(self, _: Change) -> None:
        if not self.isVisible():
            return
        level, theme = self._session.level, theme_for(self._session.look)
        self.current = algorithm.current_line(level)
        marked = " ".join(text for _, text in algorithm.PSEUDOCODE[self.current])
        self.setAccessibleDescription(f"Current line: {marked}")
        for name, indent, label in self.code:
            style = f"padding: 0 0 0 {2 + 12 * indent}px; border: none;"
            if name == self.current:
                style += f"color: {css(theme.paper)}; background: {css(theme.caps[0])};"
            if style != label.styleSheet():
                label.setStyleSheet(style)
        formula = algorithm.formula(level)
        if formula != self._wanted:
            self._wanted = formula
            self._context.runner.submit(
                "formula",
                lambda _: [painter_path(outline) for outline in map(typeset, formula.lines) if outline],
                lambda outlines: self._show(formula, outlines),
                self._failed,
            )

    def _show(self, formula: algorithm.Formula, outlines: list[QPainterPath]) -> None:
        self.about.setText(formula.about)
        self.formula.set(formula.lines, outlines)

    def _failed(self, _: Exception) -> None:
        self._wanted = None
        self._show(algorithm.Formula("", ()), [])
