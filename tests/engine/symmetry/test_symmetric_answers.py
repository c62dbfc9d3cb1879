"""The oracles see every image: a convex hull for equal caps, and otherwise the engine with no symmetry."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Constellation, Region, Symmetry, assess, deepest_point, verify
from sphcov_gui.engine.holes import find_holes, orbits
from sphcov_gui.engine.verdict import symmetric

GROUPS = {
    "cubic rotations": Symmetry.of_rotations("O"),
    "C3 on the left": Symmetry.of_rotations("C3", "left", False),
    "plain rotations": Symmetry.of_rotations(),
    "m-3m": Symmetry.named("m-3m"),
    "C5": Symmetry.named("C5"),
    "a square's": Symmetry.from_matrices([[[0, -1], [1, 0]], [[1, 0], [0, -1]]]),
    "shifts in d = 5": Symmetry.from_matrices([np.roll(np.eye(5), 1, axis=0)]).with_antipodes(),
}
each_group = pytest.mark.parametrize("group", GROUPS.values(), ids=GROUPS)


def centers_for(group, count, seed=0, spread=None):
    points = np.random.default_rng(seed).normal(size=(count, group.dimension))
    if spread:
        points = np.arange(1, group.dimension + 1) + spread * points
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def hull_radius(points):
    return np.degrees(np.arccos(-ConvexHull(points).equations[:, -1].max()))


@each_group
@pytest.mark.parametrize(("count", "spread"), [(9, None), (60, None), (60, 0.8)])
def test_the_radius_and_the_verdicts_are_those_of_all_the_images(group, count, spread):
    centers = centers_for(group, count, spread=spread)
    every = Constellation.from_degrees(group.images(centers), 0)
    radius = -deepest_point(every).margin_deg
    if radius < 89:
        assert radius == pytest.approx(hull_radius(every.centers), abs=1e-7)
    found = deepest_point(Constellation.from_degrees(centers, 0), symmetry=group)
    assert -found.margin_deg == pytest.approx(radius, abs=1e-7)
    for change, verdict in (1e-5, "covered"), (0, "touching"), (-1e-5, "uncovered"), (-radius / 2, "uncovered"):
        caps = Constellation.from_degrees(centers, radius + change)
        answer = verify(caps, symmetry=group)
        assert answer.verdict == verdict == list(assess(caps, symmetry=group))[-1].verdict
        assert answer.point is None or np.degrees(every.depth(answer.point)) > radius + change


@each_group
def test_unequal_caps_in_a_region_that_is_not_symmetric(group):
    caps = Constellation.from_degrees(centers_for(group, 30, 1), np.linspace(0, 25, 30))
    for region in None, Region.cap(np.arange(group.dimension) - 0.5, 25):
        wanted = deepest_point(group.expand(caps).caps, region=region).margin_deg
        assert deepest_point(caps, region=region, symmetry=group).margin_deg == pytest.approx(wanted, abs=1e-7)


def test_crowded_centres_need_only_a_few_of_their_images(monkeypatch):
    monkeypatch.setattr(symmetric, "_ALWAYS_AFFORDABLE", 0)
    group = GROUPS["cubic rotations"]
    centers = centers_for(group, 300, spread=0.1)
    found = deepest_point(Constellation.from_degrees(centers, 0), symmetry=group)
    assert -found.margin_deg == pytest.approx(hull_radius(group.images(centers)), abs=1e-7)


@each_group
def test_no_caps_cover_nothing(group):
    none = Constellation.from_degrees(np.empty((0, group.dimension)), 10)
    assert verify(none, symmetry=group).verdict == "uncovered"
    assert deepest_point(none, symmetry=group).margin_deg == -180


def test_a_group_of_another_dimension_is_refused():
    with pytest.raises(ValueError, match="acts in dimension 3, but the caps are in dimension 4"):
        verify(Constellation.from_degrees(np.eye(4), 10), symmetry=GROUPS["C5"])


@pytest.mark.parametrize("name", ["cubic rotations", "plain rotations", "m-3m", "C5", "a square's"])
@pytest.mark.parametrize("in_zone", [False, True])
def test_each_orbit_of_holes_is_listed_once_with_its_number(name, in_zone, monkeypatch):
    if in_zone:
        monkeypatch.setattr(orbits, "_MOST_IMAGES_WITHOUT_ZONE", 0)
    group = GROUPS[name]
    centers = centers_for(group, 25, 2)
    radius = -deepest_point(Constellation.from_degrees(centers, 0), symmetry=group).margin_deg
    caps = Constellation.from_degrees(centers, 0.85 * radius)
    every = group.expand(caps).caps
    plain, survey = find_holes(every), find_holes(caps, symmetry=group)
    depths = [hole.depth_deg for hole in survey.holes for _ in range(hole.copies)]
    assert survey.complete and depths == pytest.approx([hole.depth_deg for hole in plain.holes], abs=1e-7)
    assert len(survey.holes) == len({round(depth, 5) for depth in depths})
    assert survey.uncovered_share == pytest.approx(plain.uncovered_share)
    for hole in survey.holes:
        nearest, element = divmod(int(every.clearances(hole.point).argmin()), len(caps))[::-1]
        assert nearest in hole.border and (nearest, element) in hole.border_images


@pytest.mark.parametrize(("name", "copies"), [("C3", [1, 1]), ("D3", [2])])
def test_holes_with_one_border_are_images_only_if_the_group_swaps_them(name, copies):
    survey = find_holes(Constellation.from_degrees([[1, 0, 0]], 70), symmetry=Symmetry.named(name))
    assert [hole.copies for hole in survey.holes] == copies


def test_the_weak_spots_of_a_covering_are_all_different():
    group = GROUPS["cubic rotations"]
    caps = Constellation.from_degrees(centers_for(group, 20), 30)
    spots = find_holes(caps, symmetry=group).weak_spots
    assert spots[0].depth_deg == pytest.approx(-deepest_point(caps, symmetry=group).margin_deg)
    assert len({round(spot.depth_deg, 6) for spot in spots}) == len(spots) > 5
    assert {spot.copies for spot in spots} == {48}
