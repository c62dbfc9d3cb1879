"""Markers and labels for single points. A label that does not fit at its point gets a leader line."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.theme import faded

PAST_OUTLINE = 9.0
"""How far outside a globe's outline, in pixels, to draw the marker for a point that is hidden on its far side."""
_DETOURS = np.radians([0, 40, -40, 80, -80, 130, -130, 180])
_ALONG_OUTLINE = np.radians([0, *(sign * step for step in range(6, 100, 6) for sign in (1, -1))])
_UP_RIGHT = np.array([1.0, 1.0])


def half_size(picture: Picture, text: str, size: float, bold: bool = False) -> Floats:
    """Estimate half the width and half the height (2,) of a text label, in pixels. `size` is the font size."""
    return size * picture.weight * np.array([(0.35 if bold else 0.31) * len(text), 0.62]) + [2, 0]


def reserve_line(picture: Picture, start: Floats, end: Floats) -> None:
    """Reserve the space along the line between two pixels, so that labels added later avoid it."""
    for pixel in np.linspace(start, end, 8):
        picture.reserve(pixel, 2, 2)


def label_with_leader(
    picture: Picture, text: str, mark: Floats, heading: Floats = _UP_RIGHT, size: float = 13, nearest: float = 48
) -> None:
    """Label the pixel `mark` with text in a free place nearby, and join the two with a leader line.

    The text goes at least `nearest` pixels away, and preferably in the direction `heading`.
    """
    if not picture.shows(mark):
        return
    ways = circle_points(np.arctan2(heading[1], heading[0]) + _DETOURS)
    tries = [(reach, way, True) for reach in nearest + np.array([0, 24, 52, 87]) for way in ways]
    towards_middle = ways[np.argmin(ways @ mark)]
    for reach, way, optional in [*tries, (nearest, towards_middle, False)]:
        end = mark + reach * picture.weight * way
        side = (0, np.sign(way[1])) if abs(way[1]) > 0.7 else (np.sign(way[0]), 0)
        if picture.label(text, end, size=size, bold=True, side=side, optional=optional):
            start = mark + 4 * picture.weight * way
            picture.path([start, end], picture.theme.ink, 1.1)
            reserve_line(picture, start, end)
            return


def label_highlighted(picture: Picture, text: str, pixel: Floats, room: float = np.inf) -> None:
    """Label a highlighted cap with bold text, centred on `pixel` if possible.

    If another label is in the way, or half the text's width exceeds `room` pixels, the text goes nearby with a leader
    line.
    """
    fits = half_size(picture, text, 14, bold=True)[0] < room
    if not (fits and picture.label(text, pixel, size=14, bold=True, optional=True)):
        label_with_leader(picture, text, pixel[:2], size=14, nearest=26)


def mark_hole(picture: Picture, pixel: Floats, size: float) -> None:
    """Mark an uncovered area of radius `size` pixels. A large area gets a dot, and a small one a ring."""
    theme, clear = picture.theme, faded(picture.theme.paper, 0)
    if size > 11:
        radius = min(5.5, size / 4)
        picture.dot(pixel, radius, theme.paper, theme.ink, radius / 2.75)
    else:
        picture.dot(pixel, 14.5, clear, faded(theme.paper, 0.9), 6)
        picture.dot(pixel, 13, faded(theme.hole, 0), theme.hole, 3)
        if size < 3:
            picture.dot(pixel, 3.5, theme.hole, theme.paper, 1)
    picture.reserve(pixel, 9, 9)


def mark_behind(picture: Picture, center: Floats, radius: float, pixel: Floats, text: str, color: Floats) -> bool:
    """Mark and label a point that is hidden on the far side of a drawn sphere. Return False if there is no room.

    The marker goes at `pixel`, just outside the sphere's outline. `center` and `radius` give that outline, in pixels.
    """
    if picture.hides_labels or not picture.shows(pixel, 4):
        return False
    picture.dot(pixel, 5.5, picture.theme.paper, color, 2)
    picture.reserve(pixel, 6 * picture.weight, 6 * picture.weight)
    if not text:
        return True
    half, orbit = half_size(picture, text, 12), float(np.linalg.norm(pixel - center))
    bearing = np.arctan2(*(pixel - center)[::-1])
    for detour in _ALONG_OUTLINE:
        way = circle_points(bearing + detour)
        spot = center + (orbit + 6 * picture.weight) * way + np.where(way < -1e-6, -half, half)
        spot = np.clip(spot, half + 2 - picture.half, picture.half - half - 2)
        to_globe = np.linalg.norm(np.maximum(np.abs(spot - center) - half, 0)) - radius
        if to_globe > 1 and picture.label(text, spot, color, size=12, optional=True):
            if detour:
                along = np.linspace(np.sign(detour) * 6 * picture.weight / orbit, detour, 24)
                picture.path(center + orbit * circle_points(bearing + along), faded(color, 0.7), 1.1)
            return True
    return False
