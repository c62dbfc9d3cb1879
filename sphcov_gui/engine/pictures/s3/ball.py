"""Maps all of S³ into the unit ball of 3-space. This is Lambert's azimuthal projection, one dimension up.

One point of S³, called `middle`, is drawn at the ball's centre. A point at the angle θ from it is drawn in its true
direction, at the radius sin(θ/2). So the nearer hemisphere fills the ball out to the radius 0.707, and the antipode of
`middle` is spread over the ball's whole surface.

To zoom in on `middle`, we first multiply tan(θ/2) by a constant factor. That map of S³ is conformal, and takes caps to
caps.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.geometry import shortest_turn, turn_in_plane
from sphcov_gui.engine.support import ties

_SPLITS = 4  # for 2,048 triangles
_CLEAR = 0.1  # keep the antipode of `middle` this fraction of a cap's angle from its centre and its rim


def tangents(points: Floats) -> Floats:
    """Return (..., 3, 4) right-handed tangent frames at unit vectors of S³, which vary continuously with the point."""
    x, y, z, w = np.moveaxis(points, -1, 0)
    return np.moveaxis(np.array([[w, z, -y, -x], [-z, w, x, -y], [y, -x, w, -z]]), (0, 1), (-2, -1))


@dataclass(frozen=True, eq=False)
class BallMap:
    """An azimuthal projection of all of S³ into the unit ball of 3-space.

    It is hashable, so that what is drawn with it can be cached.
    """

    middle: Floats
    """All of S³ is projected into a 3D ball. This (4,) unit vector is the point that lands at the ball's centre."""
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
        """All of S³ is projected into a 3D ball. These are the directions on S³ that become the x, y and z axes.

        They are the rows of a (3, 4) array, and are tangent to S³ at the point that lands at the ball's centre.
        """
        return tangents(self.middle)

    @cached_property
    def _frame(self) -> Floats:
        return np.vstack([self.enlargement * self.axes, self.middle]).T

    @property
    def stretch(self) -> float:
        """All of S³ is projected into a 3D unit ball. This is the length that one radian gets at the ball's centre."""
        return self.enlargement / 2

    def axes_at(self, point: Floats) -> Floats:
        """Return three orthonormal tangent vectors of S³ at `point`, as the rows of a (3, 4) array.

        They are chosen to point as nearly as possible along x, y and z when S³ is projected into a 3D ball for drawing.
        """
        return self.axes @ shortest_turn(self.middle, point).T

    def angle_at(self, radius: float) -> float:
        """Convert a distance from the centre of a map of S³ into the true angular distance, in radians.

        The map is an azimuthal projection of all of S³ into the 3D unit ball. A point drawn at this `radius` is the
        returned angle away from the point drawn at the ball's centre.
        """
        return 2 * float(np.arctan(np.tan(np.arcsin(radius)) / self.enlargement))

    def place(self, points: Floats) -> Floats:
        """Map (..., 4) unit vectors of S³ to (..., 3) points of the 3D unit ball, by azimuthal projection.

        The point `self.middle` goes to the ball's centre. Its antipode has no single image, since it corresponds to the
        ball's whole surface. For the antipode we arbitrarily return (0, 0, 1).
        """
        # The sum of a point and `middle` is at the angle θ/2 from `middle`. The radius is the sine of that, enlarged.
        sums = points + self.middle
        halfway = (sums.reshape(-1, 4) @ self._frame).reshape(sums.shape)
        lengths = np.sqrt(np.einsum("...k,...k->...", halfway, halfway))[..., None]
        return np.where(lengths > 1e-12, halfway[..., :3] / np.maximum(lengths, 1e-12), [0.0, 0.0, 1.0])

    def lift(self, places: Floats) -> Floats:
        """All of S³ is projected into a 3D unit ball. Map (..., 3) points of the ball back to unit vectors of S³.

        The ball's whole surface maps to a single point of S³, and so does everything outside the ball.
        """
        squares = np.sum(places**2, axis=-1, keepdims=True)
        along, across = np.maximum(1 - squares, 0), squares / self.enlargement**2  # in the ratio cos² : sin² of θ/2
        sideways = 2 * np.sqrt(along) * places @ self.axes / self.enlargement
        return (sideways + (along - across) * self.middle) / (along + across)

    def normals(self, places: Floats, centers: Floats) -> Floats:
        """Return the inward unit normals of caps of S³, as the caps appear when S³ is projected into a 3D ball.

        `places` (..., 3) holds points of the ball that lie on the caps' surfaces. `centers` (..., 4) holds the caps'
        centres on S³.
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
    """All of S³ is to be projected into a 3D ball. Choose the point, at or near `focus`, to put at the ball's centre.

    The projection spreads that point's antipode over the ball's whole surface. So we try to keep the antipode well
    inside a cap, away from both the cap's rim and the cap's centre.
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
    """In S³, the rim of a cap is a 2-sphere. Return (m, 3, 4) triangles that approximate it for one cap."""
    return np.cos(angle) * center + np.sin(angle) * _sphere_triangles(_SPLITS) @ tangents(center)


def walls_around(caps: Constellation, point: Floats) -> tuple[Floats, Floats]:
    """Triangulate the boundary of the uncovered area around `point` in S³, as far as it is visible from there.

    Rays are cast from the point along great circles. Each vertex of the mesh is where a ray first enters a cap, so the
    mesh is only approximate where two caps meet. If the area is convex, the mesh goes all the way round.

    Returns the (m, 3, 4) triangles, and the (m, 4) centre of the cap that each lies on.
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
    """Sample the shorter great-circle arc from starts[k] to ends[k], for each k, in `pieces` equal segments.

    The inputs are (m, d) unit vectors, and the result is (m, pieces + 1, d).
    """
    shares = np.linspace(0, 1, pieces + 1)[:, None]
    angles = angle_between(starts, ends)[:, None, None] / np.pi
    weights = [part * np.sinc(part * angles) for part in (1 - shares, shares)]
    points = weights[0] * starts[:, None] + weights[1] * ends[:, None]
    return points / np.maximum(np.linalg.norm(points, axis=-1, keepdims=True), 1e-300)
