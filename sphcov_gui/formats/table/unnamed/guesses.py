"""Guessing what the columns of an unrecognised table hold, so that the user can choose among the guesses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import are_rotation_matrices
from sphcov_gui.formats.messages import listed
from sphcov_gui.formats.reading import HOW_TO_SAY, ReadError
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import euler_angles
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.roles import EULER, NON_COORDINATE_ROLES, coordinate_roles, roles_text
from sphcov_gui.formats.table.units import DEGREES
from sphcov_gui.formats.table.unnamed.lengths import (
    are_unit_vectors,
    have_equal_lengths,
    is_constant,
    is_increasing_integers,
)
from sphcov_gui.formats.table.unnamed.plausibility import NotCoordinates, why_not_coordinates

EULER_LAYOUTS = {
    "euler-zxz": "Euler angles about z, x and z, as Bunge's",
    "euler-zyz": "Euler angles about z, y and z, as RELION's",
    "euler-zyx": "yaw, pitch and roll",
}

Guess = tuple[float, Answer]
"""A guess at which columns of a table hold the caps' centres. A likelier guess has a higher score.

It has the form (score, (description for the user, options for reading the file)).
"""

_MOST_COLUMNS = 60
_FEW_COLUMNS = 5  # three angles, an id and a weight
_MOST_GUESSES = 6
_MAX_SCORE_GAP = 2.6
# For comparison, two columns of angles score up to 2.5, by how much of the sphere they span.
_LEADING_POINT, _UNIT_VECTORS, _ONE_LENGTH, _EULER_ANGLES, _POINT = 3.5, 3.2, 3.0, 2.7, 1.0
_PER_COLUMN = 0.05  # a penalty for each column to the left, since the centre usually comes early


def doubt_columns(state: ReadState, table: Columns, numeric: Sequence[int], reason: NotCoordinates) -> ReadError:
    """Build an exception that asks the user which table columns hold the caps' centres, and offers some guesses.

    `numeric` lists the columns that were first tried as coordinates, and `reason` says why they were rejected. With
    fewer than two guesses, the exception only reports that reason.
    """
    sentence = (
        reason.sentence.format(*(table.title(numeric[i]) for i in reason.columns))
        if reason.columns
        else reason.sentence
    )
    numbers = _finite_columns(state, table)
    guesses = [*_points(table, numbers), *_pairs(state, table, numbers), *_rotations(table, numbers)]
    guesses = sorted(guesses, key=lambda guess: -guess[0])[:_MOST_GUESSES]
    answers = [answer for score, answer in guesses if score > guesses[0][0] - _MAX_SCORE_GAP]
    answers += [answer for answer in _fallback_rotation_answers(table, numbers) if answer not in answers]
    whole = [index for index in numeric if index in numbers or index >= _MOST_COLUMNS]
    everything = f"All {len(whole)} columns of numbers are coordinates"
    if whole == list(range(len(table.columns))):
        answers.append((everything, {"layout": state.user_options.layout or "rows", "dimension": len(whole)}))
    elif len(whole) > 1:
        answers.append(coordinates_answer(table, whole, everything))
    if len(answers) == 1 and len(whole) > 2:
        answers.append(coordinates_answer(table, whole[1:], "All but the first are coordinates"))
    if len(answers) < 2:
        return ReadError(f"{sentence} To read it, {HOW_TO_SAY}")
    return state.doubt(f"{sentence} What are the centres?", answers)


def columns_option(table: Columns, roles: dict[int, str]) -> str:
    """Build a value for the option `--columns`, such as "lon=1,lat=2,label=3", to suggest to the user.

    `roles` maps column indices to coordinates such as "lon". The result also names the table's columns of cap radii and
    labels, if they are obvious.
    """
    rest = {role: column for role, column in table.user_roles.items() if role in NON_COORDINATE_ROLES}
    on_a_globe = bool({"lat", "dec"} & set(roles.values()))
    for index in (index for index in table.unused if index not in roles):
        name = table.names[index]
        if name.role in ("angle", "radius") and (on_a_globe or name.role == "angle" or name.unit in DEGREES):
            rest.setdefault("angle", index)
    if (labels := table.likely_labels()) is not None:
        rest.setdefault("label", labels)
    return roles_text(roles | {column: role for role, column in rest.items() if column not in roles})


def coordinates_answer(table: Columns, columns: Sequence[int], label: str) -> Answer:
    """Describe "read the caps' centres from these Cartesian `columns`" as a choice to offer the user.

    Returns (label, options for reading the file), where `label` is the text that the user sees.
    """
    return label, {"columns": columns_option(table, dict(zip(columns, coordinate_roles(len(columns)), strict=True)))}


def euler_answers(table: Columns, columns: Sequence[int]) -> list[Answer]:
    """List the ways to read three table columns as Euler angles (ZXZ, ZYZ or ZYX), as choices to offer the user.

    Each choice is (text to show, options for reading the file).
    """
    roles = columns_option(table, dict(zip(columns, EULER, strict=True)))
    what = "" if euler_angles(table.names)[0] == list(columns) else f"{_titled(table, columns)} are "
    return [(f"Rotations: {what}{how}", {"layout": layout, "columns": roles}) for layout, how in EULER_LAYOUTS.items()]


def may_be_euler_angles(triple: Floats) -> bool:
    """Whether the rows of an (n, 3) array could be Euler angles.

    The values must be within ±360. The rows must not all have the same norm, which would suggest points on a sphere.
    """
    # No more is required, since a sorted grid or a small fundamental zone fills no particular range.
    return (
        triple.shape[1] == 3
        and bool((np.abs(triple) <= 360 * angles.RANGE_TOLERANCE).all())
        and not have_equal_lengths(triple)
    )


def _fallback_rotation_answers(table: Columns, numbers: dict[int, Floats]) -> list[Answer]:
    """List the ways to read three columns of an unrecognised table as 3D rotations, as choices to offer the user.

    `numbers` maps the index of each numeric column to its values. The list is empty if no three adjacent columns could
    be Euler angles, or if there are more than five numeric columns.
    """
    runs = _runs(numbers, 3) if len(numbers) <= _FEW_COLUMNS else ()
    for run, triple in runs:
        if may_be_euler_angles(triple):
            label, options = coordinates_answer(table, run, f"Rotations: {_titled(table, run)} are a rotation vector")
            vectors = [(label, options | {"layout": "rotation-vector"})] if (triple < 0).any(axis=0).all() else []
            return euler_answers(table, run) + vectors
    return []


def fill_euler_ranges(triple: Floats) -> bool:
    """Whether three columns of numbers look like the Euler angles of many varied rotations.

    They must stay within the valid ranges, and span much of them.
    """
    degrees = np.degrees(triple) if angles.may_be_radians(triple) else triple
    first, middle, last = np.ptp(degrees, axis=0)
    within = np.abs(degrees).max() <= 360 * angles.RANGE_TOLERANCE and middle <= 180 * angles.RANGE_TOLERANCE
    return bool(within and min(first, last) > 180 and middle > 45)


def _titled(table: Columns, columns: Sequence[int]) -> str:
    titles = list(map(table.title, columns))
    return listed("column", titles) if len(titles) < 4 else f"columns {titles[0]} to {titles[-1]}"


def _finite_columns(state: ReadState, table: Columns) -> dict[int, Floats]:
    """Return the all-numeric columns of a table, as candidates for the coordinates of the caps' centres.

    The result maps each column's index to its values. Columns that were already read as something else, such as labels,
    are left out. So are columns with an infinity or a NaN, but rows that are NaN throughout are dropped first. `state`
    says whether the file uses a decimal point or a decimal comma.
    """
    decimal, numbers = state.options.decimal or "point", {}
    for index in table.unused[:_MOST_COLUMNS]:
        values = table.columns[index]
        if not isinstance(values, np.ndarray):
            if any(parse(cell, decimal, groups=True) is None for cell in table.some_cells(index)):
                continue
            values = np.array([parse(cell, decimal, groups=True) for cell in values], dtype=float)
        numbers[index] = values
    # A row that is NaN throughout marks a missing centre, and says nothing about the columns.
    kept = np.any([~np.isnan(values) for values in numbers.values()], axis=0)
    return {index: values[kept] for index, values in numbers.items() if kept.any() and np.isfinite(values[kept]).all()}


def _runs(numbers: dict[int, Floats], length: int) -> Iterator[tuple[range, Floats]]:
    """Yield (indices, values) for each run of `length` adjacent numeric columns in a table.

    `numbers` maps the index of each numeric column to its values. Runs that contain a column of ids are skipped.
    """
    for start in numbers:
        run = range(start, start + length)
        if all(i in numbers and not (len(numbers[i]) > 3 and is_increasing_integers(numbers[i])) for i in run):
            yield run, np.column_stack([numbers[index] for index in run])


def _points(table: Columns, numbers: dict[int, Floats]) -> Iterator[Guess]:
    for run, vectors in _runs(numbers, 3) if len(numbers) > 3 else ():
        if any(is_constant(column) and column.any() for column in vectors.T) or why_not_coordinates(vectors):
            continue
        score = _UNIT_VECTORS if are_unit_vectors(vectors) else _ONE_LENGTH if have_equal_lengths(vectors) else _POINT
        if run[0] == min(numbers) and (vectors[:, :2] < 0).any(axis=0).all():
            score = _LEADING_POINT
        yield score - _PER_COLUMN * run[0], coordinates_answer(table, run, f"x, y and z are {_titled(table, run)}")
    for run, vectors in _runs(numbers, 4) if len(numbers) > 4 else ():
        if are_unit_vectors(vectors) and not are_unit_vectors(vectors[:, :3]) and not are_unit_vectors(vectors[:, 1:]):
            label, options = coordinates_answer(table, run, f"Rotations: {_titled(table, run)} are a quaternion")
            for layout, where in (("quaternion-wxyz", "first"), ("quaternion-xyzw", "last")):
                yield _LEADING_POINT + _PER_COLUMN, (f"{label}, scalar {where}", options | {"layout": layout})


def _pairs(state: ReadState, table: Columns, numbers: dict[int, Floats]) -> Iterator[Guess]:
    kind = state.terms.kind
    around, across = ("az", "el") if kind in ("electrodes", "loudspeakers") else ("lon", "lat")
    words = {"lon": "longitude or RA", "lat": "latitude or Dec", "az": "azimuth", "el": "elevation"}
    for run, values in _runs(numbers, 2):
        if any(map(is_constant, values.T)):
            continue
        in_radians = angles.may_be_radians(values) and bool(angles.angle_interpretations(np.degrees(values)))
        degrees = np.degrees(values) if in_radians else values
        unit_given = {"radians": False} if angles.may_be_radians(values) and not in_radians else {}
        for reading in angles.angle_interpretations(degrees, signed=kind == "electrodes"):
            order = 1 if reading.azimuth_first else -1
            (azimuth, other), (wide, high) = run[::order], np.ptp(degrees, axis=0)[::order]
            score = min(wide / 360, 1) + min(high / 180, 1) + 0.25 * (values != values.round()).any(axis=0).sum()
            score += reading.signed - (2 if unit_given else 0.5 * in_radians) - _PER_COLUMN * run[0]
            if reading.layout == "az-polar":
                roles, names = ("az", "polar"), ("azimuth", "the angle from the z axis")
                score -= _PER_COLUMN
            else:
                roles, names = (around, across), (words[around], words[across])
            label = f"Column {table.title(azimuth)} is {names[0]}, and {table.title(other)} is {names[1]}"
            yield score, (label, {"columns": columns_option(table, {azimuth: roles[0], other: roles[1]}), **unit_given})


def _rotations(table: Columns, numbers: dict[int, Floats]) -> Iterator[Guess]:
    for run, triple in _runs(numbers, 3):
        if fill_euler_ranges(triple):
            answers = euler_answers(table, run)
            for answer in answers[2:] if (triple[:, 1] < 0).any() else answers[:2]:
                yield (_EULER_ANGLES if run[0] == min(numbers) else _POINT) - _PER_COLUMN * run[0], answer
    for run, entries in _runs(numbers, 9):
        if are_rotation_matrices(entries).all():
            label, options = coordinates_answer(table, run, f"Rotations: {_titled(table, run)} are a matrix")
            yield 2 * _LEADING_POINT, (label, options | {"layout": "rotation-matrix"})
