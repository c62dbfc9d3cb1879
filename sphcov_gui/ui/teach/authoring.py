"""The Learn menu's commands to edit a lesson and to save it as a handout."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.model.lessons.lesson import SHORT_LESSON
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.ui.context import Action, Context
from sphcov_gui.ui.page_writer import IllustratedPage, PageWriter
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.shared.places import WindowPart
from sphcov_gui.ui.teach.player import LessonPlayer

if TYPE_CHECKING:
    from sphcov_gui.model.lessons.draft import Draft
    from sphcov_gui.model.lessons.writing import LessonFile
    from sphcov_gui.ui.teach.lesson_editor import LessonEditor


class Authoring:
    """Provides the menu commands with which a teacher edits a lesson, or saves a lesson as a printable handout."""

    def __init__(self, context: Context, player: LessonPlayer) -> None:
        self._context, self._player = context, player
        self.editor: LessonEditor | None = None
        self._handouts = handouts = PageWriter(context, "handout")
        context.commands.add(
            Command(
                "learn.edit",
                "Learn",
                50,
                lambda: "&Edit this lesson" if player.lesson else "Writ&e a new lesson",
                self._edit,
                tip="Reorder, delete and reword pages, and take their scenes from the screen",
            ),
            Command(
                "learn.add",
                "Learn",
                50,
                "Add this scene as a &page",
                self._add_page,
                tip="Add what is on screen to the lesson that you are editing or playing, or else to a new one",
            ),
            Command(
                "learn.handout",
                "Learn",
                50,
                "Save a &handout…",
                self._ask_for_handout,
                tip="The open lesson, or else the ten-minute class, as one web page that prints well",
                enabled=lambda: not handouts.busy,
            ),
        )

    def may_close(self) -> bool:
        """Return True if the window may close now, because the lesson editor has no unsaved changes.

        Otherwise ask the user about the changes, and return False. Choosing Save or Discard then closes the window.
        """
        if self.editor is None or not self.editor.state.modified:
            return True
        self._close_editor(lambda: self._context.dialogs.soon(self._context.top_level.close))
        return False

    def _edit(self) -> None:
        if self.editor and self.editor.state.playing is not None:
            self.editor.pages.setFocus()
        else:
            self._close_editor(self._open_editor)

    def _add_page(self) -> None:
        if self.editor:
            self.editor.add_page()
        else:
            self._open_editor(add_page=True)

    def _open_editor(self, add_page: bool = False) -> None:
        from sphcov_gui.model.lessons.draft import Draft
        from sphcov_gui.model.lessons.writing import open_draft

        if lesson := self._player.lesson:
            self._context.runner.submit(
                "open the draft",
                lambda _: open_draft(lesson.path),
                lambda opened: self._show_editor(*opened, add_page),
                self._refused,
            )
        else:
            self._show_editor(Draft.empty(), None, add_page)

    def _show_editor(self, draft: Draft, file: LessonFile | None, add_page: bool) -> None:
        # Imported on first use, which keeps start-up fast.
        from sphcov_gui.ui.teach.editor_state import LessonEditorState
        from sphcov_gui.ui.teach.lesson_editor import LessonEditor

        if self.editor is None:
            state = LessonEditorState(self._context, self._player, draft, file)
            self.editor = LessonEditor(self._context, state, self._close_editor)
            self._context.places.hide(self, [WindowPart.LEVELS])  # the editor needs its room
            self._context.top_level.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.editor)
            self.editor.show()
            self.editor.pages.setFocus()
        if add_page:
            self.editor.add_page()

    def _refused(self, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            self._context.dialogs.tell("Cannot edit the lesson", str(error))

    def _close_editor(self, then: Action = lambda: None) -> None:
        def close() -> None:
            if editor := self.editor:
                self.editor = None
                if editor.state.modified and editor.state.playing is not None:
                    self._player.close()  # it is playing the changes that were given up
                editor.detach()
                self._context.top_level.removeDockWidget(editor)
                editor.deleteLater()
                self._context.places.hide(self, [])
                self._context.view_focus_requested.emit()
            then()

        if self.editor:
            self.editor.state.confirm_discard(close)
        else:
            close()

    def _ask_for_handout(self) -> None:
        lesson = self._player.lesson

        def lay_out(monitor: Monitor) -> IllustratedPage:
            from sphcov_gui.scene.output.handout import Handout

            return Handout(lesson or read_lesson(SHORT_LESSON), monitor)

        self._handouts.ask(f"{(lesson.path if lesson else SHORT_LESSON).stem}-handout", lambda: lay_out)
