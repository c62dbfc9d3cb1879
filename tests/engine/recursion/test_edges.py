import numpy as np
import pytest

from sphcov_gui.engine import Constellation
from sphcov_gui.engine.recursion.nodes import root
from sphcov_gui.engine.recursion.witness import step_inside
from sphcov_gui.engine.region import Region
from tests.engine.recursion.tree_cases import REGIONS, clearances, cross, units

pytestmark = pytest.mark.filterwarnings("error")


def trees(caps, region, **options):
    return [root(caps, region=region, piece=piece, **options) for piece in range(len(region.pieces))]


@pytest.mark.parametrize("name", REGIONS)
@pytest.mark.parametrize("depth", [1e-3, 1e-7, 0, -1e-7])
def test_the_trees_fail_exactly_when_the_region_has_a_hole(name, depth):
    region, centers, radius, farthest = REGIONS[name]
    caps = Constellation.from_radians(centers, radius - depth)
    failures = [tree.first_failure() for tree in trees(caps, region)]
    assert any(failures) == (depth > 0)
    assert [tree.covered_by_verify() for tree in trees(caps, region)] == [leaf is None for leaf in failures]
    if depth > 0:
        tree = root(caps, region=region, focus=farthest)
        leaf = tree.locate(farthest)
        point = step_inside(tree.caps, leaf.lift_to_root(leaf.boundary_point())[-1])
        assert region.contains(point, within=2e-10) and clearances(caps, point).min() > 0
        assert np.linalg.norm(point - farthest) < 0.1


@pytest.mark.parametrize("d", [3, 4, 5, 6])
def test_a_flat_region_keeps_its_hole_with_the_pole_on_its_edges(d):
    rng = np.random.default_rng(d)
    for _ in range(5):
        ends = units(rng, 2, d)
        middle = ends.sum(axis=0) / np.linalg.norm(ends.sum(axis=0))
        caps = Constellation.from_radians(ends, 0.9 * np.arccos(ends[0] @ middle))
        tree = root(caps, region=Region.hull(ends), pole=-middle, focus=middle)
        leaf = tree.locate(middle)
        assert clearances(caps, leaf.lift_to_root(leaf.boundary_point())[-1]).min() > 0


def test_edges_are_numbered_after_the_caps_at_every_level():
    caps = Constellation.from_degrees(cross(4), 55)
    tree = root(caps, numbers=np.arange(8) * 2, region=Region.hull(np.eye(4)), first_edge=20)
    assert tree.numbers[tree.edges].tolist() == [20, 21, 22, 23]
    assert not tree.is_edge(14) and tree.is_edge(20)
    circle = tree.descend([20, 21])
    assert circle.numbers[circle.edges].tolist() == [22, 23]
    assert root(caps).edges.sum() == 0 and (root(caps).piece, root(caps).pieces) == (0, 1)


def test_the_piece_is_the_one_that_holds_the_focus():
    region = Region.union([Region.box(lat=(40, 50)), Region.box(lat=(-80, -70))])
    tree = root(Constellation.from_degrees([[0, 0, 1]], 60), region=region, focus=[0.25, 0, -0.97])
    assert (tree.piece, tree.pieces, tree.covered()) == (1, 2, False)


def test_a_cap_covers_the_region_that_it_equals():
    caps = Constellation.from_degrees([[1, 2, 3]], 20)
    assert root(caps, region=Region.cap([1, 2, 3], 20)).covered()
    assert not root(caps, region=Region.cap([1, 2, 3], 20.000001)).covered()


@pytest.mark.parametrize(
    ("given", "why"),
    [({"piece": 1}, "piece"), ({"first_edge": 0}, "after the caps"), ({"region": Region.cap([1, 0], 5)}, "dimension")],
)
def test_bad_arguments_are_named(given, why):
    with pytest.raises(ValueError, match=why):
        root(Constellation.from_degrees([[0, 0, 1]], 60), **given)
