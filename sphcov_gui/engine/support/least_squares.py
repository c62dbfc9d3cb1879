"""Non-negative least squares, with the solver's answer checked."""

from __future__ import annotations

import contextlib

import numpy as np

from sphcov_gui.engine.constellation import Floats

_ROUNDING = 1e-12  # the rounding error of the gradient, relative to the size of its terms


def nonnegative_weights(matrix: Floats, target: Floats) -> Floats:
    """Return the weights w >= 0 that bring `matrix @ w` nearest to `target` (non-negative least squares).

    On symmetric input, SciPy's quick `nnls` can silently return weights that are far from the best (seen in 1.17). So
    its answer is tested for optimality, and a slower solver takes over if the test fails.
    """
    from scipy.optimize import lsq_linear, nnls

    with contextlib.suppress(RuntimeError):  # too many iterations
        weights = nnls(matrix, target, maxiter=50 * sum(matrix.shape))[0]
        slopes = (target - matrix @ weights) @ matrix
        size = np.abs(matrix).max()
        slack = _ROUNDING * size * (np.abs(target).max() + size * weights.sum())
        if slopes.max() <= slack and slopes[weights > 0].min(initial=0) >= -slack:
            return np.asarray(weights)
    return np.maximum(lsq_linear(matrix, target, bounds=(0, np.inf), method="bvls", tol=_ROUNDING / 100).x, 0)


def least_norm_weights(points: Floats) -> Floats:
    """Return the weights of a convex combination of the (n, d) `points`, chosen to lie nearest to the origin."""
    n, d = points.shape
    weights = nonnegative_weights(np.vstack([points.T, np.ones(n)]), np.eye(d + 1)[d])
    return np.asarray(weights / weights.sum())
