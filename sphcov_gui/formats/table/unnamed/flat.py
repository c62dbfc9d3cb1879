"""Reading a file that is one long list of numbers, x1 y1 z1 x2 y2 z2 …, as the centres of caps."""

from __future__ import annotations

import re

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.finishing import finish
from sphcov_gui.formats.messages import Lines, counted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import Answer, ReadState, zero_or_nan
from sphcov_gui.formats.table.unnamed.lengths import are_unit_vectors, have_equal_lengths

_MAX_GUESS = 64


def from_flat(state: ReadState, values: Floats, lines: Lines) -> Reading:
    """Read the caps in a flat list of coordinates. `lines` gives the line number of each value."""
    # Sloane's tables of spherical codes and designs have this form.
    skip, stated = _counts(values)
    if skip:
        state.note(
            Routine(f"The first {'number was' if skip == 1 else 'two numbers were'} taken for the size of the list.")
        )
        values, lines = values[skip:], lines and lines[skip:]
    dimension = state.options.dimension or stated or _dimension(state, values, lines)
    if len(values) % dimension:
        cause = f"{counted(len(values), 'number')} do not divide into centres of {dimension} coordinates"
        raise ReadError(cause, lines[-1] if lines else None)
    count = len(values) // dimension
    state.note(f"The list of numbers was cut into {counted(count, 'centre')} of {dimension} coordinates.")
    for named_dimension, named_count in _named_sizes(state):
        if named_dimension == dimension and named_count != count:
            state.note(f"The file's name suggests {counted(named_count, 'centre')}, so it may be incomplete.")
    state.record_options(layout="flat")
    return finish(state, values.reshape(count, dimension), lines and lines[::dimension])


def dimension_of_unit_vectors(values: Floats) -> int | None:
    """Return the dimension d for which a flat list of numbers splits into unit vectors of d coordinates, or None."""
    # The squares sum to the number of unit vectors, so at most one dimension fits.
    total = float(values @ values)
    dimension = round(len(values) / total) if 0.5 < total < 2 * len(values) else 0
    if dimension < 2 or len(values) % dimension:
        return None
    vectors = values.reshape(-1, dimension)
    return dimension if are_unit_vectors(vectors) and not zero_or_nan(vectors).any() else None


def _counts(values: Floats) -> tuple[int, int | None]:
    """Detect whether a flat list of coordinates starts with its number of points, its dimension, or both.

    Returns (how many such leading numbers there are, the dimension), or (0, None) if there are none.
    """
    for skip in (2, 1):
        head, rest = values[:skip], values[skip:]
        if len(rest) < 4 or not ((head >= 2) & (head <= len(rest)) & (head == head.round())).all():
            continue
        dimension = dimension_of_unit_vectors(rest)
        if dimension and set(head) <= {dimension, len(rest) // dimension}:
            return skip, dimension
        if skip == 2 and head.prod() == len(rest) and (rest != rest.round()).any():
            return skip, int(head.min())
    return 0, None


def _named_sizes(state: ReadState) -> list[tuple[int, int]]:
    """Return [(dimension, number of points)] from a file name such as pack.3.50.txt or des3-24-7.txt, or else []."""
    found = re.match(r"[a-z]+[._-]?([0-9]{1,2})[._-]([0-9]{1,7})(?![0-9])", state.name)
    return [(int(found[1]), int(found[2]))] if found and int(found[1]) > 1 else []


def _dimension(state: ReadState, values: Floats, lines: Lines) -> int:
    size = len(values)
    if dimension := dimension_of_unit_vectors(values):
        return dimension
    for dimension, count in _named_sizes(state):
        if dimension * count == size:
            state.note(Routine(f"The dimension, {dimension}, was taken from the file's name."))
            return dimension
    for dimension in range(2, 9):
        # Unit vectors with a few values left over are a truncated list, and not a list in another dimension.
        whole = values[: size - size % dimension].reshape(-1, dimension)
        if size % dimension and len(whole) > 2 and are_unit_vectors(whole) and not zero_or_nan(whole).any():
            return dimension
    divisors = [dimension for dimension in range(2, min(size, _MAX_GUESS) + 1) if size % dimension == 0]
    if divisors == [size] and size <= 3:
        return size
    if divisors in ([], [size]):
        cause = f"it is a list of {counted(size, 'number')}, which does not divide into centres"
        raise ReadError(cause, lines[-1] if lines else None)
    even = [each for each in divisors if size > 2 * each and have_equal_lengths(values.reshape(-1, each), 1e-4)]
    if even and all(each % even[0] == 0 for each in even) and len(np.unique(np.abs(values))) > 2:
        return even[0]
    ranked = sorted(divisors, key=lambda each: (each not in even, each != 3, each))[:6]
    answers: list[Answer] = [
        (f"{counted(size // each, 'centre')} of {each} coordinates", {"dimension": each}) for each in ranked
    ]
    if len(answers) == 1:
        answers.append((f"1 centre of {size} coordinates", {"dimension": size}))
    raise state.doubt(f"This is one list of {size:,} numbers. How many make a centre?", answers)
