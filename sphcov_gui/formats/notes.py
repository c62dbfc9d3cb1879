"""Notes are sentences that tell the user what was assumed in reading a file.

Most assumptions can affect the verdict.
"""

from __future__ import annotations


class Routine(str):
    """A note about reading a file that gives no reason to doubt the verdict. The window does not keep it in sight."""

    __slots__ = ()
