"""The reader for caps in JSON: this program's own saved files, and arrays or records from other programs."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from sphcov_gui.formats import native, project
from sphcov_gui.formats.finishing import add_symmetry_and_notes, record_fixed_layout
from sphcov_gui.formats.readers.nested import from_nested
from sphcov_gui.formats.reading import Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.text.cells import split_lines

_ABOVE = re.compile(r"(?:[ \t]*(?:```|//|#).*\n){0,50}")
"""Matches the Markdown code fence or the comment lines that may come before pasted JSON."""


def is_json(name: str, text: str) -> bool:
    """Whether the text of a file should be read as JSON.

    A bare array of numbers counts only if the file's name ends in .json. Otherwise it is treated as a text table.
    """
    # The table reader is more lenient with a bare array: it accepts Python and MATLAB syntax too.
    start = re.compile(r"\s*+[\[{]" if name.endswith(".json") else r'\s*+(\[\s*+)?\{\s*+["}]')
    return bool(start.match(text, len(_above(text))))


def from_json_text(state: ReadState, text: str) -> Reading:
    """Read the caps in one JSON value, or in JSON Lines with one record on each line."""
    above = _above(text)
    found = _parsed(
        "\n" * above.count("\n") + text[len(above) :].rstrip().removesuffix("```")
    )  # lines keep their numbers
    kind = found.get("format") if isinstance(found, dict) else None
    if kind == project.FORMAT or state.name.endswith(project.SUFFIX):
        saved = project.from_json(found)
        caps = replace(saved.switched_on(), region=saved.region)
    elif kind == native.FORMAT:
        caps = native.caps_from_json(found)
    else:
        return from_nested(state, found)
    state.terms, given = caps.terms, state.user_options
    if caps.terms.rotation:
        state.mark_as_rotations(caps.terms.rotation)
    elif caps.symmetry and (caps.symmetry.side or caps.symmetry.is_antipodal):
        state.antipodes_implied = "they are part of the saved symmetry"
    record_fixed_layout(state, caps.centers.shape[1], "sphcov")
    if given.origin:
        state.note("The file gives directions, not positions, so the origin given was not used.")
    state.record_terms(
        unit=given.angle_unit or caps.terms.unit, body_radius=given.body_radius or caps.terms.body_radius
    )
    return add_symmetry_and_notes(state, caps, caps.centers)


def _above(text: str) -> str:
    found = _ABOVE.match(text)
    return found[0] if found else ""


def _parsed(text: str) -> Any:
    if re.match(r"\s*+\{.*\}[ \t\r]*+\n\s*+\{", text):
        lines = split_lines(text.rstrip())
        return native.load_json("[" + "\n".join(line.strip() and f"{line}," for line in lines)[:-1] + "]")
    return native.load_json(text)
