"""Constellations as CSV, JSON and .npy, each of which reads back to the same numbers."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.formats import limits
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.formulas import guard
from sphcov_gui.formats.native import caps_to_json
from sphcov_gui.formats.reading import Reading

_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def write(
    path: str | os.PathLike[str],
    centers: ArrayLike,
    degrees: ArrayLike | None = None,
    labels: Sequence[str] = (),
    comment: str = "",
) -> tuple[str, ...]:
    """Save caps as JSON or .npy if the suffix says so, otherwise as CSV. Returns notes on what could not be kept.

    `degrees` is one angle, one for each cap, or None. `labels` is empty or has one for each cap.
    """
    unit = Constellation.from_degrees(centers, 0 if degrees is None else degrees).centers
    if len(labels) not in (0, len(unit)):
        raise ValueError(f"{len(unit)} caps need {len(unit)} labels or none, not {len(labels)}")
    angles = None if degrees is None else np.broadcast_to(np.asarray(degrees, dtype=float), len(unit))
    kept = tuple(_NOT_TEXT.sub("\ufffd", label) for label in labels)
    notes = [] if kept == tuple(labels) else ["Characters in labels that are not text were replaced."]
    caps = Reading(unit, angles, kept or ("",) * len(unit))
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


def _csv(caps: Reading, comment: str) -> str:
    names = [f"x{axis + 1}" for axis in range(caps.centers.shape[1])]
    numbers = caps.centers
    if caps.degrees is not None:
        names.append("angle_deg")
        numbers = np.column_stack([numbers, caps.degrees])
    rows = [",".join(map(repr, row)) for row in numbers.tolist()]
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
    columns: dict[str, Any] = {"center": caps.centers}
    if caps.degrees is not None:
        columns["angle_deg"] = caps.degrees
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
