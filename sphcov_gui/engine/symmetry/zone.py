"""Computes a fundamental domain of a finite symmetry group: a convex region whose copies tile the sphere.

We choose a base point, and take all points that are nearer to it than to any of its symmetric copies. If the points are
quaternions, the base point is the identity rotation. The domain is then what crystallographers call the fundamental
zone.
"""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, unit_centers
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.least_squares import nonnegative_weights
from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.support.ties import ascending, first_least

_CANDIDATES = 64  # base points that are tried
_IMPLIED = 1e-9  # a face whose normal is this near to the cone of the others' normals adds nothing
_MAX_DIMENSION_WITH_REACH = 4  # above it the cell's radius costs more to find than it saves
_REACH_ROOM = 1e-6  # radians


def base_point(matrices: Floats) -> Floats:
    """Return a point of the sphere that is far from all its copies under the symmetry group `matrices`.

    The Voronoi cell of such a point makes a well-rounded fundamental domain for the group.
    """
    candidates = random_points(stream("base point"), _CANDIDATES, matrices.shape[1])
    nearest_image = [((matrices[1:] @ point) @ point).max(initial=-1) for point in candidates]
    return np.asarray(candidates[first_least(nearest_image)])


def dirichlet_cell(matrices: Floats, base: Floats) -> Piece:
    """Return the part of the sphere that is nearer to `base` than to any of its copies under the group `matrices`."""
    from sphcov_gui.engine.verdict.deepest import deepest_point  # imported late, to avoid a cycle

    d, orbit = len(base), matrices @ base
    if len(orbit) == 1:
        return Piece.whole(d)
    nearest_first = 1 + ascending(-orbit[1:] @ base)
    outward = _irredundant(unit_centers(orbit[nearest_first] - base))
    reach = math.pi
    if d <= _MAX_DIMENSION_WITH_REACH:  # the cell's radius is the covering radius of the orbit
        reach = min(_REACH_ROOM - deepest_point(Constellation.from_radians(orbit, 0)).margin, math.pi)
    return Piece.of_hemispheres(outward, base.copy(), reach)


def _irredundant(normals: Floats) -> Floats:
    """Drop the redundant facet `normals` of a convex cone, which are non-negative combinations of the others.

    If rounding drops a needed normal, the cone only gets larger, which is harmless.
    """

    def is_implied(index: int, others: list[int]) -> bool:
        if not others:
            return False
        weights = nonnegative_weights(normals[others].T, normals[index])
        return bool(np.linalg.norm(weights @ normals[others] - normals[index]) < _IMPLIED)

    kept: list[int] = []
    for index in range(len(normals)):
        if not is_implied(index, kept):
            kept.append(index)
    for index in kept[::-1]:
        if is_implied(index, [other for other in kept if other != index]):
            kept.remove(index)
    return normals[kept]
