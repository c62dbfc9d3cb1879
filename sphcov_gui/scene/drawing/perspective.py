"""Perspective projection of 3D points.

The points are in view space, where the camera has already rotated and scaled them: x runs right, y up and z towards the
viewer, all in pixels.
"""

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
    """A perspective projection of 3D points that are measured in pixels, with z towards the viewer.

    The eye looks straight down the z axis at the point `origin`. Points that have the same z as `origin` do not move.
    """

    inverse_distance: float = 0.0
    """1 over the distance, in pixels, from the eye to the point that it looks at. 0 gives a parallel projection."""
    origin: Floats = field(default_factory=lambda: np.zeros(3))

    @property
    def depth(self) -> float:
        """Half the distance, in pixels, between the near and far clipping planes of this perspective projection.

        The point that the eye looks at is midway between those planes.
        """
        # Shapes nearer to the eye are clipped, since they would hide everything else.
        return _DEPTH / max(self.inverse_distance, 1e-12)

    def keeps(self, pixels: Floats) -> NDArray[np.bool_]:
        return np.abs(pixels[..., 2] - self.origin[2]) <= self.depth

    def magnification(self, pixels: Floats) -> Floats:
        """Return the factor by which perspective enlarges a shape at each of some 3D points.

        `pixels` (..., 3) holds the points before perspective is applied, in pixel units, with z towards the viewer.
        """
        return 1 / np.maximum(1 - (pixels[..., 2] - self.origin[2]) * self.inverse_distance, 1 / _MOST_MAGNIFIED)

    def apply(self, pixels: Floats) -> Floats:
        """Apply the perspective to 3D points (..., 3), which are in pixel units with z towards the viewer.

        z is scaled along with x and y, so that planes stay flat for the depth test.
        """
        if not self.inverse_distance:
            return pixels
        return self.origin + (pixels - self.origin) * self.magnification(pixels)[..., None]

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """Return the ray from the eye through each screen pixel (..., 2), as a point on the ray and a direction.

        Both are 3D vectors in pixel units, with z towards the viewer. The point is at the same depth as the camera's
        target. The direction is scaled so that its z is -1.
        """
        starts, steps = np.full((2, *pixel.shape[:-1], 3), -1.0)
        starts[..., :2], starts[..., 2] = pixel[..., :2], self.origin[2]
        steps[..., :2] = (pixel[..., :2] - self.origin[:2]) * self.inverse_distance
        return starts, steps

    def height_at(self, distances: Floats) -> Floats:
        """Convert distances along the camera's line of sight into z values for the depth test.

        A distance is in pixels. It is 0 at the point that the camera is aimed at, and positive farther away. Farther
        points get smaller z values, down to -inf.
        """
        finite = np.where(np.isfinite(distances), distances, 0)
        heights = self.origin[2] - finite / np.maximum(1 + finite * self.inverse_distance, 1 / _MOST_MAGNIFIED)
        return np.where(np.isfinite(distances), heights, -np.inf)

    def seen(self, globe: SphereSurface) -> SphereSurface:
        """Return a sphere with caps that looks, in parallel projection, just as `globe` would look in perspective.

        This is needed because the shaders draw caps only in parallel projection. The eye must look at the centre of
        `globe`.
        """
        if not self.inverse_distance:
            return globe
        # The points shift away from the eye as in the aberration of starlight, which takes circles to circles.
        nearness = globe.radius * self.inverse_distance
        growth = 1 / np.sqrt(1 - nearness**2)
        toward, cosines = globe.axes[2], np.cos(globe.caps.angles)
        heights = globe.caps.centers @ toward
        centers = globe.caps.centers + np.outer(growth * (heights - nearness * cosines) - heights, toward)
        angles = np.arctan2(np.sin(globe.caps.angles), growth * (cosines - nearness * heights))
        caps = Constellation(centers / np.linalg.norm(centers, axis=1, keepdims=True), angles)
        center = globe.center + [0, 0, globe.radius * nearness * growth**2]
        return replace(globe, caps=caps, center=center, radius=globe.radius * growth, holes=None)
