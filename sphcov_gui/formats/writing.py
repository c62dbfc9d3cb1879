"""Constellations as CSV, JSON and .npy, each of which reads back to the same caps."""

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
from sphcov_gui.formats import limits
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.formulas import guard
from sphcov_gui.formats.native import caps_to_json
from sphcov_gui.formats.reading import Reading
from sphcov_gui.formats.terms import EARTH_RADIUS, FRAMES, Terms

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_DECIMALS = 12
"""Of a point's angles. Rounding to them gives back what the user typed, and moves a centre by about 1e-14 rad."""


def write(
    path: str | os.PathLike[str],
    centers: ArrayLike,
    degrees: ArrayLike | None = None,
    labels: Sequence[str] = (),
    comment: str = "",
    terms: Terms | None = None,
) -> tuple[str, ...]:
    """Save caps as JSON or .npy if the suffix says so, otherwise as CSV.

    Parameters
    ----------
    path : path-like
        Replaced in one step, so that it is never left half written.
    centers : (n, d) array_like
        Of any length but zero.
    degrees : float or (n,) array_like, optional
        The cap angles.
    labels : sequence of str, optional
        One for each cap.
    comment : str, optional
    terms : Terms, optional
        The coordinates and unit to save in, such as those of a `Reading`. Plain terms read back bit for bit, as does
        JSON, which holds the terms beside Cartesian centres. Others read back to within 1e-13 rad.

    Returns
    -------
    tuple of str
        Notes on what could not be kept.

    Raises
    ------
    ValueError
        If the caps are not valid. Nothing is written.
    OSError
        If the file cannot be written. The old one is kept.
    """
    unit = Constellation.from_degrees(centers, 0 if degrees is None else degrees).centers
    if len(labels) not in (0, len(unit)):
        raise ValueError(f"{len(unit)} caps need {len(unit)} labels or none, not {len(labels)}")
    angles = None if degrees is None else np.broadcast_to(np.asarray(degrees, dtype=float), len(unit))
    kept = tuple(_NOT_TEXT.sub("\ufffd", label) for label in labels)
    notes = [] if kept == tuple(labels) else ["Characters in labels that are not text were replaced."]
    terms = terms or Terms()
    if unit.shape[1] != 3:
        terms = replace(terms, pair=None)
    caps = Reading(unit, angles, kept or ("",) * len(unit), terms=terms)
    comment = _NOT_TEXT.sub("\ufffd", comment)

    suffix = os.path.splitext(path)[1].lower()
    if suffix == ".npy":
        data = _npy(caps)
        if comment:
            notes.append("A .npy file cannot hold a comment, so it was left out.")
    else:
        data = (_json if suffix == ".json" else _csv)(caps, comment).encode()
    if len(data) > limits.MAX_BYTES or len(unit) > limits.MAX_ROWS or unit.shape[1] > limits.MAX_DIMENSION:
        notes.append("The file is past the limits of what sphcov opens.")
    write_atomically(path, data)
    return tuple(notes)


def _number_columns(caps: Reading) -> dict[str, Floats]:
    """The centres, as two angles or as the (n, d) array "center", and the sizes, under names that state their units."""
    terms = caps.terms
    columns = {"center": caps.centers}
    if terms.pair:
        names = FRAMES.get(terms.sky_frame or "", terms.names)
        if names == ("lon", "lat") and terms.on_sky:  # on the sky, in a frame that was never stated
            names = ("skylon", "skylat")
        pair = terms.to_pair(caps.centers).round(_DECIMALS) + 0.0
        columns = {f"{name}_deg": column for name, column in zip(names, pair.T, strict=True)}
    if caps.degrees is not None and terms.unit == "deg":
        columns["angle_deg"] = caps.degrees
    elif caps.degrees is not None:
        sizes = [float(f"{size:.15g}") for size in terms.to_size(caps.degrees).tolist()]  # 940, not 939.9999999999999
        columns[f"cap_radius_{terms.unit}"] = np.array(sizes)
    if terms.body_radius != EARTH_RADIUS:
        columns["body_radius_km"] = np.full(len(caps.centers), float(terms.body_radius))
    return columns


def _csv(caps: Reading, comment: str) -> str:
    columns = _number_columns(caps)
    names = list(columns)
    if "center" in columns:
        names[:1] = [f"x{axis + 1}" for axis in range(caps.centers.shape[1])]
    rows = [",".join(map(repr, row)) for row in np.column_stack(list(columns.values())).tolist()]
    if any(caps.labels):
        names.append("label")
        rows = [f"{row},{_quoted(label)}" for row, label in zip(rows, caps.labels, strict=True)]
    return "\n".join([*(guard(f"# {line}") for line in comment.splitlines()), ",".join(names), *rows, ""])


def _quoted(label: str) -> str:
    return '"' + guard(label).replace('"', '""') + '"' if label else ""


def _json(caps: Reading, comment: str) -> str:
    """A centre to a line, so that the file can be read and compared."""
    entries = []
    for key, value in (({"comment": comment} if comment else {}) | caps_to_json(caps)).items():
        text = json.dumps(value, ensure_ascii=False)
        if key == "centers" and value:
            text = "[\n    " + text[1:-1].replace("], [", "],\n    [") + "\n  ]"
        entries.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _npy(caps: Reading) -> bytes:
    """Centres alone are a plain (n, d) array. Angles and labels go in named fields, never to pass for coordinates."""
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
