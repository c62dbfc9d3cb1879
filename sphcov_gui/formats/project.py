"""Reading and writing project files (.sphcov), in which the user saves their work.

A project holds the caps, which caps are switched off, the region to be covered, and the display settings.
"""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import limits, native
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.messages import listed
from sphcov_gui.formats.reading import ReadError, Reading

FORMAT = "sphcov-project"
VERSION = 3
"""The newest version of the file format in which the user saves their work (a project).

Version 2 added the part of the sphere to be covered. Version 3 added symmetry groups, centres that are rotations, and
the user's drawings. A project is saved with the lowest version that can hold it.
"""
SUFFIX = ".sphcov"

_KEYS = ("format", "version", "scene", "off", "region", "symmetry", "caps")


@dataclass(frozen=True, eq=False)
class Project:
    caps: Reading
    enabled: NDArray[np.bool_]
    view_state: dict[str, Any]
    others: dict[str, Any] = field(default_factory=dict)
    """Any unrecognised top-level entries in the JSON of a saved project file."""
    region: Region | None = None

    def switched_on(self) -> Reading:
        """Return the caps of a saved project, leaving out those that the user had disabled.

        The result includes a message that tells the user which caps were left out.
        """
        caps, on = self.caps, self.enabled
        if on.all():
            return caps
        off = listed("cap", (np.flatnonzero(~on) + 1).tolist())
        note = f"Left out {off}, switched off in the project. The caps that remain are numbered afresh."
        return replace(caps.with_table(caps.table.take(on)), notes=(*caps.notes, note))


def is_project(name: str, start: str) -> bool:
    """Whether a file is a saved project, judged by its `name` and by `start`, its first lines.

    The file is not parsed, so that a damaged project is recognised too.
    """
    return name.lower().endswith(SUFFIX) or (start.lstrip("\ufeff \t\r\n").startswith("{") and f'"{FORMAT}"' in start)


def from_json(found: Any) -> Project:
    """Build a project from the parsed JSON of a project file. A ReadError names any invalid entry."""
    if not isinstance(found, dict) or found.get("format") != FORMAT:
        raise ReadError(f'it is not a project, which is a JSON object with "format": "{FORMAT}"')
    version = found.get("version")
    if type(version) is not int or version < 1:
        raise ReadError('"version" must be a whole number from 1')
    if version > VERSION:
        raise ReadError(
            f"a newer sphcov saved it in project format {version}, and this one reads up to {VERSION}; "
            "update sphcov to open it"
        )
    caps = native.caps_from_json(found.get("caps"))
    count, off, view_state = len(caps.centers), found.get("off", []), found.get("scene", {})
    if not isinstance(off, list) or not all(type(number) is int and 1 <= number <= count for number in off):
        raise ReadError(f'"off" must be a list of cap numbers from 1 to {count}')
    if not isinstance(view_state, dict):
        raise ReadError('"scene" must be a JSON object')
    enabled = np.ones(count, dtype=bool)
    enabled[np.array(off, dtype=int) - 1] = False
    others = {key: value for key, value in found.items() if key not in _KEYS}
    region = _region(found.get("region"), caps.centers.shape[1]) if version > 1 else None
    if found.get("symmetry") is not None and version > 2:
        caps = replace(caps, symmetry=_symmetry(found["symmetry"], caps))
    return Project(caps, enabled, view_state, others, region)


def _region(found: Any, dimension: int) -> Region | None:
    try:
        region = None if found is None else Region.from_json(found)
        pieces_of(region, dimension)
    except ValueError as error:
        raise ReadError(f'"region" is wrong: {error}') from None
    return region


def _symmetry(found: Any, caps: Reading) -> Symmetry:
    try:
        symmetry = Symmetry.from_json(found)
        symmetry.check(caps.caps)
    except ValueError as error:
        raise ReadError(f'"symmetry" is wrong: {error}') from None
    return symmetry


def write_project(path: str | os.PathLike[str], project: Project) -> None:
    """Write a project file atomically. Raises a ValueError if the file would be too large to open again."""
    # The project's version number applies to the caps too.
    caps = native.caps_to_json(project.caps)
    del caps["format"], caps["version"]
    off = (np.flatnonzero(~project.enabled) + 1).tolist()
    found = {"format": FORMAT, "version": 1, **project.others, "scene": project.view_state, "off": off}
    if project.region:
        found |= {"version": 2, "region": project.region.to_json()}
    if symmetry := project.caps.symmetry:
        found["symmetry"] = symmetry.to_json()
    if symmetry or project.caps.terms.rotation or project.caps.terms.frame or "board" in project.view_state:
        found["version"] = 3
    found["caps"] = caps
    # A lone surrogate is written with a backslash escape, which is valid JSON.
    data = (_indented_json(found, "") + "\n").encode(errors="backslashreplace")
    limits.check_bytes(len(data), "the project would be")
    limits.check_count(len(project.enabled), limits.MAX_ROWS, "caps")
    write_atomically(path, data)


def _indented_json(value: Any, indent: str) -> str:
    """Return indented JSON with one vector on each line, so that the file is easy to read and to compare."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(key)}: {_indented_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n" + ",\n".join(inner + _indented_json(item, inner) for item in value) + f"\n{indent}]"
    return _encode(value)


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
