import numpy as np
import pytest
from numpy.testing import assert_allclose

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.engine.recursion.inversion import Chart, _reference_frame, images_of, invert
from sphcov_gui.engine.recursion.poles import choose_pole
from tests.engine.recursion.tree_cases import clearances, cross, cube, distances, units

pytestmark = pytest.mark.filterwarnings("error")
DIMENSIONS = (2, 3, 4, 7)


def quadric_values(images, points):
    return np.column_stack([np.sum(points**2, axis=1), points, np.ones(len(points))]) @ images.quadrics.T


def in_images(images, points):
    return (np.linalg.norm(points[:, None] - images.centers, axis=2) <= images.radii) != images.is_exterior


def test_inversion_keeps_the_ray_and_inverts_the_distance():
    assert_allclose(invert([[1, 2, 0], [1, 0, -0.25]], [1, 0, 0]), [[1, 0.5, 0], [1, 0, -4]])
    assert np.isnan(invert([1, 0], [1, 0])).all()


@pytest.mark.parametrize("d", DIMENSIONS)
def test_axes_are_orthonormal_and_oriented_even_where_they_spin(d):
    rng = np.random.default_rng(d)
    spin = -_reference_frame(d)[1]
    for pole in [*units(rng, 20, d), *cross(d), spin, *(spin + 10.0**-k * units(rng, d) for k in range(1, 17))]:
        chart = Chart(pole)
        frame = np.vstack([chart.axes, -chart.pole])
        assert_allclose(frame @ frame.T, np.eye(d), atol=1e-13)
        assert np.linalg.det(frame) > 0


def test_axes_are_plain_at_the_north_pole_and_steady_at_notable_poles():
    assert_allclose(np.abs(Chart([0, 0, 1]).axes), np.eye(3)[:2], atol=1e-15)
    rng = np.random.default_rng(0)
    for pole in [*cross(3), *cube(3)]:
        assert_allclose(Chart(pole + 1e-4 * units(rng, 3)).axes, Chart(pole).axes, atol=2e-3)


@pytest.mark.parametrize("pole", [[0, 0, 0], [1, np.nan], [1], [[0, 1]]])
def test_a_pole_with_no_direction_is_refused(pole):
    with pytest.raises(ValueError, match="pole"):
        Chart(pole)


@pytest.mark.parametrize("d", DIMENSIONS)
def test_chart_is_inversion_in_coordinates(d):
    rng = np.random.default_rng(d)
    chart, points = Chart(units(rng, d)), units(rng, 4, 5, d)
    image = chart.to_image(points)
    assert image.shape == (4, 5, d - 1)
    assert_allclose(chart.embed(image), invert(points, chart.pole), atol=1e-9)
    assert_allclose(chart.embed(image) @ chart.pole, 0.5)
    assert_allclose(chart.to_sphere(image), points, atol=1e-12)
    assert_allclose(chart.to_image(-chart.pole), 0, atol=1e-15)


@pytest.mark.parametrize("d", DIMENSIONS)
def test_a_point_is_in_a_cap_exactly_when_its_image_is_in_the_image(d):
    rng = np.random.default_rng(d)
    caps = Constellation.from_degrees(units(rng, 30, d), [0, 180, *rng.uniform(0, 180, 28)])
    chart, points = Chart(units(rng, d)), units(rng, 200, d)
    images, image = images_of(caps, chart), chart.to_image(points)
    excess = points @ caps.centers.T - np.cos(caps.angles)
    assert np.array_equal(in_images(images, image), excess >= 0)
    assert_allclose(quadric_values(images, image) / (np.sum(image**2, axis=1)[:, None] + 0.25), excess, atol=1e-12)


def test_rims_through_the_pole_become_half_spaces():
    pole = np.array([0.0, 0, 1])
    caps = Constellation.from_degrees([[1, 0, 0], [1, 0, 1], [0, 1, -1], pole, -pole], [90, 45, 135, 0, 180])
    chart, points = Chart(pole), units(np.random.default_rng(0), 200, 3)
    images, image = images_of(caps, chart), chart.to_image(points)
    assert np.isfinite(images.centers).all() and np.isfinite(images.radii).all()
    assert_allclose(images.quadrics[:, 0], 0, atol=1e-15)
    inside = points @ caps.centers.T >= np.cos(caps.angles)
    assert np.array_equal(in_images(images, image), inside)
    assert np.array_equal(quadric_values(images, image) >= 0, inside)


def test_tiny_caps_keep_their_digits():
    angle = np.radians(1e-4)
    images = images_of(Constellation.from_radians([[0, 0, -1], [0, 0, 1], [1, 0, 0]], angle), Chart([0, 0, 1]))
    assert_allclose(images.radii, [np.tan(angle / 2) / 2, 0.5 / np.tan(angle / 2), np.tan(angle) / 2], rtol=1e-9)
    assert images.is_exterior.tolist() == [False, True, False]


@pytest.mark.parametrize("d", DIMENSIONS)
@pytest.mark.parametrize("degrees", [1e-4, 20, 45, 90, 179])
def test_the_chosen_pole_is_well_inside_a_cap_and_off_all_rims(d, degrees):
    caps = Constellation.from_degrees(cross(d), degrees)
    for away_from in (None, caps.centers[0], np.ones(d) / np.sqrt(d)):
        pole = choose_pole(caps, away_from)
        assert np.array_equal(pole, choose_pole(caps, away_from))
        assert clearances(caps, pole).min() < -0.1 * caps.angles[0]
        assert np.abs(clearances(caps, pole)).min() > 0.02 * caps.angles[0]


def test_the_chosen_pole_is_roughly_opposite_the_hole():
    rng = np.random.default_rng(0)
    caps = Constellation.from_degrees(units(rng, 60, 3), 30)
    for hole in units(rng, 30, 3):
        assert distances(hole[None], choose_pole(caps, hole))[0] > np.radians(100)
