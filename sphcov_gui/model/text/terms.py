"""Formats sizes, points and cap names with the unit, coordinates and labels that the user's file uses."""

from __future__ import annotations

import math
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_FLOOR, Context
from functools import cached_property

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Reading, Terms
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.model.numbering import Numbering
from sphcov_gui.model.text import region_words, words

_LONGEST_LABEL = 24
_PAIR_DECIMALS, _VECTOR_DECIMALS, _ALL_DECIMALS = 4, 6, 12


@dataclass(frozen=True, eq=False)
class Wording:
    """Formats sizes, points and cap names with the unit, coordinates and labels of the user's file of caps.

    Its methods take cap numbers that count from 0, but write them counting from 1. So the number 2 is written 'cap 3'.
    """

    dimension: int
    labels: Sequence[str]
    """The label that the user gave each cap, or "" for a cap with no label."""
    terms: Terms = field(default_factory=Terms)
    region: Region | None = None
    numbering: Numbering | None = None
    """Converts a cap's index in the array being checked to the number by which the user knows that cap.

    Index and number differ if the user has switched off some caps, or if a symmetry group has added copies of caps.
    None means that they are the same.
    """
    symmetry: Symmetry | None = None

    @classmethod
    def of(cls, reading: Reading, region: Region | None = None) -> Wording:
        """Return a formatter of sizes, points and cap names for `reading`, the caps that were read from a file.

        Caps are numbered in the file's order. `region` is the part of the sphere that must be covered, or None for all
        of it.
        """
        return cls(reading.centers.shape[1], reading.table.labels, reading.terms, region, symmetry=reading.symmetry)

    @property
    def region_name(self) -> str:
        """The name of the region of the sphere that must be covered, or "" if the whole sphere must be covered."""
        return region_words.region_name(self.region, self.terms) if self.region else ""

    @property
    def whole(self) -> str:
        """The word for what the caps must cover: 'sphere', 'circle', or 'region' for a part of the sphere."""
        return "region" if self.region else words.whole_name(self.dimension)

    # Sizes.

    def size(self, degrees: float, digits: int = 3) -> str:
        """Format an angle on the sphere, such as a cap's radius, in the unit that the user's file uses."""
        return words.number(float(self.terms.to_shown_size(degrees)), digits) + self.terms.symbol

    def at_least(self, degrees: float, digits: int = 3) -> str:
        """Format a positive lower bound on an angle in the user's unit, rounded down, as in 'at least 0.886°'."""
        size = Context(digits, ROUND_FLOOR).create_decimal(float(self.terms.to_shown_size(degrees)))
        return f"at least {words.number(float(size), digits)}{self.terms.symbol}"

    def sizes(self, degrees: Floats) -> str:
        """Format the range of these angles, as '30°' or '20° to 35°', with enough digits to tell the ends apart."""
        low, high = float(degrees.min()), float(degrees.max())
        for digits in range(3, _ALL_DECIMALS):
            if self.size(low, digits) != self.size(high, digits):
                return f"{self.size(low, digits)} to {self.size(high, digits)}"
        return self.size(low, 10)

    def area_value(self, measure: float) -> tuple[float, str]:
        """Convert an area in steradians to the user's unit, and return the value and the unit's symbol.

        If the caps are arcs on a circle, `measure` is a length in radians instead.
        """
        if self.dimension == 2:
            return float(self.terms.to_shown_size(math.degrees(measure))), self.terms.symbol
        if self.terms.pair is None and self.terms.unit in ("deg", "rad"):
            return measure, " sr"
        return self.terms.to_area(measure / (4 * math.pi)), " km²" if self.terms.unit == "km" else " deg²"

    def area(self, measure: float, digits: int = 3) -> str:
        value, symbol = self.area_value(measure)
        return words.number(value, digits) + symbol

    # Points.

    def point(self, point: Floats, within: float = 1.0, most: int = 8) -> str:
        """Format a point for display, as 'lat 41.2000°, lon −12.3000°' or '(0.419000, −0.908000, −0.013000)'.

        There are enough decimals that rounding moves the point by much less than `within` degrees. At most `most`
        coordinates are written.
        """
        needed = min(math.ceil(-math.log10(within)) + 2, _ALL_DECIMALS) if within > 0 else 0
        if self._names_rotations:
            convention = self.terms.convention
            decimals = max(needed, _PAIR_DECIMALS) + 2 * (convention.symbol != "°")
            values = (f"{value:z.{decimals}f}".replace("-", "−") for value in self.terms.to_rotation(point))
            return ", ".join(
                f"{title} {value}{convention.symbol}" for title, value in zip(convention.titles, values, strict=True)
            )
        if not self.terms.pair:
            return words.coordinates(point, most, _VECTOR_DECIMALS if needed <= _PAIR_DECIMALS else _ALL_DECIMALS)
        decimals = max(needed, _PAIR_DECIMALS)
        angles = [f"{angle:z.{decimals}f}°".replace("-", "−") for angle in self.terms.to_pair(point)]
        return region_words.named_pair(self.terms, angles)

    def copyable(self, point: Floats) -> str:
        """Format a point of the sphere in full precision, so that the user can paste it back into the program."""
        if self._names_rotations:
            values = self.terms.to_rotation(point).tolist()
            return ", ".join(
                f"{name} {value!r}" for name, value in zip(self.terms.convention.names, values, strict=True)
            )
        if not self.terms.pair:
            return words.copyable(point)
        return region_words.named_pair(self.terms, [f"{angle:z.15g}" for angle in self.terms.to_pair(point)])

    @property
    def _names_rotations(self) -> bool:
        """Whether points of the sphere are written as 3D rotations with named components, such as Euler angles."""
        return self.terms.rotation not in (None, UNORDERED)

    def on(self, dimension: int) -> Wording:
        """Return a version of this text formatter for sizes and points on a sphere in R^`dimension`.

        A sphere of lower dimension than the user's own, such as a cap's rim, gets plain degrees and Cartesian
        coordinates. The units and coordinates of the user's file do not apply there.
        """
        return self if dimension == self.dimension else replace(self, dimension=dimension, terms=Terms())

    # Caps, and the edges of the region.

    @cached_property
    def _numbering(self) -> Numbering:
        return self.numbering or Numbering.plain(len(self.labels))

    def numbered(self, rows: Iterable[int]) -> list[int]:
        """Convert indices in the array of active caps to the caps' permanent ID numbers.

        The user can switch caps off, which drops them from that array but changes no ID. For example, if the cap with
        ID 0 is off, index 0 gives ID 1. On screen, IDs are shown counting from 1.
        """
        return self._numbering.of_rows(rows)

    # If only a region must be covered, each of its edges is stored as an extra cap that covers the edge's outer side.
    # These get the numbers after the last real cap.
    def is_edge(self, number: int) -> bool:
        return self._numbering.is_edge(number)

    def tag(self, number: int) -> str:
        """Return the shortest name of a cap, such as '39'. `number` identifies the cap, counting from 0.

        If only a region of the sphere must be covered, `number` may identify one of its edges, named like 'edge 2'.
        """
        if self.is_edge(number):
            return f"edge {number - self._numbering.first_edge + 1}"
        # All symmetric copies of a cap share its name.
        return str(self._numbering.table_row(number) + 1)

    def label(self, number: int) -> str:
        """Return the label that the user gave a cap, or "" if it has none. `number` identifies the cap."""
        return "" if self.is_edge(number) else self.labels[self._numbering.table_row(number)]

    def copy_suffix(self, number: int) -> str:
        """Return a suffix for a cap's name, such as ', image 5' or ', antipode', if a symmetry group made this cap.

        The suffix tells apart the copies that the group makes of one original cap. The original gets "".
        """
        if self.is_edge(number) or not (element := self._numbering.element(number)):
            return ""
        return ", antipode" if self.symmetry and self.symmetry.is_antipodal else f", image {element + 1}"

    def labelled(self, number: int) -> str:
        """Return a cap's number as text, followed by the user's label for the cap if it has one, as in '39 (Paris)'."""
        tag = self.tag(number)
        label = words.clipped(self.label(number), _LONGEST_LABEL)
        if label in ("", tag):
            return tag
        # Left-to-right marks keep a list of Hebrew or Arabic labels in its order.
        mark = "\u200e" * any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in label)
        return f"{mark}{tag} ({label}){mark}"

    def cap(self, number: int) -> str:
        """Return a name such as 'cap 39 (Paris)' for the cap with the ID `number`. 'Paris' is the user's label.

        If only a region of the sphere must be covered, the region's edges have IDs too. They get names such as 'edge
        2'.
        """
        return self.tag(number) if self.is_edge(number) else f"cap {self.labelled(number)}"

    def caps(self, numbers: Iterable[int], most: int = 8, last: str = ", ", at_edge: bool = False) -> str:
        """Return a phrase such as 'caps 39 (Paris), 50 (Rome)' for the caps whose IDs are `numbers`.

        At most `most` caps are named, and `last` is the separator before the final name. `at_edge` adds "and the
        region's edge", meaning the boundary of the area that must be covered.
        """
        # The edges of the region to be covered have IDs too, and are listed by name, as in 'edge 2'.
        caps, edges = self._caps_and_edges(numbers, most, last)
        return " and ".join(filter(None, [caps, edges, "the region's edge" * at_edge])) or "no caps"

    def covering_caps(self, numbers: Iterable[int], most: int = 8) -> str:
        """Return a phrase such as 'caps 3 and 5', to begin a sentence about what covers a point.

        `numbers` identify the caps, counting from 0. At most `most` caps are named.
        """
        caps, edges = self._caps_and_edges(numbers, most, " and ")
        # An edge of the region to be covered acts as a cap that covers everything on its outer side.
        sides = f"the far side{'s' if edges.startswith('edges') else ''} of {edges}" if edges else ""
        return " and ".join(filter(None, [caps, sides]))

    def _caps_and_edges(self, numbers: Iterable[int], most: int, last: str) -> tuple[str, str]:
        """Return one phrase that lists caps and one that lists edges, such as 'caps 3, 5' and 'edge 2'.

        Each of `numbers` identifies a cap, or an edge of the region that the caps must cover. A phrase has at most
        `most` names, and is "" if it has none. `last` is the separator before the final name.
        """
        given = list(numbers)
        caps, name = self._group_copies([number for number in given if not self.is_edge(number)])
        edges = [str(number - self._numbering.first_edge + 1) for number in given if self.is_edge(number)]
        cap_names = words.cap_list(caps, most, ", " if edges else last, name) if caps else ""
        edge_names = f"edge{'s' * (len(edges) > 1)} {words.listed(edges[:most], len(edges), last)}" if edges else ""
        return cap_names, edge_names

    def bare_caps(self, numbers: Sequence[int], most: int, at_edge: bool = False) -> str:
        """Return text that lists caps by number and label without the word 'caps', such as '39 (Paris), 50 (Rome)'.

        At most `most` caps are named. If `at_edge` is true, the list ends with 'edge', meaning the boundary of the
        region that the caps must cover.
        """
        rows, name = self._group_copies(numbers)
        return ", ".join(filter(None, [words.listed([*map(name, rows[:most])], len(rows)), "edge" * at_edge]))

    def _group_copies(self, numbers: Sequence[int]) -> tuple[list[int], Callable[[int], str]]:
        """Merge the caps in a list that are copies of one cap under a symmetry group. `numbers` identify the caps.

        Return the numbers of the original caps, and a function that formats such a number. The function adds how many
        copies were listed, as in '9 ×2'.
        """
        if self._numbering.order == 1:
            return list(numbers), self.labelled
        counts = Counter(number if self.is_edge(number) else self._numbering.table_row(number) for number in numbers)
        return sorted(counts), lambda row: self.labelled(row) + f" ×{counts[row]}" * (counts[row] > 1)
