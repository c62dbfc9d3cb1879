"""The simplex bound: a lower bound on how many equal caps are needed to cover a sphere."""

from __future__ import annotations

import math

import numpy as np

HIGHEST_DIMENSION = 50
"""The highest dimension in which the program shows a lower bound on the number of caps needed to cover a sphere.

Up to this dimension, `simplex_bound` computes that bound to five significant digits.
"""

_POINTS = 20_001  # grid points for each integral


def simplex_bound(d: int, angle: float) -> float:
    """Return the simplex bound: a lower bound on how many caps of radius `angle` can cover the sphere in R^d.

    Imagine the sphere tiled by regular simplices whose circumradius is `angle`. The bound is the number of vertices in
    that tiling. It is a theorem for d = 2 and 3 (Fejes Tóth), and a conjecture above (Coxeter, Few and Rogers). The
    angle is in radians, and must be strictly between 0 and π/2.
    """
    angle = min(angle, math.acos(1 / d))  # d + 1 caps are needed even if they are wider than the simplex's
    inradius = math.atan(math.tan(angle) / (d - 1))
    size = d * math.sin(inradius) ** 2
    product = (size - 1) / (d - 1)  # the dot product of the inward normals of any two facets
    # A simplex has d corners, and each takes the solid angle around its vertex that d - 1 of the facets enclose.
    return d * math.exp(_log_share(d - 1, size - product, product) - _log_share(d, size, product))


def _log_share(k: int, size: float, product: float) -> float:
    """Return the logarithm of the fraction of a sphere that lies in the intersection of k hemispheres.

    Any two of the hemispheres' centres have the dot product `product`. `size` must be 1 + (k - 1) * product, which the
    caller can compute more accurately. The method is Schläfli's formula.
    """
    if k == 1:
        return math.log(1 / 2)
    # All the fractions vanish at v = 0, so one grid in v serves every k. They are smooth in √v, and steep at the far
    # end, where the grid is therefore finer.
    roots = math.sqrt(size / (size - product)) * np.sin(np.linspace(0, np.pi / 2, _POINTS))
    v = roots**2
    shares = np.full(_POINTS, 1 / 2) if k % 2 else np.arcsin(roots / math.sqrt(2)) / np.pi
    log_scale = 0.0
    # Schläfli's formula gives the fraction for j hemispheres as an integral of the fraction for j - 2.
    for j in range(3 if k % 2 else 4, k + 1, 2):
        divisor = (j - 1) * (1 - v) + v
        products = (v - 1) / divisor
        rates = math.comb(j, 2) / (2 * np.pi) * shares / np.sqrt(1 - products**2) * 2 * roots / divisor**2
        shares = np.append(0, np.cumsum((rates[1:] + rates[:-1]) / 2 * np.diff(roots)))
        log_scale += math.log(shares[-1])
        shares /= shares[-1]
    return log_scale + math.log(shares[-1])
