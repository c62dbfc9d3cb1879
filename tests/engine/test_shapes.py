import numpy as np
import pytest

from sphcov_gui.engine import shapes
from tests.engine import oracles


@pytest.mark.parametrize(
    ("centers", "count", "degrees"),
    [
        *[(shapes.simplex(d), d + 1, np.degrees(np.arccos(1 / d))) for d in (2, 3, 6)],
        *[(shapes.cube(d), 2**d, np.degrees(np.arccos(d**-0.5))) for d in (2, 3, 5)],
        *[(shapes.cross_polytope(d), 2 * d, np.degrees(np.arccos(d**-0.5))) for d in (2, 3, 6)],
        (shapes.polygon(9), 9, 20),
        (shapes.tetrahedron(), 4, 70.5287794),
        (shapes.octahedron(), 6, 54.7356103),
        (shapes.icosahedron(), 12, 37.3773681),
        (shapes.dodecahedron(), 20, 37.3773681),
        (shapes.cell24(), 24, 45),
        (shapes.cell600(), 120, 22.238756),
    ],
)
def test_regular_shapes_have_their_known_radii(centers, count, degrees):
    assert len(centers) == count
    assert np.linalg.norm(centers, axis=1) == pytest.approx(1, abs=1e-14)
    assert np.degrees(oracles.hull_radius(centers)) == pytest.approx(degrees, abs=1e-6)


def test_each_e8_root_has_the_right_neighbours():
    roots = shapes.e8_roots()
    for row in np.rint(2 * roots @ roots.T).astype(int):
        assert np.bincount(row + 2).tolist() == [1, 56, 126, 56, 1]


def test_fibonacci_is_even():
    assert np.degrees(oracles.hull_radius(shapes.fibonacci(400))) < 8


def test_random_centres_follow_the_seed():
    assert np.array_equal(shapes.random_centers(4, 9, 1), shapes.random_centers(4, 9, 1))
    assert not np.allclose(shapes.random_centers(4, 9, 1), shapes.random_centers(4, 9, 2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: shapes.simplex(1), "dimension"),
        (lambda: shapes.cube(60), "too many"),
        (lambda: shapes.fibonacci(0), "number of caps"),
        (lambda: shapes.random_centers(3, 10**12), "too many"),
        (lambda: shapes.random_centers(3, 5, -1), "seed"),
    ],
)
def test_bad_sizes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
