import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Monitor, shapes
from sphcov_gui.engine.placement.hull import hull_facets, nearest_points
from sphcov_gui.engine.placement.symmetry import Orbits, fixed_subspaces, random_group, random_subgroup


def arrangements(d, n, count):
    rng = np.random.default_rng(d)
    for _ in range(count):
        group = random_group(d, 6, 200, rng)
        yield Orbits.of(group, np.empty((0, d))).filled(fixed_subspaces(group, rng), n, 0.3, rng), rng


@pytest.mark.parametrize("d", [3, 4, 5, 6])
def test_groups_are_closed_and_orbits_are_whole(d):
    for orbits, rng in arrangements(d, 250, 4):
        group = orbits.group
        product = group[rng.integers(len(group))] @ group[rng.integers(len(group))]
        assert (np.abs(group - product).max(axis=(1, 2)) < 1e-9).sum() == 1
        assert product @ product.T == pytest.approx(np.eye(d))
        centers = orbits.moved(0.01 * rng.normal(size=orbits.representatives.shape)).centers
        assert ((centers @ product @ centers.T > 1 - 1e-10).sum(axis=1) == 1).all()
        assert len(Orbits.of(random_subgroup(group, rng), centers)) == len(centers)


@pytest.mark.parametrize(("d", "n"), [(3, 60), (4, 80), (5, 100)])
def test_the_symmetric_walk_finds_the_radius_that_qhull_does(d, n):
    walked = 0
    for orbits, _ in arrangements(d, n, 12):
        centers = orbits.centers
        facets = hull_facets(centers, orbits.group, Monitor())
        if facets is not None:
            walked += 1
            expected = -ConvexHull(centers, qhull_options="QJ").equations[:, -1].max()
            assert nearest_points(centers, facets, np.ones(facets.shape), 1.0)[0] == pytest.approx(expected, abs=1e-5)
    assert walked >= 6


def test_one_sided_centres_have_no_facets():
    half_turns = np.array([np.diag(signs) for signs in ([1.0, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1])])
    centers = Orbits.of(half_turns, np.abs(shapes.random_centers(3, 5))).centers
    assert hull_facets(centers, half_turns, Monitor()) is None
    assert hull_facets(centers, half_turns[:1], Monitor()) is None


def test_distances_and_gradient():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(12, 4)) + np.array([3, 0, 0, 0])
    facets = np.array([rng.permutation(12)[:4] for _ in range(40)])

    def run(points, facets):
        return nearest_points(points, facets, np.ones(facets.shape), 2.0)

    for facet in facets:
        weights = nnls(np.vstack([points[facet].T, np.ones(4)]), np.eye(5)[4])[0]
        expected = np.linalg.norm(weights @ points[facet]) / weights.sum()
        assert run(points, facet[None])[0] == pytest.approx(expected)
    step = 1e-6 * rng.normal(size=points.shape)
    slope = (run(points + step, facets)[1] - run(points - step, facets)[1]) / 2
    assert slope == pytest.approx((run(points, facets)[2] * step).sum(), rel=1e-4)
