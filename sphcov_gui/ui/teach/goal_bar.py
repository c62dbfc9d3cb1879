"""The line under a lesson's text that shows how close the student is to completing the current page's task."""

from __future__ import annotations

from PyQt6.QtWidgets import QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons import goals
from sphcov_gui.model.lessons.lesson import Goal
from sphcov_gui.model.session import Session
from sphcov_gui.scene.theme import css, theme_for
from sphcov_gui.ui.shared.widgets import ElidedLabel, row, text_label, tooltip


class GoalBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._goal: Goal | None = None
        self.reached = False
        self.badge, self.meter = text_label(), ElidedLabel("caption")
        self.badge.setAccessibleName("Whether the goal is reached")
        self.meter.setAccessibleName("How near the goal is")
        box = row(self.badge, self.meter)
        box.setStretch(1, 1)
        self.setLayout(box)
        session.events.listen(~(Change.FILE | Change.OUTCOME), lambda _: self._refresh())

    def set(self, goal: Goal | None) -> None:
        self._goal = goal
        self.setVisible(goal is not None)
        self._refresh()

    def _refresh(self) -> None:
        if self._goal is None:
            return
        theme = theme_for(self._session.look)
        self.reached = goals.is_reached(self._goal, self._session)
        self.badge.setText("✓ Goal reached" if self.reached else "Your turn")
        self.meter.setText(goals.progress(self._goal, self._session))
        self.meter.setToolTip(tooltip(self.meter.text()))
        ground = theme.good if self.reached else theme.caps[0]
        style = f"color: {css(theme.paper)}; background: {css(ground)}; font-weight: bold; padding: 0 8px;"
        if style != self.badge.styleSheet():
            self.badge.setStyleSheet(style)
