"""Detecting and reading spherical coordinates, two angles in each row, in a table with no usable header."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.messages import Lines
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table import angles
from sphcov_gui.formats.table.units import general_unit, unit_in_comments, unit_word
from sphcov_gui.formats.table.unnamed.guesses import EULER_LAYOUTS, fill_euler_ranges, may_be_euler_angles
from sphcov_gui.formats.table.unnamed.lengths import (
    TIGHT_TOLERANCE,
    are_unit_vectors,
    are_weights,
    have_equal_lengths,
    is_constant,
    is_increasing_integers,
    unit_width,
)
from sphcov_gui.formats.table.unnamed.plausibility import NotCoordinates

_WIDEST = 5  # two angles, a distance, a gain and a delay
_TOO_FAR_FOR_METRES = 20


def detect_pair(state: ReadState, matrix: Floats) -> None:
    """Detect whether two columns of a table with no header are spherical coordinates.

    If they clearly are, the reading options in `state` are set to match. If they could be either angles or Cartesian
    coordinates, an exception (`Doubt`) asks the user.
    """
    width, dimension = matrix.shape[1], state.options.dimension
    if dimension not in (None, 3) or (dimension == 3 and width > 3) or not 2 <= width <= _WIDEST:
        return
    if are_unit_vectors(matrix) and not (width == 2 and dimension == 3):
        return
    pair, rest = (matrix[:, 1:], matrix[:, :1]) if _radius_first(matrix) else (matrix[:, :2], matrix[:, 2:])
    answers = angles.allowed(state, angles.pair_answers(pair, signed=state.terms.kind == "electrodes"))
    plain: Answer = (f"Centres of {width} coordinates", {"layout": "rows", "dimension": width})
    if width == 2:
        if answers and np.nanmax(np.abs(pair[:, 1]), initial=0) <= 90 < np.nanmax(np.abs(pair[:, 0]), initial=0):
            signed = angles.allowed(state, angles.pair_answers(pair, signed=True))  # as EEG has them
            answers += [answer for answer in signed[:1] if answer not in answers]
        if answers and dimension is None:
            answers.insert(0 if len(matrix) > 2 and have_equal_lengths(matrix) else len(answers), plain)
        if len(answers) > 1:
            raise state.doubt("The two columns are not unit vectors. What are they?", answers)
        return state.record_options(**answers[0][1]) if answers else None
    on_a_sphere = (
        len(matrix) > 1 and have_equal_lengths(matrix[:, :3]) and have_equal_lengths(matrix)
    ) or have_equal_lengths(matrix[:, :3], TIGHT_TOLERANCE)
    if not answers or unit_width(matrix) or on_a_sphere:
        return
    reach, in_radians = np.nanmax(np.abs(pair), initial=0), angles.may_be_radians(pair)
    if width == 3 and are_weights(rest[:, 0], 3) and reach > 3 and np.abs(rest).max() < reach:  # Lebedev's grids
        likely = [answer for answer in answers if answer[1]["radians"] == in_radians]
        if len(likely) == 1 and (in_radians or reach >= 90):
            return state.record_options(**likely[0][1])
    else:
        at_sea_level = width == 3 and not rest.any() and reach >= _TOO_FAR_FOR_METRES and (pair != pair.round()).any()
        distances_follow = at_sea_level or ((rest[:, 0] > 0).all() and (rest >= 0).all())
        like_radians = in_radians and reach > 2 and (is_constant(rest[:, 0]) or (pair[:, 1] >= 0).all())
        if dimension or not distances_follow or not (reach >= _TOO_FAR_FOR_METRES or like_radians):
            return
        if fill_euler_ranges(matrix[:, :3]) or (len(matrix) > 4 and is_increasing_integers(matrix[:, 0])):
            raise NotCoordinates("Some of the columns may be angles rather than coordinates.")
        likeliest = answers[0][1]
        may_be_sizes = 0 < rest[:, 0].max() <= (np.pi if likeliest["radians"] else 180) and not _radius_first(matrix)
        if may_be_sizes and state.user_options.extra is None:
            answers.insert(1, ("The same, and then each cap's angle", likeliest | {"extra": "angle"}))
        if may_be_euler_angles(matrix[:, :3]):
            answers += [(f"Rotations: {how}", {"layout": layout}) for layout, how in EULER_LAYOUTS.items()]
    raise state.doubt("Two of the columns may be angles rather than coordinates. What are they?", [*answers, plain])


def _radius_first(matrix: Floats) -> bool:
    return matrix.shape[1] == 3 and is_constant(matrix[:, 0]) and matrix[0, 0] > 0 and not is_constant(matrix[:, 2])


def read_pair(state: ReadState, matrix: Floats, lines: Lines, first: int) -> tuple[Floats, Floats, int]:
    """Read the first two columns of `matrix` as spherical coordinates, and convert them to unit vectors.

    `matrix` is part of a file's table, and starts at its column number `first`, counted from 1. Returns the vectors,
    the remaining columns, and the number of the first remaining column.
    """
    if matrix.shape[1] < 2:
        raise ReadError("a direction needs two columns of angles, and there is one")
    if _radius_first(matrix) and state.user_options.extra in (None, "ignore"):
        state.note(f"Column {first} is constant. It was taken for the sphere's radius and ignored.")
        matrix, first = matrix[:, 1:], first + 1
    layout = str(state.options.layout)
    order = -1 if state.options.azimuth_first is False else 1
    stated = unit_in_comments(state.remarks, ["angles"], []) or general_unit(state.remarks)
    if stated in ("deg", "rad") and state.options.radians is None:
        state.record_options(radians=stated == "rad")
    in_unit = angles.unit_of_directions(state, matrix[:, :2])
    azimuth, other = angles.in_degrees(matrix[:, :2], in_unit).T[::order]
    names = ["azimuth", "elevation" if layout == "az-el" else "the angle from the z axis"][::order]
    state.note(f"Columns {first} and {first + 1} were read as {names[0]} and {names[1]}, in {unit_word(in_unit)}.")
    state.record_options(azimuth_first=order == 1)
    state.record_roles(layout.split("-")[::order], [first - 1, first])
    return angles.to_vectors(state, azimuth, other, layout, lines), matrix[:, 2:], first + 2
