import json

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from sphcov_gui.engine import Constellation, Symmetry
from sphcov_gui.engine.symmetry.fitting import better_side, fitting_groups, local_ball

ORDERS = {
    **{"1": 1, "-1": 2, "2": 2, "m": 2, "2/m": 4, "222": 4, "mm2": 4, "mmm": 8, "4": 4, "-4": 4, "4/m": 8, "422": 8},
    **{"4mm": 8, "-42m": 8, "-4m2": 8, "4/mmm": 16, "3": 3, "-3": 6, "32": 6, "312": 6, "3m": 6, "31m": 6, "-3m": 12},
    **{"6": 6, "-6": 6, "6/m": 12, "622": 12, "6mm": 12, "-6m2": 12, "6/mmm": 24, "23": 12, "m-3": 24, "432": 24},
    **{"-43m": 24, "m-3m": 48, "I": 60, "Ih": 120, "I3": 60, "T-relion": 12, "C17": 17, "D5d": 20, "S10": 10},
}


def holds(group, matrix):
    return np.abs(group.matrices - matrix).max(axis=(1, 2)).min() < 1e-6


def is_closed(group, within=1e-14):
    d = group.dimension
    products = (group.matrices[:, None] @ group.matrices).reshape(-1, d * d)
    return KDTree(group.matrices.reshape(-1, d * d)).query(products)[0].max() < within


def turn(axis, fold):
    return Rotation.from_rotvec(np.divide(axis, np.linalg.norm(axis)) * 2 * np.pi / fold).as_matrix()


def random_quaternions(count, seed=0):
    points = np.random.default_rng(seed).normal(size=(count, 4))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


@pytest.mark.parametrize(("name", "order"), ORDERS.items())
def test_a_named_group_is_a_group_of_its_order(name, order):
    group = Symmetry.named(name)
    assert len(np.unique(group.matrices.round(6) + 0.0, axis=0)) == group.order == order
    assert is_closed(group) and np.array_equal(group.matrices[0], np.eye(3))
    laue_classes = ("-1", "2/m", "mmm", "4/m", "4/mmm", "-3", "-3m", "6/m", "6/mmm", "m-3", "m-3m", "Ih", "D5d", "S10")
    assert holds(group, -np.eye(3)) == (name in laue_classes)


@pytest.mark.parametrize(
    ("name", "axes"),
    [
        ("32", [([1, 0, 0], 2)]),
        ("312", [([0, 1, 0], 2)]),
        ("-42m", [([1, 0, 0], 2)]),
        ("-4m2", [([1, 1, 0], 2)]),
        ("I1", [([1, 0, 0], 2), ([0.850650807, 0, -0.525731114], 5)]),
        ("I2", [([0, 0, 1], 2), ([0.525731114, 0, 0.850650807], 5)]),
        ("I3", [([-0.525731114, 0, 0.850650807], 2), ([0, 0, 1], 5)]),
        ("I4", [([0.525731114, 0, 0.850650807], 2), ([0.894427193, 0, 0.447213591], 5)]),
        ("T-relion", [([0, 0, 1], 3), ([0, 0.816496581, 0.577350269], 2)]),
    ],
)
def test_each_setting_has_its_axes(name, axes):
    assert all(holds(Symmetry.named(name), turn(*axis)) for axis in axes)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("scalar_first", [True, False])
def test_a_group_multiplies_rotations_on_its_side(side, scalar_first):
    rotation, point_group = Rotation.from_rotvec([0.3, -0.5, 0.8]), Rotation.create_group("D3")
    wanted = (point_group * rotation if side == "left" else rotation * point_group).as_quat()
    images = Symmetry.of_rotations("-3m", side, scalar_first).images(np.roll(rotation.as_quat(), scalar_first))
    assert len(images) == 12
    assert KDTree(np.roll(images, -scalar_first, axis=1)).query([*wanted, *-wanted])[0].max() < 1e-14


@pytest.mark.parametrize(("name", "faces"), [("O", 14), ("D6", 14), ("T", 8), ("I", 12), ("D2", 6), ("C5", 2)])
def test_the_fundamental_zone_has_its_known_faces_and_holds_one_image_of_each_point(name, faces):
    group = Symmetry.of_rotations(name)
    assert len(group.zone.pieces[0]) == faces
    points = random_quaternions(200)
    assert (group.zone.contains(group.images(points)).reshape(group.order, -1).sum(axis=0) == 1).all()
    assert group.zone.contains(group.fold(points)).all()


def test_rounded_generators_give_an_exact_group():
    tilt = Rotation.from_rotvec([0.3, 0.2, 0.1]).as_matrix()
    generators = (tilt @ np.array([turn([0, 0, 1], 5), turn([1, 0, 0], 2)]) @ tilt.T).round(6)
    group = Symmetry.from_matrices(generators)
    assert group.order == 10 and is_closed(group)
    assert np.abs(group.matrices[1:3] - generators).max() < 1e-5


@pytest.mark.parametrize(
    ("matrices", "why"),
    [
        ([], "one or more"),
        ("abc", "one or more"),
        ([[[1, 0], [0, 2]]], "matrix 1 is not orthogonal"),
        ([[[1e200, 0], [0, 1]]], "not orthogonal"),
        ([np.eye(3), np.eye(2)], "matrix 2 has the wrong size"),
        ([[[1, 0, 0], [0, 1, 0]]], "wrong size"),
        ([[[1, 0], [0]]], "list of rows"),
        ([[[1, 0], [0, "a"]]], "finite numbers"),
        ([[[0.6, -0.8], [0.8, 0.6]]], "finite group of at most 20,000"),
    ],
)
def test_bad_matrices_are_refused(matrices, why):
    with pytest.raises(ValueError, match=why):
        Symmetry.from_matrices(matrices)


@pytest.mark.parametrize("name", ["cubic", "C0", "S3", "D4v", "C999", ""])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(ValueError, match=r"Cn, .*m-3m.*I4"):
        Symmetry.named(name)


@pytest.mark.parametrize(
    "group",
    [
        Symmetry.antipodal(5),
        Symmetry.named("d6H"),
        Symmetry.named("C3").with_antipodes(),
        Symmetry.of_rotations("432", "left", False),
        Symmetry.of_rotations([turn([1, 1, 1], 3)], name="mine"),
        Symmetry.of_rotations([np.eye(4)[[0, 2, 3, 1]]]),
    ],
)
def test_json_gives_the_same_group_back(group):
    again = Symmetry.from_json(json.loads(json.dumps(group.to_json())))
    assert again == group and np.allclose(again.matrices, group.matrices, rtol=0, atol=1e-15)


def test_the_images_near_the_zone_hold_all_that_meet_it():
    group = Symmetry.of_rotations("T")
    caps = Constellation.from_degrees(random_quaternions(40), np.linspace(0, 20, 40))
    near, every = group.near(caps, 0.05), group.expand(caps)
    probes = group.fold(random_quaternions(3000, 1))
    meeting = (probes @ every.caps.centers.T >= np.cos(every.caps.angles + 0.05)).any(axis=0)
    assert set(np.flatnonzero(meeting)) <= set(near.elements * 40 + near.rows) and len(near) < len(every) / 3


@pytest.mark.parametrize(("name", "side"), [("O", "right"), ("D6", "left"), ("C4", "right"), ("I2", "left")])
def test_rotations_that_keep_to_a_zone_suggest_its_group(name, side):
    made_for = Symmetry.of_rotations(name, side)
    fits = fitting_groups(made_for.fold(random_quaternions(300)), Symmetry.of_rotations(side=side))
    assert fits[0].symmetry == made_for


@pytest.mark.parametrize(("order", "side"), [(3, "left"), (5, "left"), (5, "right"), (7, "left")])
@pytest.mark.parametrize("seed", range(2))
def test_a_sector_of_euler_angles_suggests_its_own_cyclic_group(order, side, seed):
    angles = Rotation.random(150, random_state=seed).as_euler("ZYZ")
    angles[:, 0 if side == "left" else 2] %= 2 * np.pi / order
    centers = np.roll(Rotation.from_euler("ZYZ", angles).as_quat(), 1, axis=1)
    fits = fitting_groups(centers, Symmetry.of_rotations(side=side))
    assert fits[0].symmetry == Symmetry.of_rotations(f"C{order}", side)


def test_rotations_that_fill_the_space_suggest_only_what_the_file_names():
    centers, plain = random_quaternions(300), Symmetry.of_rotations()
    assert not fitting_groups(centers, plain) and local_ball(centers) is None
    assert [fit.symmetry.name for fit in fitting_groups(centers, plain, ["D2"])] == ["D2"]


def test_the_other_side_is_suggested_only_if_it_fits_far_better():
    left, right = Symmetry.of_rotations("C6", "left"), Symmetry.of_rotations("C6")
    angles = np.random.default_rng(0).uniform([0, -1, 0], [np.pi / 3, 1, 2 * np.pi], (400, 3))
    angles[:, 1] = np.arccos(angles[:, 1])
    centers = np.roll(Rotation.from_euler("ZYZ", angles).as_quat(), 1, axis=1)
    assert better_side(centers, right).symmetry == left and better_side(centers, left) is None


def test_a_local_grid_gets_a_ball_about_its_middle():
    middle, steps = Rotation.from_rotvec([1, 2, 0.5]), np.radians(10) * np.vstack([np.eye(3), -np.eye(3)])
    centers = (middle * Rotation.from_rotvec(steps)).as_quat() * [[1], [-1], [1], [1], [-1], [1]]
    (ball,) = local_ball(centers).parts
    assert ball.degrees == pytest.approx(5) and abs(middle.as_quat() @ ball.center) == pytest.approx(1)
