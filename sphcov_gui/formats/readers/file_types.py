"""The file types that the program recognises when it opens a file of caps, in the order they are tried.

Each type has a test that detects it, and either a reader or an error message.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import AnyStr, Generic, NamedTuple

from sphcov_gui.formats import project
from sphcov_gui.formats.readers import (
    archives,
    ds9,
    json_text,
    matlab,
    meshes,
    nested,
    octave,
    orientations,
    sky,
    special_tables,
)
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.centre_kinds import ORBITS
from sphcov_gui.formats.text.bulk import split_in_bulk
from sphcov_gui.formats.text.cells import head, is_own_table, split
from sphcov_gui.formats.text.rows import can_use_bulk_parse, from_sheet

# The dialog must also offer all files, since some data files have names such as pack.3.50.
SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".points", ".md", ".tex", ".xlsx", ".json", ".npy", ".npz", ".mat"),
    *(".ecsv", ".fits", ".fit", ".vot", ".xml", ".tbl", ".reg", ".sfp", ".elc", ".elp", ".csd", ".ced", ".locs"),
    *(".bvec", ".bvecs", ".b", ".dvs", ".scheme", ".quat", ".euler", ".grid", ".star", ".cs"),
    *(".xyz", ".off", ".obj", ".ply", ".gz", project.SUFFIX),
)
"""The file suffixes that the Open dialog lists for files of caps."""

_GRADIENT_NAME = re.compile(r"(^|[._-])bvecs?(\.txt)?$|\.(b|dvs|scheme)$")


class FileType(NamedTuple, Generic[AnyStr]):
    matches: Callable[[str, AnyStr], object]
    """A function that recognises one file type, given a file's name in lower case and its content."""
    read: Callable[[ReadState, AnyStr], Reading]


def _starts(pattern: bytes) -> Callable[[str, bytes], object]:
    return lambda _, data: re.match(pattern, data, re.DOTALL)


def _has_line(pattern: str) -> Callable[[str, str], object]:
    return lambda _, text: re.search(rf"^[ \t]*(?:{pattern})", head(text), re.MULTILINE)


def _opens_with(pattern: str) -> Callable[[str, str], object]:
    return lambda _, text: re.match(pattern, head(text).lstrip())


def _refused(cause: str) -> Callable[[ReadState, object], Reading]:
    def refuse(state: ReadState, content: object) -> Reading:
        raise ReadError(cause)

    return refuse


def _is_yaml(name: str, text: str) -> bool:
    """Whether the text of a file is YAML, which is not supported.

    A bare list of points, with lines such as `- [1, 0, 0]`, does not count, since it can be read as a table.
    """
    lines = [line for line in head(text).splitlines()[:100] if line.strip() and not line.lstrip().startswith("#")]
    keys = [line for line in lines if re.match(r"""[ -]*\{?["']?[^\W\d][\w -]*["']?:( |$)""", line)]
    items = [line for line in lines if re.match(r" *- ", line)]
    if len(keys) <= 1 and items and all("[" in line for line in items):
        return False
    if name.endswith((".yaml", ".yml")) or (lines and lines[0].startswith("%YAML")):
        return True
    is_nested = any(line.rstrip().endswith(":") for line in keys) and any(line[0] in " -" for line in keys + items)
    mostly = len({*keys, *items}) > 0.8 * len(set(lines))
    return len(keys) > 1 and mostly and (is_nested or bool({*keys} & {*items}))


def _from_table(state: ReadState, text: str) -> Reading:
    if _GRADIENT_NAME.search(state.name):
        state.mark_as_gradients()
    elif state.name.endswith(".quat"):
        state.mark_as_rotations()
    sheet = split_in_bulk(state, text)
    return from_sheet(state, sheet if sheet and can_use_bulk_parse(state, sheet) else split(state, text))


_NOT_READ = {
    rb"PAR1": "a Parquet file",
    rb"ARROW1|FEA1": "an Arrow or Feather file",
    rb"CDF[\x01\x02\x05]": "a NetCDF file",
    rb"SQLite format 3\0": "an SQLite database or a GeoPackage",
    rb"\0\0\x27\x0a": "a shapefile",
    rb"RD[AX][23]\n|X\n\0\0\0[\x02\x03]": "a data file of R",
    rb"Octave-1-[LB]": "a binary file of Octave",
    rb"BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": "compressed with bzip2, xz, Zstandard or 7-Zip",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": "an image",
}
"""The magic bytes of unsupported binary file formats, each with its description for the error message."""


BINARY: tuple[FileType[bytes], ...] = (
    FileType(_starts(rb"\x93NUMPY"), archives.from_npy),
    FileType(_starts(rb"PK\x03\x04"), archives.from_zip),
    FileType(_starts(rb"MATLAB .{119}(IM|MI)"), matlab.from_mat),
    FileType(_starts(rb"ply\s"), meshes.from_ply),
    FileType(_starts(rb"SIMPLE  = "), sky.from_fits),
    FileType(_starts(rb"\xd0\xcf\x11\xe0"), _refused("it is an old or encrypted Office file; save it as .xlsx or CSV")),
    FileType(
        _starts(rb"\x89HDF"), _refused("it is an HDF5 file, as SOFA files are; export the centres as .npy or CSV")
    ),
    FileType(_starts(rb"%PDF"), _refused("it is a PDF file; copy the table and paste it instead")),
    FileType(_starts(rb"\x80[\x02-\x05]"), _refused("it is a Python pickle, which is never opened; use numpy.save")),
    *(
        FileType(_starts(start), _refused(f"it is {what}, which is not read; save the centres as CSV"))
        for start, what in _NOT_READ.items()
    ),
    FileType(
        lambda name, data: name.endswith(".mat") and b"\0\0" in data[:4],
        _refused("it is a MATLAB 4 file, or damaged; save it again with the option -v7"),
    ),
)

_CAPS_AS_CSV = "export the centres as CSV, one to a row, under a header such as"

TEXT: tuple[FileType[str], ...] = (
    FileType(json_text.is_json, json_text.from_json_text),
    # Our own tables are plain CSV, whatever their labels or suffix might suggest to the tests below.
    FileType(lambda _, text: is_own_table(text), _from_table),
    FileType(octave.is_octave, octave.from_octave),
    FileType(_opens_with(r"#\s*%ECSV"), sky.from_ecsv),
    FileType(_opens_with(r"(?s)(?=<).*?<(\w+:)?VOTABLE\b"), sky.from_votable),
    FileType(_has_line(r"Byte-by-byte Description of file"), sky.from_cds),
    FileType(_has_line(r"\|.*\|[ \t]*\r?\n\|[ -]*(double|float|real|int|long|char|[dfrilc])[ -]*\|"), sky.from_ipac),
    FileType(_opens_with(r"(MULTI)?POLYGON *Z? *\(\("), _refused(f"it holds WKT polygons; {nested.NO_POLYGONS}")),
    FileType(
        lambda name, _: re.search(r"(^|[._-])bvals?(\.txt)?$", name),
        _refused("it holds b-values, which have no direction; open the bvec file beside it"),
    ),
    FileType(
        lambda _, text: re.fullmatch(r"([01]{3,}\n){3,}[01]*", head(text)),
        _refused("it holds binary words; write each as a row of 1 and -1, with spaces between"),
    ),
    FileType(ds9.is_ds9, ds9.from_ds9),
    FileType(special_tables.is_siemens, special_tables.from_siemens),
    FileType(_has_line(r"VERSION: *(BVECTOR|STEJSKALTANNER)\s*$"), special_tables.from_camino),
    FileType(_has_line(r"loop_\s*\n\s*_\w"), special_tables.from_star),
    FileType(special_tables.is_eeglab, special_tables.from_eeglab),
    FileType(orientations.is_orientation_set, orientations.from_orientation_set),
    FileType(
        _has_line(r"polygon +\d+ *\( *\d+ +caps?\b"),
        _refused(f"it holds mangle polygons, which are intersections of caps; {_CAPS_AS_CSV} ra,dec,radius_deg"),
    ),
    FileType(_has_line(r"1 [ \dA-Z]{5}[UCS ] .{50,}\r?\n[ \t]*2 [ \dA-Z]{5} [ \d]{3}\.\d{4} "), _refused(ORBITS)),
    FileType(
        _opens_with(r"#[a-d][PV]\d{4} .*\n## "),
        _refused(f"it is an SP3 file of orbits at many times; for one of them, {_CAPS_AS_CSV} x,y,z"),
    ),
    FileType(_opens_with(r"#CRTF"), _refused("it is a CASA region file; export the circles in the ds9 format")),
    FileType(
        _opens_with(r"(?s)(?=<).*?<(gpx|kml)\b"),
        _refused(f"it is GPX or KML, a kind of XML; {_CAPS_AS_CSV} name,lat,lon"),
    ),
    FileType(_opens_with(r"<(\?xml|html|!DOCTYPE)"), _refused(f"it is XML, but no VOTable; {_CAPS_AS_CSV} x,y,z")),
    FileType(_is_yaml, _refused(f"it is YAML, which is not read; convert it to JSON, or {_CAPS_AS_CSV} az,el")),
    FileType(_opens_with(r"ply\s*\n"), lambda state, text: meshes.from_ply(state, text.encode(errors="replace"))),
    FileType(meshes.is_off, meshes.from_off),
    FileType(meshes.is_obj, meshes.from_obj),
    FileType(meshes.is_molecule, meshes.from_molecule),
    FileType(lambda name, text: True, _from_table),
)
