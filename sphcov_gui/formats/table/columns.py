"""A table held by columns, each turned into numbers or labels only once its meaning is known."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.attempt import Attempt, Lines, error_at, quoted
from sphcov_gui.formats.formulas import unguard
from sphcov_gui.formats.reading import ReadError, Sample
from sphcov_gui.formats.table.headers import SIZES, parse_name, with_role
from sphcov_gui.formats.table.numerals import is_number, number_like, to_numbers

JUDGED_ROWS = 200
"""How many rows, from all over the table, are enough to tell words from numbers."""


class Columns:
    """Each column is an array of numbers or a list of cells. Those that are never taken are reported as ignored."""

    def __init__(self, names: Sequence[str], columns: Sequence[Any], lines: Lines = None) -> None:
        limits.check_count(len(columns), 2 * limits.MAX_DIMENSION, "columns")
        self.names = [parse_name(name) for name in names]
        self.columns, self.lines = list(columns), lines
        self.unused = [
            index
            for index, column in enumerate(columns)
            if isinstance(column, np.ndarray) or any(column) or self.names[index].role in SIZES or not len(column)
        ]
        self.chosen: dict[str, int] = {}
        """The column that the user gave for each role."""
        self.turned = False
        """Whether these columns were rows in the file."""

    def __len__(self) -> int:
        return len(self.columns[0])

    def title(self, index: int) -> str:
        """The column's name in quotes, or else its number."""
        return quoted(self.names[index].text) if self.names[index].text else str(index + 1)

    def use(self, indices: Sequence[int]) -> None:
        """Mark columns as not ignored."""
        self.unused = sorted(set(self.unused) - set(indices))

    def take(self, attempt: Attempt, indices: Sequence[int]) -> Floats:
        """As `numbers`, and marks the columns as used."""
        self.use(indices)
        return self.numbers(attempt, indices)

    def numbers(self, attempt: Attempt, indices: Sequence[int]) -> Floats:
        """(n, k) numbers from k columns, or a ReadError that names the first cell that is none."""
        count = len(self)
        spelled = [index for index in indices if not isinstance(self.columns[index], np.ndarray)]

        def blame(cause: str, at: int) -> ReadError:
            return error_at(f"{cause} in column {self.title(spelled[at // count])}", self.lines, at % count)

        cells = [cell for index in spelled for cell in self.columns[index]]
        parsed = dict(zip(spelled, to_numbers(attempt, cells, blame).reshape(len(spelled), count), strict=True))
        return np.column_stack([parsed.get(index, self.columns[index]) for index in indices]).astype(float)

    def is_numeric(self, index: int) -> bool:
        """Whether the column was meant as numbers, even if some cells are none."""
        if isinstance(self.columns[index], np.ndarray):
            return True
        cells = [cell for cell in self.some_cells(index) if cell]
        return 4 * sum(map(is_number, cells)) >= len(cells) or all(map(number_like, cells))

    def some_cells(self, index: int, most: int = JUDGED_ROWS) -> list[str]:
        """Cells from all over the column, as text. The first rows of a sorted table say little about the rest."""
        column = self.columns[index]
        cells = [column[row] for row in limits.spread_rows(len(column), most).tolist()]
        return [f"{value:.15g}" for value in cells] if isinstance(column, np.ndarray) else cells

    def is_complete(self, index: int) -> bool:
        """Whether every cell of the column is a number."""
        column = self.columns[index]
        return isinstance(column, np.ndarray) or all(map(is_number, column))

    def cells(self, index: int, count: int | None = None) -> list[str]:
        """The column as text, or its first `count` cells."""
        column = self.columns[index][:count]
        return [f"{value:.15g}" for value in column.tolist()] if isinstance(column, np.ndarray) else list(column)

    def text(self, index: int) -> list[str]:
        """The column as labels, marked as used."""
        self.use([index])
        return list(map(unguard, self.cells(index))) if self.lines else self.cells(index)

    def likely_labels(self) -> int | None:
        """The unused column that is called a label, or else holds words, or else is called an id."""
        words = [index for index in self.unused if not self.is_numeric(index)]
        words.sort(key=lambda index: len(set(self.some_cells(index))) == 1)  # a type is no label
        likely = [*with_role(self.names, "label"), *words, *with_role(self.names, "id")]
        return next((index for index in likely if index in self.unused), None)

    def keep_rows(self, rows: list[int]) -> None:
        """Drop all other rows."""
        self.lines = self.lines and [self.lines[row] for row in rows]
        self.columns = [
            column[rows] if isinstance(column, np.ndarray) else [column[row] for row in rows] for column in self.columns
        ]

    def transposed(self) -> Columns:
        """The table with a column for each row. Words in the first column become the names."""
        named = not self.is_numeric(0)
        rows = [self.cells(index) for index in range(named, len(self.columns))]
        if not rows or not len(self):
            raise ReadError("it has no numbers")
        table = Columns(self.cells(0) if named else [""] * len(self), list(map(list, zip(*rows, strict=True))))
        table.turned = True
        return table

    def sample(self) -> Sample:
        """The top of the table, to show."""
        shown = range(min(len(self.columns), limits.SHOWN_COLUMNS))
        rows = zip(*(self.cells(index, limits.SHOWN_ROWS) for index in shown), strict=True)
        return Sample([self.names[index].text for index in shown], list(map(list, rows)))


def unnamed(matrix: Floats, lines: Lines = None) -> Columns:
    """The columns of an (n, k) array."""
    return Columns([""] * matrix.shape[1], list(matrix.T), lines)


def sample_of(matrix: Floats) -> Sample:
    """The top of an (n, k) array, to show."""
    return unnamed(matrix[: limits.SHOWN_ROWS, : limits.SHOWN_COLUMNS]).sample()
