import numpy as np
import pytest

from sphcov_gui.engine import Cancelled, Constellation, Monitor
from sphcov_gui.engine.holes import rim_sweep
from sphcov_gui.engine.holes.arcs import exposed_arcs, hole_areas
from tests.engine.holes.hole_cases import cross, icosahedron, joined, ring, rotated, scattered


def along(arcs, share):
    return arcs.at(np.arange(len(arcs)), arcs.start + share * (arcs.stop - arcs.start))


def assert_closed_boundary(caps, within=1e-12):
    arcs = exposed_arcs(caps)
    assert (arcs.stop > arcs.start).all()
    for share in (0, 0.5, 1):
        assert max(abs(caps.clearances(point).min()) for point in along(arcs, share)) < within
    assert np.abs(along(arcs, 1) - along(arcs, 0)[arcs.following]).max() < within
    assert (arcs.hole == arcs.hole[arcs.following]).all()
    return arcs


@pytest.mark.parametrize(("n", "low", "high"), [(4, 20, 100), (30, 3, 30), (150, 1, 15), (300, 4, 4)])
def test_arcs_are_exactly_the_bare_points_of_the_rims(n, low, high):
    caps = scattered(n, n, 3, low, high)
    arcs = assert_closed_boundary(caps)
    phi = np.linspace(0, 2 * np.pi, 200, endpoint=False) + 0.01
    for cap, (center, angle) in enumerate(zip(caps.centers, caps.angles, strict=True)):
        own = np.flatnonzero(arcs.cap == cap)
        u, v = rim_sweep.rim_frames(center[None])
        points = np.cos(angle) * center + np.sin(angle) * (np.outer(np.cos(phi), u) + np.outer(np.sin(phi), v))
        bare = (points @ caps.centers.T < np.cos(caps.angles) + 1e-12).all(axis=1)
        listed = ((phi[:, None] - arcs.start[own]) % (2 * np.pi) < (arcs.stop - arcs.start)[own]).any(axis=1)
        assert (bare == listed).all()


def near_a_pole(seed, size):
    """A cap of nearly 180°, and small caps in the disc that it leaves."""
    rng = np.random.default_rng(seed)
    centers = np.vstack([[0, 0, -1], np.column_stack([rng.uniform(-size, size, (70, 2)), np.ones(70)])])
    return rotated(Constellation.from_radians(centers, np.r_[np.pi - size, rng.uniform(0.05, 0.2, 70) * size]))


@pytest.mark.parametrize(
    "caps",
    [
        joined(scattered(1, 80, 3, 2, 15), scattered(2, 1, 3, 120)),
        joined(scattered(3, 80, 3, 2, 15), scattered(4, 20, 3, 0, 1e-5)),
        rotated(ring(60, 90 - 1e-5)),
        rotated(ring(200, 40, height=0.3)),
        near_a_pole(5, 1e-3),
        near_a_pole(6, 1e-6),
    ],
)
def test_neighbours_from_the_hull_give_what_all_pairs_give(caps, monkeypatch):
    arcs = assert_closed_boundary(caps, 4e-9)  # the smallest caps leave passages narrower than the tolerance
    monkeypatch.setattr(rim_sweep, "_MOST_CAPS_WITHOUT_HULL", len(caps))
    plain = exposed_arcs(caps)
    assert np.array_equal(arcs.cap, plain.cap)
    assert np.array_equal(arcs.hole, plain.hole)
    assert arcs.stop == pytest.approx(plain.stop, abs=1e-12)


@pytest.mark.parametrize("depth", [1e-3, 1e-5, 2e-7])
def test_a_pinhole_is_an_equilateral_triangle(depth):
    caps = rotated(cross(3, depth))
    arcs = assert_closed_boundary(caps, 1e-14)
    assert np.bincount(arcs.hole).tolist() == [3] * 8
    assert hole_areas(arcs) == pytest.approx([3 * 3**0.5 * np.radians(depth) ** 2] * 8, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    "caps", [cross(3, 0), cross(3, 1e-8), icosahedron(38), ring(2, 90), ring(50, 90), ring(1, 180), ring(0, 1)]
)
def test_no_arcs_without_a_hole_or_without_caps(caps):
    assert len(exposed_arcs(rotated(caps))) == 0


@pytest.mark.parametrize("seed", range(5))
def test_tangent_rims_separate_holes(seed):
    caps = rotated(Constellation.from_degrees(cross(3, 0).centers, 45), seed)
    arcs = assert_closed_boundary(caps, 1e-7)
    assert hole_areas(arcs) == pytest.approx([(4 - 12 * (1 - 0.5**0.5)) * np.pi / 8] * 8)
    chain = rotated(ring(60, 3), seed)
    assert hole_areas(exposed_arcs(chain)) == pytest.approx([np.pi * (2 - 60 * (1 - np.cos(np.pi / 60)))] * 2)


@pytest.mark.parametrize("n", [5, 60])
def test_many_rims_through_the_corners_of_a_lune(n):
    phi = np.linspace(0, 2, n)
    caps = rotated(Constellation.from_degrees(np.column_stack([np.cos(phi), np.sin(phi), 0 * phi]), 90))
    assert hole_areas(assert_closed_boundary(caps, 1e-8)) == pytest.approx([2 * (np.pi - 2)])


@pytest.mark.parametrize("offset", [0, 1e-15, 1e-12, 2e-11, 1e-10, 1e-8])
def test_nearly_doubled_caps_change_nothing(offset):
    caps = scattered(7, 90, 3, 5, 18)
    noise = offset * np.random.default_rng(0).normal(size=(90, 3))
    doubled = joined(caps, Constellation.from_radians(caps.centers + noise, caps.angles))
    areas = [np.sort(hole_areas(exposed_arcs(each))) for each in (caps, doubled)]
    assert areas[1] == pytest.approx(areas[0], abs=1e-6)


@pytest.mark.parametrize("height", [0, 0.3])
def test_a_ring_in_which_every_cap_overlaps_hundreds(height):
    caps = rotated(ring(3000, 40, height))
    arcs = exposed_arcs(caps)
    assert np.bincount(arcs.hole).tolist() == [3000, 3000]
    radii = np.radians(50) + np.arctan(height) * np.array([-1, 1])
    assert np.sort(hole_areas(arcs)) == pytest.approx(2 * np.pi * (1 - np.cos(radii)), rel=1e-5)


def test_belts_and_islands_share_their_label():
    poles = Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 20)
    caps = rotated(joined(poles, ring(12, 16), ring(5, 4, height=1), ring(3, 4, height=-1)))
    arcs = exposed_arcs(caps)
    sides = sorted(sorted(set(arcs.cap[arcs.hole == label].tolist())) for label in set(arcs.hole))
    assert sides == [[0, *range(2, 19)], [*range(1, 14), 19, 20, 21]]


def test_other_dimensions_are_refused_and_a_cancelled_monitor_stops():
    with pytest.raises(ValueError, match="d = 4"):
        exposed_arcs(cross(4, 1))
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        exposed_arcs(cross(3, 1), monitor)
