"""The balls in 3-space and the plane that cuts them."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, shapes
from sphcov_gui.engine.pictures.s3.cutting import Plane, Space, plane_through, plane_under
from sphcov_gui.engine.recursion.inversion import Chart, images_of


def test_a_place_is_in_an_image_exactly_when_its_point_is_in_the_cap():
    d = 4
    rng = np.random.default_rng(d)
    caps = Constellation.from_degrees(rng.normal(size=(30, d)), rng.uniform(20, 110, 30))
    chart = Chart(rng.normal(size=d))
    space = Space.of(chart, images_of(caps, chart))
    for place in rng.normal(size=(40, 3)):
        held = caps.clearances(space.lift(place)) < 0
        assert np.array_equal(space.gaps(place) < 0, held)
        assert np.array_equal(space.about(place, np.arange(30))[:, 4] > 0, held)
        assert space.place(space.lift(place)) == pytest.approx(place)


def test_the_plane_through_a_hole_parts_its_four_balls_two_and_two():
    plane = plane_through(np.zeros(3), shapes.tetrahedron())
    assert np.sort(plane.heights(shapes.tetrahedron())) == pytest.approx(np.array([-1, -1, 1, 1]) / np.sqrt(3), abs=0.1)
    assert np.linalg.det(plane.axes) == pytest.approx(1)


def test_the_plane_under_a_ball_passes_through_a_hole_that_is_elsewhere():
    center, hole = np.array([1.0, 2, 3]), np.array([4.0, -1, 2])
    far, near = (plane_under(center, 2, hole, touches, np.eye(3)) for touches in (False, True))
    assert far.heights(hole) == pytest.approx(0)
    assert 0 < far.heights(center) < 2
    assert near.heights(hole) > near.heights(center) > 0


def test_tipping_keeps_the_point_and_raising_follows_the_normal():
    moved = Plane(np.ones(3), np.eye(3)).moved(0.5, 0.3, -0.7)
    assert moved.axes @ moved.axes.T == pytest.approx(np.eye(3))
    assert moved.heights(np.ones(3)) == pytest.approx(-0.5)
    assert moved.axes[2, 0] < 0 and moved.axes[2, 1] < 0
