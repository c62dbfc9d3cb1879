"""Euler sections and the fundamental zone, against SciPy's rotations and the known polyhedra."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.engine.pictures.euler import EulerSpace
from sphcov_gui.engine.pictures.s3.polyhedron import polyhedron_edges, polyhedron_faces
from sphcov_gui.engine.symmetry import Symmetry


def space(group, side="right", scalar_first=True, about_y=False):
    return EulerSpace.of(Symmetry.of_rotations(group, side, scalar_first), scalar_first, about_y)


@pytest.mark.parametrize(("axes", "side"), [("ZXZ", "right"), ("ZYZ", "left"), ("ZXZ", "left")])
@pytest.mark.parametrize("scalar_first", [True, False])
def test_the_angles_are_those_of_scipy(axes, side, scalar_first):
    euler = space("C1", side, scalar_first, about_y=axes == "ZYZ")
    angles = np.random.default_rng(0).uniform(1, [359, 179, 359], (50, 3))
    expected = Rotation.from_euler(axes, angles[:, ::-1] if side == "left" else angles, degrees=True).as_quat()
    points = euler.points(*angles.T)
    assert np.abs(np.sum(points * np.roll(expected, int(scalar_first), axis=1), axis=1)) == pytest.approx(1)
    assert euler.angles(points) == pytest.approx(angles) == euler.angles(-points)


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize(
    ("group", "height", "period"),
    [("C1", 180, 360), ("C7", 180, 360 / 7), ("D6", 90, 60), ("O", 90, 90), ("I", 90, 180)],
)
def test_the_box_holds_an_image_of_every_rotation(group, height, period, side):
    euler = space(group, side)
    assert (euler.height, euler.period) == (height, pytest.approx(period))
    for point in [*np.eye(4), *Rotation.random(20, 1).as_quat()]:
        copies = euler.points(*euler.copies(point).T)
        assert len(copies) and (copies @ euler.symmetry.images(point).T).max(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("radians", [0.002, 0.1])
def test_the_outline_of_a_cap_lies_on_its_rim(radians):
    euler = space("O")
    center = euler.points(100.0, 40.0, 20.05)
    pieces, sections = euler.cap_outlines(center, radians, euler.sections)
    points = euler.points(pieces[:, 0, 0], pieces[:, 0, 1], euler.sections[sections])
    distances = np.arccos((points @ euler.symmetry.images(center).T).max(axis=1))
    assert len(pieces) > 20 and np.median(distances) == pytest.approx(radians) and distances.max() < 1.3 * radians


@pytest.mark.parametrize(("group", "count"), [("O", 36), ("T", 12), ("D2", 12), ("D6", 36), ("I", 30), ("C4", 2)])
def test_the_zone_has_the_edges_of_its_polyhedron(group, count):
    zone = Symmetry.of_rotations(group).zone.convex[0]
    edges = polyhedron_edges(zone.outside.centers, 4)
    assert len(edges) == count
    triangles, normals = polyhedron_faces(zone.outside.centers, edges, zone.middle)
    assert np.abs(np.einsum("mkd,md->mk", triangles, normals)).max() < 1e-9
    assert zone.contains(triangles.reshape(-1, 4), 1e-9).all()
