"""Chooses the pole of inversion, the point from which a sphere and its caps are projected stereographically.

This is step 2 in Algorithm 4 of Petković, Pokrajac and Latecki. Any pole that is on no cap's rim gives the same answer
to whether the caps cover. But the choice affects the numerical accuracy, and how the projected caps look when drawn.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.engine.support import ties

# A pole this near a rim, as a share of the rim's radius, magnifies rounding to about 1e-11: well within TOLERANCE.
_NEAREST = 1e-5
_CAPS_TRIED = 6
_SCATTERED = 12
_MOST_UNFILTERED_CAPS = 5000
_WIDENINGS = 6  # rounds of the search for a point off the rims, each four times as wide as the last

# A candidate pole's score is the logarithm of its distance to the nearest rim, with these terms added or subtracted.
_IN_A_CAP = 100  # outweighs all else: with a pole in no cap, the recursion would end at once
_PULL_TO_TOP, _PULL_FROM_FOCUS = 0.2, 1.0  # penalties per square radian from the ideal position
_PULL_FROM_GAP = 0.3
_EACH_SCAN_STEP, _SCAN_STEPS = 0.7, 3  # a scan with a few steps shows more than one with none
_TIED_SCORE = 1e-6
_TIED_ANGLE = 1e-7  # the tolerance for angles from arccos, which loses half the digits


def choose_pole(caps: Constellation, away_from: ArrayLike | None = None) -> Floats:
    """Choose the point of the sphere from which to project the caps stereographically.

    The point is inside a cap if possible, and roughly opposite `away_from`. It is kept far from all rims, because a
    nearby rim would be hugely magnified.
    """
    if away_from is None:
        target, pull = np.eye(caps.dimension)[-1], _PULL_TO_TOP
    else:
        target, pull = -np.asarray(away_from, dtype=float), _PULL_FROM_FOCUS
    if not len(caps):
        return target
    candidates = _candidates(caps, target)
    clearances = _clearances(_near_any(caps, candidates), candidates)
    room = np.abs(clearances).min(axis=1)
    detour = np.arccos(np.clip(candidates @ target, -1, 1))
    score = np.log(room + 1e-300) - pull * detour**2 + _IN_A_CAP * (clearances.min(axis=1) < 0)
    best = ties.first_greatest(score, _TIED_SCORE)
    return candidates[best] if room[best] >= _NEAREST else off_the_rims(caps, candidates[best])


def off_the_rims(caps: Constellation, pole: Floats) -> Floats:
    """Move `pole`, the centre of a stereographic projection, slightly if it lies on a cap's rim.

    The new point is clear of all rims, and inside a cap if possible. A pole that is already clear is returned
    unchanged.
    """
    caps = _near_any(caps, pole[None], spare=4**_WIDENINGS * _NEAREST)
    needed = _NEAREST * np.sin(caps.angles) + 1e-14
    if np.all(np.abs(caps.clearances(pole)) >= needed):
        return pole
    reach = 4 * needed[np.abs(caps.clearances(pole)) < needed].max()
    best, most = pole, 0.0
    for _ in range(_WIDENINGS):
        candidates = _step(pole, _generic_directions(caps.dimension), reach)
        clearances = _clearances(caps, candidates)
        room = np.minimum((np.abs(clearances) / needed).min(axis=1), 1)
        clear_and_in_a_cap = (room == 1) & (clearances.min(axis=1) < 0)
        pick = ties.first_greatest(room + clear_and_in_a_cap, _TIED_SCORE)
        if room[pick] > most:
            best, most = candidates[pick], room[pick]
        if most == 1:
            break
        reach *= 4
    return best


def pole_before_gap(arcs: Constellation, focus: Floats) -> Floats:
    """Choose where to start scanning a circle for gaps between `arcs`, so as to meet the gap nearest `focus` first.

    The scan runs clockwise, so the start is put anticlockwise of that gap, with no other gap between them.
    """
    turn = 2 * np.pi
    if not len(arcs):
        return -focus
    origin = np.arctan2(focus[1], focus[0])
    lows = (np.arctan2(arcs.centers[:, 1], arcs.centers[:, 0]) - arcs.angles - origin) % turn
    order = np.argsort(lows, kind="stable")
    lows, highs = lows[order], (lows + 2 * arcs.angles)[order]
    # How far the arcs before each one reach, with those that come round from the last turn.
    reached = np.maximum.accumulate(np.append(highs.max() - turn, highs[:-1]))
    after_gap = np.flatnonzero(lows > reached)
    if not len(after_gap):
        return choose_pole(arcs, focus)
    from_focus = np.minimum(np.maximum(reached[after_gap], 0), turn - lows[after_gap])
    by_number = np.argsort(order[after_gap])
    first = after_gap[by_number[ties.first_least(from_focus[by_number])]]

    # Unroll the circle from that gap, and keep the arcs up to the next one.
    count = int(np.min((after_gap - first - 1) % len(arcs))) + 1
    rows = (first + np.arange(count)) % len(arcs)
    lows, highs = (ends[rows] + turn * (rows < first) for ends in (lows, highs))
    ends = np.sort(np.append(lows, highs))
    middles, room = (ends[1:] + ends[:-1]) / 2, np.diff(ends) / 2
    to_scan = np.searchsorted(np.sort(highs), middles)
    detour = middles - (lows[0] + np.pi)
    score = np.log(room + 1e-300) - _PULL_FROM_GAP * detour**2 + _EACH_SCAN_STEP * np.minimum(to_scan, _SCAN_STEPS)
    angle = origin + middles[ties.first_greatest(score, _TIED_SCORE)]
    return off_the_rims(arcs, np.array([np.cos(angle), np.sin(angle)]))


def _candidates(caps: Constellation, target: Floats) -> Floats:
    """Return candidates for the point from which to project the caps stereographically.

    The caller wants a point near `target` that is inside a cap and far from all rims. So the candidates are `target`,
    points around it, points in the caps nearest to it, and points in the widest cap.
    """
    scatter = _generic_directions(caps.dimension)
    misses = np.arccos(np.clip(caps.centers @ target, -1, 1)) - caps.angles
    nearest = ties.ascending(misses, within=_TIED_ANGLE)[:_CAPS_TRIED]
    rows = np.append(np.sort(nearest), ties.first_greatest(caps.angles, _TIED_ANGLE))
    centers, angles = caps.centers[rows], caps.angles[rows, None]
    starts = np.concatenate([centers, centers, centers, np.broadcast_to(target, scatter.shape)])
    headings = np.concatenate(
        [target + 0.01 * scatter[: len(rows)], scatter[: len(rows)], -scatter[: len(rows)], scatter]
    )
    spread = np.linspace(0.1, 0.8, _SCATTERED)[:, None]
    lengths = np.concatenate([0.6 * angles, 0.35 * angles, 0.7 * angles, spread])
    return np.concatenate([target[None], centers, _step(starts, headings, lengths)])


def _step(starts: Floats, headings: Floats, lengths: Floats | float) -> Floats:
    """Move each of the unit vectors `starts` by `lengths` radians, towards the matching vector in `headings`."""
    tangents = headings - np.sum(headings * starts, axis=-1, keepdims=True) * starts
    tangents /= np.linalg.norm(tangents, axis=-1, keepdims=True) + 1e-300
    points = np.cos(lengths) * starts + np.sin(lengths) * tangents
    return points / np.linalg.norm(points, axis=-1, keepdims=True)


def _near_any(caps: Constellation, points: Floats, spare: float = 0.0) -> Constellation:
    """Discard caps that are far from all the `points`, to speed up later tests.

    For each point, the result keeps every cap that contains the point, and the cap whose rim is nearest. That stays
    true if the points move by up to `spare` radians.
    """
    if len(caps) <= _MOST_UNFILTERED_CAPS:
        return caps
    near, widest = np.zeros(len(caps), dtype=bool), caps.angles.max()
    for point in points:
        products = caps.centers @ point
        reach = np.arccos(min(products.max(), 1)) + 2 * (widest + spare) + _TIED_ANGLE
        near |= products >= np.cos(min(reach, np.pi)) - 1e-15
    return caps.subset(near)


def _clearances(caps: Constellation, points: Floats) -> Floats:
    """Return the signed angles in radians from m points to the rims of n caps, as (m, n), negative inside a cap.

    A slower formula is used where arccos would be inaccurate.
    """
    products = points @ caps.centers.T
    point, cap = np.nonzero(np.abs(products) > 1 - 1e-10)
    distances = np.arccos(np.clip(products, -1, 1, out=products), out=products)
    distances[point, cap] = angle_between(points[point], caps.centers[cap])
    distances -= caps.angles
    return distances


@cache
def _generic_directions(dimension: int) -> Floats:
    """Return a fixed set of generic unit vectors in R^d, in opposite pairs."""
    half = np.sin(np.arange(1, _SCATTERED // 2 * dimension + 1) ** 2.0).reshape(-1, dimension)
    half /= np.linalg.norm(half, axis=1, keepdims=True)
    return np.concatenate([half, -half])
