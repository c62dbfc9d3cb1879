"""Reading caps from a table, by working out what each column holds.

The user's options decide first, then the column names, and lastly the numbers themselves.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.conventions import CONVENTIONS
from sphcov_gui.formats.finishing import finish
from sphcov_gui.formats.messages import Lines, counted, listed
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import HOW_TO_SAY, ROTATION_LAYOUTS, Doubt, ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table import centre_kinds, rotations, sexagesimal
from sphcov_gui.formats.table.columns import Columns, sample_of, unnamed
from sphcov_gui.formats.table.coordinates import ask_if_angles_disagree, coordinates, named_columns
from sphcov_gui.formats.table.directions import chosen_pair, directions, named_pair
from sphcov_gui.formats.table.headers import (
    SIZE_ROLES,
    axes,
    euler_angles,
    names_coordinates,
    pairs,
    parse_name,
    quaternion,
    vector_or_matrix,
    with_role,
)
from sphcov_gui.formats.table.likely_sizes import note_likely_size
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.roles import EULER, NON_COORDINATE_ROLES, coordinate_roles, find_column, locate
from sphcov_gui.formats.table.sizes import cap_sizes
from sphcov_gui.formats.table.unnamed.guesses import coordinates_answer, doubt_columns
from sphcov_gui.formats.table.unnamed.layouts import from_matrix, from_rows
from sphcov_gui.formats.table.unnamed.lengths import counts_rows
from sphcov_gui.formats.table.unnamed.plausibility import (
    NotCoordinates,
    are_placeholder_names,
    look_like_coordinates,
    why_not_coordinates,
)

_WIDEST_ROW = 9


def from_array(state: ReadState, matrix: Floats, lines: Lines = None, labels: Sequence[str] = ()) -> Reading:
    """Read caps from a table of numbers that has no header. Usually each row starts with one cap's centre.

    `state` holds the user's options for reading, and `lines` has each row's line number in the file.
    """
    given = state.user_options
    by_column = state.grouping is not None and state.grouping.column.isdecimal()
    if matrix.size and (by_column or given.columns or given.layout in ROTATION_LAYOUTS):
        numbers = len(CONVENTIONS[given.layout].names) if given.layout in CONVENTIONS else None
        if given.layout == "columns" or (len(matrix) == numbers and matrix.shape[1] > max(_WIDEST_ROW, numbers + 2)):
            return from_centres_and_columns(state, matrix.T, Columns([], []))
        return from_centres_and_columns(
            state, matrix, Columns(["label"], [labels]) if labels else Columns([], []), lines
        )
    state.sample = sample_of(matrix)
    centre_kinds.detect_kind(state, Columns([""], [list(labels)]))
    try:
        return from_matrix(state, matrix, lines, labels)
    except NotCoordinates as reason:
        raise doubt_columns(state, unnamed(matrix, lines), range(matrix.shape[1]), reason) from None


def from_columns(state: ReadState, table: Columns) -> Reading:
    """Read caps from a table, usually with one cap in each row. Its columns may have names, and may hold words.

    `state` holds the user's options for reading.
    """
    turned = state.user_options.columns and state.user_options.layout == "columns"
    return _from_rows(state, table.transposed() if turned else table)


def from_centres_and_columns(state: ReadState, matrix: Floats, beside: Columns, lines: Lines = None) -> Reading:
    """Read caps whose centres are the rows of `matrix`. A second table, `beside`, may hold their radii and labels."""
    names = [""] * matrix.shape[1] + [name.text for name in beside.names]
    table = Columns(names, [*matrix.T, *beside.columns], lines)
    table.is_transposed = state.options.layout == "columns"
    return _from_rows(state, table)


def _from_rows(state: ReadState, table: Columns) -> Reading:
    state.sample = table.sample()
    if state.user_options.columns:
        table.user_roles = locate(state.user_options.columns, table.names)
        table.use([column for role, column in table.user_roles.items() if role in NON_COORDINATE_ROLES])
    centre_kinds.detect_kind(state, table)
    centre_kinds.drop_imaginary(state, table)
    _find_grouping(state, table)
    vectors = _named_centres(state, table)
    return _from_numbers(state, table) if vectors is None else _finish(state, table, vectors)


def _find_grouping(state: ReadState, table: Columns) -> None:
    if not (grouping := state.grouping):
        return
    try:
        grouping.index = find_column(grouping.column, table.names)
    except ReadError as error:
        grouping.error = error
        return
    grouping.cells = table.cells(grouping.index)
    if grouping.set_aside:
        table.use([grouping.index])


def _named_centres(state: ReadState, table: Columns) -> Floats | None:
    """Return the caps' centres if the user's options or the header say which columns hold them, or else None."""
    layout = state.user_options.layout
    if layout in ROTATION_LAYOUTS or EULER[0] in table.user_roles:
        return rotations.rotations(state, table)
    pair = sexagesimal.find_pair(state, table) or chosen_pair(table)
    if pair:
        return directions(state, table, pair)
    if "x" in table.user_roles:
        roles = coordinate_roles(len(table.user_roles.keys() - NON_COORDINATE_ROLES))
        return coordinates(state, table, [table.user_roles[role] for role in roles])
    if layout in ("az-el", "az-polar"):
        pair = named_pair(state, table)
        return pair and directions(state, table, pair)
    return _by_header(state, table) if layout in (None, "rows") else None


def _by_header(state: ReadState, table: Columns) -> Floats | None:
    may_ask = state.user_options.layout is None
    if turn := quaternion(table.names):
        place = axes([name if index not in turn else parse_name("") for index, name in enumerate(table.names)])
        if len(place) == 3 and may_ask:
            answers = [
                coordinates_answer(table, turn, "The quaternions, on S³"),
                coordinates_answer(table, place, "The positions, on S²"),
            ]
            raise state.doubt("The header names both quaternions and positions. Which are the centres?", answers)
        return coordinates(state, table, turn)
    columns = axes(table.names)
    if may_ask and (named := vector_or_matrix(table.names))[0]:
        if len(columns) == 3:
            _, turns = coordinates_answer(table, named[0], "")
            answers = [
                ("The rotations, on S³", turns | {"layout": named[1]}),
                coordinates_answer(table, columns, "The positions, on S²"),
            ]
            raise state.doubt("The header names both rotations and positions. Which are the centres?", answers)
        return rotations.rotations(state, table)
    euler, euler_layout = euler_angles(table.names)
    if may_ask and euler and (len(columns) < 3 or euler_layout in ("euler-zxz", "euler-zyz")):
        pair = named_pair(state, table)
        if not pair or {pair.azimuth, pair.other} & set(euler):  # prefer an aircraft's position to its attitude
            return rotations.rotations(state, table)
    if (
        may_ask
        and euler
        and len(columns) == 3
        and state.user_options.dimension is None
        and not state.user_options.origin
    ):
        rotations.ask_position_or_rotation(state, table, columns)
    if may_ask and len(columns) < 3 and (pair := named_pair(state, table)):
        return directions(state, table, pair)
    if may_ask and state.user_options.dimension is None and columns and (beside := pairs(table.names)):
        ask_if_angles_disagree(state, table, columns, beside[0])
    return coordinates(state, table, named_columns(state, table, columns)) if columns else None


def _finish(state: ReadState, table: Columns, vectors: Floats) -> Reading:
    degrees = cap_sizes(state, table, vectors)
    labels = _labels(state, table)
    _note_unused(state, table)
    if degrees is None:
        note_likely_size(state)
    return finish(state, vectors, table.lines, degrees, labels)


def _from_numbers(state: ReadState, table: Columns) -> Reading:
    """Read caps from a table whose header does not say which columns are coordinates, by guessing from the numbers."""
    if not len(table):
        raise ReadError("it has no rows of numbers")
    if state.user_options.layout is None:
        centre_kinds.refuse_orbits(table)
        if with_role(table.names, "azimuth", "latitude", "polar"):
            raise ReadError(f"the header names one angle of a direction, but not the other; {HOW_TO_SAY}")
    numeric = _unnamed_numbers(state, table)
    sizes = set(with_role(table.names, *SIZE_ROLES)) & set(table.unused) - set(numeric)
    sized = (sizes or "angle" in table.user_roles) and (
        table.is_transposed or state.user_options.layout not in ("flat", "columns")
    )
    spare = list(table.unused)
    try:
        matrix = _matrix(state, table, numeric)
        if not sized and not table.is_transposed:
            return _without_sizes(state, table, matrix, numeric)
        vectors, rest, _ = from_rows(state, matrix, table.lines, sized=True)
    except NotCoordinates as reason:
        table.unused = spare
        raise doubt_columns(state, table, numeric, reason) from None
    _renumber_roles(state, numeric)
    if rest.shape[1]:
        state.note(f"Ignored {counted(rest.shape[1], 'number')} after each centre.")
    return _finish(state, table, vectors)


def _unnamed_numbers(state: ReadState, table: Columns) -> list[int]:
    """Return the indices of the numeric table columns that may be coordinates of the caps' centres.

    Columns that are named as ids, radii or weights are left out.
    """

    def set_apart(index: int) -> bool:
        name = table.names[index]
        names_rows = not name.text and index == 0 and any(other.text for other in table.names[1:2])
        if name.role in ("id", "label") or names_rows:
            cells = table.cells(index)
            return len(set(cells)) == len(cells) and all(re.fullmatch(r"\d+(\.0)?|.*[^\d.]", cell) for cell in cells)
        return name.role in (*SIZE_ROLES, "weight") and len(name.key) > 1

    numeric = [index for index in table.unused if table.is_numeric(index) and not set_apart(index)]
    if not numeric:
        cause = "no column of numbers was found"
        if any(map(table.is_numeric, table.unused)):
            cause = f"the header names no centres; {HOW_TO_SAY}"
        raise ReadError(cause, table.lines[0] if table.lines else None)
    inner = range(numeric[0], numeric[-1])
    for index in [index for index in inner if index not in table.unused and not any(table.cells(index))][:3]:
        state.note(Routine(f"Column {table.title(index)} is empty and was ignored."))
    return numeric


def _matrix(state: ReadState, table: Columns, numeric: list[int]) -> Floats:
    """Parse some columns of a table as an array of coordinates. `numeric` has the columns' indices.

    Raises `NotCoordinates` if the columns seem to hold something other than coordinates.
    """
    may_ask = state.user_options.layout is None and state.user_options.dimension is None
    try:
        matrix = table.take(state, numeric)
    except ReadError as error:
        # A catalogue may have empty cells in some columns, but a missing coordinate is an error.
        whole = [index for index in numeric if table.is_complete(index)]
        dates = [index for index in numeric if not any(map(is_number, table.some_cells(index)))]
        if may_ask and not isinstance(error, Doubt) and len(whole) > 1:
            if dates and len(table) > 1:
                raise NotCoordinates("Column {} holds no numbers.", numeric.index(dates[0])) from None
            if len(whole) > 2 and why_not_coordinates(table.numbers(state, whole)):
                raise NotCoordinates("The columns do not look like the coordinates of one space.") from None
        raise
    for index in table.unused:
        amid = numeric[0] < index < numeric[-1] and not table.names[index].text
        if amid and not (index < numeric[1] and counts_rows(matrix[:, 0])):
            if may_ask and len(matrix) > 1:
                raise NotCoordinates(f"Column {index + 1} holds words, between columns of numbers.")
            table.numbers(state, [index])  # this raises an error that quotes the word
    names = [table.names[index] for index in numeric]
    if (
        may_ask
        and state.user_options.origin is None
        and not are_placeholder_names(names)
        and not look_like_coordinates(matrix)
    ):
        raise NotCoordinates(f"The header's {listed('name', list(map(table.title, numeric)))} are not understood.")
    return matrix


def _without_sizes(state: ReadState, table: Columns, matrix: Floats, numeric: list[int]) -> Reading:
    labels = _labels(state, table)
    if len(labels) != len(numeric) and 1 < len(labels) < 100 and _are_names(labels):
        state.note(Routine("The names in the first column were read as the header, with a cap in each column."))
        return _from_rows(state, Columns(labels, list(matrix)))
    if unknown := [table.title(index) for index in numeric if table.names[index].text]:
        state.note(f"The header's {listed('name', unknown)} did not say what the numbers are.")
    _note_unused(state, table)
    if any(table.names[index].key == "shell" for index in numeric):
        state.mark_as_gradients()
    sample = state.sample
    assert sample
    label_roles = dict(sample.roles)
    sample.roles.clear()
    reading = from_matrix(state, matrix, table.lines, labels)
    if state.sample is sample:  # the table was not transposed
        _renumber_roles(state, numeric)
        sample.roles.update(label_roles)
    return reading


def _renumber_roles(state: ReadState, numeric: list[int]) -> None:
    """Correct the column indices in `state`'s record of what each table column holds, such as "lat".

    The record was made for a subset of the columns, which `numeric` lists. So index k becomes numeric[k].
    """
    assert state.sample
    found = dict(state.sample.roles)
    state.sample.roles.clear()
    state.record_roles(list(found.values()), [numeric[column] for column in found])


def _are_names(labels: Sequence[str]) -> bool:
    """Whether a table's row labels are names such as x, y, z, which show that it is transposed.

    Labels like p1, p2 or x1, x2 do not count, since they usually name points.
    """
    names = [parse_name(label) for label in labels]
    known = all(name.role or name.key in ("x", "y", "z") for name in names)
    return known and len({name.key for name in names}) == len(names) and names_coordinates(labels)


def _labels(state: ReadState, table: Columns) -> list[str]:
    """Return the caps' labels from a table, or an empty list if no column holds labels.

    The label column is guessed, unless the user listed the columns to read with `--columns`.
    """
    index = table.user_roles.get("label") if table.user_roles.keys() - {"angle"} else table.likely_labels()
    if index is None:
        return []
    if state.sample and index not in state.sample.roles:
        state.record_roles(["label"], [index])
    return table.text(index)


def _note_unused(state: ReadState, table: Columns) -> None:
    grouped_by = state.grouping.index if state.grouping else None
    if ignored := [table.title(index) for index in table.unused if index != grouped_by]:
        state.note(f"Ignored {listed('column', ignored)}.")
