"""Reading caps from a file or from pasted text. The format is detected mainly from the content."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.symmetry.group import SIDES
from sphcov_gui.formats import limits
from sphcov_gui.formats.origin import parse_origin
from sphcov_gui.formats.raw import read_bytes
from sphcov_gui.formats.readers import file_types
from sphcov_gui.formats.readers.archives import GZIP, gunzip
from sphcov_gui.formats.readers.json_text import is_json
from sphcov_gui.formats.reading import DECIMALS, EXTRAS, LAYOUTS, Doubt, ReadError, Reading, ReadOptions
from sphcov_gui.formats.state import Grouping, ReadState
from sphcov_gui.formats.terms import UNITS, Terms
from sphcov_gui.formats.text.cells import head, split
from sphcov_gui.formats.text.decoding import decode

_DETECT = ReadOptions()
_LONGEST_CELL = 200


def read(path: str | os.PathLike[str], options: ReadOptions = _DETECT) -> Reading:
    """Read the caps in a file of any supported format.

    Parameters
    ----------
    path : path-like
    options : ReadOptions, optional
        By default, everything is worked out from the file.

    Returns
    -------
    Reading
        The caps, with notes on what was assumed about the file.

    Raises
    ------
    Doubt
        If the file is ambiguous. The exception lists choices, each with the options for reading the file again.
    ReadError
        If the file cannot be read at all. Nothing else is raised.
    """
    return read_grouping(path, options, None)


def read_grouping(path: str | os.PathLike[str], options: ReadOptions, grouping: Grouping | None) -> Reading:
    """Read the caps in a file, and also collect one column's values, so that the caps can be grouped by them.

    The object `grouping` names the column, and the values are stored in that object. Pass None to collect nothing.
    """
    with _read_state(os.fspath(path), options) as state:
        state.grouping = grouping
        data = _unpacked(state, read_bytes(path))
        if file_type := _binary_type(state, data):
            return file_type.read(state, data)
        return _from_text(state, decode(state, data))


def read_text(text: str, options: ReadOptions = _DETECT, name: str = "pasted text") -> Reading:
    """Read caps from a string that holds a file's content. `name` serves as the file's name.

    Examples
    --------
    >>> read_text("lat,lon,radius_arcmin\\n90,0,30").degrees.tolist()
    [0.5]
    """
    with _read_state(name, options) as state:
        limits.check_bytes(len(text))
        return _from_text(state, text)


def read_for_angle(reader: Callable[[ReadOptions], Reading], options: ReadOptions, degrees: float) -> Reading:
    """Read a file of caps when the user has chosen one radius, `degrees`, to replace the file's own radii.

    `reader(options)` does the reading. Ambiguous radii in the file raise no error, since they will not be used. The
    result warns the user if the file's radii differ from `degrees`, but the caller must do the replacing.
    """
    try:
        reading = reader(options)
    except Doubt as doubt:
        if options.extra or not all(choice.options.extra for choice in doubt.choices):
            raise
        reading = reader(replace(options, extra="ignore"))
    if reading.degrees is None or np.all(reading.degrees == degrees):
        return reading
    return replace(reading, notes=(*reading.notes, f"The file's cap angles were replaced by {degrees:.12g}°."))


def preview(path: str | os.PathLike[str], options: ReadOptions = _DETECT) -> list[list[str]]:
    """Return the cells of a file's first 50 rows, even if no caps can be read from it. The list may be empty."""
    with contextlib.suppress(ReadError), _read_state(os.fspath(path), options) as state:
        data = _unpacked(state, read_bytes(path))
        if not (file_type := _binary_type(state, data)):
            return preview_text(decode(state, data), options)
        with contextlib.suppress(ReadError):
            file_type.read(state, data)
        return _clipped(_preview_rows(state))
    return []


def preview_text(text: str, options: ReadOptions = _DETECT) -> list[list[str]]:
    """Return the cells of the first 50 rows of a table given as text, even if no caps can be read from it."""
    text = text.lstrip("\ufeff")
    with contextlib.suppress(ReadError), _read_state("", options) as state:
        if is_json("", text):
            with contextlib.suppress(ReadError):
                _from_text(state, text)
            return _clipped(_preview_rows(state) or [[line] for line in head(text).splitlines()])
        bracketed = "[" in text[:200] or "{" in text[:200]  # then all the text is needed, to match the brackets
        top = text if bracketed else "\n".join(text.splitlines()[: limits.SAMPLE_ROWS])
        if rows := split(state, top).rows:
            return _clipped(rows)
    return _clipped([line.split() for line in head(text).splitlines() if line.strip()])


def _preview_rows(state: ReadState) -> list[list[str]]:
    if state.preview_rows or not state.sample:
        return state.preview_rows
    names, rows = state.sample.names, state.sample.rows
    return [names, *rows] if any(names) else rows


def _clipped(rows: list[list[str]]) -> list[list[str]]:
    return [[cell[:_LONGEST_CELL] for cell in row[: limits.SHOWN_COLUMNS]] for row in rows[: limits.SHOWN_ROWS]]


@contextlib.contextmanager
def _read_state(name: str, options: ReadOptions) -> Iterator[ReadState]:
    state = None
    try:
        _check(options)
        state = ReadState(os.path.basename(name), options)
        with np.errstate(all="ignore"):  # overflow and NaN are found and reported by line
            yield state
    except ReadError as error:
        error.file, error.sample = name, state.sample if state else None
        raise
    except MemoryError:
        raise ReadError("there is not enough memory to read it", file=name) from None


def _check(options: ReadOptions) -> None:
    choices = {"layout": LAYOUTS, "extra": EXTRAS, "decimal": DECIMALS, "angle_unit": UNITS, "symmetry_side": SIDES}
    for name, known in choices.items():
        if (given := getattr(options, name)) not in (None, *known):
            raise ReadError(f"the {name.replace('_', ' ')} must be one of {', '.join(known)}, not {given!r}")
    for name in ("columns", "origin", "symmetry"):
        if (given := getattr(options, name)) is not None and not (isinstance(given, str) and given):
            raise ReadError(f"the {name} must be given as text, as on the command line, and not be empty")
    if options.dimension is not None and not 2 <= options.dimension <= limits.MAX_DIMENSION:
        raise ReadError(f"the dimension must be from 2 to {limits.MAX_DIMENSION:,}, not {options.dimension}")
    if options.columns is not None and options.layout == "flat":
        raise ReadError("a flat list has no columns to give roles to")
    if options.origin is not None:
        parse_origin(options.origin)
    if options.body_radius is not None:
        try:
            Terms(body_radius=options.body_radius)
        except ValueError as error:
            raise ReadError(str(error)) from None


def _unpacked(state: ReadState, data: bytes) -> bytes:
    if not data.startswith(GZIP):
        return data
    state.name = state.name.removesuffix(".gz")
    return gunzip(data)


def _binary_type(state: ReadState, data: bytes) -> file_types.FileType[bytes] | None:
    return next((file_type for file_type in file_types.BINARY if file_type.matches(state.name, data)), None)


def _from_text(state: ReadState, text: str) -> Reading:
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    if "\0" in text:
        raise ReadError("there is a NUL character, so this is not text", text.count("\n", 0, text.index("\0")) + 1)
    return next(file_type for file_type in file_types.TEXT if file_type.matches(state.name, text)).read(state, text)
