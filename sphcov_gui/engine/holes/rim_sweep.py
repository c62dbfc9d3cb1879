"""Finds the arcs of each rim that no other cap covers, in d = 3, by one vectorised sweep around all the rims."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.groups import dots
from sphcov_gui.engine.holes.nearby import intersecting_pairs
from sphcov_gui.engine.holes.polytope import TINY_CAP, facet_neighbours
from sphcov_gui.engine.monitor import Monitor

TURN = 2 * np.pi
NESTING_SLACK = 1e-13  # a cap that sticks out of another by no more is inside it: some 100 roundings of an angle
_MOST_CAPS_WITHOUT_HULL = 40  # up to here, trying every pair is quicker than a hull


class UncoveredArcs(NamedTuple):
    """The uncovered arcs of cap rims on S². Each lies on the rim of `cap`, from the azimuth `start` to `stop`.

    At those ends the rim leaves the cap `before` and enters the cap `after`. Both are -1 for a whole circle.
    """

    cap: Ints
    start: Floats
    stop: Floats
    before: Ints
    after: Ints


def rim_frames(centers: Floats) -> tuple[Floats, Floats]:
    """Return orthonormal tangents u and v at each cap centre on S², with u × v = centre.

    Azimuths on the cap's rim are measured in these axes. The method is that of Duff et al. (2017), which has no
    branches.
    """
    x, y, z = centers.T
    sign = np.where(z < 0, -1.0, 1.0)
    k = -1 / (sign + z)
    u = np.stack([1 + sign * x * x * k, sign * x * y * k, -sign * x], axis=1)
    return u, np.stack([x * y * k, sign + y * y * k, -y], axis=1)


def rim_points(centers: Floats, angles: Floats, phi: Floats) -> Floats:
    """Return the point at the azimuth `phi` on the rim of each cap of S², measured in the axes of `rim_frames`."""
    u, v = rim_frames(centers)
    outward = np.cos(phi)[:, None] * u + np.sin(phi)[:, None] * v
    return np.cos(angles)[:, None] * centers + np.sin(angles)[:, None] * outward


def bearing(centers: Floats, points: Floats) -> Floats:
    """Return the azimuth of each point around its centre, in radians, measured in the axes of `rim_frames`."""
    u, v = rim_frames(centers)
    offset = points - np.sign(dots(centers, points))[:, None] * centers  # exact for a point near the axis
    return np.arctan2(dots(offset, v), dots(offset, u))


def uncovered_arcs(caps: Constellation, true_angles: Floats, monitor: Monitor) -> UncoveredArcs:
    """Return the arcs of the rims of distinct caps that no other cap covers, sorted by cap.

    Which arcs exist is decided with every cap wider by TOLERANCE, so that rims that touch do close a passage and a
    point where many rims meet is no hole. Their ends are then put where the rims cross at `true_angles`.
    """
    none = np.empty(0, np.intp)
    found = [UncoveredArcs(none, np.empty(0), np.empty(0), none, none)]
    if len(caps) and caps.angles.max() < np.pi - TOLERANCE:
        for rims, rim, other in _candidate_pairs(caps.grown(TOLERANCE), monitor):
            found.append(_sweep(caps, true_angles, rims, rim, other))
    uncovered = _joined(found)
    order = np.lexsort((uncovered.start, uncovered.cap))
    return UncoveredArcs._make(column[order] for column in uncovered)


def _joined(parts: list[UncoveredArcs]) -> UncoveredArcs:
    return UncoveredArcs._make(np.concatenate(columns) for columns in zip(*parts, strict=True))


def _candidate_pairs(caps: Constellation, monitor: Monitor) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Find which caps on S² may cover parts of which rims. Yields batches of three arrays of cap indices.

    They are the rims that may be partly uncovered, then the rim and the other cap of each pair that must be tested.
    """
    sizeable = np.flatnonzero(caps.angles > TINY_CAP)
    edges = facet_neighbours(caps.subset(sizeable), monitor) if len(sizeable) > _MOST_CAPS_WITHOUT_HULL else None
    if edges is None:
        yield from _overlaps(caps, np.arange(len(caps)), monitor)
        return
    rims, rim, other = (sizeable[part] for part in edges)
    # Qhull cannot resolve tiny caps, so they and the caps that they touch are paired with every cap that they meet.
    direct = caps.angles <= TINY_CAP
    for batch in _overlaps(caps, np.flatnonzero(direct), monitor):
        yield batch
        direct[batch[2]] = True
    yield from _overlaps(caps, rims[direct[rims]], monitor)
    yield rims[~direct[rims]], rim[~direct[rim]], other[~direct[rim]]


def _overlaps(caps: Constellation, rims: Ints, monitor: Monitor) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Find the caps that overlap the caps with the indices `rims`. Yields batches of three arrays of cap indices.

    They are some of `rims`, then the two caps of each overlapping pair, with the one from `rims` first.
    """
    for batch, row, other in intersecting_pairs(caps.subset(rims), caps, monitor):
        distinct = rims[row] != other
        yield rims[batch], rims[row[distinct]], other[distinct]


def rim_coverage(own: Floats, other: Floats, apart: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For pairs of caps, return whether the second covers all of the first one's rim, and whether it covers any of it.

    `own` and `other` are the two caps' angles, and `apart` the angle between their centres. Both caps count as wider
    by TOLERANCE.
    """
    total = own + other + 2 * TOLERANCE
    return (own - other + apart <= NESTING_SLACK) | (total + apart >= TURN), (total > apart) & (
        other - own + apart > NESTING_SLACK
    )


def half_width(own: Floats, other: Floats, apart: Floats, growth: float) -> Floats:
    """Return half the angular length of the arc of a rim that another cap covers, with both caps grown by `growth`.

    `own` and `other` are their angles, and `apart` their distance. The half-angle formula is accurate at tangency.
    """
    total = own + other + 2 * growth
    above = np.sin((other - own + apart) / 2) * np.sin(np.maximum(total - apart, 0) / 2)
    below = np.sin((own - other + apart) / 2) * np.sin((total + apart) / 2)
    return 2 * np.arctan2(np.sqrt(np.maximum(above, 0)), np.sqrt(np.maximum(below, 0)))


def grown_crossings(caps: Constellation, rim: Ints, other: Ints, side: int) -> Floats:
    """Return the points where the rim of cap rim[k] leaves (`side` 1) or enters (`side` -1) cap other[k], on S².

    Both caps are first grown by TOLERANCE. Otherwise two caps that touch would give the same point for both sides.
    """
    centers, own, others = caps.centers[rim], caps.angles[rim], caps.centers[other]
    half = half_width(own, caps.angles[other], angle_between(centers, others), TOLERANCE)
    return rim_points(centers, own + TOLERANCE, bearing(centers, others) + side * half)


def _sweep(caps: Constellation, true_angles: Floats, rims: Ints, rim: Ints, other: Ints) -> UncoveredArcs:
    """Return the uncovered arcs on the rims of the caps with the indices `rims`.

    Each pair (rim[k], other[k]) is one of those caps and a cap that may cover part of its rim. The arcs end where
    the rims cross when the caps have `true_angles`, which exclude the tolerance.
    """
    own, far = caps.angles[rim], caps.angles[other]
    apart = angle_between(caps.centers[rim], caps.centers[other])
    buries, crosses = rim_coverage(own, far, apart)
    buried = np.zeros(len(caps), bool)
    buried[rim[buries]] = True
    crossing = crosses & ~buried[rim]
    rim, other, own, far, apart = rim[crossing], other[crossing], own[crossing], far[crossing], apart[crossing]
    whole = ~buried
    whole[rim] = False
    loose = rims[whole[rims]]
    none = np.full(len(loose), -1)
    circles = UncoveredArcs(loose, np.zeros(len(loose)), np.full(len(loose), TURN), none, none)
    if not len(rim):
        return circles

    # Each crossing cap covers its rim from `low` to `high`.
    half = half_width(own, far, apart, TOLERANCE)
    low = (bearing(caps.centers[rim], caps.centers[other]) - half) % TURN
    order = np.lexsort((low, rim))
    rim, other, apart, half, low = rim[order], other[order], apart[order], half[order], low[order]
    high = low + 2 * half
    # The running maximum of `high` within each rim, taken on ranks so that no digit is lost.
    by_high = np.lexsort((high, rim))
    rank = np.empty_like(by_high)
    rank[by_high] = np.arange(len(rim))
    leader = by_high[np.maximum.accumulate(rank)]
    # `front` is how far the earlier intervals cover the rim, including the last one if it wraps around.
    last = leader[np.searchsorted(rim, rim, side="right") - 1]
    previous = np.roll(leader, 1)
    wraps = (np.diff(rim, prepend=-1) != 0) | (high[last] - TURN > high[previous])
    front = np.where(wraps, high[last] - TURN, high[previous])
    bare = np.flatnonzero(low > front)
    before, after = np.where(wraps, last, previous)[bare], bare

    ends = np.stack([before, after])
    slack = half[ends] - half_width(true_angles[rim[ends]], true_angles[other[ends]], apart[ends], 0)
    start = front[bare] - slack[0]
    length = np.minimum(low[bare] + slack[1] - start, TURN)
    start %= TURN
    stop = np.maximum(start + length, np.nextafter(start, np.inf))
    partial_arcs = UncoveredArcs(rim[bare], start, stop, other[before], other[after])
    return _joined([circles, partial_arcs])
