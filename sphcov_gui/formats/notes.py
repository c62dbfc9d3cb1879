"""Notes are sentences that tell the user what was assumed in reading a file.

Most assumptions can affect the verdict.
"""

from __future__ import annotations


class Routine(str):
    """A note to the user about how a file was read, which gives no reason to doubt the verdict.

    Unlike other notes, the window does not keep it in sight.
    """

    __slots__ = ()
