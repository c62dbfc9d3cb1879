"""The verdict across the top of the window."""

from __future__ import annotations

from PyQt6.QtCore import QEvent, Qt, QTimer
from PyQt6.QtWidgets import QSizePolicy, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.ui.shared.commands import Commands
from sphcov_gui.ui.shared.widgets import column, row, text_label

# During a drag each verdict takes a moment. The last one stays up for this many milliseconds, rather than flicker.
_PATIENCE = 120


class Banner(QWidget):
    def __init__(self, session: Session, commands: Commands, cautions: QWidget) -> None:
        super().__init__()
        self._session = session
        self.headline, self.detail = text_label(name="headline"), text_label(name="detail", wrap=True)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.detail.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._hole, self._why = commands.button("step.hole"), commands.button("step.why", "Why?")
        self._again = commands.button("tools.recheck")
        lines = column(self.detail, cautions, margins=(4, 0, 0, 0))
        lines.setSpacing(0)
        lines.setStretch(0, 1)
        box = row(self.headline, lines, self._hole, self._why, self._again, margins=(6, 0, 8, 0))
        box.setAlignment(self.headline, Qt.AlignmentFlag.AlignVCenter)
        box.setStretch(1, 1)
        self.setLayout(box)
        self.row = box
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._show)
        session.events.listen(Change.ANALYSIS | Change.CAPS | Change.LOOK, self._refresh)

    def event(self, event: QEvent | None) -> bool:
        if event and event.type() == QEvent.Type.LayoutRequest:
            # Room for two lines always, so that the views do not jump during a drag.
            self.setMinimumHeight(2 * self.detail.fontMetrics().lineSpacing() + 6)
        return super().event(event)

    def _refresh(self, change: Change) -> None:
        analysis = self._session.analysis
        if analysis.finding or analysis.problem or change & Change.OPENED:
            self._timer.stop()
            self._show()
        elif not self._timer.isActive():
            self._timer.start(_PATIENCE)

    def _show(self) -> None:
        analysis = self._session.analysis
        headline, detail = captions.banner(self._session)
        self.detail.setText(detail)
        self._again.setVisible(bool(analysis.problem) and not analysis.out_of_reach)
        if headline != self.headline.text():
            self.headline.setText(headline)
            self.headline.setProperty("verdict", "" if self._session.awaits_angle else str(analysis.verdict or ""))
            self.headline.setStyleSheet("/**/")  # makes Qt look at the property again
        self._hole.setVisible(len(analysis.caps) > 0)
        self._why.setVisible(len(analysis.caps) > 0 and analysis.verdict not in ("covered", "touching"))
