"""Tests on a table's numbers: whether rows are unit vectors, or a column holds weights, ids or MRI b-values."""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.state import zero_or_nan

UNIT_LENGTH_TOLERANCE = 0.01
"""The tolerance within which a vector in a file counts as a unit vector. It allows rounding to two decimals."""
TIGHT_TOLERANCE = 1e-4
"""The relative tolerance for deciding that vectors in a file have the same norm, apart from rounding errors."""
MAX_UNWEIGHTED_B = 50
"""The largest b-value, in s/mm², at which a diffusion MRI scan counts as having no gradient."""


def _lengths(vectors: Floats) -> Floats:
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    return lengths[lengths > 0]  # without blank rows; a stray NaN is reported later, with its line


def unit_error(vectors: Floats) -> float:
    """Return the largest difference between 1 and the Euclidean norm of a row.

    Rows of zeros are skipped. If most rows are zero, the result is infinity.
    """
    lengths = _lengths(vectors)
    return float(np.abs(lengths - 1).max()) if len(lengths) and 2 * len(lengths) >= len(vectors) else math.inf


def are_unit_vectors(vectors: Floats) -> bool:
    """Whether the nonzero rows are unit vectors, allowing for coordinates that were rounded to two decimals."""
    return unit_error(vectors) < UNIT_LENGTH_TOLERANCE


def have_equal_lengths(vectors: Floats, within: float = UNIT_LENGTH_TOLERANCE) -> bool:
    """Whether all the nonzero rows have the same Euclidean norm, to the relative tolerance `within`."""
    lengths = _lengths(vectors)
    return bool(len(lengths) and lengths.max() - lengths.min() < within * lengths.max())


def unit_width(matrix: Floats) -> int | None:
    """Return the k for which the first k numbers of every row form a unit vector, or None if there is no such k."""
    matrix = matrix[~zero_or_nan(matrix)]  # an MRI table may have more zero rows than vectors
    width = matrix.shape[1]
    whole = unit_error(matrix)
    if whole < 1e-14:
        return width
    # A row with a small weight is still nearly a unit vector, so prefer fewer columns unless more fit clearly better.
    for count in sorted({*range(2, min(width, 5)), *range(max(2, width - 4), width)}):
        error = unit_error(matrix[:, :count])
        if error < UNIT_LENGTH_TOLERANCE and whole > error / 3 and np.nanmax(np.abs(matrix[:, count:])) > 1e-7:
            if (
                whole < UNIT_LENGTH_TOLERANCE
                and not (matrix[:, count] > 0).all()
                and not are_weights(matrix[:, count], count)
            ):
                continue
            if not matrix[:, count].any() or (count == 2 and zero_or_nan(matrix[:, :2]).any()):
                continue  # a coordinate that is zero throughout, or the poles of a bipyramid
            if (
                zero_or_nan(matrix[:, :count]).any()
                and are_unit_vectors(matrix[:, : count + 1])
                and (matrix[:, count] < 0).any()
            ):
                continue  # the last axis of a cross-polytope
            return count
    return width if whole < UNIT_LENGTH_TOLERANCE else None


def are_weights(column: Floats, dimension: int) -> bool:
    """Whether a table column sums as quadrature weights do: to 1, or to the area of the unit sphere."""
    half = min(dimension, 100) / 2
    area = 2 * math.pi**half / math.gamma(half)
    total = float(column.sum())
    is_whole = (column == column.round()).all()
    return len(column) > 1 and not is_whole and any(abs(total - target) < 1e-3 * target for target in (1, area))


def are_b_values(column: Floats) -> bool:
    """Whether a table column looks like the b-values of diffusion MRI: a few large values, often repeated."""
    weighted = column[column > MAX_UNWEIGHTED_B]
    if not len(weighted) or weighted.max() <= 360 or weighted.min() < 2 * MAX_UNWEIGHTED_B:  # they may be angles
        return False
    shells = len(np.unique((weighted / weighted.max()).round(1)))
    plainly = len(weighted) < len(column) or (shells > 1 and not (weighted % MAX_UNWEIGHTED_B).any())
    return bool(plainly and 3 * shells <= len(weighted))


def is_increasing_integers(column: Floats) -> bool:
    """Whether the column holds strictly increasing whole numbers."""
    return bool((column == column.round()).all() and (np.diff(column) > 0).all())


def counts_rows(column: Floats) -> bool:
    """Whether the column is 0, 1, 2, … or 1, 2, 3, …."""
    return len(column) > 2 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def is_constant(column: Floats) -> bool:
    """Whether the column never varies."""
    return bool((column == column[:1]).all())
