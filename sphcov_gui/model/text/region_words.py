"""Writes a name, such as 'lat −55° to 55°', for the part of the sphere that the user wants the caps to cover."""

from __future__ import annotations

from sphcov_gui.engine.constellation import unit_centers
from sphcov_gui.engine.region import Box, Cap, Hull, Part, Region, Zone
from sphcov_gui.formats import Terms
from sphcov_gui.model.text import words

_MOST_PARTS, _MOST_COORDINATES, _DIGITS = 3, 6, 7
_SPOKEN = {"ra": "RA", "dec": "Dec"}


def region_name(region: Region, terms: Terms) -> str:
    """Return a name for the region of the sphere that the user wants the caps to cover.

    A region is a union of simple shapes, such as polygons. The name joins the names of the first few with '+'.
    """
    names = [part_name(part, terms) for part in region.parts[:_MOST_PARTS]]
    if (more := len(region.parts) - _MOST_PARTS) > 0:
        names.append(words.count(more, "more part"))
    return " + ".join(names)


def part_name(part: Part, terms: Terms) -> str:
    """Return a name, such as 'lat −55° to 55°', for one of the shapes that make up the area the caps must cover."""
    if isinstance(part, Box):
        around, up = (_SPOKEN.get(name, name) for name in box_terms(terms).names)
        bounds = [(around, part.lon), (up, part.lat)]
        spans = [f"{name} {_degrees(ends[0])} to {_degrees(ends[1])}" for name, ends in bounds if ends]
        return ", ".join(spans[::-1] if around == "lon" else spans) or "the whole sphere"
    if isinstance(part, Cap):
        size = words.number(float(terms.to_shown_size(part.degrees)), _DIGITS) + terms.symbol
        return f"within {'a rotation by ' * bool(terms.rotation)}{size} of {_center(part, terms)}"
    if isinstance(part, Zone):
        return "fundamental zone"
    return "hull of the centres" if isinstance(part, Hull) else f"polygon of {len(part.corners):,} corners"


def box_terms(terms: Terms) -> Terms:
    """Choose the two angular coordinates in which the user gives a box on the sphere, such as longitude and latitude.

    `terms` describes the coordinates of the user's file. If those are two angles, the box uses them too, but with
    elevation in place of a polar angle. Otherwise the box uses longitude and latitude.
    """
    return Terms("az-el" if terms.pair == "az-polar" else terms.pair or "lon-lat")


def named_pair(terms: Terms, angles: list[str]) -> str:
    """Return text such as 'RA 12°, Dec 5°' for a point that is given by two angles.

    `angles` are already formatted, with the longitude or azimuth first. `terms` supplies the coordinates' names.
    """
    names = [_SPOKEN.get(name, name) for name in terms.names]
    return ", ".join(f"{names[place]} {angles[place]}" for place in spoken_order(terms))


def spoken_order(terms: Terms) -> tuple[int, int]:
    """Return the order in which to write a point's two angular coordinates, as indices into the stored pair.

    Longitude is stored before latitude, but written after it. Other pairs, such as RA and Dec, keep their order.
    """
    return (1, 0) if terms.pair == "lon-lat" else (0, 1)


def _center(cap: Cap, terms: Terms) -> str:
    if terms.pair:
        pair = terms.to_pair(unit_centers([cap.center])[0])
        return named_pair(terms, [_degrees(round(angle, 9)) for angle in pair])
    shown = [words.number(value, 4) for value in cap.center[:_MOST_COORDINATES]]
    return f"({', '.join(shown)}{', …' if len(cap.center) > _MOST_COORDINATES else ''})"


def _degrees(value: float) -> str:
    return words.degrees(value, _DIGITS)
