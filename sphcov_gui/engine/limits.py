"""How large a question may be, and how much work it is likely to take."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

MAX_CAPS = 2_000_000
MAX_DIMENSION = 200
MAX_VERTICES = 1e11
"""About a day of one core."""


def check_size(n: int, d: int) -> None:
    """Raise a ValueError if n caps in R^d are more than the engine takes on."""
    if d > MAX_DIMENSION:
        raise ValueError(f"dimension {d:,} is past the limit of {MAX_DIMENSION}")
    if n > MAX_CAPS:
        raise ValueError(f"{n:,} caps are past the limit of {MAX_CAPS:,}")
    if expected_vertices(n, d) > MAX_VERTICES:
        raise ValueError(f"{n:,} caps in dimension {d} are past the limit, which there is {most_caps(d):,} caps")


def most_caps(d: int) -> int:
    """The largest n that `check_size` accepts in R^d."""
    low, high = d, MAX_CAPS
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if expected_vertices(middle, d) <= MAX_VERTICES else (low, middle - 1)
    return low


@lru_cache(maxsize=4096)
def expected_vertices(n: int, d: int) -> float:
    """How many vertices the polytope of n random caps has on average. Time and memory are proportional to it.

    That is the number of sets of d centres with all the others on one side of their plane. The plane cuts off a cap
    whose angle has a density proportional to sin^(d² - 2d).
    """
    if n <= d:
        return 0.0
    edges = np.pi * np.linspace(0, 1, 1001) ** 3  # fine near 0, where the empty caps are
    widths, sines = np.diff(edges), np.sin((edges[1:] + edges[:-1]) / 2)
    area, density = widths * sines ** (d - 2), widths * sines ** (d * d - 2 * d)
    outside = np.maximum(1 - (area.cumsum() - area / 2) / area.sum(), 0)
    with np.errstate(divide="ignore"):
        logs = np.log(density / density.sum()) + (n - d) * np.log(outside)
    return math.exp(min(math.log(2 * math.comb(n, d)) + np.logaddexp.reduce(logs), 700))
