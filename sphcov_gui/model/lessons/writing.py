"""Opens a lesson's file for the lesson editor, and saves the edited lesson."""

from __future__ import annotations

import codecs
from dataclasses import dataclass
from pathlib import Path

from sphcov_gui.engine import Monitor
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.lessons.check import check_lesson
from sphcov_gui.model.lessons.draft import Draft
from sphcov_gui.model.lessons.lesson import FOLDER, LessonError
from sphcov_gui.model.lessons.reading import lesson_text, parse_lesson
from sphcov_gui.model.session import ViewState
from sphcov_gui.model.storage.project import save_project


@dataclass(frozen=True)
class LessonFile:
    """The path and bytes of a lesson's file, as they were when the file was last read or written."""

    path: Path
    content: bytes

    @property
    def is_shipped(self) -> bool:
        return self.path.resolve().parent == FOLDER.resolve()


def open_draft(path: Path) -> tuple[Draft, LessonFile]:
    """Open a lesson's file for editing. Raises a `LessonError` if it is not a valid lesson."""
    text = lesson_text(path)
    parse_lesson(text, path)
    return Draft.of(text), LessonFile(path, path.read_bytes())


def save_draft(draft: Draft, path: Path, origin: LessonFile | None, monitor: Monitor | None = None) -> LessonFile:
    """Check an edited lesson for mistakes, and write it to `path`. On any error, no file is changed.

    `origin` is the file from which the lesson was read, if any. The saved file gets the same line endings.
    """
    before = origin.content if origin else b""
    text = draft.text.replace("\n", "\r\n") if b"\r\n" in before else draft.text
    saved = LessonFile(path, (codecs.BOM_UTF8 if before.startswith(codecs.BOM_UTF8) else b"") + text.encode("utf-8"))
    if saved.is_shipped:
        raise LessonError(f"{path.parent} holds the program's own lessons. Choose another folder")
    if origin and origin.path == path and path.exists() and path.read_bytes() != before:
        raise LessonError(f"another program has changed {path.name}. Use Save as, so that both versions are kept")
    check_lesson(draft.parse(path), monitor)
    written = []
    try:
        for name, document in draft.used_projects().items():
            if not (project := path.with_name(name)).exists():
                save_project(project, document, ViewState())
                written.append(project)
        write_atomically(path, saved.content)
    except BaseException:
        for project in written:
            project.unlink(missing_ok=True)
        raise
    return saved
