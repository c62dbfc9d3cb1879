"""A table that stores a set of caps, with one row for each cap and one column for each property."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats


@dataclass(frozen=True, eq=False)
class CapTable:
    """An immutable table with one row for each cap. The class method `of` builds such a table and validates it.

    Every field is a column: a read-only array, a tuple, or None if the column is absent.
    """

    centers: Floats
    """The caps' centres, as an (n, d) array of unit vectors."""
    degrees: Floats | None
    """The angular radius of each cap in degrees, or None if only the centres are known."""
    labels: tuple[str, ...]
    """The label of each cap, or "" if it has none."""
    enabled: NDArray[np.bool_]
    """Whether each cap is switched on. A cap that the user switches off stays listed, but covers nothing."""

    def __post_init__(self) -> None:
        for name, column in self._columns().items():
            if isinstance(column, np.ndarray) and column.flags.writeable:
                view = column.view()  # so that the caller's own array stays writable
                view.flags.writeable = False
                object.__setattr__(self, name, view)

    @classmethod
    def of(cls, centers: ArrayLike, degrees: ArrayLike | None = None, labels: Sequence[str] = ()) -> CapTable:
        """Build a table of caps from (n, d) centres, which are normalised. Invalid input raises a ValueError.

        `degrees` is the caps' angular radius: one number for all, or one for each cap.
        """
        unit = Constellation.from_degrees(centers, 0 if degrees is None else degrees).centers
        count = len(unit)
        if len(labels) not in (0, count):
            raise ValueError(f"{count} caps need {count} labels or none, not {len(labels)}")
        each = None if degrees is None else np.full(count, degrees, dtype=float)
        return cls(unit, each, tuple(labels) or ("",) * count, np.ones(count, dtype=bool))

    def __len__(self) -> int:
        return len(self.centers)

    def take(self, rows: ArrayLike) -> CapTable:
        """Return a table of the rows that an index array or a Boolean mask selects."""
        index = np.asarray(rows)
        index = np.flatnonzero(index) if index.dtype == bool else index.astype(np.intp)
        return replace(self, **{name: _taken(column, index) for name, column in self._columns().items()})

    def switched_on(self) -> CapTable:
        return self if self.enabled.all() else self.take(self.enabled)

    def joined(self, other: CapTable) -> CapTable:
        """Concatenate two tables of caps, with this table's rows first. A column that either lacks is dropped."""
        theirs = other._columns()
        return replace(self, **{name: _joined(column, theirs[name]) for name, column in self._columns().items()})

    def with_values(self, rows: int | ArrayLike, **values: Any) -> CapTable:
        """Return a copy of this table of caps with new values in the given rows. Each keyword names a column.

        Invalid centres or angles raise a ValueError.
        """
        columns = self._columns()
        if "degrees" in values and self.degrees is None:
            raise ValueError("the caps have no angle yet, so set one for all of them first")
        changed = replace(self, **{name: _put(columns[name], rows, value) for name, value in values.items()})
        if not values.keys() & {"centers", "degrees"}:
            return changed
        checked = Constellation.from_degrees(changed.centers, 0 if changed.degrees is None else changed.degrees)
        return replace(changed, centers=checked.centers) if "centers" in values else changed

    def with_antipodes(self) -> CapTable:
        """Return a table of these caps followed by the antipodal cap of each."""
        labels = tuple(label and f"{label} (antipode)" for label in self.labels) if any(self.labels) else self.labels
        return self.joined(replace(self, centers=0.0 - self.centers, labels=labels))

    def equals(self, other: CapTable, ignoring: str = "") -> bool:
        """Whether two tables of caps hold the same values. `ignoring` may name a column that is not compared."""
        theirs = other._columns()
        return all(_equal(column, theirs[name]) for name, column in self._columns().items() if name != ignoring)

    def _columns(self) -> dict[str, Any]:
        # Selecting, joining and comparing rows all go through this, so they handle any new field.
        return {each.name: getattr(self, each.name) for each in fields(self)}


def _taken(column: Any, index: NDArray[np.intp]) -> Any:
    if isinstance(column, tuple):
        return tuple(map(column.__getitem__, index.tolist()))
    return None if column is None else column[index]


def _joined(first: Any, second: Any) -> Any:
    if first is None or second is None:
        return None
    return first + second if isinstance(first, tuple) else np.concatenate([first, second])


def _put(column: Any, rows: Any, value: Any) -> Any:
    changed = np.array(column, dtype=object) if isinstance(column, tuple) else column.copy()
    changed[rows] = value
    return tuple(changed.tolist()) if isinstance(column, tuple) else changed


def _equal(first: Any, second: Any) -> bool:
    return first is second or bool(np.array_equal(first, second) if isinstance(first, np.ndarray) else first == second)
