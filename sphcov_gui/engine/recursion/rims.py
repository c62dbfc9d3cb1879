"""Intersects caps with another cap's rim, and finds caps that are nested or that share a rim.

These are steps in checking that other caps cover each cap's rim. See equation 18 and Theorem 7 of Petković, Pokrajac
and Latecki.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.recursion.inversion import InvertedCaps, directions

_ROUNDS = 8  # rounds of merging equal rims. Any that are left unmerged cost only time


def cut_on_rim(images: InvertedCaps, i: int) -> tuple[Floats, Floats]:
    """Intersect every cap with the rim of cap i, working on the caps' images under stereographic projection.

    Each of the `images` is a ball or the exterior of a ball. The results are caps on a unit sphere of one dimension
    less, returned as (n, d-1) centres and (n,) angular radii. The radius is π for a cap that contains the whole rim,
    and 0 for a cap that misses it. It is also 0 for cap i and its duplicates, because equal caps must not count as
    covering each other's rims.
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
    # An angle of π is the paper's Case 2a, and an angle of 0 is its Case 2b.
    angles = 2 * np.arctan2(np.where(is_exterior, above, below), np.where(is_exterior, below, above))
    angles[(below == 0) & (above == 0) & (is_exterior != is_exterior[i])] = np.pi
    centers = directions(offsets, d) * np.where(is_exterior, -1.0, 1.0)[:, None]
    concentric = (angles == np.pi) & (d < RESOLUTION * r_i)
    centers[concentric] = np.eye(centers.shape[1])[0]  # any centre will do, so rounding must not pick it
    return centers, angles


def nested_with(caps: Constellation, i: int, within: float) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Return two boolean masks: the caps that lie inside cap i, and the caps that contain cap i.

    `within` is the tolerance in radians. Cap i and its duplicates are in neither mask.
    """
    apart = angle_between(caps.centers, caps.centers[i])
    wider = caps.angles - caps.angles[i]
    nested = (apart <= np.abs(wider) + within) & (np.abs(wider) > 10 * within)
    return nested & (wider < 0), nested & (wider > 0)


def shared_rims(caps: Constellation, within: float) -> tuple[Ints, tuple[int, int] | None]:
    """Find caps that have the same rim, up to the tolerance `within`. Such caps are equal or complementary.

    Returns two things. The first gives, for each cap, the index of the first cap equal to it, which is often its own
    index. The second is the indices of one complementary pair, or None. The time is O(n log n).
    """
    points = np.column_stack([caps.centers, caps.angles - np.pi / 2])
    weights = np.sin(np.arange(1, points.shape[1] + 1) ** 2.0)
    keys = np.abs(points @ weights) / np.linalg.norm(weights)
    first = np.arange(len(caps))
    complementary = None
    rows = np.argsort(keys)
    # A cap is coded as the vector (centre, angle - 90°), so its complement is minus that. The key is the absolute value
    # of a fixed projection, so sorting puts both kinds of partner together. A run of near keys may mix several groups,
    # and each round takes one out.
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
