"""Parsing the lines above a table's data: the names of the columns, their units, and titles."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import names_coordinates, pairs, parse_name
from sphcov_gui.formats.table.numerals import number_like
from sphcov_gui.formats.table.sexagesimal import find_split_angles
from sphcov_gui.formats.table.units import marking_logarithms, stated_unit, unit_named
from sphcov_gui.formats.text.cells import NumberedRow, Sheet, filled

_NEAREST_COMMENTS = 5
_NUMBERED = re.compile(r"(?:col(?:umn)?\.? *)?\(?(\d{1,4})[:.)]? +[-=:]? *([^\W\d]\S*)(.*)", re.I)
_IN_BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]")


class Heading(NamedTuple):
    names: list[str]
    """The names of a table's columns with their units, as in `radius [arcmin]`. Empty if there is no header."""
    line: int | None
    titles: list[NumberedRow]
    """The title lines of a text table: any rows above the data other than column names, units and comments."""


def heading(state: ReadState, sheet: Sheet, start: int) -> Heading:
    """Find the column names and the title lines of a text table whose data starts at row `start`.

    A title is any row above the data other than the column names, their units and comments.
    """
    above = list(zip(sheet.lines[:start], sheet.rows[:start], strict=True))
    data = sheet.rows[start : start + 4]
    comments = [comment for comment in sheet.comments if data and comment[0] < sheet.lines[start]]
    found = _header_by_names(sheet, above, comments, data) or _header_by_position(state, sheet, above, comments, data)
    if found is None:
        return Heading(_numbered_names(comments, len(data[0])) if data else [], None, above)
    line, names = found
    names = [_with_unit(name, sheet.units.get(name, "")) for name in names]
    used = {line}
    for other, row in sorted(above + comments[-_NEAREST_COMMENTS:]):
        units = row
        if row and (found_units := re.fullmatch(r"units? *: *(.*)", row[0], re.I)):
            units = [*filter(None, [found_units[1]]), *row[1:]]
        if (other > line or units is not row) and _are_units(units, len(names)):
            names = list(map(_with_unit, names, marking_logarithms(units)))
            used.add(other)
            break
    if sheet.spaced and data:
        names = _widened_for_split_angles(names, data)
    return Heading(names, line, [row for row in above if row[0] not in used])


def is_sentence(cells: Sequence[str]) -> bool:
    """Whether a row of a text table is an English sentence rather than a list of column names."""
    return any(cell.lower() in ("the", "of", "and", "are", "is", "with") for cell in cells)


def _header_by_names(
    sheet: Sheet, above: list[NumberedRow], comments: list[NumberedRow], data: list[list[str]]
) -> NumberedRow | None:
    """Find a table's header by looking for coordinate names such as x y z. Returns (line number, names) or None.

    The candidates are the rows `above` the data, and then the last few `comments`. `data` holds the first rows of data,
    whose width the header should match.
    """
    for line, row in reversed(above):
        names = _names(row, sheet.spaced)
        if names_coordinates(names) and (_fits(names, data) or not is_sentence(names)):
            return line, names
    for line, row in reversed(comments[-_NEAREST_COMMENTS:]):
        names = _names(row, sheet.spaced)
        if names and names[0].endswith(":"):  # such as "Columns: x, y, z"
            names = _names([" ".join(names).partition(":")[2].replace(",", " ")], sheet.spaced)
        if names_coordinates(names) and (_fits(names, data) or _fits(_widened_for_split_angles(names, data), data)):
            return line, names
    return None


def _header_by_position(
    state: ReadState, sheet: Sheet, above: list[NumberedRow], comments: list[NumberedRow], data: list[list[str]]
) -> NumberedRow | None:
    """Find a table's header by its position, whatever its words. Returns (line number, column names) or None.

    `data` holds the first rows of numbers, and `above` holds the rows before them. The header is the last row of
    `above`, or the last but one if the last row lists units such as "deg". It must have one name for each column.

    If that fails, the file's comment lines (`comments`) are tried. A comment is accepted only if it contains a column
    name from the user's `--columns` option, such as "ALPHA" in `--columns ra=ALPHA,dec=DELTA`.
    """
    if not data:
        return None
    width = len(data[-1])
    has_units = len(above) > 1 and len(above[-2][1]) == width and _are_units(above[-1][1], width)
    for line, row in above[-2:-1] if has_units else above[-1:]:
        names = row if len(row) == width else _names(row, sheet.spaced)
        if len(names) == width > 1 and len(filled(names)) > 1:
            return line, names
    # A comment may well be prose, so its width alone does not make it a header.
    wanted = {parse_name(word).key for word in re.findall(r"=([^,]+)", state.user_options.columns or "")}
    for line, row in reversed(comments[-_NEAREST_COMMENTS:]):
        names = _names(row, sheet.spaced)
        if len(names) == width and not any(map(number_like, names)) and wanted & {parse_name(n).key for n in names}:
            return line, names
    return None


def _fits(names: list[str], data: list[list[str]]) -> bool:
    return any(len(names) in (len(row), len(filled(row))) for row in data)


def _names(row: list[str], spaced: bool) -> list[str]:
    """Return the column names in a table's header row. A name and its unit, as in `angle (deg)`, stay together.

    `spaced` says that the row was split into cells at white space.
    """
    if not spaced and len(row) > 1:
        return row
    if len(row) == 1 and names_coordinates(
        parted := re.split(r" *[,;\t] *", row[0])
    ):  # the header has its own separator
        return parted
    if len(row) > 1 and row[0] in (";", "*", ">", "@"):  # some programs' marks for a comment
        row = row[1:]
    names: list[str] = []
    for word in row[0].split() if len(row) == 1 else row:
        if names and _IN_BRACKETS.fullmatch(word.rstrip(",")):
            names[-1] += f" {word.rstrip(',')}"
        else:
            names.append(word.rstrip(","))
    return names


def _with_unit(name: str, unit: str) -> str:
    unit = re.sub(r"[()\[\]]", "", unit)
    return f"{name} [{unit}]" if stated_unit(unit) else name


def _are_units(row: list[str], width: int) -> bool:
    known = [cell for cell in row if unit_named(cell) or re.fullmatch(r"\W*(h+:m+:s+|d+:m+:s+)[.s]*\W*", cell)]
    return len(row) == width and bool(known) and not any(map(number_like, row))


def _numbered_names(comments: list[NumberedRow], width: int) -> list[str]:
    """Return a table's column names from numbered comments such as `# 2 ALPHA_J2000 Right ascension [deg]`.

    `width` is the number of columns. The list is empty if the names include no coordinates, such as RA and Dec.
    """
    names: dict[int, str] = {}
    for _, row in comments:
        if found := _NUMBERED.fullmatch(" ".join(row)[:300]):
            unit = _IN_BRACKETS.findall(found[3])[-1:] or re.findall(r"\bin (\w+)$", found[3])
            names[int(found[1])] = found[2].rstrip(":,") + "".join(f" [{each}]" for each in unit)
    listed = [names.get(number, "") for number in range(1, width + 1)]
    return listed if names and max(names) <= width and names_coordinates(listed) else []


def _widened_for_split_angles(names: list[str], data: list[list[str]]) -> list[str]:
    """Insert blank column names in a header where one angle takes several columns of the data.

    For example, the header `name ra dec` is widened to fit the row `M31 00 42 44 +41 16 09`.
    """
    row = min(data, key=len)
    spread = find_split_angles([[cell] for cell in row], strict=False) if len(row) > len(names) else None
    if spread is None:
        return names
    for first, second in (sorted(pair[:2]) for pair in pairs([parse_name(name) for name in names])):
        if second == first + 1:
            heads = {spread[0].numbers[0]: names[first], spread[1].numbers[0]: names[second]}
            widened = [heads.get(index, "") for angle in spread for index in angle.columns]
            return [*names[:first], *widened, *names[second + 1 :]]
    return names
