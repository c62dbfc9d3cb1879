"""The set of caps that the user edits. It is immutable: each edit returns a new set, which makes undo simple."""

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
    """The caps that the user edits, with their symmetry group and the part of the sphere that they must cover.

    If there is a symmetry group, each stored cap also stands for all its copies under that group.
    """

    table: CapTable
    terms: Terms = field(default_factory=Terms)
    """The user's coordinate system for cap centres, and the user's unit for cap sizes."""
    region: Region | None = None
    """The part of the sphere that is to be covered, or None for all of it."""
    symmetry: Symmetry | None = None
    fitted: bool = False
    """True if the caps were loaded without an angular radius, and the program chose one that just covers."""
    placeholder_deg: float = 0.0
    """A temporary angular radius in degrees, used only to draw caps that have not been given a radius yet."""

    @classmethod
    def of(
        cls, centers: ArrayLike, degrees: ArrayLike | None, labels: Sequence[str] = (), terms: Terms | None = None
    ) -> Document:
        """Return an editable set of caps with these (n, d) centres.

        `degrees` gives one angular radius for all caps, or one for each cap, or is None if the radius is not yet known.
        `terms` gives the user's units and coordinate system.
        """
        return cls(CapTable.of(centers, degrees, labels), terms or Terms())

    @classmethod
    def from_reading(cls, reading: Reading, angle: float | None = None, region: Region | None = None) -> Document:
        """Return an editable set of caps from `reading`, the parsed contents of a file.

        `angle` overrides the caps' angular radii, in degrees. `region` overrides the part of the sphere to be covered.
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

        If the caps were loaded without a radius, these are placeholders that must not be saved or used for a verdict.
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
        """Whether the caps have an angular radius. A file may give only centres, and then there is no verdict yet."""
        return self.table.degrees is not None or not len(self)

    @property
    def angle(self) -> float:
        """The caps' angular radius in degrees, or the largest radius if they differ."""
        return float(self.degrees.max()) if len(self) else _FIRST_ANGLE

    # What the engine is given, together with `symmetry` and `region`.

    @cached_property
    def orbit_numbers(self) -> Ints:
        """The indices, in the user's table of caps, of the caps that the user has not switched off."""
        return np.flatnonzero(self.enabled)

    @cached_property
    def orbits(self) -> Constellation:
        """The caps that the user has not switched off. Each also stands for its copies under any symmetry group."""
        return Constellation.from_degrees(self.centers[self.enabled], self.degrees[self.enabled])

    # What the views and the covering algorithm are given. They need no knowledge of the symmetry.

    @cached_property
    def copies(self) -> DrawnCopies | None:
        """The copies of the caps to draw, made by applying their symmetry group. None if there is no group."""
        return drawn_copies(self.orbits, self.symmetry, self.region) if self.symmetry else None

    @property
    def caps(self) -> Constellation:
        """The caps to draw: those that are switched on, with their copies under any symmetry group.

        If there are too many copies, only those near the part of the sphere to be covered are included.
        """
        return self.copies.caps if self.copies else self.orbits

    @property
    def drawn_region(self) -> Region | None:
        """The part of the sphere to show as needing to be covered, or None for the whole sphere.

        Normally the user chooses this part. It defaults to a fundamental domain of the caps' symmetry group if the
        group makes too many copies of the caps to draw.
        """
        return self.copies.region if self.copies else self.region

    @property
    def draws_all(self) -> bool:
        """False if the caps' symmetry group makes so many copies of them that only some are drawn."""
        return self.copies is None or self.copies.is_complete

    @cached_property
    def numbering(self) -> Numbering:
        if self.copies is None or self.symmetry is None:
            return Numbering(len(self), self.orbit_numbers)
        numbers = self.orbit_numbers[self.copies.rows] + self.copies.elements * len(self)
        return Numbering(len(self), numbers, self.symmetry.order)

    @property
    def numbers(self) -> Ints:
        """The ID of each drawn cap, counted from 0.

        A cap keeps its ID when other caps are switched off. Copies under a symmetry group have their own IDs.
        """
        return self.numbering.numbers

    def center_of(self, number: int) -> Floats:
        """Return the centre of the cap with this number.

        The number may belong to a copy of a cap, generated by the user's symmetry group.
        """
        center, element = self.centers[self.numbering.table_row(number)], self.numbering.element(number)
        return np.asarray(self.symmetry.matrices[element] @ center if self.symmetry and element else center)

    def copy_to_show(self, number: int) -> int:
        """Return `number`, a cap's ID, if that cap is drawn. Otherwise return the ID of a symmetric copy that is drawn.

        A cap can go undrawn when a symmetry group makes too many copies to draw them all.
        """
        if self.symmetry is None or self.numbering.row_of(number) is not None:
            return number
        row = self.numbering.table_row(number)
        in_zone = row + len(self) * int(self.symmetry.folding_elements(self.centers[[row]])[0])
        drawn = self.numbers[self.numbers % len(self) == row].tolist()
        return int(in_zone if in_zone in drawn else min(drawn, default=row))

    @cached_property
    def wording(self) -> Wording:
        """The formatter that writes sizes, points and cap names with the user's units, coordinates and labels."""
        return Wording(self.dimension, self.labels, self.terms, self.region, self.numbering, self.symmetry)

    @cached_property
    def enclosing_cap(self) -> EnclosingCap | None:
        """One large cap around all the caps' centres if they cluster on a part of the sphere, and otherwise None."""
        return find_enclosing_cap(self.caps.centers) if self.draws_all else None

    def check_size(self) -> None:
        """Raise a ValueError if there are too many caps to check or to draw."""
        check_size(len(self), self.dimension)
        check_size(len(self.caps), self.dimension)

    def is_renumbered_since(self, before: Document) -> bool:
        """Whether an edit may have changed the caps' IDs, as deleting a cap does. `before` holds the unedited caps."""
        if before.symmetry or self.symmetry:
            # The IDs of symmetric copies depend on the number of caps, so adding a cap changes them too.
            return before.symmetry != self.symmetry or len(before) != len(self)
        return len(self) < len(before)

    # Edits. Each raises a ValueError, which names the cap, if a value is out of range.

    def with_angle(self, degrees: float) -> Document:
        """Return the caps, all grown or shrunk by one amount so that the largest has the angular radius `degrees`."""
        if np.isnan(degrees):
            raise ValueError("the cap angle must be a number")
        angles = np.clip(self.degrees - self.angle + degrees, 0, 180)
        return replace(self, table=replace(self.table, degrees=angles), fitted=False)

    def without_angle(self, placeholder_deg: float = 0.0) -> Document:
        """Return the same centres with their caps' angular radii unset, so that a radius can be chosen later.

        Meanwhile the caps are drawn with a radius of `placeholder_deg` degrees.
        """
        return replace(self, table=replace(self.table, degrees=None), fitted=False, placeholder_deg=placeholder_deg)

    def with_region(self, region: Region | None) -> Document:
        """Return the same caps with a new region to be covered. Raise a ValueError if its dimension is wrong."""
        pieces_of(region, self.dimension)
        return replace(self, region=region)

    def with_symmetry(self, symmetry: Symmetry | None) -> Document:
        """Return the same caps with a new symmetry group. Raise a ValueError if the group's dimension is wrong."""
        if symmetry:
            symmetry.check(self.orbits)
        return replace(self, symmetry=symmetry)

    def with_values(self, numbers: int | ArrayLike, **columns: Any) -> Document:
        """Return a copy in which some caps have new values. `numbers` selects their rows in the table of caps.

        Each keyword names a column of that table, such as `degrees`, and gives its new values.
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
        """Return the set of caps with cap `number` changed.

        If the user's symmetry group generates copies of that cap, they change with it.
        """
        if center is not None and self.symmetry and (element := self.numbering.element(number)):
            center = np.asarray(center, dtype=float) @ self.symmetry.matrices[element]
        given = {"centers": center, "degrees": degrees, "labels": label, "enabled": enabled}
        columns = {name: value for name, value in given.items() if value is not None}
        return self.with_values(self.numbering.table_row(number), **columns)

    def with_caps(self, caps: Constellation) -> Document:
        """Return a copy whose caps have the centres and radii in `caps`, as after an optimiser has moved them.

        `caps` must start with one entry for each enabled cap, in order. Any further entries become new caps.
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
        """Return the set of caps with new caps appended, which have these centres and angular radii.

        If the existing caps have no radius yet, the new caps get none either.
        """
        new = CapTable.of(centers, degrees)
        fitted = self.fitted and bool(np.all(new.degrees == self.angle))
        return replace(self, table=self.table.joined(new) if len(self) else new, fitted=fitted)

    def without(self, numbers: Sequence[int]) -> Document:
        """Return the set of caps without the caps that have these numbers. Later caps are renumbered."""
        return replace(self, table=self.table.take(np.delete(np.arange(len(self)), numbers)))

    def same_but_for_angle(self, other: Document) -> bool:
        """Whether `other` holds the same caps, except that all of them may have grown or shrunk by one amount."""
        return (
            self.table.equals(other.table, ignoring="degrees")
            and (self.region, self.symmetry) == (other.region, other.symmetry)
            and np.allclose(self.degrees - self.angle, other.degrees - other.angle, rtol=0, atol=_SAME_ANGLE)
        )
