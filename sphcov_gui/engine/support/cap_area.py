"""The fraction of the sphere's area that a cap covers. Importing this module does not load SciPy."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats

_SIMPSON_INTERVALS = 2000


def cap_shares(d: int, angles: ArrayLike) -> Floats:
    """Return the fraction of the sphere in R^d that a cap covers, for each angular radius in `angles` (radians)."""
    from scipy.special import betainc

    half = (d - 1) / 2  # on the sphere, sin²(angle / 2) from any point has the beta distribution of (half, half)
    return np.asarray(betainc(half, half, np.sin(np.divide(angles, 2)) ** 2))


def cap_share(d: int, angle: float) -> float:
    """Return the fraction of the sphere in R^d that a cap of `angle` radians covers."""
    return float(cap_shares(d, angle))


def approximate_cap_share(d: int, angle: float) -> float:
    """Approximate the fraction of the sphere in R^d that a cap of `angle` radians covers, by Simpson's rule.

    The exact `cap_share` needs SciPy, which is too slow to import for code that runs whenever a file is opened.
    """
    weights = np.array([1, *[4, 2] * (_SIMPSON_INTERVALS // 2 - 1), 4, 1]) / (3 * _SIMPSON_INTERVALS)
    inside = angle * weights @ np.sin(np.linspace(0, angle, _SIMPSON_INTERVALS + 1)) ** (d - 2)
    return float(inside * math.exp(math.lgamma(d / 2) - math.lgamma((d - 1) / 2)) / math.sqrt(math.pi))
