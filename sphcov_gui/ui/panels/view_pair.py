"""The two views side by side, under the breadcrumb and their titles."""

from __future__ import annotations

from functools import partial

from PyQt6.QtCore import QElapsedTimer, Qt, QTimer
from PyQt6.QtWidgets import QGridLayout, QSizePolicy, QToolButton, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.views import Views
from sphcov_gui.ui.panels.view_widget import ViewWidget
from sphcov_gui.ui.shared.mouse import MouseTools
from sphcov_gui.ui.shared.widgets import ElidedLabel, row, text_label

_MOST_CRUMBS = 5
_MANY_CAPS = 600  # with more, the views take turns


class Breadcrumb(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.crumbs = [QToolButton() for _ in range(_MOST_CRUMBS)]
        self._marks = [text_label("›", "quiet") for _ in self.crumbs]
        self._depths: list[int] = []
        box = row(*(widget for pair in zip(self._marks, self.crumbs, strict=True) for widget in pair))
        box.setSpacing(0)
        box.addStretch(1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(box)
        for place, crumb in enumerate(self.crumbs):
            crumb.setObjectName("crumb")
            crumb.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            crumb.clicked.connect(partial(self._go, place))
        session.events.listen(Change.STEP | Change.CAPS, self._refresh)

    def _refresh(self, _: Change) -> None:
        names = captions.crumbs(self._session.level)
        self._depths = [0, *range(max(1, len(names) - _MOST_CRUMBS + 1), len(names))]
        for place, (mark, crumb) in enumerate(zip(self._marks, self.crumbs, strict=True)):
            shown = place < len(self._depths)
            crumb.setVisible(shown)
            mark.setVisible(shown and place > 0)
            mark.setText("› … ›" if place == 1 and len(names) > _MOST_CRUMBS else "›")
            crumb.setText(names[self._depths[place]] if shown else "")
            crumb.setAccessibleName(f"Level: {crumb.text()}")
            crumb.setEnabled(place < len(self._depths) - 1)

    def _go(self, place: int) -> None:
        walk, depth = self._session.walk, self._depths[place]
        walk.go(Step(walk.step.shown[:depth], Stage.RIM, walk.step.shown[depth]), walk.guided)


class AlternateRedraws:
    """Redraws the views one at a time, so that input gets in between their frames."""

    def __init__(self, widgets: list[ViewWidget]) -> None:
        self._widgets = widgets
        self._owed: list[ViewWidget] = []
        self._drawing: ViewWidget | None = None
        self._timer = QTimer(widgets[0])
        self._timer.setInterval(5)
        self._timer.timeout.connect(self._next)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def redraw(self) -> None:
        self._owed += [widget for widget in self._widgets if widget not in self._owed]
        if not self.busy:
            self._timer.start()
            self._next()

    def stop(self) -> None:
        self._timer.stop()
        self._owed, self._drawing = [], None

    def _next(self) -> None:
        if self._drawing and self._drawing.stale:
            return
        if self._owed:
            self._drawing = self._owed.pop(0)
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
        self.headers = [
            row(self._titles[0]),
            row(self._titles[1], margins=(10, 0, 0, 0)),
        ]
        """The rows above the views."""

        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        for place, (header, widget) in enumerate(zip(self.headers, self.widgets, strict=True)):
            header.setStretch(0, 1)
            header.addStrut(30)  # as tall as any control that may come, so that the views keep their size
            grid.addLayout(header, 0, place)
            grid.addWidget(widget, 1, place)
            grid.setColumnStretch(place, 1)
        grid.setRowStretch(1, 1)

        self._clock, self._timer = QElapsedTimer(), QTimer(self)
        self._timer.setInterval(16)
        self._timer.timeout.connect(self._tick)
        self._alternating = AlternateRedraws(self.widgets)
        self.views.on_change = self.redraw
        session.events.listen(Change.STEP | Change.CAPS | Change.LOOK, self._refresh)

    @property
    def busy(self) -> bool:
        return self.views.moving or self._alternating.busy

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
        return len(self._session.document) > _MANY_CAPS and not all(view.figure.thins_out for view in self.views.both)

    def _tick(self) -> None:
        self.views.advance(self._clock.restart() / 1000)
        if not self.views.moving:
            self._timer.stop()
        self.redraw()

    def _refresh(self, _: Change) -> None:
        for place, (label, widget) in enumerate(zip(self._titles, self.widgets, strict=True)):
            label.setText(widget.view.title)
            widget.setAccessibleName(widget.view.title)
            self._grid.setColumnStretch(place, widget.view.kind.width)

    def shut(self) -> None:
        """Each view must give up its OpenGL context before the window goes."""
        self._timer.stop()
        self._alternating.stop()
        self.views.on_change = lambda: None
        for widget in self.widgets:
            widget.close()
