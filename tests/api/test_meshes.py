"""`sphcov_gui.meshes`, and the 3D models made from it."""

import io

import numpy as np
import pytest
import pyvista as pv
import trimesh

import sphcov_gui
from sphcov_gui.engine import Constellation, Monitor, Region, Symmetry, shapes
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.recursion.inversion import Chart, invert
from sphcov_gui.model.session import Session
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene.output.model3d import model_file
from sphcov_gui.scene.output.surfaces import MeshSource


def vertices(mesh, name, value):
    return np.unique(mesh.regular_faces[mesh.cell_data[name] == value])


@pytest.mark.parametrize("region", [None, Region.box(lon=(-120, 150), lat=(-50, 20))], ids=["sphere", "two pieces"])
def test_on_the_sphere_areas_are_true_and_each_hole_is_uncovered(region):
    rng = np.random.default_rng(3)
    caps = Constellation.from_degrees(rng.normal(size=(30, 3)), rng.uniform(15, 35, 30))
    found, survey = sphcov_gui.meshes(caps, region=region), find_holes(caps, region=region)
    assert found.keys() == ["caps", "images", "holes"] and len(survey.holes) > 2

    def areas(mesh, name):
        return np.bincount(mesh.cell_data[name], mesh.compute_cell_sizes()["Area"])

    assert np.allclose(areas(found["caps"], "cap"), 2 * np.pi * (1 - np.cos(caps.angles)), rtol=0.005)
    assert np.allclose(areas(found["holes"], "hole"), [hole.area for hole in survey.holes], rtol=0.03)
    assert min(caps.depth(point) for point in found["holes"].points) > -1e-9
    assert np.array_equal(found["caps"]["number"], found["caps"]["cap"] + 1)


def test_images_invert_back_into_their_caps():
    caps = Constellation.from_degrees(shapes.icosahedron(), 37)
    images = sphcov_gui.meshes(caps, pole=caps.centers[4] + 0.1)["images"]
    pole = np.asarray(images.field_data["pole"])
    for cap, center in enumerate(caps.centers):
        back = invert(images.points[vertices(images, "cap", cap)], pole)
        assert np.allclose(np.linalg.norm(back, axis=1), 1)
        assert (back @ center).min() == pytest.approx(np.cos(np.radians(37)))
    assert set(images["cap"][images["exterior"] == 1]) == {4}


def test_on_the_3_sphere_surfaces_lie_on_the_rims():
    caps = sphcov_gui.read(ASSETS / "examples" / "four_D_85.csv").caps
    found = sphcov_gui.meshes(caps)
    rims, images, hole = found
    chart, cosine = Chart(images.field_data["pole"]), np.cos(np.radians(30))
    for cap in (0, 35, 84):
        assert np.allclose(rims["on_sphere"][vertices(rims, "cap", cap)] @ caps.centers[cap], cosine)
        assert np.allclose(chart.to_sphere(images.points[vertices(images, "cap", cap)]) @ caps.centers[cap], cosine)
    assert np.allclose((hole["on_sphere"] @ caps.centers.T).max(axis=1), cosine, atol=1e-12)
    assert hole["depth_deg"] == pytest.approx(0.0203215, abs=1e-6) and np.ptp(hole.points, axis=0).max() < 0.01


def test_a_pinhole_has_a_mesh_and_a_covering_has_none():
    assert len(set(sphcov_gui.meshes(ASSETS / "examples" / "pinhole.csv")["holes"]["hole"])) == 8
    assert sphcov_gui.meshes(shapes.octahedron())["holes"].n_cells == 0


def test_the_images_of_a_cap_under_a_symmetry_have_its_index():
    caps, _, holes = sphcov_gui.meshes(np.eye(3), 50, symmetry=Symmetry.antipodal(3))
    assert set(caps["cap"]) == {0, 1, 2} and len(set(holes["hole"])) == 8


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((np.eye(5), 60), {}, "d = 5"),
        ((np.eye(2), 60), {}, "d = 2"),
        ((np.empty((0, 3)), 60), {}, "there are 0"),
        ((np.eye(3), 60), {"pole": [0, 0, 0]}, "pole"),
        ((np.eye(3), 60), {"pole": "north"}, "pole"),
    ],
)
def test_bad_input_is_refused_by_its_cause(arguments, options, cause):
    with pytest.raises(ValueError, match=cause):
        sphcov_gui.meshes(*arguments, **options)


@pytest.mark.parametrize("file", ["one_hole.csv", "four_D_85.csv"])
def test_a_model_opens_in_other_programs(file, tmp_path):
    session = Session()
    session.open_reading(sphcov_gui.read(ASSETS / "examples" / file), file)
    subject = MeshSource.of(session)
    scene = trimesh.load(io.BytesIO(model_file(subject, "glb", Monitor())), "glb")
    red, green, blue, _ = scene.geometry["holes"].visual.material.baseColorFactor
    assert red > 150 and max(green, blue) < 20 and "images of holes" in scene.geometry
    assert np.abs(scene.bounds).max() < 5
    (path := tmp_path / "model.vtp").write_bytes(model_file(subject, "vtp", Monitor()))
    surface = pv.read(path)
    assert set(surface["part"]) == {0, 1, 2} and surface["number"].max() == len(session.document)
