"""Converts between a cap's number, as shown to the user, and its index in the arrays used for computing.

The two differ because those arrays leave out caps that are switched off, and include any copies of the caps that the
user's symmetry group generates.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Ints


@dataclass(frozen=True, eq=False)
class Numbering:
    """The IDs by which the user knows the caps. They count from 0 here, and from 1 on screen.

    The user's own `count` caps come first. If a symmetry group makes copies of them, element k maps cap r to a copy
    with the ID r + k * count. If only a region of the sphere must be covered, its edges get the last IDs.
    """

    count: int
    """How many caps the user's table has.

    Switched-off caps are counted, but the copies of caps that a symmetry group generates are not.
    """
    numbers: Ints
    """The identifying numbers of the drawn caps, in ascending order. Switched-off caps leave gaps in this list."""
    order: int = 1
    """The number of elements in the caps' symmetry group, or 1 if there is no group."""

    @classmethod
    def plain(cls, count: int) -> Numbering:
        """Return a numbering that gives `count` caps the IDs 0 to `count` - 1."""
        return cls(count, np.arange(count))

    @property
    def first_edge(self) -> int:
        return self.count * self.order

    def is_edge(self, number: int) -> bool:
        """Whether the ID `number` belongs to an edge of the region to be covered. Edges get IDs after all the caps."""
        return number >= self.first_edge

    def table_row(self, number: int) -> int:
        """Return the row that holds cap `number` in the user's table of caps.

        The user's symmetry group may generate copies of the caps in the table. A copy has no row of its own, so it gets
        the row of the cap that it was copied from.
        """
        return int(number) % self.count

    def element(self, number: int) -> int:
        """If cap `number` is a symmetric copy, return the index of the group element that made it. Else return 0."""
        return int(number) // self.count

    def of_rows(self, rows: Iterable[int]) -> list[int]:
        """Convert indices in the array of drawn caps to the numbers that identify those caps to the user."""
        return [int(number) for number in self.numbers[list(rows)]]

    def row_of(self, number: int) -> int | None:
        """Convert a cap's identifying number to its index in the array of drawn caps, or None if it is not drawn."""
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None
