"""The rough bounds on holes, against sampling. A hole outside them would be painted as covered."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, deepest_point, shapes
from sphcov_gui.model.triangulation import triangulate


def grid():
    """Rings of latitude: four centres on a circle everywhere, and each pole many times over."""
    lat, lon = np.radians(np.mgrid[-90:91:15, 0:360:20]).reshape(2, -1)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def held(caps, points):
    return (points @ caps.centers.T >= np.cos(caps.angles)).any(axis=1)


@pytest.mark.parametrize("spread", [0, 0.5])
@pytest.mark.parametrize("kind", ["random", "even", "grid"])
def test_every_uncovered_point_is_within_the_bounds(kind, spread):
    rng = np.random.default_rng(0)
    centers = {"random": rng.normal(size=(150, 3)), "even": shapes.fibonacci(150), "grid": grid()}[kind]
    points = shapes.fibonacci(20_000)
    bare = Constellation.from_degrees(centers, 0)
    triangulation, radius = triangulate(bare), -deepest_point(bare).margin_deg
    for share in (0.6, 0.8, 0.95, 1 - 1e-7):
        caps = Constellation.from_degrees(centers, radius * share * rng.uniform(1 - spread, 1, len(centers)))
        uncovered = np.vstack([points[~held(caps, points)], deepest_point(caps).point])
        assert held(triangulation.hole_bounds(caps), uncovered).all()
    assert len(triangulation.hole_bounds(Constellation.from_degrees(centers, radius + 0.01))) == 0


def test_there_are_none_for_flat_one_sided_or_moved_centres():
    even = shapes.fibonacci(200)
    assert triangulate(Constellation.from_degrees(even * [1, 1, 0] + [1e-3, 0, 0], 20)) is None
    assert triangulate(Constellation.from_degrees(even[even[:, 2] > 0.1], 20)) is None
    triangulation = triangulate(Constellation.from_degrees(even, 20))
    assert triangulation.hole_bounds(Constellation.from_degrees(even[::-1], 20)) is None
