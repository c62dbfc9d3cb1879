"""Readers for the binary containers .npy, .npz, .xlsx and gzip. Nothing is ever unpickled."""

from __future__ import annotations

import contextlib
import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.readers.cryosparc import from_cryosparc, is_cryosparc
from sphcov_gui.formats.readers.nested import choose_part, from_nested
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.text.cells import Sheet
from sphcov_gui.formats.text.rows import from_sheet

GZIP = b"\x1f\x8b"

_PICKLED = "holds Python objects, which are never unpickled; save plain numbers instead"


@contextlib.contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """A context manager that turns any exception from a file parser into a ReadError: "the file is damaged".

    `kind` is what the message calls the file, such as "FITS file". The parser's warnings are silenced.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ReadError:
        raise
    except Exception as error:
        raise ReadError(f"the {kind} is damaged or cut short ({str(error)[:120] or type(error).__name__})") from None


def gunzip(data: bytes) -> bytes:
    """Decompress gzip data. Raises a ReadError if it is damaged or its content is too large."""
    import gzip  # this and zipfile are slow to import

    with reporting_damage("gzip file"), gzip.open(io.BytesIO(data)) as stream:
        raw = stream.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(raw), "unpacked, it is")
    return raw


def from_npy(state: ReadState, data: bytes) -> Reading:
    """Read the caps in a NumPy .npy file."""
    array = _array(data)
    if array is None:
        raise ReadError(f"it {_PICKLED}")
    return from_cryosparc(state, array) if is_cryosparc(array) else from_nested(state, array)


def _array(data: bytes) -> Any:
    """Load the array in .npy data, or return None if it holds Python objects, which would need unpickling."""
    with reporting_damage("NumPy array"):
        stream = io.BytesIO(data)
        first = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if first else np.lib.format.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            return None
        limits.check_count(max([int(np.prod(shape, dtype=object)), *shape]), limits.MAX_NUMBERS, "numbers")
        limits.check_bytes(int(np.prod(shape, dtype=object)) * dtype.itemsize)
        array = np.load(io.BytesIO(data), allow_pickle=False)
        for part in [array[name] for name in dtype.names] if dtype.names else [array]:
            if part.dtype.kind not in "fiuc":
                part.tolist()  # damaged text fails only when it is used
        return array


def from_zip(state: ReadState, data: bytes) -> Reading:
    """Read the caps in an .npz or .xlsx file."""
    import zipfile

    with reporting_damage("archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_bytes(sum(member.file_size for member in archive.infolist()), "unpacked, it is")
        names = archive.namelist()
        arrays = {}
        for name in names:
            if name.endswith(".npy"):
                with archive.open(name) as member:
                    arrays[name[:-4]] = _array(member.read(limits.MAX_BYTES))
    if "[Content_Types].xml" in names and not arrays:
        return _from_workbook(state, data)
    if not arrays:
        raise ReadError("it is an archive, but neither .npz nor .xlsx; unpack it, or save it as CSV")
    if all(array is None for array in arrays.values()):
        raise ReadError(f"it {_PICKLED}")
    for name in [name for name, array in arrays.items() if array is None][:5]:
        state.note(f"The array {quoted(name)} holds Python objects and was not opened.")
    return from_nested(state, arrays)


def _from_workbook(state: ReadState, data: bytes) -> Reading:
    sheets = _sheets(data, results=False)
    likely = [name for name, sheet in sheets.items() if _has_numbers(sheet)] or list(sheets)[:1]
    if not likely:
        raise ReadError("the workbook is empty")
    state.preview_rows = sheets[likely[0]].rows[: limits.SHOWN_ROWS]
    name = choose_part(state, likely, list(sheets), "sheet")
    sheet = sheets[name]
    formulas = [
        (line, column)
        for line, row in zip(sheet.lines, sheet.rows, strict=True)
        for column, cell in enumerate(row)
        if cell.startswith("=")
    ]
    if formulas:
        sheet = _sheets(data, results=True).get(name, Sheet([], []))
        rows = dict(zip(sheet.lines, sheet.rows, strict=True))
        if not any(any(rows.get(line, [])[column : column + 1]) for line, column in formulas):
            raise ReadError("its formulas have no saved results; open it in a spreadsheet and save it", formulas[0][0])
    state.preview_rows = sheet.rows[: limits.SHOWN_ROWS]
    return from_sheet(state, sheet)


def _has_numbers(sheet: Sheet) -> bool:
    return sum(is_number(cell) or cell.startswith("=") for row in sheet.rows[:100] for cell in row[:50]) > 1


def _sheets(data: bytes, results: bool) -> dict[str, Sheet]:
    import openpyxl

    sheets = {}
    cells = 0
    with reporting_damage("workbook"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
        for page in book.worksheets:
            page.reset_dimensions()  # some programs record the wrong size
            sheet = Sheet([], [])
            for line, values in enumerate(page.iter_rows(values_only=True), 1):
                cells += len(values) + 1
                limits.check_count(cells, limits.MAX_NUMBERS, "cells or more")
                row = [_cell(value) for value in values]
                if row and row[0].startswith("# "):
                    sheet.comments.append((line, [row[0][2:], *row[1:]]))
                elif any(row):
                    sheet.rows.append(row)
                    sheet.lines.append(line)
            if sheet.rows:
                sheets[page.title] = sheet
    return sheets


def _cell(value: object) -> str:
    if hasattr(value, "ref"):  # an array formula
        return "="
    return "" if value is None else str(value).strip()
