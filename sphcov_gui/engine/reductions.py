"""The reductions that show that it is NP-hard to decide whether caps cover a sphere.

Finding a k-clique in a graph reduces to finding a point of large norm in a polytope. That in turn reduces to finding a
point that some caps leave uncovered. See Section 3 of Petković, Pokrajac and Latecki.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.limits import MAX_CUTTING_DIMENSION, check_cutting
from sphcov_gui.engine.methods import quadratic
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.verdict.verify import verify

__all__ = ["FlatPolytope", "Polytope", "clique_polytope", "far_point", "find_clique", "polytope_caps"]


class FlatPolytope(ValueError):
    """The error for a polytope that is not empty but has no interior.

    A question about such a polytope cannot be reduced to the question whether caps cover a sphere.
    """


@dataclass(frozen=True, eq=False)
class Polytope:
    """An instance of the problem: does the polytope {x: a @ x <= b} contain a point with ‖x‖² > c?

    Attributes
    ----------
    a : (n, d) ndarray
    b : (n,) ndarray
    c : float
    labels : tuple of str
        A description of each constraint, which is a row of `a`.
    """

    a: Floats
    b: Floats
    c: float
    labels: tuple[str, ...]


def polytope_caps(a: ArrayLike, b: ArrayLike, c: float) -> tuple[Constellation, list[int]]:
    """Return the caps that the constraints a @ x <= b cut off the sphere ‖x‖² = c, and each cap's row in `a`.

    A cap is the part of the sphere that one constraint excludes. A constraint that excludes nothing has no cap, and one
    that excludes the whole sphere has a cap of 180°. These are steps 1 and 3 in Algorithm 1 of Petković, Pokrajac and
    Latecki.

    Parameters
    ----------
    a : (n, d) array_like
    b : (n,) array_like
    c : float
        The sphere's squared radius, which must be positive.

    Raises
    ------
    ValueError
        If the shapes do not fit, or a number is not finite.
    """
    normals, offsets = _normalised(a, b, c)
    theta = offsets / math.sqrt(c)
    rows = np.flatnonzero(theta <= 1)
    return Constellation.from_cosines(normals[rows], np.maximum(theta[rows], -1)), rows.tolist()


def far_point(a: ArrayLike, b: ArrayLike, c: float, *, monitor: Monitor | None = None) -> Floats | None:
    """Return a point x with a @ x <= b and ‖x‖² > c, or None if there is none.

    Each constraint cuts a cap off the sphere ‖x‖² = c, and a gap between those caps leads to such a point (Algorithm 1
    of Petković, Pokrajac and Latecki). A gap is missed if all of it is within 1e-9 rad of the caps.

    Parameters
    ----------
    a : (n, d) array_like
    b : (n,) array_like
    c : float
        The sphere's squared radius, which must be positive.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    (d,) ndarray or None

    Raises
    ------
    FlatPolytope
        If the polytope a @ x <= b has points but no interior.
    ValueError
        If the shapes do not fit, a number is not finite, or the problem is too large.

    Examples
    --------
    >>> square = [[1, 0], [-1, 0], [0, 1], [0, -1]]
    >>> far_point(square, [1, 1, 1, 1], 2.1) is None
    True
    """
    normals, offsets = _normalised(a, b, c)
    if (offsets == -np.inf).any():
        return None
    normals, offsets = normals[offsets < np.inf], offsets[offsets < np.inf]
    # Flatness is judged at the polytope's own scale, which may be far from the sphere's.
    sizes = np.sort(np.abs(offsets[offsets != 0]))
    scale = sizes[(len(sizes) - 1) // 2] if len(sizes) else 1.0
    radius = math.sqrt(c)
    try:
        center, room = quadratic.inscribed_ball(normals, offsets / scale)
    except ArithmeticError as error:
        raise ValueError(f"the constraints are too badly scaled: {error}") from None
    if room < -quadratic.FLAT:
        return None
    if room <= quadratic.FLAT:
        raise FlatPolytope("the polytope is flat, and the reduction needs one with an interior")
    least = np.linalg.norm(quadratic.least_point(normals, offsets / scale)) * scale
    if least >= radius * (1 - quadratic.FLAT) and np.linalg.norm(center) * scale > radius:  # step 2
        return center * scale
    hole = verify(polytope_caps(a, b, c)[0], monitor=monitor).point  # step 4
    if hole is None:
        return None
    # The uncovered point is strictly inside the polytope, so move it outwards, half way to the boundary.
    rates = normals @ hole
    wall = (offsets[rates > 0] / rates[rates > 0]).min(initial=3 * radius)
    return np.asarray(hole * (radius + wall) / 2)


def clique_polytope(n: int, edges: Iterable[Sequence[int]], k: int, names: Sequence[str] = ()) -> Polytope:
    """Build a polytope in R^n that has a point with ‖x‖² > n - 1/n exactly when a graph has a k-clique.

    Such a point is near a corner of the cube [-1, 1]^n, and its positive coordinates mark the vertices of a clique.
    The construction is adapted from Lemma 3 of Petković, Pokrajac and Latecki.

    Parameters
    ----------
    n : int
        The number of vertices in the graph, from 2 to 200.
    edges : iterable of (int, int)
        The graph's edges. Its vertices are numbered from 0 to n - 1.
    k : int
        The size of the clique, from 1 to n.
    names : sequence of str, optional
        Names for the graph's vertices, which are used to label the polytope's constraints.

    Raises
    ------
    ValueError
        If an argument is out of range.
    """
    if not 2 <= n <= MAX_CUTTING_DIMENSION:
        raise ValueError(f"the graph must have from 2 to {MAX_CUTTING_DIMENSION} vertices, not {n}")
    if not isinstance(k, (int, np.integer)) or not 1 <= k <= n:
        raise ValueError(f"k must be a whole number from 1 to the number of vertices, {n}, not {k}")
    if len(names) not in (0, n):
        raise ValueError(f"{n} vertices need {n} names or none, not {len(names)}")
    joined = set()
    for number, edge in enumerate(edges, 1):
        if len(edge) != 2 or not all(end in range(n) for end in edge):
            raise ValueError(f"edge {number} is {tuple(edge)}, not a pair of vertices from 0 to {n - 1}")
        joined.add(frozenset(edge))
    names = names or [str(i + 1) for i in range(n)]
    axes = np.eye(n)
    rows = [(axes[i], 1, f"x{i + 1} ≤ 1") for i in range(n)]
    rows += [(0.0 - axes[i], 1, f"x{i + 1} ≥ -1") for i in range(n)]
    rows += [
        (axes[i] + axes[j], 0, f"no edge {names[i]}–{names[j]}: x{i + 1} + x{j + 1} ≤ 0")
        for i, j in combinations(range(n), 2)
        if frozenset((i, j)) not in joined
    ]
    # This bound and the bound on ‖x‖² are looser than the paper's, so that a clique gives the polytope an interior.
    rows.append((-np.ones(n), n + 1 - 2 * k, f"at least {k} chosen: sum of x ≥ {2 * k - n - 1}"))
    a, b, labels = zip(*rows, strict=True)
    return Polytope(np.array(a), np.array(b, dtype=float), n - 1 / n, labels)


def find_clique(
    n: int, edges: Iterable[Sequence[int]], k: int, *, monitor: Monitor | None = None
) -> tuple[int, ...] | None:
    """Return a k-clique of the graph with these `edges` on the vertices 0 to n - 1, or None if it has none.

    The graph is reduced to a set of caps, and the clique is read from a point that they leave uncovered. Raises a
    ValueError if an argument is out of range, or the graph is too large.

    Examples
    --------
    >>> find_clique(4, [(0, 1), (0, 2), (1, 2), (2, 3)], 3)
    (0, 1, 2)
    """
    polytope = clique_polytope(n, edges, k)
    try:
        check_cutting(len(polytope.b), n)
    except ValueError as error:
        raise ValueError(f"a graph of {n} vertices is too large for this route: {error}") from None
    try:
        point = far_point(polytope.a, polytope.b, polytope.c, monitor=monitor)
    except FlatPolytope:  # a clique would satisfy the bound on the sum with 1 to spare, and so leave an interior
        return None
    return None if point is None else tuple(np.flatnonzero(point > 0)[:k].tolist())


def _normalised(a: ArrayLike, b: ArrayLike, c: float) -> tuple[Floats, Floats]:
    """Scale the constraints a @ x <= b so that their normals have length 1, and return the normals and offsets.

    Raises a ValueError if `a` or `b` is malformed. `c` is a squared radius that the caller will use, and is only
    checked to be positive and finite.
    """
    try:
        rows, limits = np.array(a, dtype=float), np.array(b, dtype=float)
    except (TypeError, ValueError):
        raise ValueError("a and b must be rectangular arrays of real numbers") from None
    if rows.ndim != 2 or rows.shape[1] < 2 or limits.shape != rows.shape[:1]:
        raise ValueError(f"a must have shape (n, d) with d >= 2, and b (n,), not {rows.shape} and {limits.shape}")
    wrong = ~(np.isfinite(rows).all(axis=1) & np.isfinite(limits))
    if wrong.any():
        raise ValueError(f"constraint {wrong.argmax() + 1} has a number that is NaN or infinite")
    if not 0 < c < math.inf:
        raise ValueError(f"c must be a positive number, not {c}")
    # A row of zeros gets the offset +inf if its constraint always holds, and -inf if it never does.
    zero = ~rows.any(axis=1)
    rows[zero, 0] = 1
    limits[zero] = np.where(limits[zero] >= 0, np.inf, -np.inf)
    largest = np.abs(rows).max(axis=1)
    rows /= largest[:, None]  # so that squares neither overflow nor vanish
    lengths = np.linalg.norm(rows, axis=1)
    return rows / lengths[:, None], limits / largest / lengths
