"""Small geometric functions that several modules share. Rotations are matrices that act on column vectors."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.pictures.section import orthonormal

_AMPLE_DENSITY = 24.0  # caps whose total area is this many spheres nearly always cover, even if placed at random


def turn_in_plane(start: Floats, heading: Floats, radians: float) -> Floats:
    """Return the matrix that rotates by `radians` in the plane of two vectors, from `start` towards `heading`.

    `start` is a unit vector. If the two are parallel, an arbitrary plane through `start` is used.
    """
    u, v = orthonormal([start, heading], len(start), 2)
    within, across = np.outer(u, u) + np.outer(v, v), np.outer(v, u) - np.outer(u, v)
    return np.eye(len(u)) + (np.cos(radians) - 1) * within + np.sin(radians) * across


def shortest_turn(start: Floats, end: Floats, share: float = 1.0) -> Floats:
    """Return the rotation matrix that moves the unit vector `start` the fraction `share` of the way to `end`."""
    return turn_in_plane(start, end, share * float(angle_between(start, end)))


def sphere_crossing(start: NDArray[Any], end: NDArray[Any], *, entering: bool = False) -> Floats:
    """Return the point at which the line from `start` through `end` leaves the unit ball.

    With `entering`, return the point at which the line enters the ball. The arguments have shape (..., d), and hold
    floats or Decimals. If the line misses the ball, the result is the unit vector nearest to the line.
    """
    along = end - start
    length = np.sqrt(_squared(along))
    along = along / np.where(length == 0, 1, length)
    lowest = start - (start * along).sum(axis=-1, keepdims=True) * along
    spare = 1 - _squared(lowest)
    half_chord = np.sqrt(np.maximum(spare, 0 * spare))
    points = (lowest + (-half_chord if entering else half_chord) * along).astype(float)
    return np.asarray(points / np.sqrt(_squared(points)))


def density_on_s3(count: int, radius: float) -> float:
    """Return the total volume of `count` caps on S³, divided by the volume of S³. `radius` is in radians."""
    return count * (2 * radius - math.sin(2 * radius)) / (2 * math.pi)


def radius_for_density(count: int, d: int, density: float) -> float:
    """Return the angular radius at which `count` equal caps in R^d total `density` times the sphere's area.

    The radius is in radians.
    """
    from scipy.special import betaincinv

    half = (d - 1) / 2
    return 2 * math.asin(math.sqrt(betaincinv(half, half, min(density / max(count, 1), 1))))


def ample_radius(count: int, d: int) -> float:
    """Return an angular radius in radians at which `count` randomly placed caps nearly always cover the sphere."""
    return radius_for_density(count, d, _AMPLE_DENSITY)


def distinct_rows(centers: Floats, sizes: Floats) -> Ints:
    """Return the sorted indices of the caps that do not exactly repeat an earlier cap's centre and size."""
    table = np.ascontiguousarray(np.column_stack([centers, sizes]) + 0.0)  # no negative zeros
    return np.sort(np.unique(table.view(f"V{table[0].nbytes}"), return_index=True)[1])


def spread_indices(n: int, count: int) -> Ints:
    """Return `count` indices spread over an array of length n, for sampling it.

    The steps follow the golden ratio, so they cannot coincide with a period in the data.
    """
    golden = (5**0.5 - 1) / 2
    return (np.arange(count) * golden % 1 * n).astype(np.intp)


def _squared(vectors: NDArray[Any]) -> NDArray[Any]:
    return np.asarray((vectors * vectors).sum(axis=-1, keepdims=True))
