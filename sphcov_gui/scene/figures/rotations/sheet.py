"""Arranges 2D slices of Euler-angle space in a grid of plots. Each slice, or "section", holds one angle fixed.

Lengths in this layout are in degrees, as on the plots' axes, and the y axis points upwards.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.euler import EulerSpace
from sphcov_gui.engine.support import ties

COLUMNS = 3
_BESIDE, _ABOVE = 24, 34  # the space between sections, in degrees
_SAME_OFFSET = 1e-6  # degrees


@dataclass(frozen=True)
class EulerSheetLayout:
    """A grid layout for heat maps that show how well a set of 3D rotations covers all rotations.

    Each heat map is a 2D slice of Euler-angle space: two angles vary, and the other is constant. Evenly spaced slices
    come first. The last row has extra slices, which pass through the rotations that are farthest from the set.
    """

    space: EulerSpace
    gaps: tuple[tuple[int, float], ...]
    """Where to slice Euler-angle space, so as to plot the rotations that are farthest from the user's set.

    There is one pair (rank, angle) for each such rotation. Rank 0 is the farthest. The slice through a rotation holds
    one of the three Euler angles fixed at `angle`, in degrees.
    """

    @cached_property
    def fixed_angles(self) -> Floats:
        return np.append(self.space.sections, [constant for _, constant in self.gaps])

    @property
    def rows(self) -> int:
        """The number of rows in this layout, which arranges 2D slices of Euler-angle space in a grid."""
        return -(-len(self.space.sections) // COLUMNS) + 1

    @cached_property
    def cells(self) -> Ints:
        """The row and column (n, 2) of each of n plots in a grid. Each plot is a 2D slice of Euler-angle space."""
        places = np.append(np.arange(len(self.space.sections)), COLUMNS * (self.rows - 1) + np.arange(len(self.gaps)))
        return np.column_stack(np.divmod(places, COLUMNS))

    @property
    def _pitch(self) -> Floats:
        return np.array([360 + _BESIDE, -self.space.height - _ABOVE])

    @cached_property
    def corners(self) -> Floats:
        """The top left corners of n Euler-angle plots that are laid out in a grid, as an array of shape (n, 2).

        The first plot's corner is the origin. Lengths are in degrees, as on the plots' axes.
        """
        return self.cells[:, ::-1] * self._pitch

    @property
    def size(self) -> Floats:
        """The total width and height of this layout, which arranges 2D slices of Euler-angle space in a grid.

        Lengths are in degrees, as on the slices' own axes.
        """
        return np.abs(self._pitch) * [COLUMNS, self.rows] - [_BESIDE, _ABOVE]

    def positions(self, sections: Ints | int, angles: Floats) -> Floats:
        """Convert points on 2D slices of Euler-angle space to positions (..., 2) on a sheet that shows all the slices.

        `sections` has the index of each point's slice. `angles` (..., 2) has the point's two Euler angles within that
        slice, in degrees.
        """
        return self.corners[sections] + angles * [1, -1]

    def rotations_at(self, positions: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Return the quaternions (..., 4) drawn at `positions`, on a sheet that shows 2D slices of Euler-angle space.

        Also return a mask of the positions that lie on a slice, and not in the blank space between slices.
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
        """Return where to draw the rotation `point`, in a grid of plots that show 2D slices of Euler-angle space.

        One Euler angle is constant within each slice: for example, 0° in the first plot and 10° in the next. A rotation
        at 12° is then drawn on the 10° plot, which is the nearest. Also return the rotation's own value (12) and its
        distance from the slice (2), in degrees.
        """
        copies = self.space.copies(point)
        offsets = np.abs(copies[:, None, 2] - self.fixed_angles)
        copy, section = divmod(ties.first_least(offsets.ravel(), _SAME_OFFSET), len(self.fixed_angles))
        return self.positions(section, copies[copy, :2]), float(copies[copy, 2]), float(offsets[copy, section])
