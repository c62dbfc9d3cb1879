"""Splits a lesson's TOML into its pages, and rewrites one page at a time, without losing a comment.

The pages are cut apart as plain text. The tomlkit library would attach the comments above a `[[page]]` table to the
previous page, so they would stay behind when the page is moved.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import Any

import tomlkit

_STRING = r'"""(?:\\.|[^\\])*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:\\.|[^"\\])*"' r"|'[^']*'"
_TOKEN = re.compile(_STRING + r"|#[^\n]*|[\[\]{}\n]", re.DOTALL)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


def split(text: str) -> tuple[str, list[str], str]:
    """Split a valid lesson's TOML into the text before its pages, the text of each page, and the comments at the end.

    Pages that are written as one list, `page = [...]`, are turned into `[[page]]` tables.
    """
    parts: list[str] = [""]
    owner, waiting, in_a_table = 0, "", False
    for statement in _statements(text if text.endswith("\n") else text + "\n"):
        line = statement.strip()
        if not line and waiting.startswith("#"):  # these comments follow the last statement directly
            parts[owner], waiting = parts[owner] + waiting, ""
        if not line or line.startswith("#"):
            waiting += statement.lstrip(" \t")
            continue
        found = tomllib.loads(statement)
        if line.startswith("["):
            in_a_table = True
            if found == {"page": [{}]}:
                parts.append("")
            owner = len(parts) - 1 if "page" in found else 0
        elif "page" in found and not in_a_table:
            above = _comments_by_item(statement, len(found["page"]))
            above[0] = waiting.lstrip("\n") + above[0]
            parts += [f"\n{lines}{dumps({'page': [page]})}" for lines, page in zip(above, found["page"], strict=True)]
            waiting = ""
            continue
        parts[owner], waiting = parts[owner] + waiting + statement, ""
    return parts[0], parts[1:], waiting


def _statements(text: str) -> Iterator[str]:
    """Yield the lines of TOML text, but keep a value that spans several lines in one piece."""
    depth = start = 0
    for token in _TOKEN.finditer(text):
        depth += _DEPTH.get(token[0], 0)
        if token[0] == "\n" and not depth:
            yield text[start : token.end()]
            start = token.end()


def _comments_by_item(statement: str, count: int) -> list[str]:
    """Return one string of comments for each inline table in a TOML array.

    `statement` is the array's source text, and `count` is its number of tables. A comment belongs to the table on the
    same line, or else to the next table.
    """
    above, depth, begun, on_its_line = [""] * count, 0, 0, False
    for token in (match[0] for match in _TOKEN.finditer(statement)):
        if token == "{" and depth == 1:
            begun, on_its_line = begun + 1, True
        elif token == "\n" and depth == 1:
            on_its_line = False
        elif token.startswith("#"):
            above[min(begun - on_its_line, count - 1)] += token + "\n"
        depth += _DEPTH.get(token, 0)
    return above


def free_comments(page: str) -> str:
    """Return the comments at the top of a lesson page's TOML that a blank line sets apart from the rest.

    Such comments are not about that page, so they should survive if the page is deleted.
    """
    above = re.match(r"(?:(?:#[^\n]*)?\n)*", page)
    lines = (above[0] if above else "").rpartition("\n\n")[0]
    return f"{lines}\n\n" if lines.strip() else ""


def dumps(data: dict[str, Any]) -> str:
    return tomlkit.dumps(_with_multiline_arrays(data))


def rewritten(text: str, data: dict[str, Any]) -> str:
    """Return TOML that holds `data`, differs from `text` as little as possible, and keeps all its comments."""
    try:
        document = tomlkit.parse(text)
        _update(document, tomllib.loads(text), data)
        result = tomlkit.dumps(document)
        is_faithful = is_same(tomllib.loads(result), data)
    except (ValueError, tomlkit.exceptions.TOMLKitError):
        is_faithful = False
    if not is_faithful:  # tomlkit cannot make every change to every layout, such as to dotted keys
        result = dumps(data)
    lost = _comments(text)
    for comment in _comments(result):
        if comment in lost:
            lost.remove(comment)
    gap = "\n" if text.startswith("\n") else ""
    return gap + "".join(f"{comment}\n" for comment in lost) + result.strip("\n") + "\n"


def _update(table: Any, old: dict[str, Any], new: dict[str, Any]) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if key == "page" and isinstance(value, list) and isinstance(before, list):
            _update(table[key][0], before[0], value[0])
        elif isinstance(value, dict) and isinstance(before, dict) and key != "scene":
            _update(table[key], before, value)
        elif not is_same(before, value):
            table[key] = _with_multiline_arrays(value)


def _with_multiline_arrays(value: Any) -> Any:
    """Return the value prepared for tomlkit, so that a list of lists is written with one row on each line."""
    if isinstance(value, dict):
        return {key: _with_multiline_arrays(each) for key, each in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], list):
        rows = tomlkit.array()
        rows.extend(value)
        return rows.multiline(True)
    return [_with_multiline_arrays(each) for each in value] if isinstance(value, list) else value


def _comments(text: str) -> list[str]:
    return [token[0].rstrip() for token in _TOKEN.finditer(text) if token[0].startswith("#")]


def is_same(a: Any, b: Any) -> bool:
    """Whether two parsed TOML values are equal, counting 0 and False as different.

    In a lesson's file, `angle = 0` sets an angle, but `angle = false` unsets it.
    """
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(is_same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(is_same, a, b))
    return bool(a == b) and isinstance(a, bool) == isinstance(b, bool)
