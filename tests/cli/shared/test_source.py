import argparse
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest

from sphcov_gui.cli.shared.source import add_source_arguments, angle_from, load, options_from
from sphcov_gui.formats import Doubt, ReadOptions


def parse(*words, optional=False):
    parser = argparse.ArgumentParser()
    add_source_arguments(parser, optional)
    return parser.parse_args([str(word) for word in words])


@pytest.mark.parametrize("switch", [True, False])
def test_every_option_has_a_flag(switch):
    options = ReadOptions("az-el", 3, switch, switch, "cosine", switch, "-My sheet", "comma", "cp1250")
    options = replace(options, columns="ra=R A,dec=2", angle_unit="km", body_radius=1737.4, origin="-1,0,0")
    options = replace(options, symmetry="-3m", symmetry_side="left")
    assert None not in vars(options).values()
    assert options_from(parse("a", *shlex.split(options.flags))) == options


def test_no_flags_mean_no_options():
    args = parse(optional=True)
    assert (args.file, options_from(args), angle_from(args)) == (None, ReadOptions(), None)


def test_theta_is_a_cosine():
    assert angle_from(parse("a", "--theta", "-0.5")) == pytest.approx(120)


@pytest.mark.parametrize("flag", ["--angle=181", "--angle=-1", "--angle=nan", "--theta=30", "--theta=nan"])
def test_angles_out_of_range(flag):
    with pytest.raises(ValueError, match=flag[:7]):
        angle_from(parse("a", flag))


def test_overriding_the_angles_is_noted(tmp_path):
    (path := tmp_path / "a.csv").write_text("x,y,angle_deg\n1,0,30\n")
    reading = load(parse(path, "--angle", 45))
    assert (reading.degrees.tolist(), reading.notes) == ([45], ("The file's cap angles were replaced by 45°.",))
    assert load(parse(path, "--angle", 30)).notes == ()


def test_an_angle_flag_makes_a_doubt_about_angles_moot(tmp_path):
    (path := tmp_path / "a.csv").write_text("x,y,z,theta\n1,0,0,0.5\n")
    reading = load(parse(path, "--angle", 45))
    assert (reading.degrees.tolist(), reading.notes) == ([45], ('Ignored column "theta".',))


def test_the_flags_of_a_doubt_settle_it(tmp_path):
    (path := tmp_path / "a.txt").write_text("90 0\n180 -90\n")
    with pytest.raises(Doubt) as raised:
        load(parse(path))
    assert load(parse(path, *shlex.split(raised.value.choices[0].flags))).centers.tolist() == [[0, 1, 0], [0, 0, -1]]


def test_a_plain_table_loads_no_heavy_reader(tmp_path):
    (path := tmp_path / "a.csv").write_text("x,y\n1,0\n")
    script = "import sys, sphcov_gui.formats as f; f.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True).stdout
    assert not {"openpyxl", "charset_normalizer", "scipy.io", "astropy"} & set(loaded.split())


def test_the_region_comes_with_the_reading(tmp_path):
    (path := tmp_path / "a.csv").write_text("x,y,z\n1,0,0\n")
    assert load(parse(path)).region is None
    region = load(parse(path, "--region", "lat=40:50", "--region", "lat=-80:-70")).region
    assert [part.lat for part in region.parts] == [(40, 50), (-80, -70)]


def test_the_angle_flag_follows_the_unit_given(tmp_path):
    (path := tmp_path / "a.csv").write_text("lat,lon,radius [ells]\n10,20,3\n")
    reading = load(parse(path, "--angle", 100, "--angle-unit", "km", "--body-radius", 200 / 3.141592653589793))
    assert reading.degrees == pytest.approx([90]) and reading.terms.unit == "km" and "is 90°" in reading.notes[-1]
    assert load(parse(path, "--angle", 100)).degrees == [100]  # which makes the file's unit moot
    with pytest.raises(ValueError, match="to 10800 arcmin"):
        angle_from(parse(path, "--angle", 11000, "--angle-unit", "arcmin"))


def test_an_origin_may_start_with_a_minus():
    assert options_from(parse("a", "--origin", "-1,0,0")).origin == "-1,0,0"
