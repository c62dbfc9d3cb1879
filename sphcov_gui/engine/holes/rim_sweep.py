"""Finds the arcs of each cap's rim on S² that no other cap covers, by one vectorised sweep around all rims."""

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
# Radians, some 100 roundings of an angle. A cap that sticks out of another by no more than this counts as inside it.
NESTING_SLACK = 1e-13
_MOST_CAPS_WITHOUT_HULL = 40  # up to here, trying every pair is quicker than a hull


class UncoveredArcs(NamedTuple):
    """The arcs of the caps' rims on S² that no other cap covers, as parallel arrays.

    Arc k lies on the rim of cap number cap[k], and runs from the azimuth start[k] to stop[k] about its centre. It
    starts where that rim leaves the cap before[k], and stops where the rim enters the cap after[k]. Both indices are -1
    if the whole rim is uncovered.
    """

    cap: Ints
    start: Floats
    stop: Floats
    before: Ints
    after: Ints


def rim_frames(centers: Floats) -> tuple[Floats, Floats]:
    """Return orthonormal tangent vectors u and v at each cap's centre on S², with u × v = centre.

    Azimuths around the cap are measured from u towards v. The method is the branchless one of Duff et al. (2017).
    """
    x, y, z = centers.T
    sign = np.where(z < 0, -1.0, 1.0)
    k = -1 / (sign + z)
    u = np.stack([1 + sign * x * x * k, sign * x * y * k, -sign * x], axis=1)
    return u, np.stack([x * y * k, sign + y * y * k, -y], axis=1)


def rim_points(centers: Floats, angles: Floats, phi: Floats) -> Floats:
    """Return one point on the rim of each cap on S², at the azimuth `phi` about the cap's centre.

    Azimuths are in radians, anticlockwise from an arbitrary direction that depends only on the centre.
    """
    u, v = rim_frames(centers)
    outward = np.cos(phi)[:, None] * u + np.sin(phi)[:, None] * v
    return np.cos(angles)[:, None] * centers + np.sin(angles)[:, None] * outward


def bearing(centers: Floats, points: Floats) -> Floats:
    """Return the azimuth of points[k] about centers[k] on S², for each k.

    Azimuths are in radians, anticlockwise from an arbitrary direction that depends only on the centre.
    """
    u, v = rim_frames(centers)
    offset = points - np.sign(dots(centers, points))[:, None] * centers  # exact for a point near the axis
    return np.arctan2(dots(offset, v), dots(offset, u))


def uncovered_arcs(caps: Constellation, true_angles: Floats, monitor: Monitor) -> UncoveredArcs:
    """Return the arcs of the caps' rims on S² that no other cap covers, sorted by cap. No two caps may be equal.

    To decide which arcs exist, the caps are grown slightly, so that rounding leaves no gap between tangent caps. The
    ends of the arcs are then computed from `true_angles`, the caps' exact angular radii.
    """
    none = np.empty(0, np.intp)
    found = [UncoveredArcs(none, np.empty(0), np.empty(0), none, none)]
    if len(caps) and caps.angles.max() < np.pi - TOLERANCE:
        # Growing the caps also keeps a point where many rims meet from passing for a hole.
        for rims, rim, other in _candidate_pairs(caps.grown(TOLERANCE), monitor):
            found.append(_sweep(caps, true_angles, rims, rim, other))
    uncovered = _joined(found)
    order = np.lexsort((uncovered.start, uncovered.cap))
    return UncoveredArcs._make(column[order] for column in uncovered)


def _joined(parts: list[UncoveredArcs]) -> UncoveredArcs:
    return UncoveredArcs._make(np.concatenate(columns) for columns in zip(*parts, strict=True))


def _candidate_pairs(caps: Constellation, monitor: Monitor) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Find the pairs of caps on S² in which the second cap may cover part of the first cap's rim.

    Yields batches of three arrays of cap indices. The first array lists the caps that the batch deals with, omitting
    any whose rim is known to be covered. The other two hold the first and the second cap of each pair.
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
    """For each cap whose index is in `rims`, find the other caps that overlap it.

    Yields batches (done, first, second) of cap indices. `done` lists the caps that the batch deals with. Each first[k]
    is one of them, and overlaps second[k].
    """
    for batch, row, other in intersecting_pairs(caps.subset(rims), caps, monitor):
        distinct = rims[row] != other
        yield rims[batch], rims[row[distinct]], other[distinct]


def rim_coverage(own: Floats, other: Floats, apart: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For pairs of caps, test how much of the first cap's rim the second cap covers.

    Returns two masks: where it covers the whole rim, and where it covers any of the rim. `own` and `other` are the
    angular radii of the first and second caps, and `apart` is the angle between their centres. Both caps are first
    grown slightly, to allow for rounding.
    """
    total = own + other + 2 * TOLERANCE
    return (own - other + apart <= NESTING_SLACK) | (total + apart >= TURN), (total > apart) & (
        other - own + apart > NESTING_SLACK
    )


def half_width(own: Floats, other: Floats, apart: Floats, growth: float) -> Floats:
    """For two overlapping caps on S², measure the arc of the first cap's rim that the second cap covers.

    Returns half the angle that this arc spans about the first cap's centre. `own` and `other` are the caps' angular
    radii, which are both increased by `growth`. `apart` is the angle between the centres.
    """
    total = own + other + 2 * growth
    # The half-angle formula stays accurate when the rims are nearly tangent.
    above = np.sin((other - own + apart) / 2) * np.sin(np.maximum(total - apart, 0) / 2)
    below = np.sin((own - other + apart) / 2) * np.sin((total + apart) / 2)
    return 2 * np.arctan2(np.sqrt(np.maximum(above, 0)), np.sqrt(np.maximum(below, 0)))


def grown_crossings(caps: Constellation, rim: Ints, other: Ints, side: int) -> Floats:
    """Return, for each k, a point of S² where the rims of the caps with the indices rim[k] and other[k] cross.

    Going anticlockwise, the first cap's rim enters the second cap and then leaves it. `side` is -1 for the entry and 1
    for the exit. Both caps are first grown slightly, so that the two points differ even for tangent caps.
    """
    centers, own, others = caps.centers[rim], caps.angles[rim], caps.centers[other]
    half = half_width(own, caps.angles[other], angle_between(centers, others), TOLERANCE)
    return rim_points(centers, own + TOLERANCE, bearing(centers, others) + side * half)


def _sweep(caps: Constellation, true_angles: Floats, rims: Ints, rim: Ints, other: Ints) -> UncoveredArcs:
    """Return the uncovered arcs on the rims of some caps on S². `rims` holds the indices of those caps.

    For each k, the cap other[k] may cover part of the rim of the cap rim[k]. No other pairs are tested. Which arcs
    exist is decided with the caps slightly grown, to allow for rounding. The arcs' ends are then computed from
    `true_angles`, the caps' exact angular radii.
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
