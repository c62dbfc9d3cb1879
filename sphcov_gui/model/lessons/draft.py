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
"""The names of a page's texts that the editor can change."""
_CAPS_KEYS = (*SOURCES, "angle", "chain")

Table = dict[str, Any]


@dataclass(frozen=True, eq=False)
class PageText:
    """One `[[page]]` table as TOML, with the comments above it."""

    text: str
    identity: object = field(default_factory=object)
    """A token that stays the same through edits and moves, so that the page can be found again after Undo."""

    @cached_property
    def table(self) -> Table:
        """The parsed TOML table of this lesson page.

        If the page is borrowed from a built-in lesson, it is the original's.
        """
        own: Table = tomllib.loads(self.text)["page"][0]
        if "lesson" not in own:
            return own
        lender = tomllib.loads(lesson_text(shipped_by_number()[own["lesson"]]))
        page: Table = lender["page"][own["page"] - 1]
        setup = merged_settings(merged_settings({}, lender), page)
        return page | {"scene": DEFAULTS | setup}

    def words(self, name: str) -> str:
        """Return the page's text with this name, which is one of `TEXT_FIELDS`, or "" if it has none."""
        found = self.table.get("goal", {}).get(name, "") if name == "hint" else self.table.get(name, "")
        return " ".join((found.get("text", "") if isinstance(found, dict) else found).split())


@dataclass(frozen=True, eq=False)
class Draft:
    """The TOML text of a lesson in the editor, split into pages. It may be invalid, and `parse` then says why."""

    head: str
    """The TOML before the pages: the title and the common scene."""
    pages: tuple[PageText, ...] = ()
    tail: str = ""
    """Comments after the last page."""
    projects: Mapping[str, Document] = field(default_factory=dict)
    """The documents that were captured from the screen and must be saved as project files, by file name."""

    @classmethod
    def of(cls, text: str) -> Draft:
        """Return a draft made from the TOML text of a valid lesson."""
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
        """Parse the draft as a lesson whose file is `path`, or raise a `LessonError`.

        If a required field is empty, the error names it as the lesson editor does, not by its TOML key.
        """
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
        """Return the sets of caps that were captured for this lesson and that a page still uses.

        The keys are the names of the project files in which they are to be saved.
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
        """Return the draft without this page and its comments.

        Comments that a blank line separates from the page stay.
        """
        pages = list(self.pages)
        kept = toml_text.free_comments(pages.pop(index).text)
        if index == len(pages):
            return replace(self, pages=tuple(pages), tail=kept + self.tail)
        if kept:
            pages[index] = replace(pages[index], text=kept + pages[index].text.lstrip("\n"))
        return replace(self, pages=tuple(pages))

    def with_new_page(self, index: int, capture: Capture, folder: Path) -> Draft:
        """Return the draft with a new page at `index`, which has the captured scene and placeholder text."""
        table = {"title": "New page", "text": "Say what this picture shows."}
        page = PageText("\n" + toml_text.dumps({"page": [table]}))
        draft = replace(self, pages=(*self.pages[:index], page, *self.pages[index:]))
        panels_off = {key: DEFAULTS[key] for key in DEFAULTS.keys() - capture.settings.keys()}
        return draft.with_setup(index, replace(capture, settings=capture.settings | panels_off), folder)

    def reworded(self, index: int, name: str, text: str) -> Draft:
        """Return the lesson's draft with the field `name` of page `index`, such as "title" or "hint", set to `text`.

        A page lists the figures in its text that are checked against the engine. Those no longer in the text are
        unlisted.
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
        """Return the draft without a page's "goal" or "answer". Removing the answer also removes the goal, which needs
        it.
        """
        page = self._table(index)
        return self._with_table(index, {key: value for key, value in page.items() if key not in (name, "goal")})

    def with_setup(self, index: int, capture: Capture, folder: Path, of_answer: bool = False) -> Draft:
        """Return the lesson's draft with page `index` set to show `capture`, a snapshot of the caps and
        views on screen.

        With `of_answer`, the snapshot goes to the page's answer instead. `folder` holds the lesson's files.
        """
        page = self._table(index)
        holder, base = page, self._common
        if of_answer:
            holder = page["answer"] if isinstance(page["answer"], dict) else {"text": page["answer"]}
            base = merged_settings(base, page) | RESET_IN_ANSWER
        # Keys that cannot be read from the screen, such as whether the page invites edits, keep their values.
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
        """Return a page's table for editing. A page borrowed from another lesson is converted to a page of this one."""
        page = self.pages[index]
        if "lesson" in tomllib.loads(page.text)["page"][0]:
            return page.table | {"scene": _differences(page.table["scene"], self._common)}
        return page.table

    def _with_table(self, index: int, table: Table) -> Draft:
        page = self.pages[index]
        page = replace(page, text=toml_text.rewritten(page.text, {"page": [table]}))
        return replace(self, pages=(*self.pages[:index], page, *self.pages[index + 1 :]))


def _differences(settings: Table, base: Table) -> Table:
    """Return the settings in `keys` that a lesson's scene must write out.

    They are those that differ from the inherited settings `base`, or from the default where `base` has none.
    """
    follows_verdict = {"banner": settings.get("verdict", base.get("verdict", DEFAULTS["verdict"]))}
    assumed = DEFAULTS | follows_verdict | base
    wanted = follows_verdict | settings
    return {key: value for key, value in wanted.items() if not toml_text.is_same(assumed.get(key), value)}


def _has_caps(settings: Table, document: Document, folder: LessonFolder) -> bool:
    """Whether the lesson scene whose settings are `keys` opens exactly the caps of `document`.

    Any file that the scene names is looked for in `folder`.
    """
    if not any(key in settings for key in SOURCES):  # as on a page that shows the board
        return False
    try:
        own = parse_setup(settings, folder).document
    except (ValueError, OSError):
        return False
    return own.dimension == document.dimension and own.same_but_for_angle(document) and own.angle == document.angle


def _with_optional(table: Table, key: str, value: Any) -> Table:
    """Return a copy of the table with this value, or without the key if the value is empty."""
    return table | {key: value} if value else {name: each for name, each in table.items() if name != key}


def _without_stale_values(table: Table, text: str) -> Table:
    figures = {name: stated for name, stated in table.get("figures", {}).items() if mentions_value(text, stated)}
    return _with_optional(table, "figures", figures)
