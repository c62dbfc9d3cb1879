"""Reading sexagesimal angles (degrees or hours, minutes, seconds), in one cell, as 05:44:07, or in several columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from sphcov_gui.formats.messages import error_at, quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import AngleColumns, names_coordinates, pairs
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.roles import LATITUDE_ROLES, LONGITUDE_ROLES, NON_COORDINATE_ROLES
from sphcov_gui.formats.table.unnamed.guesses import columns_option

_ANGLE = re.compile(
    r"(?P<sign>[-+−NSEW]?) ?(?P<whole>\d{1,3}(?:\.\d+)?) ??(?P<mark>[°º:hd ]?) ?"
    r"(?:(?P<minutes>\d\d?(?:\.\d*)?)[:m′'’ ]? ?(?:(?P<seconds>\d\d?(?:\.\d*)?)(?:[s″”\"]|'')?)?)? ?(?P<side>[NSEW]?)"
)
_SPELLED = re.compile(r"\d[°º:hd ] ?\d|\d°? ?[NSEW]$|^[NSEW] ?\d")
_WHOLE = re.compile(r"[-+−]?\d{1,3}")
_SIXTIETHS = re.compile(r"[0-5]?\d(\.\d*)?|60(\.0*)?")
_PART = re.compile(r"|.*(m|min|mins|minutes?|s|sec|secs|seconds?)\d?|(ra|dec?|lat|lon|long|col|column|v)\d*")
"""Matches the column names, in lower case, that are plausible for an angle's minutes or seconds."""
_MOST_COLUMNS = 40

SampleCells = Sequence[Sequence[str]]
"""A sample of a table's cells, as a list of columns. Every column holds the same few rows."""


class SplitAngle(NamedTuple):
    """The table columns of one angle that is split into degrees (or hours), minutes and perhaps seconds."""

    numbers: range
    """The indices of the table columns that hold one angle's degrees (or hours), minutes and any seconds."""
    columns: range
    """The indices of the table columns over which one angle is spread, as degrees, minutes and seconds.

    The range includes any separate column for the angle's sign, or for a letter N, S, E or W.
    """


def parse_sexagesimal(cell: str) -> tuple[float, str] | None:
    """Parse an angle with minutes and seconds, such as -12:30:00, 5h44m or 33°52′S. Other text gives None.

    Returns the decimal value, and the symbol after the first number, such as "h" or ":". So "5h30m" gives (5.5, "h").
    """
    found = _ANGLE.fullmatch(cell)
    if not found or (found["minutes"] and not found["mark"]):
        return None
    minutes, seconds = float(found["minutes"] or 0), float(found["seconds"] or 0)
    if max(minutes, seconds) > 60:  # 59.999 may be rounded up
        return None
    negative = found["sign"] in ("-", "−", "S", "W") or found["side"] in ("S", "W")
    return (float(found["whole"]) + minutes / 60 + seconds / 3600) * (-1 if negative else 1), found["mark"]


def convert(table: Columns, index: int, is_ra: bool) -> str | None:
    """Convert a table column of angles such as 12:30:00 or 33°52′S to decimal numbers, in place.

    Returns their unit, "hours" or "deg", or None if the column has no such angles. `is_ra` says that the column holds
    right ascensions, which are in hours by default.
    """
    cells = table.columns[index]
    if not any(_SPELLED.search(cell) and not is_number(cell) for cell in table.some_cells(index)):
        return None
    values, marks = np.empty(len(cells)), set()
    for row, cell in enumerate(cells):
        if (found := parse_sexagesimal(cell)) is None:
            raise error_at(f"{quoted(cell)} is not an angle in column {table.title(index)}", table.lines, row)
        values[row] = found[0]
        marks.add(found[1])
    table.columns[index] = values
    unmarked_ra = is_ra and table.names[index].unit != "deg" and marks <= {":", " "} and np.abs(values).max() <= 24
    return "hours" if "h" in marks or unmarked_ra else "deg"


def find_split_angles(samples: SampleCells, strict: bool = True) -> tuple[SplitAngle, SplitAngle] | None:
    """Find two adjacent angles in a table that each take several columns, as in `05 44 07 +67 33 36`.

    Returns the columns of each angle, or None. `samples` has some cells of each column. With `strict`, it is not enough
    that the minutes and seconds are at most 60: there must be further evidence, such as leading zeros.
    """
    for sizes in ((3, 3), (3, 2), (2, 2)):
        for start in range(min(len(samples), _MOST_COLUMNS)):
            first = _split_angle_at(samples, start, sizes[0])
            second = first and _split_angle_at(samples, first.columns.stop, sizes[1])
            if not first or not second:
                continue
            if not strict or _are_minutes_or_seconds(
                [samples[index] for index in (*first.numbers[1:], *second.numbers[1:])]
            ):
                return first, second
    return None


def _split_angle_at(samples: SampleCells, start: int, size: int) -> SplitAngle | None:
    signed = start < len(samples) and set(samples[start]) <= {"+", "-", "−", ""}  # a blank sign is a plus
    numbers = range(start + signed, start + signed + size)
    if numbers.stop > len(samples) or not all(_WHOLE.fullmatch(cell) for i in numbers[:-1] for cell in samples[i]):
        return None
    if not all(_SIXTIETHS.fullmatch(cell) for i in numbers[1:] for cell in samples[i]):
        return None
    lettered = numbers.stop < len(samples) and set(samples[numbers.stop]) <= set("NSEW")
    return SplitAngle(numbers, range(start, numbers.stop + lettered))


def _are_minutes_or_seconds(columns: SampleCells) -> bool:
    """Whether table columns of numbers up to 60 seem to be minutes and seconds of arc, and not ordinary numbers."""
    # Small whole numbers alone could be the coordinates of lattice points.
    if any(map(_padded, columns)):
        return True
    return len(columns) == 4 and max(float(cell) for column in columns for cell in column) > 30


def _padded(cells: Sequence[str]) -> bool:
    return any(re.match(r"[-+−]?0\d", cell) for cell in cells)


def find_pair(state: ReadState, table: Columns) -> AngleColumns | None:
    """Find the two table columns that give the caps' centres as angles with minutes and seconds, as in 12:30:00.

    If degrees, minutes and seconds are in separate columns, the table is first changed to join them. Returns None if
    there are no such angles, or if the user already chose the columns. If it is unclear which angle is which, the
    function raises an exception that asks the user.
    """
    if not len(table) or (state.user_options.layout not in (None, "az-el") and not table.user_roles):
        return None
    samples = [table.some_cells(index) for index in range(min(len(table.columns), _MOST_COLUMNS))]
    given = [column for role, column in table.user_roles.items() if role in (*LONGITUDE_ROLES, *LATITUDE_ROLES)]
    has_roles = bool(table.user_roles.keys() - NON_COORDINATE_ROLES)
    spread = find_split_angles(samples, strict=has_roles or not pairs(table.names))
    if spread and not all(_PART.fullmatch(table.names[i].key) for angle in spread for i in angle.numbers[1:]):
        spread = None
    heads = [angle.numbers[0] for angle in spread] if spread else _sexagesimal_columns(samples)
    named = _named_split_angles(table, spread) if spread and not has_roles else None
    if has_roles:
        is_centre = heads == sorted(given)
    else:
        is_centre = bool(named) or not names_coordinates([name.text for name in table.names])
    if not heads or not is_centre:
        return None
    for angle in spread or ():
        _merge_columns(state, table, angle)
    return None if has_roles else named or _which_pair(state, table, *heads)


def _named_split_angles(table: Columns, spread: tuple[SplitAngle, SplitAngle]) -> AngleColumns | None:
    for pair in pairs(table.names):
        for around, across in (spread, spread[::-1]):
            if pair.azimuth in around.columns and pair.other in across.columns:
                return pair._replace(azimuth=around.numbers[0], other=across.numbers[0])
    return None


def _merge_columns(state: ReadState, table: Columns, angle: SplitAngle) -> None:
    head = angle.numbers[0]
    sign = table.cells(head - 1) if head > angle.columns[0] else [""] * len(table)
    side = table.cells(angle.columns[-1]) if angle.columns.stop > angle.numbers.stop else [""] * len(table)
    parts = zip(*map(table.cells, angle.numbers), strict=True)
    table.columns[head] = [f"{a}{':'.join(b)}{c}" for a, b, c in zip(sign, parts, side, strict=True)]
    table.use([index for index in angle.columns if index != head])
    state.note(
        Routine(
            f"Columns {angle.columns[0] + 1} to {angle.columns.stop} were read as one angle, with minutes and seconds."
        )
    )


def _sexagesimal_columns(samples: SampleCells) -> list[int]:
    """Return the indices of two adjacent table columns of angles such as 12:30:00, or an empty list.

    `samples` has some cells of each column. If there are several such pairs, the rightmost is chosen.
    """
    spelled = [all(_SPELLED.search(cell) and _ANGLE.fullmatch(cell) for cell in cells) for cells in samples]
    spelled = [yes and not all(map(is_number, cells)) for yes, cells in zip(spelled, samples, strict=True)]
    # Search from the right, since an earlier column of this form is likely to be a time of day.
    return next(([i - 1, i] for i in range(len(samples) - 1, 0, -1) if spelled[i - 1] and spelled[i]), [])


def _which_pair(state: ReadState, table: Columns, first: int, second: int) -> AngleColumns:
    before, after = table.some_cells(first), table.some_cells(second)
    if all(set("NS") & set(cell) for cell in before):
        return AngleColumns(second, first, "lon-lat")
    if all(set("NS") & set(cell) for cell in after):
        return AngleColumns(first, second, "lon-lat")
    sizes = [max(abs((parse_sexagesimal(cell) or (0,))[0]) for cell in cells) for cells in (before, after)]
    may_be_hours = sizes[0] <= 24 and not set("+-−°d") & set("".join(before))
    called_hours = re.match(r"ra|hh?$|hours?$|rightasc", table.names[first].key) or "h" in before[0]
    # A constant value with a plus sign would be a time zone.
    signed = any(cell.startswith("+") for cell in after) and (len(set(after)) > 1 or len(after) == 1)
    if may_be_hours and (called_hours or signed):
        return AngleColumns(first, second, "ra-dec")
    answers: list[Answer] = [
        (
            "Right ascension in hours, then declination",
            {"columns": columns_option(table, {first: "ra", second: "dec"})},
        ),
        ("Latitude, then longitude", {"columns": columns_option(table, {first: "lat", second: "lon"})}),
        ("Longitude, then latitude", {"columns": columns_option(table, {first: "lon", second: "lat"})}),
    ]
    possible = (may_be_hours and sizes[1] <= 90, sizes[0] <= 90, sizes[1] <= 90)
    answers = list(compress(answers, possible))
    if len(answers) < 2:
        return AngleColumns(second, first, "lon-lat") if possible[1] else AngleColumns(first, second, "lon-lat")
    question = (
        f"Columns {table.title(first)} and {table.title(second)} start angles with minutes and seconds. What are they?"
    )
    raise state.doubt(question, answers)
