"""The base class of the panels that the Tools menu opens.

A panel sits below the drawing of the sphere, where a dialog might hide that drawing.
"""

from __future__ import annotations

from collections.abc import Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QAbstractItemView, QFrame, QSizePolicy, QToolButton, QWidget

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.places import Place
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, plain_button, row, text_label
from sphcov_gui.ui.tools.fields import label_for
from sphcov_gui.ui.tools.streaming import StreamingJob


class ToolPanel(QFrame):
    def __init__(self, context: Context, title: str, fields: Mapping[str, QWidget], body: QWidget) -> None:
        super().__init__()
        self._context, self._session, self._fields = context, context.session, fields
        self._visited: Floats | None = None
        self.task = StreamingJob(context, title)
        self.status, self.button = ElidedLabel(), QToolButton()
        self.close_button = plain_button("Close", f"Close {title}", self.dismiss)
        self.button.clicked.connect(self._pressed)
        self.setAccessibleName(title)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        named = [widget for text, box in fields.items() for widget in (label_for(box, text), box)]
        top = row(text_label(title, "heading"), None, *named, self.button, self.close_button)
        box = column(top, body, self.status, margins=(8, 4, 8, 4))
        box.setSpacing(3)
        self.setLayout(box)
        self.hide()
        context.places.add(Place.UNDER_STEPS, self)

    def start(self) -> None:
        raise NotImplementedError

    def present(self) -> None:
        self.show()
        self.button.setFocus()

    def dismiss(self) -> None:
        self.task.stop()
        self.end_visit()
        self.hide()
        self._context.view_focus_requested.emit()

    def report(self, text: str) -> None:
        """Show `text` in the tool panel's status line, and update the Start/Stop button and the input fields."""
        running = self.task.running
        self.status.setText(text)
        self.button.setText("Stop" if running else "Start")
        self.button.setAccessibleName(f"{self.button.text()}: {self.accessibleName()}")
        self.button.setEnabled(len(self._session.document.numbers) > 0 and self._session.document.has_angle)
        for box in self._fields.values():
            box.setEnabled(not running)

    def visit(self, point: Floats) -> None:
        self._visited = point
        self._session.visit(point)

    def end_visit(self) -> None:
        """Stop centring the display on a point of the sphere that this panel had asked to show.

        Do nothing if the display is no longer centred on that point.
        """
        point, self._visited = self._visited, None
        if point is not None and self._session.level.requested_focus is point:
            self._session.walk.go(Step())

    def _pressed(self) -> None:
        self.button.setFocus()  # which also makes a box take in what was typed
        if self.task.running:
            self.task.stop()
        else:
            self.start()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        assert event
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.key() == Qt.Key.Key_Escape or (entering and self.close_button.hasFocus()):
            self.dismiss()
        elif entering and not isinstance(self.focusWidget(), QAbstractItemView):
            self.button.click()
        else:
            super().keyPressEvent(event)
