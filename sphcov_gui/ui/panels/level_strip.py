"""A sidebar of thumbnails that shows how the covering algorithm works down from the sphere to a circle.

A cap's rim is a sphere of one dimension less, on which the other caps cut out smaller caps. The algorithm checks each
rim recursively. The sidebar shows one chain of such nested spheres, each next to its stereographic projection.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PyQt6.QtCore import QPointF, QRect, QRectF, Qt, QTimer
from PyQt6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QShowEvent,
)
from PyQt6.QtWidgets import QAbstractButton, QFrame, QScrollArea, QWidget

from sphcov_gui.engine import Monitor
from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import level_words, words
from sphcov_gui.model.walk.path import PathLevel, PathRequest, rims_of
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.model.walk.tree import RimPath
from sphcov_gui.scene.levels.pictures import ThumbnailStyle, level_thumbnails
from sphcov_gui.scene.levels.thumbnail import Thumbnail
from sphcov_gui.scene.theme import theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.panels.thumbnail_painter import paint_texts, qt_color, shapes_image
from sphcov_gui.ui.shared.style import WidgetColors
from sphcov_gui.ui.shared.widgets import column, tooltip

_REST_MS = 120  # the views must have been at rest for this long
_PAD, _ARROW, _LINK, _SMALLEST, _LARGEST = 5, 14, 16, 56, 170  # pixels
_STALE_OPACITY = 0.45
_TEXT_FLAGS = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


@dataclass(frozen=True, eq=False)
class LevelThumbnails:
    """Two thumbnails with captions: one of a sphere with its caps, and one of its stereographic projection."""

    level: PathLevel
    pair: tuple[Thumbnail, Thumbnail]
    images: tuple[QImage, ...]
    link: str
    """The caption, such as "rim of 3", on an arrow from a thumbnail of a sphere to a thumbnail of one cap's rim.

    It is "" if no thumbnail of a rim follows, and then no arrow is drawn.
    """
    explanation: str


def _draw(
    request: PathRequest, style: ThumbnailStyle, space: tuple[int, int, int], ratio: float, monitor: Monitor
) -> list[LevelThumbnails]:
    """Render a sidebar's thumbnails of nested spheres: the original sphere, a cap's rim on it, and so on down.

    `request` says which rims to draw. `space` holds the sidebar's width, its height, and the height of a line of text,
    in pixels. `ratio` is the device pixel ratio.
    """
    monitor.report("Drawing the levels")
    levels, (width, height, line) = request.levels(monitor), space
    size = min((width - 2 * _PAD - _ARROW) // 2, height // len(levels) - line - _LINK - _PAD, _LARGEST)
    thumbnails = []
    for level, pair in zip(levels, level_thumbnails(levels, style, max(size, _SMALLEST)), strict=True):
        monitor.check()
        images = tuple(shapes_image(thumbnail, ratio) for thumbnail in pair)
        link = level_words.arrow_label(level.child.path[-1], style.wording) if level.child else ""
        thumbnails.append(
            LevelThumbnails(level, pair, images, link, level_words.explanation(level, levels[-1], style.wording))
        )
    return thumbnails


class LevelButton(QAbstractButton):
    """A button that shows two thumbnails: a sphere with its caps, and that sphere's stereographic projection.

    A column of these buttons illustrates the recursive covering algorithm. The top button shows the original sphere.
    Each later button shows the rim of a cap on the sphere above, which is a sphere of one dimension less.
    """

    thumbnails: LevelThumbnails

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.is_current = self.is_stale = self.is_explained = self.image_was_pressed = False
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def set_thumbnails(self, thumbnails: LevelThumbnails, width: int, most_height: int) -> None:
        """Give this button new pictures and a caption, all taken from `thumbnails`, and set its height to fit.

        `width` is the button's width in pixels. If the caption would make the button taller than `most_height` pixels,
        the caption appears only as a tooltip.
        """
        self.thumbnails, self.is_stale = thumbnails, False
        self.ensurePolished()  # or a new button would measure its text in another font than it paints in
        sphere = level_words.names(thumbnails.level)[0]
        self.setAccessibleName(f"Level: {sphere}. {thumbnails.explanation}")
        sections = " Both pictures are sections." * level_words.is_section(thumbnails.level)
        self.setToolTip(tooltip(f"{thumbnails.explanation}{sections} Click to go there."))
        bare = self.fontMetrics().height() + round(thumbnails.pair[0].size) + _PAD + _LINK * bool(thumbnails.link)
        space = QRect(0, 0, width - 2 * _PAD - 4, 0)
        text = QFontMetrics(self._small_font(), self).boundingRect(space, _TEXT_FLAGS, thumbnails.explanation).height()
        self.is_explained = bare + text + _PAD <= most_height
        self.setFixedHeight(bare + (text + _PAD) * self.is_explained)
        self.update()

    def _small_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(0.9 * font.pointSizeF())
        return font

    def picture_boxes(self) -> tuple[QRectF, QRectF]:
        """Return where to draw a thumbnail of a sphere, and where to draw one of its stereographic projection.

        The two squares lie side by side, in this widget's coordinates.
        """
        size, top = self.thumbnails.pair[0].size, self.fontMetrics().height() + 1
        left = (self.width() - _ARROW) // 2 - size
        return QRectF(left, top, size, size), QRectF(left + size + _ARROW, top, size, size)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        assert event
        self.image_was_pressed = event.position().x() > self.width() / 2
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        theme, thumbnails = theme_for(self._session.look), self.thumbnails
        colors, (sphere, image) = WidgetColors.of(theme), self.picture_boxes()
        card = QRectF(self.rect()).adjusted(1, 1, -1, -1 - _LINK * bool(thumbnails.link) + 1)
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            is_pointed_at = self.underMouse() or self.hasFocus()
            border = colors.accent if self.is_current else colors.quiet if is_pointed_at else colors.line
            painter.setPen(QPen(QColor(border), 2 if self.is_current else 1))
            painter.setBrush(QColor(colors.paper))
            painter.drawRoundedRect(card, 5, 5)
            self._paint_names(painter, colors, (sphere, image))
            painter.setOpacity(_STALE_OPACITY if self.is_stale else 1)
            for box, picture, thumbnail in zip((sphere, image), thumbnails.images, thumbnails.pair, strict=True):
                painter.drawImage(box, picture)
                paint_texts(painter, thumbnail, box.center())
            left, right = (QPointF(x, sphere.center().y()) for x in (sphere.right() + 2, image.left() - 2))
            if thumbnails.level.is_uncovered_point:
                painter.setPen(qt_color(theme.hole))
                _arrow(painter, right + QPointF(0, _LINK), left + QPointF(0, _LINK))
            painter.setPen(QColor(colors.quiet))
            _arrow(painter, left, right)
            if self.is_explained:
                box = QRectF(_PAD + 1, sphere.bottom() + 3, self.width() - 2 * _PAD - 2, self.height())
                painter.setFont(self._small_font())
                painter.drawText(box, _TEXT_FLAGS, thumbnails.explanation)
                painter.setFont(self.font())
            if thumbnails.link:
                self._paint_link(painter, colors)

    def _paint_names(self, painter: QPainter, colors: WidgetColors, boxes: tuple[QRectF, QRectF]) -> None:
        font, (sphere, image) = QFont(self.font()), level_words.names(self.thumbnails.level)
        font.setBold(self.is_current)
        painter.setFont(font)
        painter.setPen(QColor(colors.accent if self.is_current else colors.ink))
        names = (
            words.sentence_case(sphere) + ", section" * level_words.is_section(self.thumbnails.level),
            words.sentence_case(image),
        )
        for name, box in zip(names, boxes, strict=True):
            line = QRectF(box.left(), 1, box.width(), box.top() - 1)
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)
        painter.setFont(self.font())

    def _paint_link(self, painter: QPainter, colors: WidgetColors) -> None:
        """Draw an arrow with a caption such as "rim of 3" at the bottom of this button, pointing to the next button.

        This button has a picture of a sphere with caps on it. The next button has a picture of one cap's rim, and the
        caption says which cap. If that rim has an uncovered point, a red arrow points back up.
        """
        top, bottom, right = self.height() - _LINK + 2, self.height() - 2, self.width() - 14
        line = QRectF(22, top - 2, right - 30, _LINK)
        painter.setPen(QColor(colors.ink))
        _arrow(painter, QPointF(14, top), QPointF(14, bottom))
        painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, self.thumbnails.link)
        if self.thumbnails.level.is_uncovered_point:
            painter.setPen(qt_color(self.thumbnails.pair[0].theme.hole))
            _arrow(painter, QPointF(right, bottom), QPointF(right, top))
            if self.fontMetrics().horizontalAdvance(f"{self.thumbnails.link}  the point") < line.width():
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, "the point")


def _arrow(painter: QPainter, start: QPointF, end: QPointF) -> None:
    back = (start - end) * (3.5 / (start - end).manhattanLength())
    across = QPointF(back.y(), -back.x())
    painter.setPen(QPen(painter.pen().color(), 1.4))
    for other in (start, end + back + across, end + back - across):
        painter.drawLine(end, other)


class LevelStrip(QScrollArea):
    def __init__(self, context: Context, views_are_busy: Callable[[], bool]) -> None:
        super().__init__()
        self._context, self._session, self._views_are_busy = context, context.session, views_are_busy
        self._buttons: list[LevelButton] = []
        self._rims: RimPath = ()  # the path that is drawn, or is being drawn, starts with these
        self._is_own_move = self._is_outdated = False
        self._box, inner = column(None), QWidget()
        self._box.setSpacing(0)
        inner.setLayout(self._box)
        self.setWidget(inner)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(2 * (_SMALLEST + _PAD + _ARROW))
        self.setAccessibleName("The levels of the recursion")
        self._theme = theme_for(self._session.look)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        # Thumbnails are drawn on a worker, and only once the large views have come to rest.
        self._timer.timeout.connect(self._start)
        context.closed.connect(self._timer.stop)
        self._session.events.listen(
            Change.CAPS | Change.ANALYSIS | Change.POLE | Change.STEP | Change.LOOK, self._follow
        )
        self._tree, self._drawn_document = self._session.tree, self._session.document

    @property
    def buttons(self) -> list[LevelButton]:
        """The visible buttons of a sidebar that shows thumbnails of nested spheres, from top to bottom.

        The first shows the original sphere, and each later button shows a cap's rim on the sphere before.
        """
        return [button for button in self._buttons if not button.isHidden()]

    @property
    def busy(self) -> bool:
        """Whether the sidebar's thumbnails of spheres are being rendered, or are scheduled to be."""
        return self._timer.isActive() or any(job.channel == "levels" for job in self._context.runner.jobs)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._renew()

    def showEvent(self, event: QShowEvent | None) -> None:
        if self._is_outdated:
            self._renew()

    def _follow(self, change: Change) -> None:
        session, theme = self._session, theme_for(self._session.look)
        is_new_tree = session.tree is not self._tree
        rims = self._rims if self._is_own_move else rims_of(session.walk.step)
        leaves_path = rims[: len(self._rims)] != self._rims or not self._passes_through(rims)
        if is_new_tree or theme is not self._theme or (change & Change.STEP and leaves_path):
            self._tree, self._theme, self._rims = session.tree, theme, rims
            self._renew()
        elif self._timer.isActive():
            self._timer.start(_REST_MS)
        for button in self.buttons:
            if change & Change.OPENED:
                button.hide()
        self._mark_current()

    def _passes_through(self, rims: RimPath) -> bool:
        shown = self.buttons
        return bool(shown) and not self._is_outdated and shown[-1].thumbnails.level.node.path[: len(rims)] == rims

    def _mark_current(self) -> None:
        for button in self.buttons:
            is_current = button.thumbnails.level.node.path == self._session.walk.step.shown
            if is_current != button.is_current:
                button.is_current = is_current
                button.update()
                if is_current:
                    self.ensureWidgetVisible(button, 0, 0)

    def _renew(self) -> None:
        self._is_outdated = True
        self._context.runner.drop("levels")
        if self.isVisible():
            self._timer.start(_REST_MS)

    def _start(self) -> None:
        if self._views_are_busy() or self._session.analysis.verdict is None:
            self._dim_if_edited()
        if self._views_are_busy():
            self._timer.start(_REST_MS)
        elif self.isVisible() and (request := PathRequest.of(self._session, self._rims)):
            viewport, inner = self.viewport(), self.widget()
            assert viewport and inner
            space = viewport.width(), viewport.height(), inner.fontMetrics().height()
            job = partial(_draw, request, ThumbnailStyle.of(self._session), space, self.devicePixelRatioF())
            self._context.runner.submit("levels", job, self._show)

    def _dim_if_edited(self) -> None:
        """Dim the sidebar's thumbnails if they are out of date because the user has edited the caps."""
        for button in self.buttons:
            if self._drawn_document is not self._session.document and not button.is_stale:
                button.is_stale = True
                button.update()

    def _show(self, thumbnails: list[LevelThumbnails]) -> None:
        viewport = self.viewport()
        assert viewport
        while len(self._buttons) < len(thumbnails):
            button = LevelButton(self._session)
            button.clicked.connect(partial(self._go, button))
            self._box.insertWidget(len(self._buttons), button)
            self._buttons.append(button)
        for index, button in enumerate(self._buttons):
            if index < len(thumbnails):
                button.set_thumbnails(thumbnails[index], viewport.width(), viewport.height() // len(thumbnails))
            button.setVisible(index < len(thumbnails))
        self._is_outdated, self._drawn_document = False, self._session.document
        self._mark_current()

    def _go(self, button: LevelButton) -> None:
        """Handle a click on a thumbnail of a sphere, by jumping to where the covering algorithm checks that sphere.

        The window shows the recursive algorithm one step at a time. `button` has thumbnails of one sphere that the
        algorithm checks: the original sphere, or a cap's rim.
        """
        level, walk = button.thumbnails.level, self._session.walk
        step = level.image_step if button.image_was_pressed else Step(level.node.path)
        # `_is_own_move` keeps the buttons on the same chain of rims.
        button.image_was_pressed, self._is_own_move = False, True
        try:
            walk.go(step, guided=self._session.tree.leads_to_failure(rims_of(step)))
        finally:
            self._is_own_move = False
        if not button.hasFocus():
            self._context.view_focus_requested.emit()
