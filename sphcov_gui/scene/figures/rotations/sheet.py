"""Where each Euler section lies on the sheet. The sheet's unit is one degree, and its y axis points upwards."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.euler import EulerSpace
from sphcov_gui.engine.support import ties

COLUMNS = 3
_BESIDE, _ABOVE = 24, 34  # degrees of empty sheet between sections
_SAME_OFFSET = 1e-6  # degrees


@dataclass(frozen=True)
class EulerSheetLayout:
    """The layout of 2D slices ("sections") of Euler-angle space in a grid.

    Evenly spaced slices come first, and those through holes come last.
    """

    space: EulerSpace
    gaps: tuple[tuple[int, float], ...]
    """For each section through a gap, the gap's place in the list of gaps, and the constant angle."""

    @cached_property
    def fixed_angles(self) -> Floats:
        return np.append(self.space.sections, [constant for _, constant in self.gaps])

    @property
    def rows(self) -> int:
        """The number of rows in the grid of Euler sections. The last is reserved for sections through holes."""
        return -(-len(self.space.sections) // COLUMNS) + 1

    @cached_property
    def cells(self) -> Ints:
        """The row and the column (n, 2) of each slice of Euler-angle space in the grid of slices."""
        places = np.append(np.arange(len(self.space.sections)), COLUMNS * (self.rows - 1) + np.arange(len(self.gaps)))
        return np.column_stack(np.divmod(places, COLUMNS))

    @property
    def _pitch(self) -> Floats:
        return np.array([360 + _BESIDE, -self.space.height - _ABOVE])

    @cached_property
    def corners(self) -> Floats:
        """The top left corner (n, 2) of each slice of Euler-angle space in the grid, in degrees. The first is 0."""
        return self.cells[:, ::-1] * self._pitch

    @property
    def size(self) -> Floats:
        """The width and height, in degrees, of the whole grid of slices of Euler-angle space."""
        return np.abs(self._pitch) * [COLUMNS, self.rows] - [_BESIDE, _ABOVE]

    def positions(self, sections: Ints | int, angles: Floats) -> Floats:
        """Return the positions (..., 2) of points in the grid of slices of Euler-angle space.

        `sections` says which slice each point is on, and `angles` (..., 2) are its degrees across and down that
        slice.
        """
        return self.corners[sections] + angles * [1, -1]

    def rotations_at(self, positions: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Return the quaternions (..., 4) drawn at positions (..., 2) in the grid of slices of Euler-angle space.

        Also return which positions lie on a slice at all, and not between slices.
        """
        by_cell = np.full((self.rows + 1, COLUMNS + 1), -1)
        by_cell[tuple(self.cells.T)] = np.arange(len(self.cells))
        column, row = np.moveaxis(
            np.clip(np.floor(positions / self._pitch), -1, [COLUMNS, self.rows]).astype(int), -1, 0
        )
        section = by_cell[row, column]
        across, down = np.moveaxis((positions - self.corners[section]) * [1, -1], -1, 0)
        inside = (section >= 0) & (across <= 360) & (down <= self.space.height)
        return self.space.points(across, down, self.fixed_angles[section]), inside

    def nearest(self, point: Floats) -> tuple[Floats, float, float]:
        """Return where the rotation `point` is drawn in the grid of slices of Euler-angle space: on the nearest slice.

        Each slice fixes one Euler angle. Also return the rotation's own value of that angle, and its offset from the
        slice.
        """
        copies = self.space.copies(point)
        offsets = np.abs(copies[:, None, 2] - self.fixed_angles)
        copy, section = divmod(ties.first_least(offsets.ravel(), _SAME_OFFSET), len(self.fixed_angles))
        return self.positions(section, copies[copy, :2]), float(copies[copy, 2]), float(offsets[copy, section])
