"""Limits on the number of caps and on the dimension, and an estimate of the work of deciding whether caps cover."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from sphcov_gui.engine.constellation import Floats

MAX_CAPS = 2_000_000
MAX_DIMENSION = 1_000
MAX_CUTTING_DIMENSION = 200

# Each vertex limit amounts to hours on one core. It is lower in a high dimension, where splitting the polytope to fit
# in memory costs more.
_LOW_DIMENSION = 12
_MOST_VERTICES_LOW, _MOST_VERTICES_HIGH = 1e10, 1e8

_QUADRATURE_STEPS = 1000
_LARGEST_EXPONENT = 700  # exp() of this does not overflow


class OutOfReach(ValueError):
    """The error for caps that are too many, or in too high a dimension, for the exact covering test.

    It is raised only if no quicker test has settled the question.

    Attributes
    ----------
    point : (d,) ndarray or None
        The point farthest from the caps that was found before giving up. Only `deepest_point` sets it.
    """

    point: Floats | None = None


def check_size(n: int, d: int) -> None:
    """Raise a ValueError if n caps in R^d exceed the limit on the number of caps or on the dimension."""
    if d > MAX_DIMENSION:
        raise ValueError(f"dimension {d:,} is past the limit of {MAX_DIMENSION:,}")
    if n > MAX_CAPS:
        raise ValueError(f"{n:,} caps are past the limit of {MAX_CAPS:,}")


def check_cutting(n: int, d: int) -> None:
    """Raise OutOfReach if the cutting-plane covering test would be too slow for n distinct caps in R^d.

    Raises a plain ValueError if n or d exceeds the program's overall limit.
    """
    check_size(n, d)
    if not can_cut(n, d):
        raise OutOfReach(f"{n:,} caps in dimension {d:,} are past the limit of {most_caps(d):,} caps")


def can_cut(n: int, d: int) -> bool:
    """Whether n distinct caps in R^d are few enough to decide in reasonable time whether they cover.

    The answer is always True if n <= d.
    """
    if d > MAX_CUTTING_DIMENSION:
        return n <= d
    return expected_vertices(n, d) <= (_MOST_VERTICES_LOW if d <= _LOW_DIMENSION else _MOST_VERTICES_HIGH)


def most_caps(d: int) -> int:
    """Return the largest number of caps in R^d for which the program will run its full test of whether they cover."""
    low, high = d, MAX_CAPS
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if can_cut(middle, d) else (low, middle - 1)
    return low


@lru_cache(maxsize=4096)
def expected_vertices(n: int, d: int) -> float:
    """Estimate the number of vertices of a polytope in R^d whose n facets touch the sphere at random points.

    Deciding whether n caps cover takes time and memory in proportion to this number.
    """
    if n <= d:
        return 0.0
    # A vertex corresponds to a facet of the points' convex hull, so count the sets of d points that form a facet. Their
    # plane cuts off a cap whose angle has a density proportional to sin^(d² - 2d), and that cap must hold no other
    # point. Such caps are small, so the steps are finest near 0.
    edges = np.pi * np.linspace(0, 1, _QUADRATURE_STEPS + 1) ** 3
    widths, sines = np.diff(edges), np.sin((edges[1:] + edges[:-1]) / 2)
    area = widths * sines ** (d - 2)
    outside = np.maximum(1 - (area.cumsum() - area / 2) / area.sum(), np.finfo(float).tiny)
    log_density = np.log(widths) + (d * d - 2 * d) * np.log(sines)
    log_chance = np.logaddexp.reduce(log_density + (n - d) * np.log(outside)) - np.logaddexp.reduce(log_density)
    return math.exp(min(math.log(2 * math.comb(n, d)) + log_chance, _LARGEST_EXPONENT))
