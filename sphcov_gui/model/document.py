"""The constellation that the user edits. It is immutable: each edit returns a new one, which makes undo simple."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.limits import check_size
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Reading, Terms
from sphcov_gui.formats.cap_table import CapTable
from sphcov_gui.model.numbering import Numbering
from sphcov_gui.model.suggestion import EnclosingCap, find_enclosing_cap
from sphcov_gui.model.symmetric_copies import DrawnCopies, drawn_copies
from sphcov_gui.model.text.terms import Wording

_FIRST_ANGLE = 30.0  # degrees, shown by the angle control while there are no caps
_SAME_ANGLE = 1e-12  # degrees


@dataclass(frozen=True, eq=False)
class Document:
    """A table of caps, their symmetry, and what is to be covered. `numbering.py` says how the caps are numbered.

    Under a symmetry each row of the table stands for a whole orbit, so every edit keeps the symmetry.
    """

    table: CapTable
    terms: Terms = field(default_factory=Terms)
    """The coordinate system and the unit in which the user works."""
    region: Region | None = None
    """The part of the sphere that is to be covered, or None for all of it."""
    symmetry: Symmetry | None = None
    fitted: bool = False
    """True if the caps came with no angle, and were given one just above their covering radius."""
    placeholder_deg: float = 0.0
    """The angle in degrees at which caps with no angle are drawn. It is never used for a verdict, or saved."""

    @classmethod
    def of(
        cls, centers: ArrayLike, degrees: ArrayLike | None, labels: Sequence[str] = (), terms: Terms | None = None
    ) -> Document:
        """Return a document of caps with these (n, d) centres.

        `degrees` is one angle for all caps, one for each, or None if not yet known. `terms` are the user's units and
        coordinates.
        """
        return cls(CapTable.of(centers, degrees, labels), terms or Terms())

    @classmethod
    def from_reading(cls, reading: Reading, angle: float | None = None, region: Region | None = None) -> Document:
        """Return the document for the caps read from a file.

        `angle`, in degrees, and `region` replace the file's own.
        """
        table = reading.table
        if angle is not None:
            table = replace(table, degrees=CapTable.of(table.centers, angle).degrees)
        return cls(table, reading.terms, symmetry=reading.symmetry).with_region(region or reading.region)

    # The table's columns.

    def __len__(self) -> int:
        return len(self.table)

    @property
    def dimension(self) -> int:
        return int(self.centers.shape[1])

    @property
    def centers(self) -> Floats:
        return self.table.centers

    @cached_property
    def degrees(self) -> Floats:
        """The angular radius in degrees at which each cap is drawn.

        If `has_angle` is false, these are placeholders that must not be saved or used for a verdict.
        """
        return np.full(len(self), self.placeholder_deg) if self.table.degrees is None else self.table.degrees

    @property
    def labels(self) -> tuple[str, ...]:
        return self.table.labels

    @property
    def enabled(self) -> NDArray[np.bool_]:
        return self.table.enabled

    @property
    def has_angle(self) -> bool:
        """Whether the caps have an angle. Caps that were read without one get no verdict until it is set."""
        return self.table.degrees is not None or not len(self)

    @property
    def angle(self) -> float:
        """The caps' angle in degrees, or the largest if they differ."""
        return float(self.degrees.max()) if len(self) else _FIRST_ANGLE

    # What the engine is given, together with `symmetry` and `region`.

    @cached_property
    def orbit_numbers(self) -> Ints:
        """The index in the table of caps of each cap that the user has left switched on, in the order of `orbits`."""
        return np.flatnonzero(self.enabled)

    @cached_property
    def orbits(self) -> Constellation:
        """The caps that are switched on. Under a symmetry, each represents its whole orbit."""
        return Constellation.from_degrees(self.centers[self.enabled], self.degrees[self.enabled])

    # What the views and the recursion are given, which needs no knowledge of the symmetry.

    @cached_property
    def copies(self) -> DrawnCopies | None:
        """The copies of the caps under the symmetry group that the views draw, or None if there is no symmetry."""
        return drawn_copies(self.orbits, self.symmetry, self.region) if self.symmetry else None

    @property
    def caps(self) -> Constellation:
        """The caps that the views draw. Under a symmetry, they are the symmetric copies that meet `drawn_region`."""
        return self.copies.caps if self.copies else self.orbits

    @property
    def drawn_region(self) -> Region | None:
        """The part of the sphere that the views show as having to be covered, or None for all of it.

        It is the user's region, or else the symmetry's fundamental zone if there are too many copies of caps to
        draw.
        """
        return self.copies.region if self.copies else self.region

    @property
    def draws_all(self) -> bool:
        """Whether the views draw every symmetric copy of every cap.

        If not, copies far from `drawn_region` are left out.
        """
        return self.copies is None or self.copies.is_complete

    @cached_property
    def numbering(self) -> Numbering:
        if self.copies is None or self.symmetry is None:
            return Numbering(len(self), self.orbit_numbers)
        numbers = self.orbit_numbers[self.copies.rows] + self.copies.elements * len(self)
        return Numbering(len(self), numbers, self.symmetry.order)

    @property
    def numbers(self) -> Ints:
        """The number in the document of each drawn cap, in the order of `caps`."""
        return self.numbering.numbers

    def center_of(self, number: int) -> Floats:
        """Return the centre of the cap, or symmetric image of a cap, that has this number."""
        center, element = self.centers[self.numbering.table_row(number)], self.numbering.element(number)
        return np.asarray(self.symmetry.matrices[element] @ center if self.symmetry and element else center)

    def copy_to_show(self, number: int) -> int:
        """Return the number of the cap to show when the user asks for cap `number`.

        That is the cap itself if it is drawn, and otherwise a symmetric copy, preferably the one in the fundamental
        zone.
        """
        if self.symmetry is None or self.numbering.row_of(number) is not None:
            return number
        row = self.numbering.table_row(number)
        in_zone = row + len(self) * int(self.symmetry.folding_elements(self.centers[[row]])[0])
        drawn = self.numbers[self.numbers % len(self) == row].tolist()
        return int(in_zone if in_zone in drawn else min(drawn, default=row))

    @cached_property
    def wording(self) -> Wording:
        """The formatter for sizes, points and cap names in this document's coordinates, unit and labels."""
        return Wording(self.dimension, self.labels, self.terms, self.region, self.numbering, self.symmetry)

    @cached_property
    def enclosing_cap(self) -> EnclosingCap | None:
        """A cap that contains all the centres if they leave a large part of the sphere empty, and otherwise None."""
        return find_enclosing_cap(self.caps.centers) if self.draws_all else None

    def check_size(self) -> None:
        """Raise a ValueError if there are too many caps to check or to draw."""
        check_size(len(self), self.dimension)
        check_size(len(self.caps), self.dimension)

    def is_renumbered_since(self, before: Document) -> bool:
        """Whether a cap number may refer to a different cap now than in `before`, the caps before an edit.

        Deleting a cap renumbers the later caps. Under a symmetry, adding a cap also renumbers the symmetric copies.
        """
        if before.symmetry or self.symmetry:
            return before.symmetry != self.symmetry or len(before) != len(self)
        return len(self) < len(before)

    # Edits. Each raises a ValueError, which names the cap, if a value is out of range.

    def with_angle(self, degrees: float) -> Document:
        """Return the document with every cap grown or shrunk by the same amount, so that the largest has this angle."""
        if np.isnan(degrees):
            raise ValueError("the cap angle must be a number")
        angles = np.clip(self.degrees - self.angle + degrees, 0, 180)
        return replace(self, table=replace(self.table, degrees=angles), fitted=False)

    def without_angle(self, placeholder_deg: float = 0.0) -> Document:
        """Return the document with no cap angles, until one is fitted or typed. The caps are drawn at `placeholder_deg`
        degrees.
        """
        return replace(self, table=replace(self.table, degrees=None), fitted=False, placeholder_deg=placeholder_deg)

    def with_region(self, region: Region | None) -> Document:
        """Return the document with this region to cover. Raises a ValueError if it has another dimension."""
        pieces_of(region, self.dimension)
        return replace(self, region=region)

    def with_symmetry(self, symmetry: Symmetry | None) -> Document:
        """Return the document with this symmetry group. Raises a ValueError if the group acts in another dimension."""
        if symmetry:
            symmetry.check(self.orbits)
        return replace(self, symmetry=symmetry)

    def with_values(self, numbers: int | ArrayLike, **columns: Any) -> Document:
        """Return the document with new values for the caps `numbers`.

        Each keyword names a column, such as `degrees`.
        """
        fitted = self.fitted and "degrees" not in columns
        return replace(self, table=self.table.with_values(numbers, **columns), fitted=fitted)

    def with_cap(
        self,
        number: int,
        *,
        center: ArrayLike | None = None,
        degrees: float | None = None,
        label: str | None = None,
        enabled: bool | None = None,
    ) -> Document:
        """Return the document with one cap changed.

        If that cap is a symmetric image, its whole orbit changes with it.
        """
        if center is not None and self.symmetry and (element := self.numbering.element(number)):
            center = np.asarray(center, dtype=float) @ self.symmetry.matrices[element]
        given = {"centers": center, "degrees": degrees, "labels": label, "enabled": enabled}
        columns = {name: value for name, value in given.items() if value is not None}
        return self.with_values(self.numbering.table_row(number), **columns)

    def with_caps(self, caps: Constellation) -> Document:
        """Return the document with the centres and angles of `caps`, such as the result of a repair.

        `caps` lists the document's switched-on caps in order. Any rows after those are added as new caps.
        """
        old, numbers = self.orbits, self.orbit_numbers
        angles = np.degrees(caps.angles)
        tidy = np.round(angles, 12)  # undo the rounding of the conversion to radians and back
        angles = np.where(np.radians(tidy) == caps.angles, tidy, angles)
        changed = self.with_values(numbers, centers=caps.centers[: len(old)])
        if len(resized := np.flatnonzero(caps.angles[: len(old)] != old.angles)):
            changed = changed.with_values(numbers[resized], degrees=angles[resized])
        return changed.added(caps.centers[len(old) :], angles[len(old) :])

    def added(self, centers: ArrayLike, degrees: ArrayLike) -> Document:
        """Return the document with more caps at the end. If the existing caps have no angle, the new ones get none
        either.
        """
        new = CapTable.of(centers, degrees)
        fitted = self.fitted and bool(np.all(new.degrees == self.angle))
        return replace(self, table=self.table.joined(new) if len(self) else new, fitted=fitted)

    def without(self, numbers: Sequence[int]) -> Document:
        """Return the document with these rows deleted. Later caps get new numbers."""
        return replace(self, table=self.table.take(np.delete(np.arange(len(self)), numbers)))

    def same_but_for_angle(self, other: Document) -> bool:
        """Whether the two documents are the same, except that all their caps may have grown or shrunk by one amount."""
        return (
            self.table.equals(other.table, ignoring="degrees")
            and (self.region, self.symmetry) == (other.region, other.symmetry)
            and np.allclose(self.degrees - self.angle, other.degrees - other.angle, rtol=0, atol=_SAME_ANGLE)
        )
