# ruff: noqa: F811 (fixtures are imported)
import numpy as np
import pytest

from sphcov_gui.engine import Constellation, deepest_point
from sphcov_gui.engine.verdict import depth_test
from sphcov_gui.engine.verdict.ascent import climb
from tests.engine import oracles
from tests.engine.verdict.backends import (
    backend,  # noqa: F401
    kernel,  # noqa: F401
)


def depth(caps, point):
    return oracles.depths(caps.centers, caps.angles, point)[0]


def test_the_papers_85_caps(backend, pytestconfig):
    table = np.genfromtxt(pytestconfig.rootpath / "assets/examples/four_D_85.csv", delimiter=",")
    deep = deepest_point(Constellation.from_degrees(table[-85:, :4], 30))
    assert deep.margin_deg == pytest.approx(-0.0203215, abs=1e-7)
    assert deep.point == pytest.approx([0.134308, 0.457555, -0.791372, -0.382539], abs=1e-6)
    assert deep.verdict == "uncovered"


@pytest.mark.parametrize(("n", "d"), [(40, 2), (300, 3), (2500, 3), (200, 4), (90, 5), (50, 6), (45, 8), (36, 9)])
def test_the_covering_radius_is_the_hulls(n, d, backend):
    centers = oracles.random_centers(np.random.default_rng(n), n, d)
    caps = Constellation.from_radians(centers, 0.5)
    deep = deepest_point(caps)
    assert deep.margin == pytest.approx(0.5 - oracles.hull_radius(centers), abs=1e-12)
    assert depth(caps, deep.point) == pytest.approx(-deep.margin, abs=1e-15)


def test_awkward_caps_agree_with_brute_force(backend):
    for seed in range(120):
        rng = np.random.default_rng(seed)
        caps = Constellation.from_radians(*oracles.awkward(rng, int(rng.integers(2, 6)), most=7))
        deep, brute = deepest_point(caps), oracles.brute_margin(caps.centers, caps.angles)
        assert depth(caps, deep.point) == pytest.approx(-deep.margin, abs=1e-15), seed
        assert brute - 1e-6 < deep.margin <= brute + 1e-10, seed  # brute force loses digits on nearly equal caps


def test_the_margin_is_found_even_if_climbing_gets_nowhere(monkeypatch):
    monkeypatch.setattr(depth_test, "climb_in", lambda caps, piece, point, *_: point)
    rng = np.random.default_rng(4)
    caps = Constellation.from_radians(oracles.random_centers(rng, 7, 3), rng.uniform(1, 2, 7))
    assert deepest_point(caps).margin == pytest.approx(oracles.brute_margin(caps.centers, caps.angles), abs=2e-10)


def test_caps_smaller_than_the_margin_vanish():
    centers = np.vstack([oracles.cross(3), oracles.cube(3)])
    deep = deepest_point(Constellation.from_degrees(centers, [80] * 6 + [10] * 8))
    assert deep.margin_deg == pytest.approx(80 - np.degrees(np.arccos(3**-0.5)), abs=1e-10)


@pytest.mark.parametrize("apart", [0, 1e-12, 1e-8, 1e-4])
def test_the_deepest_point_of_a_tight_cluster_is_opposite_it(apart):
    deep = deepest_point(Constellation.from_radians(oracles.ring(5, np.pi / 2 - apart), 0))
    assert deep.margin == pytest.approx(apart - np.pi, abs=1e-10)


def test_no_caps():
    deep = deepest_point(Constellation.from_degrees(np.empty((0, 4)), 30))
    assert (deep.verdict, deep.margin_deg, np.linalg.norm(deep.point)) == ("uncovered", -180, 1)


@pytest.mark.parametrize("d", [2, 3, 4, 6])
def test_a_climb_ends_at_a_local_maximum(d):
    rng = np.random.default_rng(d)
    for _ in range(15):
        n = int(rng.integers(1, 30))
        caps = Constellation.from_radians(oracles.random_centers(rng, n, d), rng.uniform(0, 1.5, n))
        start = oracles.random_centers(rng, 1, d)[0]
        top = climb(caps, start)
        around = oracles.unit(top + 1e-6 * rng.normal(size=(300, d)))
        assert depth(caps, top) >= depth(caps, start)
        assert oracles.depths(caps.centers, caps.angles, around).max() <= depth(caps, top) + 1e-14


def test_a_climb_stays_in_its_hole_beside_deeper_ones():
    corner = oracles.unit([1, 1, 1])
    angles = np.arccos(3**-0.5) - np.array([1e-7, 1e-7, 1e-7, 0.1, 0.1, 0.1])
    top = climb(Constellation.from_radians(oracles.cross(3), angles), corner + np.array([3e-8, 0, -2e-8]))
    assert top == pytest.approx(corner, abs=1e-14)


@pytest.mark.parametrize("start", [[1, 0, 0], [1, 1, 0]], ids=["centre", "saddle"])
def test_a_climb_leaves_a_point_with_no_slope(start):
    top = climb(Constellation.from_degrees(oracles.cross(3), 20), start)
    assert np.abs(top) == pytest.approx(3**-0.5, abs=1e-14)


@pytest.mark.parametrize("tilt", [1e-2, 1e-5])
def test_a_climb_follows_a_thin_curved_belt_to_its_widest_place(tilt):
    caps = Constellation.from_radians([[0, 0, 1], [np.sin(tilt), 0, -np.cos(tilt)]], [0.5, np.pi - 0.5 - 2 * tilt])
    top = climb(caps, [0, np.sin(0.5 + tilt), np.cos(0.5 + tilt)])
    assert depth(caps, top) == pytest.approx(1.5 * tilt, abs=1e-12)
