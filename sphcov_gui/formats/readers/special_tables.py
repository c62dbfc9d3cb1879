"""Readers for special text tables: Siemens and Camino MRI gradients, STAR files and EEGLAB electrodes."""

from __future__ import annotations

import re

import numpy as np

from sphcov_gui.formats.finishing import finish, record_fixed_layout
from sphcov_gui.formats.messages import counted, quoted
from sphcov_gui.formats.readers.nested import choose_part
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table import angles, centre_kinds
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import names_coordinates
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.tables import from_columns
from sphcov_gui.formats.text.cells import NumberedRow, head, split_lines

_DIRECTIONS = re.compile(r"\[ *directions *= *(\d{1,9}) *\]", re.I)
_VECTOR = re.compile(r"vector *\[ *\d+ *\] *= *\(((?:[^()]|\([^()]*\))*)\)", re.I)
_STAR_CELL = re.compile(r"""'([^']*)'(?!\S)|"([^"]*)"(?!\S)|(\S+)""")
_ON_A_DISC = re.compile(r"\s*\d+\s+[-+]?[\d.]+\s+(0?\.\d+|[01](\.0*)?)\s+[^\W\d]\S*\s*")


def is_siemens(name: str, text: str) -> bool:
    """Whether the text is a Siemens file of diffusion MRI gradients.

    It must have `Vector[i]` lines, and also either a heading such as `[directions=30]` or the suffix .dvs.
    """
    start = head(text).lower()
    has_heading = name.endswith(".dvs") or _DIRECTIONS.search(start) or re.search(r"(?m)^coordinatesystem *=", start)
    return bool(has_heading and re.search(r"(?m)^[ \t]*vector *\[", start))


def from_siemens(state: ReadState, text: str) -> Reading:
    """Read the caps' centres from a Siemens .dvs file of diffusion MRI gradients.

    The file has one or more sets of lines `Vector[i] = (x, y, z)`, each under a heading `[directions=N]`.
    """
    sets: list[tuple[int, int | None, list[NumberedRow]]] = [(1, None, [])]
    for number, line in _content(text):
        if found := _DIRECTIONS.match(line):
            sets.append((number, int(found[1]), []))
        elif found := _VECTOR.match(line):
            sets[-1][2].append((number, found[1].replace(",", " ").split()))
        elif line.lower().startswith("vector"):
            raise ReadError(f"{quoted(line)} is not a vector such as Vector[0] = (1, 0, 0)", number)
    by_name: dict[str, tuple[int, int | None, list[NumberedRow]]] = {}
    for line_number, promised, rows in sets:
        if rows:
            name = f"directions={len(rows)}"
            by_name[f"{name}@{line_number}" if name in by_name else name] = line_number, promised, rows
    if not by_name:
        raise ReadError("it has no vectors")
    line_number, promised, rows = by_name[choose_part(state, list(by_name), list(by_name), "set")]
    if promised not in (None, len(rows)):
        raise ReadError(f"it promises {promised:,} directions, but has {len(rows):,}", line_number)
    state.mark_as_gradients()
    return from_columns(state, _table(["x", "y", "z"], rows))


def from_camino(state: ReadState, text: str) -> Reading:
    """Read the caps' centres from a Camino scheme file of diffusion MRI gradients.

    Each row has a direction, and then a b-value or the gradient's strength and timing.
    """
    rows = [(number, line.split()) for number, line in _content(text) if not line.startswith("VERSION")]
    if not rows or len(rows[0][1]) < 4:
        raise ReadError("a Camino scheme needs a direction and its weighting in each row", rows[0][0] if rows else None)
    for _, cells in rows:
        if len(cells) > 3 and parse(cells[3]) == 0:  # an unweighted volume, whose direction means nothing
            cells[:3] = "0", "0", "0"
    state.mark_as_gradients()
    return from_columns(state, _table(["x", "y", "z", *[""] * (len(rows[0][1]) - 3)], rows))


def from_star(state: ReadState, text: str) -> Reading:
    """Read the caps in one table of a STAR file, the format of the cryo-EM program RELION.

    Each table starts with `loop_`, and then names its columns, one on each line.
    """
    loops: dict[str, tuple[list[str], list[NumberedRow]]] = {}
    block, names, rows = "", None, list[NumberedRow]()
    state.remarks += re.findall(r"(?m)^[ \t]*(?:# *|_rln(?=Symmetry))(.{1,300})", head(text))
    for number, line in _content(text):
        if line.startswith("data_"):
            block, names = line.split()[0], None
        elif line.startswith("loop_"):
            names, rows = loops[block if block and block not in loops else f"{block}@{number}"] = [], []
        elif line.startswith("_"):
            if names is not None and not rows:
                names.append(line.split()[0][1:])
        elif names:
            rows.append((number, list(map("".join, _STAR_CELL.findall(line)))))
    filled = [name for name, (_, rows) in loops.items() if rows]
    if not filled:
        raise ReadError("the STAR file has no rows")
    likely = [name for name in filled if names_coordinates(loops[name][0])] or filled
    return from_columns(state, _table(*loops[choose_part(state, likely, filled, "block")]))


def is_eeglab(name: str, text: str) -> bool:
    """Whether the text is an EEGLAB electrode file, whose rows hold a number, an angle, a radius and a label."""
    lines = [line for _, line in _content(head(text))][:50]
    if not lines or not all(map(_ON_A_DISC.fullmatch, lines)):
        return False
    return name.endswith((".loc", ".locs", ".eloc")) or centre_kinds.are_electrodes([line.split()[3] for line in lines])


def from_eeglab(state: ReadState, text: str) -> Reading:
    """Read the positions of EEG electrodes in an EEGLAB file as the caps' centres.

    The file gives polar coordinates on a flat map of the head. The angle runs clockwise from the nose. The radius is 0
    at the top of the head, and 0.5 at 90° from the top.
    """
    table = _table([""] * 4, [(number, line.split()) for number, line in _content(text)])
    angle, radius = table.numbers(state, [1, 2]).T
    state.note("Columns 2 and 3 were read as EEGLAB's angle and radius, with the nose along x.")
    state.record_terms(kind="electrodes")
    record_fixed_layout(state, 3, "EEGLAB")
    vectors = angles.to_vectors(state, np.negative(angle), 180 * radius, "az-polar", table.lines)
    return finish(state, vectors, table.lines, labels=[label.rstrip(".") for label in table.text(3)])


def _content(text: str) -> list[tuple[int, str]]:
    """Return the line number and the text of each line that is neither blank nor a comment."""
    lines = enumerate(map(str.strip, split_lines(text)), 1)
    return [(number, line) for number, line in lines if line and not line.startswith(("#", "%", "//"))]


def _table(names: list[str], rows: list[NumberedRow]) -> Columns:
    for line, cells in rows:
        if len(cells) != len(names):
            raise ReadError(f"the row has {counted(len(cells), 'cell')}, not {len(names)}", line)
    columns = [[cells[index] for _, cells in rows] for index in range(len(names))]
    return Columns(names, columns, [line for line, _ in rows])
