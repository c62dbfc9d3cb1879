"""The verdict first, within a region, and in the user's own terms."""

import io
import json
import math
import sys

import numpy as np
import pytest

from sphcov_gui.cli import main, verify
from sphcov_gui.engine import Assessment, Region, Verdict, shapes
from sphcov_gui.formats import write
from sphcov_gui.resources import ASSETS

KM_PER_DEGREE = math.radians(6371.0088)
DOME = "name,lat,lon\nTop,90,0\n" + "".join(f"R{k},{lat},{lon}\n" for k, (lat, lon) in enumerate(
    [(lat, lon) for lat in (0, 45) for lon in range(-180, 180, 30)]
))  # fmt: skip


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main(["verify", *map(str, words)])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words else out, err

    return run


@pytest.fixture
def dome(tmp_path):
    (tmp_path / "dome.csv").write_text(DOME)
    return tmp_path / "dome.csv"


@pytest.fixture
def octahedron(tmp_path):
    write(tmp_path / "caps.csv", shapes.octahedron(), 50)
    return tmp_path / "caps.csv"


@pytest.fixture
def interrupted(monkeypatch):
    """Ctrl-C comes after the verdict. Holds what had been delivered by then."""
    delivered, stream = [], io.TextIOWrapper(io.BytesIO(), "utf-8")

    def assess(caps, **_):
        yield Assessment(Verdict.UNCOVERED, np.ones(3) / 3**0.5, 4.7)
        delivered.append(stream.buffer.getvalue().decode())
        raise KeyboardInterrupt

    def run(*words):
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(verify, "assess", assess)
        status = main(["verify", *map(str, words)])
        return status, delivered[0], stream.buffer.getvalue().decode()

    return run


def test_the_verdict_is_delivered_before_the_margin_and_survives_ctrl_c(interrupted, octahedron, capsys):
    status, early, whole = interrupted(octahedron)
    assert (status, early) == (1, "NOT COVERED: 6 caps of 50° on S² in R³\n")
    assert whole.startswith(early + "Uncovered point  0.577") and "Interrupted" in capsys.readouterr().err


def test_json_is_one_object_after_ctrl_c(interrupted, octahedron):
    status, early, whole = interrupted(octahedron, "--json")
    answer = json.loads(whole)
    assert (status, early, answer["verdict"], answer["margin_deg"]) == (1, "", "uncovered", None)
    assert answer["depth_deg"] == pytest.approx(4.7356, abs=1e-4) and "Interrupted" in answer["notes"][0]


def test_ctrl_c_is_an_error_if_something_that_was_asked_for_is_missing(interrupted, octahedron, tmp_path):
    status, _, whole = interrupted(octahedron, "--json", "--certificate", tmp_path / "proof.json")
    assert (status, json.loads(whole)["verdict"]) == (2, "uncovered") and not (tmp_path / "proof.json").exists()


def test_a_margin_out_of_reach_is_null_with_a_note(run, tmp_path):
    centers = shapes.random_centers(64, 300)
    write(tmp_path / "caps.npy", centers)
    status, answer, _ = run(tmp_path / "caps.npy", "--angle", 30, "--json")
    assert (status, answer["verdict"], answer["margin_deg"]) == (1, "uncovered", None)
    assert answer["depth_deg"] == pytest.approx(np.degrees(np.arccos((centers @ answer["point"]).max())) - 30)
    assert "out of reach" in answer["notes"][-1] and f"{answer['depth_deg']:.6g}" in answer["notes"][-1]


def test_a_region_is_suggested_and_never_applied_unasked(run, dome):
    status, answer, err = run(dome, "--angle", 30, "--json")
    assert (status, answer["margin_deg"]) == (1, pytest.approx(-60)) and not answer.get("region")
    flag = err.split("--region ")[1].split()[0]
    status, answer, err = run(dome, "--angle", 30, "--json", "--region", flag)
    assert (status, Region.from_json(answer["region"])) == (0, Region.box(lat=(0, 90))) and "--region" not in err


@pytest.mark.parametrize("flags", [[], ["--angle", 30], ["--angle", 30, "--quick"], ["--angle", 10]])
def test_the_region_is_named_beside_the_verdict(run, dome, flags):
    assert "region: lat 0° to 90°" in run(dome, "--region", "lat=0:90", *flags)[1].splitlines()[0]


def test_the_answer_is_in_the_terms_of_the_file(run, tmp_path):
    path = tmp_path / "masts.csv"
    path.write_text("name,lat,lon,radius_km\nWest,0,10,100\nEast,0,20,100\n")
    _, text, _ = run(path, "--region", "lat=0:0,lon=10:20")
    depth = 5 * KM_PER_DEGREE - 100
    assert "2 caps of 100 km" in text and f"{-depth:.7f} km" in text and "1 (West), 2 (East)" in text
    _, answer, _ = run(path, "--region", "lat=0:0,lon=10:20", "--json")
    assert answer["margin_deg"] == pytest.approx(-depth / KM_PER_DEGREE)
    assert answer["nearest_labels"] == ["West", "East"]
    assert answer["in_terms"] == {
        "unit": "km",
        "margin": pytest.approx(-depth),
        "covering_radius": pytest.approx(depth + 100),
        "point": {"lon": pytest.approx(15), "lat": pytest.approx(0, abs=1e-9)},
    }


def test_the_circle_is_called_a_circle_and_measured_in_degrees(run):
    text = run(ASSETS / "examples" / "circle_gap.csv", "--holes")[1]
    assert "of the circle" in text and "sphere" not in text and " rad" not in text.replace(" radius", "")


@pytest.mark.parametrize("angle", [50, 60])
def test_the_recursion_decides_and_the_margin_is_credited_to_the_polytope(run, octahedron, angle):
    status, default, _ = run(octahedron, "--angle", angle, "--json")
    also, answer, _ = run(octahedron, "--angle", angle, "--json", "--method", "recursion")
    assert (also, answer["method"]) == (status, "recursion") and default.items() <= answer.items()
    text = run(octahedron, "--angle", angle, "--method", "recursion")[1]
    assert text.count("COVERED") == 1 and "polytope" in text


def test_overlap(run, octahedron):
    _, answer, _ = run(octahedron, "--angle", 90, "--overlap", "--json")
    assert answer["overlap"]["least"] == 3 and answer["overlap"]["shares"][:4] == pytest.approx([0, 0, 0, 1])
    text = run(octahedron, "--angle", 30, "--overlap", "--region", "el=0:90")[1]
    assert f"{300 * (1 - 3**0.5 / 2):.6g}%" in text and "of the region" in text


@pytest.mark.parametrize(
    ("flags", "why"),
    [
        (["--overlap"], "d = 2 and 3"),
        (["--holes", "--method", "qp-local"], "cannot be used"),
        (["--certificate", "nowhere/proof.json"], "no folder"),
        (["--certificate", ASSETS], "is a folder"),
        (["--region", "lat=0:10"], "region"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_work(run, flags, why):
    status, out, err = run(ASSETS / "examples" / "cell24_42.csv", *flags)
    assert (status, out) == (2, "") and why in err
