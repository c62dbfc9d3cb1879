"""The one place that converts between a cap's number and its row in the arrays that the engine sees."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Ints


@dataclass(frozen=True, eq=False)
class Numbering:
    """The numbering of a document's caps. Numbers count from 0 here, and are shown counting from 1.

    The first `count` numbers are the rows of the table of caps, switched on or not. Under a symmetry, the copy of
    cap r by group element k is number r + k * count. Last come the edges of the region, the part of the sphere to be
    covered.
    """

    count: int
    """How many rows the table of caps has."""
    numbers: Ints
    """The number of each cap that the engine is given, in ascending order."""
    order: int = 1
    """The order of the symmetry group."""

    @classmethod
    def plain(cls, count: int) -> Numbering:
        """Return the numbering of `count` caps that are all switched on and have no symmetry."""
        return cls(count, np.arange(count))

    @property
    def first_edge(self) -> int:
        return self.count * self.order

    def is_edge(self, number: int) -> bool:
        """Whether `number` stands not for a cap, but for an edge of the region (the part of the sphere
        to be covered).
        """
        return number >= self.first_edge

    def table_row(self, number: int) -> int:
        """Return the row in the table of caps of which cap `number` is a symmetric copy.

        With no symmetry, it is `number`.
        """
        return int(number) % self.count

    def element(self, number: int) -> int:
        """Return the index of the symmetry group's element that makes cap `number` from its original.

        Originals give 0.
        """
        return int(number) // self.count

    def of_rows(self, rows: Iterable[int]) -> list[int]:
        """Return the document's cap numbers for these rows of the array of caps that the engine is given."""
        return [int(number) for number in self.numbers[list(rows)]]

    def row_of(self, number: int) -> int | None:
        """Return a cap's row in the array that the engine is given, or None if it is left out, as when switched off."""
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None
