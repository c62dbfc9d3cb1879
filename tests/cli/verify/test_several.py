"""Several files, `--by` and `--distances`."""

import json

import numpy as np
import pytest

from sphcov_gui.cli import main

AXES = np.vstack([np.eye(3), -np.eye(3)])
DIAGONALS = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / np.sqrt(3)
CUBE_RADIUS, TETRAHEDRON_RADIUS = np.degrees(np.arccos([3**-0.5, 1 / 3]))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savetxt("six.txt", AXES)
    np.savetxt("four.txt", DIAGONALS)

    def run(command):
        status = main(["verify", *command.split()])
        out, err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()] if "--json" in command else out.splitlines(), err

    return run


def test_each_file_gets_a_row_and_the_status_is_the_highest(run):
    status, lines, _ = run("four.txt six.txt --angle 60")
    assert status == 1
    assert lines[0].split() == ["Set", "Count", "Radius", "Density", "Verdict", "Margin"]
    assert lines[2].split() == ["six.txt", "6", "54.7356°", "1.268", "COVERED", "5.264°"]


def test_a_bad_file_is_reported_and_the_others_are_answered(run):
    status, answers, err = run("six.txt missing.txt four.txt --json")
    assert status == 2 and "missing.txt: there is no such file" in err
    assert [answer["file"] for answer in answers] == ["six.txt", "missing.txt", "four.txt"]
    assert "no such file" in answers[1]["error"]
    assert answers[2] == {"file": "four.txt"} | run("four.txt --json")[1][0]
    assert run("missing.txt six.txt")[1][1].split() == ["missing.txt", "error"]


@pytest.mark.parametrize("flag", ["--certificate a.json", "--method monte-carlo", "--holes", "--angle 200"])
def test_what_is_for_one_set_is_refused_once(run, flag):
    status, lines, err = run(f"six.txt four.txt {flag}")
    assert (status, lines, len(err.splitlines())) == (2, [], 1)


@pytest.mark.parametrize(
    ("header", "by", "order"), [("x y z kind", "kind", [0, 1, 2, 3]), ("", "4", [0, 1, 2, 3]), ("", "1", [3, 0, 1, 2])]
)
def test_by_a_column(run, header, by, order):
    table = np.column_stack([np.vstack([AXES, DIAGONALS]), [10] * 6 + [2] * 4])[[0, 6, 1, 7, 2, 8, 3, 9, 4, 5]]
    np.savetxt("a.txt", table[:, order], header=header, comments="")
    status, answers, _ = run(f"a.txt --by {by} --json")
    assert (status, [(each["group"], each["caps"]) for each in answers]) == (0, [("2", 4), ("10", 6)])
    assert [each["covering_radius_deg"] for each in answers] == pytest.approx([TETRAHEDRON_RADIUS, CUBE_RADIUS])
    assert run("a.txt --by 9")[0] == run("a.txt --by colour")[0] == 2


@pytest.mark.parametrize("command", ["dwi.b --by 4", "dwi.bvec --by b", "dwi.npz --by bvals --antipodal"])
def test_each_shell_of_a_diffusion_scheme(run, command):
    vectors, b = np.vstack([[0, 0, 0], np.eye(3), DIAGONALS]), np.array([5, 995, 1000, 1005, *[2000] * 4])
    np.savetxt("dwi.b", np.column_stack([vectors, b]))
    np.savetxt("dwi.bvec", vectors.T)
    np.savetxt("dwi.bval", b[None])
    np.savez("dwi.npz", bvecs=vectors, bvals=b)
    _, answers, _ = run(f"{command} --json")
    assert [(each["group"], each["orbits"], each["caps"]) for each in answers] == [("1000", 3, 6), ("2000", 4, 8)]
    assert [each["covering_radius_deg"] for each in answers] == pytest.approx([CUBE_RADIUS] * 2)


def test_distances_in_a_region_and_in_the_users_terms(run, tmp_path):
    (tmp_path / "pole.csv").write_text("lat,lon,radius_km\n90,0,100\n")
    found = run("pole.csv --region lat=0:90 --distances --json")[1][0]["distances"]
    exact = {"mean": np.degrees(1), "rms": np.degrees(np.sqrt(np.pi - 2)), "median": 60, "p95": 87.134}
    assert all(abs(found[f"{name}_deg"] - value) < found["error_deg"] < 0.5 for name, value in exact.items())
    assert found["in_terms"]["median"] == pytest.approx(111.195 * found["median_deg"], rel=1e-5)
    text = "\n".join(run("pole.csv --region lat=0:90 --distances --seed 1")[1])
    assert "km from" in text and "(seed 1)" in text


def test_distances_of_rotations_are_angles_of_rotation(run, tmp_path):
    (tmp_path / "one.csv").write_text("qw,qx,qy,qz\n1,0,0,0\n")
    found = run("one.csv --distances --json")[1][0]["distances"]
    mean = np.degrees(np.pi / 2 + 2 / np.pi)  # of the angle of a random rotation
    assert abs(found["rotation_mean_deg"] - mean) < found["rotation_error_deg"] == 2 * found["error_deg"]
