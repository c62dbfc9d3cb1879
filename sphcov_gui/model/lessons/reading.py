"""Reading and validating a lesson's TOML file."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.lesson import Goal, Lesson, LessonPage, PageSetup, Slide, errors_at, shipped_by_number
from sphcov_gui.model.lessons.setups import LessonFolder, merged_settings, parse_setup
from sphcov_gui.model.storage.entries import ValidatedDict, is_vector, is_whole

LONGEST_TITLE, LONGEST_TEXT = 80, 600
RESET_IN_ANSWER = {"curtain": False, "seconds": 0}
"""The display settings to reset when a tutorial moves on from a question to its answer.

The question may hide a picture (`curtain`) or start with an animation (`seconds`). The answer inherits all of the
question's settings except these two.
"""
_LARGEST_FILE = 2_000_000
_LONGEST_METER = 120


def read_lesson(path: Path) -> Lesson:
    return parse_lesson(lesson_text(path), path)


def lesson_text(path: Path) -> str:
    """Return the text of a lesson's file, with its line ends unchanged."""
    with errors_at(path.name):
        if path.stat().st_size > _LARGEST_FILE:
            raise ValueError("this is too large for a lesson; keep many caps in a file of their own")
        try:
            return path.read_bytes().decode("utf-8-sig")
        except UnicodeDecodeError:
            raise ValueError("a lesson must be a text file, saved as UTF-8") from None


def parse_lesson(text: str, path: Path, unsaved: Mapping[str, Document] | None = None) -> Lesson:
    """Parse the TOML text of the lesson whose file is `path`, or raise a `LessonError`.

    A lesson may name other files that hold caps. These are read from the lesson's folder. `unsaved` supplies the caps,
    by file name, for any such files that are not yet on disk.
    """
    with errors_at(path.name):
        if len(text) > _LARGEST_FILE:
            raise ValueError("this is too large for a lesson; keep many caps in a file of their own")
        try:
            data = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise ValueError(f"this is not valid TOML: {error}") from None
        title = ValidatedDict.checked(data, "a lesson", ("title", "scene", "page")).text("title", LONGEST_TITLE)
        if not isinstance(tables := data.get("page"), list) or not tables:
            raise ValueError("a lesson needs at least one [[page]]")
        with errors_at("[scene]"):
            common = merged_settings({}, data)
        pages, read_once, folder = [], cache(read_lesson), LessonFolder(path.parent, unsaved or {})
        for number, table in enumerate(tables, 1):
            with errors_at(f"page {number}"):
                borrows = isinstance(table, dict) and "lesson" in table
                pages.append(_borrowed(table, read_once) if borrows else _page(table, common, folder))
    shipped = shipped_by_number()
    own_number = next((number for number, each in shipped.items() if each == path), None)
    # If the last page is borrowed from a built-in lesson, the course goes on from that lesson.
    last_number = tables[-1].get("lesson", own_number)
    sequel = None if last_number is None else shipped.get(last_number + 1)
    return Lesson(title, path, tuple(pages), own_number, sequel)


def _borrowed(table: dict[str, Any], read_once: Callable[[Path], Lesson]) -> LessonPage:
    entries, shipped = ValidatedDict.checked(table, "a page of another lesson", ("lesson", "page")), shipped_by_number()
    if not is_whole(number := entries.get("lesson"), min(shipped), max(shipped)) or number not in shipped:
        raise entries.wrong("lesson", f"a number from {min(shipped)} to {max(shipped)}")
    pages = read_once(shipped[number]).pages
    return pages[entries.whole("page", 1, len(pages)) - 1]


def _page(page: Any, common: dict[str, Any], folder: LessonFolder) -> LessonPage:
    entries = ValidatedDict.checked(
        page, "a page", ("title", "text", "ask", "try", "scene", "figures", "answer", "goal")
    )
    settings = merged_settings(common, page)
    ask = entries.text("ask", LONGEST_TEXT) if "ask" in page or "answer" in page else ""
    action = _optional_text(entries, "try")
    opening, answer, goal = _slide(entries, settings, folder, f"{ask} {action}"), None, None
    if "answer" in page:
        with errors_at("answer"):
            table = {"text": page["answer"]} if isinstance(page["answer"], str) else page["answer"]
            answer_entries = ValidatedDict.checked(table, "an answer", ("text", "scene", "figures"))
            answer = _slide(answer_entries, merged_settings(settings | RESET_IN_ANSWER, table), folder)
    if "goal" in page:
        with errors_at("goal"):
            if answer is None:
                raise ValueError("a goal needs an answer, whose scene is a solution")
            goal = _goal(page["goal"], opening.setup)
    return LessonPage(entries.text("title", LONGEST_TITLE), opening, ask, answer, goal, action)


def _optional_text(entries: ValidatedDict, key: str, longest: int = LONGEST_TEXT) -> str:
    return entries.text(key, longest) if key in entries else ""


def mentions_value(text: str, value: str) -> bool:
    """Whether `text` contains the number or word `value`. A match inside a longer number does not count."""
    return bool(re.search(rf"(?<![\d.−-]){re.escape(value)}(?!\.?\d)", text))


def _slide(entries: ValidatedDict, settings: dict[str, Any], folder: LessonFolder, question: str = "") -> Slide:
    text, figures = entries.text("text", LONGEST_TEXT), entries.get("figures", {})
    if not isinstance(figures, dict):
        raise ValueError('figures must be a table, such as { depth = "6.81" }')
    for name, stated in figures.items():
        if not isinstance(stated, str) or not stated:
            raise ValueError(f"the figure '{name}' must be in quotes, as the text writes it")
        if not mentions_value(f"{text} {question}", stated):
            raise ValueError(f"the figure '{name}' is {stated}, but the text does not say so")
    return Slide(text, parse_setup(settings, folder), figures)


def _goal(table: Any, setup: PageSetup) -> Goal:
    entries = ValidatedDict.checked(table, "a goal", ("reach", "meter", "missing", "hint", "keep"))
    wanted = entries.get("reach")
    if not isinstance(wanted, dict) or not wanted:
        raise ValueError('reach must be a table of figures, such as { verdict = "covered", caps = [1, 13] }')
    return Goal(
        reach={name: _target(name, target) for name, target in wanted.items()},
        meter=_optional_text(entries, "meter", _LONGEST_METER),
        missing=_optional_text(entries, "missing", _LONGEST_METER),
        hint=_optional_text(entries, "hint"),
        keep=setup.document if entries.switch("keep") else None,
    )


def _target(name: str, target: Any) -> tuple[float, float] | str:
    if isinstance(target, str):
        return target.lower()
    if type(target) is int:
        target = [target, target]
    if not is_vector(target, 2) or target[0] > target[1]:
        raise ValueError(f"'{name}' must be a range such as [1, 2.5], a whole number, or a word, not {target!r}")
    return float(target[0]), float(target[1])
