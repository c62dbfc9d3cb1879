"""Where a view looks from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane

# Double precision still places a pixel at the smallest span.
MIN_SPAN, MAX_SPAN = 1e-12, 1e7
_SAME_SPAN = 0.01  # a flight that zooms by less than this share moves at an even pace
_UNSEEN = 1e-3  # of the span
_NEAR_HALF_TURN = 3.0  # radians, past which a rotation's skew part no longer gives its axis well


@dataclass(frozen=True, eq=False)
class Camera:
    """It is kept in double precision, so that it can close in on any hole."""

    center: Floats = field(default_factory=lambda: np.zeros(3))
    axes: Floats = field(default_factory=lambda: np.eye(3))
    """Rows: right, up, and towards the viewer."""
    span: float = 1.2
    """From the centre to the nearest edge of the view."""
    middle: Floats | None = None
    """In the picture of the whole of S³, the unit vector (4,) that lies in the middle of the ball."""

    def zoomed(self, factor: float) -> Camera:
        """Closer by this factor, within the limits."""
        return replace(self, span=float(np.clip(self.span / factor, MIN_SPAN, MAX_SPAN)))

    def turned(self, rightward: float, upward: float) -> Camera:
        """The scene rolled under the hand by these angles, in radians."""
        turn = np.array([-upward, rightward, 0.0])
        return replace(self, axes=rotation(turn) @ self.axes)

    def facing(self, direction: Floats) -> Camera:
        """Turned the shortest way so that the unit vector `direction` points at the viewer."""
        x, y, z = self.axes @ direction
        aside = float(np.hypot(x, y))
        if aside == 0:
            return self if z > 0 else self.turned(np.pi, 0)
        angle = np.arctan2(aside, z)
        return self.turned(-x / aside * angle, -y / aside * angle)

    def nearly_facing(self, direction: Floats, radians: float) -> Camera:
        """Turned the shortest way until the unit vector `direction` is within this angle of the line of sight."""
        apart = float(angle_between(self.axes[2], direction))
        return self.facing(turn_in_plane(self.axes[2], direction, max(apart - radians, 0)) @ self.axes[2])

    def towards(self, goal: Camera, share: float) -> Camera:
        """Part of the way to `goal`. The closer end stays in sight, however deep the zoom."""
        if share >= 1:
            return goal
        span = self.span * (goal.span / self.span) ** share
        zooms = abs(goal.span / self.span - 1) > _SAME_SPAN
        way = (span - self.span) / (goal.span - self.span) if zooms else share
        axes = rotation(way * _turn_of(goal.axes @ self.axes.T)) @ self.axes
        middle = goal.middle
        if self.middle is not None and goal.middle is not None:
            middle = shortest_turn(self.middle, goal.middle, way) @ self.middle
        return Camera(self.center + way * (goal.center - self.center), axes, span, middle)

    def is_like(self, other: Camera) -> bool:
        """Whether the two show the same, to well within a pixel."""
        differences = [
            np.linalg.norm(self.center - other.center) / self.span,
            np.abs(self.axes - other.axes).max(),
            abs(other.span / self.span - 1),
        ]
        if self.middle is not None and other.middle is not None:
            differences.append(np.linalg.norm(self.middle - other.middle) / self.span)
        return bool(np.sum(differences) < _UNSEEN)


def rotation(turn: Floats) -> Floats:
    """The matrix that turns about the vector `turn` by its length (Rodrigues)."""
    x, y, z = turn
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    half = np.linalg.norm(turn) / (2 * np.pi)
    return np.eye(3) + np.sinc(2 * half) * cross + np.sinc(half) ** 2 / 2 * cross @ cross


def _turn_of(matrix: Floats) -> Floats:
    """The inverse of `rotation`. SciPy has both, but importing it would stall the first frame."""
    skew = (matrix - matrix.T)[[2, 0, 1], [1, 2, 0]] / 2
    angle = np.arctan2(np.linalg.norm(skew), (np.trace(matrix) - 1) / 2)
    if angle < _NEAR_HALF_TURN:
        return skew / np.sinc(angle / np.pi)
    axis = np.linalg.eigh(matrix + matrix.T)[1][:, -1]
    return angle * (axis if axis @ skew >= 0 else -axis)
