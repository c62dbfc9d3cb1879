"""For caps that cover the sphere, finds the weak spots: the points where holes would open if the caps shrank."""

from __future__ import annotations

import itertools
import math

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.groups import dots
from sphcov_gui.engine.holes.hole import MOST_SPOTS, Hole
from sphcov_gui.engine.holes.nearby import nearest_rims
from sphcov_gui.engine.holes.peaks import SAME_PLACE, equidistant, tie_key
from sphcov_gui.engine.holes.polytope import polytope
from sphcov_gui.engine.holes.regional.outline import thickened
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, pieces_of
from sphcov_gui.engine.support.least_squares import nonnegative_weights
from sphcov_gui.engine.support.streams import random_points_in, stream
from sphcov_gui.engine.support.ties import ascending
from sphcov_gui.engine.verdict.ascent import climb, move_into

_VERTICES = 3000  # this many vertices of greatest norm are examined
_SAMPLES = 2000  # random points, which replace those vertices where the polytope is too large
_STARTS = 2 * MOST_SPOTS  # of this many farthest vertices, those that are not maxima start an ascent
_HOLDING = 10 * TOLERANCE  # radians: caps this close to being the nearest count as bordering the spot


def weak_spots_of(caps: Constellation, region: Region | None, weakest: Floats, monitor: Monitor) -> list[Hole]:
    """For caps that cover S² or a higher sphere, return the points where holes would open if the caps shrank.

    Up to MOST_SPOTS points are returned, in the order in which the holes would open. The first must be known already,
    and is passed as `weakest`. No two caps may be equal. Some points may be missed if the caps differ in size, if only
    a `region` must be covered, or if the problem is very large.
    """
    touching = caps.grown(caps.depth(weakest))
    peaks: list[Floats] = [weakest]
    starts: list[Floats] = []
    sampled = False
    for piece in thickened(pieces_of(region, caps.dimension)):
        pinned, loose = _peaks_and_starts(caps, touching, piece, monitor)
        peaks += pinned
        starts += [] if loose is None else [move_into(piece, start) for start in loose]
        sampled |= loose is None
    if sampled:
        starts += list(random_points_in(region, stream("weak spots"), _SAMPLES, caps.dimension))
    if starts:
        depths = nearest_rims(caps, np.array(starts))[1]
        # Peaks on a region's edge are all found by climbing, so it takes more starts.
        for k in ascending(-depths)[: _STARTS if region else MOST_SPOTS]:
            peaks.append(climb(caps, starts[k], monitor, region=region))

    found = [_spot(caps, point) for point in peaks]
    keys = [tie_key(spot.border, spot.point) for spot in found]
    order = ascending([-math.radians(spot.depth_deg) for spot in found], keys)
    spots: list[Hole] = []
    for k in [0, *order]:
        if len(spots) < MOST_SPOTS and not any(_same(found[k], known) for known in spots):
            spots.append(found[k])
    return spots


def _spot(caps: Constellation, point: Floats) -> Hole:
    clearances = caps.clearances(point)
    depth = float(clearances.min())
    holding = tuple(np.flatnonzero(clearances <= depth + _HOLDING).tolist())
    return Hole(point, min(math.degrees(depth), 0.0), holding, 0.0 if caps.dimension == 3 else None, 0.0)


def _same(spot: Hole, other: Hole) -> bool:
    if spot.border != other.border:
        return False
    # Fewer than d caps may leave a level ridge, such as the middle of a belt. That is one spot.
    ridge = len(spot.border) < len(spot.point) and math.radians(abs(spot.depth_deg - other.depth_deg)) < _HOLDING
    return ridge or bool(angle_between(spot.point, other.point) < SAME_PLACE)


def _peaks_and_starts(
    caps: Constellation, touching: Constellation, piece: Piece, monitor: Monitor
) -> tuple[list[Floats], Floats | None]:
    """For caps that cover a convex `piece` of the sphere, find points where holes would open if the caps shrank.

    Returns a list of these points, and an array of starting points from which local searches may find more. If the
    computation fails, it returns ([], None).

    `touching` must hold the same caps, shrunk until they only just cover.
    """
    d = caps.dimension
    near = np.flatnonzero(touching.clearances(piece.middle) <= piece.reach + TOLERANCE)
    # The candidates are the outermost vertices of the polytope that the planes of the shrunken caps enclose.
    shape = polytope(joined(touching.subset(near), piece.outside), monitor)
    if shape is None or not len(shape.vertices):
        return [], None

    # Outermost first. Qhull splits a vertex that lies on many planes, but some copy always keeps the lowest plane
    # index.
    heights, lowest_plane = np.linalg.norm(shape.vertices, axis=1), shape.planes.min(axis=1)
    by_plane = np.argsort(lowest_plane, kind="stable")
    top = by_plane[ascending(-heights[by_plane])]
    top = top[heights[top] > TOLERANCE]
    fingerprints = shape.vertices[top] @ np.cos(np.arange(d) + 1.0)
    top = top[np.sort(np.unique(fingerprints, return_index=True)[1])][:_VERTICES]
    directions, planes = shape.vertices[top] / heights[top, None], shape.planes[top]
    # Vertices that tie in both respects are taken or left together, so that their order does not count.
    starts_run = (np.abs(np.diff(heights[top])) > RESOLUTION) | (np.diff(lowest_plane[top]) != 0)
    run = np.cumsum(np.r_[False, starts_run])[: len(top)]

    real = np.flatnonzero((planes < len(near)).all(axis=1))
    points = directions[real] if caps.equal_angles else _equally_far(caps, near[planes[real]], directions[real])
    usable = np.isfinite(points[:, 0]) & piece.contains(points)
    pinned = _local_maxima(caps.subset(near), points[usable], run[real[usable]], monitor)
    loose = np.isin(run, run[:_STARTS])
    loose[real[usable][pinned]] = False
    # every peak then lies under a vertex, unless the bounding simplex or a region's edge cut that vertex off
    if caps.equal_angles:
        loose[real] &= (shape.planes >= len(near)).any() and not len(piece.outside)
    starts = sorted(directions[loose], key=lambda start: tie_key((), start))
    return list(points[usable][pinned]), np.reshape(starts, (-1, d))


def _equally_far(caps: Constellation, planes: Ints, directions: Floats) -> Floats:
    """For each k, find the point of the sphere in R^d that is equally far from the rims of d given caps.

    planes[k] holds the indices of the d caps. Of the two solutions, the one nearer to the unit vector directions[k] is
    returned. The point is NaN if there is no solution.
    """
    both = equidistant(caps.centers[planes], caps.angles[planes])[0]
    closer = np.nan_to_num(dots(both, directions[:, None]), nan=-2).argmax(axis=1)
    return both[np.arange(len(both)), closer]


def _local_maxima(caps: Constellation, points: Floats, run: Ints, monitor: Monitor) -> list[int]:
    """Return the indices of those covered `points` at which a new hole would open if the caps shrank.

    These are the local maxima of the signed distance to the nearest cap. The points are tested in order, until a few
    dozen maxima have been found. Consecutive points that tie in this order share a label in the array `run`, and are
    either all tested or all skipped.
    """
    # With unequal caps, a vertex's norm gives the order of the depths only roughly.
    enough = MOST_SPOTS if caps.equal_angles else 2 * MOST_SPOTS
    pinned: dict[tuple[float, ...], int] = {}
    for _, members in itertools.groupby(range(len(points)), key=run.__getitem__):
        for k in members:
            monitor.check()
            clearances = caps.clearances(points[k])
            nearest = np.flatnonzero(clearances <= clearances.min() + TOLERANCE)
            if len(nearest) >= caps.dimension and _surround(caps.centers[nearest], points[k]):
                pinned.setdefault((*nearest, *points[k].round(6)), k)  # Qhull may have split the vertex
        if len(pinned) >= enough:
            break
    return list(pinned.values())


def _surround(centers: Floats, point: Floats) -> bool:
    """Whether the `centers` surround a `point` of the sphere.

    They do if some convex combination of the tangent vectors from the point towards them is zero.
    """
    sideways = centers - np.outer(centers @ point, point)
    sideways /= np.maximum(np.linalg.norm(sideways, axis=1, keepdims=True), 1e-300)
    ways = sideways + point  # adding the point makes the weights add up to 1
    return bool(np.linalg.norm(nonnegative_weights(ways.T, point) @ ways - point) < TOLERANCE)
