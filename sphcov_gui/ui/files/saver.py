"""The Save and Save As commands, and the prompt that appears before unsaved edits would be lost."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QFileDialog, QMessageBox

from sphcov_gui.engine import Cancelled, Monitor
from sphcov_gui.formats import project
from sphcov_gui.formats.atomic import FileInUse
from sphcov_gui.model.board.board import DEFAULT_BOARD
from sphcov_gui.model.session import Source
from sphcov_gui.model.storage.saving import (
    SaveFormat,
    SaveResult,
    reload_would_lose_edits,
    save,
    save_formats,
    suggested_stem,
    why_not_overwrite,
)
from sphcov_gui.ui.shared.dialogs import Answer
from sphcov_gui.ui.shared.widgets import cause_of

if TYPE_CHECKING:
    from sphcov_gui.ui.files.current import CurrentFile
    from sphcov_gui.ui.files.recent import RecentFiles

AfterSave = Callable[[], object] | None
"""The type of an optional callback that runs after the user's work has been saved in full."""

_Role = QMessageBox.ButtonRole


class Saver:
    def __init__(self, current: CurrentFile, recent: RecentFiles) -> None:
        self._current, self._recent = current, recent
        self._context, self._session = current.context, current.session
        self.busy = False
        self._waiting: list[Callable[[], object]] = []
        self._openings = 0
        self._question: QMessageBox | None = None
        current.replaced.connect(self._replaced)

    def confirm_discard(self, proceed: Callable[[], object]) -> None:
        if self._question:
            self._question.reject()
        if not self._current.unsaved:
            proceed()
        elif self.busy:
            self._waiting.append(partial(self.confirm_discard, proceed))
        else:
            self._question = self._context.dialogs.ask(
                "Unsaved edits",
                self._question_text(),
                [
                    ("&Save", _Role.AcceptRole, partial(self.save, partial(self.confirm_discard, proceed))),
                    ("&Discard", _Role.DestructiveRole, proceed),
                    ("Cancel", _Role.RejectRole, None),
                ],
                answered=self._answered,
            )

    def _question_text(self) -> str:
        session, origin = self._session, self._current.origin
        if self._current.file_is_lost:
            return f"{session.source.name} has been deleted or can no longer be read. Save its caps?"
        if session.board.modified and not session.modified:
            return "Save what you have drawn on the inversion board?"
        only_a_project_can = session.document.region and not (origin and origin.is_project)
        if only_a_project_can and not reload_would_lose_edits(session, origin):
            return f"Save {session.source.name} as a project, to keep its region?"
        return f"Save your edits to {session.source.name}?"

    def _answered(self) -> None:
        self._question = None

    def save(self, then: AfterSave = None) -> None:
        origin = self._current.origin
        if self.busy:
            self._waiting.append(partial(self.save, then))
        elif origin is None:
            self.save_as(then)
        else:
            session = self._session
            objection = partial(why_not_overwrite, origin, session.document, session.board.is_used)
            self._write(origin.path, then, objection, origin.convention)

    def save_as(self, then: AfterSave = None, why: str = "", suggestion: Path | None = None) -> None:
        kinds = {f"{kind.title} (*{kind.suffix})": kind for kind in save_formats(self._session.document)}
        suffixes = list(dict.fromkeys(kind.suffix for kind in kinds.values()))

        def selected() -> SaveFormat:
            return kinds.get(dialog.selectedNameFilter(), next(iter(kinds.values())))

        def chosen(path: Path) -> None:
            dialogs, suffix = self._context.dialogs, path.suffix.lower()
            if suffix not in suffixes and suffix[1:2].isalpha():
                text = f"sphcov cannot write these caps as a {suffix} file. End the name in {', '.join(suffixes)}."
                dialogs.tell("Save as", f"Nothing was saved: {text}")
                return
            if suffix not in suffixes:  # a name such as "grid 2.5" has no suffix yet
                path = path.with_name(path.name + selected().suffix)
                if path.exists():  # the dialog has not asked about this one
                    self.save_as(then, f"{path.name} already exists", path)
                    return
            kind = next(each for each in (selected(), *kinds.values()) if each.suffix == path.suffix.lower())
            if not dialogs.refuses_to_overwrite("Save as", path, caps_too=False):
                self._write(path, then, convention=kind.convention)

        dialog = self._context.dialogs.file_dialog(f"Save as ({why})" if why else "Save as", list(kinds), chosen)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(project.SUFFIX)
        dialog.filterSelected.connect(lambda _: dialog.setDefaultSuffix(selected().suffix))
        dialog.selectFile(str(suggestion or suggested_stem(self._session.source) + project.SUFFIX))
        self._context.dialogs.present(dialog)
        if why:  # on macOS the dialog shows no title
            self._context.say(f"Choose where to save: {why}.")

    def _write(
        self, path: Path, then: AfterSave, objection: Callable[[], str] = str, convention: str | None = None
    ) -> None:
        again = partial(self._write, path, then, objection, convention)
        if self.busy:
            self._waiting.append(again)
            return
        context, session, openings = self._context, self._session, self._openings
        document, view_state = session.document, self._current.view_state

        def job(monitor: Monitor) -> SaveResult | str:
            monitor.report(f"Saving {path.name}")
            return objection() or save(path, document, view_state, convention)

        def done(saved: SaveResult | str) -> None:
            self.busy, still_open = False, openings == self._openings
            if isinstance(saved, str):
                self._waiting.clear()
                if still_open:
                    self.save_as(then, saved)
                return
            self._recent.add(saved.origin.request)
            origin = self._current.origin
            if saved.losses:
                # A partial save counts as a copy: the work itself stays unsaved.
                if still_open and origin and origin.path == path:
                    self._current.origin = saved.origin
                    session.mark_saved(session.source, None)
                self._waiting.clear()
                context.dialogs.tell(
                    "Saved in part", " ".join([f"{path.name} was saved, but not in full.", *saved.losses])
                )
                return
            context.say(f"Saved {path.name}" + ("." if path.suffix.lower() == project.SUFFIX else ": the caps alone."))
            if still_open:
                self._current.origin = saved.origin
                with session.events.held():
                    session.mark_saved(Source(path.name, path), document)
                    session.board.saved = view_state.board or DEFAULT_BOARD  # it may have changed during the save
                if then:
                    self._waiting.append(then)
            while self._waiting and not self.busy:
                self._waiting.pop(0)()

        def failed(error: Exception) -> None:
            self.busy = False
            self._waiting.clear()
            if isinstance(error, Cancelled):
                context.say(f"{path.name} may not have been saved.")
            else:
                self._explain(path, error, then, again)

        self.busy = True
        context.runner.submit("save", job, done, failed)

    def _explain(self, path: Path, error: Exception, then: AfterSave, again: Callable[[], None]) -> None:
        text = f"{path} was not saved: {cause_of(error)}.\n\nYour edits are still here."
        if not isinstance(error, FileInUse):
            self._context.dialogs.tell("Cannot save", text)
            return
        answers: list[Answer] = [
            ("Save &as…", _Role.AcceptRole, partial(self.save_as, then, f"{path.name} is in use")),
            ("&Try again", _Role.ActionRole, again),
            ("Cancel", _Role.RejectRole, None),
        ]
        self._context.dialogs.ask("Cannot save", text, answers)

    def _replaced(self) -> None:
        self._openings += 1
        self._waiting.clear()
        if self._question:
            self._question.reject()
