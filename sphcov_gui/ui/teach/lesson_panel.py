"""The widgets for showing a lesson: a panel for its text, and a cover that hides a drawing while students guess."""

from __future__ import annotations

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy, QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons.lesson import Lesson
from sphcov_gui.scene.theme import css, mixed, theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import column, row, slider, text_label
from sphcov_gui.ui.teach.goal_bar import GoalBar
from sphcov_gui.ui.teach.math_label import MathLabel

_ANGLE_TICKS = 100
_SLIDER_WIDTH = 240


class LessonPanel(QFrame):
    """The panel that shows a lesson page's title, text, question, hint, answer and task, with navigation buttons."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = context.session
        self._angles: tuple[float, float] | None = None
        self.title, self._place = MathLabel(context.runner, "The page's title", "heading"), text_label(name="quiet")
        labels = [MathLabel(context.runner, f"The {name}") for name in ("lesson", "question", "answer", "hint")]
        self.text, self.ask, self.answer, self.hint = labels
        for label in labels:
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.goal, self._hint_button = GoalBar(self._session), context.commands.button("learn.hint")
        self.chain, self.angle = slider("Where the chain starts", 0, 360), slider("Fine cap angle", 0, _ANGLE_TICKS)
        self._chain_name, self._angle_name = text_label("Start the chain at"), text_label("Cap angle")
        for control in (self.chain, self.angle):
            control.setFixedWidth(_SLIDER_WIDTH)
        self.angle.valueChanged.connect(self._set_angle)

        buttons = [context.commands.button(f"learn.{name}") for name in ("back", "next")]
        top = row(self.title, self._place, self._hint_button, *buttons, context.commands.button("learn.close", "Close"))
        top.setStretch(0, 1)
        # The hint and the answer share a place, and keep it while hidden, so the views do not jump when one appears.
        self._reply, cell = QWidget(), QGridLayout()
        cell.setContentsMargins(0, 0, 0, 0)
        for label in (self.hint, self.answer):
            policy = label.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            label.setSizePolicy(policy)
            cell.addWidget(label, 0, 0)
        self._reply.setLayout(cell)
        self._task = row(self.ask, self._reply)
        self._task.setSpacing(12)
        doing = row(self.goal, None, self._chain_name, self.chain, self._angle_name, self.angle)
        doing.setStretch(0, 100)
        box = column(top, self.text, self._task, doing, margins=(10, 2, 8, 4))
        box.setSpacing(3)
        self.setLayout(box)
        self._session.events.listen(Change.LOOK, self._tint)
        self._session.events.listen(Change.CAPS, self._follow_angle)
        self._tint(Change.LOOK)

    def set(self, lesson: Lesson, number: int, answered: bool) -> None:
        page = lesson.pages[number]
        setup = (page.answer if answered and page.answer else page.opening).setup
        self.set_words(lesson, number, answered)
        for widget in (self.chain, self._chain_name):
            widget.setVisible(setup.chain is not None)
        with QSignalBlocker(self.chain):
            self.chain.setValue(round(setup.chain or 0) % 360)
        self._angles = setup.angle_slider
        for widget in (self.angle, self._angle_name):
            widget.setVisible(self._angles is not None)
        self._follow_angle(Change.CAPS)

    def set_words(self, lesson: Lesson, number: int, answered: bool) -> None:
        page = lesson.pages[number]
        self.title.set(page.title)
        start = f"Lesson {lesson.number}, page" if lesson.number is not None else "Page"
        self._place.setText(f"{start} {number + 1} of {len(lesson.pages)}")
        self.text.set(page.opening.text)
        self.ask.set(f"{page.ask} {page.action}".strip())
        self.answer.set(page.answer.text if page.answer else "")
        self.hint.set(page.goal.hint if page.goal else "")
        self.answer.setVisible(answered)
        self.hint.hide()
        self.ask.setVisible(bool(self.ask.source))
        self._reply.setVisible(page.answer is not None)
        # The widths follow the lengths of the texts, so that both sides need about as many lines.
        for index, length in enumerate([len(self.ask.source), max(len(self.answer.source), len(self.hint.source))]):
            self._task.setStretch(index, 20 + length)
        self._hint_button.setVisible(bool(self.hint.source))
        self.goal.set(page.goal)

    def show_hint(self, shown: bool) -> None:
        self.hint.setVisible(shown)

    def _set_angle(self, tick: int) -> None:
        if self._angles:
            low, high = self._angles
            self._session.set_angle(round(low + (high - low) * tick / _ANGLE_TICKS, 9), self)

    def _follow_angle(self, _: Change) -> None:
        if self._angles:
            low, high = self._angles
            share = (min(max(self._session.document.angle, low), high) - low) / (high - low)
            with QSignalBlocker(self.angle):
                self.angle.setValue(round(share * _ANGLE_TICKS))

    def _tint(self, _: Change) -> None:
        theme = theme_for(self._session.look)
        for label, color in ((self.ask, theme.caps[0]), (self.answer, theme.good), (self.hint, theme.caps[1])):
            wash = mixed(theme.paper, color, 0.12)
            style = f"border-left: 4px solid {css(color)}; background: {css(wash)}; padding: 0 4px;"
            if style != label.styleSheet():
                label.setStyleSheet(style)


class Curtain(QLabel):
    def __init__(self) -> None:
        super().__init__("?")
        self.setAccessibleName("The image is hidden until the answer is shown")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setStyleSheet("font-size: 72pt; color: palette(placeholder-text); background: palette(alternate-base);")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
