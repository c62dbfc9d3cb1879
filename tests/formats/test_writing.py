import csv
import io
import os
import sys

import numpy as np
import pytest

from sphcov_gui.engine import Constellation
from sphcov_gui.formats import ReadError, Terms, read, write
from sphcov_gui.formats.atomic import FileInUse, write_atomically
from sphcov_gui.formats.native import caps_from_json, caps_to_json

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX modes and links")
SUFFIXES = [".csv", ".json", ".NPY", ".tsv", ".txt", ".12", ""]
AWKWARD = ["=1+1", "+a", "-a", "@a", " =a", "\t=a", "a;=b", "a,=b", "a\r\n=b", "'", "'=a", "''=a", '"', "<b>a</b>"]
AWKWARD += ["", " ", "# a", "1,5", "nan", "a\n# b", "a\n\n1,0", "x1", "[[1, 2, 3]]", "a & b \\\\", "| a", "é\u2028☃"]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("with_angles", [False, True])
def test_round_trip_is_exact(tmp_path, suffix, with_angles):
    random = np.random.default_rng(0)
    for count, dimension in [(0, 2), (0, 5), (1, 2), (1, 12), (2, 3), (3, 3), (3, 4), (2, 400), (40, 2), (40, 7)]:
        for last in (1, 1e-9, 0):  # a last coordinate that could pass for a weight
            raw = random.normal(size=(count, dimension))
            raw[:, -1] = np.abs(raw[:, -1]) * last
            centers = Constellation.from_degrees(raw, 0).centers
            degrees = random.random(count) if with_angles else None
            assert write(tmp_path / f"a{suffix}", centers, degrees) == ()
            back = read(tmp_path / f"a{suffix}")
            assert (back.centers.shape, back.centers.tobytes()) == (centers.shape, centers.tobytes())
            assert all("antipodes: use" in note and not with_angles for note in back.notes)
            assert np.array_equal(back.degrees, degrees)


@pytest.mark.parametrize("suffix", SUFFIXES[:3])
def test_labels_survive(tmp_path, suffix):
    random = np.random.default_rng(1)
    mixed = ["".join(random.choice(AWKWARD, 3)) for _ in range(200)]
    for labels in [AWKWARD, mixed, *([label] for label in AWKWARD)]:
        write(tmp_path / f"a{suffix}", np.ones((len(labels), 2)), 30, labels, comment='a "comment\nx y\n1 2')
        assert read(tmp_path / f"a{suffix}").labels == tuple(labels)


OWN_TERMS = [
    Terms("lon-lat", "km", kind="places"),
    Terms("lon-lat", "km", 3389.5, "places", from_zero=True),
    Terms("lon-lat", "arcsec", kind="sky"),
    Terms("ra-dec", "arcmin", kind="sky", from_zero=True),
    *(Terms("lon-lat", kind="sky", frame=frame) for frame in ("galactic", "ecliptic", "supergalactic")),
    Terms("ra-dec", kind="sky", from_zero=True, frame="FK4"),
    Terms("az-el"),
    Terms("az-polar", "rad"),
    Terms(unit="km"),
]


@pytest.mark.parametrize("suffix", SUFFIXES[:4])
@pytest.mark.parametrize("terms", OWN_TERMS)
def test_round_trip_in_the_users_terms(tmp_path, suffix, terms):
    random = np.random.default_rng(0)
    centers = np.vstack([np.eye(3), -np.eye(3), random.normal(size=(len(AWKWARD) - 6, 3))])
    caps = Constellation.from_degrees(centers, degrees := [0, 180, *random.uniform(0, 90, len(centers) - 2)])
    assert write(tmp_path / f"a{suffix}", centers, degrees, AWKWARD, terms=terms) == ()
    back = read(tmp_path / f"a{suffix}")
    assert (back.terms, back.labels) == (terms, tuple(AWKWARD))
    np.testing.assert_allclose(back.centers, caps.centers, rtol=0, atol=1e-13)
    np.testing.assert_allclose(back.caps.angles, caps.angles, rtol=0, atol=1e-13)
    for count in (0, 1):
        write(tmp_path / f"a{suffix}", centers[:count], degrees[:count], terms=terms)
        assert np.array_equal(read(tmp_path / f"a{suffix}").centers, centers[:count])


def test_a_saved_table_shows_the_numbers_that_were_typed(tmp_path):
    (path := tmp_path / "a.csv").write_text("name,lat,lon,radius_km\nZürich,47.37,8.54,940\n", encoding="utf-8")
    caps = read(path)
    write(path, caps.centers, caps.degrees, caps.labels, terms=caps.terms)
    assert path.read_text(encoding="utf-8") == 'lon_deg,lat_deg,cap_radius_km,label\n8.54,47.37,940.0,"Zürich"\n'


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula(tmp_path, separator):
    write(tmp_path / "a.csv", np.ones((len(AWKWARD), 2)), 30, AWKWARD, comment="a,=1;=2\n=3")
    rows = csv.reader(io.StringIO((tmp_path / "a.csv").read_bytes().decode(), newline=""), delimiter=separator)
    assert [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_notes_say_what_was_lost(tmp_path):
    assert "comment" in write(tmp_path / "a.npy", [[1, 0]], comment="hello")[0]
    assert "labels" in write(tmp_path / "a.csv", [[1, 0]], labels=["a\0\ud800"])[0]


@pytest.mark.parametrize("wrong", [{"degrees": 181}, {"degrees": [1, 2]}, {"labels": ["a", "b"]}])
def test_bad_caps_write_nothing(tmp_path, wrong):
    with pytest.raises(ValueError):
        write(tmp_path / "a.csv", [[1, 0]], **wrong)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "newer sphcov"),
        ({"centers": [[1, "0"]]}, "centre 1"),
        ({"centers": [[0, 0]]}, "zero vector"),
        ({"centers": [[10**400, 0]]}, "cap 1"),
        ({"angle_deg": [200]}, "outside"),
        ({"labels": [1]}, "labels"),
        ({"terms": {"unit": "furlong"}}, "unit"),
        ({"terms": {"pair": "ra-dec"}}, "pair"),
        ({"dimension": None}, "dimension"),
    ],
)
def test_faults_in_our_json(tmp_path, change, cause):
    write(tmp_path / "a.csv", [[1, 0]], 30)
    with pytest.raises(ReadError, match=cause):
        caps_from_json(caps_to_json(read(tmp_path / "a.csv")) | change)


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space") as raised:
        write_atomically(path, b"new")
    assert (raised.value.filename, path.read_bytes(), list(tmp_path.iterdir())) == (str(path), b"old", [path])


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_held_by_another_program(tmp_path, monkeypatch, refusals):
    def replace(source, target, real=os.replace):
        if len(pauses) < refusals:
            raise PermissionError(13, "Access is denied")
        real(source, target)

    (path := tmp_path / "a").write_bytes(b"old")
    pauses = []
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr("time.sleep", pauses.append)
    if refusals == 2:
        write_atomically(path, b"new")
    else:
        with pytest.raises(FileInUse, match="Another program") as raised:
            write_atomically(path, b"new")
        assert raised.value.filename == str(path) and sum(pauses) < 1
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"new" if refusals == 2 else b"old", [path])


def test_errors_name_the_real_path(tmp_path):
    for path in (tmp_path / "missing" / "a", tmp_path):
        with pytest.raises(OSError) as raised:
            write_atomically(path, b"")
        assert raised.value.filename == str(path)


@posix
def test_links_and_permissions_are_kept(tmp_path):
    (target := tmp_path / "a").write_bytes(b"old")
    target.chmod(0o662)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o662)
