import numpy as np
import pytest

from sphcov_gui.engine import Cancelled, Constellation, Monitor, Region, shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.engine.holes.survey import find_holes
from sphcov_gui.engine.overlap import overlap
from sphcov_gui.engine.repair import (
    add_cap,
    add_until_covered,
    filling,
    grow_all,
    grow_border,
    move_until_covered,
    redundancy,
    redundant_caps,
)
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.verify import verify
from sphcov_gui.formats import read
from sphcov_gui.resources import ASSETS
from tests.engine import oracles
from tests.engine.holes.hole_cases import cross, four_d_85, icosahedron, joined, ring, rotated, scattered
from tests.engine.holes.region_cases import ON_THE_SPHERE, in_dimension, places


def test_each_repair_closes_four_d_85():
    caps = four_d_85()
    (hole,) = find_holes(caps).holes
    everywhere, locally = grow_all(caps), grow_border(caps, hole)
    once, repeatedly = add_cap(caps, hole.point), add_until_covered(caps)
    for repaired in (everywhere, locally, once, repeatedly):
        assert verify(repaired).verdict == "covered"
        assert np.array_equal(repaired.centers[:85], caps.centers)
    assert np.array_equal(everywhere.angles, np.radians([30.02033] * 85))
    assert np.flatnonzero(locally.angles != caps.angles).tolist() == [35, 49, 62, 81]
    assert once.angles.tolist() == repeatedly.angles.tolist() == [caps.angles[0]] * 86


@pytest.mark.parametrize("caps", [cross(3, 0), cross(4, 1e-5), scattered(0, 30, 3, 0, 20), scattered(1, 9, 2, 0)])
def test_growing_all_leaves_next_to_nothing_to_spare(caps):
    grown = grow_all(caps)
    assert 1e-9 < deepest_point(grown).margin < np.radians(1.01e-4)
    assert np.ptp(grown.angles - caps.angles) < 1e-13
    assert grow_all(grown) is grown


def test_growing_a_border_closes_that_hole_and_no_less_would():
    caps = scattered(2, 70, 3, 8, 22)
    holes = find_holes(caps).holes
    assert len(holes) > 5
    for hole in holes:
        grown = grow_border(caps, hole)
        growth = np.degrees(grown.angles - caps.angles)
        assert tuple(np.flatnonzero(growth)) == hole.border
        assert hole.depth_deg < growth.max() < hole.depth_deg + 1.01e-4
        assert not any(set(left.border) <= set(hole.border) for left in find_holes(grown).holes)


@pytest.mark.parametrize(("angles", "added"), [([], 30), ([0, 0], 30), ([0, 0, 7], 7), ([50, 10, 20], 20)])
def test_an_added_cap_has_the_usual_angle(angles, added):
    caps = add_cap(Constellation.from_degrees(np.eye(3)[: len(angles)], angles), [0, -2, 0])
    assert (caps.centers[-1].tolist(), caps.angles[-1]) == ([0, -1, 0], np.radians(added))


@pytest.mark.parametrize("point", [[0, 0, 0], [1, 0], [np.nan, 0, 1], "north"])
def test_a_bad_centre_is_refused(point):
    with pytest.raises(ValueError, match="3 finite numbers"):
        add_cap(cross(3, 1), point)


@pytest.mark.parametrize(
    "caps", [ring(0, 1), cross(3, 0), scattered(0, 3, 2, 9), scattered(1, 50, 3, 13, 20), scattered(2, 60, 4, 33)]
)
def test_every_added_cap_is_needed(caps):
    assert_covers_with_none_to_spare(caps, add_until_covered(caps))


def assert_covers_with_none_to_spare(given, repaired, **question):
    assert np.array_equal(repaired.centers[: len(given)], given.centers)
    assert verify(repaired, **question).verdict == "covered"
    for k in range(len(given), len(repaired))[:25]:
        assert verify(repaired.subset(np.arange(len(repaired)) != k), **question).verdict != "covered"


@pytest.mark.parametrize("d", [3, 4, 5])
@pytest.mark.parametrize("listed", [True, False])
def test_a_cap_taken_from_a_tight_covering_is_replaced_by_one(d, listed, monkeypatch):
    caps = read(ASSETS / "examples" / f"covering_30_d{d}.csv").caps
    if not listed:
        monkeypatch.setattr(filling, "most_vertices", lambda d: 1)
    for k in (0, len(caps) // 2, len(caps) - 1):
        repaired = add_until_covered(caps.subset(np.arange(len(caps)) != k))
        assert len(repaired) == len(caps) and verify(repaired).verdict == "covered"


def test_one_cap_takes_several_small_holes():
    """The octahedron's holes are at a cube's corners, and a cap of 54° reaches two of those but not three."""
    assert len(add_until_covered(Constellation.from_degrees(shapes.octahedron(), 54))) == 6 + 4


def test_the_count_of_added_caps_is_reported_as_it_rises():
    texts = []
    caps = scattered(0, 200, 3, 4)
    repaired = add_until_covered(caps, Monitor(lambda text, *_: texts.append(text)))
    counts = [int(text.split()[2].replace(",", "")) for text in texts if text.endswith("so far")]
    assert len(set(counts)) > 4 and counts[:-1] == sorted(counts[:-1]) and counts[-1] == len(repaired) - 200


def test_moving_closes_the_papers_hole_with_a_small_move():
    caps = four_d_85()
    moved = move_until_covered(caps)
    assert np.array_equal(moved.angles, caps.angles) and oracles.hull_radius(moved.centers) < caps.angles[0]
    assert np.degrees(angle_between(moved.centers, caps.centers).max()) < 0.5
    assert move_until_covered(moved) is moved


def test_moving_does_not_rearrange_uneven_caps_for_the_sake_of_a_small_hole():
    centers = shapes.random_centers(3, 300)
    caps = Constellation.from_radians(centers, 0.98 * oracles.hull_radius(centers))
    moved = move_until_covered(caps)
    assert oracles.hull_radius(moved.centers) < caps.angles[0]
    assert angle_between(moved.centers, centers).max() < 0.1 * caps.angles[0]


def test_moving_says_why_it_cannot_cover():
    with pytest.raises(ValueError, match=r"only 40% of the sphere's area"):
        move_until_covered(Constellation.from_degrees(shapes.octahedron(), 30))
    with pytest.raises(ValueError, match=r"still have to grow by 1\.4%"):  # no six caps under 54.74° cover
        move_until_covered(Constellation.from_degrees(shapes.random_centers(3, 6), 54))


@pytest.mark.parametrize(
    ("caps", "region"),
    [
        (scattered(0, 120, 2, 1, 4), None),
        (scattered(1, 150, 3, 15), None),
        (scattered(2, 150, 3, 2, 25), ON_THE_SPHERE["wide box"]),
        (scattered(3, 100, 4, 41), None),
        (scattered(4, 30, 3, 20, 100), None),
        (joined(icosahedron(37.3773681406), icosahedron(9), rotated(icosahedron(30))), None),
        (Constellation.from_degrees(places(*np.random.default_rng(0).random((100, 2)) * 1e-3), 1.5e-4), None),
    ],
)
def test_subdivision_agrees_with_the_verifier(caps, region, monkeypatch):
    monkeypatch.setattr(redundancy, "_WORTH_COMPILING", np.inf)
    slowly = redundant_caps(caps, region=region)
    monkeypatch.setattr(redundancy, "_WORTH_COMPILING", 0)
    assert redundant_caps(caps, region=region) == slowly and 0 < len(slowly) < len(caps)


def test_hopeless_repairs_are_refused_and_long_ones_can_be_cancelled():
    with pytest.raises(ValueError, match=r"0\.01° would take about .* grow the caps"):
        add_until_covered(ring(5, 0.01))
    with pytest.raises(ValueError, match="no caps"):
        grow_all(ring(0, 1))
    monitor = Monitor(lambda text, *_: "Adding caps: 0" not in text and monitor.cancel())
    with pytest.raises(Cancelled):
        add_until_covered(ring(5, 3), monitor)


@pytest.mark.parametrize(("d", "n", "low", "high"), [(2, 15, 5, 40), (3, 35, 5, 40), (4, 30, 20, 70)])
def test_a_cap_is_redundant_when_removing_it_changes_no_hole(d, n, low, high):
    def outline(survey, names):
        return [(round(hole.depth_deg, 6), names[list(hole.border)].tolist()) for hole in survey.holes]

    caps, names = scattered(5, n, d, low, high), np.arange(n)
    before = outline(find_holes(caps, weak_spots=False), names)
    same = []
    for cap in range(n):
        after = outline(find_holes(caps.subset(names != cap), weak_spots=False), names[names != cap])
        if after == before:
            same.append(cap)
    assert 0 < len(same) < n and redundant_caps(caps) == tuple(same)


def test_redundancy_in_degenerate_cases():
    assert redundant_caps(icosahedron(38)) == redundant_caps(ring(0, 1)) == redundant_caps(ring(1, 180)) == ()
    assert redundant_caps(rotated(joined(icosahedron(20), icosahedron(20).subset([3])))) == (3, 12)
    assert redundant_caps(Constellation.from_degrees([[1, 0, 0], [1, 0.1, 0], [0, 1, 0]], [20, 0, 0])) == (1,)
    assert redundant_caps(rotated(ring(4, 90))) == (0, 1, 2, 3)  # the rest touch
    assert redundant_caps(joined(ring(1, 180), icosahedron(38))) == tuple(range(13))
    # The others leave only pinholes, and the last cap holds one of them.
    assert redundant_caps(add_cap(cross(3, 1e-5), [1, 1, 0.9])) == ()


REGIONAL = [
    (scattered(0, 9, 2, 3, 12), in_dimension(2)["crossing"]),
    (scattered(1, 60, 3, 9, 16), ON_THE_SPHERE["comb"]),
    (scattered(2, 60, 3, 12), ON_THE_SPHERE["box"]),
    (scattered(3, 45, 4, 30), in_dimension(4)["cap"]),
]


@pytest.mark.parametrize(("caps", "region"), REGIONAL)
def test_repairs_cover_the_region_and_no_more(caps, region):
    grown, added = grow_all(caps, region=region), add_until_covered(caps, region=region)
    assert 1e-9 < deepest_point(grown, region=region).margin < np.radians(1.01e-4)
    assert verify(added, region=region).verdict == "covered" and verify(added).verdict == "uncovered"
    assert region.contains(added.centers[len(caps) :]).all()
    assert_covers_with_none_to_spare(caps, added, region=region)


@pytest.mark.parametrize(("caps", "region"), REGIONAL)
def test_growing_a_border_closes_a_hole_at_the_edge(caps, region):
    holes = find_holes(caps, region=region).holes
    assert any(hole.at_edge for hole in holes)
    for hole in holes[:4]:
        grown = grow_border(caps, hole, region=region)
        assert np.degrees(grown.angles - caps.angles).max() < hole.depth_deg + 1.01e-4
        for left in find_holes(grown, region=region, weak_spots=False).holes:
            others = (other for other in holes if other is not hole)
            assert any(left.point @ other.point >= np.cos(other.reach) - 1e-6 for other in others)


def test_caps_beyond_the_edge_grow_where_they_are_nearest():
    caps = Constellation.from_degrees(places((-20, 0), (60, 0), (180, 0)), 10)
    region = Region.box(lon=(0, 40), lat=(-1, 1))
    (hole,) = find_holes(caps, region=region).holes
    grown = grow_border(caps, hole, region=region)
    assert hole.border == () and np.flatnonzero(grown.angles > caps.angles).tolist() == [0, 1]
    assert verify(grown, region=region).verdict == "covered"


@pytest.mark.parametrize(
    ("caps", "region"), [(caps.subset(range(9)).grown(0.5), region) for caps, region in REGIONAL[:3]]
)
def test_a_cap_is_redundant_in_a_region_when_the_uncovered_share_stays(caps, region):
    def bare(some):
        return overlap(some, region=region).shares[0]

    before, names = bare(caps), np.arange(len(caps))
    same = tuple(cap for cap in names if bare(caps.subset(names != cap)) < before + 1e-12)
    assert len(redundant_caps(caps)) < len(same) < len(caps) and redundant_caps(caps, region=region) == same


def test_tiny_caps_are_redundant_only_when_the_others_hold_them():
    caps = Constellation.from_degrees(places((0, 0), *(1e-3 * shapes.polygon(6))), 1.001e-3)
    assert redundant_caps(caps) == (0,) and redundant_caps(caps.grown(-np.radians(2e-6))) == ()


def test_random_centres_are_not_the_samples_that_estimate_the_work():
    caps = Constellation.from_degrees(shapes.random_centers(3, 5000), 0.5)
    with pytest.raises(ValueError, match=r"would take about 1\d0,000 more"):
        add_until_covered(caps)


def test_in_high_dimensions_caps_are_added_in_batches_or_refused_at_once():
    assert verify(add_until_covered(scattered(0, 30, 5, 45))).verdict == "covered"
    with pytest.raises(ValueError, match="in dimension 8 placing so many would take too long"):
        add_until_covered(scattered(0, 100, 8, 35))
