import numpy as np
import pytest

from sphcov_gui.engine import Cancelled, Constellation, Monitor, Region, shapes
from sphcov_gui.engine.improve import improve
from sphcov_gui.formats import read
from sphcov_gui.resources import ASSETS
from tests.engine import oracles
from tests.engine.recursion.tree_cases import REGIONS, place


@pytest.fixture
def four_d_85():
    return read(ASSETS / "examples" / "four_D_85.csv").caps


def test_it_closes_the_papers_hole_and_every_step_is_true(four_d_85):
    steps = []
    result = improve(four_d_85, tries=6, on_step=lambda *step: steps.append(step))
    margins = [result.start_margin_deg] + [margin for _, margin in steps]
    assert margins[0] < 0 < margins[1]
    assert margins == sorted(set(margins))
    assert result.margin_deg == margins[-1]
    for centers, margin in steps:
        assert centers.shape == (85, 4)
        assert 30 - np.degrees(oracles.hull_radius(centers)) == pytest.approx(margin, abs=1e-6)


@pytest.mark.parametrize(
    ("centers", "degrees"),
    [
        pytest.param(shapes.polygon(12, 3), 40, id="flat"),
        pytest.param(np.abs(shapes.random_centers(3, 12)), 42, id="one-sided"),
        pytest.param(np.ones((6, 3)), 56, id="all equal"),
        pytest.param(np.eye(4)[:3], 91, id="fewer than d"),
        pytest.param(shapes.random_centers(3, 12), np.linspace(25, 60, 12), id="mixed"),
        pytest.param(shapes.random_centers(3, 5), [120, 35, 45, 55, 60], id="one past 90°"),
        pytest.param(shapes.random_centers(3, 2), [120, 70], id="two"),
    ],
)
def test_awkward_starts_come_to_cover(centers, degrees):
    caps = Constellation.from_degrees(centers, degrees)
    result = improve(caps, tries=14)
    assert result.start_margin_deg < 0 < result.margin_deg
    assert np.degrees(oracles.brute_margin(result.centers, caps.angles)) == pytest.approx(result.margin_deg, abs=1e-4)


def test_arcs_are_laid_end_to_end():
    caps = Constellation.from_degrees(shapes.random_centers(2, 6), [50, 40, 1, 30, 60, 10])
    assert improve(caps).margin_deg == pytest.approx(2)  # five arcs share 10°, and the 1° one is of no use


def test_the_best_arrangement_is_left_alone():
    caps = Constellation.from_degrees(shapes.octahedron(), 55)
    result = improve(caps, tries=30, on_step=lambda *step: pytest.fail("nothing is better"))
    assert np.array_equal(result.centers, caps.centers)


def test_it_is_never_worse():
    rng = np.random.default_rng(0)
    for d in (2, 3, 4) * 5:
        caps = Constellation.from_radians(*oracles.awkward(rng, d, 6))
        result = improve(caps, tries=3)
        assert oracles.brute_margin(result.centers, caps.angles) >= np.radians(result.start_margin_deg) - 1e-7


def test_a_seed_and_a_count_repeat():
    caps = Constellation.from_degrees(shapes.random_centers(3, 15), 35)
    assert np.array_equal(improve(caps, tries=18, seed=2).centers, improve(caps, tries=18, seed=2).centers)


@pytest.mark.parametrize("d", [3, 4])
@pytest.mark.parametrize("shape", [np.array, np.abs, np.round])
def test_one_move_evens_out_many_centres_however_they_are_crowded(d, shape):
    centers = shape(2 * shapes.random_centers(d, 1500))
    result = improve(Constellation.from_degrees(centers, 0), tries=1)
    radius = oracles.hull_radius(result.centers)
    assert result.margin_deg == pytest.approx(-np.degrees(radius))
    assert radius < 0.7 * oracles.hull_radius(shapes.random_centers(d, 1500))


def test_it_stops_at_a_margin_that_is_enough(four_d_85):
    margins = []
    improve(four_d_85, enough_deg=3.2, on_step=lambda _, margin: margins.append(margin))
    assert margins[-2] <= 3.2 < margins[-1]


def test_a_limit_too_short_to_measure_the_start_is_an_error(four_d_85, monkeypatch):
    monkeypatch.setattr("sphcov_gui.engine.improve._QUICK_VERTICES", 0)
    monkeypatch.setattr("sphcov_gui.engine.improve._GRACE", -1)
    with pytest.raises(ValueError, match="too short even to measure the margin of 85 caps"):
        improve(four_d_85, seconds=1e-9)


def test_time_running_out_returns_but_cancelling_raises(four_d_85):
    result = improve(four_d_85, seconds=1e-6)
    assert result.margin_deg >= result.start_margin_deg
    monitor = Monitor()
    with pytest.raises(Cancelled):
        improve(four_d_85, seconds=600, on_step=lambda *step: monitor.cancel(), monitor=monitor)


@pytest.mark.parametrize(
    ("region", "n", "best"),
    [
        pytest.param(Region.cap([1, 2, 3], 0.1), 3, 0.1 * 3**0.5 / 2, id="three discs on a disc"),
        pytest.param(Region.box((0, 1), (-0.5, 0.5)), 4, 2**0.5 / 4, id="four on a square"),
        pytest.param(Region.box((0, 60), (0, 0)), 3, 10, id="a line"),
        pytest.param(Region.cap([1, 0], 40), 4, 10, id="an arc"),
        pytest.param(Region.union([Region.cap(place(0, 0), 5), Region.cap(place(90, 0), 5)]), 2, 5, id="two caps"),
    ],
)
def test_caps_from_anywhere_come_near_the_best_cover_of_a_region(region, n, best):
    caps = Constellation.from_degrees(shapes.random_centers(region.dimension, n), best)
    assert -0.03 * best < improve(caps, region=region, tries=12).margin_deg < 1e-3 * best


@pytest.mark.parametrize("name", REGIONS)
def test_margins_are_those_of_the_region(name):
    region, centers, radius, _ = REGIONS[name]
    result = improve(Constellation.from_radians(centers, radius - 0.01), region=region, tries=2)
    assert result.margin_deg >= result.start_margin_deg == pytest.approx(np.degrees(-0.01))
