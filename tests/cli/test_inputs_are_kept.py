"""No output of any command may replace one of its inputs, under whatever name."""

import pytest

from sphcov_gui.cli import main

GROUP = "[[[1, 0, 0], [0, 1, 0], [0, 0, -1]]]"
CORNERS = "lon,lat\n0,0\n20,0\n10,15\n"


@pytest.mark.parametrize(
    "command",
    [
        "verify caps.csv --region polygon=kept.png --certificate kept.png",
        "verify caps.csv --region lat=0:1 --region polygon=./kept.png --certificate kept.png",
        "check caps.csv caps.csv --region polygon=kept.png --save-checker kept.png",
        "render caps.csv --region polygon=kept.png -o kept.png",
        "render kept.png -o kept.png",
        "verify caps.csv --symmetry group.json --certificate group.json",
        "check caps.csv caps.csv --symmetry group.json --save-checker group.json",
    ],
)
def test_an_input_is_not_replaced(tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "caps.csv").write_text("lon,lat,angle_deg\n10,5,40\n")
    (tmp_path / "kept.png").write_text(CORNERS)
    (tmp_path / "group.json").write_text(GROUP)
    assert main(command.split()) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert (tmp_path / "kept.png").read_text() == CORNERS and (tmp_path / "group.json").read_text() == GROUP
