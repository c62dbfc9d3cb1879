"""Perspective, applied to pixels that the camera has already turned and scaled."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.scene.drawing.paint.surfaces import Globe

_MOST_MAGNIFIED = 20.0
_DEPTH = 0.33  # of the way to the eye


@dataclass(frozen=True, eq=False)
class Lens:
    """An eye straight in front of `origin`. What is as far away as the origin keeps its size and place."""

    vergence: float = 0.0
    """1 over the pixels from the origin to the eye. 0 is a parallel projection."""
    origin: Floats = field(default_factory=lambda: np.zeros(3))

    @property
    def depth(self) -> float:
        """What is this much nearer than the origin would loom over all else, and is left out. So is as much farther."""
        return _DEPTH / max(self.vergence, 1e-12)

    def keeps(self, pixels: Floats) -> NDArray[np.bool_]:
        return np.abs(pixels[..., 2] - self.origin[2]) <= self.depth

    def magnification(self, pixels: Floats) -> Floats:
        """(...,) at pixels (..., 3) from before the lens."""
        return 1 / np.maximum(1 - (pixels[..., 2] - self.origin[2]) * self.vergence, 1 / _MOST_MAGNIFIED)

    def apply(self, pixels: Floats) -> Floats:
        """Depth is magnified too, which keeps lines straight and planes flat for the depth test."""
        if not self.vergence:
            return pixels
        return self.origin + (pixels - self.origin) * self.magnification(pixels)[..., None]

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """What is seen at pixels (..., 2): a point from before the lens, and its step for each pixel of distance."""
        starts, steps = np.full((2, *pixel.shape[:-1], 3), -1.0)
        starts[..., :2], starts[..., 2] = pixel[..., :2], self.origin[2]
        steps[..., :2] = (pixel[..., :2] - self.origin[:2]) * self.vergence
        return starts, steps

    def height_at(self, distances: Floats) -> Floats:
        """The z, after the lens, of what lies these distances along `ray`. An infinite distance gives -inf."""
        finite = np.where(np.isfinite(distances), distances, 0)
        heights = self.origin[2] - finite / np.maximum(1 + finite * self.vergence, 1 / _MOST_MAGNIFIED)
        return np.where(np.isfinite(distances), heights, -np.inf)

    def seen(self, globe: Globe) -> Globe:
        """A globe about the origin, as it looks through the lens.

        A sphere in perspective is a slightly larger sphere in parallel projection, with its points drawn back from
        the eye as starlight is by aberration. That takes circles to circles, so the caps are still caps.
        """
        if not self.vergence:
            return globe
        nearness = globe.radius * self.vergence
        growth = 1 / np.sqrt(1 - nearness**2)
        toward, cosines = globe.axes[2], np.cos(globe.caps.angles)
        heights = globe.caps.centers @ toward
        centers = globe.caps.centers + np.outer(growth * (heights - nearness * cosines) - heights, toward)
        angles = np.arctan2(np.sin(globe.caps.angles), growth * (cosines - nearness * heights))
        caps = Constellation(centers / np.linalg.norm(centers, axis=1, keepdims=True), angles)
        center = globe.center + [0, 0, globe.radius * nearness * growth**2]
        return replace(globe, caps=caps, center=center, radius=globe.radius * growth, holes=None)
