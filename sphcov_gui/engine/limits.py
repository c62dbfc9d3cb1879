"""How large a question may be, and how much work it is likely to take."""

from __future__ import annotations

import math

MAX_CAPS = 2_000_000
MAX_DIMENSION = 200
MAX_VERTICES = 1e11
"""About a day of one core."""

# Facets per point of the hull of many random points on the sphere of R^d, from d = 2. Later ones grow by about d + 1.
_VERTICES_PER_CAP = (1, 2, 6.8, 32, 187, 1300, 10_400)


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


def expected_vertices(n: int, d: int) -> float:
    """Roughly how many vertices the polytope of n evenly spread caps has. Time is proportional to it."""
    if n <= d:
        return 0.0
    most = math.comb(n - (d + 1) // 2, d // 2) + math.comb(n - d // 2 - 1, (d - 1) // 2)  # the upper bound theorem
    known = len(_VERTICES_PER_CAP) + 1
    per_cap = math.ceil(_VERTICES_PER_CAP[min(d, known) - 2]) * math.prod(range(known + 1, d + 1))
    return float(min(most, n * per_cap, 10**300))
