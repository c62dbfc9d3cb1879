"""Helpers for wording the messages that the user sees about a file of caps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.reading import ReadError

Lines = Sequence[int] | None
"""The line number in a file of each row of a table, or None for a binary file, which has no lines."""
_MOST_LISTED = 6
_LONGEST_QUOTATION = 60


def error_at(cause: str, lines: Lines, row: int) -> ReadError:
    """Return a ReadError that reports a fault in one row of a table of caps. `cause` is the message.

    `row` is the row's index. `lines` has each row's line number in the file, or is None for a binary file.
    """
    return ReadError(cause, lines[row]) if lines else ReadError(f"entry {row + 1}: {cause}")


def refuse_rows(wrong: Any, lines: Lines, cause: str, values: Floats | None = None) -> None:
    """Raise a ReadError for the first faulty row of a table, if any. The mask `wrong` marks the faulty rows.

    `cause` is the message, and `lines` has each row's line number in the file. If `values` is given, the faulty row's
    value replaces the {} in the message.
    """
    if wrong.any():
        row = int(np.argmax(wrong))
        raise error_at(cause if values is None else cause.format(values[row]), lines, row)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun in the singular or plural, such as `1 row` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(noun: str, items: Sequence[object]) -> str:
    """Return a list in words, such as `line 3` or `lines 3, 5 and 8`. A long list is shortened."""
    words = [str(item) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        words[-1] = f"{len(items) - _MOST_LISTED + 1:,} more"
    return f"{noun} {words[0]}" if len(words) == 1 else f"{noun}s {', '.join(words[:-1])} and {words[-1]}"


def quoted(text: str) -> str:
    """Return the text in quotation marks, shortened and without unprintable characters, for use in a message."""
    start = "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_QUOTATION])
    return f'"{start}…"' if len(text) > _LONGEST_QUOTATION else f'"{start}"'
