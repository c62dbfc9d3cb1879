"""Notes tell the user what was assumed in reading a file. They are plain sentences, and most may change the answer."""

from __future__ import annotations


class Routine(str):
    """A note that gives no reason to doubt the answer. The window keeps only the others in sight."""

    __slots__ = ()
