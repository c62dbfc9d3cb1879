"""The camera of a view: its centre, orientation and zoom."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane

# At the smallest span, double precision can still tell one pixel from the next.
MIN_SPAN, MAX_SPAN = 1e-12, 1e7
_SAME_SPAN = 0.01  # if the zoom changes by less than this fraction, the centre moves at constant speed
_INVISIBLE_DIFFERENCE = 1e-3  # a difference below this fraction of the span is not visible
_NEAR_HALF_TURN = 3.0  # radians, past which a rotation's skew part no longer gives its axis well


@dataclass(frozen=True, eq=False)
class Camera:
    """An immutable camera for one view. It uses double precision, so that it can zoom in on the smallest hole."""

    center: Floats = field(default_factory=lambda: np.zeros(3))
    axes: Floats = field(default_factory=lambda: np.eye(3))
    """The camera's axes, as the rows of a matrix: right, up, and towards the viewer."""
    span: float = 1.2
    """The camera's zoom, as the distance in world coordinates from the picture's centre to its nearest edge."""
    middle: Floats | None = None
    """The point (4,) of S³ to put at the centre, when all of S³ is drawn inside a 3D ball like an azimuthal map."""

    def zoomed(self, factor: float) -> Camera:
        """Return the camera zoomed in by this factor, within the least and greatest zoom allowed."""
        return replace(self, span=float(np.clip(self.span / factor, MIN_SPAN, MAX_SPAN)))

    def turned(self, rightward: float, upward: float) -> Camera:
        """Return the camera after a trackball rotation of the scene. Both angles are in radians."""
        turn = np.array([-upward, rightward, 0.0])
        return replace(self, axes=rotation(turn) @ self.axes)

    def facing(self, direction: Floats) -> Camera:
        """Return the camera after the smallest rotation that makes the unit vector `direction` point at the viewer."""
        x, y, z = self.axes @ direction
        aside = float(np.hypot(x, y))
        if aside == 0:
            return self if z > 0 else self.turned(np.pi, 0)
        angle = np.arctan2(aside, z)
        return self.turned(-x / aside * angle, -y / aside * angle)

    def nearly_facing(self, direction: Floats, radians: float) -> Camera:
        """Return the camera rotated just enough that `direction` points at the viewer, to within `radians`."""
        apart = float(angle_between(self.axes[2], direction))
        return self.facing(turn_in_plane(self.axes[2], direction, max(apart - radians, 0)) @ self.axes[2])

    def towards(self, goal: Camera, share: float) -> Camera:
        """Return the camera at the fraction `share` of an animated move from this camera to `goal`.

        Panning keeps pace with zooming, so that the target of the more zoomed-in camera stays in view throughout.
        """
        if share >= 1:
            return goal
        span = self.span * (goal.span / self.span) ** share
        zooms = abs(goal.span / self.span - 1) > _SAME_SPAN
        way = (span - self.span) / (goal.span - self.span) if zooms else share
        axes = rotation(way * _rotation_vector(goal.axes @ self.axes.T)) @ self.axes
        middle = goal.middle
        if self.middle is not None and goal.middle is not None:
            middle = shortest_turn(self.middle, goal.middle, way) @ self.middle
        return Camera(self.center + way * (goal.center - self.center), axes, span, middle)

    def is_like(self, other: Camera) -> bool:
        """Whether the two cameras give the same picture, to well within a pixel."""
        differences = [
            np.linalg.norm(self.center - other.center) / self.span,
            np.abs(self.axes - other.axes).max(),
            abs(other.span / self.span - 1),
        ]
        if self.middle is not None and other.middle is not None:
            differences.append(np.linalg.norm(self.middle - other.middle) / self.span)
        return bool(np.sum(differences) < _INVISIBLE_DIFFERENCE)


def rotation(turn: Floats) -> Floats:
    """Return the 3×3 matrix of the rotation vector `turn`, by Rodrigues' formula."""
    x, y, z = turn
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    half = np.linalg.norm(turn) / (2 * np.pi)
    return np.eye(3) + np.sinc(2 * half) * cross + np.sinc(half) ** 2 / 2 * cross @ cross


def _rotation_vector(matrix: Floats) -> Floats:
    """Return the rotation vector of a 3×3 rotation matrix.

    SciPy can do this, but importing SciPy would delay the program's start.
    """
    skew = (matrix - matrix.T)[[2, 0, 1], [1, 2, 0]] / 2
    angle = np.arctan2(np.linalg.norm(skew), (np.trace(matrix) - 1) / 2)
    if angle < _NEAR_HALF_TURN:
        return skew / np.sinc(angle / np.pi)
    axis = np.linalg.eigh(matrix + matrix.T)[1][:, -1]
    return angle * (axis if axis @ skew >= 0 else -axis)
