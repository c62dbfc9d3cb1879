"""Lays out a grid of 2D plots of Euler angles. Each plot, or "section", holds one of the three angles fixed.

Positions in the layout use the plots' own unit, one degree, and the y axis points upwards.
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
    """The layout of a grid of 2D plots of Euler angles. Each plot, or "section", holds one of the three angles fixed.

    The plots at evenly spaced values of that angle come first. The last row has plots that pass exactly through the
    largest gaps in a set of 3D rotations.
    """

    space: EulerSpace
    gaps: tuple[tuple[int, float], ...]
    """The extra 2D plots of Euler angles that pass exactly through the largest gaps in a set of 3D rotations.

    Each pair has a gap's rank, counted from 0, and the value in degrees of the Euler angle that its plot holds fixed.
    """

    @cached_property
    def fixed_angles(self) -> Floats:
        return np.append(self.space.sections, [constant for _, constant in self.gaps])

    @property
    def rows(self) -> int:
        """The number of rows in the grid of Euler-angle plots.

        The last row is reserved for plots that pass through the least-covered rotations.
        """
        return -(-len(self.space.sections) // COLUMNS) + 1

    @cached_property
    def cells(self) -> Ints:
        """The row and the column (n, 2) of each plot in the grid of Euler-angle plots."""
        places = np.append(np.arange(len(self.space.sections)), COLUMNS * (self.rows - 1) + np.arange(len(self.gaps)))
        return np.column_stack(np.divmod(places, COLUMNS))

    @property
    def _pitch(self) -> Floats:
        return np.array([360 + _BESIDE, -self.space.height - _ABOVE])

    @cached_property
    def corners(self) -> Floats:
        """The position (n, 2) of the top left corner of each plot in the grid of Euler-angle plots.

        The first plot's corner is the origin. The unit of length is one degree on the plots' axes.
        """
        return self.cells[:, ::-1] * self._pitch

    @property
    def size(self) -> Floats:
        """The width and height of the whole grid of Euler-angle plots. The unit is one degree on the plots' axes."""
        return np.abs(self._pitch) * [COLUMNS, self.rows] - [_BESIDE, _ABOVE]

    def positions(self, sections: Ints | int, angles: Floats) -> Floats:
        """Convert points on individual Euler-angle plots to positions (..., 2) in the whole grid of plots.

        `sections` has the index of each point's plot. `angles` (..., 2) has the point's degrees across and down that
        plot.
        """
        return self.corners[sections] + angles * [1, -1]

    def rotations_at(self, positions: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Return the rotations, as quaternions (..., 4), that are drawn at `positions` in a grid of Euler-angle plots.

        Also return a mask of the positions that lie on a plot, and not in the space between plots.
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
        """Return the position at which to draw the rotation `point` in a grid of 2D plots of Euler angles.

        Each plot holds one Euler angle fixed, and the plot with the nearest value is used. Also return the rotation's
        own value of that angle, and its difference from the plot's value, in degrees.
        """
        copies = self.space.copies(point)
        offsets = np.abs(copies[:, None, 2] - self.fixed_angles)
        copy, section = divmod(ties.first_least(offsets.ravel(), _SAME_OFFSET), len(self.fixed_angles))
        return self.positions(section, copies[copy, :2]), float(copies[copy, 2]), float(offsets[copy, section])
