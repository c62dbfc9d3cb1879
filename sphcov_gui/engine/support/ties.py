"""The one rule for ties, so that no choice the user sees hangs on rounding, which differs between processors.

Values within the resolution of each other are equal. Among equals, the lowest cap numbers win.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints, angle_between

SAME_PLACE = 1e-7
"""Radians. Two findings of one summit are nearer than this, even if it is flat."""

_TABLE = 1 << 21  # clearances held at once
_FEW_CAPS = 1000  # that can be tried in turn, without a tree to say which border a point
_FEW_POINTS = 32  # for each of which a pass over the caps costs less than that tree
_COSINE_ERROR = 1e-12  # well above its rounding
_FLAT_COSINE = 1 - 1e-6  # beyond this, arccos has lost digits that count


def first_greatest(values: ArrayLike, within: float = RESOLUTION) -> int:
    """The first index whose value ties for the greatest: `argmax` for values that are listed by cap number."""
    array = np.asarray(values, dtype=float)
    return int(np.argmax(array >= array.max() - within))


def first_least(values: ArrayLike, within: float = RESOLUTION) -> int:
    """The first index whose value ties for the least."""
    return first_greatest(-np.asarray(values, dtype=float), within)


def ascending(values: ArrayLike, keys: Sequence[tuple[float, ...]] | None = None, within: float = RESOLUTION) -> Ints:
    """The indices that sort the values. Values that tie go in the order of their `keys`, or else of their indices."""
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
    """The caps that tie for nearest to the point, in order: the key by which equally deep points are ranked."""
    clearances = caps.clearances(point)
    return tuple(np.flatnonzero(clearances <= clearances.min(initial=np.pi) + RESOLUTION).tolist())


def preferred_direction(d: int) -> Floats:
    """Of two points with the same nearest caps, the one farther this way wins. It lines up with nothing in use."""
    direction = np.sqrt(np.pi + np.arange(d))
    return np.asarray(direction / np.linalg.norm(direction))


def first_deepest(caps: Constellation, points: Floats, depth: float) -> Floats | None:
    """Of the points (m, d) that tie with `depth`, the one with the least `nearest_caps`. None if none ties.

    No point may be deeper than that. There can be millions, so only those beside the lowest caps are ranked.
    """
    if len(caps) > _FEW_CAPS and len(points) <= _FEW_POINTS:
        caps = _in_reach(caps, points, depth)
    winners: list[tuple[tuple[int, ...], Floats]] = []
    rows = max(_TABLE // max(len(caps), 1), 1)
    points, bordering = _sifted(caps, points, depth)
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
    """In order, at least the caps that come as near as `depth` to one of the points."""
    least_cosine = np.cos(min(caps.angles.max() + depth + SAME_PLACE, np.pi)) - _COSINE_ERROR
    near = np.zeros(len(caps), dtype=bool)
    for point in points:
        near |= caps.centers @ point >= least_cosine
    return caps.subset(np.flatnonzero(near))


def _sifted(caps: Constellation, points: Floats, depth: float) -> tuple[Floats, Iterable[int]]:
    """At least the points that tie with `depth`, and in order at least the caps that come that near to one of them."""
    n, d = caps.centers.shape
    if n <= min(len(points), _FEW_CAPS):  # then most caps do
        return points, range(n)
    if len(points) * n <= _TABLE:
        return points, np.flatnonzero((_clearance_table(caps, points) <= depth + RESOLUTION).any(axis=0)).tolist()
    from scipy.spatial import KDTree

    around = KDTree(caps.centers, balanced_tree=False).query(points, k=[1] if caps.equal_angles else 2 * d)[1]
    clearances = angle_between(points[:, None], caps.centers[around]) - caps.angles[around]
    points = points[clearances.min(axis=1) >= depth - RESOLUTION]
    if not len(points):
        return points, []
    farthest = caps.angles.max() + depth + SAME_PLACE  # a chord is shorter still
    chords = KDTree(points, balanced_tree=False).query(caps.centers, distance_upper_bound=farthest)[0]
    borders = 2 * np.arcsin(np.minimum(chords / 2, 1)) - caps.angles <= depth + SAME_PLACE
    return points, np.flatnonzero(borders & np.isfinite(chords)).tolist()


def _with_least_key(caps: Constellation, points: Floats, depth: float) -> list[tuple[tuple[int, ...], Floats]]:
    """The least `nearest_caps` of the points that tie with `depth`, and the points that have it. Empty if none ties."""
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
        ended = ~near[:, cap + 1 :].any(axis=1)  # a key that stops here comes before those that go on
        if ended.any():
            return [(tuple(key), points[ended])]
    raise AssertionError("every key ends")


def _clearance_table(caps: Constellation, points: Floats) -> Floats:
    """(m, n): `caps.clearances` of each point."""
    cosines = points @ caps.centers.T
    angles = np.arccos(cosines.clip(-1, 1))
    row, column = np.nonzero(np.abs(cosines) > _FLAT_COSINE)
    angles[row, column] = angle_between(points[row], caps.centers[column])
    return np.asarray(angles - caps.angles)
