"""Parsing table cells as numbers, in the many notations that people and programs use."""

from __future__ import annotations

import contextlib
import math
import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import ReadState

_MINUS = dict.fromkeys("−–—‐‑‒﹣", "-")
_PLAIN = str.maketrans({**_MINUS, "⁄": "/", "π": "pi", "º": "°", **dict.fromkeys("$`\u200b\u200e\u200f\ufeff", "")})
_DIGITS = r"(?:\d+\.?\d*|\.\d+)"
# This matches Fortran's exponents (D, or no letter before three digits), Mathematica's *^ and a paper's × 10^.
_EXPONENT = re.compile(
    rf"([-+]?{_DIGITS})(?:(?:[dq]|\*\^| ?[×x*·] ?10\^)[{{(]?([-+]?\d+)[)}}]?|(?<=\.\d|\d\d)([-+]\d{{3}}))"
)
_TERM = re.compile(rf"({_DIGITS})?\*?(?:√({_DIGITS})|(pi))?")
_GROUPED = {
    "point": re.compile(r"[-+]?[1-9]\d{0,2}((?:[,'’ ]\d{3})+)(\.\d+)?"),
    "comma": re.compile(r"[-+]?[1-9]\d{0,2}((?:[.'’ ]\d{3})+)(,\d+)?"),
}
_SPACED = re.compile(r"[-+−]?[1-9]\d{0,2}(\s\d{3})+([.,]\d+)?")
_NUMBER_LIKE = re.compile(r"[-+−±∓(]*(?:[.,]?\d|√|sqrt)|[-−±∓]\S|#[A-Z/0]+[!?A]$|\.\.\.|…|⋮")


def parse(cell: str, decimal: str = "point", groups: bool = False) -> float | None:
    """Return the number in a table cell, or None. `decimal` names the decimal mark, "point" or "comma".

    If `groups` is true, an ambiguous cell such as 1,234 is accepted as having a thousands separator.
    """
    if "_" in cell or len(cell) > 400:
        return None
    if decimal == "point" or "." not in cell:
        try:
            return float(cell if decimal == "point" else cell.replace(",", "."))
        except ValueError:
            pass
    if not cell.isascii():
        cell = re.sub("10(?=[⁻⁰¹²³⁴-⁹])", "10^", cell.replace("º", "°"))
        if re.search(r"\d[¼-¾⅐-⅞]|(?<![\^⁻⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]", cell):  # 1½ and 2² must not become 11/2 and 22
            return None
        cell = unicodedata.normalize("NFKC", cell)
    cell = re.sub(r"^([-+]) ", r"\1", cell.translate(_PLAIN).strip(" *'").removesuffix("°").rstrip().lower())
    grouped = _GROUPED[decimal].fullmatch(cell)
    if grouped and (groups or (" " not in cell and (grouped[2] or len(grouped[1]) > 4))):
        cell = re.sub(r"[,'’ ]" if decimal == "point" else r"[.'’ ]", "", cell)
    if decimal == "comma":
        if "." in cell:
            return None
        cell = cell.replace(",", ".")
    if found := _EXPONENT.fullmatch(cell):
        cell = f"{found[1]}e{found[2] or found[3]}"
    try:
        return float(cell)
    except ValueError:
        return _fraction(cell)


def _fraction(cell: str) -> float | None:
    """Return the value of an expression such as -1/2, √3/2 or 2pi/3, or None if the cell is not one."""
    sign = -1 if cell.startswith("-") else 1
    cell = re.sub(rf"sqrt[(\[]({_DIGITS})[)\]]", r"√\1", cell[1:] if cell.startswith(("-", "+")) else cell)
    values: list[float] = []
    for part in cell.split("/", 1):
        term = _TERM.fullmatch(part.strip())
        if not term or not any(term.groups()) or (values and term[1] and (term[2] or term[3])):
            return None  # 1/2√2 could be either of two numbers
        values.append(float(term[1] or 1) * math.sqrt(float(term[2] or 1)) * (math.pi if term[3] else 1))
    if len(values) == 1:
        return sign * values[0]
    return sign * values[0] / values[1] if values[1] else None


def is_number(cell: str) -> bool:
    """Whether a table cell is a number, with either a decimal point or a decimal comma."""
    if cell[:1].isalpha() and cell[0] not in "nNiIpPsSπ":  # nan, inf, pi, sqrt
        return False
    return parse(cell) is not None or ("," in cell and parse(cell, "comma") is not None)


def is_spaced_number(cell: str) -> bool:
    """Whether the cell may be one number with spaces between its thousands, as 5 200,5 is."""
    return bool(_SPACED.fullmatch(cell))


def is_count(cell: str) -> bool:
    """Whether the cell is a whole number that could be a count of rows or columns."""
    return cell.isdecimal() and len(cell) < 12


def number_like(cell: str) -> bool:
    """Whether a table cell seems to be meant as a number, even if it is malformed, as "1.2.3" is."""
    # Such a cell must be reported, and never skipped as a word.
    return bool(_NUMBER_LIKE.match(cell)) or is_number(cell)


def to_numbers(state: ReadState, cells: Sequence[str], blame: Callable[[str, int], ReadError]) -> Floats:
    """Parse table cells as an array of numbers. One decimal mark, point or comma, is chosen for them all.

    For an invalid cell, the function raises the error that `blame(message, index of the cell)` returns.
    """
    whole = "\n".join(cells)
    decimal = state.options.decimal or (_decimal_mark(state, cells) if "," in whole else "point")
    state.degree_signs |= "°" in whole
    if "_" not in whole and (decimal == "point" or "." not in whole):
        plain = whole.replace("−", "-").replace("D", "e").replace("°", "")
        parts = (plain.replace(",", ".") if decimal == "comma" else plain).split("\n")
        if len(parts) == len(cells):
            with contextlib.suppress(ValueError):
                return np.fromiter(map(float, parts), float, len(parts))
    known: dict[str, float] = {}
    # One clear case, such as 5,200.5, settles the ambiguous ones, such as 5,800.
    groups = state.user_options.decimal is not None or _has_thousands_separators(state, cells, decimal)
    for index, cell in enumerate(cells):
        if cell not in known:
            value = parse(cell, decimal, groups)
            if value is None:
                raise blame(_fault(cell, decimal), index)
            known[cell] = value
    return np.array([known[cell] for cell in cells], dtype=float)


def _has_thousands_separators(state: ReadState, cells: Sequence[str], decimal: str) -> bool:
    """Whether any of the table cells certainly has a thousands separator, as 5,200.5 has.

    `decimal` names the decimal mark, "point" or "comma".
    """
    for cell in cells:
        found = _GROUPED[decimal].fullmatch(cell if cell.isascii() else unicodedata.normalize("NFKC", cell))
        if found and (found[2] or len(found[1]) > 4):
            state.note(f"Numbers such as {found[0]} were read with their digits in groups of three.")
            return True
    return False


def _decimal_mark(state: ReadState, cells: Sequence[str]) -> str:
    commas = [cell for cell in cells if cell.count(",") == 1 and cell.find(".") < cell.find(",")]
    if not commas or len(commas) < sum("." in cell for cell in cells):
        return "point"
    if all(re.fullmatch(r"[-+−]?[1-9]\d{0,2},\d{3}", cell) for cell in commas):
        answers = [
            (f"A decimal comma: {commas[0].replace(',', '.')}", {"decimal": "comma"}),
            (f"It groups thousands: {commas[0].replace(',', '')}", {"decimal": "point"}),
        ]
        raise state.doubt(f"What does the comma in {commas[0]} mean?", answers)
    state.note("Commas in numbers were read as decimal marks.")
    state.record_options(decimal="comma")
    return "comma"


def _fault(cell: str, decimal: str) -> str:
    if not cell:
        return "a number is missing"
    if cell in ("...", "…", "⋮"):
        return f"{quoted(cell)} stands for numbers that were left out when the array was printed"
    if parse(cell, decimal, groups=True) is not None:
        return f"{quoted(cell)} is not a number, unless it groups thousands (then use --decimal {decimal})"
    if is_number(cell):
        return f"{quoted(cell)} is not a number where the decimal mark is a {decimal}"
    return f"{quoted(cell)} is not a number"
