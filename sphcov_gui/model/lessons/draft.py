"""A lesson that is being edited. A `Draft` is immutable: each edit returns a new one, which makes undo simple."""

from __future__ import annotations

import tomllib
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons import toml_text
from sphcov_gui.model.lessons.capture import DEFAULTS, Capture
from sphcov_gui.model.lessons.lesson import Lesson, LessonError, shipped_by_number
from sphcov_gui.model.lessons.reading import RESET_IN_ANSWER, lesson_text, mentions_value, parse_lesson
from sphcov_gui.model.lessons.setups import SOURCES, LessonFolder, merged_settings, parse_setup

TEXT_FIELDS = ("title", "text", "ask", "try", "answer", "hint")
"""The text fields of a lesson's page that the lesson editor can change, by their TOML keys."""
_CAPS_KEYS = (*SOURCES, "angle", "chain")

Table = dict[str, Any]


@dataclass(frozen=True, eq=False)
class PageText:
    """The source text of one page of a lesson: a `[[page]]` table in TOML, with the comments above it."""

    text: str
    identity: object = field(default_factory=object)
    """A token that identifies a lesson's page through edits and reordering, so that it can be found again after Undo.
    """

    @cached_property
    def table(self) -> Table:
        """The parsed TOML table of this page of a lesson.

        A page may just say "use page 3 of built-in lesson 2". The result is then the table of that built-in page.
        """
        own: Table = tomllib.loads(self.text)["page"][0]
        if "lesson" not in own:
            return own
        lender = tomllib.loads(lesson_text(shipped_by_number()[own["lesson"]]))
        page: Table = lender["page"][own["page"] - 1]
        setup = merged_settings(merged_settings({}, lender), page)
        return page | {"scene": DEFAULTS | setup}

    def words(self, name: str) -> str:
        """Return one text field of this lesson page, such as its "title" or "hint", or "" if the field is missing."""
        found = self.table.get("goal", {}).get(name, "") if name == "hint" else self.table.get(name, "")
        return " ".join((found.get("text", "") if isinstance(found, dict) else found).split())


@dataclass(frozen=True, eq=False)
class Draft:
    """The TOML text of a lesson that is being edited, split into pages. If it is invalid, `parse` says why."""

    head: str
    """The part of a lesson's TOML that comes before its pages: the title, and the settings that all pages inherit."""
    pages: tuple[PageText, ...] = ()
    tail: str = ""
    """The comments that follow the last page in a lesson's TOML file."""
    projects: Mapping[str, Document] = field(default_factory=dict)
    """Sets of caps to save in separate files beside a lesson (a tutorial written in TOML), keyed by file name.

    A set needs its own file if it is large, or has more to store than centres and radii.
    """

    @classmethod
    def of(cls, text: str) -> Draft:
        """Split the TOML text of a valid lesson into pages, for editing."""
        head, pages, tail = toml_text.split(text.replace("\r\n", "\n"))
        return cls(head, tuple(map(PageText, pages)), tail)

    @classmethod
    def empty(cls) -> Draft:
        return cls('title = "My lesson"\n')

    @property
    def text(self) -> str:
        return self.head + "".join(page.text for page in self.pages) + self.tail

    @property
    def title(self) -> str:
        return " ".join(tomllib.loads(self.head)["title"].split())

    def parse(self, path: Path) -> Lesson:
        """Parse this draft of a lesson as if it were saved at `path`. Raises a `LessonError` if it is invalid."""
        # These messages name empty fields as the editor does, and not by their TOML keys.
        if not self.title or not self.pages:
            raise LessonError("the lesson needs a title and at least one page")
        for number, page in enumerate(self.pages, 1):
            if not (page.words("title") and page.words("text")):
                raise LessonError(f"page {number} needs a title and some text")
            if "answer" in page.table and not (page.words("ask") and page.words("answer")):
                raise LessonError(f"page {number} needs both a question and its answer, unless you remove the answer")
        return parse_lesson(self.text, path, self.projects)

    def index_of(self, identity: object) -> int | None:
        return next((index for index, page in enumerate(self.pages) if page.identity is identity), None)

    def used_projects(self) -> dict[str, Document]:
        """Return the sets of caps that must be saved as separate files beside this lesson, keyed by file name.

        A set is left out if no page refers to its file any more.
        """
        text = self.text
        return {name: document for name, document in self.projects.items() if name in text}

    # Edits. Pages are counted from 0.

    def with_title(self, title: str) -> Draft:
        return replace(self, head=toml_text.rewritten(self.head, tomllib.loads(self.head) | {"title": title}))

    def moved(self, index: int, to: int) -> Draft:
        pages = list(self.pages)
        pages.insert(to, pages.pop(index))
        return replace(self, pages=tuple(pages))

    def without(self, index: int) -> Draft:
        """Return a copy of this lesson with the page at `index` deleted.

        The page's TOML comments are deleted too, unless a blank line separates them from the page.
        """
        pages = list(self.pages)
        kept = toml_text.free_comments(pages.pop(index).text)
        if index == len(pages):
            return replace(self, pages=tuple(pages), tail=kept + self.tail)
        if kept:
            pages[index] = replace(pages[index], text=kept + pages[index].text.lstrip("\n"))
        return replace(self, pages=tuple(pages))

    def with_new_page(self, index: int, capture: Capture, folder: Path) -> Draft:
        """Return a copy of this lesson with a new page inserted at `index`. The page has placeholder text.

        `capture` is a snapshot of the caps and display settings that the page will show. `folder` holds the lesson's
        files.
        """
        table = {"title": "New page", "text": "Say what this picture shows."}
        page = PageText("\n" + toml_text.dumps({"page": [table]}))
        draft = replace(self, pages=(*self.pages[:index], page, *self.pages[index:]))
        panels_off = {key: DEFAULTS[key] for key in DEFAULTS.keys() - capture.settings.keys()}
        return draft.with_setup(index, replace(capture, settings=capture.settings | panels_off), folder)

    def reworded(self, index: int, name: str, text: str) -> Draft:
        """Return a copy of this lesson in which one text field of the page at `index` is set to `text`.

        `name` names the field, such as "title" or "hint".
        """
        page, text = dict(self._table(index)), " ".join(text.split())
        if name == "hint":
            page["goal"] = _with_optional(page["goal"], name, text)
        elif name == "answer" and isinstance(page.get(name), dict):
            page[name] = _without_stale_values(page[name] | {"text": text}, text)
        else:
            page = page | {name: text} if name in ("title", "text") else _with_optional(page, name, text)
        told = " ".join(" ".join(page.get(key, "") for key in ("text", "ask", "try")).split())
        return self._with_table(index, _without_stale_values(page, told))

    def without_part(self, index: int, name: str) -> Draft:
        """Return a copy of this lesson with one part removed from the page at `index`.

        `name` is "goal" for the task that the page sets the student, or "answer" for the page's solution. A task needs
        a solution, so removing the answer removes the task too.
        """
        page = self._table(index)
        return self._with_table(index, {key: value for key, value in page.items() if key not in (name, "goal")})

    def with_setup(self, index: int, capture: Capture, folder: Path, of_answer: bool = False) -> Draft:
        """Return a copy of this lesson in which the page at `index` shows other caps and display settings.

        `capture` is a snapshot of those caps and settings. If `of_answer` is true, the snapshot appears only once the
        student reveals the answer to the page's question. `folder` holds the lesson's files.
        """
        page = self._table(index)
        holder, base = page, self._common
        if of_answer:
            holder = page["answer"] if isinstance(page["answer"], dict) else {"text": page["answer"]}
            base = merged_settings(base, page) | RESET_IN_ANSWER
        # Settings that cannot be read from the screen, such as whether the page invites edits, keep their values.
        old, projects = merged_settings(base, holder), dict(self.projects)
        settings = {key: value for key, value in old.items() if key not in SOURCES} | capture.settings
        if _has_caps(old, capture.document, LessonFolder(folder, projects)):
            settings |= {key: old[key] for key in _CAPS_KEYS if key in old}
        elif (rows := capture.rows()) is not None:
            settings["caps"] = rows
        else:
            settings["project"] = name = f"caps-{uuid.uuid4().hex[:8]}.sphcov"
            projects[name] = capture.document
        holder = holder | {"scene": _differences(settings, base)}
        return replace(self._with_table(index, page | {"answer": holder} if of_answer else holder), projects=projects)

    @property
    def _common(self) -> Table:
        return merged_settings({}, tomllib.loads(self.head))

    def _table(self, index: int) -> Table:
        """Return the parsed TOML table of one page of this lesson, ready for editing.

        A page may just say "use page 3 of built-in lesson 2". The result is then a full copy of that built-in page.
        """
        page = self.pages[index]
        if "lesson" in tomllib.loads(page.text)["page"][0]:
            return page.table | {"scene": _differences(page.table["scene"], self._common)}
        return page.table

    def _with_table(self, index: int, table: Table) -> Draft:
        page = self.pages[index]
        page = replace(page, text=toml_text.rewritten(page.text, {"page": [table]}))
        return replace(self, pages=(*self.pages[:index], page, *self.pages[index + 1 :]))


def _differences(settings: Table, base: Table) -> Table:
    """Return the `settings` that a lesson's page must write in its TOML, leaving out any that are redundant.

    `base` holds the settings that the page inherits. A setting is redundant if it equals the inherited value, or equals
    its default when nothing is inherited.
    """
    follows_verdict = {"banner": settings.get("verdict", base.get("verdict", DEFAULTS["verdict"]))}
    assumed = DEFAULTS | follows_verdict | base
    wanted = follows_verdict | settings
    return {key: value for key, value in wanted.items() if not toml_text.is_same(assumed.get(key), value)}


def _has_caps(settings: Table, document: Document, folder: LessonFolder) -> bool:
    """Whether a lesson's page with these TOML `settings` would load exactly the caps of `document`.

    Any file that the settings name is looked for in `folder`.
    """
    if not any(key in settings for key in SOURCES):  # as on a page that shows the drawing board
        return False
    try:
        own = parse_setup(settings, folder).document
    except (ValueError, OSError):
        return False
    return own.dimension == document.dimension and own.same_but_for_angle(document) and own.angle == document.angle


def _with_optional(table: Table, key: str, value: Any) -> Table:
    """Return a copy of the dict `table` with `key` set to `value`, or without `key` if the value is empty."""
    return table | {key: value} if value else {name: each for name, each in table.items() if name != key}


def _without_stale_values(table: Table, text: str) -> Table:
    # A number that the text no longer states need not be checked.
    figures = {name: stated for name, stated in table.get("figures", {}).items() if mentions_value(text, stated)}
    return _with_optional(table, "figures", figures)
