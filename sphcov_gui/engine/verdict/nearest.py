"""Projects a point on a polytope, by the dual active-set method of Goldfarb and Idnani.

It uses no LAPACK, so it runs on arrays of Decimal as well as of float.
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


class Nearest(NamedTuple):
    """The projection of a point on a polytope, with the planes that are active there and their multipliers."""

    point: Numbers | None
    """The projection, or None if the search failed. The caller may then test whether the weights prove infeasibility.
    """
    active: list[int]
    weights: Numbers
    """The non-negative Lagrange multipliers of the active planes: target - point = weights @ normals[active]."""


def nearest(
    normals: Numbers, offsets: Numbers, target: Numbers, slack: Any, within: Any = None, monitor: Monitor | None = None
) -> Nearest:
    """Return the point nearest `target` in the polytope {x : normals @ x <= offsets + slack}, with its active planes.

    The search gives up once that point is known to be more than `within` from `target`.
    """
    point = target.copy()
    frame = Frame(normals)
    weights = target[:0]
    for _ in range(_STEPS + _STEPS_PER_DIMENSION * len(target)):
        if monitor:
            monitor.check()
        if within is not None and (point - target) @ (point - target) > within * within:
            break
        excess = normals @ point - offsets
        excess[frame.rows] = 0
        new = int(excess.argmax())
        if excess[new] <= slack:
            # A distant target leaves rounding of its own size, which one correction removes.
            point -= (frame.mixture @ (normals[frame.rows] @ point - offsets[frame.rows])) @ frame.basis
            return Nearest(point, frame.rows, weights)
        weight = 0
        while True:
            across, shares = frame.split(normals[new])
            squared = across @ across
            step = (normals[new] @ point - offsets[new]) / squared if 4 * squared > slack * slack else None
            leaving = None  # the active plane whose weight would run out first
            for index, (held, share) in enumerate(zip(weights.tolist(), shares.tolist(), strict=True)):
                if share > slack and (step is None or held < step * share):
                    step, leaving = held / share, index
            if step is None:
                return Nearest(None, [*frame.rows, new], np.append(np.maximum(-shares, 0), 1))
            point = point - step * across
            weights = np.maximum(weights - step * shares, 0)
            weight += step
            if leaving is None:
                frame.add(new, across, shares)
                weights = np.append(weights, weight)
                break
            frame.drop(leaving)
            weights = np.delete(weights, leaving)
    return Nearest(None, frame.rows, weights)


def projection_work(n: int, d: int) -> float:
    """Estimate the cost of projecting a point on a polytope of n planes in R^d, in multiplications, with overhead."""
    return d * (n * d + _STEP_OVERHEAD)


class Frame:
    """An orthonormal `basis` for the span of some `rows` of a matrix, kept up to date as rows are added and removed.

    The matrix `mixture` relates the two: basis = mixture @ matrix[rows].
    """

    def __init__(self, matrix: Numbers) -> None:
        size = matrix.shape[1]
        self.rows: list[int] = []
        self._matrix = matrix
        self._triangular = True
        self._basis = np.zeros((size + 1, size), matrix.dtype)
        self._mixture = np.zeros((size + 1, size + 1), matrix.dtype)

    @property
    def basis(self) -> Numbers:
        return self._basis[: len(self.rows)]

    @property
    def mixture(self) -> Numbers:
        return self._mixture[: len(self.rows), : len(self.rows)]

    def split(self, vector: Numbers) -> tuple[Numbers, Numbers]:
        """Split a vector into a part orthogonal to this frame's chosen matrix rows, and a linear combination of them.

        Returns (across, shares), such that vector = across + shares @ matrix[rows].
        """
        basis = self.basis
        along = basis @ vector
        across = vector - along @ basis
        again = basis @ across  # Gram–Schmidt needs a second pass when the vector is nearly in the span
        return across - again @ basis, (along + again) @ self.mixture

    def add(self, row: int, across: Numbers, shares: Numbers) -> None:
        count, length = len(self.rows), np.sqrt(across @ across)
        self._basis[count] = across / length
        self._mixture[count, :count], self._mixture[:count, count] = -shares / length, 0
        self._mixture[count, count] = 1 / length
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
        basis, mixture = self.basis, self.mixture
        mirror = mixture[:, position].copy()
        mirror[-1] += np.sqrt(mirror @ mirror) * (1 if mirror[-1] >= 0 else -1)
        scaled = 2 * mirror / (mirror @ mirror)
        basis -= np.outer(scaled, mirror @ basis)
        mixture -= np.outer(scaled, mirror @ mixture)
        mixture[:, position:-1] = mixture[:, position + 1 :]
        del self.rows[position]
