"""What is refused for its size, before it can exhaust memory or patience."""

from __future__ import annotations

from sphcov_gui.formats.reading import ReadError

MAX_BYTES = 64 * 2**20
"""Of a file, and of what a compressed file unpacks to."""
MAX_ROWS = 1_000_000
MAX_LINES = 4_000_000
MAX_NUMBERS = 8_000_000
MAX_DIMENSION = 10_000
MAX_DEPTH = 32
"""Of brackets within brackets."""


def check_bytes(size: int, what: str = "it is") -> None:
    if size > MAX_BYTES:
        raise ReadError(f"{what} larger than the limit of {MAX_BYTES // 2**20} MiB")


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise ReadError(f"it has {count:,} {what}, more than the limit of {limit:,}")
