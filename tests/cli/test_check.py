import json
import runpy
import sys

import pytest

from sphcov_gui.cli import main
from sphcov_gui.engine import shapes
from sphcov_gui.formats import write


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write("caps.csv", shapes.octahedron())

    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(("angle", "other", "status", "verb"), [(55, 54, 0, "cover"), (54, 55, 1, "do NOT cover")])
def test_a_proof_holds_for_its_caps_and_not_for_others(run, angle, other, status, verb):
    assert run(f"verify caps.csv --angle {angle} --certificate proof.json")[0] == status
    listed = f"PROVED: the 6 listed caps, of {angle}.0 degrees, {verb} the whole sphere in R^3\n"
    assert run("check proof.json") == (0, listed, "")
    for_the_file = f"PROVED for caps.csv: its 6 caps of {angle}° on S² in R³ {verb} the whole sphere\n"
    assert run(f"check proof.json caps.csv --angle {angle}") == (0, listed + for_the_file, "")
    status, out, _ = run(f"check proof.json caps.csv --angle {other}")
    assert status == 1 and out.startswith("NOT PROVED") and "not for the given caps" in out


def test_the_region_is_named_and_no_other_is_granted(run):
    out = run("verify caps.csv --angle 50 --region lat=-10:10 --quick --json --certificate proof.json")[1]
    assert json.loads(out)["certificate"] == "proof.json"
    for more in ("", "caps.csv --angle 50", "caps.csv --angle 50 --region lat=-10:10"):
        status, out, _ = run(f"check proof.json {more}")
        assert status == 0 and out.endswith("cover the region: lat −10° to 10°\n") and "whole" not in out
    assert run("check proof.json caps.csv --angle 50 --region lat=-40:40")[0] == 1


def test_a_proof_about_empty_pieces_says_nothing_of_a_file(run, tmp_path):
    empty = {"pieces": [[[0, 0, 1, 170], [0, 0, -1, 170]]], "proofs": [{"blend": [0, 1], "weights": [1, 1]}]}
    head = {"format": "sphcov certificate 1", "verdict": "covered", "dimension": 3, "caps": []}
    (tmp_path / "proof.json").write_text(json.dumps(head | empty))
    status, out, _ = run("check proof.json caps.csv --angle 5")
    assert status == 1 and out.startswith("NOT PROVED") and "names no region" in out


def test_touching_has_a_verdict_but_no_proof(run, tmp_path):
    status, out, err = run(f"verify caps.csv --theta {3**-0.5} --certificate proof.json")
    assert status == 2 and out.startswith("TOUCHING") and "Grow every cap by 0.00001°" in err
    assert not (tmp_path / "proof.json").exists()


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("check caps.csv", "caps.csv: not a well-formed certificate"),
        ("check missing.json", "missing.json"),
        ("check proof.json caps.csv", "no cap angle"),
        ("check proof.json --angle 10", "none was given"),
        ("check proof.json --save-checker proof.json", "overwrite"),
        ("verify caps.csv --angle 55 --certificate caps.csv", "overwrite"),
        ("verify caps.csv --certificate proof.json", "no cap angle"),
    ],
)
def test_errors(run, line, why):
    run("verify caps.csv --angle 55 --certificate proof.json")
    status, out, err = run(line)
    assert (status, out) == (2, "") and why in err


def test_the_saved_checker_says_the_same(run, monkeypatch, capsys):
    run("verify caps.csv --angle 55 --certificate proof.json")
    said = run("check proof.json --save-checker checker.py")[1]
    monkeypatch.setattr(sys, "argv", ["checker.py", "proof.json"])
    runpy.run_path("checker.py", run_name="__main__")
    assert capsys.readouterr().out == said
