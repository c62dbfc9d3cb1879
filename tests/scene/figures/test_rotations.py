"""The fundamental zone and the sheet of Euler sections."""

from unittest.mock import Mock

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.cli import main
from sphcov_gui.engine import Constellation, Monitor, deepest_point
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Terms
from sphcov_gui.model.analysis import Analysis
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.session.euler_sheet import EulerSheet
from sphcov_gui.model.walk import outline
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene.views import Views

ROTATIONS = Rotation.random(60, 3)


def opened(group="O", scalar_first=True, degrees=None):
    terms = Terms(kind="rotations", rotation="quaternion-wxyz" if scalar_first else "quaternion-xyzw")
    document = Document.of(np.roll(ROTATIONS.as_quat(), int(scalar_first), axis=1), degrees, terms=terms)
    session = Session()
    session.set_look(animate=False, euler=True)
    views = Views(session)
    session.open(document.with_symmetry(Symmetry.of_rotations(group, scalar_first=scalar_first)), Source())
    return session, views


def misorientation(bunge):
    """Degrees to the nearest of the rotations under cubic symmetry, by SciPy alone."""
    here = Rotation.from_euler("ZXZ", bunge, degrees=True)
    return np.degrees(min((here.inv() * ROTATIONS * each).magnitude().min() for each in Rotation.create_group("O")))


def test_the_sheet_is_coloured_by_the_angle_to_the_nearest_rotation_and_rings_the_worst_gap():
    session, views = opened(degrees=13)
    figure, picture = views.right.figure, views.right.picture(interactive=True)
    sections, bitmap, reds = session.euler_sheet.samples.sections, picture.warps[0].pixels, 0
    for section, across, down in np.random.default_rng(0).integers(0, [18, 360, 90], (20, 3)):
        angle = misorientation([across + 0.5, down + 0.5, 5 * section])
        assert 2 * sections[5 * section][down, across] == pytest.approx(angle)
    for (left, top), constant in zip(np.abs(figure.sheet.corners).astype(int), figure.sheet.fixed_angles, strict=True):
        red, green, *_ = np.moveaxis(bitmap[top : top + 90, left : left + 360], -1, 0)
        is_red = (red > 200) & (green < 40)
        assert is_red[sections[constant] > 13.1].all() and not is_red[sections[constant] < 13].any()
        reds += is_red.sum()
    assert reds

    # The worst gap has a section of its own, and its ring is exactly on it.
    pixel = views.right.pixel_of(session.analysis.selected_hole.point)
    assert min(np.linalg.norm(dots.centers[:, :2] - pixel, axis=1).min() for dots in picture.dots) < 1e-3
    angles = figure.space.angles(views.right.pick(pixel).point)
    assert misorientation(angles) == pytest.approx(2 * session.analysis.covering_radius_deg)


def test_the_sheet_follows_an_edit_and_is_not_sampled_again_for_a_new_angle():
    session, _ = opened(degrees=20)
    first = session.euler_sheet.samples
    session.set_angle(21)
    assert session.euler_sheet.samples.sections[0] is first.sections[0]
    session.edit(session.document.with_cap(0, center=[1, 0, 0, 0]), "move")
    assert session.euler_sheet.samples.sections[0][0, 0] < 0.5 < first.sections[0][0, 0]


@pytest.mark.parametrize(("group", "scalar_first"), [("O", True), ("D6", False), ("C1", True), ("C3", True)])
def test_the_zone_shows_each_rotation_once_between_right_handed_axes(group, scalar_first):
    session, views = opened(group, scalar_first)
    session.set_look(euler=False)
    views.reset()
    figure, picture = views.left.figure, views.left.picture()
    assert views.left.kind.name == "zone" and {"x", "y", "z"} <= {label.text for label in picture.labels}
    numbers = figure.node.numbers[figure._caps(picture)[0].rows]
    inside = session.document.symmetry.zone.contains(np.array([session.document.center_of(each) for each in numbers]))
    assert sorted(numbers[inside] % 60) == list(range(60))
    turns = np.roll(Rotation.from_rotvec(0.1 * np.eye(3)).as_quat(), int(scalar_first), axis=1)
    axes = figure.pixels(picture, turns)
    assert np.linalg.det(axes) > 0 and axes[2, 1] > 20 * abs(axes[2, 0])


def test_render_writes_the_sheet_as_vector_art(tmp_path, capsys):
    table = tmp_path / "set.csv"
    np.savetxt(table, ROTATIONS.as_quat(), delimiter=",", header="qx,qy,qz,qw", comments="")
    for name in ("a.svg", "a.pdf"):
        assert main(["render", str(table), "--symmetry", "D6", "--euler", "-o", str(tmp_path / name)]) == 0
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert "φ2 = 55°" in svg and "φ2 = 60°" not in svg and "Gap 1" in svg and "Angle to the nearest rotation" in svg
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert main(["render", str(ASSETS / "examples" / "one_hole.csv"), "--euler", "-o", str(tmp_path / "b.pdf")]) == 2
    assert "a set of rotations" in capsys.readouterr().err


def test_sampling_the_sections_goes_on_when_only_the_angle_changes():
    session, _ = opened(degrees=25)
    runner = Mock()
    sheet = EulerSheet(runner, lambda: None)
    sheet.follow(session.document, Analysis(runner, Mock(), Mock()), True)
    sheet.follow(session.document.with_angle(20), session.analysis, True)
    assert runner.submit.call_count == 1 and not runner.drop.called
    for _ in range(2):  # the second job adds the sections through the gaps
        _, job, done, _ = runner.submit.call_args.args
        done(job(Monitor()))
    assert runner.submit.call_count == 2
    assert sheet.samples.sections.keys() == session.euler_sheet.samples.sections.keys()


def test_a_hole_with_very_many_faces_is_meshed_once(monkeypatch):
    monkeypatch.setattr(outline, "_MOST_FACES_MESHED_TWICE", 3)
    caps = Constellation.from_degrees(np.vstack([np.eye(4), -np.eye(4)]), 55)
    traced = outline.trace_outline(caps, None, None, Monitor())
    assert [place for place, faces in traced.solids.items() if faces is traced.faces] == [0]


@pytest.mark.parametrize("group", ["C1", "C5", "D3"])
@pytest.mark.parametrize("short_by", [None, 2])
def test_every_listed_gap_lies_in_the_zone_that_is_drawn(group, short_by):
    symmetry, points = Symmetry.of_rotations(group), Constellation.from_degrees(ROTATIONS.as_quat(), 0)
    deepest = deepest_point(points, symmetry=symmetry)
    caps = Constellation.from_degrees(points.centers, -deepest.margin_deg - (short_by or -1))
    survey = find_holes(caps, symmetry=symmetry)
    spots = np.array([spot.point for spot in survey.holes or survey.weak_spots])
    assert symmetry.zone.contains(spots, 1e-6).all() and np.allclose(spots[0], deepest.point)
