"""The window's two side-by-side views, which normally show the sphere and its stereographic projection.

The views can also show one cap's rim as a sphere of its own. A breadcrumb trail then says which rim is shown.
"""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import QElapsedTimer, Qt, QTimer
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QFrame, QSizePolicy, QToolButton, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.views import Views
from sphcov_gui.ui.panels.legend import LegendBar
from sphcov_gui.ui.panels.view_widget import ViewWidget
from sphcov_gui.ui.shared.mouse import MouseTools
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, row, text_label

_MAX_CRUMBS = 5
_NARROWEST = 200  # pixels
_MAX_CAPS_DRAWN_TOGETHER = 600  # with more caps, the views are redrawn alternately


class Breadcrumb(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.crumbs = [QToolButton() for _ in range(_MAX_CRUMBS)]
        self._marks = [text_label("›", "quiet") for _ in self.crumbs]
        self._depths: list[int] = []
        box = row(*(widget for pair in zip(self._marks, self.crumbs, strict=True) for widget in pair))
        box.setSpacing(0)
        box.addStretch(1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(box)
        for index, crumb in enumerate(self.crumbs):
            crumb.setObjectName("crumb")
            crumb.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            crumb.clicked.connect(partial(self._go, index))
        session.events.listen(Change.STEP | Change.CAPS, self._refresh)

    def _refresh(self, _: Change) -> None:
        names = captions.breadcrumbs(self._session.level)
        self._depths = [0, *range(max(1, len(names) - _MAX_CRUMBS + 1), len(names))]
        for index, (mark, crumb) in enumerate(zip(self._marks, self.crumbs, strict=True)):
            shown = index < len(self._depths)
            crumb.setVisible(shown)
            mark.setVisible(shown and index > 0)
            mark.setText("› … ›" if index == 1 and len(names) > _MAX_CRUMBS else "›")
            crumb.setText(names[self._depths[index]] if shown else "")
            crumb.setAccessibleName(f"Level: {crumb.text()}")
            crumb.setEnabled(index < len(self._depths) - 1)

    def _go(self, index: int) -> None:
        walk, depth = self._session.walk, self._depths[index]
        walk.go(Step(walk.step.shown[:depth], Stage.RIM, walk.step.shown[depth]), walk.guided)


class AlternateRedraws:
    """Redraws several OpenGL widgets one at a time, so that input events are handled between slow frames."""

    def __init__(self, widgets: list[ViewWidget]) -> None:
        self._widgets = widgets
        self._pending: list[ViewWidget] = []
        self._drawing: ViewWidget | None = None
        self._timer = QTimer(widgets[0])
        self._timer.setInterval(5)
        self._timer.timeout.connect(self._next)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def redraw(self) -> None:
        self._pending += [widget for widget in self._widgets if widget not in self._pending]
        if not self.busy:
            self._timer.start()
            self._next()

    def stop(self) -> None:
        self._timer.stop()
        self._pending, self._drawing = [], None

    def _next(self) -> None:
        if self._drawing and self._drawing.stale and self._drawing.isVisible():
            return
        if self._pending:
            self._drawing = self._pending.pop(0)
            self._drawing.redraw()
        else:
            self.stop()


class ViewPair(QWidget):
    def __init__(self, views: Views, tools: MouseTools) -> None:
        super().__init__()
        self.views = views
        self._session = session = views.session
        self.left, self.right = self.widgets = [ViewWidget(self, self.views, view, tools) for view in self.views.both]
        self._titles = [ElidedLabel("title"), ElidedLabel("title")]
        self.headers = [row(title) for title in self._titles]
        """The Qt layouts of the title bars above the window's two side-by-side drawings of the caps."""
        self.corners = [row(), row()]
        """The Qt layouts that hold a maximise button for each of the window's two side-by-side drawings."""
        self.legends: list[LegendBar] = []
        self._cards = [QFrame(), QFrame()]
        for card, header, corner, widget in zip(self._cards, self.headers, self.corners, self.widgets, strict=True):
            header.setStretch(0, 1)
            header.setSpacing(3)
            top = row(header, corner, margins=(9, 2, 3, 0))
            top.setStretch(0, 1)
            top.addStrut(28)  # as tall as any control that may come, so that the views keep their size
            self.legends.append(LegendBar(session, widget.view))
            lines = column(top, widget, self.legends[-1], margins=(1, 0, 1, 2))
            lines.setSpacing(2)
            lines.setStretchFactor(widget, 1)
            card.setObjectName("view")
            card.setMinimumWidth(_NARROWEST)  # however many controls stand above the view
            card.setLayout(lines)
        self._row = row(*self._cards)
        self.setLayout(self._row)

        self._clock, self._timer = QElapsedTimer(), QTimer(self)
        self._timer.setInterval(16)
        self._timer.timeout.connect(self._tick)
        self._alternating = AlternateRedraws(self.widgets)
        self.views.on_change = self.redraw
        session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)

    @property
    def busy(self) -> bool:
        return self.views.moving or self._alternating.busy

    def show_views(self, left: bool, right: bool) -> None:
        for card, shown in zip(self._cards, (left, right), strict=True):
            card.setVisible(shown)
        self.take_focus()

    def take_focus(self) -> None:
        (self.right if self._cards[0].isHidden() else self.left).setFocus()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        """Give a size to whichever of the window's two side-by-side drawings is hidden, since exports may include it.

        The hidden drawing becomes a square as tall as the visible drawing.
        """
        for card, widget, other in zip(self._cards, self.widgets, self.widgets[::-1], strict=True):
            if card.isHidden():
                widget.view.size = (float(other.height()), float(other.height()))

    def redraw(self) -> None:
        if self.isVisible() and self._frames_are_slow():
            self._alternating.redraw()
        else:
            for widget in self.widgets:
                widget.redraw()
        if self.views.moving and not self._timer.isActive():
            self._clock.start()
            self._timer.start()

    def _frames_are_slow(self) -> bool:
        return len(self._session.document.caps) > _MAX_CAPS_DRAWN_TOGETHER and not all(
            view.figure.subsamples_caps for view in self.views.both
        )

    def _tick(self) -> None:
        self.views.advance(self._clock.restart() / 1000)
        if not self.views.moving:
            self._timer.stop()
        self.redraw()

    def _refresh(self, _: Change) -> None:
        for index, (label, widget) in enumerate(zip(self._titles, self.widgets, strict=True)):
            label.setText(widget.view.title)
            label.setToolTip(widget.view.title)
            widget.setAccessibleName(widget.view.title)
            self._row.setStretch(index, widget.view.kind.width)

    def shut_down(self) -> None:
        """Close the OpenGL widgets that draw the caps. Call this before deleting the window."""
        self._timer.stop()
        self._alternating.stop()
        self.views.on_change = lambda: None
        for widget in self.widgets:
            widget.close()
