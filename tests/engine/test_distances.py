import numpy as np
import pytest
from scipy import stats

from sphcov_gui.engine import Cancelled, Constellation, Monitor, Region, shapes
from sphcov_gui.engine import distances as module
from sphcov_gui.engine.distances import distances
from sphcov_gui.engine.overlap import overlap
from sphcov_gui.engine.symmetry import Symmetry


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    monkeypatch.setattr(module, "_MOST_SAMPLES", 20_000)


def figures(found):
    return [found.mean_deg, found.rms_deg, found.median_deg, found.p95_deg]


def exact_figures(d, widest):
    """Of the angle from the centre of a cap to a uniform point of it, by quadrature."""
    angles = (np.arange(100_000) + 0.5) / 100_000 * widest
    weights = np.sin(np.radians(angles)) ** (d - 2)
    weights /= weights.sum()
    return [weights @ angles, np.sqrt(weights @ angles**2), *np.interp([0.5, 0.95], weights.cumsum(), angles)]


@pytest.mark.parametrize("d", [2, 3, 4, 7, 12])
def test_one_centre_against_quadrature(d):
    caps = Constellation.from_degrees(np.ones((1, d)), 17)
    for keywords, widest in [
        ({}, 180),
        ({"symmetry": Symmetry.antipodal(d)}, 90),
        ({"region": Region.cap(np.ones(d), 0.01)}, 0.01),
    ]:
        found = distances(caps, **keywords)
        assert figures(found) == pytest.approx(exact_figures(d, widest), abs=1.3 * found.error_deg)
        assert found.error_deg < 0.012 * widest


def test_the_stated_error_is_three_times_the_spread_between_seeds(monkeypatch):
    monkeypatch.setattr(module, "_MOST_SAMPLES", 2000)
    monkeypatch.setattr(module, "_COORDINATES_AT_ONCE", 6000)
    caps = Constellation.from_degrees(shapes.random_centers(3, 40), 0)
    runs = [distances(caps, seed=seed) for seed in range(60)]
    spread = np.std([figures(run) for run in runs], axis=0).max()
    assert np.median([run.error_deg for run in runs]) == pytest.approx(3 * spread, rel=0.35)
    assert figures(distances(caps, seed=7)) == figures(runs[7]) != figures(runs[8])


@pytest.mark.parametrize("region", [None, Region.box((300, 80), (10, 70)), Region.hull(np.eye(3))])
def test_the_curve_against_exact_areas(region):
    centers = shapes.random_centers(3, 60)
    found = distances(Constellation.from_degrees(centers, 0), region=region)
    angles, shares = found.curve(45, points=7)
    exact = [overlap(Constellation.from_degrees(centers, angle), region=region).shares[0] for angle in angles]
    assert shares == pytest.approx(exact, abs=found.share_error)
    assert (angles[0], shares[0], angles[-1], shares[-1]) == (0, 1, 45, 0)


@pytest.mark.parametrize("region", [Region.box(lat=(0, 0)), Region.box(lon=(0, 0), lat=(-90, 90))])
def test_a_line_is_sampled_by_length(region):
    sample = distances(Constellation.from_degrees([[1, 0, 0]], 0), region=region).sample_deg
    assert stats.kstest(sample / sample[-1], "uniform").pvalue > 1e-3


@pytest.mark.parametrize("region", [None, Region.cap([1, 2, 3, 4], 30)])
@pytest.mark.parametrize("spread", [0.05, 10])
def test_the_images_near_the_zone_give_the_distances_of_all(monkeypatch, region, spread):
    symmetry = Symmetry.of_rotations("D3")
    caps = Constellation.from_degrees(spread * shapes.random_centers(4, 300) + np.eye(4)[1], 0)
    expected = distances(symmetry.expand(caps).caps, region=region)
    monkeypatch.setattr(module, "_MOST_COPIES_IN_TREE", 0)
    assert distances(caps, region=region, symmetry=symmetry).sample_deg == pytest.approx(expected.sample_deg)


def test_refusals_and_cancelling():
    caps, monitor = Constellation.from_degrees(np.eye(4), 0), Monitor()
    with pytest.raises(ValueError, match="no centres"):
        distances(caps.subset([]))
    with pytest.raises(ValueError, match="dimension 3"):
        distances(caps, region=Region.box(lat=(0, 10)))
    with pytest.raises(ValueError, match="flat"):
        distances(caps, region=Region.hull(np.eye(4)[:2]))
    monitor.cancel()
    with pytest.raises(Cancelled):
        distances(caps, monitor=monitor)
