import itertools

import numpy as np
import pytest
from scipy.optimize import minimize

from sphcov_gui.engine import Cancelled, Monitor, Symmetry
from sphcov_gui.engine.generate import rotation_set
from sphcov_gui.engine.rotation_sets.energy import soft_maximum
from sphcov_gui.engine.rotation_sets.mesh import SymmetricTriangulation
from tests.engine.oracles import hull_radius


def rotation_radius(found):
    return 2 * np.degrees(hull_radius(found.symmetry.images(found.quaternions)))


@pytest.mark.parametrize(("name", "side", "n"), [("O", "right", 150), ("C5", "left", 301), ("C1", "right", 703)])
def test_a_count_is_met_exactly_and_far_more_thinly_than_by_a_grid(name, side, n):
    found = rotation_set(Symmetry.of_rotations(name, side), n=n, tries=4)
    assert found.quaternions.shape == (n, 4) and found.symmetry.zone.contains(found.quaternions, 1e-9).all()
    assert found.rotation_radius_deg == pytest.approx(rotation_radius(found), abs=1e-7)
    alpha = np.radians(found.rotation_radius_deg)
    assert found.density == pytest.approx(n * found.symmetry.order / 2 * (alpha - np.sin(alpha)) / np.pi)
    assert found.density < 1.95


@pytest.mark.parametrize(("name", "angle"), [("D6", 15), ("C2", 40), ("C1", 150), ("O", 63)])
def test_every_set_that_is_offered_reaches_the_angle(name, angle):
    offered = []
    best = rotation_set(name, rotation_angle_deg=angle, tries=3, on_best=offered.append)
    counts = [len(found.quaternions) for found in offered]
    assert offered[-1] is best and counts == sorted(counts, reverse=True)
    assert all(rotation_radius(found) < angle for found in offered)


@pytest.mark.parametrize(("name", "n"), list(itertools.product(["C1", "C3"], [1, 2, 3, 5])))
def test_so_few_that_they_have_no_triangulation(name, n):
    assert len(rotation_set(name, n=n, tries=1).quaternions) == n


def test_a_cancel_leaves_the_best_so_far_with_the_caller():
    monitor, offered = Monitor(), []
    with pytest.raises(Cancelled):
        rotation_set("O", n=50, monitor=monitor, on_best=lambda found: (offered.append(found), monitor.cancel()))
    assert len(offered) == 1


def test_the_mesh_has_the_covering_radius_even_from_a_poor_guess():
    group, centers = Symmetry.of_rotations("D3"), np.random.default_rng(0).normal(size=(80, 4))
    mesh = SymmetricTriangulation.of(centers, group, 0.05)
    assert mesh.radii.max() == pytest.approx(hull_radius(group.images(mesh.centers)), abs=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_the_energy_of_one_tetrahedron_is_its_smallest_enclosing_ball(seed):
    corners = np.random.default_rng(seed).normal(size=(4, 4)) * [1, 1, 1, seed % 2] * [1, 1, seed % 3, 1]
    index = np.arange(4)

    def energy(points):
        return soft_maximum(points, np.eye(4)[None], index, 0 * index, index[None], 1.0, np.empty(1))

    value, gradient = energy(corners)
    holds = {"type": "ineq", "fun": lambda ball: ball[4] - ((corners - ball[:4]) ** 2).sum(axis=1)}
    assert value == pytest.approx(minimize(lambda ball: ball[4], [0, 0, 0, 0, 30], constraints=holds).fun, abs=1e-4)
    step = 1e-6 * np.random.default_rng(100).normal(size=(4, 4))
    assert (energy(corners + step)[0] - energy(corners - step)[0]) / 2 == pytest.approx(
        (gradient * step).sum(), abs=1e-9
    )
