"""The one place that converts between a cap's number and its row in the arrays that the engine sees."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Ints


@dataclass(frozen=True, eq=False)
class Numbering:
    """How the caps of one document are numbered. Numbers count from 0 here, and are shown counting from 1.

    The first `count` numbers are the rows of the table of caps, whether they are switched on or not. Under a symmetry,
    the image of cap r by element k of the group has the number r + k * count. The edges of a region come last.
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
        """Whether the number is that of an edge of the region, and not of a cap."""
        return number >= self.first_edge

    def listed(self, number: int) -> int:
        """Return the table's row of which this cap is a symmetric image.

        With no symmetry, that is the number itself.
        """
        return int(number) % self.count

    def element(self, number: int) -> int:
        """Return the index of the group element that produces this image. It is 0 for the caps in the table."""
        return int(number) // self.count

    def of_rows(self, rows: Iterable[int]) -> list[int]:
        """Return the document's cap numbers for these rows of the array of caps that the engine is given."""
        return [int(number) for number in self.numbers[list(rows)]]

    def row_of(self, number: int) -> int | None:
        """Return a cap's row in the array that the engine is given, or None if it is left out, as when switched off."""
        row = int(np.searchsorted(self.numbers, number))
        return row if row < len(self.numbers) and self.numbers[row] == number else None
