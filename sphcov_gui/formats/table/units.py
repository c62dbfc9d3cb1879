"""Units of angle and length, and finding them in a table's column names, cells and comments."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

DEGREES = {
    **{"deg": 1.0, "rad": math.degrees(1), "hours": 15.0, "gon": 0.9},
    **{"arcmin": 1 / 60, "arcsec": 1 / 3600, "mas": 1 / 3.6e6},
}
"""The units of angle that input files may use, with the size of each in degrees."""
KILOMETRES = {"km": 1.0, "m": 1e-3, "cm": 1e-5, "mm": 1e-6, "mi": 1.609344, "nmi": 1.852, "ft": 3.048e-4}
"""The units of length that input files may use, with the size of each in kilometres."""

_SPELLINGS = {
    "deg": "° º deg degs degree degrees grad dd decimaldegrees degreesnorth degreeseast degn dege",
    "rad": "rad rads radian radians",
    "hours": "h hr hrs hour hours hourangle",
    "gon": "gon gons gradian gradians",
    "arcmin": "' ′ ’ arcmin arcmins arcminute arcminutes amin",
    "arcsec": "\" ″ ” '' arcsec arcsecs arcsecond arcseconds asec",
    "mas": "mas milliarcsec milliarcseconds",
    "km": "km kms kilometer kilometers kilometre kilometres",
    "m": "m meter meters metre metres",
    "cm": "cm",
    "mm": "mm",
    "mi": "mi mile miles",
    "nmi": "nmi nauticalmile nauticalmiles",
    "ft": "ft feet",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# These say how an angle is written or what it is measured from, and leave its unit open.
_NO_UNIT = re.compile(r"|[nsew]|[jb]?\d+|icrs|fk[45]|wgs84|h+m+s+|d+m+s+|sexagesimal|decimal|none|null")
_AFTER_NUMBER = re.compile(r"(.*[\d.]) *([^\d.]+)")
_FILLERS = "and|is|are|all|given|measured|expressed|values?|columns?|units?"


def unit_named(text: str) -> str | None:
    """Return the standard name of a unit of angle or length, such as "deg" for "Degrees", or None if unknown."""
    return _UNIT_OF.get(re.sub(r"^in |[\s_.()\[\]-]", "", text.strip().lower()))


def unit_word(unit: str) -> str:
    """Return a unit's name for use in a sentence, such as "degrees" for "deg"."""
    return {"deg": "degrees", "rad": "radians"}.get(unit, unit)


def stated_unit(text: str) -> str | None:
    """Interpret the text that a file gives as a column's unit.

    Returns the standard name of a known unit, such as "deg", or the text itself for an unknown unit. Returns None if
    the text is empty, or is something like "J2000" that is no unit.
    """
    if unit := unit_named(text):
        return unit
    return None if _NO_UNIT.fullmatch(re.sub(r"[\W_]", "", text.lower())) else text.strip()


def marking_logarithms(units: Sequence[str]) -> list[str]:
    """Given the units of a table's columns, rewrite each logarithmic unit, such as "[deg]", as "log10 of deg".

    Astronomical tables mark logarithms by square brackets. The brackets are read in that way only if another column has
    a unit without brackets.
    """
    # A rewritten unit is not a known one, so the user is asked before such a column is used.
    mixed = any(unit_named(unit) and "[" not in unit for unit in units)
    return [f"log10 of {unit[1:-1]}" if mixed and re.fullmatch(r"\[.+\]", unit) else unit for unit in units]


def split_number(cell: str) -> tuple[str, str | None]:
    """Split a cell such as `940 km` or `96'` into its number and unit. With no known unit, return the cell and None."""
    found = _AFTER_NUMBER.fullmatch(cell)
    unit = unit_named(found[2]) if found and not cell.startswith("'") else None
    return (found[1], unit) if found and unit else (cell, None)


def unit_in_comments(comments: Sequence[str], subjects: Sequence[str], names: Sequence[str]) -> str | None:
    """Search a file's comments for the unit of a quantity, as in `radius in arcmin`. Returns the unit or None.

    `subjects` holds the possible words for the quantity. `names` holds the table's column names, so that a comment such
    as `ra, dec in degrees` is understood too.
    """
    subject = "|".join(re.escape(word) for word in subjects if word)
    between = "|".join([_FILLERS, *sorted({re.escape(name.lower()) for name in names[:100] if name})])
    lead = rf"(?<![^\W_])(?:{subject})(?:[ ,_/&]+(?:{between})){{0,8}}"
    pattern = re.compile(rf"{lead}(?: +in +|(?<=unit)s? *[:=] *|( *[:=\[(] *))(?:units of )?([^\d,;)\]]+)", re.I)
    for remark in comments:
        for found in pattern.finditer(remark):
            words = found[2].split()
            if unit := unit_named(" ".join(words[:2])) or unit_named("".join(words[:1])):
                return unit
            if len(words) == 1 and not found[1] and not remark[found.end() : found.end() + 1].isdigit():
                return stated_unit(words[0].rstrip("."))
    return None


def mentioned_units(comments: Sequence[str]) -> list[str]:
    """Return the known units that are mentioned anywhere in a file's comments, whatever they refer to."""
    text = re.sub(r"(minute|second)s? of arc|arc[ -](min|sec)", r"arc\1\2", " ".join(comments).lower())
    words = re.findall(r"[^\W\d_]{2,}", text)
    return list(dict.fromkeys(_UNIT_OF[word] for word in words if word in _UNIT_OF))


def general_unit(comments: Sequence[str]) -> str | None:
    """Return the unit in a comment such as `units: km`, which does not say which columns it applies to."""
    for remark in comments:
        if found := re.fullmatch(r"units? *[:=] *(\S+)", remark.strip(), re.I):
            return stated_unit(found[1])
    return None
