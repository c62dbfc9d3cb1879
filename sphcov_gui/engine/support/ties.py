"""Tie-breaking rules, so that what the user sees does not depend on rounding, which differs between processors.

Values that differ by at most `RESOLUTION` (1e-10) count as equal. Among equal values, the lowest index wins.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints, angle_between

SAME_PLACE = 1e-7
"""The angle in radians within which two computed positions of the point farthest from the caps count as equal.

It is fairly large, because the distance from the caps can be nearly flat around its maximum.
"""

_MOST_TABLE_ENTRIES = 1 << 21  # entries of the table of point-to-cap distances that are held at once
_MOST_CAPS_WITHOUT_TREE = 1000  # up to this many caps are tried one by one, without a k-d tree
_MOST_POINTS_WITHOUT_TREE = 32  # for up to this many points, a scan of all the caps costs less than a k-d tree
_COSINE_ERROR = 1e-12  # well above the rounding error of a cosine
_FLAT_COSINE = 1 - 1e-6  # above this cosine, arccos is too inaccurate


def first_greatest(values: ArrayLike, within: float = RESOLUTION) -> int:
    """Return the first index whose value is no more than `within` below the maximum: an `argmax` with a tolerance."""
    array = np.asarray(values, dtype=float)
    return int(np.argmax(array >= array.max() - within))


def first_least(values: ArrayLike, within: float = RESOLUTION) -> int:
    """Return the first index whose value is no more than `within` above the minimum: an `argmin` with a tolerance."""
    return first_greatest(-np.asarray(values, dtype=float), within)


def ascending(values: ArrayLike, keys: Sequence[tuple[float, ...]] | None = None, within: float = RESOLUTION) -> Ints:
    """Return the indices that sort `values`.

    Values that differ by at most `within` are ordered by `keys`, or by index.
    """
    array = np.asarray(values, dtype=float)
    order = np.argsort(array)  # equal values fall in one group, so the quicker, unstable sort will do
    if len(order) < 2:
        return order
    sorted_values = array[order]
    starts_group = sorted_values[1:] > sorted_values[:-1] + within
    groups_in_order = np.concatenate([[0], np.cumsum(starts_group)])
    if keys is None:
        return np.sort(groups_in_order * len(order) + order) % len(order)
    group = np.empty(len(order), dtype=np.intp)
    group[order] = groups_in_order
    return np.array(sorted(range(len(order)), key=lambda index: (group[index], keys[index])), dtype=np.intp)


def nearest_caps(caps: Constellation, point: Floats) -> tuple[int, ...]:
    """Return the sorted indices of the caps that tie for nearest to `point`.

    The tuple serves as a sort key, to order points that are equally far from the caps.
    """
    clearances = caps.clearances(point)
    return tuple(np.flatnonzero(clearances <= clearances.min(initial=np.pi) + RESOLUTION).tolist())


def preferred_direction(d: int) -> Floats:
    """Return a fixed, generic unit vector in R^d for breaking ties: the point that lies farthest along it wins."""
    direction = np.sqrt(np.pi + np.arange(d))
    return np.asarray(direction / np.linalg.norm(direction))


def first_deepest(caps: Constellation, points: Floats, depth: float) -> Floats | None:
    """Choose one of several `points` that tie for farthest from the caps, by a rule that rounding cannot affect.

    `depth` is the tied distance to the nearest cap, in radians. A point that is closer than that to a cap is ignored,
    and the result is None if all are. Each remaining point has one or more nearest caps, and the point with the lowest
    such cap indices wins.
    """
    # No point may be farther than `depth`. There can be millions of points, so not all of them are ranked.
    if len(caps) > _MOST_CAPS_WITHOUT_TREE and len(points) <= _MOST_POINTS_WITHOUT_TREE:
        caps = _in_reach(caps, points, depth)
    winners: list[tuple[tuple[int, ...], Floats]] = []
    rows = max(_MOST_TABLE_ENTRIES // max(len(caps), 1), 1)
    points, bordering = _candidates(caps, points, depth)
    for cap in bordering:
        if winners and min(key[0] for key, _ in winners) < cap:
            break
        beside = _clearance_table(caps.subset([cap]), points)[:, 0] <= depth + RESOLUTION
        ranked, points = points[beside], points[~beside]
        for start in range(0, len(ranked), rows):
            winners += _with_least_key(caps, ranked[start : start + rows], depth)
    if not winners:
        return None
    least = min(key for key, _ in winners)
    alike = np.vstack([found for key, found in winners if key == least])
    return np.asarray(alike[first_greatest(alike @ preferred_direction(caps.dimension), within=SAME_PLACE)])


def _in_reach(caps: Constellation, points: Floats, depth: float) -> Constellation:
    """Return a subset of the caps that includes every cap within `depth` radians of any of the `points`.

    The caps keep their order.
    """
    least_cosine = np.cos(min(caps.angles.max() + depth + SAME_PLACE, np.pi)) - _COSINE_ERROR
    near = np.zeros(len(caps), dtype=bool)
    for point in points:
        near |= caps.centers @ point >= least_cosine
    return caps.subset(np.flatnonzero(near))


def _candidates(caps: Constellation, points: Floats, depth: float) -> tuple[Floats, Iterable[int]]:
    """Cheaply shortlist the points that may be at least `depth` radians from every cap.

    Returns the shortlisted points, and the indices of the caps that may be within `depth` of one of them.
    """
    n, d = caps.centers.shape
    if n <= min(len(points), _MOST_CAPS_WITHOUT_TREE):  # then most caps are near some point anyway
        return points, range(n)
    if len(points) * n <= _MOST_TABLE_ENTRIES:
        return points, np.flatnonzero((_clearance_table(caps, points) <= depth + RESOLUTION).any(axis=0)).tolist()
    from scipy.spatial import KDTree

    around = KDTree(caps.centers, balanced_tree=False).query(points, k=[1] if caps.equal_angles else 2 * d)[1]
    clearances = angle_between(points[:, None], caps.centers[around]) - caps.angles[around]
    points = points[clearances.min(axis=1) >= depth - RESOLUTION]
    if not len(points):
        return points, []
    farthest = caps.angles.max() + depth + SAME_PLACE  # an angle, which also bounds the chord
    chords = KDTree(points, balanced_tree=False).query(caps.centers, distance_upper_bound=farthest)[0]
    borders = 2 * np.arcsin(np.minimum(chords / 2, 1)) - caps.angles <= depth + SAME_PLACE
    return points, np.flatnonzero(borders & np.isfinite(chords)).tolist()


def _with_least_key(caps: Constellation, points: Floats, depth: float) -> list[tuple[tuple[int, ...], Floats]]:
    """Choose among `points` that tie for farthest from the caps, by the indices of each point's nearest caps.

    `depth` is the tied distance to the nearest cap, in radians. A point's key is the sorted tuple of its nearest caps'
    indices, and the lexicographically least key wins. Returns [(that key, the points that have it)], or [] if every
    point is closer than `depth` to a cap.
    """
    table = _clearance_table(caps, points)
    depths = table.min(axis=1, keepdims=True)
    ties = depths[:, 0] >= depth - RESOLUTION
    if not ties.any():
        return []
    points, near = points[ties], (table <= depths + RESOLUTION)[ties]
    key = []
    for cap in np.flatnonzero(near.any(axis=0)).tolist():
        has = near[:, cap]
        if not has.any():
            continue
        key.append(cap)
        points, near = points[has], near[has]
        ended = ~near[:, cap + 1 :].any(axis=1)  # a tuple sorts before the longer ones that start with it
        if ended.any():
            return [(tuple(key), points[ended])]
    raise AssertionError("every key ends")


def _clearance_table(caps: Constellation, points: Floats) -> Floats:
    """Return the signed angles in radians from m points to the rims of n caps, as (m, n), negative inside a cap."""
    cosines = points @ caps.centers.T
    angles = np.arccos(cosines.clip(-1, 1))
    row, column = np.nonzero(np.abs(cosines) > _FLAT_COSINE)
    angles[row, column] = angle_between(points[row], caps.centers[column])
    return np.asarray(angles - caps.angles)
