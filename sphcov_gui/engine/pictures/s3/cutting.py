"""The inverted images of the caps of S³, which are balls in 3-space, and the clipping plane that cuts them open."""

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
    """The image of S³ under inversion, which is 3-space, with each cap as a ball or the exterior of a ball."""

    chart: Chart
    centers: Floats
    radii: Floats
    outside: NDArray[np.bool_]
    quadrics: Floats
    """An (n, 5) array of rows [A, B.., C], such that A|y|² + B·y + C >= 0 exactly on that cap's image."""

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

        It is negative inside the image, and infinite for a cap of 0°.
        """
        gaps = np.where(self.radii > 0, np.linalg.norm(self.centers - place, axis=1) - self.radii, np.inf)
        return np.where(self.outside, -gaps, gaps)

    def about(self, place: Floats, rows: Ints) -> Floats:
        """Return equations for the stereographic images of the rims `rows` of caps on S³, with the origin at `place`.

        A row (a, b1, b2, b3, c) stands for the sphere a|x|² + b·x + c = 0, and is scaled to a unit gradient on it.
        """
        square, linear, constant = self.quadrics[rows, :1], self.quadrics[rows, 1:4], self.quadrics[rows, 4]
        value = square[:, 0] * (place @ place) + linear @ place + constant
        moved = np.column_stack([square, linear + 2 * square * place, value])
        slopes = np.sqrt(np.abs(np.sum(linear**2, axis=1) - 4 * square[:, 0] * constant))
        return moved / np.maximum(slopes, 1e-12)[:, None]


@dataclass(frozen=True, eq=False)
class Plane:
    """A clipping plane in 3-space. Everything above it is cut away."""

    point: Floats
    axes: Floats
    """The (3, 3) right-handed axes, as rows: to the right, to the back, and up, which is the plane's normal."""

    def heights(self, places: Floats) -> Floats:
        return (places - self.point) @ self.axes[2]

    def foot(self, places: Floats) -> Floats:
        """Return the orthogonal projections of the (..., 3) points `places` on this clipping plane."""
        return places - self.heights(places)[..., None] * self.axes[2]

    def moved(self, rise: float, tilt: float, roll: float) -> Plane:
        """Return this clipping plane tilted forwards by `tilt` and right by `roll` radians, then raised by `rise`."""
        right, back, up = self.axes
        back, up = np.cos(tilt) * back + np.sin(tilt) * up, np.cos(tilt) * up - np.sin(tilt) * back
        right, up = np.cos(roll) * right - np.sin(roll) * up, np.cos(roll) * up + np.sin(roll) * right
        return Plane(self.point + rise * up, np.array([right, back, up]))


def plane_through(place: Floats, directions: Floats) -> Plane:
    """In the picture of S³'s caps as balls in 3-space, return a plane along which to cut them open at a hole.

    It passes through the hole at `place`, as close as possible to all the (k, 3) `directions` of the balls around
    it. Of four balls, two then lie on each side, and each is cut in a disc.
    """
    normals = fibonacci(_NORMALS_TRIED) @ orthonormal(directions, 3, 3)
    steepest = np.abs(normals @ directions.T).max(axis=1, initial=0)
    up, back = orthonormal([normals[ties.first_least(steepest, _EQUALLY_GOOD)], *directions], 3, 2)
    return Plane(place, np.array([np.cross(back, up), back, up]))


def plane_under(center: Floats, radius: float, hole: Floats, touches: bool, hints: Floats) -> Plane:
    """In the picture of S³'s caps as balls, return a clipping plane just below the `center` of one, so it stands out.

    The uncovered point `hole` goes on the ball's upper front if it `touches` the ball, and otherwise in the plane,
    to the right. The (k, 3) directions `hints` fix the remaining rotation, about the line from the ball to that
    point.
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
