"""A map of all of S³ into the unit ball: Lambert's azimuthal projection, one dimension up.

A point at the angle θ from the map's centre, `middle`, is drawn in its true direction, at the radius sin(θ/2). So
the near hemisphere fills the ball out to 0.707, and the whole surface of the ball is the antipode of `middle`.
Before that, the area around `middle` may be enlarged by the conformal map of S³ that multiplies tan(θ/2), which
takes caps to caps.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane
from sphcov_gui.engine.support import ties

_SPLITS = 4  # for 2,048 triangles
_CLEAR = 0.1  # the least distance of the map's antipode from a cap's centre and rim, over the cap's angle


def tangents(points: Floats) -> Floats:
    """Return (..., 3, 4) right-handed tangent frames at unit vectors of S³, which vary continuously with the point."""
    x, y, z, w = np.moveaxis(points, -1, 0)
    return np.moveaxis(np.array([[w, z, -y, -x], [-z, w, x, -y], [y, -x, w, -z]]), (0, 1), (-2, -1))


@dataclass(frozen=True, eq=False)
class BallMap:
    """An azimuthal map of S³ into the unit ball. It is hashable, so that what is drawn with it can be cached."""

    middle: Floats
    """The (4,) unit vector that is drawn at the centre of the ball."""
    enlargement: float = 1.0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BallMap) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[bytes, float]:
        return self.middle.tobytes(), self.enlargement

    @cached_property
    def axes(self) -> Floats:
        """In the picture of S³ as a ball, the (3, 4) tangents of S³ drawn as x, y and z at the ball's centre."""
        return tangents(self.middle)

    @cached_property
    def _frame(self) -> Floats:
        return np.vstack([self.enlargement * self.axes, self.middle]).T

    @property
    def stretch(self) -> float:
        """In the picture of S³ as a unit ball, the length at the ball's centre that stands for one radian of S³."""
        return self.enlargement / 2

    def axes_at(self, point: Floats) -> Floats:
        """In the picture of S³ as a ball, return the (3, 4) tangents at `point` drawn most nearly along x, y and z."""
        return self.axes @ shortest_turn(self.middle, point).T

    def angle_at(self, radius: float) -> float:
        """In the picture of S³ as a ball, convert a distance `radius` from the ball's centre to radians on S³."""
        return 2 * float(np.arctan(np.tan(np.arcsin(radius)) / self.enlargement))

    def place(self, points: Floats) -> Floats:
        """Map (..., 4) unit vectors of S³ to the (..., 3) points of the unit ball at which they are drawn.

        The antipode of `middle`, the point drawn at the centre, goes to the top of the ball.
        """
        # The sum of a point and `middle` is at the angle θ/2 from `middle`. The radius is the sine of that, enlarged.
        sums = points + self.middle
        halfway = (sums.reshape(-1, 4) @ self._frame).reshape(sums.shape)
        lengths = np.sqrt(np.einsum("...k,...k->...", halfway, halfway))[..., None]
        return np.where(lengths > 1e-12, halfway[..., :3] / np.maximum(lengths, 1e-12), [0.0, 0.0, 1.0])

    def lift(self, places: Floats) -> Floats:
        """Map (..., 3) points of the unit ball back to S³. This is the inverse of `place`.

        A point outside the ball gives the antipode of `middle`, the point drawn at the centre.
        """
        squares = np.sum(places**2, axis=-1, keepdims=True)
        along, across = np.maximum(1 - squares, 0), squares / self.enlargement**2  # in the ratio cos² : sin² of θ/2
        sideways = 2 * np.sqrt(along) * places @ self.axes / self.enlargement
        return (sideways + (along - across) * self.middle) / (along + across)

    def normals(self, places: Floats, centers: Floats) -> Floats:
        """In the picture of S³ as a ball, return the inward unit normals of caps at `places` (..., 3) on their rims.

        The caps have the centres `centers` (..., 4).
        """
        points = self.lift(places)
        inward = centers - np.einsum("...k,...k->...", centers, points)[..., None] * points
        # Stereographic projection preserves normals. This map is that projection followed by a radial compression.
        across, along = inward @ self.axes.T, (inward @ self.middle)[..., None]
        squares = np.einsum("...k,...k->...", places, places)[..., None]
        rest = np.maximum(1 - squares, 1e-12)
        flat = across - along * places / (self.enlargement * np.sqrt(rest))
        normals = rest * flat + np.einsum("...k,...k->...", flat, places)[..., None] * places
        return normals / np.maximum(np.sqrt(np.einsum("...k,...k->...", normals, normals))[..., None], 1e-300)


def good_middle(caps: Constellation, focus: Floats) -> Floats:
    """Choose the point of S³, near `focus`, to draw at the centre of the picture of S³ as a ball.

    Its antipode is spread over the ball's whole surface, so that is put well inside a nearby cap, but off its
    centre.
    """
    if not len(caps):
        return focus
    far = -focus
    row = ties.first_least(caps.clearances(far))
    center, angle = caps.centers[row], float(caps.angles[row])
    apart, wanted = float(angle_between(center, far)), _CLEAR * angle
    if wanted <= apart <= angle - wanted or apart > angle + np.pi / 6:
        return focus
    heading = far if apart > 1e-6 else tangents(center)[0]
    return -turn_in_plane(center, heading, wanted) @ center


def rim_triangles(center: Floats, angle: float) -> Floats:
    """Return (m, 3, 4) triangles that approximate the rim of one cap of S³."""
    return np.cos(angle) * center + np.sin(angle) * _sphere_triangles(_SPLITS) @ tangents(center)


def walls_around(caps: Constellation, point: Floats) -> tuple[Floats, Floats]:
    """Triangulate the parts of the rims that are visible from a point of S³ outside all the caps.

    Returns (m, 3, 4) triangles, and the (m, 4) centre of each one's cap. Every vertex is on a rim. For the caps that
    make up a convex region's exterior, this is the region's whole boundary, with its creases bevelled.
    """
    if not len(caps) or caps.depth(point) <= 0:
        return np.empty((0, 3, 4)), np.empty((0, 4))
    headings = _sphere_triangles(_SPLITS) @ tangents(point)
    nearest, rows = np.full(headings.shape[:2], np.inf), np.zeros(headings.shape[:2], dtype=np.intp)
    for row, (center, angle) in enumerate(zip(caps.centers, caps.angles, strict=True)):
        # Along a great circle, the dot product with the centre is a sinusoid. The cap begins before its maximum.
        along, across = point @ center, headings @ center
        with np.errstate(invalid="ignore", divide="ignore"):
            entry = (np.arctan2(across, along) - np.arccos(np.cos(angle) / np.hypot(along, across))) % (2 * np.pi)
        rows[entry < nearest] = row
        nearest = np.fmin(nearest, entry)
    met = np.all(nearest < np.pi, axis=1)
    distances = nearest[met, :, None]
    return np.cos(distances) * point + np.sin(distances) * headings[met], caps.centers[rows[met, 0]]


@cache
def _sphere_triangles(splits: int) -> Floats:
    """Return the (m, 3, 3) triangles of a mesh of S², made by subdividing an octahedron `splits` times."""
    if splits == 0:
        signs = np.array(np.meshgrid(*[[-1.0, 1.0]] * 3)).reshape(3, -1).T
        return np.eye(3) * signs[:, None]
    a, b, c = np.moveaxis(_sphere_triangles(splits - 1), 1, 0)
    ab, bc, ca = (side / np.linalg.norm(side, axis=1, keepdims=True) for side in (a + b, b + c, c + a))
    return np.concatenate([np.stack(part, axis=1) for part in ((a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca))])


def great_arcs(starts: Floats, ends: Floats, pieces: int) -> Floats:
    """Return (m, pieces + 1, d) points along the shorter great-circle arc from each start (m, d) to its end."""
    shares = np.linspace(0, 1, pieces + 1)[:, None]
    angles = angle_between(starts, ends)[:, None, None] / np.pi
    weights = [part * np.sinc(part * angles) for part in (1 - shares, shares)]
    points = weights[0] * starts[:, None] + weights[1] * ends[:, None]
    return points / np.maximum(np.linalg.norm(points, axis=-1, keepdims=True), 1e-300)
