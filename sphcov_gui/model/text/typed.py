"""Parsing the numbers and points that the user types or pastes."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms
from sphcov_gui.formats.messages import quoted
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.units import split_number
from sphcov_gui.formats.terms import UNITS
from sphcov_gui.model.text.region_words import spoken_order
from sphcov_gui.model.text.words import count, number

_BRACKETED = re.compile(r"(?:[\w.]+\s*[=:]\s*)?(?:(?:np\.)?array|c)?[(\[{⟨<](.*)[)\]}⟩>][ᵀ';,.]?", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_NAME = re.compile(r"\b(lon|lat|ra|dec|az|el|polar)[a-z]*(?: angle)?\s*[=:]?\s*", re.IGNORECASE)
_SEXAGESIMAL = re.compile(r"([-+−]?)(\d+)([:°dh]) ?(\d+(?:\.\d*)?)(?:[:'′m] ?(\d+(?:\.\d*)?)[\"″s]?|['′m])?")
_COMPASS = ({"E": 1, "W": -1}, {"N": 1, "S": -1})  # the signs for longitude, and for latitude
_LONGEST = 100_000  # characters
_DEEPEST_BRACKETS = 3
_PLAIN = Terms()


def typed_number(text: str) -> float:
    """Parse a finite number with a decimal point or comma. Raises a ValueError that says what is wrong."""
    text = text.strip()
    if not text:
        raise ValueError("a number is missing")
    value = parse(text, "comma" if "," in text and "." not in text else "point")
    if value is None:
        raise ValueError(f"{quoted(text)} is not a number")
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return value


def typed_angle(text: str, terms: Terms = _PLAIN) -> float:
    """Parse a cap's angular radius as the user typed it, and return it in degrees.

    `terms` gives the unit to assume if the text has none.
    """
    text, unit = split_number(text.strip())
    if unit is not None and unit not in UNITS:
        raise ValueError(f"give the size in degrees, radians, arcminutes, arcseconds or km, not in {unit}")
    terms = replace(terms, unit=unit or terms.unit)
    if terms.unit != "rad" and re.search("pi|π", text, re.IGNORECASE):
        unit = "degrees" if terms.unit == "deg" else terms.unit
        raise ValueError(f"{quoted(text)} looks like radians, and the angle is in {unit}")
    size, largest, symbol = (
        typed_number(text.removesuffix(terms.symbol.strip())),
        terms.to_shown_size(180),
        terms.symbol,
    )
    if not 0 <= size <= largest:
        raise ValueError(
            f"the angle must be from 0{symbol} to {number(float(largest), 6)}{symbol}, not {size:.12g}{symbol}"
        )
    return min(float(terms.from_shown_size(size)), 180.0) + 0.0


def typed_coordinate(text: str, place: int, terms: Terms) -> float:
    """Parse one typed angular coordinate of a point, such as its latitude, and return it in degrees.

    `place` is 0 for a longitude or azimuth, and 1 for the point's other angle. The text may be sexagesimal, as in
    12h30m or −5:20:10. A longitude or latitude may end in N, S, E or W.
    """
    text, sign = text.strip(), 1
    if terms.pair in (None, "lon-lat") and text[-1:] in _COMPASS[place]:
        text, sign = text[:-1].strip(), _COMPASS[place][text[-1]]
    if found := _SEXAGESIMAL.fullmatch(text):
        minus, whole, mark, minutes, seconds = found.groups()
        if max(float(minutes), float(seconds or 0)) >= 60:
            raise ValueError(f"{quoted(text)} has minutes or seconds of 60 or more")
        in_hours = mark == "h" or (mark == ":" and terms.pair == "ra-dec" and place == 0)
        degrees = (int(whole) + float(minutes) / 60 + float(seconds or 0) / 3600) * (15 if in_hours else 1)
        degrees *= -1 if minus in ("-", "−") else 1
    else:
        degrees = typed_number(text)
    limit = 360 if place == 0 else 180 if terms.pair == "az-polar" else 90
    if abs(degrees) > limit:
        raise ValueError(f"{number(degrees, 12)}° is outside −{limit}° to {limit}°")
    return sign * degrees


def typed_point(text: str, dimension: int, terms: Terms = _PLAIN) -> Floats:
    """Parse a typed point as a nonzero vector of `dimension` coordinates, not normalised, or raise a ValueError.

    `terms` describes how the loaded file writes points, for example as latitude and longitude. The user may type the
    point in that form.
    """
    text = _NUMPY_SCALAR.sub(r"\1", text[:_LONGEST]).strip()
    for _ in range(_DEEPEST_BRACKETS):
        if found := _BRACKETED.fullmatch(text):
            text = found[1].strip()
    if terms.pair and (point := _from_pair(text, terms)) is not None:
        return point
    if terms.rotation and not terms.rotation.startswith("quaternion"):
        return _from_rotation(text, terms)
    if terms.rotation:
        text = "; ".join(_in_named_order(text, terms))
    if "°" in text:
        raise ValueError(f"give the point as {dimension} coordinates, not as angles")
    values = []
    for place, cell in enumerate(_cells(text), 1):
        try:
            values.append(typed_number(cell))
        except ValueError as error:
            raise ValueError(f"coordinate {place}: {error}") from None
    if len(values) != dimension:
        raise ValueError(f"that is {count(len(values), 'number')}, and a point here has {dimension} coordinates")
    if not any(values):
        raise ValueError("the zero vector has no direction")
    return np.array(values)


def point_prompt(dimension: int, terms: Terms) -> str:
    """Return a prompt that says how to type a point, such as 'Latitude, Longitude' or '4 coordinates'."""
    if terms.rotation:
        return ", ".join(terms.convention.titles)
    return ", ".join(terms.titles[place] for place in spoken_order(terms)) if terms.pair else f"{dimension} coordinates"


def _from_rotation(text: str, terms: Terms) -> Floats:
    convention = terms.convention
    if "°" in text and convention.symbol != "°":
        raise ValueError(f"{convention.title.lower()} are not given in degrees")
    cells = _in_named_order(re.sub(r"°|\s*\brad\b|[\[\]]", " ", text).strip(), terms)
    if len(cells) != len(convention.names):
        wanted = f"{len(convention.names)}: {', '.join(convention.titles)}"
        raise ValueError(f"that is {count(len(cells), 'number')}, and a rotation here has {wanted}")
    values = []
    for title, cell in zip(convention.titles, cells, strict=True):
        try:
            values.append(typed_number(cell))
        except ValueError as error:
            raise ValueError(f"{title}: {error}") from None
    return terms.from_rotation(values)


def _in_named_order(text: str, terms: Terms) -> list[str]:
    """Split a typed 3D rotation into its numbers, such as three Euler angles, in the order that `terms` prescribes.

    The user may name the numbers and give them in any order, as in 'tilt 20, rot 10, psi 0'.
    """
    convention = terms.convention
    places = {word: place for words in (convention.names, convention.titles) for place, word in enumerate(words)}
    name = re.compile(rf"(?<!\w)({'|'.join(places)})(?!\w)\s*[=:]?\s*")
    given, cells = [places[word] for word in name.findall(text)], _cells(name.sub("", text).strip())
    if not given:
        return cells
    if sorted(given) != list(range(len(convention.names))) or len(cells) != len(given):
        raise ValueError(f"name each of {', '.join(convention.titles)} once with its number, or name none")
    return [cell for _, cell in sorted(zip(given, cells, strict=True))]


def _from_pair(text: str, terms: Terms) -> Floats | None:
    """Parse a point of the sphere that is typed as two angles, such as latitude and longitude.

    Return None if the text is three plain numbers, which the caller then reads as x, y and z.
    """
    names = [name.lower() for name in _NAME.findall(text)]
    cells = _cells(re.sub(r" +(?=[NSEW]\b)", "", _NAME.sub("", text).strip()))
    if len(cells) == 3 and not names and "°" not in text:
        return None
    places = list(spoken_order(terms))
    wanted = " and ".join(terms.titles[place] for place in places)
    if len(cells) != 2:
        raise ValueError(f"that is {count(len(cells), 'number')}, and a point here has two: {wanted}")
    if names:
        if sorted(names) != sorted(terms.names):
            raise ValueError(f"name both {wanted}, or neither")
        places = [terms.names.index(name) for name in names]
    elif terms.pair == "lon-lat" and cells[0][-1:] in _COMPASS[0]:
        places = [0, 1]
    pair = [0.0, 0.0]
    for place, cell in zip(places, cells, strict=True):
        try:
            pair[place] = typed_coordinate(cell, place, terms)
        except ValueError as error:
            raise ValueError(f"{terms.titles[place]}: {error}") from None
    return terms.from_pair(pair)


def _cells(text: str) -> list[str]:
    """Split typed text into numbers.

    A comma is a decimal mark only if there is another separator and no decimal point.
    """
    text = re.sub(r"([-+−]) +", r"\1", text).rstrip(",; ")
    if not text:
        return []
    if ";" in text:
        return text.split(";")
    words = re.split(r"\s*,\s+|\s+,|\s+", text)
    if len(words) > 1 and "." not in text and all(word.count(",") <= 1 for word in words):
        return words
    return re.split(r"\s*,\s*|\s+", text)
