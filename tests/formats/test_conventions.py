import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.formats import Terms
from sphcov_gui.formats.conventions import CONVENTIONS


@pytest.mark.parametrize("name", CONVENTIONS)
def test_points_come_back_as_the_same_rotations(name):
    terms = Terms(kind="rotations", rotation=name)
    points = np.vstack([Rotation.random(50, random_state=1).as_quat(), np.eye(4)])  # the last are in gimbal lock
    values = terms.to_rotation(points)
    assert values.shape == (54, len(terms.convention.names))
    np.testing.assert_allclose(np.abs((terms.from_rotation(values) * points).sum(axis=1)), 1, atol=1e-14)
    assert terms.from_rotation(values[0]).shape == (4,)
    assert Terms.from_json(terms.to_json()) == terms


def test_a_quarter_turn_about_z():
    point = [np.sqrt(0.5), 0, 0, np.sqrt(0.5)]
    expected = {
        "euler-zxz": [90, 0, 0],
        "euler-zyx": [90, 0, 0],
        "rotation-vector": [0, 0, np.pi / 2],
        "rotation-matrix": [0, -1, 0, 1, 0, 0, 0, 0, 1],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(Terms(rotation=name).to_rotation(point), values, atol=1e-12)


def test_sizes_are_angles_of_rotation():
    terms = Terms(kind="rotations", rotation="euler-zxz")
    assert (terms.to_shown_size(10), terms.from_shown_size(10)) == (20, 5)
    assert (terms.to_size(10), terms.from_size(10)) == (10, 10)


@pytest.mark.parametrize(
    ("name", "values"), [("quaternion-wxyz", [0] * 4), ("euler-zxz", [1, 2]), ("rotation-matrix", [1] * 9)]
)
def test_what_is_no_rotation(name, values):
    with pytest.raises(ValueError, match="rotation"):
        Terms(rotation=name).from_rotation(values)
