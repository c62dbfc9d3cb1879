"""The Learn menu's commands that open the built-in lessons, or a lesson file that a teacher has written."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QFileDialog

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.model.lessons.check import check_lesson
from sphcov_gui.model.lessons.lesson import SHORT_LESSON, Lesson, shipped_by_number, shipped_lessons
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.teach.player import LessonPlayer

if TYPE_CHECKING:
    from sphcov_gui.ui.teach.pole import PoleControls


class Lessons:
    def __init__(self, context: Context, pole: PoleControls) -> None:
        self._context, self._shipped = context, shipped_lessons()
        self.player = player = LessonPlayer(context, pole)
        self._earlier: list[Lesson] = []
        """The lessons that came before the current lesson in this sitting, so that the Back command can return to them.
        """
        context.commands.add(
            Command("learn.class", "Learn", 5, "The &ten-minute class", partial(self.open, SHORT_LESSON))
        )
        for number, (title, path) in zip(shipped_by_number(), self._shipped, strict=True):
            text = f"{'&' if number < 10 else ''}{number}  {title.replace('&', '&&')}"
            context.commands.add(Command(f"learn.{path.stem}", "Learn", 10, text, partial(self.open, path)))
        context.commands.add(
            Command(
                "learn.lesson",
                "Learn",
                30,
                "Skip to the next &lesson",
                self._skip,
                ("L",),
                "Open the next lesson, or the first if none is open",
            ),
            Command(
                "learn.hint",
                "Learn",
                20,
                "H&int",
                player.switch_hint,
                ("?",),
                "A hint towards this page's goal",
                lambda: player.goal and player.goal.hint,
                lambda: player.hinting,
            ),
            Command("learn.close", "Learn", 30, "&Close the lesson", player.leave, enabled=lambda: player.lesson),
            Command("learn.open", "Learn", 40, "&Open a lesson…", self._choose),
            Command(
                "learn.reload",
                "Learn",
                40,
                "&Read the lesson again",
                self._reload,
                ("Shift+L",),
                "See your changes to its file, on this page",
                lambda: player.lesson,
            ),
        )

    @property
    def forward_title(self) -> str:
        player = self.player
        if not player.at_end:
            if not player.asking:
                return "&Next page"
            return "Show &a solution" if player.goal else "Show the &answer"
        return "&Next lesson" if self.goes_forward else "The e&nd"

    @property
    def goes_forward(self) -> bool:
        return bool(self.player.lesson and (self.player.lesson.sequel or not self.player.at_end))

    @property
    def goes_back(self) -> bool:
        return not self.player.at_start or self._previous is not None

    @property
    def _previous(self) -> Lesson | None:
        lesson = self.player.lesson
        return next((each for each in self._earlier if lesson and each.sequel == lesson.path), None)

    def forward(self) -> None:
        """Advance the lesson: reveal the answer to the page's question, or else go to the next page or lesson.

        One command does all three, so that a teacher needs only a presentation remote.
        """
        if not self.player.at_end:
            self.player.forward()
        elif self.goes_forward:
            self._skip()

    def back(self) -> None:
        self._context.runner.drop("lesson")
        if not self.player.at_start:
            self.player.back()
        elif previous := self._previous:
            self.player.start(previous, len(previous.pages) - 1)

    def open(self, path: Path, page: int = 0, after: Lesson | None = None) -> None:
        ours = path == SHORT_LESSON or any(path == own for _, own in self._shipped)
        self._earlier = [after, *(each for each in self._earlier if each.sequel != after.sequel)] if after else []

        def job(monitor: Monitor) -> Lesson:
            lesson = read_lesson(path)
            if not ours:  # the test suite checks the built-in lessons
                check_lesson(lesson, monitor)
            return lesson

        self._context.runner.submit("lesson", job, partial(self.player.start, page=page), self._refused)

    def _refused(self, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell("Cannot open the lesson", str(error))

    def _skip(self) -> None:
        lesson = self.player.lesson
        self.open((lesson and lesson.sequel) or self._shipped[0][1], after=lesson)

    def _reload(self) -> None:
        if self.player.lesson:
            self.open(self.player.lesson.path, self.player.page)

    def _choose(self) -> None:
        dialog = self._context.dialogs.file_dialog("Open a lesson", ["Lessons (*.toml)"], self.open, "lesson folder")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        self._context.dialogs.present(dialog)
