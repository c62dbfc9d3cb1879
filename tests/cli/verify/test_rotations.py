"""`sphcov verify` and `check` with rotations and symmetries, against the convex hull of all the images."""

import json

import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from sphcov_gui.cli import main
from sphcov_gui.engine.shapes import fibonacci

TURNS = Rotation.random(40, random_state=5)


def hull_radius(points):
    return np.degrees(np.arccos(-ConvexHull(points).equations[:, -1].max()))


def rotation_radius(turns, group, side="right"):
    images = [(turns * each if side == "right" else each * turns).as_quat() for each in Rotation.create_group(group)]
    return 2 * hull_radius(np.vstack([*images, -np.vstack(images)]))


@pytest.fixture
def ask(tmp_path, capsys):
    def ask(header, numbers, *flags, as_json=True):
        np.savetxt(tmp_path / "a.csv", numbers, delimiter=",", header=header, comments="")
        status = main(["verify", str(tmp_path / "a.csv"), *map(str, flags), *["--json"] * as_json])
        printed = capsys.readouterr()
        return status, printed.err if status == 2 else json.loads(printed.out) if as_json else printed.out

    return ask


@pytest.mark.parametrize(
    ("header", "numbers", "flags", "side"),
    [
        ("phi1,Phi,phi2", TURNS.as_euler("ZXZ", degrees=True), [], "right"),
        ("rot,tilt,psi", TURNS.as_euler("ZYZ", degrees=True), [], "left"),
        ("qx,qy,qz,qw", TURNS.as_quat(), ["--symmetry-side", "left"], "left"),
    ],
)
def test_the_keys(ask, header, numbers, flags, side):
    radius = rotation_radius(TURNS, "D3", side)
    status, answer = ask(header, numbers, "--symmetry", "32", "--rotation-angle", radius - 0.5, "--holes", *flags)
    assert (status, answer["symmetry"], answer["orbits"], answer["caps"]) == (1, "32", 40, 480)
    assert answer["rotation_radius_deg"] == pytest.approx(radius) == 2 * answer["covering_radius_deg"]
    assert answer["rotation_margin_deg"] == pytest.approx(-0.5) == 2 * answer["margin_deg"]
    alpha = np.radians(radius)
    assert answer["density"] == pytest.approx(240 * (alpha - np.sin(alpha)) / np.pi)
    assert list(answer["rotation"]) == header.split(",")
    hole = answer["holes"][0]
    assert hole["copies"] == 6 and max(*hole["caps"], *answer["nearest_caps"]) <= 40


def test_the_text_says_that_its_sizes_are_angles_of_rotation(ask):
    _, text = ask("rot,tilt,psi", TURNS.as_euler("ZYZ", degrees=True), "--rotation-angle", 170, as_json=False)
    assert "40 rotations, each covering 170° of rotation" in text and "tilt" in text
    assert f"{rotation_radius(TURNS, 'C1'):.7f}° of rotation" in text


def test_a_rotation_angle_is_refused_for_other_centres(ask):
    status, error = ask("x,y,z", np.eye(3), "--rotation-angle", 20)
    assert status == 2 and "is for rotations" in error
    status, error = ask("", TURNS.as_quat(), "--rotation-angle", 20)
    assert status == 2 and "--layout quaternion-xyzw" in error


def test_directions_and_a_proof_under_a_group(ask, tmp_path, capsys):
    points = TURNS.apply([0, 0, 1])[:5]
    images = np.vstack([each.apply(points) for each in Rotation.create_group("T")])
    flags = ["--symmetry", "m-3", "--angle", str(hull_radius(np.vstack([images, -images])) + 0.25)]
    status, answer = ask("x,y,z", points, *flags, "--overlap", "--certificate", tmp_path / "proof.json")
    assert (status, answer["margin_deg"], answer["overlap"]["least"]) == (0, pytest.approx(0.25), 1)
    check = ["check", str(tmp_path / "proof.json"), str(tmp_path / "a.csv")]
    assert main([*check, *flags]) == 0 and "cover the whole sphere" in capsys.readouterr().out
    assert main([*check, *flags[2:]]) == 1


def test_the_groups_that_fit_a_zone_are_offered(ask):
    turns, group = Rotation.random(200, random_state=1), Rotation.create_group("O")
    zone = Rotation.concatenate([min((turn * group), key=Rotation.magnitude) for turn in turns])
    _, answer = ask("qx,qy,qz,qw", zone.as_quat())
    assert answer["symmetry"] == "C1" and answer["rotation_radius_deg"] > 100
    assert f"--symmetry O gives {rotation_radius(zone, 'O'):.4g}°" in " ".join(answer["notes"])


def test_a_local_grid_is_offered_its_ball(ask):
    local = Rotation.from_rotvec(0.1 * TURNS.as_rotvec()) * TURNS[0]
    (note,) = [each for each in ask("qx,qy,qz,qw", local.as_quat())[1]["notes"] if "ball" in each]
    assert ask("qx,qy,qz,qw", local.as_quat(), "--region", note.split()[-1])[1]["rotation_radius_deg"] < 18


@pytest.mark.parametrize(("header", "flags"), [("qx,qy,qz,qw", []), ("x1,x2,x3,x4", ["--antipodal"])])
def test_the_keys_number_antipodes_after_the_rows_and_list_their_holes(ask, header, flags):
    quaternions = TURNS.as_quat() * np.repeat([1, -1], 20)[:, None]
    common = ["--angle", rotation_radius(TURNS, "C1") / 2 - 3, "--holes"]
    _, answer = ask(header, quaternions, *flags, *common)
    _, written_out = ask("x1,x2,x3,x4", np.vstack([quaternions, -quaternions]), *common)
    assert answer["nearest_caps"] == written_out["nearest_caps"] and max(answer["nearest_caps"]) > 40
    assert answer["nearest_rows"] == sorted((cap - 1) % 40 + 1 for cap in answer["nearest_caps"])
    assert [hole["caps"] for hole in answer["holes"]] == [hole["caps"] for hole in written_out["holes"]]


def test_an_offer_names_its_side_if_the_file_names_the_other(ask):
    angles = Rotation.random(600, random_state=2).as_euler("ZXZ", degrees=True) % [360, 360, 90]
    header = "# Symmetry: C2, on the left\nphi1,Phi,phi2"
    notes = " ".join(ask(header, angles)[1]["notes"])
    assert "--symmetry C4 --symmetry-side right gives" in notes


def test_a_hole_that_holds_both_signs_of_its_quaternions_counts_in_full(ask):
    # Rotations with Phi = 90° leave one ring-shaped hole about Phi = 0° and one about 180°, which D4 swaps.
    wall = [(phi1, 90, phi2) for phi1 in range(0, 360, 30) for phi2 in range(0, 90, 30)]
    _, answer = ask("phi1,Phi,phi2", wall, "--symmetry", "D4", "--rotation-angle", 50, "--holes")
    assert [hole["copies"] for hole in answer["holes"]] == [2]


def test_the_holes_about_both_signs_of_the_identity_count_once(ask):
    half_turns = np.column_stack([fibonacci(30), np.zeros(30)])
    _, text = ask("qx,qy,qz,qw", half_turns, "--rotation-angle", 60, "--holes", as_json=False)
    assert "\n1 hole. The list is complete" in text


@pytest.mark.parametrize("spare", [0.5, -0.5])
def test_a_proof_that_lists_only_some_images(ask, tmp_path, capsys, monkeypatch, spare):
    monkeypatch.setattr("sphcov_gui.engine.certificate.copies.MOST_LISTED", 0)
    flags = ["--symmetry", "T", "--rotation-angle", str(rotation_radius(TURNS, "T") + spare)]
    status, _ = ask("qx,qy,qz,qw", TURNS.as_quat(), *flags, "--certificate", tmp_path / "proof.json")
    assert status == (spare < 0)
    assert main(["check", str(tmp_path / "proof.json"), str(tmp_path / "a.csv"), *flags]) == 0
    assert f"{'do NOT ' * (spare < 0)}cover the whole sphere" in capsys.readouterr().out


def test_the_usual_box_of_a_cubic_texture_is_offered_cubic_symmetry(ask):
    phi1, tilt, phi2 = Rotation.random(300, random_state=3).as_euler("ZXZ", degrees=True).T
    box = np.column_stack([phi1 % 360, np.minimum(tilt, 180 - tilt), phi2 % 90])
    notes = " ".join(ask("phi1,Phi,phi2", box)[1]["notes"])
    assert "--symmetry D4 gives" in notes and "--symmetry O gives" in notes


def test_a_group_without_rotations_is_said_to_change_nothing(ask):
    notes = [" ".join(ask("qx,qy,qz,qw", TURNS.as_quat(), "--symmetry", name)[1]["notes"]) for name in ("m", "2/m")]
    assert ["changes nothing" in each for each in notes] == [True, False]


def test_the_column_of_the_groups_is_not_called_ignored(ask, tmp_path, capsys):
    ask("qx,qy,qz,qw,phase,quality", np.column_stack([TURNS.as_quat(), np.arange(40) % 2, np.arange(40) / 7]))
    assert main(["verify", str(tmp_path / "a.csv"), "--by", "phase"]) == 0
    assert 'Ignored column "quality"' in capsys.readouterr().err


def test_the_name_of_a_ball_says_that_its_size_is_an_angle_of_rotation(ask):
    _, answer = ask("qx,qy,qz,qw", TURNS.as_quat(), "--region", "cap=0,0,0,1:30")
    assert answer["region_name"].startswith("within a rotation by 60° of")
