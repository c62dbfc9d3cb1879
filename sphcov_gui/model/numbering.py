"""Converts between a cap's number, as shown to the user, and its index in the arrays used for computing.

The two differ because those arrays leave out caps that are switched off, and include symmetric copies.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Ints


@dataclass(frozen=True, eq=False)
class Numbering:
    """The numbers that identify caps to the user. They count from 0 here, and from 1 on screen.

    The caps in the user's table come first, whether switched on or not. There are `count` of them. Under a symmetry,
    group element k maps cap r to a copy with the number r + k * count. The last numbers go to the edges of the region
    to be covered.
    """

    count: int
    """How many caps the user's table has. Switched-off caps are counted, but symmetric copies of caps are not."""
    numbers: Ints
    """The identifying numbers of the drawn caps, in ascending order. Switched-off caps leave gaps in this list."""
    order: int = 1
    """The number of elements in the caps' symmetry group, or 1 if there is no group."""

    @classmethod
    def plain(cls, count: int) -> Numbering:
        """Return the simplest numbering of caps, 0 to `count` - 1, when all are switched on and have no symmetry."""
        return cls(count, np.arange(count))

    @property
    def first_edge(self) -> int:
        return self.count * self.order

    def is_edge(self, number: int) -> bool:
        """Whether `number` identifies an edge of the region to be covered. Edges are numbered after all the caps."""
        return number >= self.first_edge

    def table_row(self, number: int) -> int:
        """Return the row that holds cap `number` in the user's table of caps.

        A symmetric copy has no row of its own, so it gets the row of the cap that it was copied from.
        """
        return int(number) % self.count

    def element(self, number: int) -> int:
        """Return the index of the group element that made cap `number`, if that cap is a symmetric copy of another.

        The result is 0 for a cap that is not a copy.
        """
        return int(number) // self.count

    def of_rows(self, rows: Iterable[int]) -> list[int]:
        """Convert indices in the array of drawn caps to the numbers that identify those caps to the user."""
        return [int(number) for number in self.numbers[list(rows)]]

    def row_of(self, number: int) -> int | None:
        """Convert a cap's identifying number to its index in the array of drawn caps, or None if it is not drawn."""
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None
