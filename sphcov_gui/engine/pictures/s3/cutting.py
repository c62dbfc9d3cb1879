"""Geometry for drawing the caps of S³ in stereographic projection, which turns them into balls in 3-space.

The balls hide the uncovered gaps between them. So this module also chooses clipping planes that reveal those gaps.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.engine.recursion.inversion import Chart, InvertedCaps
from sphcov_gui.engine.shapes import fibonacci
from sphcov_gui.engine.support import ties

_NORMALS_TRIED = 400
_EQUALLY_GOOD = 1e-6
_BELOW_CENTER = 0.5  # the plane passes this many radii below the centre of a ball that is shown whole
_FACING = (0.22, -0.72, 0.66)  # the direction from that ball's centre to a hole on it, in the plane's axes


@dataclass(frozen=True, eq=False)
class Space:
    """The caps of S³ after stereographic projection to 3-space. Each cap has become a ball or a ball's exterior."""

    chart: Chart
    centers: Floats
    radii: Floats
    outside: NDArray[np.bool_]
    quadrics: Floats
    """Stereographic projection turns the n caps of S³ into balls in 3-space. This (n, 5) array holds their equations.

    A row (a, b1, b2, b3, c) stands for the set of points y with a|y|² + b·y + c >= 0. That may also be a ball's
    exterior.
    """

    @classmethod
    def of(cls, chart: Chart, images: InvertedCaps) -> Space:
        return cls(chart, images.centers, images.radii, images.is_exterior, images.quadrics)

    def place(self, points: Floats) -> Floats:
        """Map (..., 4) points of S³ to their (..., 3) stereographic images. The centre of projection gives NaN."""
        return self.chart.to_image(points)

    def lift(self, places: Floats) -> Floats:
        return self.chart.to_sphere(places)

    def gaps(self, place: Floats) -> Floats:
        """Return the signed distance from `place`, a point of 3-space, to the stereographic image of each cap of S³.

        The distance is negative inside an image, and infinite for a cap of 0°.
        """
        gaps = np.where(self.radii > 0, np.linalg.norm(self.centers - place, axis=1) - self.radii, np.inf)
        return np.where(self.outside, -gaps, gaps)

    def about(self, place: Floats, rows: Ints) -> Floats:
        """Return the equations of the spheres in 3-space that are the stereographic images of some caps' rims.

        The caps lie on S³, and `rows` holds their indices. The equations use coordinates x whose origin is `place`, a
        point of 3-space. Each is given as (a, b1, b2, b3, c), which means a|x|² + b·x + c = 0, and is scaled so that
        the gradient has length 1 on the sphere.
        """
        square, linear, constant = self.quadrics[rows, :1], self.quadrics[rows, 1:4], self.quadrics[rows, 4]
        value = square[:, 0] * (place @ place) + linear @ place + constant
        moved = np.column_stack([square, linear + 2 * square * place, value])
        slopes = np.sqrt(np.abs(np.sum(linear**2, axis=1) - 4 * square[:, 0] * constant))
        return moved / np.maximum(slopes, 1e-12)[:, None]


@dataclass(frozen=True, eq=False)
class Plane:
    """A clipping plane in 3-space. Everything on the side that its normal points to is hidden."""

    point: Floats
    axes: Floats
    """The clipping plane's right-handed orthonormal frame, as the rows of a (3, 3) array.

    The first two rows lie in the plane, and the third is its normal.
    """

    def heights(self, places: Floats) -> Floats:
        return (places - self.point) @ self.axes[2]

    def foot(self, places: Floats) -> Floats:
        """Return the orthogonal projections of the (..., 3) points `places` on this clipping plane."""
        return places - self.heights(places)[..., None] * self.axes[2]

    def moved(self, rise: float, tilt: float, roll: float) -> Plane:
        """Return a copy of this clipping plane, turned and then shifted by `rise` along its new normal.

        It is turned by `tilt` radians about its first in-plane axis, and then by `roll` radians about its second.
        """
        right, back, up = self.axes
        back, up = np.cos(tilt) * back + np.sin(tilt) * up, np.cos(tilt) * up - np.sin(tilt) * back
        right, up = np.cos(roll) * right - np.sin(roll) * up, np.cos(roll) * up + np.sin(roll) * right
        return Plane(self.point + rise * up, np.array([right, back, up]))


def plane_through(place: Floats, directions: Floats) -> Plane:
    """Choose a clipping plane through `place`, a point in a gap between some balls in 3-space, to show that gap.

    `directions` (k, 3) holds the directions from the point to the surrounding balls. The plane is chosen to be as
    nearly parallel to all of them as possible, so that it cuts every one of those balls.
    """
    normals = fibonacci(_NORMALS_TRIED) @ orthonormal(directions, 3, 3)
    # With four balls around the gap, this leaves two on each side of the plane, and cuts each in a disc.
    steepest = np.abs(normals @ directions.T).max(axis=1, initial=0)
    up, back = orthonormal([normals[ties.first_least(steepest, _EQUALLY_GOOD)], *directions], 3, 2)
    return Plane(place, np.array([np.cross(back, up), back, up]))


def plane_under(center: Floats, radius: float, hole: Floats, touches: bool, hints: Floats) -> Plane:
    """Choose a clipping plane for a 3D scene, so that one ball and a nearby point, `hole`, can be seen together.

    The plane passes half a `radius` below the ball's `center`. The scene above the plane will be hidden, except for
    this ball.

    Set `touches` if the point lies on the ball's surface: the point then ends up above the plane. Otherwise the plane
    passes through the point. The (k, 3) directions `hints` only make the choice among equally good planes repeatable.
    """
    offset = hole - center
    drop = _BELOW_CENTER * radius / max(float(np.linalg.norm(offset)), radius)
    wanted = np.array(_FACING if touches else [np.sqrt(1 - drop**2), 0, -drop])
    along_plane, in_space = (_right_handed([first, *rest]) for first, rest in ((wanted, []), (offset, hints)))
    axes = along_plane.T @ in_space
    return Plane(center - _BELOW_CENTER * radius * axes[2], axes)


def _right_handed(vectors: list[Floats]) -> Floats:
    first, second = orthonormal(vectors, 3, 2)
    return np.array([first, second, np.cross(first, second)])
