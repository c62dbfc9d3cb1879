"""The three surfaces on which caps can be painted: a globe, its stereographic projection, and a world map.

All three show a 2-sphere. Positions on screen are in pixels.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.pictures.projection import HALF_AXES, from_map
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.model.look import Coloring

FAINT, NORMAL, HIGHLIGHTED = 0, 1, 2
"""The levels of emphasis with which a cap is drawn: faint, normal and highlighted."""
FARTHEST = 1e12
"""A huge finite radius, which is used in place of infinity for a plane that has no boundary."""


@dataclass(eq=False)
class Surface(ABC):
    """The caps of a 2-sphere, and how to paint them. Subclasses place them on a globe, a plane or a world map.

    The caps are not meshes: shaders test each pixel against the exact equations of their rims.
    """

    caps: Constellation
    colors: Floats
    coloring: Coloring = Coloring.CAP
    covered: bool = False
    """Whether the caps are known to cover everything. If so, the work of painting uncovered areas red is skipped."""
    holes: Constellation | None = None
    """Bounding circles on the sphere, stored as caps, that together enclose every uncovered area. None if unknown.

    They speed up drawing, because red, the colour for uncovered points, need not be painted outside them.
    """
    opacity: float = 1.0
    rim_width: float = 1.5
    emphasis: Floats | None = None
    """How strongly each cap (n,) is drawn, from 0 (faint) through 1 (normal) to 2 (highlighted). None means normal."""
    height: float = 1e5
    """The z coordinate that painted caps have in OpenGL's depth test, in pixels towards the viewer.

    The default is huge, so that no other shape hides the caps.
    """
    occupied: float = 1.0
    """The fraction of the sphere's area in which the caps are clustered, or 1 if they are spread all over it.

    It is used to estimate how heavily the caps overlap.
    """
    repeats: Floats | None = None
    """For each drawn cap, how many identical caps the input has. Such duplicates are drawn only once."""
    edges: NDArray[np.bool_] | None = None
    """A mask (n,) of the caps that are not the user's, but only serve to exclude part of the sphere from the check.

    When just a region has to be covered, each of its edges gets such a cap on the outer side. These caps are painted
    grey.
    """
    outside: Floats | None = None
    """Quadrilaterals (m, 4, 2), in pixels, that grey out the part of the sphere that does not have to be covered."""

    @property
    def emphases(self) -> Floats:
        """How strongly each cap (n,) is drawn, from 0 (faint) through 1 (normal, the default) to 2 (highlighted)."""
        return np.full(len(self.caps), float(NORMAL)) if self.emphasis is None else self.emphasis

    @property
    @abstractmethod
    def box(self) -> Floats:
        """The bounding box (4,) of the drawn sphere, plane or map, as left, bottom, right and top in pixels."""

    @abstractmethod
    def points_at(self, pixels: Floats) -> Floats:
        """Return the points of the sphere (..., 3) that are drawn at these pixels (..., 2).

        A pixel that misses the drawn sphere or map gives a point on the outline of the drawing.
        """


@dataclass(eq=False, kw_only=True)
class SphereSurface(Surface):
    """A sphere with caps on it, drawn in parallel projection."""

    center: Floats
    radius: float
    axes: Floats
    """The 3×3 rotation that takes points of the sphere to the screen's axes: right, up and towards the viewer."""
    inside: bool = False
    """Whether to draw the far half of the sphere, as seen from inside, in place of the near half."""

    @property
    def box(self) -> Floats:
        return _box_about(self.center[:2], self.radius)

    def points_at(self, pixels: Floats) -> Floats:
        flat = (pixels - self.center[:2]) / self.radius
        flat /= np.maximum(np.linalg.norm(flat, axis=-1, keepdims=True), 1)
        rise = np.sqrt(np.maximum(1 - np.sum(flat**2, axis=-1, keepdims=True), 0))
        return np.concatenate([flat, -rise if self.inside else rise], axis=-1) @ self.axes


@dataclass(eq=False, kw_only=True)
class PlaneSurface(Surface):
    """The plane onto which a sphere is projected stereographically, with the caps painted on it.

    Each cap becomes a disc, a half-plane or the exterior of a disc. The plane may be tilted on screen.
    """

    chart: Chart
    quadrics: Floats
    origin: Floats
    axes: Floats
    """The orientation and scale of this plane on screen: its unit x and y vectors, as rows (2, 3).

    Each row is in pixels, and has components to the right, upwards and towards the viewer.
    """
    extent: float = np.inf
    """The radius of the disc to draw, out of the infinite plane onto which the sphere is projected stereographically.

    The disc is centred on the plane's origin. The radius is in the projection's coordinates, not in pixels.
    """

    @property
    def box(self) -> Floats:
        return _box_about(self.origin[:2], min(self.extent, FARTHEST) * np.linalg.norm(self.axes[:, :2], axis=0))

    def points_at(self, pixels: Floats) -> Floats:
        return self.chart.to_sphere((pixels - self.origin[:2]) @ np.linalg.inv(self.axes[:, :2]))


@dataclass(eq=False, kw_only=True)
class MapSurface(Surface):
    """A world map of the whole sphere, in Hammer's equal-area projection, with the caps painted on it."""

    center: Floats
    """The pixel (2,) at which the middle of the sphere's world map is drawn."""
    scale: float
    """The zoom of the sphere's world map: the number of pixels per unit of the Hammer projection's coordinates."""
    axes: Floats
    """The orientation of the sphere's world map, as three unit vectors in rows (3, 3).

    They are the point at the map's middle, the point 90° to the right of the middle, and the point at the top.
    """

    @property
    def box(self) -> Floats:
        return _box_about(self.center, self.scale * HALF_AXES)

    def points_at(self, pixels: Floats) -> Floats:
        return from_map((pixels - self.center) / self.scale) @ self.axes


def _box_about(middle: Floats, half: Floats | float) -> Floats:
    return np.concatenate([middle - half, middle + half])
