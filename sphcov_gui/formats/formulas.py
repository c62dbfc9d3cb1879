"""Keeping users' text from running as a formula when a CSV file is opened in a spreadsheet."""

from __future__ import annotations

import re

# Any separator may start a cell: a spreadsheet set to semicolons does not honour our quotes.
_CELL_START = r"(?:^|(?<=[,;\t\r\n]))"
_TRIGGER = r"""(?=[ "]*['=+\-@＝＋－＠])"""
_BARE = re.compile(_CELL_START + _TRIGGER)
_GUARDED = re.compile(_CELL_START + "'" + _TRIGGER)


def guard(text: str) -> str:
    """Insert an apostrophe wherever a spreadsheet could take the text for a formula, so that it stays text."""
    return _BARE.sub("'", text)


def unguard(text: str) -> str:
    """Remove the apostrophes that were put in a CSV cell to stop spreadsheets from running it as a formula."""
    return _GUARDED.sub("", text) if "'" in text else text
