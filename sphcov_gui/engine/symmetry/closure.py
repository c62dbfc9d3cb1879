"""Generates a finite group from orthogonal matrices, which may have been rounded when they were written down."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats, Ints

MAX_ORDER = 20_000
"""The most elements that a symmetry group may have. In high dimensions a lower limit applies, to save memory."""

_MAX_ENTRIES = 20_000_000  # in all the matrices of a group
_MAX_DEFECT = 3e-6  # the largest entry of M·Mᵀ − I that rounding to six decimals explains
_DRIFT = 30  # a long product of rounded matrices may be off by this many times that entry
_LEAST_TOLERANCE = 1e-9
_EXACT_DEFECT = 1e-15
_REFINEMENTS = 3


def checked_generators(matrices: ArrayLike, dimension: int | None = None) -> Floats:
    """Validate the matrices that are to generate a symmetry group, and return them as a (k, d, d) array.

    Raises a ValueError that says which matrix has the wrong shape or is not orthogonal.
    """
    if not isinstance(matrices, (list, tuple, np.ndarray)) or getattr(matrices, "ndim", 1) == 0 or not len(matrices):
        raise ValueError("a symmetry needs a list of one or more matrices")
    checked = []
    for number, given in enumerate(matrices, 1):
        matrix = _square_matrix(given, number)
        dimension = dimension or len(matrix)
        if len(matrix) != dimension:
            size = f"{len(matrix)}×{len(matrix)}"
            raise ValueError(f"matrix {number} has the wrong size: it is {size}, and must be {dimension}×{dimension}")
        if (defect := _defect(matrix)) > _MAX_DEFECT:
            raise ValueError(
                f"matrix {number} is not orthogonal: its product with its transpose differs from the identity by "
                f"{defect:.2g}. If it was rounded, give at least six decimals"
            )
        checked.append(matrix)
    return np.array(checked)


def generated_group(generators: Floats) -> Floats:
    """Return all elements of the matrix group that the (k, d, d) `generators` generate, with the identity first.

    The generators may have been rounded, so they are adjusted until their products close up to machine precision.
    Raises a ValueError if the group is infinite or too large.
    """
    tolerance = max(_DRIFT * _defect(generators), _LEAST_TOLERANCE)
    generators = _nearest_orthogonal(generators)
    elements, products, words = _enumerate(generators, tolerance)
    for _ in range(_REFINEMENTS):
        if np.abs(generators[:, None] @ elements - elements[products]).max() <= _EXACT_DEFECT:
            break
        # Averaging ρ(sh)·ρ(h)⁻¹ over the group squares the error of an approximate representation ρ (Kazhdan, 1982).
        generators = _nearest_orthogonal((elements[products] @ elements.transpose(0, 2, 1)).mean(axis=1))
        for index, (generator, earlier) in enumerate(words, 1):
            elements[index] = generators[generator] @ elements[earlier]
        elements = _nearest_orthogonal(elements)
    return elements


def _enumerate(generators: Floats, tolerance: float) -> tuple[Floats, Ints, list[tuple[int, int]]]:
    """Enumerate the matrix group that the `generators` generate, by a breadth-first search of its Cayley graph.

    Matrices within `tolerance` of each other count as equal. Returns (elements, products, words):

    - `elements` holds the group's matrices, with the identity first.
    - products[g, i] is the index of the element generators[g] @ elements[i].
    - words[i - 1] is a pair (g, j) such that elements[i] = generators[g] @ elements[j].
    """
    d = generators.shape[1]
    limit = min(MAX_ORDER, _MAX_ENTRIES // (d * d))
    # Matrices that agree to within the tolerance have projections in the same bucket or the next.
    weights = np.sin(np.arange(1.0, d * d + 1) ** 2).reshape(d, d)
    weights /= np.abs(weights).sum() * tolerance
    elements, products, words = [np.eye(d)], [], []
    buckets: dict[int, list[int]] = defaultdict(list, {round(np.trace(weights)): [0]})
    for earlier, element in enumerate(elements):  # the list grows while it is read
        for generator, product in enumerate(generators @ element):
            key = round(np.vdot(product, weights))
            candidates = (index for near in (key, key - 1, key + 1) for index in buckets.get(near, ()))
            index = next((k for k in candidates if np.abs(elements[k] - product).max() <= tolerance), len(elements))
            if index == len(elements):
                elements.append(product)
                words.append((generator, earlier))
                buckets[key].append(index)
            products.append(index)
        if len(elements) > limit:
            raise ValueError(f"the matrices do not generate a finite group of at most {limit:,} elements")
    return np.array(elements), np.reshape(products, (-1, len(generators))).T, words


def _square_matrix(given: object, number: int) -> Floats:
    try:
        matrix = np.asarray(given)
    except ValueError:  # its rows differ in length
        matrix = np.asarray(None)
    if matrix.dtype.kind not in "iuf" or matrix.ndim != 2 or not np.isfinite(matrix).all():
        raise ValueError(f"matrix {number} must be a list of rows of finite numbers, all of one length")
    if matrix.shape[0] != matrix.shape[1] or len(matrix) < 2:
        rows, columns = matrix.shape
        raise ValueError(f"matrix {number} has the wrong size: it is {rows}×{columns}, and must be d×d with d >= 2")
    return matrix.astype(float)


def _defect(matrices: Floats) -> float:
    with np.errstate(over="ignore", invalid="ignore"):
        error = np.abs(matrices @ np.swapaxes(matrices, -1, -2) - np.eye(matrices.shape[-1])).max()
    return float(np.nan_to_num(error, nan=np.inf))


def _nearest_orthogonal(matrices: Floats) -> Floats:
    """Return the nearest orthogonal matrix to each of some nearly orthogonal `matrices`."""
    # This iteration converges to the polar factor, and leaves an exactly orthogonal matrix unchanged.
    for _ in range(2):
        matrices = 1.5 * matrices - 0.5 * matrices @ matrices.transpose(0, 2, 1) @ matrices
    return matrices
