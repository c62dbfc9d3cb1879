"""Two kinds of 2D shape that a picture can hold: filled polygons, and bitmaps distorted by a Möbius map."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.mobius import Mobius
from sphcov_gui.engine.inversive.sphere import to_stereographic


@dataclass(eq=False)
class FilledPolygon:
    """A filled polygon, which may cross itself. It is filled by the nonzero winding rule."""

    outline: Floats
    """The polygon's corners (n, 2), in pixels."""
    color: Floats

    def spans(self, half: Floats, ratio: float) -> Floats:
        """Rasterise the polygon into horizontal spans (m, 4), each given as left, bottom, right and top.

        Each span is one device pixel high. `half` is half the view's width and height in logical pixels, and `ratio` is
        the device pixel ratio.
        """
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
class WarpedBitmap:
    """A bitmap that is drawn distorted by a Möbius map, inside a disc on screen.

    That disc is treated as the complex unit disc. At each of its points z, the colour is taken from the bitmap at f(z),
    where f is the Möbius map.
    """

    pixels: NDArray[np.uint8]
    """The RGBA bitmap (height, width, 4), with the top row first."""
    to_bitmap: Mobius
    """The Möbius map that distorts this bitmap. It takes a point on screen to the bitmap point to show there.

    Both points are complex numbers. The bitmap is drawn inside a circle on screen, and screen points are scaled so that
    this circle is |z| = 1. Bitmap points are scaled so that the bitmap has centre 0 and height 2.
    """
    center: Floats
    radius: float
    """The radius, in pixels, of the disc on screen inside which this distorted bitmap is drawn."""
    box: Floats
    """The bounding box (4,) of this distorted bitmap on screen, as left, bottom, right and top in pixels."""
    on_sphere: bool = False
    """Whether this bitmap is wrapped onto the front half of a sphere. Otherwise it is drawn flat."""

    def sampled(self, half: Floats, ratio: float) -> NDArray[np.uint8]:
        """Render this bitmap, distorted by a Möbius map, on the CPU, for use in SVG and PDF files.

        Return an RGBA image of the whole view, with the top row first. `half` is half the view's width and height in
        logical pixels, and `ratio` is the device pixel ratio.
        """
        # The shader in `flat_layers.py` does the same on the GPU.
        from scipy.ndimage import map_coordinates

        x, y = ((np.arange(count := round(2 * side * ratio)) + 0.5) * 2 * side / count - side for side in half)
        disc = (x - self.center[0] + 1j * (y[::-1, None] - self.center[1])) / self.radius
        points = (to_stereographic(disc) if self.on_sphere else disc).ravel()
        p, q = self.to_bitmap(np.stack([points, np.ones_like(points)]))
        height, width = self.pixels.shape[:2]
        at = p / np.where(q == 0, 1e-100, q) * height / 2
        shown = (np.abs(at.real) <= width / 2) & (np.abs(at.imag) <= height / 2) & (np.abs(disc.ravel()) <= 1)
        places = [(height - 1) / 2 - at.imag[shown], (width - 1) / 2 + at.real[shown]]
        image = np.zeros((disc.size, 4), dtype=np.uint8)
        for channel in range(4):
            image[shown, channel] = map_coordinates(self.pixels[..., channel], places, order=1, mode="nearest")
        return image.reshape(*disc.shape, 4)
