"""Finding a table column whose name, such as footprint, range or fov, only hints at the caps' radii.

Such a column holds a diameter or a distance as often as a radius, so it is used only if the user says so.
"""

from __future__ import annotations

import re

from sphcov_gui.formats.attempt import Attempt, quoted
from sphcov_gui.formats.reading import Doubt, ReadOptions, Sample
from sphcov_gui.formats.table.headers import parse_name
from sphcov_gui.formats.table.numerals import is_number
from sphcov_gui.formats.table.units import split_number

_HINTS = re.compile(r"footprint|coverage|swath|fov|fieldofview|beamwidth|fwhm|hpbw|diam|^(max)?(range|reach)$|^size$")


def _likely_size(sample: Sample | None, given: ReadOptions) -> int | None:
    """Return the index of a table column that was not read, but whose name hints at the caps' radii, or None.

    `sample` holds the table's first rows. `given` holds the user's options, and the result is None if they already say
    what the columns are.
    """
    if sample is None or not sample.rows or given.columns or given.extra:
        return None
    for index, (name, cell) in enumerate(zip(sample.names, sample.rows[0], strict=False)):
        if index not in sample.roles and _HINTS.search(parse_name(name).key) and is_number(split_number(cell)[0]):
            return index
    return None


def note_likely_size(attempt: Attempt) -> None:
    """When a table gave no cap radii, tell the user of a column such as "footprint" that may hold them."""
    if attempt.sample and (index := _likely_size(attempt.sample, attempt.given)) is not None:
        name = quoted(attempt.sample.names[index])
        attempt.note(f"If column {name} is each cap's radius, and no diameter, give --columns angle={index + 1}.")


def doubt_likely_size(sample: Sample | None, given: ReadOptions) -> Doubt | None:
    """Return a question for the user about a table column, such as "footprint", that may hold the caps' radii.

    Returns None if there is no such column. The caller asks the question before it picks a cap angle itself. `sample`
    holds the table's first rows, and `given` holds the user's options.
    """
    if sample is None or (index := _likely_size(sample, given)) is None:
        return None
    answers = [
        ("Each cap's radius, from its centre to its rim", {"columns": f"angle={index + 1}"}),
        ("A diameter, or something else: ignore it", {"extra": "ignore"}),
    ]
    doubt = Attempt("", given).doubt(f"What does column {quoted(sample.names[index])} hold?", answers)
    doubt.sample = sample
    return doubt
