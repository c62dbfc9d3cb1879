from itertools import combinations

import numpy as np
import pytest

from sphcov_gui.engine import deepest_point
from sphcov_gui.engine.reductions import FlatPolytope, clique_polytope, far_point, find_clique, polytope_caps
from sphcov_gui.formats import read
from sphcov_gui.resources import ASSETS

SQUARE = [[1, 0], [-1, 0], [0, 1], [0, -1]]


def farthest_by_brute_force(a, b):
    corners = [
        np.linalg.solve(a[rows], b[rows])
        for rows in map(list, combinations(range(len(b)), a.shape[1]))
        if abs(np.linalg.det(a[rows])) > 1e-9
    ]
    return max((x @ x for x in corners if (a @ x <= b + 1e-9).all()), default=None)


@pytest.mark.parametrize("d", [2, 3, 4])
def test_polytopes_against_their_corners(d):
    rng, empty = np.random.default_rng(d), 0
    for _ in range(20):
        a = np.vstack([rng.normal(size=(4, d)) * rng.uniform(0.1, 9, (4, 1)), np.eye(d), -np.ones(d)])
        b = a @ rng.normal(size=d) + rng.uniform(-1.5, 3, len(a))
        greatest = farthest_by_brute_force(a, b)
        if greatest is None:
            empty += 1
            assert far_point(a, b, 1) is None
            continue
        assert far_point(a, b, greatest * 1.001) is None
        for c in greatest * np.array([0.999, 0.6, 1e-4]):
            x = far_point(a, b, c)
            assert (a @ x <= b).all() and x @ x > c
    assert 0 < empty < 20


@pytest.mark.parametrize(
    ("a", "b", "c", "exists"),
    [
        (SQUARE, [1, 1, 1, 1], 2, False),  # the corners only touch the circle
        (SQUARE, [2, -1, 1, 1], 1, True),  # the minimum is exactly c
        (SQUARE, [1, 1, 1, 1], 1e30, False),
        (SQUARE, [1e-12] * 4, 1e-24, True),
        (SQUARE[:3], [1, 1, 1], 1e6, True),
        ([*SQUARE, [0, 0]], [1, 1, 1, 1, 0], 1.5, True),
        ([*SQUARE, [0, 0]], [1, 1, 1, 1, -1], 1.5, False),
        (np.empty((0, 3)), [], 5, True),
    ],
)
def test_edge_cases(a, b, c, exists):
    x = far_point(a, b, c)
    assert (x is not None) == exists
    assert x is None or ((np.array(a) @ x <= b).all() and x @ x > c)


def test_a_flat_polytope_is_refused_though_no_two_rows_are_opposite():
    with pytest.raises(FlatPolytope):
        far_point([[1, 0, 0], [0, 1, 0], [-1, -1, 0]], [0, 0, 0], 1)


def test_cliques_against_brute_force():
    rng, answers = np.random.default_rng(0), set()
    graphs = [(4, [(0, 1), (1, 2), (2, 3), (0, 3)]), (3, []), (2, [(0, 1)])]
    graphs += [(n, [e for e in combinations(range(n), 2) if rng.random() < 0.6]) for n in (3, 4, 5, 6, 7) * 4]
    for n, edges in graphs:
        for k in range(1, n + 1):
            cliques = [c for c in combinations(range(n), k) if set(combinations(c, 2)) <= set(edges)]
            found = find_clique(n, edges, k)
            assert found in (cliques or [None])
            answers.add(found is None)
    assert answers == {True, False}


def test_the_example_is_its_graph_and_the_hole_is_its_triangle():
    reading = read(ASSETS / "examples" / "triangle_graph.csv")
    polytope = clique_polytope(4, [(0, 1), (0, 2), (1, 2), (2, 3)], 3)
    caps, rows = polytope_caps(polytope.a, polytope.b, polytope.c)
    assert reading.centers == pytest.approx(caps.centers)
    assert reading.caps.angles == pytest.approx(caps.angles)
    assert reading.labels == tuple(polytope.labels[row] for row in rows)
    deep = deepest_point(reading.caps)
    assert deep.margin_deg < -0.1
    assert (deep.point > 0).tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: far_point(SQUARE, [1, 1], 1), "shape"),
        (lambda: far_point(SQUARE, [1, np.nan, 1, 1], 1), "constraint 2"),
        (lambda: far_point(SQUARE, [1, 1, 1, 1], 0), "positive"),
        (lambda: find_clique(3, [(0, 3)], 2), "edge 1"),
        (lambda: find_clique(3, [], 4), "k must"),
        (lambda: find_clique(60, [], 4), "too large"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
