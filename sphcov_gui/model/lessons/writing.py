"""Adds the scene on screen to a teacher's lesson file, as its last page."""

from __future__ import annotations

import codecs
import tomllib
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit

from sphcov_gui.formats import Terms
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.document import Document
from sphcov_gui.model.lessons.lesson import FOLDER, LessonError
from sphcov_gui.model.lessons.reading import lesson_text, parse_lesson
from sphcov_gui.model.lessons.scenes import COUNTED_STAGES, FLAGS, LOOK_FIELDS, default_of
from sphcov_gui.model.session import Cameras, Session, ViewState
from sphcov_gui.model.storage.entries import cameras_to_json
from sphcov_gui.model.storage.project import save_project
from sphcov_gui.model.walk.steps import Stage

_MOST_LISTED = 100  # caps; more go in a file of their own


@dataclass(frozen=True, eq=False)
class Draft:
    """A page to be added."""

    document: Document
    keys: dict[str, Any]
    """Every key of its scene but the caps, with `false` for those that are not in use."""
    title: str = ""
    text: str = ""
    ask: str = ""
    answer: str = ""

    @classmethod
    def of(cls, session: Session, cameras: Cameras, algorithm: bool = False) -> Draft:
        state, step = session.view_state(), session.walk.step
        pole = session.tree.root.chart.pole if state.pole is None else state.pole
        index = step.index + 1 if step.stage is Stage.RIM else step.index
        keys = _UNUSED | {each.name: getattr(session.look, each.name) for each in LOOK_FIELDS}
        keys |= {
            "pole": pole.tolist(),
            "point": False if state.probe is None else state.probe.tolist(),
            "select": False if state.selected is None else int(state.selected) + 1,
            "hole": False if state.hole is None else state.hole.tolist(),
            "rims": [int(number) + 1 for number in step.path],
            "step": f"{step.stage} {index}" if step.stage in COUNTED_STAGES else str(step.stage),
            "coloring": str(session.look.coloring),
            "close_up": state.close_up,
            "algorithm": algorithm,
            "banner": session.look.verdict,
            "cameras": cameras_to_json(cameras),
        }
        return cls(session.document, keys)


_UNUSED: dict[str, Any] = dict.fromkeys(
    ("angle", "chain", "point", "select", "hole", "face", "span", "seconds", "angle_slider", *FLAGS), False
)


def add_page(path: Path, draft: Draft) -> int:
    """Returns the page's number. The file is made if need be, and is left as it was on any error."""
    if path.resolve().parent == FOLDER.resolve():
        raise LessonError(f"{path.name} comes with the program. Choose a file of your own.")
    exists = path.exists()
    if exists:
        before = lesson_text(path)
        parse_lesson(before, path)  # so that no other kind of file is ever changed
        byte_order_mark = codecs.BOM_UTF8 if path.read_bytes().startswith(codecs.BOM_UTF8) else b""
    else:
        before, byte_order_mark = tomlkit.dumps({"title": path.stem.replace("_", " ")[:80].strip() or "Lesson"}), b""
    project = None if _can_be_listed(draft.document) else _free_name(path)
    caps: dict[str, Any] = {"project": project.name} if project else {"caps": _rows(draft.document)}
    after = _with_page(before, draft, caps)
    try:
        if project:
            save_project(project, draft.document, ViewState())
        number = len(parse_lesson(after, path).pages)
        write_atomically(path, byte_order_mark + after.encode("utf-8"))
    except BaseException:
        if project:
            project.unlink(missing_ok=True)
        raise
    return number


def _can_be_listed(document: Document) -> bool:
    """Whether rows of numbers say all there is to say."""
    plain = not (document.region or document.symmetry) and document.terms == Terms() and not any(document.labels)
    return plain and len(document) <= _MOST_LISTED and bool(document.enabled.all())


def _rows(document: Document) -> Any:
    rows = tomlkit.array()
    rows.extend(np.column_stack([document.centers, document.degrees]).tolist())
    return rows


def _free_name(lesson: Path) -> Path:
    names = (lesson.with_name(f"{lesson.stem}-caps-{number}.sphcov") for number in count(1))
    return next(name for name in names if not name.exists())


def _with_page(before: str, draft: Draft, caps: dict[str, Any]) -> str:
    """The text that was there stays, comments and all."""
    data = tomllib.loads(before)
    assumed = _UNUSED | {each.name: default_of(each) for each in LOOK_FIELDS}
    assumed |= {"rims": [], "step": "caps", "banner": draft.keys["verdict"]} | data.get("scene", {})
    scene = {key: value for key, value in draft.keys.items() if not _same(assumed.get(key), value)}
    texts = {"title": draft.title, "text": draft.text, "ask": draft.ask, "answer": draft.answer}
    page = {key: text.strip() for key, text in texts.items() if text.strip()} | {"scene": caps | scene}

    lesson = tomlkit.parse(before)
    if isinstance(pages := lesson.get("page"), tomlkit.items.Array):  # written as page = [...]
        pages.append(_inline(page))
        return tomlkit.dumps(lesson)
    if "caps" in caps:
        caps["caps"].multiline(True)
    line_end = "\r\n" if "\r\n" in before else "\n"
    added = "\n" * (1 if before.endswith("\n") else 2) + tomlkit.dumps({"page": [page]})
    return before + added.replace("\n", line_end)


def _same(a: Any, b: Any) -> bool:
    """In Python 0 equals False, but `angle = 0` is an angle and `angle = false` is none."""
    return a == b and isinstance(a, bool) == isinstance(b, bool)


def _inline(entries: dict[str, Any]) -> Any:
    table = tomlkit.inline_table()
    table.update({key: _inline(value) if isinstance(value, dict) else value for key, value in entries.items()})
    return table
