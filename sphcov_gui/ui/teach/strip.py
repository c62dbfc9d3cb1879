"""The lesson's text under the views, and the curtain that hides the image from a class that is guessing."""

from __future__ import annotations

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QFrame, QLabel, QSizePolicy, QStackedWidget

from sphcov_gui.model.events import Change
from sphcov_gui.model.lessons.lesson import Lesson
from sphcov_gui.scene.theme import css, mixed, theme_for
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import ElidedLabel, column, row, slider, text_label
from sphcov_gui.ui.teach.goal_bar import GoalBar

_NAMES = ("The lesson", "The question", "The question", "The answer", "The hint")


class Strip(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = context.session
        self.title, self._place = ElidedLabel("heading"), text_label(name="quiet")
        labels = [text_label(name="caption", wrap=True) for _ in _NAMES]
        self.text, self.ask, self.asked, self.answer, self.hint = labels
        for label, name in zip(labels, _NAMES, strict=True):
            label.setAccessibleName(name)
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setMinimumWidth(1)  # so that no word, however long, widens the window
        self.goal, self._hint_button = GoalBar(self._session), context.commands.button("learn.hint")
        self.chain, self._chain_name = slider("Where the chain starts", 0, 360), text_label("Start the chain at")
        self.chain.setFixedWidth(240)
        buttons = [context.commands.button(f"learn.{name}") for name in ("back", "next")]
        top = row(self.title, self._place, self._hint_button, *buttons, context.commands.button("learn.close", "Close"))
        top.setStretch(0, 1)
        # The answer changes the scene, so the text, which described the old one, gives way to the question.
        # A stack has room for the longer of its two, so the views do not jump.
        self._setting, self._task = QStackedWidget(), QStackedWidget()
        for label in (self.text, self.asked, self.hint):
            self._setting.addWidget(label)
        for label in (self.ask, self.answer):
            self._task.addWidget(label)
        texts = row(self._setting, self._task)
        texts.setSpacing(12)
        texts.setStretch(0, 1)
        texts.setStretch(1, 1)
        doing = row(self.goal, None, self._chain_name, self.chain)
        doing.setStretch(0, 100)
        box = column(top, texts, doing, margins=(10, 2, 8, 4))
        box.setSpacing(3)
        self.setLayout(box)
        self._session.events.listen(Change.LOOK, self._tint)
        self._tint(Change.LOOK)

    def set(self, lesson: Lesson, number: int, answered: bool) -> None:
        page = lesson.pages[number]
        self.title.setText(page.title)
        start = f"Lesson {lesson.number}, page" if lesson.number is not None else "Page"
        self._place.setText(f"{start} {number + 1} of {len(lesson.pages)}")
        self.text.setText(page.opening.text)
        self.ask.setText(page.ask)
        self.asked.setText(page.ask)
        self.answer.setText(page.answer.text if page.answer else "")
        self._setting.setCurrentIndex(answered)
        self._task.setCurrentIndex(answered)
        self._task.setVisible(bool(page.ask))
        self.hint.setText(page.goal.hint if page.goal else "")
        self._hint_button.setVisible(bool(self.hint.text()))
        self.goal.set(page.goal)
        start_deg = (page.answer if answered and page.answer else page.opening).scene.chain
        for widget in (self.chain, self._chain_name):
            widget.setVisible(start_deg is not None)
        with QSignalBlocker(self.chain):
            self.chain.setValue(round(start_deg or 0) % 360)

    def show_hint(self, shown: bool) -> None:
        self._setting.setCurrentWidget(self.hint if shown else self.text)

    def _tint(self, _: Change) -> None:
        theme = theme_for(self._session.look)
        question, hint = theme.caps[:2]
        for label, color in (
            (self.ask, question),
            (self.asked, question),
            (self.answer, theme.good),
            (self.hint, hint),
        ):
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
