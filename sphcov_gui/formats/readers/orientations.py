"""The reader for Charles Karney's files of 3D rotations: https://github.com/cffk/orientation

A file lists quaternions, Euler angles, or the points of a grid from which the rotations are generated.
"""

from __future__ import annotations

import re
from itertools import permutations, product

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.conventions import to_points
from sphcov_gui.formats.finishing import finish, record_fixed_layout
from sphcov_gui.formats.messages import counted, refuse_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.numerals import to_numbers
from sphcov_gui.formats.text.cells import head, split

_FORMAT = re.compile(r"^format[ \t]+(quaternion|euler|grid)[ \t]*$", re.IGNORECASE)
# For each format, how many numbers are in the line of sizes, and how many in each row.
_WIDTHS = {"quaternion": (3, 5), "euler": (3, 4), "grid": (7, 6)}


def is_orientation_set(name: str, text: str) -> bool:
    """Whether a file is in Charles Karney's format for sets of 3D rotations.

    Such a file starts with a line such as `format quaternion`.
    """
    return bool(_form(text))


def _form(text: str) -> str:
    first = next((line for line in map(str.strip, head(text).splitlines()) if line and line[0] != "#"), "")
    return found[1].lower() if (found := _FORMAT.match(first)) else ""


def from_orientation_set(state: ReadState, text: str) -> Reading:
    """Read a file in Charles Karney's format for sets of 3D rotations. Each rotation becomes a cap centre on S³."""
    form = _form(text)
    sheet = split(state, text)
    rows, lines = sheet.rows[1:], sheet.lines[1:]
    if len(rows) < 2:
        raise ReadError("it has no orientations")
    sizes_width, width = _WIDTHS[form]
    width -= form != "grid" and len(rows[1]) == width - 1  # the weights may be left out
    for index, row in enumerate(rows):
        if len(row) != (expected := width if index else sizes_width):
            raise ReadError(f"the row has {counted(len(row), 'number')}, not {expected}", lines[index])
    sizes = to_numbers(state, rows[0], lambda cause, _: ReadError(cause, lines[0]))
    cells = [cell for row in rows[1:] for cell in row]
    table = to_numbers(state, cells, lambda cause, at: ReadError(cause, lines[1 + at // width])).reshape(-1, width)
    refuse_rows(~np.isfinite(table).all(axis=1), lines[1:], "a number is NaN or infinite")

    count, radius = (sizes[2], sizes[5]) if form == "grid" else sizes[:2]
    if form == "grid":
        limits.check_count(int(np.nan_to_num(count, posinf=1e18)), limits.MAX_ROWS, "centres")
        quaternions = _expand(table[:, :3], sizes[0], sizes[1])
        state.note(Routine("The grid was expanded to all of its quaternions."))
    elif form == "euler":
        quaternions = to_points(np.degrees(table[:, :3]), "euler-zyz")
        state.note(Routine("Euler angles (z, y, z, in radians) were converted to quaternions."))
    else:
        quaternions = table[:, :4]
    if len(quaternions) != count:
        raise ReadError(f"it promises {count:.12g} orientations, but has {len(quaternions):,}", lines[0])
    if width == _WIDTHS[form][1]:
        state.note(Routine("The weights were ignored."))
    state.note(Routine(f"The file's radius of {radius:g}° is an angle of rotation. On S³ it is {radius / 2:g}°."))
    state.mark_as_rotations("quaternion-wxyz")
    record_fixed_layout(state, 4, "orientation")
    return finish(state, quaternions, None if form == "grid" else lines[1:])


def _expand(entries: Floats, spacing: float, stretch: float) -> Floats:
    """Expand a set of 3D rotations from Charles Karney's compact "grid" file format into unit quaternions.

    The file lists a few points (`entries`) of a 3D lattice with the given `spacing`, and the symmetries of the cube
    generate the rest. `stretch` is the file's parameter for spreading the outer points farther apart.
    """
    limits.check_count(len(entries), limits.MAX_ROWS // 24, "grid entries")
    # Permuting and negating the entries fills one cell of the 48-cell. The cube's 24 rotations give the others.
    signs = np.array(list(product((1, -1), repeat=3)))
    lattice = np.unique((entries[:, list(permutations(range(3)))][:, :, None] * signs).reshape(-1, 3) + 0.0, axis=0)
    limits.check_count(24 * len(lattice), limits.MAX_ROWS, "centres")
    offsets = lattice * spacing / 2
    cell = np.column_stack([np.ones(len(lattice)), np.sinh(stretch * offsets) / stretch if stretch else offsets])
    cell /= np.linalg.norm(cell, axis=1, keepdims=True)
    # The cube's rotations have one, two or four equal entries; of q and −q, keep the one that starts positive.
    turns = [np.array(q) for q in product((1, 0, -1), repeat=4) if q > (0, 0, 0, 0) and q.count(0) != 1]
    return np.vstack([cell @ _left_product(turn / np.linalg.norm(turn)).T for turn in turns])


def _left_product(q: Floats) -> Floats:
    w, x, y, z = q
    return np.array([[w, -x, -y, -z], [x, w, -z, y], [y, z, w, -x], [z, -y, x, w]])
