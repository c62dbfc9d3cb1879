"""Perspective projection, applied to pixel coordinates that the camera has already rotated and scaled."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.scene.drawing.paint.surfaces import SphereSurface

_MOST_MAGNIFIED = 20.0
_DEPTH = 0.33  # the clipping depth, as a fraction of the distance to the eye


@dataclass(frozen=True, eq=False)
class Perspective:
    """A perspective projection from an eye directly in front of `origin`. Points at that depth do not move."""

    inverse_distance: float = 0.0
    """The reciprocal of the distance in pixels from the origin to the eye. 0 gives a parallel projection."""
    origin: Floats = field(default_factory=lambda: np.zeros(3))

    @property
    def depth(self) -> float:
        """The distance in pixels from the origin to the near and far clipping planes.

        Shapes nearer to the eye are clipped, since they would hide everything else.
        """
        return _DEPTH / max(self.inverse_distance, 1e-12)

    def keeps(self, pixels: Floats) -> NDArray[np.bool_]:
        return np.abs(pixels[..., 2] - self.origin[2]) <= self.depth

    def magnification(self, pixels: Floats) -> Floats:
        """Return the factor (...,) by which perspective enlarges shapes at the unprojected pixels (..., 3)."""
        return 1 / np.maximum(1 - (pixels[..., 2] - self.origin[2]) * self.inverse_distance, 1 / _MOST_MAGNIFIED)

    def apply(self, pixels: Floats) -> Floats:
        """Apply the perspective to pixels (..., 3). Depth is scaled too, so planes stay flat for the depth test."""
        if not self.inverse_distance:
            return pixels
        return self.origin + (pixels - self.origin) * self.magnification(pixels)[..., None]

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """Return the lines of sight through screen pixels (..., 2), in 3D coordinates before perspective is applied.

        Each line is given by one of its points, and by the vector that moves one pixel of depth away from the eye.
        """
        starts, steps = np.full((2, *pixel.shape[:-1], 3), -1.0)
        starts[..., :2], starts[..., 2] = pixel[..., :2], self.origin[2]
        steps[..., :2] = (pixel[..., :2] - self.origin[:2]) * self.inverse_distance
        return starts, steps

    def height_at(self, distances: Floats) -> Floats:
        """Return the z, after perspective, of points that lie `distances` pixels of depth behind the lens's `origin`.

        An infinite distance gives -inf.
        """
        finite = np.where(np.isfinite(distances), distances, 0)
        heights = self.origin[2] - finite / np.maximum(1 + finite * self.inverse_distance, 1 / _MOST_MAGNIFIED)
        return np.where(np.isfinite(distances), heights, -np.inf)

    def seen(self, globe: SphereSurface) -> SphereSurface:
        """Return a sphere with caps that, drawn without perspective, looks as `globe` does in this perspective.

        `globe` must be centred on `origin`. The new sphere is slightly larger, and its points are moved away from
        the eye as by the aberration of starlight. That map takes circles to circles, so caps remain caps.
        """
        if not self.inverse_distance:
            return globe
        nearness = globe.radius * self.inverse_distance
        growth = 1 / np.sqrt(1 - nearness**2)
        toward, cosines = globe.axes[2], np.cos(globe.caps.angles)
        heights = globe.caps.centers @ toward
        centers = globe.caps.centers + np.outer(growth * (heights - nearness * cosines) - heights, toward)
        angles = np.arctan2(np.sin(globe.caps.angles), growth * (cosines - nearness * heights))
        caps = Constellation(centers / np.linalg.norm(centers, axis=1, keepdims=True), angles)
        center = globe.center + [0, 0, globe.radius * nearness * growth**2]
        return replace(globe, caps=caps, center=center, radius=globe.radius * growth, holes=None)
