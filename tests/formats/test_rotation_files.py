"""Files of rotations and of other symmetric sets, read and written."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Doubt, ReadError, ReadOptions, Terms, read, read_text, write
from sphcov_gui.formats.reading import ROTATION_LAYOUTS, NamedSymmetry

TURNS = Rotation.random(12, random_state=3)
XYZW = TURNS.as_quat()
WXYZ = np.roll(XYZW, 1, axis=1)


def text(header, numbers):
    return "\n".join([header, *(",".join(map(repr, row)) for row in numbers.tolist())]).lstrip()


def assert_holds_the_turns(reading):
    rows = reading.table.centers
    found = Rotation.from_quat(np.roll(rows, -1, axis=1) if reading.terms.scalar_first else rows.copy())
    assert (found * TURNS.inv()).magnitude().max() < 1e-6
    assert len(reading.centers) == 2 * len(reading.orbits) == 2 * len(TURNS)


@pytest.mark.parametrize(
    ("header", "numbers", "options", "convention"),
    [
        ("qx,qy,qz,qw", XYZW, {}, "quaternion-xyzw"),
        ("q0,q1,q2,q3", WXYZ, {}, "quaternion-wxyz"),
        ("q1,q2,q3,q0", XYZW, {}, "quaternion-wxyz"),
        ("x,y,z,w", XYZW, {"symmetry": "T"}, "quaternion-xyzw"),
        ("", XYZW, {"layout": "quaternion-xyzw"}, "quaternion-xyzw"),
        ("", WXYZ.T, {"layout": "quaternion-wxyz"}, "quaternion-wxyz"),
        ("", np.column_stack([np.arange(12), WXYZ]), {"layout": "quaternion-wxyz"}, "quaternion-wxyz"),
        ("", TURNS.as_rotvec(degrees=True), {"layout": "rotation-vector"}, "rotation-vector"),
        ("rot,tilt,psi", TURNS.as_euler("ZYZ", degrees=True), {"symmetry": "C3"}, "euler-zyz"),
    ],
)
def test_each_convention_is_read(header, numbers, options, convention):
    reading = read_text(text(header, numbers), ReadOptions(**options))
    assert reading.terms.rotation == convention
    assert reading.symmetry.side == ("left" if convention == "euler-zyz" else "right")
    assert_holds_the_turns(reading)
    assert read_text(text(header, numbers), reading.options).symmetry == reading.symmetry


@pytest.mark.parametrize("header", ["", "q1,q2,q3,q4", "x1,x2,x3,x4"])
def test_a_group_is_not_applied_to_quaternions_of_unknown_order(header):
    with pytest.raises(Doubt, match="scalar") as raised:
        read_text(text(header, XYZW), ReadOptions(symmetry="O"))
    assert_holds_the_turns(read_text(text(header, XYZW), raised.value.choices[1].options))


def test_cryosparc(tmp_path):
    fields = [("uid", "<u8"), ("ctf/df_angle_rad", "<f4"), ("alignments3D/pose", "<f4", (3,)), ("blob/path", "S9")]
    particles = np.zeros(12, fields)
    particles["alignments3D/pose"] = TURNS.as_rotvec()
    for name, array in (("a.cs", particles), ("b.cs", particles[["uid", "blob/path"]].astype(fields[::3]))):
        with open(tmp_path / name, "wb") as stream:
            np.save(stream, array)
    assert_holds_the_turns(reading := read(tmp_path / "a.cs"))
    assert reading.degrees is None
    with pytest.raises(ReadError, match="no field alignments3D/pose"):
        read(tmp_path / "b.cs")


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".npy", ".json"])
@pytest.mark.parametrize("convention", ROTATION_LAYOUTS)
def test_one_row_for_each_rotation_reads_back(tmp_path, suffix, convention):
    path, terms = tmp_path / f"a{suffix}", Terms(kind="rotations", rotation="quaternion-xyzw")
    write(path, XYZW, 7, list("abcdefghijkl"), terms=terms, convention=convention)
    try:
        reading = read(path)
    except Doubt as doubt:  # an array has no comment to say that its angles are not directions
        assert suffix == ".npy" and convention in ("euler-zyz", "euler-zyx")
        reading = read(path, next(each.options for each in doubt.choices if each.options.layout == convention))
    assert_holds_the_turns(reading)
    assert (reading.table.degrees.tolist(), "".join(reading.table.labels)) == ([7] * 12, "abcdefghijkl")


@pytest.mark.parametrize("suffix", [".csv", ".star"])
def test_a_recorded_group_is_offered_and_not_applied(tmp_path, suffix):
    path, group = tmp_path / f"a{suffix}", Symmetry.of_rotations("D3", "left")
    assert "D3" in " ".join(write(path, WXYZ, symmetry=group))
    reading = read(path)
    assert_holds_the_turns(reading)
    assert reading.symmetry.is_antipodal and reading.named_symmetry == NamedSymmetry("D3", "left")
    assert "not applied. To apply it, use --symmetry D3" in " ".join(reading.notes)
    assert read(path, ReadOptions(symmetry="D3")).symmetry == group  # on the side that was recorded
    assert suffix != ".csv" or "\nqw,qx,qy,qz\n" in path.read_text()


def test_json_keeps_the_group_in_a_version_that_older_programs_refuse(tmp_path):
    group = Symmetry.from_matrices([np.roll(np.eye(4), 1, axis=0)])
    assert write(tmp_path / "a.json", WXYZ, symmetry=group) == ()
    assert read(tmp_path / "a.json").symmetry == group
    assert json.loads((tmp_path / "a.json").read_text())["version"] == 2
    write(tmp_path / "b.json", WXYZ, symmetry=Symmetry.antipodal(4))
    saved = json.loads((tmp_path / "b.json").read_text())
    assert (saved["version"], len(saved["centers"])) == (1, 24)


@pytest.mark.parametrize("remark", ["# Laue class: m-3m", "# point group = m-3m", "% symmetry m-3m"])
def test_others_name_their_groups(remark):
    assert read_text(f"{remark}\n" + text("qw,qx,qy,qz", WXYZ)).named_symmetry.name == "m-3m"


@pytest.mark.parametrize("name", ["a.xlsx", "a.mat", "a.h5", "a.star"])
def test_a_suffix_that_cannot_be_written_is_refused(tmp_path, name):
    with pytest.raises(ValueError, match=r"does not write|not rotations"):
        write(tmp_path / name, np.eye(3))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {"symmetry": "Q7"}, "known names are .*m-3m"),
        ("", {"symmetry_side": "left"}, "is for rotations"),
        ("", {"symmetry": "missing.json"}, "missing.json: there is no such file"),
        ("[[[1, 1, 0], [0, 1, 0], [0, 0, 1]]]", {"symmetry": "g.json"}, "orthogonal"),
        ("[[[0, 1], [1, 0]]]", {"symmetry": "g.json"}, "g.json.*3"),
        ('{"a": 1}', {"symmetry": "g.json"}, "list of matrices"),
    ],
)
def test_a_wrong_symmetry_is_an_error(tmp_path, monkeypatch, content, options, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.json").write_text(content)
    with pytest.raises(ReadError, match=cause):
        read_text("x,y,z\n1,0,0", ReadOptions(**options))


def test_poses_of_cryosparc_get_a_warning_unless_the_side_of_their_symmetry_is_given(tmp_path):
    particles = np.zeros(12, [("uid", "<u8"), ("alignments3D/pose", "<f8", (3,))])
    particles["alignments3D/pose"] = TURNS.as_rotvec()
    with open(tmp_path / "a.cs", "wb") as stream:
        np.save(stream, particles)
    for side in None, "left":
        reading = read(tmp_path / "a.cs", ReadOptions(symmetry="C5", symmetry_side=side))
        assert reading.symmetry.side == (side or "right")
        assert ("--symmetry-side left" in " ".join(reading.notes)) == (side is None)
    assert read(tmp_path / "a.cs", ReadOptions(antipodal=False)).symmetry is None


@pytest.mark.parametrize("suffix", [".csv", ".npy", ".json"])
@pytest.mark.parametrize("labels", ["", "label"])
def test_saving_all_the_centres_of_a_reading_does_not_double_them(tmp_path, suffix, labels):
    rows = text("qw,qx,qy,qz", WXYZ).splitlines()
    reading = read_text("\n".join(f"{row},{labels}{n or ''}" if labels else row for n, row in enumerate(rows)))
    write(tmp_path / f"a{suffix}", reading.centers, 30, reading.labels, terms=reading.terms)
    again = read(tmp_path / f"a{suffix}")
    np.testing.assert_allclose(again.centers, reading.centers, atol=1e-13)
    assert again.labels == reading.labels


@pytest.mark.parametrize("order", ["wzyx", "zyxw", "ywxz"])
def test_named_quaternions_in_any_order(order):
    numbers = XYZW[:, ["xyzw".index(letter) for letter in order]]
    assert_holds_the_turns(read_text(text(",".join(f"q{letter}" for letter in order), numbers)))
