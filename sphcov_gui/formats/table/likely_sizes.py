"""Finding a table column that might hold the caps' radii, judging by a vague name such as "range" or "fov".

Such a column could just as well hold diameters, so the program uses it only if the user says so.
"""

from __future__ import annotations

import re

from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.reading import Doubt, ReadOptions, Sample
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import parse_name
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.units import split_number

_HINTS = re.compile(r"footprint|coverage|swath|fov|fieldofview|beamwidth|fwhm|hpbw|diam|^(max)?(range|reach)$|^size$")


def _likely_size(sample: Sample | None, user_options: ReadOptions) -> int | None:
    """Return the index of an unused table column whose name, such as "footprint", suggests cap radii.

    `sample` holds the table's first rows. Returns None if there is no such column, or if the user already said what the
    columns hold.
    """
    if sample is None or not sample.rows or user_options.columns or user_options.extra:
        return None
    for index, (name, cell) in enumerate(zip(sample.names, sample.rows[0], strict=False)):
        if index not in sample.roles and _HINTS.search(parse_name(name).key) and is_number(split_number(cell)[0]):
            return index
    return None


def note_likely_size(state: ReadState) -> None:
    """When a table gave no cap radii, tell the user of a column such as "footprint" that may hold them."""
    if state.sample and (index := _likely_size(state.sample, state.user_options)) is not None:
        name = quoted(state.sample.names[index])
        state.note(f"If column {name} is each cap's radius, and no diameter, give --columns angle={index + 1}.")


def doubt_likely_size(sample: Sample | None, user_options: ReadOptions) -> Doubt | None:
    """If a table's header hints that a column may hold the caps' radii, return a question for the user about it.

    Examples of such headers are "footprint" and "range". `sample` holds the table's headers and first rows. Returns
    None if no header gives such a hint, or if the user has already said what the columns hold.
    """
    if sample is None or (index := _likely_size(sample, user_options)) is None:
        return None
    answers = [
        ("Each cap's radius, from its centre to its rim", {"columns": f"angle={index + 1}"}),
        ("A diameter, or something else: ignore it", {"extra": "ignore"}),
    ]
    doubt = ReadState("", user_options).doubt(f"What does column {quoted(sample.names[index])} hold?", answers)
    doubt.sample = sample
    return doubt
