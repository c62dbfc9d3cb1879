import numpy as np
import pytest

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.engine.recursion.nodes import root
from sphcov_gui.engine.recursion.witness import find_uncovered_point, step_inside
from tests.engine.recursion.tree_cases import SYMMETRIC, clearances, cross, hull_hole, planted, surrounding

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("d", [2, 3, 4])
@pytest.mark.parametrize("depth", [1e-3, 1e-6, 1e-8])
def test_algorithm_5_finds_a_planted_hole(d, depth):
    caps, hole = planted(np.random.default_rng(d), d, depth, extra=2)
    point = find_uncovered_point(caps)
    assert clearances(caps, point).min() > depth / 60
    assert np.linalg.norm(point - hole) < 30 * depth


@pytest.mark.parametrize("d", [2, 3, 4])
def test_algorithm_5_finds_a_point_only_below_the_covering_radius(d):
    centers = surrounding(np.random.default_rng(d), d, 6)
    radius, _ = hull_hole(centers)
    assert find_uncovered_point(Constellation.from_radians(centers, radius)) is None
    for angle in (radius - 1e-5, radius / 2, 0):
        caps = Constellation.from_radians(centers, angle)
        assert clearances(caps, find_uncovered_point(caps)).min() > 0


def test_with_no_caps_any_point_will_do():
    caps = Constellation.from_degrees(np.empty((0, 3)), 30)
    assert np.linalg.norm(step_inside(caps, find_uncovered_point(caps))) == pytest.approx(1)


@pytest.mark.parametrize("name", SYMMETRIC)
@pytest.mark.parametrize("depth", [1e-3, 1e-7])
def test_a_step_inside_gains_a_fair_part_of_the_depth(name, depth):
    centers, radius = SYMMETRIC[name]
    caps, hole = Constellation.from_radians(centers, radius - depth), hull_hole(centers)[1]
    leaf = root(caps).locate(hole)
    point = step_inside(caps, leaf.lift_to_root(leaf.boundary_point())[-1])
    assert clearances(caps, point).min() > depth / 5
    assert np.linalg.norm(point - hole) < 30 * depth


def test_a_step_inside_leaves_the_point_where_two_caps_touch():
    caps = Constellation.from_degrees([[1, 0, 0], [0, 1, 0]], 45)
    assert clearances(caps, step_inside(caps, np.array([1, 1, 0]) / np.sqrt(2))).min() > 0.1


def test_a_step_inside_does_not_jump_a_thin_cap():
    caps = Constellation.from_degrees([[0, -1], [1, 1e-3]], [90, 1e-6])
    assert 0 < step_inside(caps, [1, 0])[1] < 1e-3


@pytest.mark.parametrize("point", [[1, 0, 0], np.ones(3) / np.sqrt(3)])
def test_there_is_no_step_from_a_point_that_borders_no_hole(point):
    with pytest.raises(ValueError, match="no hole"):
        step_inside(Constellation.from_radians(cross(3), np.arccos(3**-0.5)), point)
