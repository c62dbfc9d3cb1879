"""Geometry for plotting rotations by their three Euler angles, as a series of 2D slices, as in texture analysis.

In each slice, either the first or the third angle is constant, and the other of those two is the horizontal axis. The
second angle is the vertical axis. This module lists the angles as (across, down, constant), in degrees.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.symmetry import Symmetry

_SAME = 1e-7  # the tolerance between unit quaternions, and in degrees at the border of a section
_STEPS = (1, 2.5, 5, 6, 7.5, 10, 15, 20, 30)  # degrees between sections
_MOST_HEIGHT = 18 * 90  # the total height of all slices, in degrees; but 12 slices are always allowed
_TRIAL = np.array([37.0, 53.0, 71.0])  # Euler angles that are generic for every point group


@dataclass(frozen=True)
class EulerSpace:
    """The range of Euler angles that a plot needs in order to show every rotation, up to a symmetry.

    The plot is a series of 2D slices, in each of which one Euler angle is constant. Build an instance with
    `EulerSpace.of`.
    """

    symmetry: Symmetry
    scalar_first: bool
    about_y: bool
    """Whether the Euler angles describe turns about z, y, z (as in RELION), and not about z, x, z (Bunge's convention).
    """
    first_is_constant: bool
    """Rotations are plotted in 2D slices with one Euler angle fixed. True if that is the first, False if the third."""
    height: float
    """How many degrees of the second Euler angle a plot of rotations must show.

    Normally 180. It is 90 if the rotated object has a two-fold symmetry axis perpendicular to z.
    """
    period: float
    """How many degrees of one Euler angle a plot of rotations must step through.

    The plot is a series of 2D panels, one for each value of that angle. The range is normally 360°. It is 360° / n if
    the rotated object has an n-fold symmetry axis along z.
    """

    @classmethod
    def of(cls, symmetry: Symmetry, scalar_first: bool, about_y: bool) -> EulerSpace:
        """Return a range of Euler angles that contains every rotation, or a copy of it under the group `symmetry`.

        `scalar_first` says that quaternions are written (w, x, y, z). `about_y` selects the ZYZ convention in place of
        ZXZ.
        """
        first_is_constant = symmetry.side == "left"
        whole = cls(symmetry, scalar_first, about_y, first_is_constant, 180.0, 360.0)
        across, down, _ = (whole.angles(symmetry.matrices @ whole.points(*_TRIAL))).T
        # q and −q are the same rotation
        turns = np.sum((np.abs(across - _TRIAL[0]) < _SAME) & (np.abs(down - _TRIAL[1]) < _SAME)) // 2
        flips = np.any(np.abs(down + _TRIAL[1] - 180) < _SAME)
        return cls(symmetry, scalar_first, about_y, first_is_constant, 90.0 if flips else 180.0, 360 / max(turns, 1))

    @property
    def names(self) -> tuple[str, str, str]:
        """The names of the three Euler angles, for a plot of rotations that consists of 2D slices.

        They are in this order: the horizontal axis, the vertical axis, and the angle that is constant in each slice.
        """
        first, middle, last = ("rot", "tilt", "psi") if self.about_y else ("φ1", "Φ", "φ2")
        return (last, middle, first) if self.first_is_constant else (first, middle, last)

    @property
    def sections(self) -> Floats:
        """The evenly spaced values of one Euler angle, in degrees, at which rotations are plotted.

        Each value gets its own 2D panel, whose axes are the other two Euler angles.
        """
        most = max(_MOST_HEIGHT / self.height, 12)
        step = next(step for step in _STEPS if self.period / step <= most + _SAME)
        return np.arange(0, self.period - _SAME, step, dtype=float)

    def points(self, across: Floats | float, down: Floats | float, constant: Floats | float) -> Floats:
        """Convert Euler angles in degrees to (..., 4) unit quaternions. The three arguments broadcast together.

        The arguments are named after their roles in a 2D plot: the horizontal axis, the vertical axis, and the angle
        held fixed. They are the first, second and third Euler angle, or the third, second and first if
        `self.first_is_constant`.
        """
        first, last = (constant, across) if self.first_is_constant else (across, constant)
        a, b, c = (np.radians(angle) / 2 for angle in (first, down, last))
        wz = np.cos(b) * np.exp(1j * (a + c))
        xy = np.sin(b) * np.exp(1j * (a - c)) * (1j if self.about_y else 1)
        parts = (wz.real, xy.real, xy.imag, wz.imag) if self.scalar_first else (xy.real, xy.imag, wz.imag, wz.real)
        return np.stack(parts, axis=-1)

    def angles(self, points: Floats) -> Floats:
        """Convert (..., 4) unit quaternions to (..., 3) Euler angles, in degrees from 0 to 360.

        The convention is ZXZ, or ZYZ if `self.about_y`. The angles are ordered for a plot made of 2D panels: first the
        horizontal axis, then the vertical axis, then the angle that is fixed within a panel. The fixed angle is the
        third Euler angle, or the first if `self.first_is_constant`.
        """
        w, x, y, z = np.moveaxis(points if self.scalar_first else np.roll(points, 1, axis=-1), -1, 0)
        wz, xy = w + 1j * z, (x + 1j * y) * (-1j if self.about_y else 1)
        first, last = np.angle(wz) + np.angle(xy), np.angle(wz) - np.angle(xy)
        across, constant = (last, first) if self.first_is_constant else (first, last)
        down = 2 * np.arctan2(np.abs(xy), np.abs(wz))
        # Where the middle angle is 0° or 180°, only a sum or a difference of the other two is defined.
        across = np.where(
            np.abs(xy) < 1e-12, across + constant, np.where(np.abs(wz) < 1e-12, across - constant, across)
        )
        constant = np.where(np.minimum(np.abs(xy), np.abs(wz)) < 1e-12, 0, constant)
        return (np.degrees(np.stack([across, down, constant], axis=-1)) + _SAME) % 360 - _SAME

    def copies(self, point: Floats) -> Floats:
        """Return the (m, 3) Euler angles of the copies of the quaternion `point` under the group `self.symmetry`.

        Only the copies within this object's range of Euler angles are included.
        """
        angles = self.angles(self.symmetry.matrices @ point)
        return angles[(angles[:, 1] <= self.height + 2 * _SAME) & (angles[:, 2] < self.period - _SAME / 2)]

    def cap_outlines(self, center: Floats, radians: float, constants: Floats) -> tuple[Floats, Ints]:
        """Trace the outline of a cap on S³, in a plot of Euler angles made of 2D slices.

        The cap's copies under the group `self.symmetry` are traced too. The cap's centre is the unit quaternion
        `center`, and its angular radius is `radians`. In each slice one Euler angle is constant, and `constants` lists
        its values in degrees. Returns (m, 2, 2) line segments, and the index of each segment's slice.
        """
        images = self.symmetry.matrices @ center
        crowding = np.log(2 + 1 / max(radians, 1e-6))  # the columns are closest where a small cap lies
        offsets = 180 * np.sinh(crowding * np.linspace(-1, 1, 181)) / np.sinh(crowding)
        own = self.angles(images)
        # In a slice that misses a copy's centre, the vertical line nearest to that centre is shifted sideways.
        apart = (own[:, None, 2] - constants + 180) % 360 - 180
        leeway = np.abs(np.sin(np.radians(own[:, None, 1])) * np.sin(np.radians(apart)))
        image, section = np.nonzero(leeway <= np.sin(min(2 * radians, np.pi / 2)))
        tilt, turn = np.radians(own[image, 1]), np.radians(apart[image, section])
        across = (own[image, 0] + np.degrees(np.arctan2(np.cos(tilt) * np.sin(turn), np.cos(turn))))[:, None] + offsets
        # The outline is sampled on vertical lines. Each is a great circle of S³, so it meets a cap in one interval.
        at_top, at_bottom = (
            np.einsum("mki,mi->mk", self.points(across, down, constants[section, None]), images[image])
            for down in (0.0, 180.0)
        )
        nearest = np.hypot(at_top, at_bottom)
        is_met = nearest >= np.cos(radians)
        middle = np.degrees(2 * np.arctan(at_bottom / np.where(at_top == 0, 1e-300, at_top)))
        middle = np.where(middle < -90, middle + 360, middle)
        reach = np.degrees(2 * np.arccos(np.minimum(np.cos(radians) / np.maximum(nearest, 1e-300), 1)))
        sides = np.stack([np.stack([across, middle + sign * reach], axis=-1) for sign in (-1, 1)])
        pieces = np.stack([sides[:, :, :-1], sides[:, :, 1:]], axis=-2)
        pieces[..., 0] -= 360 * np.floor(pieces[..., 0].mean(axis=-1, keepdims=True) / 360)
        is_drawn = (is_met[:, :-1] | is_met[:, 1:]) & (np.abs(np.diff(middle)) < 45)
        is_drawn = is_drawn & np.all((pieces[..., 1] >= 0) & (pieces[..., 1] <= self.height), axis=-1)
        return pieces[is_drawn], section[np.nonzero(is_drawn)[1]]
