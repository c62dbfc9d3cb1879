"""With many caps, the work on one hole uses only the caps near it. The answers must not depend on that."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, Monitor, Region, deepest_point
from sphcov_gui.engine.holes import find_holes, polytope_holes
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.shapes import random_centers


@pytest.mark.parametrize("seed", range(3))
def test_holes_at_an_edge_are_measured_alike_from_the_caps_near_them(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    caps = Constellation.from_degrees(random_centers(4, 400, seed), 18 + seed * rng.random(400))
    region = Region.cap(rng.normal(size=4), 70)
    expected = find_holes(caps, region=region).holes
    monkeypatch.setattr(polytope_holes, "_MANY_CAPS", 10)
    found = find_holes(caps, region=region).holes
    assert any(hole.at_edge for hole in found) and [hole.border for hole in found] == [each.border for each in expected]
    assert [hole.depth_deg for hole in found] == pytest.approx([hole.depth_deg for hole in expected], abs=1e-7)


def test_one_hole_among_many_caps_is_traced_with_a_small_polytope():
    points = Constellation.from_degrees(random_centers(4, 20_000), 0)
    deepest = deepest_point(points)
    caps = points.grown(-0.98 * deepest.margin)
    found, label = polytope_holes.PolytopeHoles.around(caps, Piece.whole(4), deepest.point, Monitor(), 1000)
    assert set(np.argsort(caps.clearances(deepest.point))[:4]) <= set(found.borders[label])
