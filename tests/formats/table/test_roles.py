import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sphcov_gui.formats import ReadError, ReadOptions, read, read_text
from sphcov_gui.formats.table.roles import with_role_given
from tests.formats.samples import COUNT, KM, LAT, LON, NAMES, POINTS, TURNS, X, Y, Z, csv, dec, euler, ra, table

GIVEN = {
    "numbers": (table("", "?", LAT, "n/a", LON), {"columns": "lon=4,lat=2"}),
    "names": (csv("b,Mitte (°),a,note", LON, LAT, 1, "x"), {"columns": "ra=B, dec=Mitte (°)"}),
    "names in a comment": (table("# foo bar baz", 1, LON, LAT), {"columns": "az=bar,el=baz"}),
    "against the header": (csv("lat,lon", LON, LAT), {"columns": "lon=1,lat=2"}),
    "coordinates": (table("", Z, 7, X, Y), {"columns": "x1=3,y=4,x3=1"}),
    "hours": (table("", LON / 15, LAT), {"columns": "ra_hours=1,dec=2"}),
    "sixtieths": (table("", NAMES, ra(" "), dec(" "), 5), {"columns": "ra=2,dec=5"}),
    "ragged remarks": (table("", LON, LAT, ["", "seen twice", "a 1 b"] * 8), {"columns": "lon=1,lat=2"}),
    "a name for each row": (
        "\n".join(" ".join([name, *map(str, row)]) for name, row in (("w", X), ("b", LAT), ("a", LON))),
        {"columns": "lon=a,lat=b", "layout": "columns"},
    ),
}


@pytest.mark.parametrize(("text", "options"), GIVEN.values(), ids=GIVEN)
def test_other_columns_may_hold_anything(text, options):
    reading = read_text(text, ReadOptions(**options))
    np.testing.assert_allclose(reading.centers, POINTS, atol=1e-7)
    assert reading.degrees is None


def test_rows_of_an_array(tmp_path):
    np.save(tmp_path / "a.npy", np.radians([90 - LAT, LON, np.full(COUNT, 9)]))
    reading = read(tmp_path / "a.npy", ReadOptions("columns", radians=True, columns="polar=1,az=2,angle=3"))
    assert np.allclose(reading.centers, POINTS) and np.allclose(reading.degrees, 9)


@pytest.mark.parametrize("text", [csv("lon,lat,reach,who", LON, LAT, KM, 7), table("", X, Y, Z, KM, 7)])
def test_sizes_and_labels_alone(text):
    columns = "angle=reach,label=who" if "reach" in text else "angle=4,label=5"
    reading = read_text(text, ReadOptions(columns=columns, angle_unit="km"))
    assert np.allclose(reading.centers, POINTS) and np.allclose(reading.degrees, 1) and set(reading.labels) == {"7"}
    assert sorted(reading.sample.roles.values())[:2] == ["angle", "label"]


def test_a_stated_unit_wins_over_the_one_given():
    reading = read_text("ra,dec,radius_arcmin\n50,10,30", ReadOptions(angle_unit="deg"))
    assert reading.degrees == [0.5] and "not used" in reading.notes[-1]


@pytest.mark.parametrize("axes", ["ZXZ", "ZYZ", "ZYX"])
def test_euler_layouts(axes):
    reading = read_text(table("", range(COUNT), *euler(axes)), ReadOptions(f"euler-{axes.lower()}"))
    found = Rotation.from_quat(np.roll(reading.centers[:COUNT], -1, axis=1))
    assert (found * TURNS.inv()).magnitude().max() < 1e-7 and len(reading.centers) == 2 * COUNT
    assert reading.terms.rotation == f"euler-{axes.lower()}"


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("lon", "a role and a column"),
        ("lon=1", "another column must be a latitude"),
        ("x=1,z=2", "cannot make a centre"),
        ("lon=1,lat=2,x=3", "cannot make a centre"),
        ("size=1", '"size" is not a role'),
        ("lon=1,lon=2", "two columns"),
        ("lon=1,lat=1", "column 1 is given two roles"),
        ("lon=0,lat=1", "no column 0"),
        ("lon=1,lat=9", "has 3 columns"),
        ("lon=a,lat=e", 'no column is called "e".*"a", "b" and "c"'),
        ("lon=a,lat=c", 'line 2: "up" is not a number in column "c"'),
    ],
)
def test_faults(columns, cause):
    with pytest.raises(ReadError, match=cause):
        read_text("a,b,c\n10,20,up\n30,40,down", ReadOptions(columns=columns))


def test_a_row_whose_cells_have_moved_is_refused():
    with pytest.raises(ReadError, match="line 3"):
        read_text("1 10 20 5\n2 30 40 5\n3 50 5\n4 70 80 5", ReadOptions(columns="lon=2,lat=3"))


def test_a_new_role_drops_those_that_clash():
    roles = {0: "label", 1: "lon", 2: "lat"}
    assert with_role_given(roles, 3, "dec") == {0: "label", 1: "lon", 3: "dec"}
    assert with_role_given(roles, 2, "x") == {0: "label", 2: "x"}
    assert with_role_given(roles, 1, "label") == {1: "label", 2: "lat"}
    assert with_role_given({0: "x", 1: "y"}, 2, "x") == {1: "y", 2: "x"}
    assert with_role_given(roles, 0, None) == {1: "lon", 2: "lat"}
