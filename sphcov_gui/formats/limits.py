"""Limits on the size of input files, so that reading cannot exhaust memory or take too long."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.limits import MAX_CAPS
from sphcov_gui.formats.reading import ReadError

MAX_BYTES = 512 * 2**20
"""The largest input file that is accepted, in bytes. It also limits a compressed file's content."""
MAX_ROWS = MAX_CAPS
MAX_LINES = 16_000_000
MAX_NUMBERS = 20_000_000
MAX_DIMENSION = 10_000
MAX_PARTS = 2_000
"""The largest number of arrays that an input file, such as a .npz or MATLAB file, may hold."""
MAX_DEPTH = 32
"""The deepest nesting of JSON brackets or MATLAB cell arrays that is accepted in an input file."""
SAMPLE_ROWS = 2_000
"""The number of rows that are examined to guess what a table's columns mean."""
SHOWN_ROWS = 50
SHOWN_COLUMNS = 200

_Row = TypeVar("_Row")


def sample(rows: Floats) -> Floats:
    """Return at most `SAMPLE_ROWS` rows, spread over the whole table and in their original order."""
    return rows if len(rows) <= SAMPLE_ROWS else rows[spread_rows(len(rows), SAMPLE_ROWS)]


def top_and_spread(rows: Sequence[_Row], count: int) -> list[_Row]:
    """Sample a table: return its first `count` rows, and up to `count` more that are spread over the rest.

    The sample includes the table's last row.
    """
    return [*rows[:count], *(rows[count + index] for index in spread_rows(max(len(rows) - count, 0), count).tolist())]


def spread_rows(count: int, most: int) -> Ints:
    """Return the sorted indices of at most `most` rows, spread over a table of `count` rows.

    The first and last rows are included.
    """
    if count <= most:
        return np.arange(count)
    # Steps follow the golden ratio, because equal steps could coincide with a repeating pattern in the rows.
    places = np.arange(most - 1) * (np.sqrt(5) - 1) / 2 % 1
    return np.unique(np.append((places * count).astype(np.intp), count - 1))


def check_bytes(size: int, what: str = "it is") -> None:
    """Raise a ReadError if a file's `size` in bytes is over the limit.

    `what` gives the first words of the message, as in "it is larger than the limit".
    """
    if size > MAX_BYTES:
        raise ReadError(f"{what} larger than the limit of {MAX_BYTES // 2**20} MiB")


def check_count(count: int, limit: int, what: str) -> None:
    """Raise a ReadError if a file has more than `limit` items. `what` names the items, such as "rows"."""
    if count > limit:
        raise ReadError(f"it has {count:,} {what}, more than the limit of {limit:,}")
