"""Picking out the rows of data in a text table or worksheet from among its titles, header and footers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, takewhile

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import counted, listed, quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import HOW_TO_SAY, Doubt, ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table import sexagesimal
from sphcov_gui.formats.table.columns import EXAMINED_ROWS, Columns
from sphcov_gui.formats.table.headers import axes, is_own_header, names_coordinates, pairs, parse_name, with_role
from sphcov_gui.formats.table.numerals import is_count, is_number, number_like, parse, to_numbers
from sphcov_gui.formats.table.roles import locate
from sphcov_gui.formats.table.tables import from_array, from_columns
from sphcov_gui.formats.table.unnamed.lengths import are_unit_vectors, have_equal_lengths
from sphcov_gui.formats.text.cells import Sheet, filled
from sphcov_gui.formats.text.heading import heading, is_sentence
from sphcov_gui.formats.text.packed import unpacked

_MAX_PREAMBLE = 1000
_MOST_REMARKS = 100
_NEARBY = 50  # the number of neighbouring rows with which a row is compared
_MOST_QUOTED = 4


def from_sheet(state: ReadState, sheet: Sheet) -> Reading:
    """Read the caps in a text table or worksheet that has already been split into cells."""
    if not sheet.rows:
        raise ReadError("it holds nothing but comments" if sheet.comments else "it is empty")
    sheet = replace(sheet, rows=unpacked(state, sheet.rows))
    start = _first_data_row(sheet)
    header, header_line, titles = heading(state, sheet, start)
    rows, lines = sheet.rows[start:], sheet.lines[start:]
    own = header[:1] == ["x1"] or is_own_header(",".join(header))
    if not rows and not own:  # sphcov saves an empty set as a header alone
        raise ReadError(f"no rows of numbers were found; it starts {quoted(' '.join(sheet.rows[0]))}", sheet.lines[0])
    footers: list[tuple[int, list[str]]] = []
    while len(rows) > 1 and _is_footer(rows[-1], rows[0]) and len(footers) < _MAX_PREAMBLE:
        footers.append((lines.pop(), rows.pop()))
    _note_skipped(state, titles + footers[::-1], sheet, rows)
    if own:
        state.antipodes_implied = ""  # our own table, whatever its suffix
        state.record_terms(kind=None)
    remarks = [row for line, row in titles + footers + sheet.comments if line != header_line]
    state.remarks += [" ".join(row)[:300] for row in remarks[:_MOST_REMARKS]]
    if sheet.numbers is not None:
        return _from_numbers(state, sheet.numbers, lines[0], header, header_line)
    if header and header in rows:  # files joined end to end
        state.note(Routine("Repeats of the header were skipped."))
        lines = [line for line, row in zip(lines, rows, strict=True) if row != header]
        rows = [row for row in rows if row != header]

    skip = _count_lines(state, rows, lines)
    rows, lines = rows[skip:], lines[skip:]
    if not header and (state.user_options.layout == "flat" or _sized_list(rows)):
        lines = [line for line, row in zip(lines, rows, strict=True) for cell in row if cell]
        rows = [[cell] for row in rows for cell in row if cell]
    if sheet.spaced:
        # Columns that the user chose by number must not shift.
        rows = _join_words(rows, header, keep_apart=state.user_options.columns is not None)
    if header and rows and len(rows[0]) == len(header) + 1 and _has_row_names(rows, header):
        header = ["", *header]
    with _errors_at_header_line(header_line):
        if sheet.spaced and rows and not state.user_options.columns:
            _check_fit(header, rows)
        return _from_padded_rows(state, _padded_rows(state, rows, lines, header), lines, header)


def can_use_bulk_parse(state: ReadState, sheet: Sheet) -> bool:
    """Whether NumPy's fast parse of a long text table, stored in `sheet`, can be trusted.

    If not, the caller must parse the table again, cell by cell.
    """
    assert sheet.numbers is not None
    start, width = _first_data_row(sheet), sheet.numbers.shape[1]
    header, rows = heading(state, sheet, start).names, sheet.rows[start:]
    if not rows or len(header) not in (0, width) or not _plain_numbers(rows):
        return False
    return [parse(cell) for cell in rows[0]] == sheet.numbers[0].tolist() and sheet.lines[start] == sheet.numbers_line


def _from_numbers(state: ReadState, numbers: Floats, first: int, header: list[str], header_line: int | None) -> Reading:
    """Read the caps in a long text table that NumPy has parsed into the array `numbers`.

    `first` is the line number of the array's first row. `header` holds the column names, if any, and `header_line` is
    their line number.
    """
    lines = range(first, first + len(numbers))
    with _errors_at_header_line(header_line):
        if header:
            return from_columns(state, Columns(header, list(numbers.T), lines))
        return from_array(state, numbers, lines)


@contextmanager
def _errors_at_header_line(line: int | None) -> Iterator[None]:
    """A context manager that catches any ReadError about a table's header, and re-raises it with this line number."""
    try:
        yield
    except ReadError as error:
        if error.cause.startswith("the header"):
            error.line = line
        raise


def _from_padded_rows(state: ReadState, rows: list[list[str]], lines: list[int], header: list[str]) -> Reading:
    width = len(header or rows[0])
    if not header and not state.user_options.columns and _plain_numbers(rows):
        cells = list(chain.from_iterable(rows))
        try:
            numbers = to_numbers(state, cells, lambda cause, index: ReadError(cause, lines[index // width]))
        except ReadError as error:
            # In a wider table, the invalid cell may be in a column that is not needed.
            if isinstance(error, Doubt) or not 3 < width <= limits.SHOWN_COLUMNS:
                raise
        else:
            return from_array(state, numbers.reshape(-1, width), lines)
    limits.check_count(width, 2 * limits.MAX_DIMENSION, "columns")
    columns = [[row[index] for row in rows] for index in range(width)]
    return from_columns(state, Columns(header or [""] * width, columns, lines))


def _plain_numbers(rows: list[list[str]]) -> bool:
    if not all(map(is_number, filled(rows[0]) + rows[0][-2:])) or "" in rows[0]:
        return False
    columns = list(zip(*(row[: limits.SHOWN_COLUMNS] for row in _sample_rows(rows)), strict=True))
    return sexagesimal.find_split_angles(columns) is None


def _sample_rows(rows: list[list[str]]) -> list[list[str]]:
    """Return a sample of rows from all over the table."""
    return [rows[index] for index in limits.spread_rows(len(rows), EXAMINED_ROWS).tolist()]


def _usual_shape(rows: Sequence[list[str]]) -> tuple[int, int]:
    """Return how many non-empty cells, and how many numeric cells, a typical row of a table has."""
    shapes = [(len(cells), sum(map(_is_value, cells))) for cells in map(filled, limits.top_and_spread(rows, _NEARBY))]
    return Counter([shape for shape in reversed(shapes) if shape[1]] or [(0, 0)]).most_common(1)[0][0]


def _is_value(cell: str) -> bool:
    """Whether the cell is a number or a sexagesimal angle such as 12:30:00."""
    return is_number(cell) or (number_like(cell) and sexagesimal.parse_sexagesimal(cell) is not None)


def _first_data_row(sheet: Sheet) -> int:
    """Return the index of a table's first row of data, after any titles and header.

    A malformed row counts as data, so that it is reported and not skipped.
    """
    usual = _usual_shape(sheet.rows)
    under_a_header = False
    for index, row in enumerate(sheet.rows[:_MAX_PREAMBLE]):
        cells, below = filled(row), sheet.rows[index + 1 : index + _NEARBY]
        if not any(map(number_like, cells)):
            under_a_header = under_a_header or (len(cells) > 1 and not is_sentence(cells) and names_coordinates(row))
            continue
        if len(cells) > 1 and cells[0].isdecimal() and cells[1] == "rbox":
            del row[1:]  # Qhull puts a comment after the dimension
            return index
        count_above_header = len(cells) == 1 and cells[0].isdecimal() and any(map(names_coordinates, below[:1]))
        if count_above_header or _numbers_the_columns(row, below):
            continue
        if under_a_header or _is_data(row, below, *usual):
            return index
    return min(len(sheet.rows), _MAX_PREAMBLE)


def _is_data(row: list[str], below: list[list[str]], usual_width: int, usual_count: int) -> bool:
    """Whether a table `row` that has some numbers is data, and not a title. `below` holds the rows after it.

    A row of data usually has `usual_width` filled cells, of which `usual_count` are numbers.
    """
    cells = filled(row)
    count = sum(map(number_like, cells))
    words = len(cells) - count
    if not words and (any(map(is_number, cells)) or count >= usual_count):
        return True
    if usual_width <= 2 and cells[0].isalpha() and count < usual_count:
        return False  # such as "Table 1"
    as_wide = len(cells) == usual_width or (
        count > 1 and "" in row and any(len(row) == len(each) for each in below[:1])
    )
    has_a_longer_label = count >= usual_count > 1 and words <= usual_width - usual_count + 2
    lacks_one = count >= max(2, usual_count - 1) and count > words
    return has_a_longer_label or lacks_one or (as_wide and 2 * count >= usual_count)


def _numbers_the_columns(row: list[str], below: list[list[str]]) -> bool:
    """Whether a table's first `row` is the header 0, 1, 2 that pandas prints, and not the point (0, 1, 2).

    `below` holds the rows after it.
    """
    if len(row) < 3 or row not in (["", *map(str, range(len(row) - 1))], list(map(str, range(len(row))))):
        return False
    if not row[0]:
        return any(other[0] for other in below)
    rest = np.array([[parse(cell) or 0.0 for cell in other] for other in below if len(other) == len(row)])
    return len(rest) > 1 and (are_unit_vectors(rest) or all("." in cell for other in below for cell in other))


def _is_footer(row: list[str], first: list[str]) -> bool:
    cells = filled(row)
    count = sum(map(number_like, cells))
    if cells and cells[0].lower().rstrip(":") in ("total", "totals", "sum", "mean", "average", "grand total"):
        return True
    if len(row) >= len(first) and count >= 2:
        return False  # a row with many columns of words
    if len(row) == len(first) > 1 and len(cells) == 1 and len(row[0].split()) in (1, 2) and not number_like(first[0]):
        return False  # a label whose numbers are missing
    return not cells or (not number_like(cells[0]) and (count == 0 or 3 * count <= len(cells) - 1))


def _note_skipped(state: ReadState, skipped: list[tuple[int, list[str]]], sheet: Sheet, rows: list[list[str]]) -> None:
    for line, row in skipped[:_MOST_QUOTED]:
        state.note(f"Line {line} is not part of the table and was skipped: {quoted(' '.join(filled(row)))}.")
    if skipped[_MOST_QUOTED:]:
        state.note(f"So were other such lines: {listed('line', [line for line, _ in skipped[_MOST_QUOTED:]])}.")
    usual = _usual_shape(rows)[1] if sheet.comments else 0
    hidden = []
    for line, row in sheet.comments:
        count = sum(map(is_number, filled(row)))
        if count >= usual > 1 and count >= len(filled(row)) - 1:
            hidden.append(line)
    if hidden:
        state.note(f"Rows marked as comments were left out: {listed('line', hidden)}.")


def _count_lines(state: ReadState, rows: list[list[str]], lines: list[int]) -> int:
    """Return how many rows (0 to 2) at the top of a table only state the table's size, as a line `100 3` does.

    Raises a ReadError if the stated size is wrong. `lines` has the rows' line numbers in the file.
    """
    if len(rows) < 2 or not filled(rows[0])[0].isdecimal():
        return 0
    width = sum(map(is_number, filter(None, rows[min(2, len(rows) - 1)][: limits.MAX_DIMENSION])))
    first, second = ([int(cell) for cell in filled(row) if is_count(cell)] for row in rows[:2])
    size = len(filled(rows[0]))
    if width < 2 or not first:
        return 0
    if size == 1 == len(second) == len(filled(rows[1])) and len(rows) > 2:
        skip, promised = 2, first + second
    elif size < min(width, 4) or _is_full_width_count_line(rows, first):
        skip, promised = 1, first
    else:
        return 0
    count = len(rows) - skip
    if count in promised:
        promised.remove(count)
    elif state.user_options.layout == "flat" or (size > 1 and width not in promised):
        return 0  # a short row, which is reported as such
    elif promised != [width]:
        stated = next((number for number in reversed(promised) if number != width), width)
        cause = f"it promises {counted(stated, 'row')}, but the table has {count:,}"
        if count < stated:  # the file may be cut short
            raise ReadError(cause, lines[0])
        if not state.user_options.columns:
            raise ReadError(f"{cause}; to read them all, {HOW_TO_SAY}", lines[0])
        state.note(f"All the rows were read, although line {lines[0]} promises only {stated:,}.")
        return skip
    if skip == 2 and promised[0] != width:
        if not 2 <= promised[0] < width:
            raise ReadError(f"it promises {promised[0]} coordinates, but the rows have {width} numbers", lines[0])
        state.record_options(dimension=state.user_options.dimension or promised[0])
    state.note(Routine(f"The size of the table was taken from {listed('line', sorted(set(lines[:skip])))}."))
    return skip


def _sized_list(rows: list[list[str]]) -> bool:
    """Whether a table starts with a row "n d" and continues with n × d coordinates, one in each row."""
    if not rows:
        return False
    sizes = [int(cell) for cell in rows[0] if is_count(cell)]
    if not len(sizes) == len(rows[0]) == 2 or min(sizes) < 2 or sizes[0] * sizes[1] != len(rows) - 1:
        return False
    return all(len(row) == 1 for row in rows[1:])


def _is_full_width_count_line(rows: list[list[str]], first: list[int]) -> bool:
    """Whether a table's first row is really the table's size, such as `100 2`, although it looks like a data row.

    `first` holds the whole numbers in that row.
    """
    if len(first) != len(rows[0]) or len(rows) - 1 not in first[:2] or len(rows) < 4:
        return False
    if any(len(row) != len(first) for row in rows[:_NEARBY]):
        return False
    sample = np.array([[parse(cell) or 0.0 for cell in row] for row in rows[:_NEARBY]])
    if sorted(first) == [2, len(rows) - 1] and (sample != sample.round()).any():
        return True
    return have_equal_lengths(sample[1:]) and not have_equal_lengths(sample)


def _join_words(rows: list[list[str]], header: list[str], keep_apart: bool) -> list[list[str]]:
    """In a table that was split into cells at spaces, rejoin labels of several words, such as `New York`.

    A table whose rows already have equal lengths is left alone if it has a `header`, or if `keep_apart` is true.
    """
    if not rows:
        return rows
    even = set(map(len, rows)) == {len(header or rows[0])}
    if even and (header or keep_apart or all(map(is_number, filled(rows[0])))):
        return rows
    label = with_role([parse_name(name) for name in header], "label", "id")
    joined = []
    for row in rows:
        if label:
            start, end = label[0], label[0] + len(row) - len(header) + 1
            if end > start + 1 and not is_number(row[start]):
                row = [*row[:start], " ".join(row[start:end]), *row[end:]]
        elif not header:
            start = next((index for index, cell in enumerate(row) if number_like(cell)), 0)
            end = next((index for index in range(start, len(row)) if not number_like(row[index])), len(row))
            if any(map(is_number, row[end + 2 :])) or (end + 1 < len(row) and "." in row[end + 1]):
                end = len(row)  # a word amid the numbers is a fault, not a label
            before, after = " ".join(row[:start]), " ".join(row[end:])
            gaps = [""] * (start - 1) if even else []
            row = [*filter(None, [before]), *gaps, *row[start:end], *filter(None, [after])]
        joined.append(row)
    return joined


def _check_fit(header: list[str], rows: list[list[str]]) -> None:
    """Raise a ReadError if a space-separated table's header cannot be matched to its columns with certainty.

    That happens when the header has more words than the rows have cells, perhaps because a name has two words.
    """
    width = max(map(len, rows))
    if len(header) <= width:
        return
    names = [parse_name(name) for name in header]
    first = min([*axes(names), *(column for pair in pairs(names) for column in pair[:2])], default=0)
    one_label_before = first == 1 and (names[0].role or not number_like(rows[0][0]))
    if first and not one_label_before and names[-1].role != "label":
        cause = f"the header has {len(header)} words, but the rows have {counted(width, 'cell')}"
        raise ReadError(f"{cause}; put names of several words in quotes, or give --columns by number")


def _has_row_names(rows: list[list[str]], header: list[str]) -> bool:
    """Whether a table's first column holds row names and has no name in the header, as R and pandas print it."""
    names = [row[0] for row in rows[:_NEARBY]]
    counting = any(names == [str(start + index) for index in range(len(names))] for start in (0, 1)) and len(names) > 2
    return counting or (not any(map(number_like, names)) and not with_role([parse_name(header[0])], "label", "id"))


def _padded_rows(state: ReadState, rows: list[list[str]], lines: list[int], header: list[str]) -> list[list[str]]:
    """Pad a table's rows with empty cells, so that all have the same width.

    Raises a ReadError for a row that seems to have too many or too few numbers. `lines` has the rows' line numbers, and
    `header` has the column names, if any.
    """
    widths = Counter(map(len, rows))
    width = len(header) or widths.most_common(1)[0][0]
    if set(widths) <= {width}:
        return rows
    if state.user_options.columns and state.user_options.layout != "columns":
        return _fit_to_header(state.user_options.columns, rows, lines, header or [""] * width)
    if not header:
        width = max(widths)
        if width * len(rows) > limits.MAX_NUMBERS:
            width = widths.most_common(1)[0][0]

    def reach(row: list[str]) -> int:
        return next((index + 1 for index in range(len(row) - 1, -1, -1) if number_like(row[index])), 0)

    usual = Counter(map(reach, _sample_rows(rows))).most_common(1)[0][0]
    limits.check_count(width * len(rows), limits.MAX_NUMBERS, "cells")
    for line, row in zip(lines, rows, strict=True):
        if header and any(row[width:]):
            raise ReadError(f"the row has {counted(len(row), 'cell')}, but the header names {width}", line)
        if not header and (len(row) < usual or any(row[width:]) or (len(row) > usual and reach(row) > usual)):
            if not reach(row):
                raise ReadError(f"{quoted(' '.join(row))} is not a row of numbers", line)
            raise ReadError(f"the row has {counted(len(row), 'cell')}, but most rows have {usual}", line)
    return [row[:width] + [""] * (width - len(row)) for row in rows]


def _fit_to_header(columns: str, rows: list[list[str]], lines: list[int], header: list[str]) -> list[list[str]]:
    """Pad or cut each row of a table to the length of the header.

    Raises ReadError if a row has the wrong length and its values may have slipped into the wrong columns. `columns`
    names the columns that the user wants, such as "lon=2,lat=3", so that the check can be strictest for those.
    """
    width = len(header)
    limits.check_count(width * len(rows), limits.MAX_NUMBERS, "cells")
    roles = locate(columns, [parse_name(name) for name in header])
    needed = max((column for role, column in roles.items() if role != "label"), default=width - 1) + 1
    usual = next((row for row in rows if len(row) == width), rows[0])

    def shape(row: list[str]) -> list[bool]:
        """Return, for each cell of a table row, whether it is a number. Free text that ends the row is left out.

        For example, the row `10 20 New York` gives [True, True] if the user wants only the first two columns.
        """
        # Every cell counts up to the last numeric column that the user wants. After it, stop at the first word.
        return [*map(number_like, row[:needed]), *takewhile(bool, map(number_like, row[needed:]))]

    for line, row in zip(lines, rows, strict=True):
        # A row of the wrong length is safe if it has numbers in the same columns as a normal row.
        if len(row) != width and shape(row) != shape(usual):
            raise ReadError(f"the row has {counted(len(row), 'cell')}, not {width}, so its columns are in doubt", line)
    return [row[:width] + [""] * (width - len(row)) for row in rows]
