"""Cap centres that are given by a formula, such as a regular polytope's vertices, as (n, d) unit vectors."""

from __future__ import annotations

from itertools import combinations, permutations, product

import numpy as np

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.engine.support.streams import centers_stream, random_points

__all__ = [
    "cell24",
    "cell600",
    "cross_polytope",
    "cube",
    "dodecahedron",
    "e8_roots",
    "fibonacci",
    "icosahedron",
    "octahedron",
    "polygon",
    "random_centers",
    "simplex",
    "tetrahedron",
]

_GOLDEN = (1 + 5**0.5) / 2
_MOST_COORDINATES = 50_000_000  # 400 MB, of which normalising makes a few copies


def simplex(d: int) -> Floats:
    """Return the d + 1 vertices of the regular simplex, whose covering radius is arccos(1/d)."""
    check_shape(d, d + 1)
    # The axes, and the point of the diagonal that is as far from each as they are from one another.
    vertices = np.vstack([np.eye(d), np.full(d, (1 - np.sqrt(d + 1)) / d)])
    return unit_centers(vertices - vertices.mean(axis=0))


def cube(d: int) -> Floats:
    """Return the 2^d vertices of the cube, whose covering radius is arccos(1/√d)."""
    check_shape(d, 1)
    if d > 20:
        raise ValueError(f"the cube in R^{d} has 2^{d} vertices, too many to hold; d can be 20 at most")
    return unit_centers(1 - 2 * (np.arange(2**d)[:, None] >> np.arange(d)[::-1] & 1))


def cross_polytope(d: int) -> Floats:
    """Return the 2d vertices of the cross-polytope, whose covering radius is arccos(1/√d)."""
    check_shape(d, 2 * d)
    return np.vstack([np.eye(d), 0.0 - np.eye(d)])


def polygon(n: int, d: int = 2) -> Floats:
    """Return n evenly spaced points on the unit circle in the plane of the first two axes of R^d.

    If d = 2, their covering radius is 180°/n.
    """
    check_shape(d, n)
    centers, turns = np.zeros((n, d)), 2 * np.pi * np.arange(n) / n
    centers[:, 0], centers[:, 1] = np.cos(turns), np.sin(turns)
    return centers


def tetrahedron() -> Floats:
    """Return the 4 vertices of a regular tetrahedron on S², which are alternate vertices of the cube."""
    corners = cube(3)
    return corners[corners.prod(axis=1) > 0]


def octahedron() -> Floats:
    """Return the 6 vertices of the regular octahedron on S²."""
    return cross_polytope(3)


def icosahedron() -> Floats:
    """Return the 12 vertices of the regular icosahedron on S², whose covering radius is 37.3773681°."""
    return _signed_even_permutations(0, 1, _GOLDEN)


def dodecahedron() -> Floats:
    """Return the 20 vertices of the dodecahedron that is dual to `icosahedron`. The covering radius is 37.3773681°."""
    return np.vstack([cube(3), _signed_even_permutations(0, _GOLDEN, 1 / _GOLDEN)])


def cell24() -> Floats:
    """Return the 24 vertices of the 24-cell on S³, whose covering radius is 45°."""
    return np.vstack([cross_polytope(4), cube(4)])


def cell600() -> Floats:
    """Return the 120 vertices of the 600-cell on S³, whose covering radius is 22.238756°."""
    return np.vstack([cell24(), _signed_even_permutations(_GOLDEN, 1, 1 / _GOLDEN, 0)])


def e8_roots() -> Floats:
    """Return the 240 roots of the E8 lattice, scaled to S⁷, whose covering radius is 45°."""
    axes = np.eye(8)
    pairs = [s * axes[i] + t * axes[j] for i, j in combinations(range(8), 2) for s, t in product((1, -1), repeat=2)]
    corners = cube(8)
    return np.vstack([unit_centers(pairs), corners[corners.prod(axis=1) > 0]])


def fibonacci(n: int) -> Floats:
    """Return the Fibonacci spiral: n points on S², at equal steps of height and a golden angle apart in longitude."""
    check_shape(3, n)
    index = np.arange(n)
    height = 1 - (2 * index + 1) / n
    longitude = 2 * np.pi * index / _GOLDEN**2
    radius = np.sqrt(1 - height**2)
    return unit_centers(np.column_stack([radius * np.cos(longitude), radius * np.sin(longitude), height]))


def random_centers(d: int, n: int, seed: int = 0) -> Floats:
    """Return n independent random points, uniformly distributed on the sphere in R^d."""
    check_shape(d, n)
    return random_points(centers_stream(seed), n, d)


def check_shape(d: int, n: int) -> None:
    """Raise a ValueError unless d >= 2 and n >= 1 are whole numbers, and n cap centres in R^d fit in memory."""
    if not isinstance(d, (int, np.integer)) or d < 2:
        raise ValueError(f"the dimension d must be a whole number, 2 or more, not {d}")
    if not isinstance(n, (int, np.integer)) or n < 1:
        raise ValueError(f"the number of caps n must be a whole number, 1 or more, not {n}")
    if int(n) * int(d) > _MOST_COORDINATES:
        raise ValueError(f"{n:,} centres in R^{d} are too many to hold: n × d can be {_MOST_COORDINATES:,} at most")


def _signed_even_permutations(*values: float) -> Floats:
    signed = list(product(*((value, -value) if value else (0.0,) for value in values)))
    even = [p for p in permutations(range(len(values))) if sum(a > b for a, b in combinations(p, 2)) % 2 == 0]
    return unit_centers([[row[i] for i in order] for order in even for row in signed])
