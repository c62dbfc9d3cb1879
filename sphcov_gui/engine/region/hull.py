"""Computes the spherical convex hull of some points, in any dimension.

That hull is the intersection of the sphere with the convex cone that the points span.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.region.piece import EDGE, SHARP, Piece
from sphcov_gui.engine.support.least_squares import least_norm_weights

_FLAT = EDGE / 2  # points this near a subspace count as lying in it
_LEAST_WEIGHT = 1e-9  # a smaller weight in a convex combination is rounding error
_LEAST_HEIGHT = 0.1  # central projection is used only if it stretches no point by more than the inverse of this
_MOST_FACETS = 1e6  # the limit on the expected number of facets, if every point were a vertex
_ALWAYS_TRIED = 4  # up to this dimension, facets grow only in proportion to the points
_SAME_DECIMALS = 11  # facets whose normals agree to so many decimals are one
_PRODUCTS_AT_ONCE = 4_000_000


def spanning_points(points: Floats) -> Floats:
    """Drop those of the (n, d) unit vectors that their spherical convex hull does not need. The order is kept."""
    piece, corners = convex_hull(points)
    if piece.reach >= np.pi / 2:
        # Among points that are opposite to within rounding, a corner may be picked that spans nothing without the rest.
        outward = convex_hull(points[corners])[0].outside.centers
        if not _holds_all(outward, points).all():
            return points
    return points[corners]


def convex_hull(points: Floats) -> tuple[Piece, Ints]:
    """Return the spherical convex hull of (n, d) unit vectors, and the indices of its vertices."""
    d = points.shape[1]
    span, flat = _span(points)
    lines, rest, free = _split_off_lines(points @ span.T)
    middle, reach = points[0].copy(), np.pi
    outward, corners = np.empty((0, d)), rest
    if len(rest):
        basis = free @ span
        rays = _unit(points[rest] @ basis.T)
        axis = least_norm_weights(rays) @ rays
        normals, extreme = _facets(rays, axis)
        outward, corners = normals @ basis, rest[extreme]
        if not len(lines) and np.linalg.norm(axis) > _LEAST_HEIGHT:
            middle = _unit(axis @ basis)
            reach = float(angle_between(points[corners], middle).max())
    distinct = np.unique(outward.round(_SAME_DECIMALS) + 0.0, axis=0, return_index=True)[1]
    outward = outward[distinct]
    if reach >= np.pi / 2:  # points that are only nearly opposite may have passed for a line, and lie beyond its facets
        outward = outward[_holds_all(outward, points)]
    centers = np.vstack([outward, flat, -flat])
    angles = np.full(len(centers), np.pi / 2)
    if reach < np.pi / 2:
        # An extra edge across a sharp corner is inexact, so move it out until it clears all the hull's vertices.
        tips = _bevel_normals(outward)
        excess = (tips @ points[corners].T).max(axis=1, initial=0) / np.cos(reach)
        centers, angles = np.vstack([tips, centers]), np.append(np.arccos(excess), angles)
    corners = np.union1d(lines, corners)
    with suppress(ValueError):  # too many facets: without these edges the hull is only bounded less tightly
        if rim := _flat_hull_bounds(points[corners]):
            centers, angles = np.vstack([rim.centers, centers]), np.append(rim.angles, angles)
    return Piece(Constellation.from_radians(centers, angles), middle, reach), corners


def _holds_all(outward: Floats, points: Floats) -> NDArray[np.bool_]:
    """For each facet of a convex cone, return whether all the `points` are on its inner side.

    `outward` holds the facets' outward normals.
    """
    blocks = np.array_split(outward, 1 + len(outward) * len(points) // _PRODUCTS_AT_ONCE)
    return np.concatenate([(block @ points.T).max(axis=1) <= EDGE for block in blocks])


def _flat_hull_bounds(points: Floats) -> Constellation | None:
    """Return extra bounds for the spherical convex hull of `points` if that hull is nearly flat, and otherwise None.

    The hull is stored as an intersection of half-spaces. If it is as flat as a coin, its top and bottom are nearly
    parallel, and rounding can make the intersection reach far past the coin's edge. The extra bounds run around that
    edge and cut off the excess. Each bound is returned as the cap that lies on its outer side.
    """
    axes = np.linalg.svd(points, full_matrices=False)[2]
    widths = np.abs(points @ axes.T).max(axis=0)
    if len(widths) < 3:
        return None
    thin = widths < SHARP * widths[:2].min()
    if not (widths[thin] > _FLAT / 2).any():
        return None
    # Take the hull of the points' projection onto the subspace that they nearly lie in.
    shadow = convex_hull(_unit(points @ axes[~thin].T))[0].outside
    return Constellation(shadow.centers @ axes[~thin], shadow.angles)


def _bevel_normals(outward: Floats) -> Floats:
    """Return the normals of extra facets that cut the tips off a convex cone's very sharp corners.

    `outward` holds the cone's facet normals. A corner is very sharp if two of them are nearly opposite.
    """
    from scipy.spatial import KDTree

    if len(outward) < 2:
        return outward[:0]
    apart, facing = KDTree(outward).query(-outward, distance_upper_bound=SHARP)
    sharp = np.flatnonzero((apart > _FLAT) & (apart < SHARP))
    pairs = np.unique(np.sort(np.column_stack([sharp, facing[sharp]])), axis=0)
    return _unit(outward[pairs].sum(axis=1))


def _span(points: Floats) -> tuple[Floats, Floats]:
    """Return orthonormal bases, as rows, of the span of the points and of its orthogonal complement."""
    n, d = points.shape
    axes = np.linalg.svd(points, full_matrices=n < d)[2]
    used = np.abs(points @ axes.T).max(axis=0) > _FLAT
    return (np.eye(d), axes[:0]) if used.all() else (axes[used], axes[~used])


def _split_off_lines(points: Floats) -> tuple[Ints, Ints, Floats]:
    """Find the largest linear subspace that is contained in the convex cone spanned by `points`.

    Returns three arrays: the indices of points that span this subspace, the indices of the points outside it, and an
    orthonormal basis of its orthogonal complement.
    """
    lines, rest, free = np.empty(0, dtype=np.intp), np.arange(len(points)), np.eye(points.shape[1])
    while len(rest):
        rays = _unit(points[rest] @ free.T)
        # Points lie in the subspace if a convex combination of them is zero.
        weights = least_norm_weights(rays)
        if np.linalg.norm(weights @ rays) > _FLAT:
            break
        balanced = np.flatnonzero(weights > _LEAST_WEIGHT)
        _, sizes, axes = np.linalg.svd(rays[balanced])
        rank = min(np.count_nonzero(sizes > _FLAT), len(balanced) - 1)  # they sum to zero, so are dependent
        free = axes[rank:] @ free
        lines = np.append(lines, rest[balanced])
        rest = np.delete(rest, balanced)
        rest = rest[np.linalg.norm(points[rest] @ free.T, axis=1) > _FLAT]
    return lines, rest, free


def _facets(rays: Floats, axis: Floats) -> tuple[Floats, Ints]:
    """Return the outward facet normals of the convex cone spanned by `rays`, and the indices of its extreme rays.

    The cone must be pointed and full-dimensional. `axis` is a vector inside it.
    """
    from scipy.spatial import ConvexHull, QhullError

    n, d = rays.shape
    if d == 1:
        return -rays[:1], np.zeros(1, dtype=np.intp)
    if n == d:
        return _unit(-np.linalg.inv(rays).T.astype(float)), np.arange(n)
    if d > _ALWAYS_TRIED and expected_vertices(n, d - 1) > _MOST_FACETS:
        raise ValueError(f"the hull of {n:,} centres in dimension {d} has too many facets. Use a cap as the region")
    height = float(np.linalg.norm(axis))
    try:
        if d == 2 or height <= _LEAST_HEIGHT:
            hull = ConvexHull(np.vstack([rays, np.zeros(d)]))
            at_origin = (hull.simplices == n).any(axis=1)
            return hull.equations[at_origin, :-1], np.setdiff1d(hull.simplices[at_origin], [n])
        # Use a central projection along the axis: most points are then interior, and a small patch stays accurate.
        frame = np.linalg.svd(axis[None])[2][1:]
        hull = ConvexHull(rays @ frame.T / (rays @ axis / height)[:, None])
        return _unit(hull.equations @ np.vstack([frame, axis / height])), hull.vertices
    except QhullError:
        raise ValueError("the centres are too nearly flat for their hull to be found") from None


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))
