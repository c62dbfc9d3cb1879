"""Reading caps from a table of numbers that has no header.

The module guesses whether each cap is a row or a column, and which of its numbers are its centre.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.finishing import finish
from sphcov_gui.formats.messages import Lines, counted, listed, quoted, refuse_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.origin import off_centre, parse_origin
from sphcov_gui.formats.reading import Doubt, ReadError, Reading
from sphcov_gui.formats.state import Answer, ReadState, zero_or_nan
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.columns import sample_of, unnamed
from sphcov_gui.formats.table.roles import coordinate_roles
from sphcov_gui.formats.table.sizes import ask_if_a_unit_is_mentioned
from sphcov_gui.formats.table.unnamed.flat import dimension_of_unit_vectors, from_flat
from sphcov_gui.formats.table.unnamed.guesses import doubt_columns
from sphcov_gui.formats.table.unnamed.lengths import (
    MAX_UNWEIGHTED_B,
    TIGHT_TOLERANCE,
    are_b_values,
    are_unit_vectors,
    are_weights,
    counts_rows,
    have_equal_lengths,
    is_constant,
    is_increasing_integers,
    unit_error,
    unit_width,
)
from sphcov_gui.formats.table.unnamed.pairs import detect_pair, read_pair
from sphcov_gui.formats.table.unnamed.plausibility import (
    ROWS_FOR_SIGNS,
    NotCoordinates,
    angles_mentioned,
    why_not_coordinates,
)

_LONGEST_LONE_ROW = 8  # a longer row is seldom meant as a single centre

CentresAndRest = tuple[Floats, Floats, int]
"""The result of splitting a table of numbers into the caps' centres and the remaining columns to their right.

It is (centres, remaining columns, the number from 1 of the first remaining column).
"""


def from_matrix(state: ReadState, matrix: Floats, lines: Lines = None, labels: Sequence[str] = ()) -> Reading:
    """Read cap centres from a 2D array, which may hold one centre in each row, one in each column, or a flat list.

    Raises `NotCoordinates` if the numbers do not look like coordinates.
    """
    if not len(matrix):
        return finish(state, matrix)
    if not matrix.shape[1]:
        raise ReadError("it has no numbers")
    refuse_rows(np.isinf(matrix).any(axis=1), lines, "a number is infinite, or too large")
    layout = state.options.layout or orientation(state, matrix)
    if layout == "flat" and lines and any(labels):
        row = next(index for index, label in enumerate(labels) if label)
        raise ReadError(f"{quoted(labels[row])} is not a number", lines[row])
    if layout in ("flat", "columns") and any(labels):
        state.note("The labels were ignored, since the rows are not centres.")
    if layout == "flat":
        state.preview_rows, state.sample = sample_of(matrix).rows, None  # it has no columns to give roles to
        return from_flat(state, matrix.ravel(), lines and np.repeat(lines, matrix.shape[1]).tolist())
    if layout == "columns":
        state.note(Routine(f"Each of the {counted(matrix.shape[1], 'column')} was read as a centre."))
        state.record_options(layout=layout)
        state.sample = sample_of(matrix.T)
        _ask_about_rows(state, matrix.T)
        vectors, rest, first = _coordinates(state, matrix.T, "row")
        return finish(state, vectors, None, _angles_after_centres(state, vectors, rest, None, "row", first))
    if layout not in (None, "rows") and len(matrix) == 2 and matrix.shape[1] > 4:
        state.note("The two rows were read as the two angles.")
        matrix, lines, labels = matrix.T, None, ()
        state.sample = sample_of(matrix)
    vectors, rest, first = from_rows(state, matrix, lines)
    return finish(state, vectors, lines, _angles_after_centres(state, vectors, rest, lines, "column", first), labels)


def _ask_about_rows(state: ReadState, transposed: Floats) -> None:
    """When the user says that each column of a table is a point, check that the numbers look like coordinates.

    `transposed` is the table's transpose. If the check fails, the function raises an exception that asks the user what
    the numbers are.
    """
    given = state.user_options
    if given.layout is None or given.dimension or given.extra or given.origin or _dimension_of_format(state):
        return
    if (reason := why_not_coordinates(transposed)) and not unit_width(transposed) and not off_centre(transposed):
        reason.sentence = f"With the table turned on its side: {reason.sentence[0].lower()}{reason.sentence[1:]}"
        raise doubt_columns(state, unnamed(transposed), range(transposed.shape[1]), reason)


def from_rows(state: ReadState, matrix: Floats, lines: Lines, sized: bool = False) -> CentresAndRest:
    """Read a cap's centre from the start of each row of `matrix`, in Cartesian or spherical coordinates.

    Returns the centres, the columns after them, and the number (from 1) of the first such column. `lines` has the rows'
    line numbers in the file. `sized` says that the caps' radii are already known, so that no column of `matrix` holds
    them. Raises `NotCoordinates` if the numbers do not look like coordinates.
    """
    skipped = int(_numbered(state, matrix))
    if skipped:
        state.note(Routine("Column 1 counts the rows and was ignored."))
    try:
        return _centres(state, matrix[:, skipped:], lines, sized, first=skipped + 1)
    except NotCoordinates as reason:
        raise reason.shifted(skipped) from None


def _centres(state: ReadState, matrix: Floats, lines: Lines, sized: bool, first: int) -> CentresAndRest:
    if state.options.layout in (None, "rows") and state.options.dimension is None:
        state.record_options(dimension=_dimension_of_positions(state, matrix))
    # A .xyz file has three coordinates first, but on a map they are longitude, latitude and height.
    is_stated = state.options.layout or state.options.dimension or state.terms.kind in ("rotations", "gradients")
    if state.options.layout is None and not state.user_options.origin:
        detect_pair(state, matrix)
    if state.options.layout in ("az-el", "az-polar"):
        return read_pair(state, matrix, lines, first)
    if not is_stated and not _dimension_of_format(state):
        # Reject a hopeless table now, before the user is asked about a single odd column.
        _reject_unless_one_extra_column(matrix)
    if sized:
        state.record_options(dimension=state.options.dimension or unit_width(matrix) or matrix.shape[1])
    vectors, rest, after = _coordinates(state, matrix, "column", first)
    if (
        not is_stated
        and (reason := why_not_coordinates(vectors) or angles_mentioned(state, vectors))
        and not off_centre(vectors)
    ):
        raise reason.shifted(after - first - vectors.shape[1])
    if not is_stated and state.terms.kind == "electrodes" and vectors.shape[1] != 3:
        raise NotCoordinates(f"Electrodes do not have {vectors.shape[1]} coordinates.")
    return vectors, rest, after


def _dimension_of_positions(state: ReadState, matrix: Floats) -> int | None:
    """If a table's rows are points on a sphere that is not centred on the origin, return their dimension.

    Otherwise return None. If the user gave a point as the sphere's centre, the result is that point's dimension.
    """
    origin, width = state.user_options.origin, matrix.shape[1]
    if origin and (point := parse_origin(origin)) is not None:
        return len(point)
    if origin:
        return width if width <= 3 or off_centre(matrix) else 3 if off_centre(matrix[:, :3]) else None
    if (
        width < 3
        or not off_centre(matrix)
        or unit_width(matrix)
        or have_equal_lengths(matrix[:, :-1])
        or have_equal_lengths(matrix[:, 1:])
    ):
        return None
    return width


def _dimension_of_format(state: ReadState) -> int | None:
    if state.terms.kind == "rotations":
        return 4
    return 3 if state.terms.kind == "gradients" or state.name.endswith(".xyz") else None


def _reject_unless_one_extra_column(matrix: Floats) -> None:
    """Raise `NotCoordinates` unless the rows of a table look like the coordinates of points.

    The table may have one extra column, first or last, that holds something else.
    """
    reason = why_not_coordinates(matrix)
    if reason and matrix.shape[1] == 9 and not reason.columns:
        raise reason  # these are rotation matrices, whose first three entries are a unit vector
    if not reason or matrix.shape[1] <= 3 or unit_width(matrix):
        return
    if all(why_not_coordinates(rest) and not off_centre(rest) for rest in (matrix[:, :-1], matrix[:, 1:])):
        raise reason


def _numbered(state: ReadState, matrix: Floats) -> bool:
    width = matrix.shape[1]
    in_angles = state.options.layout in ("az-el", "az-polar")
    if width < 3 or not counts_rows(matrix[:, 0]) or (state.options.dimension == width and not in_angles):
        return False
    if in_angles:
        return not are_weights(matrix[:, 2], 3) and not (width == 3 and state.user_options.extra)
    return len(matrix) > 5 or (unit_width(matrix[:, 1:]) is not None and not zero_or_nan(matrix[:, 1:]).any())


def orientation(state: ReadState, matrix: Floats) -> str | None:
    """Guess how a table of numbers holds the caps' centres: as "columns", as one "flat" list, or as rows (None).

    If the numbers do not decide, an exception (`Doubt`) asks the user.
    """
    count, width = matrix.shape
    dimension = state.options.dimension
    if width == 1 or (count == 1 and dimension and width > dimension and width % dimension == 0):
        return "flat"
    if state.terms.kind == "gradients" and count == 3 and (width != 4 or are_unit_vectors(matrix.T)):
        return "columns"  # FSL's own layout, which matters when there are three directions
    if dimension:
        return (
            "columns" if count == dimension < width and (are_unit_vectors(matrix.T) or width > dimension + 2) else None
        )
    if are_unit_vectors(matrix):
        return None
    if count == 1:
        if width > 5 and dimension_of_unit_vectors(matrix[0]):
            return "flat"
        if width <= _LONGEST_LONE_ROW or unit_width(matrix) or state.user_options.extra:
            return None
        either: list[Answer] = [
            ("A list of the coordinates of several centres", {"layout": "flat"}),
            (f"One centre of {width} coordinates", {"layout": "rows"}),
        ]
        raise state.doubt(f"There is only one row, of {width:,} numbers. What is it?", either)
    if width <= count or width < 4:
        return "columns" if width > 2 and are_unit_vectors(matrix.T) and not unit_width(matrix) else None
    if unit_width(matrix.T) and not (unit_width(matrix) and width < count + 3):
        return "columns"
    found = unit_width(matrix)
    if (found and not zero_or_nan(matrix[:, :found]).any()) or state.user_options.extra:
        return None
    answers: list[Answer] = [
        (f"In the columns: {counted(width, 'centre')} of {count} coordinates", {"layout": "columns"}),
        (f"In the rows: {counted(count, 'centre')} of {width} coordinates", {"layout": "rows"}),
    ]
    if (
        width < 4 * count and have_equal_lengths(matrix) and not have_equal_lengths(matrix.T)
    ):  # long rows have similar lengths by chance
        answers.reverse()
    if count == 2 and width > 4 and not have_equal_lengths(matrix.T):
        answers = angles.allowed(state, angles.pair_answers(matrix.T))[:4] + answers
    raise state.doubt("The table is wider than it is long. Where are the centres?", answers)


def _coordinates(state: ReadState, matrix: Floats, noun: str, first: int = 1) -> CentresAndRest:
    width = matrix.shape[1]
    dimension = state.options.dimension or _dimension(state, matrix, noun, first)
    if dimension > width:
        raise ReadError(f"centres of {dimension} coordinates need {dimension} {noun}s, and it has {width}")
    # If only one column is spare, and the user says what the one after the centre is, the centre comes first.
    if not (state.user_options.extra and width == dimension + 1) and _has_extra_first_column(matrix, dimension):
        state.note(f"{noun.capitalize()} {first} was ignored, and the {dimension} after it were read as the centre.")
        matrix, first = _without_unweighted(state, matrix[:, 1:], matrix[:, 0], dimension), first + 1
    elif dimension < width:
        matrix = _without_unweighted(state, matrix, matrix[:, dimension], dimension)
    state.record_roles(coordinate_roles(dimension), range(first - 1, first - 1 + dimension))
    return matrix[:, :dimension], matrix[:, dimension:], first + dimension


def _without_unweighted(state: ReadState, matrix: Floats, beside: Floats, dimension: int) -> Floats:
    """In a table of diffusion MRI gradients, set to zero each vector whose b-value is about 0.

    The vectors are the first `dimension` columns of `matrix`, and `beside` is a neighbouring column. If that column
    does not look like b-values, `matrix` is returned unchanged.
    """
    vectors, weighted = matrix[:, :dimension], beside > MAX_UNWEIGHTED_B
    if (
        dimension != 3
        or state.user_options.extra in ("angle", "cosine")
        or not (beside >= 0).all()
        or not weighted.any()
    ):
        return matrix
    if state.terms.kind != "gradients" and (
        state.terms.kind or not are_b_values(beside) or not are_unit_vectors(vectors[weighted])
    ):
        return matrix
    state.mark_as_gradients()
    return np.hstack([np.where(weighted[:, None], vectors, 0.0), matrix[:, dimension:]])


def _has_extra_first_column(matrix: Floats, dimension: int) -> bool:
    """Whether each row of a table has one extra number, such as a weight, before a point's coordinates.

    `dimension` is the number of coordinates.
    """
    # The extra number may also be an MRI shell or b-value, or the 1 of homogeneous coordinates.
    matrix = matrix[~zero_or_nan(matrix)]  # use the same rows as `_dimension` does
    if _circle_after_first_column(matrix, dimension):
        return True
    if not 3 <= dimension < matrix.shape[1] or len(matrix) < 3:
        return False
    late = matrix[:, 1 : dimension + 1]
    if len(matrix) > dimension and is_constant(matrix[:, 0]) and matrix[0, 0] > 0 and (late < 0).any(axis=0).all():
        return True
    if not are_unit_vectors(matrix[:, :dimension]) and _first_is_no_coordinate(matrix[:, : dimension + 1]):
        return True
    return are_unit_vectors(late) and not are_unit_vectors(matrix[:, :dimension]) and bool((matrix[:, 0] >= 0).all())


def _dimension(state: ReadState, matrix: Floats, noun: str, first: int) -> int:
    width = matrix.shape[1]
    if not zero_or_nan(matrix).all():
        matrix = matrix[~zero_or_nan(matrix)]
    found = unit_width(matrix)
    if state.user_options.extra and width > 2:
        return found if found and found < width else width - 1
    if _circle_after_first_column(matrix, width - 1) and not _dimension_of_format(state):
        raise _doubt_first(state, matrix, f"{noun} {first}")
    if found == width > 3 and _small_weights_first(matrix):
        return width - 1
    if found == width or width <= 2:
        return width
    if fixed := _dimension_of_format(state):
        return min(width, fixed)
    if found is None and _has_extra_first_column(matrix, width - 1):
        if not is_constant(matrix[:, 0]) and are_unit_vectors(matrix[:, 1:]):
            return width - 1
        raise _doubt_first(state, matrix, f"{noun} {first}")
    if found is None and not _last_is_no_coordinate(matrix):
        return width
    found = found or width - 1
    rest = matrix[:, found]
    if found == width - 1 and (rest < 0).any() and have_equal_lengths(matrix) and not are_weights(rest, found):
        return width  # the vertices of a prism
    answers = angles.cap_answers(state, rest)
    if found > 2 and are_unit_vectors(matrix[:, :found]):
        mean_one = abs(rest.mean() - 1) < 1e-3
        if are_weights(rest, found) or mean_one or counts_rows(rest) or (not answers and (rest >= 0).all()):
            return found
    answers.append(("Something to ignore, such as a weight", {"extra": "ignore"}))
    answers = [(label, {"dimension": found, **new}) for label, new in answers]
    answers.append((f"A coordinate: the centres have {width}", {"dimension": width}))
    raise state.doubt(f"{noun.capitalize()} {first + found} does not look like a coordinate. What is it?", answers)


def _doubt_first(state: ReadState, matrix: Floats, name: str) -> Doubt:
    width = matrix.shape[1]
    either: list[Answer] = [
        ("Something to ignore", {"dimension": width - 1}),
        (f"A coordinate: the centres have {width}", {"dimension": width}),
    ]
    sign = "is the same throughout" if is_constant(matrix[:, 0]) else "does not look like a coordinate"
    return state.doubt(f"{name.capitalize()} {sign}. What is it?", either)


def _circle_after_first_column(matrix: Floats, dimension: int) -> bool:
    """Whether a table seems to list points of the unit circle, after a first column that is not a coordinate.

    The first column might hold weights, for example. The points are (x, y) if `dimension` is 2, and (x, y, 0) if it is
    3.
    """
    if dimension not in (2, 3) or dimension >= matrix.shape[1]:
        return False
    whole = matrix[~zero_or_nan(matrix), : dimension + 1]
    first, ring = whole[:, 0], whole[:, 1:3]
    if len(whole) < 3 or not are_unit_vectors(ring) or zero_or_nan(ring).any() or are_unit_vectors(whole[:, :2]):
        return False
    if dimension == 3 and not (are_unit_vectors(whole[:, :3]) and (np.abs(whole[:, 3]) < 1e-7).all()):
        return False  # a first column with large values is detected by the general tests
    if (first < 0).any() and have_equal_lengths(whole):
        return False  # the vertices of a prism
    return are_weights(first, dimension) or unit_error(whole) > max(3 * unit_error(ring), 1e-12)


def _small_weights_first(matrix: Floats) -> bool:
    """Whether each row of a table is a small positive weight, followed by a unit vector.

    Such a row has a norm close to 1, so the weight is easily mistaken for a coordinate.
    """
    first, late = matrix[:, 0], matrix[:, 1:]
    if not (first > 0).all() or not _has_extra_first_column(matrix, late.shape[1]):
        return False
    weights = are_weights(first, late.shape[1]) or abs(first.sum() - 1) < 0.02  # if printed to few decimals
    return unit_error(late) * (0.5 if weights else 3) < unit_error(matrix) > 1e-12


def _first_is_no_coordinate(matrix: Floats) -> bool:
    """Whether the first column of a table of points looks like an id or a weight, rather than a coordinate.

    This test is for tables whose rows are not unit vectors.
    """
    first, late = matrix[:, 0], matrix[:, 1:]
    if (
        len(matrix) < 4
        or not (first >= 0).all()
        or not (late < 0).any(axis=0).all()
        or have_equal_lengths(matrix, TIGHT_TOLERANCE)
    ):
        return False
    if have_equal_lengths(matrix[:, :-1], TIGHT_TOLERANCE):
        return False
    return bool(
        is_increasing_integers(first)
        or ((first > 0).all() and (have_equal_lengths(late) or len(matrix) > ROWS_FOR_SIGNS))
    )


def _last_is_no_coordinate(matrix: Floats) -> bool:
    """Whether the last column of a table of points looks like a cap radius or a weight, rather than a coordinate.

    This test is for tables whose rows are not unit vectors.
    """
    rest, last = matrix[:, :-1], matrix[:, -1]
    if not (last > 0).all():
        return False
    if last.min() >= 5 * np.abs(rest).max() > 0:
        return True
    balanced = bool((rest < 0).any(axis=0).all())
    if balanced and len(matrix) > ROWS_FOR_SIGNS and rest.shape[1] > 2 and not have_equal_lengths(matrix):
        return True
    return (
        len(matrix) > 3
        and balanced
        and (is_constant(last) or have_equal_lengths(rest) or are_weights(last, rest.shape[1]))
    )


def _angles_after_centres(
    state: ReadState, vectors: Floats, rest: Floats, lines: Lines, noun: str, first: int
) -> Floats | None:
    """Read the caps' radii, in degrees, from the table column that follows the coordinates of their centres.

    Returns None unless the user said that this column holds radii or their cosines. `vectors` holds the centres, and
    `rest` holds all the columns after them. `noun` and `first` name the column in messages, as in "column 4".
    """
    meaning, degrees = state.user_options.extra, None
    if meaning in ("angle", "cosine"):
        if not rest.shape[1]:
            raise ReadError(f"there is no {noun} after the centres to take the cap angles from")
        if meaning == "angle":
            ask_if_a_unit_is_mentioned(state, rest[:, 0], f"{noun} {first}")
        degrees = angles.cap_degrees(state, rest[:, 0], meaning, f"{noun} {first}", lines)
        state.record_roles(["angle"], [first - 1])
        rest, first = rest[:, 1:], first + 1
    elif rest.shape[1]:
        state.record_options(extra="ignore")
    if rest.shape[1] == 1 and are_weights(rest[:, 0], vectors.shape[1]):
        state.note(
            Routine(f"{noun.capitalize()} {first} sums to {rest.sum():.6g}. It was taken for weights and ignored.")
        )
    elif rest.shape[1] == 1 and state.terms.kind == "gradients":
        state.note(f"{noun.capitalize()} {first} was taken for b-values and ignored.")
    elif rest.shape[1]:
        state.note(f"Ignored {listed(noun, range(first, first + rest.shape[1]))}, after the centre.")
    return degrees
