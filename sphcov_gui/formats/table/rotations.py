"""Rotations, given as Euler angles or matrices, as points of S³."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.attempt import Answer, Attempt, Lines, listed, refuse
from sphcov_gui.formats.conventions import are_rotation_matrices
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.directions import stated_unit, units_in_effect
from sphcov_gui.formats.table.headers import euler_angles
from sphcov_gui.formats.table.roles import BESIDE, EULER, coordinate_roles
from sphcov_gui.formats.table.units import unit_word
from sphcov_gui.formats.table.unnamed.guesses import EULER_LAYOUTS, coordinates_answer, euler_answers, with_the_rest
from sphcov_gui.formats.table.unnamed.lengths import alike, counts_rows

MATRIX = "rotation-matrix"
LAYOUTS = (*EULER_LAYOUTS, MATRIX)


def quaternions_from_euler(radians: Floats, layout: str) -> Floats:
    """(n, 4) quaternions w, x, y, z from (n, 3) angles, each about an axis that the turns before it have moved."""
    from scipy.spatial.transform import Rotation

    axes = layout.removeprefix("euler-").upper()
    return np.roll(Rotation.from_euler(axes, radians).as_quat(), 1, axis=1)


def rotations(attempt: Attempt, table: Columns) -> Floats:
    """(n, 4) quaternions from the columns that the layout, the roles or the header make Euler angles or a matrix."""
    if not len(table):
        raise ReadError("it has no rows of numbers")
    named, named_layout = euler_angles(table.names)
    layout = attempt.given.layout if attempt.given.layout in LAYOUTS else None
    columns = _columns(attempt, table, 9 if layout == MATRIX else 3, named)
    if layout is None and columns == named and named_layout == "euler-zxz":
        layout = named_layout  # Bunge's names are used for nothing else
    if layout is None:
        raise attempt.doubt(
            f"The {listed('column', list(map(table.title, columns)))} hold Euler angles. What are the centres?",
            _answers(table, columns, named_layout),
        )
    values = table.take(attempt, columns)
    refuse(~np.isfinite(values).all(axis=1), table.lines, "a number is NaN or infinite")
    attempt.settle(layout=layout)
    attempt.hold_rotations()
    where = listed("Column", list(map(table.title, columns)))
    if layout == MATRIX:
        attempt.assign(coordinate_roles(9), columns)
        attempt.note(Routine(f"{where} were read as the matrix of a rotation, and turned into a quaternion."))
        return _from_matrices(values, table.lines)
    units = units_in_effect(attempt, table, columns, [stated_unit(attempt, table, i) for i in columns], values)
    degrees = np.column_stack([angles.in_degrees(column, unit) for column, unit in zip(values.T, units, strict=True)])
    refuse(np.abs(degrees).max(axis=1) > 720, table.lines, "an Euler angle is more than two turns")
    attempt.assign(EULER, columns)
    about = ", ".join(layout.removeprefix("euler-"))
    attempt.note(f"{where} were read as Euler angles about {about}, in {unit_word(units[0])}, and made quaternions.")
    return quaternions_from_euler(np.radians(degrees), layout)


def ask_unless_placed(attempt: Attempt, table: Columns, position: list[int]) -> None:
    """Of a position and Euler angles, the position is taken only if it is on a sphere, or that of a known thing."""
    if attempt.terms.kind or not len(table) or alike(table.numbers(attempt, position)):
        return
    turns = _answers(table, *euler_angles(table.names))[:1]
    answers = [*turns, coordinates_answer(table, position, "The positions, on S²")]
    raise attempt.doubt("The header names both Euler angles and positions. Which are the centres?", answers)


def _columns(attempt: Attempt, table: Columns, count: int, named: list[int]) -> list[int]:
    if given := [role for role in table.chosen if role not in BESIDE]:
        roles: Sequence[str] = EULER if EULER[0] in given else coordinate_roles(count)
        if set(given) != set(roles) or len(roles) != count:
            needed = "x1 to x9" if count == 9 else "euler1, euler2 and euler3"
            raise ReadError(f"the layout {attempt.given.layout} needs columns with the roles {needed}")
        return [table.chosen[role] for role in roles]
    if len(named) == count:
        return named
    numeric = [index for index in table.unused if table.is_numeric(index)]
    if len(numeric) > count and counts_rows(table.numbers(attempt, numeric[:1])[:, 0]):
        numeric = numeric[1:]
    if len(numeric) < count:
        raise ReadError(f"the layout {attempt.given.layout} needs {count} columns of numbers, and there are fewer")
    return numeric[:count]


def _answers(table: Columns, columns: list[int], likeliest: str | None) -> list[Answer]:
    answers = sorted(euler_answers(table, columns), key=lambda answer: answer[1]["layout"] != likeliest)
    if not table.chosen.keys() & set(EULER):
        roles = {columns[0]: "az", columns[1]: "el" if likeliest == "euler-zyx" else "polar"}
        label = f"Directions on S², from {table.title(columns[0])} and {table.title(columns[1])} alone"
        # In microscopy the last angle only turns the image.
        answers.insert(0 if likeliest == "euler-zyz" else 1, (label, {"columns": with_the_rest(table, roles)}))
    return answers


def _from_matrices(values: Floats, lines: Lines) -> Floats:
    from scipy.spatial.transform import Rotation

    refuse(~are_rotation_matrices(values), lines, "the nine numbers are not the matrix of a rotation")
    return np.roll(Rotation.from_matrix(values.reshape(-1, 3, 3)).as_quat(), 1, axis=1)
