"""One constellation, spelled in the ways that people and programs spell it."""

import numpy as np
import pytest

from sphcov_gui.formats import ReadError, ReadOptions, preview_text, read, read_text

CENTERS = np.array([[0.6, -0.8, 0], [0, 0.28, 0.96], [-1, 0, 0], [0.5, 0.5, -(0.5**0.5)]])
H = "0.7071067811865476"
PLAIN = f"0.6,-0.8,0\n0,0.28,0.96\n-1,0,0\n0.5,0.5,-{H}\n"
SPACED = PLAIN.replace(",", " ")
ROWS = PLAIN.split()


def each_row(template, joint="\n", separator=","):
    return joint.join(template.format(row.replace(",", separator), n=n) for n, row in enumerate(ROWS, 1))


SPELLINGS = {
    "commas": PLAIN,
    "commas and spaces": PLAIN.replace(",", ", "),
    "tabs": PLAIN.replace(",", "\t"),
    "aligning tabs": PLAIN.replace(",0\n", ",,0\n").replace(",", "\t"),
    "tabs and spaces": SPACED.replace(" 0.", "\t0."),
    "no-break spaces": PLAIN.replace(",", "\xa0"),
    "semicolons": PLAIN.replace(",", ";"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": SPACED.replace(".", ","),
    "decimal commas and commas": PLAIN.replace(",", ", ").replace(".", ","),
    "quoted decimal commas": each_row('"{}"', separator='" "').replace(".", ",").replace(" ", ","),
    "trailing separators": PLAIN.replace("\n", ",\n"),
    "empty first column": each_row(",{}"),
    "old Mac": PLAIN.replace("\n", "\r"),
    "DOS": PLAIN.replace("\n", "\r\n") + "\x1a",
    "blank rows": PLAIN.replace("\n", "\n\n,,\n"),
    "comments": "# one\n% two\n// three\n" + SPACED.replace("\n", "  # 1 more\n"),
    "title": "Table 1: 4 points on S^2\n\n" + SPACED,
    "title that names axes": "The x y z of 4 points\n" + SPACED,
    "title like a header": "Point set one\n" + SPACED,
    "footer": PLAIN + "Source: our survey of 2019\n",
    "total": "name,x,y,z\n" + each_row("a,{}") + "\nTotal,0.1,-0.02,0.25",
    "fenced JSON": '```json\n// points\n{"points": [' + each_row("[{}]", ",") + "]}\n```\n",
    "brackets in labels": "name,x,y,z\n" + each_row("a[b,{}"),
    "Excel's hint": "sep=;\nX;Y;Z\n" + PLAIN.replace(",", ";"),
    "header": "X, Y, Z\n" + PLAIN,
    "header twice": "x,y,z\n" + PLAIN.replace("-1,", "x,y,z\n-1,"),
    "header in a comment": "# x y z gain\n" + each_row("{} 7", separator=" "),
    "header with units": "x (m) y (m) z (m)\n" + SPACED,
    "the paper's header": "t1 t2 t3\n" + SPACED,
    "unknown header": "a,b,c\n" + PLAIN,
    "reordered": "z,x,y\n" + "\n".join("{2},{0},{1}".format(*row.split(",")) for row in ROWS),
    "x y z w": "x,y,z,w\n" + each_row("{},0.3"),
    "names down the side": f"x,0.6,0,-1,0.5\ny,-0.8,0.28,0,0.5\nz,0,0.96,0,-{H}",
    "pandas": ",0,1,2\n" + each_row("{n},{}"),
    "pandas without index": "0,1,2\n" + PLAIN,
    "pandas printed": "   x  y  z\n" + each_row("{n}  {}", separator="  "),
    "R": '"V1" "V2" "V3"\n' + each_row('"{n}" {}', separator=" "),
    "R printed": "     [,1] [,2] [,3]\n" + each_row("[{n},] {}", separator=" "),
    "numbered": each_row("{n} {}", separator=" "),
    "labelled": each_row("Front left {}", separator=" "),
    "labelled and numbered": each_row("Cap {n} {}", separator=" "),
    "count": "4\n" + SPACED,
    "count and commas": "4\n" + PLAIN,
    "count and dimension": "4 3\n" + SPACED,
    "Qhull": "3 rbox 4 s D3\n4\n" + SPACED,
    "count, then a header": "4\nx y z\n" + SPACED,
    "flat": PLAIN.replace(",", "\n"),
    "flat with decimal commas": PLAIN.replace(",", "\n").replace(".", ","),
    "flat with sizes": "3\n4\n" + PLAIN.replace(",", "\n"),
    "one line": " ".join(SPACED.split()),
    "columns": f"0.6 0 -1 0.5\n-0.8 0.28 0 0.5\n0 0.96 0 -{H}",
    "Fortran": SPACED.replace("0.6", "6.0D-01").replace("0.28", ".28d0").replace("0.96", "9.6-001"),
    "Unicode minus": PLAIN.replace("-", "−"),
    "fractions": "3/5 -4/5 0\n0 7/25 24/25\n-1 0 0\n½ 1/2 -1/√2",
    "powers of ten": PLAIN.replace("0.6", "6×10⁻¹").replace("0.28", "2.8*^-1"),
    "Markdown": "| x | y | z |\n|--:|:-:|---|\n" + each_row("| {} |", separator=" | ").replace("0.6", "**0.6**"),
    "LaTeX": "\\begin{tabular}{r|r@{}r}\n\\toprule\n$x_1$ & $x_2$ & $x_{3}$ \\\\ \\hline\n"
    "$\\frac{3}{5}$ & $-0.8$ & 0 \\\\\n0 & 0.28 &\n0.96 \\\\[2pt] % second\n-1 & 0 & 0 \\\\\n"
    "\\tfrac12 & 0.5 & $-\\frac{\\sqrt{2}}{2}$\n\\end{tabular}\n\\caption{4 points}",
    "LaTeX matrix": "A = \\begin{pmatrix} " + each_row("{}", " \\\\ ", "&") + " \\end{pmatrix}",
    "Python": "points = [" + each_row("({})", ", ") + "]",
    "NumPy repr": "Out[3]: array([" + each_row("[{}]", ",\n  ") + "], dtype=float32)",
    "NumPy str": "[" + each_row("[{}]", "\n ", " ") + "]",
    "NumPy scalars": "[" + each_row("[{}]", ", ").replace("0.6", "np.float64(0.6)") + "]",
    "MATLAB": "X = [" + each_row("{}", "; ", " ") + "];",
    "MATLAB on lines": "X = [ ...\n" + each_row("{}", ";\n") + "\n];",
    "Mathematica": "{" + each_row("{{{}}}", ", ").replace(H, "1/Sqrt[2]") + "}",
    "tuples": each_row("P{n} = ({})"),
    "numbered tuples": each_row("{n}: ({})"),
    "indexed tuples": each_row("vector[{n}] = ({})"),
    "a list in YAML": "points:\n" + each_row("  - [{}]"),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings(text):
    reading = read_text(text)
    np.testing.assert_allclose(reading.centers, CENTERS, atol=1e-15)
    assert reading.degrees is None
    assert np.array_equal(read_text(text, reading.options).centers, reading.centers)
    assert preview_text(text)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251"]
)
def test_encodings(tmp_path, encoding):
    label = "Северный полюс и его окрестности" if encoding == "cp1251" else "Zürich"
    (tmp_path / "a.csv").write_bytes(f"x;y;z;angle (°);label\r\n0;0;1;12,5;{label}\r\n".encode(encoding))
    reading = read(tmp_path / "a.csv")
    assert (reading.labels, reading.degrees.tolist()) == ((label,), [12.5])
    assert any("not UTF-8" in note for note in reading.notes) == encoding.startswith("cp")
    assert read(tmp_path / "a.csv", reading.options).labels == (label,)


def test_encoding_given(tmp_path):
    (tmp_path / "a.csv").write_bytes("x,y,label\n1,0,Łódź".encode("cp1250"))
    assert read(tmp_path / "a.csv", ReadOptions(encoding="cp1250")).labels == ("Łódź",)
    with pytest.raises(ReadError, match="line 2: the text is not valid utf-8"):
        read(tmp_path / "a.csv", ReadOptions(encoding="utf-8"))
    with pytest.raises(ReadError, match="not a known text encoding"):
        read(tmp_path / "a.csv", ReadOptions(encoding="rot13"))


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n30,90\n-90,0",
        "Longitude;Latitude;Elevation\n90;30;1200\n0;-90;2800",
        "AZIMUTH ELEVATION\n90 30\n0 -90",
        "az,el\nrad,rad\npi/2,pi/6\n0,-pi/2",
        "azimuth_deg,polar_deg\n90,60\n0,180",
        "ra dec\n06:00:00 +30:00:00\n00:00:00 -90:00:00",
        "RA (h),Dec (deg)\n6,30\n0,-90",
        "lat,lon\n30°00′N,90°E\n90°S,0°W",
        "theta,phi\n60,-270\n180,0",
        "channel,azimuth,elevation,radius\n1,90,30,2.5\n2,0,-90,2.5",
    ],
)
def test_named_directions(text):
    reading = read_text(text)
    np.testing.assert_allclose(reading.centers, [[0, 0.75**0.5, 0.5], [0, 0, -1]], atol=1e-15)
    assert reading.degrees is None
    assert np.array_equal(read_text(text, reading.options).centers, reading.centers)


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z,Angle_Deg\n0,0,1,60",
        "x y z angle (rad)\n0 0 1 pi/3",
        "x,y,z,radius\n0,0,1,60",
        "x,y,z,theta\n0,0,1,60",
        "x1,x2,x3,theta\n0,0,1,0.5",
        "cos_theta,x,y,z,weight\n0.5,0,0,1,7",
        "ra,dec,radius_arcmin\n0,90,3600",
        "lat,lon,radius\n90,0,60",
        "a,b,c,angle_deg\n0,0,2,60",
    ],
)
def test_cap_angles(text):
    reading = read_text(text)
    np.testing.assert_allclose([*reading.centers[0], *reading.degrees], [0, 0, 1, 60], atol=1e-12)
    assert np.array_equal(read_text(text, reading.options).degrees, reading.degrees)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("x y z label\n1 0 0 Cap 1\n0 1 0\n0 0 1 top", ("Cap 1", "", "top")),
        ("name,x,y\n007,1,0\n1e3,0,1", ("007", "1e3")),
        ('x,y,label\n1,0,"a, ""b""\nc"\n0,1,12" woofer', ('a, "b"\nc', '12" woofer')),
        ("x,y,label\n1,0,Speaker #2\n0,1,#3", ("Speaker #2", "#3")),
        ("1\t0\t0\tCap 1\n0\t1\t0\tCap 2", ("Cap 1", "Cap 2")),
        ("1 0 0 front, left\n0 1 0 side, left", ("front, left", "side, left")),
        ("x,y,label\n1,0,(1 2 3 4 5)\n0,1,[6 7 8 9]", ("(1 2 3 4 5)", "[6 7 8 9]")),
    ],
)
def test_labels(text, labels):
    assert read_text(text).labels == labels


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 0 0\n0 0 3\n0 1 0", "scaled to unit length, from 1 to 3"),
        ("1 0 0\n0 0 0\n0 1 0", "Dropped 1 zero or NaN vector (line 2)"),
        ("x,y,z,colour\n1,0,0,3", 'Ignored column "colour"'),
        ("My points\n1 0 0", 'Line 1 is not part of the table and was skipped: "My points"'),
        ("1,,0,0\n0,,1,0", "Column 2 is empty"),
        ("1 0 0\n#0 1 0\n0 0 1", "left out: line 2"),
        ("0,6;0,8", "decimal marks"),
    ],
)
def test_assumptions_are_noted(text, words):
    assert [note for note in read_text(text).notes if words in note]


def test_a_plain_table_needs_no_notes():
    assert read_text("x1,x2,x3,angle_deg\n1,0,0,30\n").notes == ()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (PLAIN.replace("0.28", "O.28"), 2, '"O.28" is not a number'),
        (PLAIN.replace("0.6", "O.6"), 1, '"O.6" is not a number'),
        (SPACED.replace("0.6", "abc"), 1, "abc|cells"),
        (SPACED.replace("0.96", "abc"), 2, '"abc" is not a number'),
        (SPACED.replace("0.28", "abc"), 2, '"abc" is not a number'),
        (PLAIN.replace("0.28", ""), 2, "missing"),
        (PLAIN.replace("0.28", "2_8"), 2, "not a number"),
        (PLAIN.replace("0.28", "1/0"), 2, "not a number"),
        (PLAIN.replace("0.28", "1½"), 2, "not a number"),
        (PLAIN.replace("0.28", "nan"), 2, "NaN"),
        (PLAIN.replace("0.28", "1e999"), 2, "infinite"),
        (PLAIN.replace("-1,", "#N/A,"), 3, "#N/A"),
        (SPACED.replace("0.6 ", ""), 1, "2 cells, but most rows have 3"),
        (SPACED.replace("0.96", "0.96 7"), 2, "4 cells, but most rows have 3"),
        (SPACED + "0.1", 5, "1 cell,"),
        (SPACED.replace("-1", "second set\n-1"), 3, "second set"),
        ("5\n" + SPACED, 1, "promises 5 rows, but the table has 4"),
        ("x,y\n" + PLAIN, 2, "header names 2"),
        ("x,y,x\n" + PLAIN, 1, "twice"),
        ("x1,x2,x4\n" + PLAIN, 1, 'but not "x3"'),
        ("lat,a,b\n" + PLAIN, 1, "one angle"),
        ("x,y,angle_deg\n1,0,30\n0,1,181", 3, "181°, outside"),
        ("x,y,angle_deg\n1,0,30\n0,1,", 3, 'missing in column "angle_deg"'),
        ("x,y,angle_deg\n1,0,\n0,1,", 2, "missing"),
        ("name,x,y\na,1,0\nb,,", 3, "missing"),
        ("x,y,z\n", 1, "no rows"),
        ("x,y\n1,0\0", 2, "NUL"),
        ("x,y,cosine\n1,0,2", 2, "cosine is 2"),
        ("lat,lon\n10,10\n120,10", 3, "latitude is 120°"),
        ("±1 0 0\n0 ±1 0\n0 0 ±1", 1, "±1"),
        ("1 0 phi\n0 phi 1\nphi 1 0\n-1 0 phi", 3, "phi|cells"),
        ("[[1, 0, 0],\n ...,\n [0, 1, 0]]", 2, "left out"),
        ("[[1, 0, 0],\n [0, 1, 0],\n [0, 0", 3, "never closed"),
        ("a = [[1, 0], [0, 1]]\nb = [[1, 0], [0, 1]]", 2, "second array"),
        ('[[1, 0, 0, "a\nb\nc"],\n [0, 1, 0],\n [0, 0', 5, "never closed"),
        ('x,y,label\n1,0,"open\n0,1,b', 2, "never closed"),
        ("0,600,0,800\n0,800,-0,600", None, "both as separators"),
        ("0 0 0", None, "zero or NaN"),
        ("", None, "empty"),
        ("Dear reader,\nhello", 1, "no rows of numbers"),
    ],
)
def test_faults_name_their_line_and_cause(text, line, cause):
    with pytest.raises(ReadError, match=cause) as raised:
        read_text(text, name="t.txt")
    assert (type(raised.value), raised.value.line) == (ReadError, line)
    assert str(raised.value).startswith(f"t.txt, line {line}: " if line else "t.txt: ")


@pytest.mark.parametrize("cell", ['"{lat}, {lon}"', "POINT ({lon} {lat})"])
@pytest.mark.parametrize("order", [1, -1])
def test_packed_cells_are_judged_from_all_over_the_table(cell, order):
    places = [(row - 40 + (row >= 30) / 2, 2 * row + (row >= 30) / 4) for row in range(90)][::order]
    rows = [f"S{row},{cell.format(lat=f'{lat:g}', lon=f'{lon:g}')},20" for row, (lat, lon) in enumerate(places)]
    reading = read_text("\n".join(["name,latlon,radius_deg" if '"' in cell else "name,WKT,radius_deg", *rows]))
    np.testing.assert_allclose(reading.terms.to_pair(reading.centers)[:, ::-1], places, atol=1e-9)
    assert set(reading.degrees) == {20} and reading.labels[1] == "S1"
