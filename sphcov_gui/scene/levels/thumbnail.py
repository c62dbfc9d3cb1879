"""Defines `Thumbnail`, a small vector drawing: polygons that are painted in order, and text on top of them.

Coordinates are pixels from the middle of the drawing, with x to the right and y upwards.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import Theme, faded

CIRCLE = circle_points(np.linspace(0, 2 * np.pi, 64, endpoint=False))
SQUARE = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
_LETTER_WIDTH = 0.68  # as a fraction of the font size
_USUAL_SIZE = 150.0  # pixels


@dataclass(frozen=True, eq=False)
class VectorPath:
    rings: tuple[Floats, ...]
    """The outlines of this vector shape, each an array (m, 2) of corners in pixels.

    The first is a polygon or polyline. An optional second outline cuts a hole in the polygon, and must run in the
    opposite direction.
    """
    fill: Floats | None = None
    stroke: Floats | None = None
    width: float = 1.0
    closed: bool = True
    clip: float | None = None
    """The radius, in pixels, of a circle about the thumbnail's middle to which this path is clipped, if any."""


@dataclass(frozen=True, eq=False)
class ThumbnailLabel:
    text: str
    at: Floats
    size: float
    color: Floats
    bold: bool = False


@dataclass(eq=False)
class Thumbnail:
    size: float
    """The side of the square thumbnail, in pixels."""
    theme: Theme
    shapes: list[VectorPath] = field(default_factory=list)
    texts: list[ThumbnailLabel] = field(default_factory=list)
    point: Floats | None = None
    """The pixel at which this thumbnail marks an uncovered point with a red dot, or None if it marks no point."""
    _taken: list[tuple[Floats, Floats]] = field(default_factory=list)

    @property
    def half(self) -> float:
        return self.size / 2

    @property
    def weight(self) -> float:
        """The factor by which this thumbnail's line widths and font sizes are multiplied.

        It is proportional to the square root of the thumbnail's size.
        """
        return float(np.sqrt(self.size / _USUAL_SIZE))

    def line(self, corners: ArrayLike, color: Floats, width: float) -> None:
        self.shapes.append(VectorPath((np.asarray(corners, dtype=float),), None, color, width, closed=False))

    def disc(self, center: Floats, radius: float, fill: Floats | None, stroke: Floats | None = None) -> None:
        corners = CIRCLE if radius > 8 else CIRCLE[::4]
        self.shapes.append(VectorPath((center + radius * corners,), fill, stroke, 0.7 * self.weight))

    def highlight(self, center: Floats, radius: float, strength: float = 1.0) -> None:
        """Lighten a disc towards its upper left, so that it looks like a ball."""
        steps = 7 if radius > 10 else 2
        for share in np.linspace(0.9, 0.2, steps):
            spot = center + (1 - share) * radius * np.array([-0.42, 0.5])
            self.disc(spot, share * radius, faded(np.ones(4), 0.6 * strength / steps))

    def draw_heavy_outline(self, ring: Floats, color: Floats, clip: float | None = None) -> None:
        """Draw the polygon `ring` with a thick, dark-edged line. This is how a thumbnail highlights a cap's rim.

        With `clip`, only the part within that many pixels of the thumbnail's middle is drawn.
        """
        for stroke, width in ((self.theme.ink, 4.2), (color, 2.0)):
            self.shapes.append(VectorPath((ring,), None, stroke, width * self.weight, clip=clip))

    def mark(self, pixel: Floats) -> None:
        """Mark an uncovered point with a red dot at this pixel of the thumbnail."""
        self.point = pixel
        self.disc(pixel, 6.2 * self.weight, self.theme.paper)
        self.disc(pixel, 4.6 * self.weight, self.theme.hole)
        self._taken.append((pixel, np.full(2, 5 * self.weight)))

    def label(self, text: str, spots: ArrayLike, bold: bool = False, color: Floats | None = None) -> None:
        """Write a label on the thumbnail, at the first candidate position where it fits without overlapping others.

        `spots` (m, 2) holds the candidates, in pixels. If the label fits at none of them, it is left out.
        """
        size = (11.5 if bold else 9) * self.weight
        half = np.array([_LETTER_WIDTH * size * len(text), size]) / 2 + 0.5
        for spot in np.reshape(spots, (-1, 2)):
            is_free = all(np.any(np.abs(spot - at) >= half + other) for at, other in self._taken)
            if is_free and np.all(np.abs(spot) + half <= self.half):
                self.texts.append(ThumbnailLabel(text, spot, size, self.theme.ink if color is None else color, bold))
                self._taken.append((spot, half))
                return

    def exterior_of(self, ring: Floats) -> tuple[Floats, Floats]:
        """Return two closed outlines, a huge square and the polygon `ring`, that enclose the area outside the polygon.

        The outlines run in opposite directions, so that any fill rule leaves the polygon empty.
        """
        x, y = ring.T
        is_counterclockwise = x @ np.roll(y, -1) > y @ np.roll(x, -1)
        return 8 * self.size * SQUARE, ring[::-1] if is_counterclockwise else ring
