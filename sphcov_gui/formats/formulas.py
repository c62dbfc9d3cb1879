"""Keeping users' text from running as a formula when a CSV file is opened in a spreadsheet."""

from __future__ import annotations

import re

# Any separator may start a cell: a spreadsheet set to semicolons does not honour our quotes.
_CELL_START = r"(?:^|(?<=[,;\t\r\n]))"
_TRIGGER = r"""(?=[ "]*['=+\-@＝＋－＠])"""
_BARE = re.compile(_CELL_START + _TRIGGER)
_GUARDED = re.compile(_CELL_START + "'" + _TRIGGER)


def guard(text: str) -> str:
    """Put an apostrophe, the spreadsheets' mark for text, wherever a formula could start."""
    return _BARE.sub("'", text)


def unguard(text: str) -> str:
    """Undo `guard`."""
    return _GUARDED.sub("", text) if "'" in text else text
