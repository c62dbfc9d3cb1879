import numpy as np
import pytest

from sphcov_gui.engine import Constellation
from sphcov_gui.engine.pictures.section import orthonormal, section_of, slice_of
from sphcov_gui.engine.recursion.inversion import Chart, images_of


@pytest.mark.parametrize("d", [4, 5, 7])
def test_a_section_holds_a_point_exactly_when_the_whole_does(d):
    rng = np.random.default_rng(d)
    caps = Constellation.from_degrees(rng.normal(size=(30, d)), rng.uniform(5, 175, 30))
    axes = orthonormal(rng.normal(size=(4, d)), d, 4)
    section = section_of(caps, axes[:3], 0.6 * axes[3])
    own = rng.normal(size=(500, 3))
    own /= np.linalg.norm(own, axis=1, keepdims=True)
    held = np.zeros((500, 30), dtype=bool)
    held[:, section.rows] = own @ section.caps.centers.T >= np.cos(section.caps.angles)
    assert (held == (section.lift(own) @ caps.centers.T >= np.cos(caps.angles))).all()

    chart = Chart(rng.normal(size=d))
    images, origin = images_of(caps, chart), 0.1 * rng.normal(size=d - 1)
    axes = orthonormal(rng.normal(size=(3, d - 1)), d - 1, 3)
    centers, radii = slice_of(images, origin, axes)
    in_ball = np.linalg.norm(own[:, None] - centers, axis=2) < radii
    assert (
        (in_ball != images.is_exterior)
        == (chart.to_sphere(origin + own @ axes) @ caps.centers.T >= np.cos(caps.angles))
    ).all()
