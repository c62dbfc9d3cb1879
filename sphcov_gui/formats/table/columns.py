"""A table from a file, stored by columns, whose cells are converted to numbers only on demand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.formulas import unguard
from sphcov_gui.formats.messages import Lines, error_at, quoted
from sphcov_gui.formats.reading import ReadError, Sample
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.table.headers import SIZE_ROLES, parse_name, with_role
from sphcov_gui.formats.table.numerals import is_number, number_like, to_numbers

EXAMINED_ROWS = 200
"""The number of rows, spread over the table, that are examined to tell columns of words from columns of numbers."""


class Columns:
    """A table from a file, stored as columns, each an array of numbers or a list of strings.

    It tracks which columns have not yet been used for the caps' centres, angles or labels.
    """

    def __init__(self, names: Sequence[str], columns: Sequence[Any], lines: Lines = None) -> None:
        limits.check_count(len(columns), 2 * limits.MAX_DIMENSION, "columns")
        self.names = [parse_name(name) for name in names]
        self.columns, self.lines = list(columns), lines
        self.unused = [
            index
            for index, column in enumerate(columns)
            if isinstance(column, np.ndarray) or any(column) or self.names[index].role in SIZE_ROLES or not len(column)
        ]
        self.user_roles: dict[str, int] = {}
        """The user's choice of table columns, as a dict from a meaning such as "lon" or "angle" to a column index."""
        self.is_transposed = False
        """Whether this table is the transpose of the table in the file."""

    def __len__(self) -> int:
        return len(self.columns[0])

    def title(self, index: int) -> str:
        """Return the name of a table column for use in a message: its header in quotes, or else its number from 1."""
        return quoted(self.names[index].text) if self.names[index].text else str(index + 1)

    def use(self, indices: Sequence[int]) -> None:
        """Mark some columns of this table as used. The user is later warned of any columns that were never used."""
        self.unused = sorted(set(self.unused) - set(indices))

    def take(self, state: ReadState, indices: Sequence[int]) -> Floats:
        """Parse k columns of the table as an (n, k) array of numbers, and record that they have been used.

        The user is later told of any columns that were never used.
        """
        self.use(indices)
        return self.numbers(state, indices)

    def numbers(self, state: ReadState, indices: Sequence[int]) -> Floats:
        """Parse the k table columns at `indices` as an (n, k) array. A ReadError names the first invalid cell."""
        count = len(self)
        spelled = [index for index in indices if not isinstance(self.columns[index], np.ndarray)]

        def blame(cause: str, at: int) -> ReadError:
            return error_at(f"{cause} in column {self.title(spelled[at // count])}", self.lines, at % count)

        cells = [cell for index in spelled for cell in self.columns[index]]
        parsed = dict(zip(spelled, to_numbers(state, cells, blame).reshape(len(spelled), count), strict=True))
        return np.column_stack([parsed.get(index, self.columns[index]) for index in indices]).astype(float)

    def is_numeric(self, index: int) -> bool:
        """Whether a table column seems to be meant as numbers, even if some of its cells cannot be parsed."""
        if isinstance(self.columns[index], np.ndarray):
            return True
        cells = [cell for cell in self.some_cells(index) if cell]
        return 4 * sum(map(is_number, cells)) >= len(cells) or all(map(number_like, cells))

    def some_cells(self, index: int, most: int = EXAMINED_ROWS) -> list[str]:
        """Return a sample of a column's cells, as text. It is spread over all the rows, since they may be sorted."""
        column = self.columns[index]
        cells = [column[row] for row in limits.spread_rows(len(column), most).tolist()]
        return [f"{value:.15g}" for value in cells] if isinstance(column, np.ndarray) else cells

    def is_complete(self, index: int) -> bool:
        """Whether every cell of the column is a number."""
        column = self.columns[index]
        return isinstance(column, np.ndarray) or all(map(is_number, column))

    def cells(self, index: int, count: int | None = None) -> list[str]:
        """Return the column's cells as text, or only the first `count` of them."""
        column = self.columns[index][:count]
        return [f"{value:.15g}" for value in column.tolist()] if isinstance(column, np.ndarray) else list(column)

    def text(self, index: int) -> list[str]:
        """Return the cells of a table column as text, for use as labels, and record that the column was used."""
        self.use([index])
        return list(map(unguard, self.cells(index))) if self.lines else self.cells(index)

    def likely_labels(self) -> int | None:
        """Return the index of the table column that most likely holds the caps' labels, or None.

        Columns already used for something else are skipped. The best candidate is named "label" or "name", the next
        best holds words, and the last resort holds ids.
        """
        words = [index for index in self.unused if not self.is_numeric(index)]
        words.sort(key=lambda index: len(set(self.some_cells(index))) == 1)  # a constant column comes last
        likely = [*with_role(self.names, "label"), *words, *with_role(self.names, "id")]
        return next((index for index in likely if index in self.unused), None)

    def keep_rows(self, rows: list[int]) -> None:
        """Keep only these rows of the table."""
        self.lines = self.lines and [self.lines[row] for row in rows]
        self.columns = [
            column[rows] if isinstance(column, np.ndarray) else [column[row] for row in rows] for column in self.columns
        ]

    def transposed(self) -> Columns:
        """Return the transposed table. If the first column holds words, they become the names of the new columns."""
        named = not self.is_numeric(0)
        rows = [self.cells(index) for index in range(named, len(self.columns))]
        if not rows or not len(self):
            raise ReadError("it has no numbers")
        table = Columns(self.cells(0) if named else [""] * len(self), list(map(list, zip(*rows, strict=True))))
        table.is_transposed = True
        return table

    def sample(self) -> Sample:
        """Return the first rows of the table, to show to the user."""
        shown = range(min(len(self.columns), limits.SHOWN_COLUMNS))
        rows = zip(*(self.cells(index, limits.SHOWN_ROWS) for index in shown), strict=True)
        return Sample([self.names[index].text for index in shown], list(map(list, rows)))


def unnamed(matrix: Floats, lines: Lines = None) -> Columns:
    """Return an (n, k) array as a table of k columns with no names."""
    return Columns([""] * matrix.shape[1], list(matrix.T), lines)


def sample_of(matrix: Floats) -> Sample:
    """Return the first rows of an (n, k) array, to show to the user."""
    return unnamed(matrix[: limits.SHOWN_ROWS, : limits.SHOWN_COLUMNS]).sample()
