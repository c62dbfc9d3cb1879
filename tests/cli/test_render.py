import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from sphcov_gui.cli import main
from sphcov_gui.resources import ASSETS


def example(name):
    return str(ASSETS / "examples" / f"{name}.csv")


def test_it_draws_with_no_display_and_no_qt(tmp_path):
    code = "import sys; from sphcov_gui.cli import main; sys.exit(main(sys.argv[1:]) or 'PyQt6' in sys.modules)"
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    call = [sys.executable, "-c", code, "render", example("one_hole"), "-o", str(tmp_path / "a.png"), "--scale", "1"]
    run = subprocess.run(call, env=bare, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "NOT COVERED" in run.stdout
    r, g, _ = np.moveaxis(np.array(Image.open(tmp_path / "a.png"), dtype=int), -1, 0)
    assert ((r > 150) & (g < 50)).sum() > 2000


def test_vector_art_and_animations(tmp_path):
    assert main(["render", example("four_D_85"), "--at", "failure", "-o", str(tmp_path / "a.svg")]) == 0
    assert "gap of" in (tmp_path / "a.svg").read_text("utf-8")
    assert main(["render", example("pinhole"), "--at", "hole", "-o", str(tmp_path / "a.pdf")]) == 0
    assert b"/Subtype /Image" not in (tmp_path / "a.pdf").read_bytes()
    small = ["--size", "200x200", "-o", str(tmp_path / "a.gif")]
    for flags in (["--inversion", "--view", "sphere"], []):
        assert main(["render", example("icosahedron_38"), *flags, *small]) == 0
        assert Image.open(tmp_path / "a.gif").n_frames > 15


def test_a_region_and_the_choice_of_left_view(tmp_path):
    def reds(*flags):
        out = tmp_path / "a.png"
        assert main(["render", *flags, "--view", "sphere", "--size", "300x300", "--scale", "1", "-o", str(out)]) == 0
        r, g, _ = np.moveaxis(np.array(Image.open(out), dtype=int), -1, 0)
        return int(((r > 130) & (g < 50)).sum())

    whole, section = reds(example("cell24_42")), reds(example("cell24_42"), "--section")
    assert whole > 2 * section > 0
    everywhere = reds(example("icosahedron_37"), "--angle", "25", "--map")
    assert everywhere > 2 * reds(example("icosahedron_37"), "--angle", "25", "--map", "--region", "lat=30:90") > 0


@pytest.mark.parametrize(
    ("name", "flags", "says"),
    [
        ("one_hole", "-o a.jpg", "must end in"),
        ("one_hole", "-o nowhere/a.png", "no folder"),
        ("one_hole", "-o a.png --size big", "800x600"),
        ("one_hole", "-o a.png --scale nan", "--scale"),
        ("one_hole", "-o a.png --rims 13", "no rim of cap 13"),
        ("icosahedron_38", "-o a.png --at failure", "does not fail"),
        ("cell24_47", "-o a.png --map", "--rims"),
        ("one_hole", "-o a.png --section", "d = 4"),
        ("cell24_47", "-o a.svg", "step down"),
        ("cross5_65", "-o a.gif --inversion", "--rims"),
    ],
)
def test_refusals_name_the_cause_and_write_nothing(tmp_path, monkeypatch, capsys, name, flags, says):
    monkeypatch.chdir(tmp_path)
    assert main(["render", example(name), *flags.split()]) == 2
    assert says in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
