"""Opening a file or pasted text."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from sphcov_gui.engine.constellation import unit_centers
from sphcov_gui.formats.native import caps_from_json, load_json
from sphcov_gui.formats.reading import ReadError, Reading, ReadOptions

SUFFIXES = (".csv", ".txt", ".json")
_DETECT = ReadOptions()


def read(path: str | os.PathLike[str], options: ReadOptions = _DETECT) -> Reading:
    try:
        return read_text(Path(path).read_text(), options, os.fspath(path))
    except (OSError, UnicodeError) as error:
        raise ReadError(str(error), file=os.fspath(path)) from None


def read_text(text: str, options: ReadOptions = _DETECT, name: str = "pasted text") -> Reading:
    try:
        if text.startswith("{"):
            return caps_from_json(load_json(text))
        rows = [line.replace(",", " ").split() for line in text.splitlines() if line.strip() and line[0] != "#"]
        names = rows.pop(0) if rows[0][0].lower().startswith("x") else []
        d = sum(name.lower()[0] in "xyz" for name in names) or len(rows[0])
        centers = unit_centers(np.array([row[:d] for row in rows], dtype=float).reshape(-1, d))
        degrees = np.array([row[d] for row in rows], dtype=float) if "angle_deg" in names else None
        labels = tuple(row[-1].strip('"') if "label" in names else "" for row in rows)
    except (ValueError, IndexError) as error:
        raise ReadError(str(error), file=name) from None
    return Reading(centers, degrees, labels, (), ReadOptions("rows", d))


def preview(path: str | os.PathLike[str]) -> list[list[str]]:
    return preview_text(Path(path).read_text(errors="replace"))


def preview_text(text: str) -> list[list[str]]:
    return [line.replace(",", " ").split() for line in text.splitlines()[:50]]
