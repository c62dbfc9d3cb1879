"""Detecting signs that some columns of numbers are not Cartesian coordinates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.conventions import are_rotation_matrices
from sphcov_gui.formats.origin import off_centre
from sphcov_gui.formats.state import ReadState, zero_or_nan
from sphcov_gui.formats.table.angles import RANGE_TOLERANCE
from sphcov_gui.formats.table.headers import ColumnName, parse_name
from sphcov_gui.formats.table.unnamed.lengths import (
    UNIT_LENGTH_TOLERANCE,
    are_unit_vectors,
    have_equal_lengths,
    is_constant,
    is_increasing_integers,
    unit_error,
    unit_width,
)

ROWS_FOR_SIGNS = 12
"""If a table has more rows than this, an all-positive column is suspected of not being a coordinate.

With fewer rows, a true coordinate may be positive throughout by chance.
"""

_ROWS_FOR_PATTERNS, _ROWS_FOR_SCALES, _ROWS_FOR_RADIANS = 4, 8, 60
"""The numbers of rows that a table needs before a pattern in its columns is believed not to be chance.

Three patterns suggest that the columns are not Cartesian coordinates. The first number is for a constant or increasing
column. The second is for a column whose values are far larger than another's. The third is for columns that have the
ranges of angles in radians.
"""
_SCALE_RATIO, _SCALE_RATIO_FOR_FEW_ROWS = 10, 50  # ratios of the columns' largest values
_WIDEST = 12  # with more columns, some two have the ranges of angles by chance
_WIDEST_IN_RADIANS = 4
_LARGEST_SMALL_INTEGER = 4  # whole numbers from 0 up to this may be coordinates, and not ids
_LOG_ODDS = 4  # a few standard Gaussian rows exceed this less than once in 100
_MOST_WORDS = 2000
_ROUGH_SPHERE_TOLERANCE = 0.05  # the relative spread of radii on the Earth, or in a shell of satellites
_NEAR_BOUND = 0.8  # a value is near a bound once it reaches this fraction of it


class NotCoordinates(Exception):
    """The exception that says why some columns of a table do not look like Cartesian coordinates.

    `sentence` is the reason, with a {} for each column that it mentions. `columns` has those columns' indices.
    """

    def __init__(self, sentence: str, *columns: int) -> None:
        super().__init__(sentence)
        self.sentence, self.columns = sentence, columns

    def shifted(self, by: int) -> NotCoordinates:
        """Return a copy of this exception, with `by` added to the index of each table column that it mentions."""
        return NotCoordinates(self.sentence, *(column + by for column in self.columns))


def why_not_coordinates(vectors: Floats) -> NotCoordinates | None:
    """If an (n, d) array does not look like the Cartesian coordinates of n points, return the reason, or else None.

    The reason is an exception that the caller may raise. The points need not lie on a sphere.
    """
    rows = limits.sample(vectors)
    rows = rows[~zero_or_nan(rows) & np.isfinite(rows).all(axis=1)]
    if len(rows) < 2:
        return None
    if rows.shape[1] == 9 and are_rotation_matrices(rows).all():
        return NotCoordinates("Each row is the matrix of a rotation.")
    if run := _unit_run(rows):
        return NotCoordinates("Columns {} to {} are unit vectors by themselves.", *run)
    if are_unit_vectors(rows):
        return None
    reach = np.abs(rows).max(axis=0)
    used = np.flatnonzero(reach > 1e-9 * reach.max())  # a flat set has a coordinate that is zero, or nearly
    small, large = used[reach[used].argmin()], reach.argmax()
    unlike = reach[large] > reach[small] * (
        _SCALE_RATIO if len(rows) >= _ROWS_FOR_SCALES else _SCALE_RATIO_FOR_FEW_ROWS
    )
    # Rows of about equal length lie on a sphere, unless their length comes from one huge column or position.
    huge = np.abs(rows[:, large]).min() > _NEAR_BOUND * reach[large] or (reach > reach[large] / _SCALE_RATIO).sum() == 3
    if have_equal_lengths(rows) and not (unlike and huge):
        return None
    whole = (rows == rows.round()).all(axis=0)
    for column in used.tolist():
        values = rows[:, column]
        if len(rows) > _ROWS_FOR_PATTERNS and values[0] >= 0 and is_increasing_integers(values):
            return NotCoordinates("Column {} counts upwards.", column)
        if len(rows) >= (_ROWS_FOR_SCALES if whole.all() else _ROWS_FOR_PATTERNS) and is_constant(values):
            return NotCoordinates("Column {} never varies.", column)
        like_an_id = values.min() >= 1 or (values.min() == 0 and values.max() > _LARGEST_SMALL_INTEGER)
        typed = len(rows) < _ROWS_FOR_SCALES and values.max() <= 2  # a few rows of 1 and 2 may be coordinates
        if whole[column] and like_an_id and not whole.all() and len(rows) > 2 and not typed:
            return NotCoordinates("Column {} holds whole numbers, and column {} does not.", column, int(whole.argmin()))
    if unlike:
        return NotCoordinates(
            "The numbers in column {} are far larger than those in column {}.", int(large), int(small)
        )
    if pair := _with_ranges_of_angles(rows):
        return NotCoordinates("Columns {} and {} have the ranges of angles.", *pair)
    positive, signed = (rows > 0).all(axis=0), (rows < 0).any(axis=0)
    if len(rows) > ROWS_FOR_SIGNS and positive.any() and signed.any():
        return NotCoordinates(
            "Column {} is never negative, and column {} is.", int(positive.argmax()), int(signed.argmax())
        )
    return None


def _unit_run(rows: Floats) -> tuple[int, int] | None:
    """Find 3 or 4 adjacent columns of a table that together hold a unit vector in every row.

    Returns the indices of the first and the last of them, or None. The table must have at least two other columns.
    """
    # Whole rows may be nearly unit vectors too: MEG files list small positions, in metres, beside unit normals.
    if is_constant(np.abs(rows).ravel()):  # a cube
        return None
    tolerance = min(UNIT_LENGTH_TOLERANCE, unit_error(rows) / 3 - 1e-9)
    for length in (3, 4):
        if len(rows) >= _ROWS_FOR_PATTERNS and rows.shape[1] >= length + 2:
            lengths = np.sqrt(sliding_window_view(rows**2, length, axis=1).sum(axis=2))
            starts = np.flatnonzero((np.abs(lengths - 1) < tolerance).all(axis=0))
            if len(starts):
                return int(starts[0]), int(starts[0]) + length - 1
    return None


def _with_ranges_of_angles(rows: Floats) -> tuple[int, int] | None:
    """Find two table columns that look like spherical coordinates: one spans a full turn, the other half a turn.

    Returns their indices, or None.
    """
    if len(rows) < 3 or rows.shape[1] > _WIDEST:
        return None
    # Gaussian samples are about as large as radians, so radians need many rows or some other evidence.
    enough = len(rows) >= (_ROWS_FOR_SCALES if (rows > 0).all(axis=0).any() else _ROWS_FOR_RADIANS)
    far = _NEAR_BOUND if len(rows) > ROWS_FOR_SIGNS else 1 / 2  # the fraction of a half turn that the rows should reach
    for half in (180, np.pi):
        low, high = rows.min(axis=0) / half, rows.max(axis=0) / half
        reach = np.maximum(-low, high)
        turn = ((low >= 0) & (high > 1) & (high <= 2 * RANGE_TOLERANCE)) | (
            (low < 0) & (reach > far) & (reach <= RANGE_TOLERANCE)
        )
        latitude = (reach > 1 / 4) & (reach <= RANGE_TOLERANCE / 2)
        polar = (low >= 0) & (high > 1 / 2) & (high <= RANGE_TOLERANCE)
        for pair in product(np.flatnonzero(turn).tolist(), np.flatnonzero(latitude | polar).tolist()):
            if pair[0] != pair[1] and (half == 180 or enough or _likelier_radians(rows, *pair)):
                return pair
    return None


def _likelier_radians(rows: Floats, turn: int, other: int) -> bool:
    """Whether two table columns are far likelier to be angles in radians than normally distributed coordinates.

    `turn` is the index of the possible longitude, and `other` is the index of the possible latitude or polar angle.
    """
    pair = rows[:, [turn, other]]
    if rows.shape[1] > _WIDEST_IN_RADIANS or np.allclose(
        pair, pair.round(1)
    ):  # by chance among many columns, or typed by hand
        return False
    log_odds = len(rows) * (1 + np.log((pair**2).mean() / np.pi))  # against the Gaussian that fits best
    # Each other column that is always positive, like a distance, adds to the evidence.
    log_odds += len(rows) * np.log(2) * (np.delete(rows, [turn, other], axis=1) > 0).all(axis=0).sum()
    return bool(log_odds > _LOG_ODDS)


def angles_mentioned(state: ReadState, vectors: Floats) -> NotCoordinates | None:
    """Check for hints that a table holds angles and not x, y, z: degree signs, or comments that mention angles.

    Returns an exception that describes the hint, or None. Hints are ignored if the table's rows (`vectors`) lie roughly
    on a sphere.
    """
    words = re.findall(r"[^\W\d_]+", " ".join(state.remarks).lower())[:_MOST_WORDS]
    roles = {parse_name(word).role: word for word in words}
    across = roles.get("latitude") or roles.get("elevation") or roles.get("polar")
    if "azimuth" in roles and across:
        sentence = f'The file mentions "{roles["azimuth"]}" and "{across}", but has no header that fits its columns.'
    elif "euler" in words:
        sentence = "The file mentions Euler angles, but has no header that fits its columns."
    elif state.degree_signs:
        sentence = "Some of the numbers have degree signs."
    else:
        return None
    return None if have_equal_lengths(limits.sample(vectors), _ROUGH_SPHERE_TOLERANCE) else NotCoordinates(sentence)


def are_placeholder_names(names: Sequence[ColumnName]) -> bool:
    """Whether the column names only enumerate the columns, as V1 V2 V3 and a b c do."""
    keys = [name.key for name in names]
    if len({re.sub(r"\d+", "", key) for key in keys}) == 1 and not keys[0].startswith(("phi", "angle", "theta")):
        return True
    stems, letters = {key[:-1] for key in keys}, "".join(key[-1:] for key in keys)
    if stems & {"r", "rot", "rv"}:  # rotation vectors
        return False
    return len(stems) == 1 and (letters in "abcdefghijklmnopqrstuvwxyz" or letters == "hkl")


def look_like_coordinates(matrix: Floats) -> bool:
    """Whether a table of numbers looks like a list of points on a sphere, one in each row or in each column.

    A table of only one or two columns is always accepted.
    """
    rows = limits.sample(matrix)
    # Two columns pass, since the user is asked about them later if need be.
    if rows.shape[1] <= 2 or (rows.shape[1] > len(rows) and are_unit_vectors(rows.T)):
        return True
    return bool(
        unit_width(rows) or unit_width(rows[:, 1:]) or (len(rows) > 1 and have_equal_lengths(rows)) or off_centre(rows)
    )
