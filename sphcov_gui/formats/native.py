"""The program's own JSON format for a set of caps, and a JSON parser that enforces size limits."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Constellation
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import limits
from sphcov_gui.formats.notes import Note, Topic
from sphcov_gui.formats.reading import ReadError, Reading, ReadOptions
from sphcov_gui.formats.terms import Terms

FORMAT = "sphcov-constellation"
VERSION = 2
"""The newest version of the program's JSON format for a set of caps.

Version 2 can store a symmetry group. A file without a group is still written as version 1, for older releases.
"""

# The closing quote is optional, so that an unclosed string is scanned once and not once for each quote in it.
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_TOPICS = {"symmetry": Topic.SYMMETRY, "antipodes": Topic.SYMMETRY}  # of the note on an ignored entry, by its key


def load_json(text: str) -> Any:
    """Parse JSON text. Raises a ReadError if the text is invalid, too large or too deeply nested."""
    limits.check_bytes(len(text))
    check_depth(_STRING.sub("", text))
    try:
        return json.loads(text.removeprefix("\ufeff"), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at column {error.colno}"
        raise ReadError(f"the JSON is broken: {cause}", error.lineno) from None
    except ReadError:
        raise
    except ValueError:
        raise ReadError("the JSON has a number with thousands of digits") from None


def check_depth(text: str) -> None:
    """Raise a ReadError if JSON-like text has too many brackets, or nests them too deeply, to be parsed safely."""
    brackets = np.frombuffer(text.encode(errors="replace").translate(None, _NOT_BRACKETS), np.uint8)
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    if np.cumsum(2 * opens.view(np.int8) - 1, dtype=np.int32).max(initial=0) > limits.MAX_DEPTH:
        raise ReadError(f"its brackets are nested deeper than the limit of {limits.MAX_DEPTH}")
    limits.check_count(int(opens.sum()), 3 * limits.MAX_ROWS, "lists and objects")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value and found[key] != value:
            raise ReadError(f"a JSON object gives {key[:40]!r} twice, with different values")
    return found


def caps_to_json(caps: Reading) -> dict[str, Any]:
    """Return a JSON object with the centres, angles and labels of `caps`, and their coordinate system and units."""
    found = {"format": FORMAT, "version": 1, "dimension": caps.centers.shape[1], "centers": caps.centers.tolist()}
    if caps.degrees is not None:
        found["angle_deg"] = caps.degrees.tolist()
    if any(caps.labels):
        found["labels"] = list(caps.labels)
    if terms := caps.terms.to_json():
        found["terms"] = terms
    return found


def caps_from_json(found: Any) -> Reading:
    """Read caps from a parsed JSON object in the program's own format. Raises a ReadError if it is invalid."""
    if not isinstance(found, dict) or not isinstance(found.get("centers"), list):
        raise ReadError('the caps must be a JSON object with a list of "centers"')
    version = found.get("version", 1)
    if type(version) is not int or version < 1:
        raise ReadError('"version" must be a whole number from 1')
    if version > VERSION:
        raise ReadError(f"a newer sphcov saved it in format version {version}; this one reads up to {VERSION}")
    rows, angles = found["centers"], found.get("angle_deg")
    limits.check_count(len(rows), limits.MAX_ROWS, "centres")
    dimension = found.get("dimension", len(rows[0]) if rows and isinstance(rows[0], list) else None)
    if type(dimension) is not int or not 2 <= dimension <= limits.MAX_DIMENSION:
        raise ReadError(f'"dimension" must be a whole number from 2 to {limits.MAX_DIMENSION:,}')
    for index, row in enumerate(rows):
        if not _numbers(row) or len(row) != dimension:
            raise ReadError(f"centre {index + 1} is not a list of {dimension} numbers")
    if angles is not None and not _numbers(angles) and not _numbers([angles]):
        raise ReadError('"angle_deg" must be a number, or a list with one for each cap')
    labels = found.get("labels", [""] * len(rows))
    if not isinstance(labels, list) or len(labels) != len(rows) or not all(isinstance(each, str) for each in labels):
        raise ReadError('"labels" must be a list with one string for each cap')
    try:
        centers = Constellation.from_degrees(rows or np.empty((0, dimension)), 0 if angles is None else angles).centers
        terms = Terms.from_json(found.get("terms", {}))
        symmetry = Symmetry.from_json(found["symmetry"]) if version > 1 and "symmetry" in found else None
    except ValueError as error:
        raise ReadError(str(error)) from None
    if terms.pair and dimension != 3:
        raise ReadError(f'"terms" names a pair of angles, which centres of {dimension} coordinates do not have')
    if terms.rotation and dimension != 4:
        raise ReadError(f'"terms" says that the centres are rotations, which have 4 coordinates and not {dimension}')
    if symmetry and symmetry.dimension != dimension:
        raise ReadError(f'"symmetry" acts in dimension {symmetry.dimension}, but the centres have {dimension}')
    degrees = None if angles is None else np.broadcast_to(np.array(angles, dtype=float), len(rows)).copy()
    scaled = bool(rows) and not np.allclose(centers, np.array(rows, dtype=float), rtol=0, atol=1e-9)
    notes = ["Centres were scaled to unit length."] if scaled else []
    known = {"format", "version", "comment", "dimension", "centers", "angle_deg", "labels", "terms"}
    known |= {"symmetry"} if symmetry else set()
    ignored = [key for key in found if key not in known][:10]
    notes += [Note(f"The entry {key[:40]!r} was ignored.", _TOPICS.get(key.lower())) for key in ignored]
    options = ReadOptions("rows", dimension, antipodal=False)
    return Reading(centers, degrees, tuple(labels), tuple(notes), options, terms, symmetry=symmetry)


def _numbers(row: Any) -> bool:
    return isinstance(row, list) and {int, float}.issuperset(map(type, row))
