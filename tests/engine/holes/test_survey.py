import numpy as np
import pytest
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Cancelled, Constellation, Monitor
from sphcov_gui.engine.holes import one_by_one
from sphcov_gui.engine.holes.arcs import ArcHoles
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.holes.regional import pieces
from sphcov_gui.engine.holes.survey import find_holes
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.exact import is_uncovered
from tests.engine.holes.hole_cases import (
    clearances,
    cross,
    flood_fill,
    four_d_85,
    icosahedron,
    joined,
    refuse_the_whole_polytope,
    ring,
    rotated,
    samples,
    scattered,
    unit,
)


def depths(holes):
    return [hole.depth_deg for hole in holes]


def borders(holes):
    return [hole.border for hole in holes]


def test_four_d_85_has_one_hole():
    survey = find_holes(four_d_85())
    (hole,) = survey.holes
    assert (hole.border, hole.area, survey.complete, survey.weak_spots) == ((35, 49, 62, 81), None, True, ())
    assert hole.depth_deg == pytest.approx(0.0203215, abs=1e-7)
    assert hole.point == pytest.approx([0.134308, 0.457555, -0.791372, -0.382539], abs=1e-6)


def test_the_icosahedron_has_twenty_holes_or_twenty_weak_spots():
    short, spare = find_holes(rotated(icosahedron(37))), find_holes(rotated(icosahedron(38)))
    assert depths(short.holes) == pytest.approx([0.3773681] * 20, abs=1e-7)
    assert (spare.holes, spare.uncovered_share, spare.complete) == ((), 0, True)
    assert depths(spare.weak_spots) == pytest.approx([-0.6226319] * 20, abs=1e-7)
    faces = sorted(tuple(sorted(face)) for face in ConvexHull(icosahedron(37).centers).simplices.tolist())
    assert borders(short.holes) == borders(spare.weak_spots) == faces


@pytest.mark.parametrize("d", [2, 3, 4, 6])
@pytest.mark.parametrize("depth", [1e-2, 1e-5, 2e-7])
def test_every_orthant_of_the_cross_polytope_has_its_hole(d, depth):
    caps = rotated(cross(d, depth))
    survey = find_holes(caps)
    assert survey.complete and len(set(borders(survey.holes))) == 2**d
    assert depths(survey.holes) == pytest.approx([depth] * 2**d, rel=1e-5)
    assert all(is_uncovered(caps, hole.point) and len(hole.border) == d for hole in survey.holes)
    # The corners of a regular simplex are d - 1 times as far as its faces.
    assert survey.holes[0].reach == pytest.approx((d - 1) * np.radians(depth), rel=1e-2, abs=1e-9 * d)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("d", "n", "low", "high"), [(2, 12, 2, 25), (3, 6, 10, 95), (3, 60, 3, 24), (3, 80, 15, 15), (4, 40, 20, 52)]
)
def test_against_sampling_and_flood_fill(seed, d, n, low, high):
    caps = scattered(seed, n, d, low, high)
    survey = find_holes(caps)
    points = samples(d, 20_000)
    table = clearances(caps, points)
    bare = table.min(axis=1) > 0
    if d <= 3:
        assert survey.uncovered_share == pytest.approx(bare.mean(), abs=0.012)
    if not survey.holes:
        assert not bare.any()
        return
    assert survey.complete
    assert survey.holes[0].depth_deg == pytest.approx(-deepest_point(caps).margin_deg, abs=1e-6)
    assert depths(survey.holes) == pytest.approx(sorted(depths(survey.holes), reverse=True))
    label = flood_fill(caps, np.vstack([[hole.point for hole in survey.holes], points[bare]]))
    own, label = label[: len(survey.holes)], label[len(survey.holes) :]
    assert len(set(own)) == len(own), "a region is listed twice"
    for hole, piece in zip(survey.holes, own, strict=True):
        inside = table[bare][label == piece]
        assert hole.depth_deg == pytest.approx(np.degrees(caps.clearances(hole.point).min()), abs=1e-12)
        assert np.degrees(inside.min(axis=1)).max(initial=0) <= hole.depth_deg + 1e-6
        assert set(inside.argmin(axis=1)) <= set(hole.border)
    for piece in np.setdiff1d(label, own):  # pieces that the fill could not join must still fit some hole
        inside = table[bare][label == piece]
        nearest, deep = set(inside.argmin(axis=1)), np.degrees(inside.min(axis=1).max())
        assert any(nearest <= set(hole.border) and deep <= hole.depth_deg + 1e-6 for hole in survey.holes)


@pytest.mark.parametrize("seed", range(12))
def test_the_polytope_and_the_arcs_find_the_same_holes(seed):
    caps = joined(scattered(seed, 10 + 9 * seed, 3, 2, 30 - seed), scattered(seed + 50, 1, 3, 10 + 13 * seed))
    by_arcs, by_polytope = ArcHoles(caps, Monitor()), PolytopeHoles.of(caps, Monitor(), 10**6)
    assert sorted(map(list, by_arcs.borders)) == sorted(map(list, by_polytope.borders))


@pytest.mark.parametrize(("d", "angles"), [(2, (1, 12)), (3, (8, 25)), (4, (30, 50)), (5, (45, 60))])
def test_rotation_reordering_and_duplication_change_nothing(d, angles):
    caps = scattered(1, 50, d, *angles)
    order = np.random.default_rng(0).permutation(np.r_[:50, :10])
    before, after = find_holes(caps).holes, find_holes(rotated(caps.subset(order))).holes
    assert before and depths(after) == pytest.approx(depths(before), abs=1e-7)
    assert borders(after) == [tuple(np.flatnonzero(np.isin(order, hole.border))) for hole in before]
    if d <= 3:
        assert [(h.area, h.reach) for h in after] == [pytest.approx((h.area, h.reach)) for h in before]


@pytest.mark.parametrize("d", [2, 3, 4, 9, 40])
@pytest.mark.parametrize("angle", [0, 1e-6, 30, 90, 150, 180 - 1e-5])
def test_one_cap_leaves_the_disc_opposite(d, angle):
    caps = scattered(0, 1, d, angle)
    survey = find_holes(caps)
    (hole,) = survey.holes
    radius = np.radians(180 - angle)
    assert survey.complete and hole.border == (0,)
    assert hole.point == pytest.approx(-caps.centers[0], abs=1e-9)
    assert hole.reach == pytest.approx(radius, rel=1e-6)
    area = 2 * radius if d == 2 else 4 * np.pi * np.sin(radius / 2) ** 2
    assert hole.area == (pytest.approx(area, rel=1e-6, abs=0) if d <= 3 else None)


@pytest.mark.parametrize("d", [2, 3, 4, 5])
@pytest.mark.parametrize("gap", [20, 1e-5])
def test_a_belt_is_one_hole_except_on_the_circle(d, gap):
    caps = rotated(Constellation.from_degrees([np.eye(d)[0], -np.eye(d)[0]], [120 - gap, 60]))
    survey = find_holes(caps)
    assert survey.complete and borders(survey.holes) == [(0, 1)] * (2 if d == 2 else 1)
    assert survey.holes[0].depth_deg == pytest.approx(gap / 2)
    if d == 3:
        assert survey.uncovered_share == pytest.approx((np.cos(np.radians(120 - gap)) + 0.5) / 2, rel=1e-6)


@pytest.mark.parametrize(("d", "count"), [(3, 2), (4, 1), (7, 1)])
def test_a_ring_of_caps_divides_only_the_ordinary_sphere(d, count):
    flat = ring(8, 50)
    survey = find_holes(rotated(Constellation.from_radians(np.pad(flat.centers, ((0, 0), (0, d - 3))), flat.angles)))
    assert survey.complete and depths(survey.holes) == pytest.approx([40] * count)


@pytest.mark.parametrize("d", [3, 4, 5])
@pytest.mark.parametrize("angle", [60, 90, 130])
def test_a_pinhole_planted_between_wide_caps(d, angle):
    corners = np.eye(d) - 1 / d
    sideways = unit(corners @ np.linalg.svd(corners)[2][: d - 1].T)
    away = np.radians(angle + 1e-5)
    centers = np.column_stack([np.sin(away) * sideways, np.full(d, np.cos(away))])
    survey = find_holes(rotated(Constellation.from_degrees(centers, angle)))
    assert survey.complete and len(survey.holes) == (2 if angle < 90 else 1)
    assert survey.holes[-1].depth_deg == pytest.approx(1e-5, rel=1e-5)
    assert survey.holes[-1].border == tuple(range(d))


@pytest.mark.parametrize("d", [3, 4, 5])
def test_weak_spots_are_the_hull_facets_that_hold_their_own_centre(d):
    caps = scattered(2, 120, d, 80)
    hull = ConvexHull(caps.centers)
    weights = np.linalg.solve(caps.centers[hull.simplices].transpose(0, 2, 1), hull.equations[:, :d, None])
    radii = np.degrees(np.arccos(-hull.equations[(weights > 0).all(axis=(1, 2)), d]))
    assert depths(find_holes(caps).weak_spots) == pytest.approx(np.sort(radii)[::-1][:24] - 80)


@pytest.mark.parametrize("d", [2, 3, 4])
def test_weak_spots_of_mixed_caps_are_local_minima(d):
    caps = scattered(3, 100, d, 50, 60)
    spots = find_holes(caps).weak_spots
    assert len(spots) > 5 and spots[0].depth_deg == pytest.approx(-deepest_point(caps).margin_deg)
    for spot in spots:
        around = clearances(caps, unit(spot.point + 1e-5 * samples(d, 200))).min(axis=1)
        assert np.degrees(around.max()) < spot.depth_deg < 0


def test_touching_caps_have_weak_spots_with_nothing_to_spare():
    survey = find_holes(rotated(cross(3, 1e-8)))
    assert survey.holes == () and depths(survey.weak_spots) == [0] * 8


@pytest.mark.parametrize("caps", [four_d_85(), scattered(4, 150, 4, 30, 36), scattered(5, 100, 5, 48)])
def test_the_search_proves_a_short_list_complete(caps, monkeypatch):
    whole = find_holes(caps)
    refuse_the_whole_polytope(monkeypatch)
    monkeypatch.setattr(one_by_one, "SECONDS", 600)  # so that a busy machine changes nothing
    searched = find_holes(caps)
    assert whole.holes and searched.complete and borders(searched.holes) == borders(whole.holes)
    assert depths(searched.holes) == pytest.approx(depths(whole.holes))


def test_a_brief_search_gives_way_to_the_polytope_when_holes_are_many(monkeypatch):
    monkeypatch.setattr(pieces, "_SLOW_HULL", 0)
    survey = find_holes(cross(5, 1))
    assert survey.complete and len(set(borders(survey.holes))) == 32


def test_a_search_that_runs_out_of_time_says_so(monkeypatch):
    refuse_the_whole_polytope(monkeypatch)
    monkeypatch.setattr(one_by_one, "SECONDS", -1)
    survey = find_holes(cross(5, 1))
    assert not survey.complete and depths(survey.holes) == pytest.approx([1])


def test_no_caps_leave_the_whole_sphere():
    survey = find_holes(ring(0, 1))
    assert [(h.depth_deg, h.border, h.area) for h in survey.holes] == [(180, (), 4 * np.pi)]
    assert survey.uncovered_share == 1


def test_cancelling_stops_the_survey():
    monitor = Monitor(lambda *_: monitor.cancel())
    with pytest.raises(Cancelled):
        find_holes(scattered(0, 200, 3, 8), monitor=monitor)


def test_a_pinhole_beside_caps_of_no_size_is_as_deep_as_the_margin():
    angles, depth = np.array([1, 3, 0, 1, 0.3, 1e-3, 0, np.pi / 2]), 1.5e-8
    for seed in range(40, 53):
        ways = np.vstack(
            [[[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], np.random.default_rng(seed).normal(size=(4, 3))]
        )
        ways /= np.linalg.norm(ways, axis=1, keepdims=True)
        centers = np.column_stack([ways * np.sin(angles + depth)[:, None], np.cos(angles + depth)])
        caps = Constellation.from_radians(centers, angles)
        deep = deepest_point(caps)
        assert find_holes(caps, deepest=deep).holes[0].depth_deg == pytest.approx(-deep.margin_deg, abs=1e-8)


@pytest.mark.parametrize("d", [16, 64])
def test_where_the_margin_is_out_of_reach_one_hole_is_still_shown(d):
    caps = scattered(0, 1000, d, 30)
    survey = find_holes(caps)
    (hole,) = survey.holes
    assert not survey.complete and is_uncovered(caps, hole.point)
    assert hole.depth_deg == pytest.approx(np.degrees(caps.depth(hole.point)))
