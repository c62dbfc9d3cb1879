import json
import re

import numpy as np
import pytest

from sphcov_gui.cli import generate, main
from sphcov_gui.formats import read
from tests.engine import oracles


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.csv"


def run(words, out):
    return main(["generate", *words.split(), "-o", str(out)])


def test_centres_are_a_plain_table(out):
    assert run("-d 3 -n 6 --tries 2", out) == 0
    assert out.read_text().startswith("x1,x2,x3\n")
    assert np.degrees(oracles.hull_radius(read(out).centers)) == pytest.approx(54.7356, abs=0.01)


def test_a_kind_with_an_angle(out, capsys):
    assert run("--kind 24-cell --angle 40", out) == 0
    assert read(out).degrees.tolist() == [40] * 24
    assert "Covering radius 45.0000000°: density 2.18, " in capsys.readouterr().out
    assert run("--kind random -d 9 -n 900 --angle 40", out) == 0
    assert "not checked" in capsys.readouterr().err


def test_the_printed_command_finds_the_same_file(out, capsys):
    assert run("-d 3 --angle 45 --seconds 0.3 --seed 5", out) == 0
    again = capsys.readouterr().out.split("sphcov generate ")[1].removesuffix(" -o FILE\n")
    assert np.degrees(oracles.hull_radius(read(out).centers)) < 45
    assert run(again, out.with_name("again.csv")) == 0
    assert out.with_name("again.csv").read_text() == out.read_text()


def test_an_interruption_keeps_the_best_so_far(out, monkeypatch, capsys):
    search = generate.fewest_caps

    def interrupted(*args, on_best, **options):
        def then_interrupt(covering):
            on_best(covering)
            raise KeyboardInterrupt

        search(*args, on_best=then_interrupt, **options)

    monkeypatch.setattr(generate, "fewest_caps", interrupted)
    assert run("-d 3 --angle 30", out) == 2
    assert np.degrees(oracles.hull_radius(read(out).centers)) < 30
    text = capsys.readouterr().out
    assert "written to" in text and "% above the simplex bound" in text


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-d 3", "--angle"),
        ("-n 5", "dimension"),
        ("-d 3 -n 0", "number of caps"),
        ("-d 3 -n 5 --angle 200", "--angle"),
        ("-d 3 --angle 30 --seconds nan", "seconds"),
        ("--kind cube -d 3 --seconds 5", "does not apply"),
    ],
)
def test_errors_leave_the_old_file(out, capsys, words, message):
    out.write_text("old")
    assert run(words, out) == 2
    assert message in capsys.readouterr().err
    assert out.read_text() == "old"


def test_a_missing_folder_is_noticed_before_the_work(tmp_path, capsys):
    assert run("-d 4 -n 99 --seconds 600", tmp_path / "absent" / "out.csv") == 2
    assert "no folder" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "more"), [("a.csv", ""), ("a.star", ""), ("a.csv", "--layout euler-zxz")])
def test_rotations_read_back_with_the_radius_that_was_printed(tmp_path, capsys, name, more):
    path = str(tmp_path / name)
    assert main([*f"generate --rotations --symmetry D6 --rotation-angle 30 --tries 2 {more} -o".split(), path]) == 0
    said = capsys.readouterr().out
    assert main(["verify", path, "--symmetry", "D6", "--rotation-angle", "30", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert said.startswith(
        f"{answer['orbits']} rotations with symmetry D6 on the {'left' if 'star' in name else 'right'}"
    )
    assert float(re.search(r"radius ([\d.]+)", said)[1]) == pytest.approx(answer["rotation_radius_deg"], abs=1e-4)
    if (name, more) == ("a.csv", ""):
        lines = (tmp_path / name).read_text().splitlines()
        assert "qw,qx,qy,qz" in lines and "# Symmetry: D6, on the right" in lines


@pytest.mark.parametrize(
    ("flags", "why"),
    [
        ("--rotations", "either -n or --rotation-angle"),
        ("--rotations -n 5 --rotation-angle 5", "either -n or --rotation-angle"),
        ("--rotations --angle 5", "not --kind, --angle"),
        ("--rotations -n 0", "1 or more"),
        ("--rotations --rotation-angle nan", "above 0°"),
        ("--rotations --rotation-angle 0.1", "the limit"),
        ("--rotations -n 5 --symmetry cubic", "known names"),
        ("-d 4 -n 5 --symmetry O", "--symmetry needs --rotations"),
    ],
)
def test_rotations_refuse(tmp_path, capsys, flags, why):
    assert main(["generate", *flags.split(), "-o", str(tmp_path / "a.csv")]) == 2
    assert why in capsys.readouterr().err and not list(tmp_path.iterdir())
