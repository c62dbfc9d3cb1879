"""Filtering, sorting and formatting the rows of the window's table of caps."""

from __future__ import annotations

import math
import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.model.document import Document
from sphcov_gui.model.text.region_words import spoken_order

_RANGE = re.compile(r"(\d{1,9})(?:-(\d{0,9}))?")
_FEWEST_DECIMALS = 3
_SORTED_DECIMALS = 10  # equal latitudes must stay equal after conversion to a unit vector and back
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Column(IntEnum):
    NUMBER = 0
    ON = 1
    ANGLE = 2
    REDUNDANT = 3
    LABEL = 4
    CENTER = 5
    """In the table of caps, the column for the first coordinate of a cap's centre. The other coordinates follow."""


def coordinate_titles(document: Document) -> list[str]:
    """Return the titles of the columns that hold a cap's centre in the table of caps.

    They name two angles such as latitude and longitude, the parameters of a rotation, or x₁, x₂ and so on.
    """
    if document.terms.rotation:
        return list(document.terms.convention.titles)
    if document.terms.pair:
        return [document.terms.titles[place] for place in spoken_order(document.terms)]
    return [f"x{axis}".translate(_LOWERED) for axis in range(1, document.dimension + 1)]


def are_converted(document: Document) -> bool:
    """Whether the table of caps shows centres in non-Cartesian coordinates, such as latitude and longitude."""
    terms = document.terms
    return bool(terms.pair or (terms.rotation and not terms.rotation.startswith("quaternion")))


def are_degrees(document: Document) -> bool:
    return bool(document.terms.pair) or document.terms.convention.symbol == "°"


def coordinate_decimals(document: Document) -> int:
    """Return how many decimals to show for the coordinates of caps' centres.

    Small caps get more decimals, so that neighbouring centres look different.
    """
    wanted = math.ceil(1 - math.log10(document.angle)) if document.terms.pair and document.angle else 0
    return min(max(wanted, _FEWEST_DECIMALS), _SORTED_DECIMALS)


def coordinates(document: Document, numbers: int | Ints) -> Floats:
    """Return the centres of the caps with these numbers, in the user's coordinates, such as latitude and longitude."""
    centers, terms = document.centers[numbers], document.terms
    if terms.rotation:
        return terms.to_rotation(centers)
    return terms.to_pair(centers)[..., list(spoken_order(terms))] if terms.pair else centers


def matching(document: Document, text: str) -> NDArray[np.bool_]:
    """Return a boolean mask of the caps that match the user's search `text`.

    A cap matches if its label contains the text, or if the text lists the cap's number, as in '3, 7, 10-20'.
    """
    text = text.strip().casefold()
    if not text:
        return np.ones(len(document), dtype=bool)
    found = np.fromiter((text in label.casefold() for label in document.labels), bool, len(document))
    ranges = [_RANGE.fullmatch(part) for part in re.findall(r"[^\s,;]+", re.sub(r"\s*[-–−]\s*", "-", text))]
    if all(ranges):
        for each in filter(None, ranges):
            first = int(each[1])
            last = first if each[2] is None else int(each[2] or len(document))
            found[max(first - 1, 0) : last] = True
    return found


def ordered(
    document: Document, wanted: NDArray[np.bool_], column: int, descending: bool, redundant: NDArray[np.bool_] | None
) -> Ints:
    """Return the indices of the caps to list in the window's table of caps, sorted by one of its columns.

    Only caps in the boolean mask `wanted` are listed. The mask `redundant`, if known, marks the caps that the covering
    does not need.
    """
    numbers = np.flatnonzero(wanted)
    keys: NDArray[np.generic] = numbers
    if column == Column.ON:
        keys = document.enabled[numbers]
    elif column == Column.ANGLE:
        keys = document.degrees[numbers]
    elif column == Column.REDUNDANT and redundant is not None:
        keys = ~redundant[numbers]
    elif column == Column.LABEL:
        labels = [document.labels[number] for number in numbers.tolist()]
        rank = {label: place for place, label in enumerate(sorted(set(labels), key=_natural_sort_key))}
        keys = np.array([rank[label] for label in labels])
    elif 0 <= column - Column.CENTER < len(coordinate_titles(document)):
        keys = coordinates(document, numbers)[:, column - Column.CENTER].round(_SORTED_DECIMALS)
    return numbers[np.argsort(keys.astype(float) * (-1 if descending else 1), kind="stable")]


def _natural_sort_key(label: str) -> tuple[bool, str, str]:
    """Return a key for natural sorting, in which 'dish 2' comes before 'dish 10', and empty labels come last."""
    return not label, re.sub(r"\d+", lambda digits: digits[0].zfill(12), label.casefold()), label
