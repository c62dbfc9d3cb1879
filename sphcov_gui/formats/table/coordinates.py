"""Reading table columns with names such as x y z, x1 x2 x3 or qw qx qy qz as the caps' centres.

The values are checked too, since columns x and y might really be longitude and latitude.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.antipodes import HOW_TO_ADD
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.messages import listed
from sphcov_gui.formats.notes import Topic
from sphcov_gui.formats.origin import off_centre
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import Answer, ReadState, zero_or_nan
from sphcov_gui.formats.symmetry import symmetry_file
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.centre_kinds import note_gradients
from sphcov_gui.formats.table.columns import EXAMINED_ROWS, Columns
from sphcov_gui.formats.table.directions import pair_answer
from sphcov_gui.formats.table.headers import AngleColumns, quaternion, quaternion_convention
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.roles import coordinate_roles
from sphcov_gui.formats.table.unnamed.guesses import columns_option, coordinates_answer
from sphcov_gui.formats.table.unnamed.lengths import are_unit_vectors, have_equal_lengths, unit_width
from sphcov_gui.formats.table.unnamed.plausibility import why_not_coordinates

_PAST_A_TURN = 7  # coordinates that reach this far may be degrees


def coordinates(state: ReadState, table: Columns, columns: list[int]) -> Floats:
    """Read the given table columns as the Cartesian coordinates of the caps' centres, an (n, d) array."""
    state.record_roles(coordinate_roles(len(columns)), columns)
    vectors = table.take(state, columns)
    convention = quaternion_convention(table.names, columns)
    lettered = sorted(table.names[index].key for index in columns) == list("wxyz")
    has_point_group = state.user_options.symmetry and not symmetry_file(state.user_options.symmetry)
    if sorted(columns) == sorted(quaternion(table.names)) or (lettered and (has_point_group or state.convention)):
        state.mark_as_rotations(convention)
    elif lettered and state.user_options.antipodal is None:
        how = HOW_TO_ADD if convention == UNORDERED else f"use --layout {convention}"
        state.note(f"If w, x, y and z are the quaternions of rotations, they need antipodes: {how}.", Topic.SYMMETRY)
    return note_gradients(state, table, vectors)


def named_columns(state: ReadState, table: Columns, columns: list[int]) -> list[int]:
    """Decide which table columns hold the coordinates of the caps' centres, and return their indices.

    `columns` are the candidates, with names such as x, y, z and w. A column w is dropped if it holds weights. If the
    user asked for more coordinates than there are candidates, the next numeric columns are added.
    """
    following = [i for i in table.unused if i > max(columns) and not table.names[i].role and table.is_numeric(i)]
    w = [index for index in columns if table.names[index].key == "w"]
    dimension = state.user_options.dimension
    if dimension is None:
        dimension = len(columns)
        if w and not _is_coordinate(state, table.numbers(state, [*(i for i in columns if i != w[0]), w[0]])):
            dimension = 3
        elif following and table.is_complete(following[0]):
            _ask_if_unit_with(state, table, columns, following[0])
        if state.user_options.layout is None and state.user_options.origin is None:
            _ask_if_on_a_map(state, table, columns)
    if dimension == 3:
        columns = [index for index in columns if index not in w]
    if dimension > len(columns) + len(following):
        raise ReadError(f"the header names {len(columns)} coordinates, not {dimension}")
    return (columns + following)[:dimension]


def _is_coordinate(state: ReadState, xyzw: Floats) -> bool:
    """Given the values of table columns x, y, z and w, decide whether w is a coordinate rather than a weight.

    If the values do not show which, an exception (`Doubt`) asks the user.
    """
    width = unit_width(xyzw) if len(xyzw) else 4
    if width or (have_equal_lengths(xyzw) and (xyzw[:, 3] < 0).any()):
        return width in (4, None)
    answers: list[Answer] = [("A fourth coordinate", {"dimension": 4}), ("A weight, to ignore", {"dimension": 3})]
    raise state.doubt('What is column "w"?', answers if (xyzw[:, 3] < 0).any() else answers[::-1])


def _ask_if_unit_with(state: ReadState, table: Columns, columns: list[int], extra: int) -> None:
    wider = table.numbers(state, [*columns, extra])
    if len(wider) > 2 and are_unit_vectors(wider) and not are_unit_vectors(wider[:, :-1]):
        answers: list[Answer] = [
            ("A coordinate", {"dimension": len(columns) + 1}),
            ("Something to ignore", {"dimension": len(columns)}),
        ]
        raise state.doubt(f"With column {table.title(extra)} the rows are unit vectors. What is it?", answers)


def _ask_if_on_a_map(state: ReadState, table: Columns, columns: list[int]) -> None:
    """Ask the user whether table columns X, Y and Z are longitude, latitude and height, if they could be.

    Mapping programs use those names. The question is asked by raising an exception (`Doubt`).
    """
    if [table.names[i].key for i in columns] not in (["x", "y"], ["x", "y", "z"]) or state.terms.kind:
        return
    if any(table.names[i].unit not in (None, "deg") for i in columns[:2]):
        return
    vectors = _sample(state, table, columns)
    x, y = np.abs(vectors[:, :2]).max(axis=0, initial=0)
    if len(vectors) < 3 or max(x, y) < _PAST_A_TURN or x > 360 or y > 90 or have_equal_lengths(vectors[:, :2]):
        return
    about_the_origin = (np.abs(vectors.mean(axis=0)) < 2 * vectors.std(axis=0)).all()
    if about_the_origin and len(table.columns) == len(columns) and table.names[columns[0]].text.islower():
        return  # only the size of the numbers suggests a map
    has_height = len(columns) == 3 and vectors[:, 2].any()
    if has_height and (not why_not_coordinates(vectors) or off_centre(vectors)):
        return
    answers: list[Answer] = [
        ("Longitude and latitude", {"columns": columns_option(table, {columns[0]: "lon", columns[1]: "lat"})}),
        (f"Centres of {len(columns)} coordinates", {"layout": "rows", "dimension": len(columns)}),
    ]
    first, second = map(table.title, columns[:2])
    raise state.doubt(f"Columns {first} and {second} may be degrees on a map. What are they?", answers)


def ask_if_angles_disagree(state: ReadState, table: Columns, columns: list[int], pair: AngleColumns) -> None:
    """Ask the user whether a table's cap centres are its x, y, z columns or its longitudes and latitudes.

    `columns` identifies the Cartesian columns, and `pair` identifies the two angle columns. The question is raised as
    an exception. It is skipped if the Cartesian points lie on a sphere or agree with the angles.
    """
    # In astronomical tables, x and y are often pixels, and z is a redshift.
    if pair.names is None or not len(table):
        return
    if all(is_number(cell) for index in (*columns, *pair[:2]) for cell in table.some_cells(index)):
        vectors, values = _sample(state, table, columns), _sample(state, table, list(pair[:2]))
        if (
            (have_equal_lengths(vectors) and len(vectors) > 1)
            or are_unit_vectors(vectors)
            or _same_directions(vectors, values, pair.names)
        ):
            return
    what = listed("coordinate", list(map(table.title, columns)))
    answers = [pair_answer(table, pair), coordinates_answer(table, columns, f"The {what}")]
    raise state.doubt("The header names both angles and coordinates, which disagree. Which are the centres?", answers)


def _same_directions(vectors: Floats, values: Floats, names: str) -> bool:
    """Whether Cartesian vectors and spherical coordinates give the same directions, up to rotation or reflection.

    `values` holds two angles for each vector, and `names` is their coordinate system, such as "az-polar".
    """
    kept = ~zero_or_nan(vectors) & np.isfinite(values).all(axis=1)
    centers = vectors[kept] / np.linalg.norm(vectors[kept], axis=1, keepdims=True)
    radians = values[kept] if angles.may_be_radians(values[kept]) else np.radians(values[kept])
    up = np.pi / 2 - radians[:, 1] if names == "az-polar" else radians[:, 1]
    others = np.column_stack([np.cos(up) * np.cos(radians[:, 0]), np.cos(up) * np.sin(radians[:, 0]), np.sin(up)])
    return bool(np.allclose(centers @ centers.T, others @ others.T, atol=0.05))


def _sample(state: ReadState, table: Columns, columns: list[int]) -> Floats:
    """Parse the given table columns as numbers, in a sample of the rows only, to save time."""
    some = Columns([table.names[i].text for i in columns], [table.columns[i] for i in columns], table.lines)
    some.keep_rows(limits.spread_rows(len(table), EXAMINED_ROWS).tolist())
    return some.numbers(state, range(len(columns)))
