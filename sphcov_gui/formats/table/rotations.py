"""Reading table columns of 3D rotations, such as Euler angles or matrices, as unit quaternions."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import CONVENTIONS, UNORDERED, are_rotation_matrices, to_points
from sphcov_gui.formats.messages import listed, refuse_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ROTATION_LAYOUTS, ReadError
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.directions import unit_of_column, units_in_effect
from sphcov_gui.formats.table.headers import euler_angles, quaternion, quaternion_convention, vector_or_matrix
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.roles import EULER, NON_COORDINATE_ROLES, coordinate_roles
from sphcov_gui.formats.table.units import unit_word
from sphcov_gui.formats.table.unnamed.guesses import EULER_LAYOUTS, columns_option, coordinates_answer, euler_answers
from sphcov_gui.formats.table.unnamed.lengths import are_unit_vectors, counts_rows, have_equal_lengths

# A table that states its convention is opened with no question about its Euler angles.
_SAID_TO_BE = "Rotations: "
"""The start of the comment, such as "Rotations: euler-zxz", that records a saved table's Euler convention."""


def layout_comment(layout: str) -> str:
    """Return the comment line that says how a saved table writes its rotations, such as "Rotations: euler-zxz"."""
    return _SAID_TO_BE + layout


def rotations(state: ReadState, table: Columns) -> Floats:
    """Read a table's rotations as (n, 4) quaternions. The user's options or the header say which columns to use."""
    layout, columns = _layout_and_columns(state, table)
    values = table.take(state, columns)
    where = listed("Column", list(map(table.title, columns)))
    state.record_options(layout=layout)
    state.record_roles(EULER if layout in EULER_LAYOUTS else coordinate_roles(len(columns)), columns)
    if layout.startswith("quaternion"):
        stated = quaternion_convention(table.names, columns)
        if stated not in (layout, UNORDERED):
            raise ReadError(f"the header gives the quaternions as {stated}, not as {layout}")
        if (
            table.unused
            and not table.user_roles.keys() - NON_COORDINATE_ROLES
            and stated == UNORDERED
            and not are_unit_vectors(values)
        ):
            raise ReadError(f"{where.lower()} are not unit quaternions; say which are, with --columns")
        state.mark_as_rotations(layout)
        return values
    refuse_rows(~np.isfinite(values).all(axis=1), table.lines, "a number is NaN or infinite")
    state.mark_as_rotations(layout)
    if layout == "rotation-matrix":
        refuse_rows(~are_rotation_matrices(values), table.lines, "the nine numbers are not the matrix of a rotation")
        state.note(Routine(f"{where} were read as the matrix of a rotation, and turned into a quaternion."))
        return to_points(values, layout)
    units = units_in_effect(state, table, columns, [unit_of_column(state, table, i) for i in columns], values)
    degrees = np.column_stack([angles.in_degrees(column, each) for column, each in zip(values.T, units, strict=True)])
    is_vector = layout == "rotation-vector"
    what = "a rotation vector" if is_vector else "an Euler angle"
    refuse_rows(np.abs(degrees).max(axis=1) > 720, table.lines, f"{what} is more than two turns")
    what = what if is_vector else f"Euler angles about {', '.join(layout.removeprefix('euler-'))}"
    state.note(Routine(f"{where} were read as {what}, in {unit_word(units[0])}, and made quaternions."))
    return to_points(np.radians(degrees) if is_vector else degrees, layout)


def _layout_and_columns(state: ReadState, table: Columns) -> tuple[str, list[int]]:
    """Return the notation of a table's rotations, such as "euler-zxz", and the indices of their columns.

    If the notation is not clear, an exception (`Doubt`) asks the user.
    """
    if not len(table):
        raise ReadError("it has no rows of numbers")
    given = state.user_options.layout if state.user_options.layout in ROTATION_LAYOUTS else None
    named, named_layout = vector_or_matrix(table.names)
    if named_layout and given in (None, named_layout) and EULER[0] not in table.user_roles:
        return named_layout, _columns(table, named_layout, named)
    if given and given not in EULER_LAYOUTS:
        return given, _columns(table, given, _named_quaternion(table) if given.startswith("quaternion") else [])
    named, named_layout = euler_angles(table.names)
    columns = _columns(table, given or "euler-zxz", named)
    if given:
        return given, columns
    # Bunge's names are used for nothing else. RELION's are also used for directions, but not with a symmetry given.
    is_settled = named_layout == "euler-zxz" or state.user_options.symmetry or state.user_options.symmetry_side
    if named_layout and columns == named and (is_settled or layout_comment(named_layout) in state.remarks):
        return named_layout, columns
    raise state.doubt(
        f"The {listed('column', list(map(table.title, columns)))} hold Euler angles. What are the centres?",
        _answers(table, columns, named_layout),
    )


def _named_quaternion(table: Columns) -> list[int]:
    lettered = [index for index, name in enumerate(table.names) if name.key in ("w", "x", "y", "z")]
    return quaternion(table.names) or lettered


def ask_position_or_rotation(state: ReadState, table: Columns, position: list[int]) -> None:
    """If a table has both x, y, z positions and Euler angles, ask the user which of them are the cap centres.

    `position` has the indices of the x, y, z columns. The question is raised as an exception. It is skipped if the
    positions are clearly meant, for example because they lie on a sphere.
    """
    if state.terms.kind or not len(table) or have_equal_lengths(table.numbers(state, position)):
        return
    turns = _answers(table, *euler_angles(table.names))[:1]
    answers = [*turns, coordinates_answer(table, position, "The positions, on S²")]
    raise state.doubt("The header names both Euler angles and positions. Which are the centres?", answers)


def _columns(table: Columns, layout: str, named: list[int]) -> list[int]:
    """Return the indices of the table columns that hold rotations in the notation `layout`, such as "euler-zxz".

    The user's choice of columns comes first. Next comes `named`, the columns whose headers suggest rotations. The last
    resort is the first few numeric columns.
    """
    count = len(CONVENTIONS[layout].names)
    if given := [role for role in table.user_roles if role not in NON_COORDINATE_ROLES]:
        roles: Sequence[str] = EULER if EULER[0] in given else coordinate_roles(count)
        if set(given) != set(roles) or len(roles) != count:
            needed = "euler1, euler2 and euler3" if layout in EULER_LAYOUTS else f"x1 to x{count}"
            raise ReadError(f"the layout {layout} needs columns with the roles {needed}")
        return [table.user_roles[role] for role in roles]
    if len(named) == count:
        return named
    numeric = [index for index in table.unused if table.is_numeric(index)]
    if len(numeric) > count:
        first = table.columns[numeric[0]]
        if counts_rows(np.array([parse(cell) for cell in first], dtype=float) if isinstance(first, list) else first):
            numeric = numeric[1:]
    if len(numeric) < count:
        raise ReadError(f"the layout {layout} needs {count} columns of numbers, and there are fewer")
    return numeric[:count]


def _answers(table: Columns, columns: list[int], likeliest: str | None) -> list[Answer]:
    answers = sorted(euler_answers(table, columns), key=lambda answer: answer[1]["layout"] != likeliest)
    if not table.user_roles.keys() & set(EULER):
        roles = {columns[0]: "az", columns[1]: "el" if likeliest == "euler-zyx" else "polar"}
        label = f"Directions on S², from {table.title(columns[0])} and {table.title(columns[1])} alone"
        # In microscopy the last angle only turns the image.
        answers.insert(0 if likeliest == "euler-zyz" else 1, (label, {"columns": columns_option(table, roles)}))
    return answers
