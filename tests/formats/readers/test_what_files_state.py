"""Units, labels, frames and exclusions that a file states must be honoured, and other files refused by their name."""

import json

import numpy as np
import pytest
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.table import QTable, Table
from scipy.io import savemat
from scipy.spatial.transform import Rotation

from sphcov_gui.formats import Doubt, ReadError, ReadOptions, Terms, read, read_text, write
from sphcov_gui.formats.regions import parse_region

DS9 = "# Region file format: DS9 version 4.1\n"
AXES = np.vstack([np.eye(3), -np.eye(3)])
TURNS = Rotation.random(7, random_state=0)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("fk5;circle(0,90,1) # color=red; circle(0,-90,1) # text={b}", ("", "b")),
        ("fk5\ncircle(0,90,1) # text={a; include=0 # c}; circle(9,9,1)", ("a; include=0 # c", "")),
        ("fk5\ncircle(0,90,1) # a remark; and more of it", ("",)),
        ("global include=0\nfk5\ncircle(0,90,1) # include=1", ("",)),
        ("fk5\n# circle(1,1,1); circle(2,2,2)\ncircle(0,90,1)", ("",)),
    ],
)
def test_ds9_reads_every_circle_and_no_other(text, labels):
    assert read_text(DS9 + text).labels == labels


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fk5\ncircle(0,90,1) # color=red INCLUDE = 0", "excluded"),
        ("fk5\n+circle(0,90,1) # include=0", "excluded"),
        ("global color=green include=0\nfk5;circle(0,90,1)", "excluded"),
        ("fk5\ncircle(0,90,1) # color=red; -circle(0,0,1)", "excluded"),
        ("fk5\ncircle(0,90,1) # color=red; box(0,0,1,1)", "box"),
        ("\ncircle(12:00:00,+40:00:00,20)", "pixels"),
    ],
)
def test_ds9_refusals(text, cause):
    with pytest.raises(ReadError, match=cause) as raised:
        read_text(DS9 + text)
    assert raised.value.line == 3


@pytest.mark.parametrize("compressed", [False, True])
def test_matlab_text_gives_units_and_labels(tmp_path, compressed):
    names = ["a", "Zürich", "c", "d", "e", "f"]
    contents = [
        {"radius_unit": "arcmin", "names": np.array(names, dtype=object)},
        {"units": {"radius": "arcmin"}, "labels": np.array(names)},
        {"radius_unit": np.array(["arcmin"] * 6, dtype=object), "labels": np.array(names)},
    ]
    for content in contents:
        savemat(tmp_path / "a.mat", {"centers": AXES, "radius": 60.0} | content, do_compression=compressed)
        reading = read(tmp_path / "a.mat")
        assert (reading.degrees.tolist(), list(reading.labels)) == ([1] * 6, names)


def test_octave_variables_stay_apart():
    def block(name, kind, body, **entries):
        return "".join(f"# {key}: {value}\n" for key, value in ({"name": name, "type": kind} | entries).items()) + body

    blocks = [
        block("faces", "matrix", " 1 2 3\n 3 2 1\n", rows=2, columns=3),
        block("centers", "matrix", " 1 0 0\n 0 1 0\n 0 0 1\n 0 0 -1\n", rows=4, columns=3),
        block("radius", "scalar", "120\n"),
        block("radius_unit", "sq_string", "arcmin\n", elements=1, length=6),
    ]
    reading = read_text("\n\n".join(blocks))
    assert (reading.centers.tolist(), reading.degrees.tolist()) == (AXES[[0, 1, 2, 5]].tolist(), [2] * 4)
    with pytest.raises(ReadError, match='"centers" is damaged'):
        read_text(blocks[1].removesuffix(" 0 0 -1\n"))


def test_stacks_of_matrices(tmp_path):
    np.save(tmp_path / "first.npy", TURNS.as_matrix())
    savemat(tmp_path / "last.mat", {"R": np.moveaxis(TURNS.as_matrix(), 0, -1)})
    for name in ("first.npy", "last.mat"):
        found = Rotation.from_quat(np.roll(read(tmp_path / name).centers[:7], -1, axis=1))
        assert (found * TURNS.inv()).magnitude().max() < 1e-12

    poses = np.tile(np.eye(4), (7, 1, 1))
    poses[:, :3, :3], poses[:, :3, 3] = TURNS.as_matrix(), 3 * TURNS.apply([0, 0, 1])
    np.save(tmp_path / "poses.npy", poses)
    with pytest.raises(Doubt) as raised:
        read(tmp_path / "poses.npy")
    turns, places = (read(tmp_path / "poses.npy", choice.options).centers for choice in raised.value.choices)
    np.testing.assert_allclose(np.abs(turns[:7]), np.abs(np.roll(TURNS.as_quat(), 1, axis=1)), atol=1e-12)
    np.testing.assert_allclose(places, poses[:, :3, 3] / 3)


def cds(unit, *rows):
    columns = ["1-2 I2 h RAh", "4-5 I2 min RAm", "7-8 I2 s RAs", "10 A1 --- DE-", "11-12 I2 deg DEd"]
    columns += ["14-15 I2 arcmin DEm", "17-18 I2 arcsec DEs", f"20-22 F3.1 {unit} Radius"]
    rule = "-" * 80
    top = ["Byte-by-byte Description of file: t.dat", rule, "Bytes Format Units Label Explanations", rule]
    return "\n".join([*top, *(f" {column} Words" for column in columns), rule, *rows])


@pytest.mark.parametrize(
    ("unit", "arcminutes"), [("arcmin", [1, 2]), ("[arcmin]", [10, 100]), ("[0.1arcmin]", [1, 10])]
)
def test_cds_logarithms_and_blank_signs(unit, arcminutes):
    reading = read_text(cds(unit, "06 00 00  00 30 00 1.0", "12 00 00 -00 30 00 2.0"))
    np.testing.assert_allclose(reading.degrees * 60, arcminutes)
    np.testing.assert_allclose(reading.terms.to_pair(reading.centers), [[90, 0.5], [180, -0.5]])


def test_a_lone_unit_in_square_brackets_is_asked_about():
    with pytest.raises(Doubt, match="log10 of arcmin"):
        read_text("ra\tdec\tradius\ndeg\tdeg\t[arcmin]\n100\t20\t1.5\n200\t-20\t0.5\n")


@pytest.mark.parametrize("suffix", [".fits", ".ecsv"])
@pytest.mark.parametrize(
    ("name", "frame"),
    [("icrs", "equatorial"), ("fk4", "FK4"), ("galactic", "galactic"), ("barycentricmeanecliptic", "ecliptic")],
)
def test_the_frame_of_a_skycoord_is_read_saved_and_enforced(tmp_path, suffix, name, frame):
    coord = SkyCoord([100, 200], [20, -30], unit="deg", frame=name)
    QTable({"coord": coord, "radius": [30, 60] * units.arcmin}).write(tmp_path / f"a{suffix}")
    reading = read(tmp_path / f"a{suffix}")
    np.testing.assert_allclose(reading.terms.to_pair(reading.centers), [[100, 20], [200, -30]])
    assert (reading.terms.sky_frame, reading.degrees.tolist()) == (frame, [0.5, 1])

    write(tmp_path / "corners.csv", np.eye(3), terms=reading.terms)
    texts = [f"polygon={tmp_path / 'corners.csv'}"]
    assert parse_region(texts, reading.centers, reading.terms)
    with pytest.raises(ValueError, match=f"are {frame}, but the caps are supergalactic"):
        parse_region(texts, reading.centers, Terms("lon-lat", frame="supergalactic"))


def test_bounds_in_ra_are_refused_for_galactic_caps():
    reading = read_text(DS9 + "galactic;circle(10,0,5)")
    with pytest.raises(ValueError, match="the caps are galactic"):
        parse_region(["ra=5:15,dec=-1:1"], reading.centers, reading.terms)


def test_a_truncated_votable_and_a_fits_region(tmp_path):
    Table({"ra": [100.0], "dec": [5.0]}).write(tmp_path / "a.vot", format="votable")
    text = (tmp_path / "a.vot").read_text()
    overflow = text.replace("</TABLE>", '</TABLE><INFO value="OVERFLOW" name="QUERY_STATUS"/>')
    assert ["truncated" in " ".join(read_text(each).notes) for each in (text, overflow)] == [False, True]
    Table({"SHAPE": ["CIRCLE"], "X": [40.0], "Y": [41.0], "R": [2.0]}).write(tmp_path / "a.fits")
    with pytest.raises(ReadError, match="pixels"):
        read(tmp_path / "a.fits")


def test_geojson_multipoints_keep_their_features_names():
    def feature(name, kind, coordinates):
        return {"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": coordinates}}

    features = [feature("a", "MultiPoint", [[0, 0], [90, 0]]), feature("b", "Point", [0, 90])]
    reading = read_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert (reading.centers.tolist(), reading.labels) == (np.eye(3).tolist(), ("a", "a", "b"))


@pytest.mark.parametrize("sizes", [("5,200.5", "5,800"), ("5.200,5", "5.800"), ("5 200,5", "5\u202f800")])
def test_thousands(sizes):
    point = "." if sizes[0][-2] == "." else ","
    rows = "".join(f"a;6{point}5;20{point}5;{size}\n" for size in (*sizes, sizes[0]))
    reading = read_text(f"name;lat;lon;radius_km\n{rows}")
    np.testing.assert_allclose(reading.terms.to_size(reading.degrees), [5200.5, 5800, 5200.5])


def test_a_count_that_is_too_low_gives_way_to_columns_but_one_too_high_does_not():
    rows, options = "a 1 0 0\nb 0 1 0\nc 0 0 1\nd 0 0 -1\ne 0 -1 0", ReadOptions(columns="x=2,y=3,z=4")
    assert len(read_text(f"4\n{rows}", options).centers) == 5
    with pytest.raises(ReadError, match="promises 6 rows"):
        read_text(f"6\n{rows}", options)


def test_gradients():
    text = "[directions=2]\nVector[0] = (1, 0, 0) # (b=1000)\nVector[1] = (0, sqrt(4), 0)"
    assert read_text(text).centers[:2].tolist() == np.eye(3)[:2].tolist()
    scaled = np.vstack([TURNS.apply(axis) * b for axis, b in zip(np.eye(3), (1000, 2000, 2000), strict=True)])
    assert "b-values" in " ".join(read_text("\n".join(f"{x:.2f} {y:.2f} {z:.2f}" for x, y, z in scaled)).notes)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PAR1\x15\0\x15\0\0\0", "Parquet"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "image"),
        (b'<?xml version="1.0"?>\n<gpx><wpt lat="1" lon="2"/></gpx>', "GPX.*lat,lon"),
        (b"qw,qx,qy\n1,0,0\n", 'not "qz"'),
    ],
)
def test_refusals_name_the_file_or_what_it_lacks(tmp_path, data, cause):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(ReadError, match=cause):
        read(tmp_path / "a")


@pytest.mark.parametrize(
    ("system", "names", "ref", "frame"),
    [
        ("eq_FK4", ("ra", "dec"), 'ref="s"', "FK4"),
        ("eq_FK4", ("ra", "dec"), 'ref="other"', "equatorial"),
        ("ecl_FK5", ("lon", "lat"), 'ref="s"', "ecliptic"),
        ("galactic", ("lon", "lat"), "", "galactic"),
        ("galactic", ("ra", "dec"), "", "equatorial"),
        ("ICRS", ("glon", "glat"), "", "galactic"),
    ],
)
def test_the_frame_of_a_votable(system, names, ref, frame):
    systems = f'<COOSYS ID="s" system="{system}"/>' + '<COOSYS ID="other" system="ICRS"/>' * bool(ref)
    fields = "".join(f'<FIELD name="{name}" datatype="double" unit="deg" {ref}/>' for name in names)
    table = f"<TABLE>{fields}<DATA><TABLEDATA><TR><TD>100</TD><TD>5</TD></TR></TABLEDATA></DATA></TABLE>"
    reading = read_text(f'<?xml version="1.0"?><VOTABLE version="1.3"><RESOURCE>{systems}{table}</RESOURCE></VOTABLE>')
    assert (reading.terms.sky_frame, reading.terms.on_sky) == (frame, True)
