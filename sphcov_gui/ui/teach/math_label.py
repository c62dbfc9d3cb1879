"""A label widget whose text may contain TeX formulas between dollar signs."""

from __future__ import annotations

import math
from html import escape

from PyQt6.QtCore import QBuffer, QEvent, Qt
from PyQt6.QtGui import QImage, QPainter, QPainterPath
from PyQt6.QtWidgets import QLabel

from sphcov_gui.model.jobs import Runner
from sphcov_gui.scene.drawing import formulas
from sphcov_gui.scene.drawing.formulas import FormulaOutline

_REDRAWN_AFTER = (QEvent.Type.FontChange, QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange)


def painter_path(outline: FormulaOutline) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    pens = {"M": path.moveTo, "L": path.lineTo, "Q": path.quadTo, "C": path.cubicTo, "Z": path.closeSubpath}
    for command, values in outline.segments:
        pens[command](*values)  # type: ignore[operator]
    return path


class MathLabel(QLabel):
    """A label of wrapped text with TeX formulas. Each formula appears as source text until it has been typeset."""

    def __init__(self, runner: Runner, description: str, name: str = "caption") -> None:
        super().__init__()
        self.source = ""
        self._runner, self._channel = runner, f"formulas: {description}"
        self._outlines: dict[str, FormulaOutline | None] = {}
        self.setObjectName(name)
        self.setAccessibleName(description)
        self.setWordWrap(True)
        self.setMinimumWidth(1)  # so that no word, however long, widens the window

    def set(self, text: str) -> None:
        self.source = text
        self.setAccessibleDescription(text)
        wanted = {piece for piece, is_formula in formulas.split(text) if is_formula}
        self._outlines = {tex: outline for tex, outline in self._outlines.items() if tex in wanted}
        if wanted == self._outlines.keys():
            self._runner.drop(self._channel)
        else:
            self._runner.submit(self._channel, lambda _: {tex: formulas.typeset(tex) for tex in wanted}, self._arrived)
        self._compose()

    def _arrived(self, outlines: dict[str, FormulaOutline | None]) -> None:
        self._outlines = outlines
        self._compose()

    def event(self, event: QEvent | None) -> bool:
        handled = super().event(event)
        if event and event.type() in _REDRAWN_AFTER and self.textFormat() is Qt.TextFormat.RichText:
            self._compose()
        return handled

    def _compose(self) -> None:
        plain, markup = "", ""
        for piece, is_formula in formulas.split(self.source):
            outline = self._outlines.get(piece) if is_formula else None
            source = f"${piece}$" if is_formula else piece
            plain += source
            markup += self._image(outline) if outline else escape(source)
        has_images = markup != escape(plain)
        self.setTextFormat(Qt.TextFormat.RichText if has_images else Qt.TextFormat.PlainText)
        self.setText(markup if has_images else plain)

    def _image(self, outline: FormulaOutline) -> str:
        """Return an HTML <img> element that shows `outline`, a typeset formula, aligned with the label's baseline."""
        scale, ratio = formulas.ENLARGEMENT * self.fontInfo().pixelSize() / formulas.EM, self.devicePixelRatioF()
        # Qt can only centre an image in its line. If all images are as high as the line, that centre is a quarter of
        # the x-height above the baseline, so they are padded evenly about that level.
        middle, outlines = self.fontMetrics().xHeight() / 4, list(filter(None, self._outlines.values()))
        ascent = max(self.fontMetrics().ascent(), *(each.ascent * scale for each in outlines))
        half = math.ceil(max(ascent - middle, *(each.descent * scale + middle for each in outlines)))
        width = math.ceil(outline.width * scale) + 1
        image = QImage(round(width * ratio), round(2 * half * ratio), QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, (half + middle) * ratio)
            painter.scale(scale * ratio, scale * ratio)
            painter.fillPath(painter_path(outline), self.palette().windowText())
        png = QBuffer()
        image.save(png, "PNG")
        address = "data:image/png;base64," + png.data().toBase64().data().decode()
        return f'<img src="{address}" width="{width}" height="{2 * half}" style="vertical-align: middle">'
