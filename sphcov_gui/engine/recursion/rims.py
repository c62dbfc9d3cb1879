"""How caps meet each other's rims: they intersect them (eq. 18), or share them (the proviso of Theorem 7)."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.recursion.inversion import InvertedCaps, directions

_ROUNDS = 8  # rounds of merging equal rims. Any that are left unmerged cost only time


def cut_on_rim(images: InvertedCaps, i: int) -> tuple[Floats, Floats]:
    """Intersect the inverted caps `images`, which are balls or their exteriors, with the boundary sphere of image i.

    Returns the results as caps on a unit sphere: (n, d-1) centres and (n,) angles. An image that contains that whole
    boundary gives π (the paper's Case 2a). One that misses it gives 0 (Case 2b), as does any image with the very
    same boundary and side, i included: equal caps must not cover each other's rims.
    """
    offsets = images.centers - images.centers[i]
    d = np.linalg.norm(offsets, axis=1)
    r_i, r_j = images.radii[i], images.radii

    # Eq. 18 is the law of cosines, theta = (r_i² + d² - r_j²)/(2 r_i d). These are 1 - theta and 1 + theta, times
    # 2 r_i d. In factors they keep their digits when rims nearly touch or coincide, and need no case for d = 0.
    below = np.maximum((d + (r_j - r_i)) * (r_i + (r_j - d)), 0)
    above = np.maximum((d - (r_j - r_i)) * (r_i + r_j + d), 0)
    below, above = np.sqrt(below), np.sqrt(above)

    # The exterior of a ball cuts the complement of what the ball would: the centre and theta are negated, once.
    is_exterior = images.is_exterior
    angles = 2 * np.arctan2(np.where(is_exterior, above, below), np.where(is_exterior, below, above))
    angles[(below == 0) & (above == 0) & (is_exterior != is_exterior[i])] = np.pi
    centers = directions(offsets, d) * np.where(is_exterior, -1.0, 1.0)[:, None]
    concentric = (angles == np.pi) & (d < RESOLUTION * r_i)
    centers[concentric] = np.eye(centers.shape[1])[0]  # any centre will do, so rounding must not pick it
    return centers, angles


def nested_with(caps: Constellation, i: int, within: float) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Return masks of the caps inside cap i and of those that contain it, to `within` radians. Its equals are in
    neither.
    """
    apart = angle_between(caps.centers, caps.centers[i])
    wider = caps.angles - caps.angles[i]
    nested = (apart <= np.abs(wider) + within) & (np.abs(wider) > 10 * within)
    return nested & (wider < 0), nested & (wider > 0)


def shared_rims(caps: Constellation, within: float) -> tuple[Ints, tuple[int, int] | None]:
    """Find caps with the same rim. Returns each cap's first duplicate (often itself), and a complementary pair or None.

    A cap is the point (centre, angle - 90°) and its complement is minus that. Sorting by the size of one projection
    brings both kinds of partner together in O(n log n).
    """
    points = np.column_stack([caps.centers, caps.angles - np.pi / 2])
    weights = np.sin(np.arange(1, points.shape[1] + 1) ** 2.0)
    keys = np.abs(points @ weights) / np.linalg.norm(weights)
    first = np.arange(len(caps))
    complementary = None
    rows = np.argsort(keys)
    # A run of near keys may mix several groups, and each round takes one out.
    for _ in range(_ROUNDS):
        breaks = np.diff(keys[rows], prepend=-np.inf) > within
        crowded = ~(breaks & np.append(breaks[1:], True))  # a row that is alone in its run has no partner
        if not crowded.any():
            break
        rows, breaks = rows[crowded], breaks[crowded]
        leaders = np.minimum.reduceat(rows, np.flatnonzero(breaks))[np.cumsum(breaks) - 1]
        same = np.linalg.norm(points[rows] - points[leaders], axis=1) <= within
        opposite = np.linalg.norm(points[rows] + points[leaders], axis=1) <= within
        first[rows[same]] = leaders[same]
        if complementary is None and opposite.any():
            complementary = min(zip(leaders[opposite].tolist(), rows[opposite].tolist(), strict=True))
        rows = rows[~same]
    return first, complementary
