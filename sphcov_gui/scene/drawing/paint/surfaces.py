"""The surfaces that caps are painted on: a sphere, its image plane, or its map. Positions are in pixels."""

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
"""The finite radius that stands for an unbounded plane."""


@dataclass(eq=False)
class Surface(ABC):
    """A sphere, plane or map on which caps of a 2-sphere are painted. Shaders test each pixel against exact rims."""

    caps: Constellation
    colors: Floats
    coloring: Coloring = Coloring.CAP
    covered: bool = False
    """Whether the engine found no hole, so that no red need be painted under the caps."""
    holes: Constellation | None = None
    """Bounding caps that together contain all the holes, if these are known."""
    opacity: float = 1.0
    rim_width: float = 1.5
    emphasis: Floats | None = None
    """Each cap's emphasis (n,), from `FAINT` through `NORMAL` to `HIGHLIGHTED`."""
    height: float = 1e5
    """The z of the passes that do not write depth. A low value lets another surface hide this one."""
    occupied: float = 1.0
    """The fraction of the sphere within which all the caps lie."""
    repeats: Floats | None = None
    """How many identical caps (n,) each row stands for, when colouring by count."""
    edges: NDArray[np.bool_] | None = None
    """Which rows (n,) are not real caps, but the outside of one of the region's edges. They are painted grey."""
    outside: Floats | None = None
    """Quadrilaterals (m, 4, 2) that tile the outside of a region which `edges` cannot describe."""

    @property
    def emphases(self) -> Floats:
        """How strongly each cap (n,) is drawn: `FAINT`, `NORMAL` or `HIGHLIGHTED`."""
        return np.full(len(self.caps), float(NORMAL)) if self.emphasis is None else self.emphasis

    @property
    @abstractmethod
    def box(self) -> Floats:
        """The bounding box (4,) of the drawn sphere, plane or map, as left, bottom, right and top in pixels."""

    @abstractmethod
    def points_at(self, pixels: Floats) -> Floats:
        """Return the points of the sphere (..., 3) that are drawn at these pixels (..., 2).

        A pixel outside the drawn sphere or map gives a point of its outline.
        """


@dataclass(eq=False, kw_only=True)
class SphereSurface(Surface):
    """A sphere with caps on it, drawn in parallel projection."""

    center: Floats
    radius: float
    axes: Floats
    """The rotation from the caps' coordinates to the screen's."""
    inside: bool = False
    """Whether to show the far half of the sphere, as seen from inside."""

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
    """The plane onto which inversion maps the sphere. It may be tilted on screen."""

    chart: Chart
    quadrics: Floats
    origin: Floats
    axes: Floats
    """The plane's two unit vectors (2, 3), in pixels."""
    extent: float = np.inf
    """The distance from its origin at which the plane is cut off."""

    @property
    def box(self) -> Floats:
        return _box_about(self.origin[:2], min(self.extent, FARTHEST) * np.linalg.norm(self.axes[:, :2], axis=0))

    def points_at(self, pixels: Floats) -> Floats:
        return self.chart.to_sphere((pixels - self.origin[:2]) @ np.linalg.inv(self.axes[:, :2]))


@dataclass(eq=False, kw_only=True)
class MapSurface(Surface):
    """The whole sphere in Hammer's equal-area projection."""

    center: Floats
    """The pixel (2,) at the middle of the map."""
    scale: float
    """The number of pixels per unit of the map."""
    axes: Floats
    """The directions of the sphere at the map's middle, to the right of the middle, and at the top, as rows (3, 3)."""

    @property
    def box(self) -> Floats:
        return _box_about(self.center, self.scale * HALF_AXES)

    def points_at(self, pixels: Floats) -> Floats:
        return from_map((pixels - self.center) / self.scale) @ self.axes


def _box_about(middle: Floats, half: Floats | float) -> Floats:
    return np.concatenate([middle - half, middle + half])
