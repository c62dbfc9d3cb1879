"""Splitting the caps in one file into several sets, by their values in a column that the user names."""

from __future__ import annotations

import os
import re
from dataclasses import replace

import numpy as np

from sphcov_gui.formats.files import read_grouping
from sphcov_gui.formats.messages import counted, quoted
from sphcov_gui.formats.raw import read_bytes
from sphcov_gui.formats.reading import Doubt, ReadError, Reading, ReadOptions
from sphcov_gui.formats.state import Grouping
from sphcov_gui.formats.table.centre_kinds import B_VALUES
from sphcov_gui.formats.table.headers import parse_name
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.unnamed.lengths import MAX_UNWEIGHTED_B

MAX_GROUPS = 1000

_SHELL_GAP = 80  # s/mm². Scanners report b-values that differ by less than this for one shell
_LENGTH_GAP = 0.02  # as a fraction of the longest vector's length


def read_groups(path: str | os.PathLike[str], options: ReadOptions, by: str) -> tuple[Reading, dict[str, list[int]]]:
    """Read the caps in a file, and split them into groups by their values in the column `by`.

    Returns the caps, and a dict from each value to the indices of the caps that have it. `by` is a column's name or
    number. If there is no such column, it may be "label" for the caps' labels, "length" for the lengths of the file's
    vectors, or "b" for the b-values that accompany a diffusion MRI .bvec file. Raises a ReadError on failure.
    """
    grouping = Grouping(by)
    try:
        reading = read_grouping(path, options, grouping)
        is_in_centre = (
            reading.sample and reading.sample.roles.get(grouping.index, "label") not in ("label", "angle")
        ) and not reading.sample.names[grouping.index]
    except Doubt:
        is_in_centre = True
    if is_in_centre:  # The grouping column may have been taken for a coordinate, so read the file again without it.
        grouping = Grouping(by, set_aside=True)
        reading = read_grouping(path, options, grouping)
    try:
        values, note = _values(path, reading, grouping)
        groups: dict[str, list[int]] = {}
        for row, value in enumerate(values):
            groups.setdefault(value, []).append(row)
        if len(groups) > MAX_GROUPS:
            raise ReadError(f"{quoted(by)} has {len(groups):,} different values, more than the limit of {MAX_GROUPS:,}")
    except ReadError as error:
        raise ReadError(error.cause, error.line, error.file or os.fspath(path)) from None
    if all(parse(value) is not None for value in groups):
        groups = dict(sorted(groups.items(), key=lambda item: float(parse(item[0]) or 0)))
    return replace(reading, notes=(*reading.notes, *filter(None, [note]))), groups


def some_rows(reading: Reading, rows: list[int]) -> Reading:
    """Return a subset of the caps that were read from a file. `rows` has the indices of the caps to keep.

    If the program added an antipodal copy of each cap while reading, each kept cap keeps its copy.
    """
    table = reading.table.take(rows)
    return reading.with_table(table.with_antipodes() if reading.options.antipodal else table)


def _values(path: str | os.PathLike[str], reading: Reading, grouping: Grouping) -> tuple[list[str], str]:
    """Return one value for each cap in a file, as text, so that caps with equal values can be grouped together.

    The values come from the table column that `grouping` names. If they are b-values of diffusion MRI, nearly equal
    values are merged. The second result is a message that reports such a merge, or "".
    """
    key, cells = parse_name(grouping.column).key, grouping.cells
    if cells is None and key in (*B_VALUES, "shell"):
        cells = _b_values_beside(os.fspath(path))
    if cells is None and key == "label" and any(reading.labels):
        return list(reading.table.labels), ""
    if grouping.lengths is None:
        raise ReadError("this kind of file has no columns to group its caps by")
    kept = np.flatnonzero(grouping.is_cap)
    if cells is None and key == "length":
        lengths = grouping.lengths[kept]
        return _clustered(lengths, _LENGTH_GAP * lengths.max(initial=0), "{:.3g}"), ""
    if cells is None:
        raise grouping.error or ReadError(f"it has no column {quoted(grouping.column)}")
    if len(cells) != len(grouping.lengths):
        centres = counted(len(grouping.lengths), "centre")
        raise ReadError(f"{quoted(grouping.column)} has {counted(len(cells), 'value')}, but there are {centres}")
    values = [cells[row] for row in kept.tolist()]
    numbers = np.array([parse(value) for value in values], dtype=float)
    if np.isnan(numbers).any():
        return values, ""
    if (reading.terms.kind == "gradients" or key in B_VALUES[1:]) and (numbers > 2 * MAX_UNWEIGHTED_B).all():
        shells = _clustered(numbers, _SHELL_GAP, "{:.0f}")
        merged = len(set(shells)) < len(set(values))
        return shells, merged * f"b-values that differ by less than {_SHELL_GAP} were taken for one shell."
    return [value if value.isdecimal() else f"{float(parse(value) or 0):z.15g}" for value in values], ""


def _clustered(numbers: np.ndarray, gap: float, form: str) -> list[str]:
    """Cluster the numbers, and return for each number the median of its cluster, as text.

    Clusters are separated by gaps of at least `gap`. `form` is the format string that rounds the medians.
    """
    order = np.argsort(numbers)
    names = np.empty(len(numbers), dtype=object)
    for cluster in np.split(order, np.flatnonzero(np.diff(numbers[order]) >= gap) + 1) if len(order) else ():
        names[cluster] = f"{float(form.format(np.median(numbers[cluster]))):g}"
    return list(names)


def _b_values_beside(path: str) -> list[str] | None:
    """Return the MRI b-values in the .bval file that goes with a .bvec file, or None for any other path."""
    folder, name = os.path.split(path)
    other = re.sub(r"bvec(?!.*bvec)", "bval", name)
    if other == name:
        return None
    try:
        return read_bytes(os.path.join(folder, other)).decode(errors="replace").replace(",", " ").split()
    except ReadError as error:
        raise ReadError(f"the b-values should be in {other}, but {error.cause}") from None
