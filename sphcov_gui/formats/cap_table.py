"""The table of caps, with one row for each cap and one column for each of its properties."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats


@dataclass(frozen=True, eq=False)
class CapTable:
    """An immutable table. Taking rows, joining and comparing treat every field as a column, whatever its name.

    A column is a read-only array, a tuple, or None if it is absent. Build a table with `of`, which validates it.
    """

    centers: Floats
    """(n, d) unit vectors."""
    degrees: Floats | None
    """(n,) cap angles, or None if the caps have no angle yet."""
    labels: tuple[str, ...]
    """The empty string stands for no label."""
    enabled: NDArray[np.bool_]
    """A cap that is switched off keeps its number, and covers nothing."""

    def __post_init__(self) -> None:
        for name, column in self._columns().items():
            if isinstance(column, np.ndarray) and column.flags.writeable:
                view = column.view()  # so that the caller's own array stays writable
                view.flags.writeable = False
                object.__setattr__(self, name, view)

    @classmethod
    def of(cls, centers: ArrayLike, degrees: ArrayLike | None = None, labels: Sequence[str] = ()) -> CapTable:
        """Caps that are all switched on. A ValueError names the first cap whose centre or angle is not valid.

        The (n, d) centres may have any length but zero. `degrees` is one angle for all the caps, or one for each.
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
        """The rows that an index array or a Boolean mask picks."""
        index = np.asarray(rows)
        index = np.flatnonzero(index) if index.dtype == bool else index.astype(np.intp)
        return replace(self, **{name: _taken(column, index) for name, column in self._columns().items()})

    def switched_on(self) -> CapTable:
        return self if self.enabled.all() else self.take(self.enabled)

    def joined(self, other: CapTable) -> CapTable:
        """These rows, followed by the other table's. A column is absent unless both tables have it."""
        theirs = other._columns()
        return replace(self, **{name: _joined(column, theirs[name]) for name, column in self._columns().items()})

    def with_values(self, rows: int | ArrayLike, **values: Any) -> CapTable:
        """A table with new values in these rows of the named columns. Centres and angles are validated."""
        columns = self._columns()
        if "degrees" in values and self.degrees is None:
            raise ValueError("the caps have no angle yet, so set one for all of them first")
        changed = replace(self, **{name: _put(columns[name], rows, value) for name, value in values.items()})
        if not values.keys() & {"centers", "degrees"}:
            return changed
        checked = Constellation.from_degrees(changed.centers, 0 if changed.degrees is None else changed.degrees)
        return replace(changed, centers=checked.centers) if "centers" in values else changed

    def with_antipodes(self) -> CapTable:
        """These rows, followed by the cap opposite each one."""
        labels = tuple(label and f"{label} (antipode)" for label in self.labels) if any(self.labels) else self.labels
        return self.joined(replace(self, centers=0.0 - self.centers, labels=labels))

    def equals(self, other: CapTable, ignoring: str = "") -> bool:
        """Whether the tables hold the same values in every column, except the one named by `ignoring`."""
        theirs = other._columns()
        return all(_equal(column, theirs[name]) for name, column in self._columns().items() if name != ignoring)

    def _columns(self) -> dict[str, Any]:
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
