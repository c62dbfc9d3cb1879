"""The reductions in Section 3 of the paper: from k-clique to norm maximisation on a polytope, and on to covering."""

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
    """The error for a polytope that is not empty but has no interior, which the paper's Algorithm 1 does not allow."""


@dataclass(frozen=True, eq=False)
class Polytope:
    """An instance of the problem: does the polytope {x: a @ x <= b} contain a point with ‖x‖² > c?

    Attributes
    ----------
    a : (n, d) ndarray
    b : (n,) ndarray
    c : float
    labels : tuple of str
        One for each row.
    """

    a: Floats
    b: Floats
    c: float
    labels: tuple[str, ...]


def polytope_caps(a: ArrayLike, b: ArrayLike, c: float) -> tuple[Constellation, list[int]]:
    """Algorithm 1, steps 1 and 3: the cap that each constraint cuts off the sphere ‖x‖² = c, and the row of each.

    A constraint that cuts nothing off has no cap. One that cuts off everything has a cap of 180°.

    Parameters
    ----------
    a : (n, d) array_like
    b : (n,) array_like
    c : float
        Positive.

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
    """Algorithm 1: a point with a @ x <= b and ‖x‖² > c, or None.

    Caps that only touch count as covering, so a polytope that passes the sphere by less than 1e-9 rad gives None.

    Parameters
    ----------
    a : (n, d) array_like
    b : (n,) array_like
    c : float
        Positive.
    monitor : Monitor, optional
        Follows the work, and can cancel it.

    Returns
    -------
    (d,) ndarray or None

    Raises
    ------
    FlatPolytope
        If the polytope has points but no interior.
    ValueError
        If the shapes do not fit, a number is not finite, or the question is too large.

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
    """Lemma 3: a polytope that has a far point exactly when the graph on vertices 0 to n - 1 has a k-clique.

    A far point is near a corner of the cube, and its positive coordinates are a clique. The paper's bounds are
    loosened, to ‖x‖² > n - 1/n and sum(x) >= 2k - n - 1, since with its own a clique's polytope can be flat.

    Parameters
    ----------
    n : int
        From 2 to 200.
    edges : iterable of (int, int)
    k : int
        From 1 to n.
    names : sequence of str, optional
        Of the vertices, for the labels.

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
    rows.append((-np.ones(n), n + 1 - 2 * k, f"at least {k} chosen: sum of x ≥ {2 * k - n - 1}"))
    a, b, labels = zip(*rows, strict=True)
    return Polytope(np.array(a), np.array(b, dtype=float), n - 1 / n, labels)


def find_clique(
    n: int, edges: Iterable[Sequence[int]], k: int, *, monitor: Monitor | None = None
) -> tuple[int, ...] | None:
    """k vertices that are all joined to one another, read from an uncovered point, or None.

    The arguments are those of `clique_polytope`. Raises a ValueError if one is out of range or the graph too large.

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
    """Scale the constraints a @ x <= b to unit normals, and return the normals and the offsets.

    A row of zeros gets the offset +inf if it always holds, and -inf if it never does.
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
    zero = ~rows.any(axis=1)
    rows[zero, 0] = 1
    limits[zero] = np.where(limits[zero] >= 0, np.inf, -np.inf)
    largest = np.abs(rows).max(axis=1)
    rows /= largest[:, None]  # so that squares neither overflow nor vanish
    lengths = np.linalg.norm(rows, axis=1)
    return rows / lengths[:, None], limits / largest / lengths
