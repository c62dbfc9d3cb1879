"""A fast path for long tables of plain numbers, which NumPy reads in a tenth of the time and memory."""

from __future__ import annotations

import io
import re
from dataclasses import replace

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.numerals import is_count
from sphcov_gui.formats.text.cells import Sheet, split

LONG = 20_000
"""The fewest lines for which a text table is parsed in bulk by NumPy, rather than cell by cell."""

_TOP = 65_536  # characters that are read cell by cell, for the heading and the separator
_LINES_CHECKED = 50
_NOT_PLAIN = re.compile(r"[^-+.\deE,; \t\r\n]|(?<![\d.eE+-])[-+]?0\d|\d{16}(?<![.\d]\d{16})")
"""Matches text in a table that NumPy's fast parser for plain floats would reject or misread.

Examples are words, leading zeros (as in the angle 05 44 07), and integers too long for a float.
"""


def split_in_bulk(state: ReadState, text: str) -> Sheet | None:
    """Parse a long text table quickly with NumPy. Returns None if it is short, or holds more than plain numbers.

    The result holds the whole table as an array of numbers, and also the first lines as text cells.
    """
    if text.count("\n") < LONG or state.user_options.decimal == "comma" or state.user_options.layout == "flat":
        return None
    trial = ReadState(state.name, state.user_options)
    top = text[: text.rfind("\n", 0, _TOP) + 1]
    try:
        sheet = split(trial, top)
    except ReadError:
        return None
    start = next((index for index, row in enumerate(sheet.rows) if not _NOT_PLAIN.search(" ".join(row))), None)
    # A first row of whole numbers may state the table's size.
    if start is None or trial.notes or trial.remarks or all(map(is_count, sheet.rows[start])):
        return None
    first_line, rows = sheet.lines[start], sheet.rows[start:]
    offset = sum(map(len, top.splitlines(keepends=True)[: first_line - 1]))
    if len(rows) < _LINES_CHECKED or len(rows[0]) < 2 or _NOT_PLAIN.search(top, offset):
        return None
    body = text[offset:].rstrip().encode("ascii", "replace")
    count = body.count(b"\n") + 1
    if body.translate(None, b"-+.0123456789eE,; \t\r\n") or count * len(rows[0]) > limits.MAX_NUMBERS:
        return None
    separator = next((mark for mark in ";," if mark in top[offset:]), None)
    try:
        numbers = np.loadtxt(io.BytesIO(body), delimiter=separator, comments=None, ndmin=2)
        agrees = np.array_equal(numbers[: len(rows)], np.array(rows, dtype=float))
    except ValueError:  # reading cell by cell will name the line at fault
        return None
    # NumPy skips blank lines, which would make our line numbers wrong.
    return replace(sheet, numbers=numbers, numbers_line=first_line) if agrees and len(numbers) == count else None
