"""Draws numbered x and y axes and a square grid, on a plane that is seen face-on with its x-axis to the right."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.model.text import words
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.theme import faded, mixed

_FONT_SIZE = 10.5
_EDGE = np.array([26.0, 12.0])  # pixels that the numbers keep from the edges of the view


def draw_axes(picture: Picture, step: float) -> None:
    """Draw a plane's x and y axes and a grid line at each multiple of `step`. Call this before drawing on the plane."""
    ink, half, origin = picture.theme.ink, picture.half, picture.project(np.zeros(3))[:2]
    for axis in (0, 1):
        places = origin[axis] + _multiples(picture, axis, step) * picture.scale
        for lines, opacity, width in ((places, 0.09, 1.0), (origin[axis : axis + 1], 0.45, 1.1)):
            ends = np.empty((len(lines), 2, 2))
            ends[..., axis], ends[..., 1 - axis] = lines[:, None], half[1 - axis] * np.array([-1, 1])
            picture.segments(ends, faded(ink, opacity), width)


def number_axes(picture: Picture, step: float) -> None:
    """Write the multiples of `step` along a plane's x and y axes, or along the view's edge if an axis is off screen.

    A number is dropped if an earlier label is in its way, so call this after adding the other labels.
    """
    color, origin = mixed(picture.theme.paper, picture.theme.ink, 0.65), picture.project(np.zeros(3))[:2]
    edge = picture.half - _EDGE * picture.weight
    for axis, side in ((0, (0.0, -1.0)), (1, (-1.0, 0.0))):
        for value in _multiples(picture, axis, step):
            spot = np.clip(origin, -edge, edge)
            spot[axis] = origin[axis] + value * picture.scale
            if value and abs(spot[axis]) <= edge[axis]:
                picture.label(words.number(value, 11), spot, color, size=_FONT_SIZE, away=2, side=side, optional=True)


def _multiples(picture: Picture, axis: int, step: float) -> Floats:
    middle, reach = picture.camera.center[axis], picture.half[axis] / picture.scale
    return step * np.arange(np.ceil((middle - reach) / step), np.floor((middle + reach) / step) + 1)
