"""Splits a simple polygon on S² into convex pieces, by ear clipping and then merging the triangles.

Of the two areas that the outline bounds, the smaller is the polygon. That area contains no great circle, so it always
has an ear to clip.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.region.piece import EDGE, SHARP, Piece

MAX_CORNERS = 5_000

_STRAIGHT = 1e-14  # radians: three corners this near one great circle are on it
_OPPOSITE = 1e-6  # radians: corners this nearly opposite do not say which great circle joins them
_LONGEST_MERGED = 3.0  # radians: edges in line are joined up to this length, well short of opposite ends
_HALVED = 1e-9  # steradians: sides this near in area cannot be told apart


def convex_pieces(corners: Floats) -> tuple[tuple[Piece, ...], float]:
    """Split a polygon on S² into convex pieces. Returns the pieces, and the polygon's fraction of the sphere's area.

    `corners` holds the polygon's vertices as (k, 3) unit vectors.
    """
    if len(corners) > MAX_CORNERS:
        raise ValueError(f"the polygon has {len(corners):,} corners, past the limit of {MAX_CORNERS:,}")
    numbers = np.flatnonzero(angle_between(corners, np.roll(corners, -1, axis=0)) > EDGE)  # a repeat adds nothing
    if len(numbers) < 3:
        raise ValueError("the region is empty: a polygon needs at least 3 different corners")
    corners = corners[numbers]
    _check_simple(corners, numbers + 1)
    turning = _turns(corners).sum()  # 2π less the area on the left
    if abs(turning) < _HALVED:
        raise ValueError("the polygon cuts the sphere into equal halves, so neither is its inside. Use a cap or a band")
    if turning < 0:
        corners = corners[::-1]
    triangles = _clip_ears(corners)
    a, b, c = corners[np.array(triangles).T]
    area = 2 * np.arctan2(_volume(a, b, c), 1 + (a * b + b * c + c * a).sum(axis=1)).sum()
    pieces = tuple(_piece(_without_straight(corners[ring])) for ring in _join(corners, triangles))
    return pieces, float(area / (4 * np.pi))


def _volume(a: Floats, b: Floats, c: Floats) -> Floats:
    """Return the determinant of three unit vectors, computed from differences to stay accurate for a small triangle."""
    return np.asarray((np.cross(b - a, c - a) * a).sum(axis=-1))


def _side(a: Floats, b: Floats, c: Floats) -> Ints:
    """Tell which side of the great circle from a to b the point c is on: 1 for left, -1 for right, 0 for on it."""
    volume = _volume(a, b, c)
    size = np.linalg.norm(b - a, axis=-1) + np.linalg.norm(c - a, axis=-1)
    return np.asarray(np.sign(volume) * (np.abs(volume) > _STRAIGHT * size), dtype=np.intp)


def _left_normals(corners: Floats) -> Floats:
    normals = np.cross(corners, np.roll(corners, -1, axis=0) - corners)
    return np.asarray(normals / np.linalg.norm(normals, axis=1, keepdims=True))


def _turns(corners: Floats) -> Floats:
    """Return the angle in radians by which a spherical polygon's outline turns left at each corner."""
    after = _left_normals(corners)
    before = np.roll(after, 1, axis=0)
    return np.arctan2((np.cross(before, after) * corners).sum(axis=1), (before * after).sum(axis=1))


def _check_simple(corners: Floats, numbers: Ints) -> None:
    count, ends = len(corners), np.roll(corners, -1, axis=0)
    lengths = angle_between(corners, ends)
    if lengths.max() > np.pi - _OPPOSITE:
        raise ValueError(
            f"corner {numbers[lengths.argmax()]} of the polygon is opposite the next. Put one between them"
        )
    doubles_back = np.abs(_turns(corners)) > np.pi - EDGE
    if doubles_back.any():
        raise ValueError(f"the polygon crosses itself: it doubles back at corner {numbers[doubles_back.argmax()]}")
    middles = corners + ends
    middles /= np.linalg.norm(middles, axis=1, keepdims=True)
    for edge in range(count - 2):
        later = np.arange(edge + 2, count if edge else count - 1)  # all but its neighbours
        near = later[angle_between(middles[later], middles[edge]) <= (lengths[later] + lengths[edge]) / 2 + EDGE]
        if not len(near):
            continue
        a, b, c, d = corners[edge], ends[edge], corners[near], ends[near]
        # Arcs meet if each has the other's ends on opposite sides, in the sense that rules out the antipodal crossing.
        # With all four ends on one great circle, being near is enough.
        sides = np.array([_side(a, b, c), -_side(a, b, d), -_side(c, d, a), _side(c, d, b)])
        meet = (sides >= 0).all(axis=0) | (sides <= 0).all(axis=0)
        if meet.any():
            first, second = numbers[edge], numbers[near[meet.argmax()]]
            raise ValueError(f"the polygon crosses itself: the edges that start at corners {first} and {second} meet")


def _clip_ears(corners: Floats) -> list[list[int]]:
    """Triangulate an anticlockwise spherical polygon by ear clipping. Returns triples of corner indices."""
    ring, triangles, at, misses = list(range(len(corners))), [], 0, 0
    while len(ring) > 2:
        at %= len(ring)
        ear = [ring[at - 1], ring[at], ring[(at + 1) % len(ring)]]
        if _is_ear(corners, ear, ring):
            triangles.append(ear)
            del ring[at]
            misses = 0
        elif (misses := misses + 1) > len(ring):
            raise ValueError("the polygon crosses itself, or comes within rounding of doing so")
        at += 1  # passing over the neighbour avoids a fan of thin triangles
    return triangles


def _is_ear(corners: Floats, ear: list[int], ring: list[int]) -> bool:
    a, b, c = corners[ear]
    if _side(a, b, c) <= 0:
        return False
    others = corners[np.setdiff1d(ring, ear, assume_unique=True)]
    for start, end in ((c, a), (a, b), (b, c)):
        others = others[_side(start, end, others) >= 0]
    return not len(others)


def _join(corners: Floats, triangles: list[list[int]]) -> list[list[int]]:
    """Merge the triangles of a polygon into convex polygons, each given as a list of indices into `corners`.

    This is the method of Hertel and Mehlhorn: a diagonal is removed whenever the result stays convex.
    """
    rings = dict(enumerate(triangles))
    owner = {(ring[k - 1], ring[k]): name for name, ring in rings.items() for k in range(3)}
    for start, _, end in triangles[:-1]:  # the diagonal that clipped each ear
        kept, joined = owner[start, end], owner[end, start]
        first, second = _starting_at(rings[kept], end), _starting_at(rings[joined], start)
        at_start, at_end = corners[[first[-2], start, second[1]]], corners[[second[-2], end, first[1]]]
        if _side(*at_start) >= 0 and _side(*at_end) >= 0:
            rings[kept] = first + second[1:-1]
            del rings[joined]
            owner.update(dict.fromkeys(pairwise(second), kept))
    return sorted(_starting_at(ring, min(ring)) for ring in rings.values())


def _starting_at(ring: list[int], corner: int) -> list[int]:
    at = ring.index(corner)
    return ring[at:] + ring[:at]


def _without_straight(corners: Floats) -> Floats:
    """Drop those corners of a convex spherical polygon whose angle is 180° to within rounding.

    Otherwise the great circle through a very short side, whose direction is inexact, could cut into the polygon.
    """
    ring, at = list(corners), 0
    while at < len(ring) and len(ring) > 3:
        a, b, c = ring[at - 1], ring[at], ring[(at + 1) % len(ring)]
        if _side(a, b, c) <= 0 and (b - a) @ (c - b) > 0 and angle_between(a, c) < _LONGEST_MERGED:
            del ring[at]
        else:
            at += 1
    return np.array(ring)


def _piece(corners: Floats) -> Piece:
    inward, turns = _left_normals(corners), _turns(corners)
    sharp = turns > np.pi - SHARP
    across_tips = np.cross(corners[sharp], inward[sharp])
    total = corners.sum(axis=0)
    middle = total / np.linalg.norm(total)
    reach = float(angle_between(corners, middle).max())
    outward = np.vstack([-inward[np.abs(turns) > EDGE], across_tips])  # an edge that goes straight on adds nothing
    return Piece.of_hemispheres(outward, middle, reach if reach < np.pi / 2 else np.pi)
