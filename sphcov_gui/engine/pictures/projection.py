"""Hammer's equal-area world map of S²: an ellipse twice as wide as it is high, with the sphere's area of 4π.

The point (1, 0, 0) is drawn in the middle, (0, 1, 0) to its right, and (0, 0, 1) at the top. The sphere is cut open
along the 180° meridian, the *seam*, which becomes the map's outline.

The projection halves the longitudes, applies Lambert's azimuthal projection, and doubles the width. This needs only
square roots, so a shader can invert it at any zoom.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.holes.rim_sweep import rim_frames

Flags = NDArray[np.bool_]

HALF_AXES = np.sqrt([8.0, 2.0])
"""The semi-axes of the ellipse that the Hammer world map of the unit sphere fills, as (horizontal, vertical)."""
_ON_SEAM = 1e-14  # a tolerance, so that rounding does not decide the side of the seam
_MOST_HALVINGS = 50


def to_map(points: Floats, side: Floats | None = None) -> Floats:
    """Project (..., 3) unit vectors to (..., 2) coordinates on the Hammer world map.

    A point on the 180° meridian lies on both edges of the map. `side` chooses the left edge with -1, or the right edge
    with 1, which is the default.
    """
    x, y, z = np.moveaxis(points, -1, 0)
    if side is None:
        side = np.where(y < -_ON_SEAM * (x < 0), -1.0, 1.0)
    return _hammer(side * np.arctan2(np.abs(y), x), np.hypot(x, y), z)


def from_map(places: Floats) -> Floats:
    """Convert (..., 2) coordinates on the Hammer world map to unit vectors.

    A point outside the map's ellipse is first moved onto the ellipse.
    """
    u, v = np.moveaxis(onto_map(places) * [0.5, 1], -1, 0)
    squared = u**2 + v**2
    stretch = np.sqrt(1 - squared / 4)
    toward, across = 1 - squared / 2, u * stretch
    longitude, from_axis = 2 * np.arctan2(across, toward), np.hypot(across, toward)
    return np.stack([from_axis * np.cos(longitude), from_axis * np.sin(longitude), v * stretch], axis=-1)


def onto_map(places: Floats) -> Floats:
    """Clamp (..., 2) coordinates to the ellipse of the Hammer world map, by moving them towards its centre."""
    return places / np.maximum(np.linalg.norm(places / HALF_AXES, axis=-1, keepdims=True), 1)


def cap_boxes(caps: Constellation) -> tuple[Ints, Floats]:
    """Compute the caps' bounding boxes on the Hammer world map. A cap across the 180° meridian gets two boxes.

    Returns each box's cap index, and the (m, 4) boxes as left, bottom, right and top.
    """
    longitudes, latitudes = _longitudes_and_latitudes(caps.centers)
    half_widths = _half_widths(latitudes, caps.angles)
    middles = np.where(half_widths == np.pi, 0, longitudes)
    west, east = middles - half_widths, middles + half_widths
    rows, shifts = _copies_across_seam(west, east)
    west, east = np.clip([west[rows] + shifts, east[rows] + shifts], -np.pi, np.pi)
    south, north = np.clip([latitudes - caps.angles, latitudes + caps.angles], -np.pi / 2, np.pi / 2)[:, rows]

    # Meridians bulge away from the middle of the map, and parallels bend away from it.
    near_latitude, far_latitude = np.clip(0, south, north), np.maximum(-south, north)
    near_longitude, far_longitude = np.clip(0, west, east), np.maximum(-west, east)
    sides = [
        _at(west, np.where(west < 0, near_latitude, far_latitude))[:, 0],
        _at(np.where(south < 0, far_longitude, near_longitude), south)[:, 1],
        _at(east, np.where(east > 0, near_latitude, far_latitude))[:, 0],
        _at(np.where(north > 0, far_longitude, near_longitude), north)[:, 1],
    ]
    return rows, np.column_stack(sides)


def rim_points(caps: Constellation, count: int) -> Floats:
    """Return an (n, count, 3) array of evenly spaced points on the rim of each cap."""
    phi, angles = np.linspace(0, 2 * np.pi, count, endpoint=False)[:, None], caps.angles[:, None, None]
    u, v = (axis[:, None] for axis in rim_frames(caps.centers))
    return np.cos(angles) * caps.centers[:, None] + np.sin(angles) * (np.cos(phi) * u + np.sin(phi) * v)


def cap_outline(center: Floats, angle: float, sag: float, window: Floats) -> tuple[list[Floats], list[Floats]]:
    """Return the polygons that fill one cap on the Hammer world map, and the polylines that trace its rim.

    Each is a (k, 2) array. `window` holds the lower and upper corners of the visible rectangle. Within that rectangle,
    no segment strays more than `sag` from the true curve.
    """
    longitude, latitude = (float(each[0]) for each in _longitudes_and_latitudes(center[None]))

    def side(middle: float, sign: int, shares: Floats) -> tuple[Floats, Flags]:
        widths, latitudes = _east_side(latitude, angle, shares)
        longitudes = middle + sign * widths
        is_rim = (np.abs(longitudes) <= np.pi + _ON_SEAM) & (shares >= 1) & (shares <= 2)
        return _at(np.clip(longitudes, -np.pi, np.pi), latitudes), is_rim

    widest = float(_half_widths(np.array(latitude), np.array(angle)))
    across_seam = [middle for middle in (longitude - 2 * np.pi, longitude + 2 * np.pi) if abs(middle) - widest < np.pi]
    polygons, curves = [], []
    for middle in [longitude, *across_seam]:
        east, west = (_refined(partial(side, middle, sign), sag, window) for sign in (1, -1))
        polygons.append(np.vstack([east[0], west[0][::-1]]))
        for places, is_rim in (east, west):
            runs = np.split(np.arange(len(places)), np.flatnonzero(np.diff(is_rim)) + 1)
            curves += [places[run] for run in runs if is_rim[run[0]]]
    return polygons, curves


def _east_side(latitude: float, angle: float, shares: Floats) -> tuple[Floats, Floats]:
    """Return longitudes and latitudes along the eastern half of a cap's outline on a world map.

    The cap has the angular radius `angle`, and its centre is at `latitude` and longitude 0. `shares` holds values of a
    curve parameter from 0 to 3. From 1 to 2, the curve traces the rim from south to north.

    If the cap contains the south pole, the range 0 to 1 leads from that pole to the rim along the 180° meridian. The
    range 2 to 3 does the same for the north pole.
    """
    phi = np.pi * np.clip(shares - 1, 0, 1)
    up, out = np.sin(latitude), np.cos(latitude)
    southward, eastward = np.sin(angle) * np.cos(phi), np.sin(angle) * np.sin(phi)
    rim = np.column_stack([np.cos(angle) * out + southward * up, eastward, np.cos(angle) * up - southward * out])
    widths, latitudes = _longitudes_and_latitudes(rim)
    for pole, beyond_rim in ((-np.pi / 2, 1 - shares), (np.pi / 2, shares - 2)):
        if abs(pole - latitude) <= angle:
            latitudes = latitudes + np.maximum(beyond_rim, 0) * (pole - latitudes)
            widths = np.where(beyond_rim > 0, np.pi, widths)
    return widths, latitudes


def _refined(at: Callable[[Floats], tuple[Floats, Flags]], sag: float, window: Floats) -> tuple[Floats, Flags]:
    """Approximate half of a cap's outline on a world map by a polyline, using adaptive bisection.

    `at(t)` evaluates the outline for an array of curve parameters t, which run from 0 at one end to 3 at the other. It
    returns 2D points, and a flag for each. The flag is True on the cap's rim, and False where the outline only follows
    the edge of the map.

    Returns the polyline's points and their flags. Within the rectangle `window`, no segment strays more than `sag` from
    the curve.
    """
    shares = np.linspace(0, 3, 25)
    for _ in range(_MOST_HALVINGS):
        (places, flags), between = at(shares), (shares[:-1] + shares[1:]) / 2
        middles, lengths = at(between)[0], np.linalg.norm(np.diff(places, axis=0), axis=1)
        misses = np.linalg.norm(middles - (places[:-1] + places[1:]) / 2, axis=1)
        near = np.linalg.norm(middles - np.clip(middles, *window), axis=1) <= lengths + 2 * misses
        coarse = near & ((misses > sag) | (np.diff(flags) & (lengths > 4 * sag)))
        if not coarse.any():
            break
        shares = np.sort(np.concatenate([shares, between[coarse]]))
    return places, flags


def _half_widths(latitudes: Floats, angles: Floats) -> Floats:
    """Return how many radians of longitude each cap spans on either side of its centre.

    The caps have the given central `latitudes` and angular radii. A cap that contains the north or south pole gives π.
    """
    to_tangent = np.arcsin(np.minimum(np.sin(angles) / np.cos(latitudes), 1))
    return np.where(np.abs(latitudes) + angles >= np.pi / 2, np.pi, to_tangent)


def _copies_across_seam(west: Floats, east: Floats) -> tuple[Ints, Floats]:
    """Duplicate each range of longitudes that crosses ±π, so that it can be drawn on both edges of a world map.

    Range k runs from west[k] to east[k]. Returns two arrays with an entry for each range or duplicate to draw: the
    index of the range, and the shift to add to it, which is 0 or ±2π.
    """
    past = np.flatnonzero((west < -np.pi) | (east > np.pi))
    turns = np.where(east[past] > np.pi, -2 * np.pi, 2 * np.pi)
    return np.concatenate([np.arange(len(west)), past]), np.concatenate([np.zeros(len(west)), turns])


def _longitudes_and_latitudes(points: Floats) -> tuple[Floats, Floats]:
    x, y, z = points.T
    return np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))


def _at(longitudes: Floats, latitudes: Floats) -> Floats:
    return _hammer(longitudes, np.cos(latitudes), np.sin(latitudes))


def _hammer(longitudes: Floats, from_axis: Floats, heights: Floats) -> Floats:
    shrink = np.sqrt(1 + from_axis * np.cos(longitudes / 2))
    return HALF_AXES * np.stack([from_axis * np.sin(longitudes / 2) / shrink, heights / shrink], axis=-1)
