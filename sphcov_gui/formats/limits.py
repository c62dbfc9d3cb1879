"""What is refused for its size, before it can exhaust memory or patience."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.limits import MAX_CAPS
from sphcov_gui.formats.reading import ReadError

MAX_BYTES = 512 * 2**20
"""Of a file, and of what a compressed file unpacks to."""
MAX_ROWS = MAX_CAPS
MAX_LINES = 16_000_000
MAX_NUMBERS = 20_000_000
MAX_DIMENSION = 10_000
MAX_PARTS = 2_000
"""Arrays in one file."""
MAX_DEPTH = 32
"""Of brackets within brackets."""
SAMPLE_ROWS = 2_000
"""Rows that are enough to judge what a table is."""
SHOWN_ROWS = 50
SHOWN_COLUMNS = 200


def sample(rows: Floats) -> Floats:
    """At most `SAMPLE_ROWS` rows from all over the table, in their order."""
    return rows if len(rows) <= SAMPLE_ROWS else rows[spread_rows(len(rows), SAMPLE_ROWS)]


def spread_rows(count: int, most: int) -> Ints:
    """The ascending indices of at most `most` of `count` rows, among them the first and the last.

    Steps of the golden ratio cannot fall in with the period of a sorted grid, as even steps can.
    """
    if count <= most:
        return np.arange(count)
    places = np.arange(most - 1) * (np.sqrt(5) - 1) / 2 % 1
    return np.unique(np.append((places * count).astype(np.intp), count - 1))


def check_bytes(size: int, what: str = "it is") -> None:
    """Raise a ReadError if `size` is past `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise ReadError(f"{what} larger than the limit of {MAX_BYTES // 2**20} MiB")


def check_count(count: int, limit: int, what: str) -> None:
    """Raise a ReadError if there are more of `what` than the limit."""
    if count > limit:
        raise ReadError(f"it has {count:,} {what}, more than the limit of {limit:,}")
