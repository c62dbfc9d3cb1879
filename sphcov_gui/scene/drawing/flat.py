"""The two kinds of area that the board fills: polygons of any shape, and bitmaps under a Möbius map."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.mobius import Mobius
from sphcov_gui.engine.inversive.sphere import from_afar


@dataclass(eq=False)
class Area:
    """All that a closed polyline winds round. It may cross itself."""

    outline: Floats
    """(n, 2) pixels"""
    color: Floats

    def spans(self, half: Floats, ratio: float) -> Floats:
        """(m, 4): its runs along each row of device pixels in the view, as left, bottom, right and top."""
        start, end = self.outline, np.roll(self.outline, -1, axis=0)
        # An edge crosses the middles of the rows from `first` up to, but not including, `last`.
        rows = np.ceil((np.clip([start[:, 1], end[:, 1]], -half[1], half[1]) + half[1]) * ratio - 0.5).astype(int)
        first, last = rows.min(axis=0), rows.max(axis=0)
        edge = np.repeat(np.arange(len(start)), last - first)
        row = first[edge] + np.arange(len(edge)) - np.searchsorted(edge, edge)
        y, run = (row + 0.5) / ratio - half[1], (end - start)[edge]
        x = start[edge, 0] + (y - start[edge, 1]) * run[:, 0] / run[:, 1]
        order = np.lexsort((x, row))
        x, y = x[order], y[order]
        opens = np.flatnonzero(np.cumsum(np.sign(run[order, 1])))
        return np.column_stack([x[opens], y[opens] - 0.5 / ratio, x[opens + 1], y[opens] + 0.5 / ratio])


@dataclass(eq=False)
class Warp:
    """A bitmap, of which each pixel of the view shows the point that a Möbius map takes it to."""

    pixels: NDArray[np.uint8]
    """(height, width, 4), with the top row first."""
    to_bitmap: Mobius
    """From the unit disc to the plane in which the bitmap is centred on 0, and is 2 high."""
    center: Floats
    radius: float
    """With `center`, the pixels of that unit disc."""
    box: Floats
    """(4,) the left, bottom, right and top of the pixels that show any of the bitmap."""
    on_sphere: bool = False
    """The disc shows a hemisphere, and stands for its stereographic image."""

    def sampled(self, half: Floats, ratio: float) -> NDArray[np.uint8]:
        """The whole view as an RGBA image, with the top row first. The shader in `flat_layers.py` draws the same."""
        from scipy.ndimage import map_coordinates

        x, y = ((np.arange(count := round(2 * side * ratio)) + 0.5) * 2 * side / count - side for side in half)
        disc = (x - self.center[0] + 1j * (y[::-1, None] - self.center[1])) / self.radius
        points = (from_afar(disc) if self.on_sphere else disc).ravel()
        p, q = self.to_bitmap(np.stack([points, np.ones_like(points)]))
        height, width = self.pixels.shape[:2]
        at = p / np.where(q == 0, 1e-100, q) * height / 2
        shown = (np.abs(at.real) <= width / 2) & (np.abs(at.imag) <= height / 2) & (np.abs(disc.ravel()) <= 1)
        places = [(height - 1) / 2 - at.imag[shown], (width - 1) / 2 + at.real[shown]]
        image = np.zeros((disc.size, 4), dtype=np.uint8)
        for channel in range(4):
            image[shown, channel] = map_coordinates(self.pixels[..., channel], places, order=1, mode="nearest")
        return image.reshape(*disc.shape, 4)
