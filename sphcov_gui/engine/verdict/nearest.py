"""Projects a point onto a polytope, by the dual active-set method of Goldfarb and Idnani.

It does not use LAPACK, so it runs on arrays of Decimals as well as floats.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.monitor import Monitor

Numbers = NDArray[Any]
"""An array of floats, or an object array of Decimals."""

_STEPS, _STEPS_PER_DIMENSION = 100, 50  # far more than is needed, unless rounding makes the method cycle
_STEP_OVERHEAD = 2e4
_MOST_REBUILT = 8  # up to this many basis vectors are rebuilt, which clears rounding; a reflection is quicker for more


class NearestPoint(NamedTuple):
    """The projection of a point onto a polytope, with the constraints active there and their Lagrange multipliers."""

    point: Numbers | None
    """The point of a polytope that is nearest to a given target, or None if the solver found no such point.

    That happens if the polytope is empty or too far away, or if the solver ran out of steps.
    """
    active: list[int]
    weights: Numbers
    """The non-negative Lagrange multipliers from projecting a target point onto a polytope.

    There is one for each active constraint, and target - projection = weights @ (those constraints' normals).
    """


def nearest(
    normals: Numbers, offsets: Numbers, target: Numbers, slack: Any, within: Any = None, monitor: Monitor | None = None
) -> NearestPoint:
    """Project `target` onto the polytope {x : normals @ x <= offsets}, and report the active constraints.

    A constraint may be violated by up to `slack`. The search gives up once the polytope is known to be farther than
    `within` from `target`.
    """
    point = target.copy()
    span = RowBasis(normals)
    weights = target[:0]
    for _ in range(_STEPS + _STEPS_PER_DIMENSION * len(target)):
        if monitor:
            monitor.check()
        if within is not None and (point - target) @ (point - target) > within * within:
            break
        excess = normals @ point - offsets
        excess[span.rows] = 0
        new = int(excess.argmax())
        if excess[new] <= slack:
            # A distant target leaves rounding of its own size, which one correction removes.
            point -= (span.coefficients @ (normals[span.rows] @ point - offsets[span.rows])) @ span.basis
            return NearestPoint(point, span.rows, weights)
        weight = 0
        while True:
            across, shares = span.split(normals[new])
            squared = across @ across
            step = (normals[new] @ point - offsets[new]) / squared if 4 * squared > slack * slack else None
            leaving = None  # the active plane whose weight would run out first
            for index, (held, share) in enumerate(zip(weights.tolist(), shares.tolist(), strict=True)):
                if share > slack and (step is None or held < step * share):
                    step, leaving = held / share, index
            if step is None:
                # The polytope seems empty. The caller can test whether these weights prove that.
                return NearestPoint(None, [*span.rows, new], np.append(np.maximum(-shares, 0), 1))
            point = point - step * across
            weights = np.maximum(weights - step * shares, 0)
            weight += step
            if leaving is None:
                span.add(new, across, shares)
                weights = np.append(weights, weight)
                break
            span.drop(leaving)
            weights = np.delete(weights, leaving)
    return NearestPoint(None, span.rows, weights)


def projection_work(n: int, d: int) -> float:
    """Estimate the cost, in multiplications, of projecting a point onto a polytope that has n planes in R^d.

    The interpreter's overhead is included, as an equivalent number of multiplications.
    """
    return d * (n * d + _STEP_OVERHEAD)


class RowBasis:
    """An orthonormal basis for the span of chosen rows of a matrix, updated as rows are added and removed.

    `rows` lists the chosen indices, and basis = coefficients @ matrix[rows].
    """

    def __init__(self, matrix: Numbers) -> None:
        size = matrix.shape[1]
        self.rows: list[int] = []
        self._matrix = matrix
        self._triangular = True
        self._basis = np.zeros((size + 1, size), matrix.dtype)
        self._coefficients = np.zeros((size + 1, size + 1), matrix.dtype)

    @property
    def basis(self) -> Numbers:
        return self._basis[: len(self.rows)]

    @property
    def coefficients(self) -> Numbers:
        return self._coefficients[: len(self.rows), : len(self.rows)]

    def split(self, vector: Numbers) -> tuple[Numbers, Numbers]:
        """Split a vector into a part in the span of this basis, and a part orthogonal to that span.

        Returns the orthogonal part, and the other part's coefficients in terms of the matrix rows from which the basis
        was built.
        """
        basis = self.basis
        along = basis @ vector
        across = vector - along @ basis
        again = basis @ across  # Gram–Schmidt needs a second pass when the vector is nearly in the span
        return across - again @ basis, (along + again) @ self.coefficients

    def add(self, row: int, across: Numbers, shares: Numbers) -> None:
        count, length = len(self.rows), np.sqrt(across @ across)
        self._basis[count] = across / length
        self._coefficients[count, :count], self._coefficients[:count, count] = -shares / length, 0
        self._coefficients[count, count] = 1 / length
        self.rows.append(row)

    def drop(self, position: int) -> None:
        later = self.rows[position + 1 :]
        self._triangular = self._triangular and len(later) <= _MOST_REBUILT
        if self._triangular:  # the earlier basis vectors do not depend on this row
            del self.rows[position:]
            for row in later:
                self.add(row, *self.split(self._matrix[row]))
            return
        # Apply a Householder reflection so that only the last basis vector uses this row, and then drop both.
        basis, coefficients = self.basis, self.coefficients
        mirror = coefficients[:, position].copy()
        mirror[-1] += np.sqrt(mirror @ mirror) * (1 if mirror[-1] >= 0 else -1)
        scaled = 2 * mirror / (mirror @ mirror)
        basis -= np.outer(scaled, mirror @ basis)
        coefficients -= np.outer(scaled, mirror @ coefficients)
        coefficients[:, position:-1] = coefficients[:, position + 1 :]
        del self.rows[position]
