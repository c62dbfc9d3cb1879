import json

import numpy as np
import pytest
from scipy.optimize import nnls

from sphcov_gui.engine import Region
from sphcov_gui.engine.region import pieces_of
from tests.engine.region.region_cases import at, scatter, star

POINTS = scatter(np.random.default_rng(0), 20_000, 3)
LON, LAT = np.degrees(np.arctan2(POINTS[:, 1], POINTS[:, 0])), np.degrees(np.arcsin(POINTS[:, 2]))


def check_pieces(region, points):
    for piece in region.convex:
        assert piece.contains(piece.middle)
        assert (points[piece.contains(points)] @ piece.middle >= np.cos(piece.reach) - 1e-12).all()
    assert Region.from_json(json.loads(json.dumps(region.to_json()))) == region
    if region.share is not None:
        assert region.share == pytest.approx(region.contains(points).mean(), abs=2 / np.sqrt(len(points)))


@pytest.mark.parametrize("lat", [None, (-55, 55), (2, 23), (60, 90), (-90, -10)])
@pytest.mark.parametrize(
    ("lon", "width"),
    [(None, 360), ((342, 14), 32), ((170, -170), 20), ((20, 300), 280), ((10, 190), 180), ((0.1, 360.1), 360)]
    + [(lon, 360) for lon in [(360, 0), (180, -180), (0, 360.0000000000573), (179.99999, -180)]],
)
def test_a_box_holds_what_its_bounds_say(lon, width, lat):
    region, (south, north) = Region.box(lon=lon, lat=lat), lat or (-90, 90)
    west = lon[0] if lon else 0
    assert (region.contains(POINTS) == (((LON - west) % 360 <= width) & (south <= LAT) & (north >= LAT))).all()
    assert region.contains(at([west, west + width] * 2, [south, south, north, north])).all()
    check_pieces(region, POINTS)


def test_flat_boxes_and_caps():
    meridian = Region.box(lon=(10, 10))
    assert meridian.contains(at([10, 190, 10.001], [5, 5, 5])).tolist() == [True, False, False]
    assert Region.box(lat=(10, 10)).contains(at([77, 77], [10, 10.001])).tolist() == [True, False]
    assert Region.cap([0, 0, 2], 0).contains(at([0, 0], [90, 89.9999])).tolist() == [True, False]
    assert meridian.share == 0


@pytest.mark.parametrize("d", [2, 3, 6])
@pytest.mark.parametrize("degrees", [20, 90, 120, 180])
def test_a_cap(d, degrees):
    points, center = scatter(np.random.default_rng(d), 5000, d), np.arange(d) - 0.5
    region = Region.cap(center, degrees)
    assert (region.contains(points) == (points @ center / np.linalg.norm(center) >= np.cos(np.radians(degrees)))).all()
    check_pieces(region, points)


@pytest.mark.parametrize("seed", range(60))
def test_a_hull_holds_just_the_blends_of_its_points(seed):
    rng = np.random.default_rng(seed)
    d, n = rng.integers(2, 6), rng.integers(1, 12)
    centers = rng.integers(-1, 2, (n, d)) if seed % 2 else rng.normal(size=(n, d)) + rng.choice([0, 1, 3])
    centers = np.vstack([centers[centers.any(axis=1)], np.eye(d)[0]]) @ np.linalg.qr(rng.normal(size=(d, d)))[0]
    region = Region.hull(centers)
    points = np.vstack([scatter(rng, 40, d), (rng.random((40, len(centers))) - 0.15) @ centers, centers])
    assert region.contains(points).tolist() == [nnls(centers.T, point)[1] < 1e-10 for point in points]
    check_pieces(region, scatter(rng, 4000, d))


def test_the_hull_of_a_dome_is_a_hemisphere_and_of_a_tiny_patch_keeps_its_digits():
    dome = Region.hull(at([0, 100, 200, 300, 0, 50], [0, 0, 0, 0, 90, 30]))
    assert dome.share == 0.5
    assert dome.pieces[0].centers == pytest.approx(np.array([[0, 0, -1]]))
    lon, lat = np.meshgrid(np.linspace(30, 30.001, 9), np.linspace(40, 40.001, 9))
    patch = Region.hull(at(lon.ravel(), lat.ravel()))
    assert patch.contains(at(lon.ravel(), lat.ravel())).all()
    assert not patch.contains(at(30 - 1e-9, 40.0005))


@pytest.mark.parametrize("seed", range(12))
def test_a_polygon_agrees_with_the_plane_it_projects_to(seed):
    from matplotlib.path import Path

    rng = np.random.default_rng(seed)
    flat, size = star(rng, rng.integers(4, 40)), [1e-5, 1, 5][seed % 3]
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0]

    def lifted(points):
        return np.column_stack([size * points, np.ones(len(points))]) @ turn

    region, trial = Region.polygon(lifted(flat)), rng.uniform(-1, 1, (2000, 2))
    assert (region.contains(lifted(trial)) == Path(flat).contains_points(trial)).all()
    assert region.contains(lifted(flat)).all()
    check_pieces(region, POINTS)


def test_a_polygon_may_wind_past_a_hemisphere_and_have_corners_in_line():
    east = np.arange(0, 331, 30)
    strip = Region.polygon(at([*east, 330, *east[::-1], 0], [0] * 12 + [10] + [20] * 12 + [0]))
    assert strip.contains(at([5, 175, 325, 345, 100], [9, 9, 9, 9, -1])).tolist() == [True, True, True, False, False]
    check_pieces(strip, POINTS)
    octant = Region.polygon(at([0, 45, 90, 0], [0, 0, 0, 90]))
    assert [len(piece) for piece in octant.pieces] == [3]
    assert octant.share == pytest.approx(1 / 8)


def test_a_tiny_edge_nearly_in_line_does_not_cut_into_a_polygon():
    region = Region.polygon([[1, 0, 0], [1, 1e-9, 5e-15], [1, 1, 0], [1, 1, 1], [1, 0, 1]])
    assert region.contains([[1, 0.9, 1e-10], [1, 0.9, -1e-10]]).tolist() == [True, False]


def test_a_union_knows_its_share_only_if_its_parts_are_apart():
    north, south = Region.box(lat=(30, 90)), Region.box(lat=(-90, -30))
    assert Region.union([north, south, north]).share == pytest.approx(0.5)
    assert Region.union([north, Region.cap([1, 0, 1], 20)]).share is None
    assert (Region.union([north, south]).contains(POINTS) == (np.abs(LAT) >= 30)).all()


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: Region.box(lat=(20, 10)), "empty"),
        (lambda: Region.box(lat=(0, 91)), "outside"),
        (lambda: Region.box(lon=(0, 400)), "360"),
        (lambda: Region.box(lon=(0, np.nan)), "finite"),
        (lambda: Region.cap([1, 0], -1), "empty"),
        (lambda: Region.cap([0, 0], 1), "zero"),
        (lambda: Region.hull([]), "empty"),
        (lambda: Region.hull(np.random.default_rng(0).random((500, 20))), "too many facets"),
        (lambda: Region.union([]), "empty"),
        (lambda: Region.union([Region.box(), Region.cap([1, 0], 5)]), "dimensions 2 and 3"),
        (lambda: Region.polygon(at([0, 10, 0], [0, 0, 0])), "3 different"),
        (lambda: Region.polygon(at([0, 10, 20], [0, 0, 0])), "doubles back"),
        (lambda: Region.polygon(at([0, 10, 0, 10], [0, 0, 10, 10])), "crosses itself.*2 and 4"),
        (lambda: Region.polygon(at([0, 20, 20, 10, 0], [0, 0, 10, 0, 10])), "crosses itself"),
        (lambda: Region.polygon(at([0, 120, 240], [0, 0, 0])), "halves"),
        (lambda: Region.polygon(at([0, 180, 90], [0, 0, 40])), "opposite"),
        (lambda: Region.from_json([{"kind": "cap", "center": "x", "degrees": 3}]), "finite"),
        (lambda: Region.from_json([{"kind": "blob"}]), "box, a cap"),
        (lambda: pieces_of(Region.box(), 4), "dimension 3"),
    ],
)
def test_a_bad_region_gets_a_clear_error(make, says):
    with pytest.raises(ValueError, match=says):
        make()
