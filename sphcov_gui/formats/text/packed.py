"""Splitting table cells that hold all the coordinates of a point into one cell for each coordinate.

Examples are `47.4, 8.5`, `05:44:07 +67:33:36`, `POINT (8.5 47.4)` and `[0.6 0.8 0]`.
"""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain

from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import listed
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import names_coordinates
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.sexagesimal import parse_sexagesimal

_POINT = re.compile(r"(?:SRID=4326;)?POINT *Z? *\((.*)\)", re.I)
_BRACKETED = re.compile(r"[\[(](.*)[\])]")
_SPACED_PAIR = re.compile(r"(\d\d? \d\d [\d.]+),? +([-+−]\d\d? \d\d [\d.]+)")
_BETWEEN = re.compile(r"(?:, *| +)(?![NSEW]\b(?! ?\d))")  # a hemisphere's letter stays with its number
_MOST_EXAMINED = 20  # how many rows, or columns, are examined
_LONGEST = 400


def parts_of(cell: str) -> list[str]:
    """Split a table cell that holds all of a point's coordinates, such as "(1, 0, 0)". Other cells give []."""
    if len(cell) > _LONGEST or not (" " in cell or "," in cell) or is_number(cell):
        return []
    if spaced := _SPACED_PAIR.fullmatch(cell):
        return list(spaced.groups())
    wrapped = _POINT.fullmatch(cell) or _BRACKETED.fullmatch(cell)
    parts = _BETWEEN.split((wrapped[1] if wrapped else cell).strip())
    if len(parts) < 2 or (len(parts) > 2 and not wrapped):  # three bare numbers may be one angle
        return []
    return parts if all(is_number(part) or parse_sexagesimal(part) for part in parts) else []


def unpacked(state: ReadState, rows: list[list[str]]) -> list[list[str]]:
    """Split a table column of points, such as "(1, 0, 0)", into one column for each coordinate.

    The rows are returned unchanged if there is no such column, or if the header already names columns of coordinates.
    """
    column = _packed_column(rows)
    if column is None or any(map(names_coordinates, rows[:_MOST_EXAMINED])):
        return rows
    top_first = chain(reversed(rows[:_MOST_EXAMINED]), rows)
    model = next(row for row in top_first if column < len(row) and parts_of(row[column]))
    width = len(parts_of(model[column]))
    spread_over = listed("column", range(column + 1, column + width + 1))
    state.note(Routine(f"The numbers in each cell of column {column + 1} became {spread_over}."))
    spread, in_data = [], False
    for row in rows:
        parts = parts_of(row[column]) if column < len(row) else []
        in_data = in_data or bool(parts)
        if not parts and len(row) != len(model):  # a title or a footer
            spread.append(row)
            continue
        if not in_data:
            parts = _names(row[column], width, on_a_map=bool(_POINT.fullmatch(model[column])))
        elif len(parts) != width:  # a later step reports the missing or invalid number
            parts = [row[column], *[""] * (width - 1)]
        spread.append([*row[:column], *parts, *row[column + 1 :]])
    return spread


def _packed_column(rows: list[list[str]]) -> int | None:
    below = rows[min(len(rows), _MOST_EXAMINED) // 2 :]  # any titles and the header are above these
    data = [below[index] for index in limits.spread_rows(len(below), _MOST_EXAMINED).tolist()]
    usual = Counter(map(len, data)).most_common(1)[0][0]
    data = [row for row in data if len(row) >= usual]  # a footer may be shorter
    for column in range(min(_MOST_EXAMINED, *map(len, data))):
        parts = [found for row in data if (found := parts_of(row[column]))]
        # Whole numbers alone may be a label, or degrees and minutes.
        if 2 * len(parts) > len(data) and any(not re.fullmatch(r"[-+−]?\d+", each[0]) for each in parts):
            return column
    return None


def _names(name: str, width: int, on_a_map: bool) -> list[str]:
    """Return names for the `width` new columns when a table column of points, such as "(1, 0, 0)", is split up.

    `name` is the original column's name. `on_a_map` says that the points are longitude, latitude and perhaps height.
    """
    words = re.findall(r"[^\W_]+", re.sub(r"(?i)^(lat|ra)(?=lo|ln|dec)", r"\1 ", name))
    if len(words) == width and names_coordinates(words):
        return words
    return (
        ["lon_deg", "lat_deg", "height"][:width]
        if on_a_map and width <= 3
        else [f"{name} {part + 1}" for part in range(width)]
    )
