"""Formats plain numbers, lists and names of spheres for the user.

Formatting that depends on the units, coordinates or labels of the loaded file is in `terms.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_FROM, _PLAIN_TO = 9.9e-7, 1e7  # outside these, a number is written with an exponent


def superscript(number: int) -> str:
    """Return the number in superscript digits."""
    return str(number).translate(_SUPERSCRIPTS)


def sphere_name(dimension: int) -> str:
    return f"S{superscript(dimension - 1)} in R{superscript(dimension)}"


def short_name(dimension: int) -> str:
    return "circle" if dimension == 2 else f"S{superscript(dimension - 1)}"


def whole_name(dimension: int) -> str:
    return "circle" if dimension == 2 else "sphere"


def image_name(dimension: int) -> str:
    """Return the name of the space to which the sphere in R^`dimension` projects stereographically, such as 'plane'."""
    return {2: "line", 3: "plane"}.get(dimension, f"{dimension - 1}-space")


def ball_name(dimension: int) -> str:
    """Return 'interval', 'disc' or 'ball': the stereographic image of a cap on the sphere in R^`dimension`."""
    return {2: "interval", 3: "disc"}.get(dimension, "ball")


def number(value: float, digits: int = 3) -> str:
    """Format a number to `digits` significant digits, but never round its integer part. The minus sign is U+2212."""
    if value and not _PLAIN_FROM < abs(value) < _PLAIN_TO:
        return f"{value:.{digits}g}".replace("e-0", "e-").replace("-", "−")
    digits = max(digits, len(str(int(abs(value)))))
    return np.format_float_positional(value + 0.0, digits, fractional=False, trim="-").replace("-", "−")


def degrees(value: float, digits: int = 3) -> str:
    return f"{number(value, digits)}°"


def percent(share: float, digits: int = 3) -> str:
    """Format a fraction as a percentage. A fraction below 1 is never rounded up to 100%."""
    while share < 1 and number(100 * share, digits) == "100" and digits < 15:
        digits += 1
    return f"{number(100 * share, digits)}%"


def printable(text: str) -> str:
    """Return the text with a space in place of each unprintable character."""
    return "".join(each if each.isprintable() else " " for each in text)


def clipped(text: str, most: int) -> str:
    """Return the text on one line, shortened with an ellipsis to at most `most` characters."""
    line = " ".join(printable(text).split())
    return line if len(line) <= most else line[: most - 1] + "…"


def sentence_case(text: str) -> str:
    """Capitalise the first letter. Unlike `str.capitalize`, this leaves the other letters unchanged."""
    return text[:1].upper() + text[1:]


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listed(names: Sequence[str], total: int, last: str = ", ") -> str:
    """Join names as 'a, b, c', with the separator `last` before the final one.

    If `names` are only the first few of `total`, the result is like 'a, b and 7 more'.
    """
    if total > len(names):
        return f"{', '.join(names)} and {total - len(names):,} more"
    return f"{', '.join(names[:-1])}{last}{names[-1]}" if total > 1 else "".join(names)


def cap_list(numbers: Iterable[int], most: int = 8, last: str = ", ", name: Callable[[int], str] | None = None) -> str:
    """Return text such as 'cap 3' or 'caps 3, 5, 8'. `numbers` count from 0, and the text counts from 1.

    If the function `name` is given, it turns each number into text. At most `most` caps are named, and `last` is the
    separator before the final name.
    """
    given = list(numbers)
    if not given:
        return "no caps"
    shown = given if len(given) <= most else given[: most - 1]
    names = [name(each) if name else str(each + 1) for each in shown]
    return f"{'cap' if len(given) == 1 else 'caps'} {listed(names, len(given), last)}"


def coordinates(point: Floats, most: int = 8, decimals: int = 6) -> str:
    """Format at most `most` coordinates of a point for display, rounded and in parentheses."""
    shown = [f"{value:z.{decimals}f}".replace("-", "−") for value in point[:most]]
    return f"({', '.join(shown)}{', …' if len(point) > most else ''})"


def copyable(point: Floats) -> str:
    """Format a point's coordinates in full precision, as a script or a spreadsheet can read them."""
    return ", ".join(repr(float(value)) for value in point)
