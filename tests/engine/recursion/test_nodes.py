import gc
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sphcov_gui.engine.constellation import TOLERANCE, Constellation
from sphcov_gui.engine.monitor import Cancelled, Monitor
from sphcov_gui.engine.recursion.nodes import Ending, root
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.verify import verify
from tests.engine.recursion.tree_cases import (
    SYMMETRIC,
    clearances,
    cross,
    cube,
    hull_covers,
    planted,
    surrounding,
    units,
)

pytestmark = pytest.mark.filterwarnings("error")
degrees = Constellation.from_degrees


def top_point(leaf):
    return leaf.lift_to_root(leaf.boundary_point())[-1]


def assert_lemma_9(caps, leaf):
    """The leaf's point is on the rims of its path, grown by the tolerance, and in no cap."""
    room = clearances(caps, top_point(leaf))
    assert_allclose(room[list(leaf.path)], TOLERANCE, atol=1e-10)
    assert room.min() > 0.9 * TOLERANCE


def walk(node):
    """Whether the node is covered, by its children, checking that `outcome` agrees at every depth."""
    answers = [node.ending.covered] if node.ending else [walk(node.child(number)) for number in node.numbers]
    assert node.covered_by_verify() == all(answers), node
    return all(answers)


def on_a_rim(rng, caps):
    center, angle = caps.centers[0], caps.angles[0]
    across = units(rng, caps.dimension - 1) @ np.linalg.svd(center[None])[2][1:]
    return np.cos(angle) * center + np.sin(angle) * across


@pytest.mark.parametrize("d", [2, 3, 4])
def test_mixed_angles_agree_with_a_hull(d):
    rng = np.random.default_rng(d)
    answers = set()
    for _ in range(25):
        centers = surrounding(rng, d, 2 * d)
        caps = degrees(centers, rng.uniform(15 * d + 5, min(24 * d + 20, 89), len(centers)))
        leaf = root(caps).first_failure()
        assert (leaf is None) == hull_covers(caps)
        if leaf:
            assert_lemma_9(caps, leaf)
        answers.add(leaf is None)
    assert answers == {True, False}


@pytest.mark.parametrize("d", [2, 3, 4, 5])
@pytest.mark.parametrize("depth", [1e-4, 1e-8, 1.3e-9, 0.7e-9, 0, -1e-8])
def test_a_planted_hole_fails_exactly_past_the_tolerance(d, depth):
    rng = np.random.default_rng(d)
    caps, hole = planted(rng, d, depth, extra=2)
    covered = depth < TOLERANCE
    assert (verify(caps).verdict != "uncovered") == covered
    for tree in (root(caps, focus=hole), root(caps, pole=on_a_rim(rng, caps), focus=hole)):
        assert tree.covered() == walk(tree) == covered
        if not covered:
            for leaf in (tree.first_failure(), tree.locate(hole)):
                assert_lemma_9(caps, leaf)
                assert np.linalg.norm(top_point(leaf) - hole) < 30 * depth


@pytest.mark.parametrize("name", SYMMETRIC)
@pytest.mark.parametrize("short_by", [1e-4, 1e-8, 0, -1e-4])
def test_symmetric_caps_at_the_covering_radius(name, short_by):
    centers, radius = SYMMETRIC[name]
    caps = Constellation.from_radians(centers, radius - short_by)
    tree = root(caps)
    assert tree.covered() == tree.covered_by_verify() == (verify(caps).verdict != "uncovered") == (short_by <= 0)
    if tree.ending is None:
        assert walk(tree.child(0)) == (short_by <= 0)


@pytest.mark.parametrize("d", [5, 6])
def test_caps_that_coincide_only_deep_down_do_not_hide_the_cubes_holes(d):
    caps = Constellation.from_radians(cube(d), np.arccos(d**-0.5) - np.radians(0.01))
    hole = np.eye(d)[0]
    leaf = root(caps, focus=hole).locate(hole)
    assert_lemma_9(caps, leaf)
    assert leaf.merged or leaf.parent.merged
    assert not leaf.parent.parent.covered()


@pytest.mark.parametrize("apart", [0, 1e-16, 1e-14, 1e-12, 3e-12, 1e-10])
def test_doubled_caps_do_not_cover_each_others_rims(apart):
    rng = np.random.default_rng(0)
    for d in (3, 4):
        caps, _ = planted(rng, d, 1e-8, extra=0)
        centers = np.vstack([caps.centers, caps.centers + apart * units(rng, len(caps), d)])
        assert not root(Constellation.from_radians(centers, np.tile(caps.angles, 2))).covered()


UP, DOWN, EAST = [0, 0, 1], [0, 0, -1], [1, 0, 0]


@pytest.mark.parametrize(
    ("centers", "angles", "covered", "ending", "ended_by"),
    [
        (np.empty((0, 3)), 30, False, Ending.NO_CAPS, ()),
        (np.empty((0, 2)), 30, False, Ending.NO_CAPS, ()),
        ([UP], 30, False, None, ()),
        ([UP], 0, False, None, ()),
        ([UP], 179.9999, False, None, ()),
        ([UP, UP], 120, False, None, ()),
        ([UP, UP], [100, 120], False, None, ()),
        ([EAST, UP], [0, 180], True, Ending.INSIDE_ONE_CAP, (1,)),
        ([EAST, UP, DOWN], [10, 90, 90], True, Ending.COMPLEMENTARY, (1, 2)),
        ([UP, DOWN], [50, 130], True, Ending.COMPLEMENTARY, (0, 1)),
        ([UP, DOWN], [50, 129.99999], False, None, ()),
        ([UP, DOWN], [50, 130.00001], True, None, ()),
        ([UP, EAST], [45, 45], False, None, ()),
        ([UP, EAST], [135, 135], True, None, ()),
        ([UP, EAST], [135, 134.99999], False, None, ()),
        ([UP, EAST], [120, 30], False, None, ()),
        (np.eye(3), 90, False, None, ()),
        ([[1, 0, 0], [-1, 1, 0], [-1, -1, 0]], 90, True, None, ()),
        (cross(3), 0, False, None, ()),
        (cross(2), 45, True, Ending.NO_GAP, ()),
        ([[1, 0]], 170, False, Ending.GAP, (0, 0)),
        ([[1, 0]], 0, False, Ending.GAP, (0, 0)),
    ],
)
def test_degenerate_caps(centers, angles, covered, ending, ended_by):
    caps = degrees(centers, angles)
    tree = root(caps)
    assert (tree.ending, tree.ended_by) == (ending, ended_by)
    assert tree.covered() == walk(tree) == (verify(caps).verdict != "uncovered") == covered
    assert len(tree.images) == len(tree.caps) and np.isfinite(tree.images.centers).all()
    if not covered:
        deepest = deepest_point(caps).point
        for leaf in (tree.first_failure(), root(caps, focus=deepest).locate(deepest)):
            assert clearances(caps, top_point(leaf)).min(initial=1) > 0


def test_a_child_shows_what_the_other_caps_do_on_the_rim():
    rng = np.random.default_rng(0)
    caps = degrees(units(rng, 40, 5), rng.uniform(20, 130, 40))
    node = root(caps)
    while node.dimension > 2:
        node = node.child(node.numbers[np.argmin(np.abs(node.caps.angles - 1.2))])
        points = units(rng, 50, node.dimension)
        levels = node.lift_to_root(points)
        assert [level.shape[1] for level in levels] == list(range(node.dimension, 6))
        excess = levels[-1] @ caps.centers.T - np.cos(caps.angles)
        assert_allclose(excess[:, list(node.path)], 0, atol=1e-8)
        inside = np.zeros((50, 40), bool)
        inside[:, node.numbers] = points @ node.caps.centers.T >= np.cos(node.caps.angles)
        assert np.array_equal(inside, excess > 1e-8)
        above, row = node.parent, node.parent.row_of(node.path[-1])
        assert_allclose(above.chart.to_image(levels[1]), above.images.centers[row] + above.images.radii[row] * points)


def test_caps_keep_their_original_numbers():
    tree = root(degrees([UP, EAST, UP, [1, 0, 0.1]], [60, 50, 60, 5]), numbers=[9, 4, 7, 2])
    assert (tree.numbers.tolist(), tree.merged) == ([2, 4, 7], {9: 7})
    assert_allclose(np.degrees(tree.caps.angles), [5, 50, 60], rtol=1e-14)
    assert [tree.row_of(number) for number in (7, 9, 3, 10)] == [2, None, None, None]
    assert tree.child(7).numbers.tolist() == [4]
    swallowed = tree.child(2)
    assert (swallowed.ending, swallowed.ended_by, swallowed.caps.angles.tolist()) == (
        Ending.INSIDE_ONE_CAP,
        (4,),
        [np.pi],
    )
    for path in ([9], [3], [7, 4]):
        with pytest.raises(KeyError):
            tree.descend(path)
    with pytest.raises(KeyError):
        root(degrees([UP], 180)).child(0)


@pytest.mark.parametrize(
    ("given", "why"),
    [
        ({"numbers": [1]}, "2 numbers"),
        ({"numbers": [1, 1]}, "same number"),
        ({"pole": [0, 1]}, "pole"),
        ({"focus": [0, 0, np.nan]}, "focus"),
    ],
)
def test_bad_arguments_are_named(given, why):
    with pytest.raises(ValueError, match=why):
        root(degrees([UP, EAST], 30), **given)


def test_the_users_pole_is_kept_or_nudged_invisibly():
    caps = degrees(cross(3), 90)
    assert_allclose(root(caps, pole=[1, 2, 2]).chart.pole, np.array([1, 2, 2]) / 3)
    nudged = root(caps, pole=UP).chart.pole
    assert np.linalg.norm(nudged - UP) < 1e-3 and np.abs(clearances(caps, nudged)).min() > 1e-6
    bare = root(degrees([UP], 30), pole=EAST)
    assert bare.ending is Ending.POLE_UNCOVERED and bare.locate(DOWN) is bare
    assert_allclose(bare.boundary_point(), EAST)


@pytest.mark.parametrize("d", [2, 3, 4])
def test_each_hole_is_located_whatever_the_focus(d):
    caps = Constellation.from_radians(cross(d), np.arccos(d**-0.5) - 1e-3)
    for hole in cube(d):
        focused = root(caps, focus=hole)
        assert focused.locate(hole) is focused.descend(focused.locate(hole).path)
        for tree in (focused, root(caps), root(caps, focus=-hole)):
            leaf = tree.locate(hole)
            assert np.linalg.norm(top_point(leaf) - hole) < 0.01
            assert_lemma_9(caps, leaf)
            assert np.linalg.norm(top_point(tree.locate(top_point(leaf))) - hole) < 0.01


def test_the_focus_picks_its_own_gap_among_many_on_a_circle():
    rng = np.random.default_rng(0)
    caps = degrees(units(rng, 40, 2), rng.uniform(0, 8, 40))
    bare = [point for point in units(rng, 100, 2) if clearances(caps, point).min() > 0]
    assert len(bare) > 20
    for point in bare:
        node = root(caps, focus=point)
        assert node.scan.gap.low < node.chart.to_image(point)[0] < node.scan.gap.high


def test_a_covered_point_cannot_be_located():
    for angle in (np.arccos(6**-0.5), 1.3):
        with pytest.raises(ValueError, match="no hole"):
            root(Constellation.from_radians(cube(6), angle)).locate(np.eye(6)[0])


def test_the_papers_constellation_fails_between_four_caps():
    table = np.loadtxt(Path(__file__).parents[3] / "assets/examples/four_D_85.csv", delimiter=",", skiprows=2)
    caps = degrees(table[:, :4], 30)
    deepest = deepest_point(caps).point
    tree = root(caps, focus=deepest)
    for leaf in (tree.locate(deepest), tree.first_failure()):
        assert leaf.ending is Ending.GAP and leaf.path[0] == 35
        assert {*leaf.path, *leaf.ended_by} == {35, 49, 62, 81}
        assert_lemma_9(caps, leaf)
    assert root(degrees(table[:, :4], 30.1)).covered()


def test_children_are_shared_between_threads_and_forgotten_in_time():
    tree = root(degrees(units(np.random.default_rng(0), 200, 3), 20))
    with ThreadPoolExecutor(4) as pool:
        assert len({id(node) for node in list(pool.map(tree.child, [0] * 8))}) == 1
    first = weakref.ref(tree.child(0))
    for number in range(1, 200):
        tree.child(number)
    gc.collect()
    assert first() is None


def test_a_walk_reports_progress_and_can_be_cancelled():
    seen = []

    def follow(text, fraction, seconds_left):
        seen.append(fraction)
        if len(seen) == 3:
            monitor.cancel()

    monitor = Monitor(follow)
    with pytest.raises(Cancelled):
        root(degrees(cross(4), 61)).covered(monitor)
    assert seen == [0, 1 / 8, 2 / 8]
