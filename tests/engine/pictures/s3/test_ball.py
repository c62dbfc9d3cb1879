"""The map of S³ into a ball, and the neighbours that are joined in it."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.engine.pictures.s3.ball import BallMap, good_middle, great_arcs, rim_triangles, walls_around
from sphcov_gui.engine.pictures.s3.neighbours import neighbour_pairs
from sphcov_gui.engine.pictures.s3.shapes import opened, rim_grids
from sphcov_gui.engine.recursion.inversion import Chart

POINTS = shapes.random_centers(4, 300, seed=3)
BALLS = [BallMap(POINTS[0]), BallMap(POINTS[1], 2.5)]


@pytest.mark.parametrize("ball", BALLS)
def test_every_point_has_a_place_of_its_own_in_the_ball(ball):
    places = ball.place(POINTS)
    radii = np.linalg.norm(places, axis=1)
    assert radii.max() < 1
    assert ball.lift(places) == pytest.approx(POINTS)
    assert [ball.angle_at(radius) for radius in radii] == pytest.approx(angle_between(POINTS, ball.middle))
    assert np.linalg.norm(ball.place(-ball.middle)) == pytest.approx(1)


@pytest.mark.parametrize("ball", BALLS)
def test_normals_are_square_to_the_rim_as_it_is_drawn(ball):
    center, angle = POINTS[5], 0.7
    places = ball.place(rim_triangles(center, angle)[::40, 0])
    steps = 1e-6 * np.eye(3)
    slopes = (ball.lift(places[:, None] + steps) - ball.lift(places[:, None] - steps)) @ center
    assert ball.normals(places, center) == pytest.approx(slopes / np.linalg.norm(slopes, axis=1)[:, None], abs=1e-5)


@pytest.mark.parametrize("ball", BALLS)
@pytest.mark.parametrize("opening", [0, 0.4, 1])
def test_a_swollen_cap_has_its_true_rim_and_normals_all_through_the_opening(ball, opening):
    caps = Constellation.from_radians(POINTS[:30], np.linspace(0.05, 1.2, 30))
    caps = caps.subset(np.abs(caps.clearances(-ball.middle)) > 0.1)
    places, normals = rim_grids(ball, caps, opening, 12, 9)

    def from_centers(places):
        radii = np.linalg.norm(places, axis=-1, keepdims=True)
        low, high = np.zeros_like(radii), np.full_like(radii, np.pi / 2)
        for _ in range(60):  # for θ/2
            half = (low + high) / 2
            low, high = np.where(np.sin(half) / np.cos(half) ** opening < radii, [half, high], [low, half])
        return angle_between(ball.lift(places / radii * np.sin(half)), caps.centers[:, None, None])

    assert np.abs(from_centers(places) - caps.angles[:, None, None]).max() < 1e-9
    slopes = np.stack([from_centers(places + step) - from_centers(places - step) for step in 1e-7 * np.eye(3)], -1)
    assert normals == pytest.approx(slopes / np.linalg.norm(slopes, axis=-1, keepdims=True), abs=1e-3)


def test_the_opened_ball_is_the_image_under_inversion():
    ball = BallMap(POINTS[0], 1.7)
    chart = Chart(-ball.middle)
    places = opened(ball.place(POINTS[1:]), 1) @ ball.axes @ chart.axes.T
    assert places / (2 * ball.enlargement) == pytest.approx(chart.to_image(POINTS[1:]))


def test_no_hole_of_the_24_cell_is_put_on_the_surface():
    caps = Constellation.from_degrees(shapes.cell24(), 42)
    pairs = neighbour_pairs(caps.centers)
    square = np.flatnonzero(np.abs(caps.centers @ caps.centers[0]) < 1e-9)[0]
    hole = (caps.centers[0] + caps.centers[square]) / np.sqrt(2)
    assert len(pairs) == 96 and caps.depth(-hole) > 0
    assert caps.depth(-good_middle(caps, hole)) < -np.radians(30)


@pytest.mark.parametrize(("centers", "edges"), [(shapes.cell24(), 96), (shapes.cell600(), 720), (shapes.cube(4), 32)])
def test_the_struts_of_a_polytope_are_its_edges_however_ties_fall(centers, edges):
    shaken = centers + 1e-13 * np.random.default_rng(0).normal(size=centers.shape)
    pairs = neighbour_pairs(shaken)
    assert len(pairs) == edges
    assert np.ptp(angle_between(centers[pairs[:, 0]], centers[pairs[:, 1]])) < 1e-9


def test_neighbours_against_the_definition():
    points = POINTS[:20]
    expected = [
        [i, j]
        for i in range(20)
        for j in range(i + 1, 20)
        if np.sum(np.sum((points - points[i]) * (points - points[j]), axis=1) <= 0) == 2
    ]
    assert neighbour_pairs(points).tolist() == expected


def test_arcs_are_even_and_walls_lie_on_the_nearest_rim():
    arcs = great_arcs(POINTS[:5], POINTS[5:10], 4)
    assert np.ptp(angle_between(arcs[:, 1:], arcs[:, :-1]), axis=1).max() < 1e-9
    outside = Constellation.from_degrees(-np.eye(4), 90)
    triangles, _ = walls_around(outside, np.full(4, 0.5))
    assert len(triangles) > 1000
    assert np.abs(triangles.min(axis=-1)).max() < 1e-9
