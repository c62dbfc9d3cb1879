"""The banner across the top of the window that says whether the caps cover the sphere."""

from __future__ import annotations

from PyQt6.QtCore import QEvent, Qt, QTimer
from PyQt6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.banner import banner, details, headline_radius
from sphcov_gui.ui.shared.commands import Command, Commands
from sphcov_gui.ui.shared.popup import Popup, selectable
from sphcov_gui.ui.shared.widgets import column, copy_text, plain_button, row, text_label

# During a drag each verdict takes a moment. The last one stays for this many milliseconds, to avoid flicker.
_KEEP_OLD_VERDICT_MS = 120


class VerdictBanner(QWidget):
    def __init__(self, session: Session, commands: Commands, cautions: QWidget) -> None:
        super().__init__()
        self._session = session
        self.headline, self.detail = text_label(name="headline"), text_label(name="detail", wrap=True)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.detail.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.detail.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._hole, self._why = commands.button("step.hole"), commands.button("step.why", "Why?")
        self._again = commands.button("tools.recheck")
        tip = "The margin, the covering radius and the deepest point, with all their digits"
        commands.add(
            Command("view.details", "Tools", 20, "De&tails of the verdict", self.show_details, ("D",), tip, icon="list")
        )
        self._details = commands.icon_button("view.details", "Details")
        self._popup: Popup | None = None
        lines = column(self.detail, cautions, margins=(4, 0, 0, 0))
        lines.setSpacing(0)
        lines.setStretch(0, 1)
        box = row(self.headline, lines, self._details, self._hole, self._why, self._again, margins=(6, 0, 8, 0))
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

    @property
    def popup(self) -> Popup:
        self._popup = self._popup or Popup(self._details, "Details of the verdict")
        return self._popup

    def show_details(self) -> None:
        facts, grid = details(self._session), QGridLayout()
        grid.setHorizontalSpacing(16)
        grid.setColumnStretch(1, 1)
        for index, (title, text) in enumerate(facts):
            grid.addWidget(text_label(title, "quiet"), index, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(selectable(text), index, 1)
        lines = [": ".join(fact) for fact in [banner(self._session), *facts]]
        copy = plain_button("Copy", "Copy the verdict and these details", lambda: copy_text("\n".join(lines)))
        copy.clicked.connect(self.popup.hide)
        grid.addWidget(copy, len(facts), 1, Qt.AlignmentFlag.AlignRight)
        self.popup.show_under(self._details, grid)

    def _refresh(self, change: Change) -> None:
        analysis = self._session.analysis
        if analysis.finding or analysis.problem or change & Change.OPENED:
            self._timer.stop()
            self._show()
        elif not self._timer.isActive():
            self._timer.start(_KEEP_OLD_VERDICT_MS)

    def _show(self) -> None:
        analysis = self._session.analysis
        headline, detail = banner(self._session)
        if self._popup and self._popup.isVisible():
            self.show_details()
        self.detail.setText(detail)
        self._again.setVisible(bool(analysis.problem) and not analysis.out_of_reach)
        if headline != self.headline.text():
            self.headline.setText(headline)
            kind = "radius" if headline_radius(self._session) else str(analysis.verdict or "")
            self.headline.setProperty("verdict", kind)
            self.headline.setStyleSheet("/**/")  # makes Qt look at the property again
        self._hole.setVisible(len(analysis.caps) > 0)
        self._why.setVisible(len(analysis.caps) > 0 and analysis.verdict not in ("covered", "touching"))
