"""The bar with the buttons for watching the covering algorithm one step at a time.

It also shows a sentence that explains the current step, and the coordinates of any uncovered point found.
"""

from __future__ import annotations

from PyQt6.QtCore import QEvent, Qt
from PyQt6.QtWidgets import QComboBox, QSizePolicy, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions
from sphcov_gui.ui.panels.stepping import StepPlayer
from sphcov_gui.ui.shared.commands import Commands
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, divider, row, text_label

_SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0)


class StepBar(QWidget):
    def __init__(self, session: Session, commands: Commands, stepping: StepPlayer) -> None:
        super().__init__()
        self._session = session
        self.speed = QComboBox()
        self.speed.addItems([f"{speed:g}×" for speed in _SPEEDS])
        self.speed.setCurrentIndex(_SPEEDS.index(stepping.speed))
        self.speed.setAccessibleName("Speed of play")
        self.speed.setToolTip("Speed of play")
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.currentIndexChanged.connect(lambda index: stepping.set_speed(_SPEEDS[index]))
        self.point = ElidedLabel("quiet", least=24)
        self.point.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._copy = commands.icon_button("edit.copy_point")
        buttons = row(
            *(commands.icon_button(f"step.{name}") for name in ("start", "back", "play", "forward", "end")),
            self.speed,
            divider(),
            commands.icon_button("step.into", "Into"),
            commands.icon_button("step.out", "Out"),
            commands.icon_button("step.failure", "To the failure"),
            self.point,
            self._copy,
        )
        buttons.setSpacing(4)
        buttons.setStretchFactor(self.point, 1)
        self.caption = text_label(name="caption", wrap=True)
        self.caption.setAccessibleName("This step")
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.caption.setContentsMargins(6, 0, 6, 0)
        lines = column(buttons, self.caption)
        lines.setSpacing(2)
        self.setLayout(lines)
        session.events.listen(
            Change.STEP | Change.ANALYSIS | Change.DETAIL | Change.POLE | Change.ZOOM_TO_HOLE | Change.LOOK,
            self._refresh,
        )

    def event(self, event: QEvent | None) -> bool:
        if event and event.type() == QEvent.Type.LayoutRequest:
            # Room for two lines always, so that the views do not jump as captions change.
            self.caption.setMinimumHeight(2 * self.caption.fontMetrics().lineSpacing() + 2)
        return super().event(event)

    def _refresh(self, _: Change) -> None:
        level = self._session.level
        self.caption.setText(captions.caption(level))
        wording = self._session.document.wording.on(level.node.dimension)
        self.point.setText("" if level.point is None else f"Uncovered: {wording.point(level.point)}")
        self.point.setToolTip("" if level.point is None else wording.copyable(level.point))
        self._copy.setVisible(level.point is not None)
