"""Saving caps as CSV, JSON or NumPy .npy files.

Centres that are 3D rotations can also be saved as STAR files, for the cryo-EM program RELION. Every saved
file reads back to the same centres.
"""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import limits
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.formulas import guard
from sphcov_gui.formats.native import VERSION, caps_to_json
from sphcov_gui.formats.reading import Reading
from sphcov_gui.formats.symmetry import symmetry_comments
from sphcov_gui.formats.table.rotations import layout_comment
from sphcov_gui.formats.terms import EARTH_RADIUS, FRAMES, Terms

WRITABLE = {
    ".csv": "a table with commas",
    ".tsv": "a table with tabs",
    ".json": "JSON",
    ".npy": "a NumPy array",
    ".star": "a STAR table of rotations, for RELION",
}
"""The file formats in which caps can be saved, by suffix.

A file name with no suffix, or with a plain-text suffix such as .txt, is saved as CSV.
"""

_PLAIN_TEXT = re.compile(r"|\.(txt|dat|points|\d+)")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_DECIMALS = 12
"""The number of decimals with which longitudes, latitudes and Euler angles are saved, in degrees.

Rounding turns 29.999999999999996 back into 30, and moves a point by only about 1e-14 rad.
"""


def write(
    path: str | os.PathLike[str],
    centers: ArrayLike,
    degrees: ArrayLike | None = None,
    labels: Sequence[str] = (),
    comment: str = "",
    terms: Terms | None = None,
    *,
    symmetry: Symmetry | None = None,
    convention: str | None = None,
) -> tuple[str, ...]:
    """Save caps to a file. The path's suffix chooses the format: .csv, .tsv, .json, .npy or .star.

    Parameters
    ----------
    path : path-like
        The file is replaced atomically, so that it is never left half written.
    centers : (n, d) array_like
        Nonzero vectors. They need not be normalised.
    degrees : float or (n,) array_like, optional
        The caps' angular radii.
    labels : sequence of str, optional
        One for each cap.
    comment : str, optional
    terms : Terms, optional
        The coordinate system and unit to save in, by default Cartesian coordinates and degrees. Saving is exact with
        the default or in JSON, and otherwise accurate to 1e-13 rad.
    symmetry : Symmetry, optional
        A group under which each cap stands for all its symmetric copies. JSON stores the group, and a text table names
        it in a comment. Plain antipodal symmetry is saved by writing the antipodal caps as extra rows, except for
        centres that are 3D rotations.
    convention : str, optional
        For centres that are 3D rotations (unit quaternions), the notation to write them in, such as "euler-zxz". The
        default is the notation in `terms`.

    Returns
    -------
    tuple of str
        Sentences that tell the user what the format could not store.

    Raises
    ------
    ValueError
        If the caps are not valid, or the format cannot hold them. Nothing is written.
    OSError
        If the file cannot be written. Any old file is kept.
    """
    unit = Constellation.from_degrees(centers, 0 if degrees is None else degrees).centers
    if len(labels) not in (0, len(unit)):
        raise ValueError(f"{len(unit)} caps need {len(unit)} labels or none, not {len(labels)}")
    angles = None if degrees is None else np.broadcast_to(np.asarray(degrees, dtype=float), len(unit))
    kept = tuple(_NOT_TEXT.sub("\ufffd", label) for label in labels)
    notes = [] if kept == tuple(labels) else ["Characters in labels that are not text were replaced."]
    terms = _terms_for(terms or Terms(), unit.shape[1], symmetry)
    suffix = check_suffix(path, rotations=bool(terms.rotation))
    caps = Reading(unit, angles, kept or ("",) * len(unit), terms=terms)
    if symmetry:
        symmetry.check(caps.caps)
    if terms.rotation and _ends_with_its_antipodes(caps):  # reading the file adds them again
        caps = caps.with_table(caps.table.take(np.arange(len(unit) // 2)))
    if symmetry and symmetry.is_antipodal and not terms.rotation:
        caps, symmetry = caps.with_table(caps.table.with_antipodes()), None
    comment = _NOT_TEXT.sub("\ufffd", comment)
    if suffix == ".json":
        data = _json(caps, comment, symmetry).encode()
    else:
        caps = _in_convention(caps, "euler-zyz" if suffix == ".star" else convention)
        group = None if symmetry is None or symmetry.is_antipodal else symmetry
        comments = [
            *comment.splitlines(),
            *_rotation_comments(caps, suffix),
            *(symmetry_comments(group) if group else ()),
        ]
        if suffix == ".npy":
            data = _npy(caps)
        else:
            data = (_star(caps, comments) if suffix == ".star" else _table(caps, comments, suffix)).encode()
        notes += _losses(caps, suffix, comment, group)
    if len(data) > limits.MAX_BYTES or len(unit) > limits.MAX_ROWS or unit.shape[1] > limits.MAX_DIMENSION:
        notes.append("The file is past the limits of what sphcov opens.")
    write_atomically(path, data)
    return tuple(notes)


def check_suffix(path: str | os.PathLike[str], rotations: bool = False) -> str:
    """Return a path's suffix in lower case. Raises a ValueError if caps cannot be saved in that format.

    `rotations` says whether the caps' centres are 3D rotations. The .star format can hold nothing else.
    """
    suffix = os.path.splitext(path)[1].lower()
    if suffix == ".star" and not rotations:
        raise ValueError(f"{os.fspath(path)}: a STAR table holds rotations, and these centres are not rotations")
    if suffix not in WRITABLE and not _PLAIN_TEXT.fullmatch(suffix):
        known = ", ".join(each for each in WRITABLE if rotations or each != ".star")
        raise ValueError(f"{os.fspath(path)}: sphcov does not write {suffix} files; end the name in {known} or .txt")
    return suffix


def _terms_for(terms: Terms, dimension: int, symmetry: Symmetry | None) -> Terms:
    """Return the coordinate system in which to save caps. Normally this is the requested system, `terms`.

    There are two exceptions. Cartesian coordinates replace a system that does not fit the centres' `dimension`, as
    longitude and latitude do not fit points in R⁴. And if the caps' `symmetry` group treats the centres as 3D
    rotations, but `terms` names no notation for rotations, the centres are saved as quaternions.
    """
    if symmetry and symmetry.side and not terms.rotation:
        order = "quaternion-wxyz" if symmetry.scalar_first else "quaternion-xyzw"
        terms = replace(terms, pair=None, kind="rotations", rotation=order)
    pair, rotation = terms.pair if dimension == 3 else None, terms.rotation if dimension == 4 else None
    return replace(terms, pair=pair, rotation=rotation)


def _ends_with_its_antipodes(caps: Reading) -> bool:
    """Whether the second half of a list of caps repeats the first half, with each centre negated."""
    whole, half = caps.table, len(caps.centers) // 2
    rebuilt = whole.take(np.arange(half)).with_antipodes()
    return half > 0 and rebuilt.equals(whole)


def _in_convention(caps: Reading, convention: str | None) -> Reading:
    """Return a copy of the caps that is set to be saved in the rotation notation `convention`, such as "euler-zxz".

    The caps' centres must be 3D rotations, stored as quaternions. If `convention` is None, nothing changes.
    """
    if convention in (None, caps.terms.rotation):
        return caps
    if not caps.terms.rotation:
        raise ValueError("only rotations can be saved in a convention for rotations")
    if UNORDERED in (convention, caps.terms.rotation):
        raise ValueError(
            "quaternions can be converted only if it is known whether their scalar part is first or last; "
            "read them again with the layout quaternion-wxyz or quaternion-xyzw"
        )
    terms = replace(caps.terms, rotation=convention)
    # Only "quaternion-xyzw" stores the scalar part last, so a change to or from it reorders each quaternion.
    shift = terms.scalar_first - caps.terms.scalar_first
    return replace(caps, centers=np.roll(caps.centers, shift, axis=1), terms=terms)


def _rotation_comments(caps: Reading, suffix: str) -> list[str]:
    convention = caps.terms.rotation or ""
    comments = [layout_comment(convention)] if convention.startswith("euler") else []
    if convention and caps.degrees is not None and suffix != ".star":
        comments.append("Each cap's size is measured on the sphere of quaternions: half its angle of rotation.")
    return comments


def _losses(caps: Reading, suffix: str, comment: str, group: Symmetry | None) -> list[str]:
    """Return sentences that tell the user what a file with this suffix cannot store about the caps.

    That may be the `comment`, the caps' radii and labels, or their symmetry `group`. Do not call this for .json.
    """
    notes = []
    if suffix == ".npy" and comment:
        notes.append("A .npy file cannot hold a comment, so it was left out.")
    if suffix == ".star" and (caps.degrees is not None or any(caps.labels)):
        notes.append("A STAR table holds only the rotations, so cap angles and labels were left out.")
    if group:
        kept = "is not recorded" if suffix == ".npy" else "is recorded only in a comment"
        side = f", on the {group.side}," if suffix == ".npy" and group.side else ""
        notes.append(f"The symmetry {group.name} {kept}, so give it again{side} when you open the file.")
    if group and suffix == ".star" and group.side == "right":
        notes.append("RELION's symmetries act on the left, and this one acts on the right.")
    return notes


def _number_columns(caps: Reading) -> dict[str, Floats]:
    """Return the numeric columns for saving caps as a table, keyed by column names such as "lat_deg".

    Cartesian coordinates are returned together, as one (n, d) array under the key "center".
    """
    terms = caps.terms
    columns = {"center": caps.centers}
    if terms.pair:
        names = FRAMES.get(terms.sky_frame or "", terms.names)
        if names == ("lon", "lat") and terms.on_sky:  # celestial coordinates, in an unknown frame
            names = ("skylon", "skylat")
        pair = terms.to_pair(caps.centers).round(_DECIMALS) + 0.0
        columns = {f"{name}_deg": column for name, column in zip(names, pair.T, strict=True)}
    if terms.rotation:
        convention, values = terms.convention, terms.to_rotation(caps.centers)
        unit = {"°": "_deg", " rad": "_rad", "": ""}[convention.symbol]
        values = values.round(_DECIMALS) + 0.0 if unit == "_deg" else values
        columns = {name + unit: column for name, column in zip(convention.names, values.T, strict=True)}
    if caps.degrees is not None and terms.unit == "deg":
        columns["angle_deg"] = caps.degrees
    elif caps.degrees is not None:
        # rounded, so that 940 km is not saved as 939.999…
        sizes = [float(f"{size:.15g}") for size in terms.to_size(caps.degrees).tolist()]
        columns[f"cap_radius_{terms.unit}"] = np.array(sizes)
    if terms.body_radius != EARTH_RADIUS:
        columns["body_radius_km"] = np.full(len(caps.centers), float(terms.body_radius))
    return columns


def _table(caps: Reading, comments: list[str], suffix: str) -> str:
    separator = "\t" if suffix == ".tsv" else ","
    columns = _number_columns(caps)
    names = list(columns)
    if "center" in columns:
        names[:1] = [f"x{axis + 1}" for axis in range(caps.centers.shape[1])]
    rows = [separator.join(map(repr, row)) for row in np.column_stack(list(columns.values())).tolist()]
    if any(caps.labels):
        names.append("label")
        rows = [f"{row}{separator}{_quoted(label)}" for row, label in zip(rows, caps.labels, strict=True)]
    return "\n".join([*(guard(f"# {line}") for line in comments), separator.join(names), *rows, ""])


def _star(caps: Reading, comments: list[str]) -> str:
    names = [f"_rlnAngle{name} #{number}" for number, name in enumerate(("Rot", "Tilt", "Psi"), 1)]
    rows = [" ".join(f"{angle:z17.12f}" for angle in row) for row in caps.terms.to_rotation(caps.centers).tolist()]
    return "\n".join([*(f"# {line}" for line in comments), "", "data_particles", "", "loop_", *names, *rows, ""])


def _quoted(label: str) -> str:
    return '"' + guard(label).replace('"', '""') + '"' if label else ""


def _json(caps: Reading, comment: str, symmetry: Symmetry | None) -> str:
    """Return the JSON text of the caps, with one centre on each line, so that it is easy to read and to compare."""
    found = ({"comment": comment} if comment else {}) | caps_to_json(caps)
    if caps.terms.rotation:
        symmetry = symmetry or Symmetry.of_rotations(scalar_first=caps.terms.scalar_first)
    if symmetry:
        found |= {"version": VERSION, "symmetry": symmetry.to_json()}
    entries = []
    for key, value in found.items():
        text = json.dumps(value, ensure_ascii=False)
        if key == "centers" and value:
            text = "[\n    " + text[1:-1].replace("], [", "],\n    [") + "\n  ]"
        entries.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _npy(caps: Reading) -> bytes:
    """Return the caps as .npy data: a plain (n, d) array of Cartesian centres, or else a record array.

    A record array is used if there are radii or labels, or if the centres are saved in another coordinate system.
    """
    columns: dict[str, Any] = _number_columns(caps)
    if any(caps.labels):
        columns["label"] = np.array(caps.labels)
    array: Any = caps.centers
    if len(columns) > 1:
        array = np.empty(len(caps.centers), [(name, part.dtype, part.shape[1:]) for name, part in columns.items()])
        for name, part in columns.items():
            array[name] = part
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()
