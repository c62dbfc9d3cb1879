"""Splitting a text table into rows of cells. This handles line ends, comments, quotes and the separator."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import is_own_header
from sphcov_gui.formats.table.numerals import is_number, is_spaced_number, number_like
from sphcov_gui.formats.text.markup import NumberedLine, plain_lines
from sphcov_gui.formats.text.packed import parts_of

# A spreadsheet's #N/A or ### starts a broken row, not a comment. A rule under a header is no row either.
_SKIPPED = re.compile(r"#(?![A-Z/0]+[!?A][,;\t]|#+[,;\t])|%|//|!|```|\"#[^\"]*\"[,;]*$|[-=+|:_\s─-╿]{3,}$")
_SKIPPED_STARTS = frozenset('#%/!`"-=+|:_─━═┌├└┏┡╭╰╞')
_END_COMMENT = re.compile(r"(?<=[^\s,;|&])(?: +|\t+(?=# ))(?:#|//|% |! ).*")
_QUOTED = r'"((?:[^"]++|"")*+)"'
_WORD = re.compile(rf"{_QUOTED}|(\S+)")
_SIXTIETHS = re.compile(r"[-+−]?\d{1,3} [0-5]\d [0-5]\d(\.\d*)?")
_HEAD = 20_000
_MOST_COMMENTS = 5_000
_MOST_EXAMINED = 60  # how many rows, or cells of a row, are examined
_SPACES = " "
_SEPARATORS = ("\t", ";", "|", "&", ", ", ",", _SPACES)
_CELL = {
    mark: re.compile(rf"(?:^|(?<={re.escape(mark)}))(?: *+{_QUOTED} *(?={re.escape(mark)}|\Z)|([^{mark}]*))")
    for mark in "\t;|&,"
}
_CELL_MARKS = bytes(ord(" " if chr(byte) in " \t\r\n" else "," if chr(byte) in ",;|&" else "x") for byte in range(256))

NumberedRow = tuple[int, list[str]]
"""A line of a text table: its line number in the file, and its cells."""


@dataclass
class Sheet:
    """A text table or a worksheet, split into rows of cells, with each row's line number.

    Blank rows are left out, and comments are kept apart.
    """

    rows: list[list[str]]
    lines: list[int]
    comments: list[tuple[int, list[str]]] = field(default_factory=list)
    spaced: bool = False
    """Whether the cells of a text table are separated by spaces, so that a label of two words is two cells."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of each table column by name, for a file that states its units outside the header row."""
    # When this is set, `rows` holds only the first rows of the table.
    numbers: Floats | None = None
    """All the numbers of a long text table, if NumPy parsed them in one go for speed, and otherwise None."""
    numbers_line: int = 0
    """If NumPy parsed a long text table in bulk, the line number in the file at which its numbers start."""


def head(text: str) -> str:
    """Return enough of the start of the text to recognise its file type, with normalised line ends."""
    return text[:_HEAD].replace("\r\n", "\n").replace("\r", "\n")


def is_own_table(text: str) -> bool:
    """Whether a text looks like a CSV file that this program saved, judged by its header line."""
    return is_own_header(next((line for line in head(text).split("\n") if not line.startswith("#")), ""))


def filled(row: Sequence[str]) -> list[str]:
    """Return the non-empty cells of a table row. For speed, only the first 60 cells are examined."""
    return [cell for cell in row[:_MOST_EXAMINED] if cell]


def split_lines(text: str) -> list[str]:
    """Split the text into lines. Raises a ReadError if it has too many lines or cells."""
    limits.check_count(max(text.count("\n"), text.count("\r")), limits.MAX_LINES, "lines")
    marks = text.encode("ascii", "replace").translate(_CELL_MARKS)
    limits.check_count(max(marks.count(b","), marks.count(b" x")), limits.MAX_NUMBERS, "cells")
    return text.splitlines()


def split(state: ReadState, text: str) -> Sheet:
    """Split a text table into rows of cells, and set its comment lines apart. The separator is detected."""
    content: list[NumberedLine] = []
    comments: list[NumberedLine] = []
    for number, line in _records(text):
        if bare := line.strip():
            skipped = bare[0] in _SKIPPED_STARTS and _SKIPPED.match(bare)
            (comments if skipped else content).append((number, line))
    content = plain_lines(state, content)
    if any(mark in text for mark in ("#", "//", "% ", "! ")):
        top = content[:_MOST_EXAMINED]
        content = [(number, _without_comment(line)) for number, line in content]
        # A comment after the header, or after a row, may state a unit.
        ends = (line[len(kept) :].strip() for (_, line), (_, kept) in zip(top, content, strict=False))
        state.remarks += [end[:300] for end in ends if end]
    separator = _separator(state, [line[:1000] for _, line in limits.top_and_spread(content, _MOST_EXAMINED)])
    # Refuse before the slow part, leaving room for titles. A flat list takes several lines to a centre.
    if len(content) > limits.MAX_ROWS + 2000 and len(_cells(content[len(content) // 2][1], separator)) > 1:
        limits.check_count(len(content), limits.MAX_ROWS, "rows")
    rows = _rows([line for _, line in content], separator)
    kept = list(map(any, rows))
    lines = [number for number, _ in compress(content, kept)]
    sheet = Sheet(list(compress(rows, kept)), lines, spaced=separator == _SPACES)
    sheet.comments = [
        (number, _comment_cells(line.strip().lstrip("#%/! \t"), separator))
        for number, line in comments[:_MOST_COMMENTS]
        if line.lstrip()[0] in "#%/!"
    ]
    return sheet


def _without_comment(line: str) -> str:
    end = line.rfind('"') + 1
    found = _END_COMMENT.search(line, end)
    # In `1,0,0,Speaker #2` the mark is part of a label.
    if not found or not (found.start() == end or line[found.start() - 1] in "0123456789.°" or "# " in found[0]):
        return line
    return line[: found.start()]


def _records(text: str) -> list[NumberedLine]:
    """Return the text's lines with their numbers. Lines are joined where a quoted cell contains a line break."""
    lines = split_lines(text)
    if '"' not in text or not any(line.count('"') % 2 for line in lines):
        return list(enumerate(lines, 1))
    records: list[NumberedLine] = []
    pending: list[str] = []
    for number, (line, whole) in enumerate(zip(lines, text.splitlines(keepends=True), strict=True), 1):
        odd = line.count('"') % 2
        if pending and odd:
            records.append((number - len(pending), "".join([*pending, line])))
            pending = []
        elif pending or (odd and not _SKIPPED.match(line.strip()) and _opens_quote(line)):
            pending.append(whole)
        else:
            records.append((number, line))
    if pending:
        raise ReadError("a quotation mark is never closed", len(lines) - len(pending) + 1)
    return records


def _opens_quote(line: str) -> bool:
    """Whether the line's unmatched quotation mark opens a cell, unlike the inch mark in `12" woofer`."""
    before = re.sub(_QUOTED, "_", line).partition('"')[0].rstrip(" ")
    return not before or before[-1] in ",;\t"


def _comment_cells(comment: str, separator: str) -> list[str]:
    """Split a comment line into cells at the table's `separator`, since the comment may list the column names.

    If the table is separated by spaces but the comment has tabs between phrases, the comment is split at the tabs.
    """
    if separator == _SPACES and re.search(r"\t\w+ \w", comment):
        return [cell for cell in _cells(comment, "\t") if cell]
    return _cells(comment, separator)


def _rows(lines: list[str], separator: str) -> list[list[str]]:
    """Split each line into cells, with a fast path for text that has no quotes or padding."""
    whole = "".join(lines)
    if separator == _SPACES and '"' not in whole:
        return list(map(str.split, lines))
    if whole.isascii() and not any(mark in whole for mark in '" \t' if mark != separator):
        return [line.split(separator) if separator in line else _cells(line, separator) for line in lines]
    return [_cells(line, separator) for line in lines]


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        spaced = separator == _SPACES or separator[0] not in line
        pattern = _WORD if spaced else _CELL[separator[0]]
        return [inner.replace('""', '"') or bare.strip() for inner, bare in pattern.findall(line)]
    if separator == _SPACES or separator not in line:
        return line.split() if separator == _SPACES or _numbers_only(line) else [line.strip()]
    cells = line.split(separator)
    return cells if line.isascii() and " " not in line and "\t" not in line else [cell.strip() for cell in cells]


def _numbers_only(text: str) -> bool:
    """Whether a string consists of two or more numbers, with spaces or punctuation between them."""
    parts = re.split(r"[\s,;|&]+", text.strip(" \t,;|&"), maxsplit=8)[:8]
    return len(parts) > 1 and all(map(is_number, parts))


def _is_packed(cell: str, line: str) -> bool:
    """Whether one table cell deliberately holds all the coordinates of a point, as "(1, 0, 0)" does.

    The alternative is that the row's text, `line`, was split at the wrong separator.
    """
    return bool(parts_of(cell)) and (f'"{cell}"' in line or (", " in cell and "." in cell) or not _numbers_only(cell))


def _separator(state: ReadState, sample: list[str]) -> str:
    """Detect which separator, such as a comma or a tab, splits the most sample lines of a table into numbers."""
    if sample and is_own_header(sample[0]):
        return ","  # our own header, whatever the labels hold
    if state.user_options.decimal != "point" and _one_decimal_a_line(state, sample):
        return _SPACES
    if len(sample) > 1 and all(re.fullmatch(r"(-?[01],\d{3,},)+-?[01],\d{3,}", line) for line in sample):
        raise ReadError("commas serve both as separators and as decimal marks; save it with semicolons or tabs")

    def score(separator: str) -> tuple[int, int]:
        clean = some = 0
        for line in sample:
            if separator != _SPACES and separator not in re.sub(_QUOTED, "", line):
                continue
            cells = _cells(line, separator)[:16]
            words = [cell for cell in cells if not is_number(cell) and not _SIXTIETHS.fullmatch(cell)]
            if separator != _SPACES and len(filled(cells)) > 1:
                words = [cell for cell in words if not _is_packed(cell, line)]
            if separator in ";\t":
                words = [cell for cell in words if not is_spaced_number(cell)]
            some += len(words) < len(cells)
            # A cell that still holds several numbers suggests that the separator is wrong.
            clean += (len(words) < len(cells) or sum(map(number_like, cells)) > 1) and not any(
                map(_numbers_only, words)
            )
        return clean, some

    def weighed(separator: str) -> tuple[bool, int, int]:
        # A line that holds only a count has no separator, so spaces can score more lines than the true separator.
        clean, some = scores[separator]
        return separator != _SPACES and clean > 0 and 2 * clean >= scores[_SPACES][0], clean, some

    scores = {separator: score(separator) for separator in _SEPARATORS}
    if state.user_options.decimal == "point" or not any(re.search(r"\d,\d", line) for line in sample):
        del scores[", "]
    # Ties go to the earliest in `_SEPARATORS`.
    best = max(scores, key=weighed)
    if best == "\t" and all([cell for cell in _cells(line, best) if cell] == line.split() for line in sample):
        widths = {len(line.split()) for line in sample}
        return _SPACES if len(widths) == 1 else best  # tabs that only align
    return best


def _one_decimal_a_line(state: ReadState, sample: list[str]) -> bool:
    """Whether lines such as `0,8506` each hold one number with a decimal comma, rather than two integers."""
    lines = [line.strip() for line in sample if "," in line or line.strip()[-1:].isdigit()]
    if not lines or not all(re.fullmatch(r"[-+−]?\d*(,\d+([eEdD][-+]?\d+)?)?", line) for line in lines):
        return False
    return state.user_options.decimal == "comma" or any(re.search(r",(0\d|\d{4})|-0,", line) for line in lines)
