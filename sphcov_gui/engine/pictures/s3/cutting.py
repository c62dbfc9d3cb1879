"""The images as balls in 3-space, and the plane that cuts them open."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.engine.recursion.inversion import Chart, Images
from sphcov_gui.engine.shapes import fibonacci
from sphcov_gui.engine.support import ties

_NORMALS_TRIED = 400
_EQUALLY_GOOD = 1e-6
_BELOW_CENTER = 0.5  # of its radius: where the plane passes a ball that is shown whole
_FACING = (0.22, -0.72, 0.66)  # from that ball's centre to a hole on it, along a plane's axes


@dataclass(frozen=True, eq=False)
class Space:
    """The image of S³, which is all of 3-space, with the ball or the exterior that each cap becomes."""

    chart: Chart
    centers: Floats
    radii: Floats
    outside: NDArray[np.bool_]
    quadrics: Floats
    """(n, 5) rows [A, B.., C]: A|y|² + B·y + C >= 0 exactly on the image."""

    @classmethod
    def of(cls, chart: Chart, images: Images) -> Space:
        return cls(chart, images.centers, images.radii, images.outside, images.quadrics)

    def place(self, points: Floats) -> Floats:
        """Points of S³ (..., 4) to their images (..., 3). The pole gives NaN."""
        return self.chart.to_image(points)

    def lift(self, places: Floats) -> Floats:
        return self.chart.to_sphere(places)

    def gaps(self, place: Floats) -> Floats:
        """(n,) from a place to each image, negative inside it. For a cap that is one point it is infinite."""
        gaps = np.where(self.radii > 0, np.linalg.norm(self.centers - place, axis=1) - self.radii, np.inf)
        return np.where(self.outside, -gaps, gaps)

    def about(self, place: Floats, rows: Ints) -> Floats:
        """Those rows of `quadrics`, with `place` as the origin. Each has a gradient of length 1 on its sphere."""
        square, linear, constant = self.quadrics[rows, :1], self.quadrics[rows, 1:4], self.quadrics[rows, 4]
        value = square[:, 0] * (place @ place) + linear @ place + constant
        moved = np.column_stack([square, linear + 2 * square * place, value])
        slopes = np.sqrt(np.abs(np.sum(linear**2, axis=1) - 4 * square[:, 0] * constant))
        return moved / np.maximum(slopes, 1e-12)[:, None]


@dataclass(frozen=True, eq=False)
class Plane:
    """What lies above it is cut away."""

    point: Floats
    axes: Floats
    """(3, 3) right-handed rows: to the right, to the back, and up, which is the normal."""

    def heights(self, places: Floats) -> Floats:
        return (places - self.point) @ self.axes[2]

    def foot(self, places: Floats) -> Floats:
        """The nearest points of the plane."""
        return places - self.heights(places)[..., None] * self.axes[2]

    def moved(self, rise: float, tilt: float, roll: float) -> Plane:
        """Tipped about its point towards the front and to the right, by radians, and then raised."""
        right, back, up = self.axes
        back, up = np.cos(tilt) * back + np.sin(tilt) * up, np.cos(tilt) * up - np.sin(tilt) * back
        right, up = np.cos(roll) * right - np.sin(roll) * up, np.cos(roll) * up + np.sin(roll) * right
        return Plane(self.point + rise * up, np.array([right, back, up]))


def plane_through(place: Floats, directions: Floats) -> Plane:
    """The plane through a hole that best shows all the balls around it, which lie in these `directions` (k, 3).

    It keeps the steepest of them as low as it can. Four balls are so parted two and two, and each leaves a disc.
    """
    normals = fibonacci(_NORMALS_TRIED) @ orthonormal(directions, 3, 3)
    steepest = np.abs(normals @ directions.T).max(axis=1, initial=0)
    up, back = orthonormal([normals[ties.first_least(steepest, _EQUALLY_GOOD)], *directions], 3, 2)
    return Plane(place, np.array([np.cross(back, up), back, up]))


def plane_under(center: Floats, radius: float, hole: Floats, touches: bool, hints: Floats) -> Plane:
    """A plane a little below the centre of a ball, which then stands out of the cut.

    A hole that `touches` the ball is on its upper front. Any other lies in the plane, to the right, where the distance
    between them shows. `hints` (k, 3) are directions that settle the turn about the line from the ball to the hole.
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
