"""How large a question may be, and how much work it is likely to take."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

MAX_CAPS = 2_000_000
MAX_DIMENSION = 200


def check_size(n: int, d: int) -> None:
    """Raise a ValueError if n caps in R^d are more than the engine takes on."""
    if d > MAX_DIMENSION:
        raise ValueError(f"dimension {d:,} is past the limit of {MAX_DIMENSION}")
    if n > MAX_CAPS:
        raise ValueError(f"{n:,} caps are past the limit of {MAX_CAPS:,}")
    if not _fits(n, d):
        raise ValueError(f"{n:,} caps in dimension {d} are past the limit, which there is {most_caps(d):,} caps")


def most_caps(d: int) -> int:
    """The largest n that `check_size` accepts in R^d."""
    low, high = d, MAX_CAPS
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if _fits(middle, d) else (low, middle - 1)
    return low


def _fits(n: int, d: int) -> bool:
    # Hours of one core. In a high dimension it takes fewer vertices, because splitting them to fit memory costs more.
    return expected_vertices(n, d) <= (1e10 if d <= 12 else 1e8)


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
    area = widths * sines ** (d - 2)
    outside = np.maximum(1 - (area.cumsum() - area / 2) / area.sum(), 1e-300)
    log_density = np.log(widths) + (d * d - 2 * d) * np.log(sines)
    log_chance = np.logaddexp.reduce(log_density + (n - d) * np.log(outside)) - np.logaddexp.reduce(log_density)
    return math.exp(min(math.log(2 * math.comb(n, d)) + log_chance, 700))
