"""The state of the lesson editor: the lesson being edited, its undo history and its file.

If the window is showing that lesson, this module keeps it up to date with the edits.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QObject, pyqtSignal
from PyQt6.QtWidgets import QMessageBox

from sphcov_gui.engine import Cancelled
from sphcov_gui.model.editing.history import History
from sphcov_gui.model.lessons.capture import Capture
from sphcov_gui.model.lessons.check import check_lesson
from sphcov_gui.model.lessons.draft import Draft
from sphcov_gui.model.lessons.lesson import Lesson
from sphcov_gui.model.lessons.writing import LessonFile, save_draft
from sphcov_gui.ui.context import Action, Context
from sphcov_gui.ui.shared.dialogs import Answer
from sphcov_gui.ui.shared.places import WindowPart
from sphcov_gui.ui.shared.widgets import cause_of
from sphcov_gui.ui.teach.player import LessonPlayer

_READING, _CHECKING, _SAVING = "read the draft", "check the draft", "save the draft"


class LessonEditorState(QObject):
    """The lesson that is open in the lesson editor, with its undo history and its file."""

    changed = pyqtSignal(arguments=[])

    def __init__(self, context: Context, player: LessonPlayer, draft: Draft, file: LessonFile | None) -> None:
        super().__init__()
        self._context, self._player = context, player
        self.history, self.file, self._saved = History(draft), file, draft
        self.problem = ""
        """An error message that says why the lesson being edited cannot be shown or saved, or "" if it is valid."""
        self._parsed: dict[Lesson, Draft] = {}
        """Maps each parsed version of the lesson being edited to the source text that it was parsed from.

        Only two versions are kept: the latest that parsed successfully, and the one that the window is showing.
        """
        if file and player.lesson and player.lesson.path == file.path and len(player.lesson.pages) == len(draft.pages):
            self._parsed[player.lesson] = draft

    @property
    def draft(self) -> Draft:
        return self.history.document

    @property
    def modified(self) -> bool:
        return self.draft.text != self._saved.text

    @property
    def path(self) -> Path:
        return self.file.path if self.file else Path("new lesson").absolute()

    @property
    def playing(self) -> int | None:
        """The index of the lesson page that the window shows, or None if that is no page of the lesson being edited."""
        played = self._parsed.get(self._player.lesson) if self._player.lesson else None
        return self.draft.index_of(played.pages[self._player.page].identity) if played else None

    # Edits.

    def edit(self, draft: Draft, name: str, gesture: object = None) -> None:
        """Make `draft` the new version of the lesson being edited, and record an undo step called `name`.

        Consecutive edits that pass the same `gesture` object, such as the keystrokes in one field, are undone together.
        """
        self.history.record(draft, name, gesture)
        self._read(check=gesture is None or bool(self.problem))

    def undo(self) -> None:
        if self.history.undo_name:
            self.history.undo()
            self._read()

    def redo(self) -> None:
        if self.history.redo_name:
            self.history.redo()
            self._read()

    def add_page(self, index: int) -> None:
        if capture := self._capture():
            self._take(self.draft.with_new_page(index, capture, self.path.parent), "add a page", index, False)

    def capture_setup(self, index: int, of_answer: bool) -> None:
        if capture := self._capture():
            draft = self.draft.with_setup(index, capture, self.path.parent, of_answer)
            self._take(draft, "take the scene", index, of_answer)
            self._context.say(f"{'The answer of page' if of_answer else 'Page'} {index + 1} now has this scene.")

    def _take(self, draft: Draft, name: str, index: int, answered: bool) -> None:
        """Record an undo step in the lesson editor, after the caps on screen have been copied into a lesson page.

        `draft` is the lesson with that change already made, `name` names the undo step, and `index` is the page's
        index. `answered` is true if the caps were copied into the answer to the page's quiz question.
        """
        self.history.record(draft, name)
        self._read(on_screen=(index, answered))

    def _capture(self) -> Capture | None:
        context = self._context
        cameras = context.views.left.goal, context.views.right.goal
        banner, algorithm = (
            not context.places.parts[WindowPart.BANNER].isHidden(),
            context.side_panel.current == "algorithm",
        )
        try:
            return Capture.of(context.session, cameras, banner=banner, algorithm=algorithm)
        except ValueError as error:
            context.dialogs.tell("Cannot take the scene", f"Nothing has changed: {error}.")
            return None

    def show(self, index: int, answered: bool) -> None:
        """Show page `index` of the lesson being edited, as a student would see it.

        If `answered` is true, also reveal the answer to the question that the page poses.
        """
        self._read(check=False, then=lambda lesson: self._player.start(lesson, index, answered))

    # Parsing the draft.

    def _read(
        self,
        check: bool = True,
        on_screen: tuple[int, bool] | None = None,
        then: Callable[[Lesson], object] = lambda _: None,
    ) -> None:
        """Parse the lesson being edited on a worker thread, and pass the parsed lesson to the callback `then`.

        If `check` is true, also verify the numbers that the lesson's text quotes. If the window is showing the lesson,
        its text is refreshed. It normally stays on the same page. To turn to a particular page instead, give
        `on_screen` as (page index, whether to reveal the answer to the page's question).
        """
        draft, path, runner = self.draft, self.path, self._context.runner

        def parsed(lesson: Lesson) -> None:
            self._revise_player(lesson, draft, on_screen)
            if check:
                runner.submit(_CHECKING, partial(check_lesson, lesson), lambda _: self._report(None), self._report)
            self.changed.emit()
            then(lesson)

        if check:
            runner.drop(_CHECKING)
        runner.submit(_READING, lambda _: draft.parse(path), parsed, self._report)
        self.changed.emit()

    def _revise_player(self, lesson: Lesson, draft: Draft, on_screen: tuple[int, bool] | None) -> None:
        player, index = self._player, self.playing
        was_playing = player.lesson in self._parsed
        self._parsed = {each: text for each, text in self._parsed.items() if each is player.lesson} | {lesson: draft}
        if was_playing and on_screen:
            player.revise(lesson, *on_screen)
        elif index is not None:
            player.revise(lesson, index, player.answered)
        elif was_playing:  # the page on screen has been deleted
            player.start(lesson, player.page)

    def _report(self, error: Exception | None) -> None:
        if not isinstance(error, Cancelled):
            self.problem = f"Cannot play or save yet: {cause_of(error)}." if error else ""
            self.changed.emit()

    def stop(self) -> None:
        for channel in (_READING, _CHECKING):
            self._context.runner.drop(channel)

    # Saving.

    def save(self, then: Action = lambda: None) -> None:
        if self.file is None or self.file.is_shipped:
            self.save_as(then)
        else:
            self._save_to(self.file.path, then)

    def save_as(self, then: Action = lambda: None) -> None:
        stem = self.file.path.stem if self.file and not self.file.is_shipped else "my_lesson"
        chosen = partial(self._save_to, then=then)
        self._context.dialogs.ask_save_path("Save the lesson", {".toml": "Lessons"}, chosen, "lesson folder", stem)

    def _save_to(self, path: Path, then: Action) -> None:
        draft, context = self.draft, self._context

        def saved(file: LessonFile) -> None:
            self.file, self._saved = file, draft
            context.say(f"Saved {path.name}. Learn > Open a lesson plays it.")
            self._read(check=False, then=lambda _: then())

        def failed(error: Exception) -> None:
            if not isinstance(error, Cancelled):
                context.dialogs.tell("Cannot save the lesson", f"Nothing was saved: {cause_of(error)}.")

        context.runner.submit(_SAVING, partial(save_draft, draft, path, self.file), saved, failed)

    def confirm_discard(self, proceed: Action) -> None:
        """Ask the user to save or discard any changes to the lesson being edited, and then call `proceed`."""
        if not self.modified:
            proceed()
            return
        role = QMessageBox.ButtonRole
        answers: list[Answer] = [
            ("&Save", role.AcceptRole, partial(self.save, proceed)),
            ("&Discard", role.DestructiveRole, proceed),
            ("Cancel", role.RejectRole, None),
        ]
        self._context.dialogs.ask("Unsaved lesson", f"Save your changes to the lesson “{self.draft.title}”?", answers)
