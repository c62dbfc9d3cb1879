"""Builds evenly spread unit quaternions, as a starting point for optimising a set of rotations.

They come from the body-centred cubic lattice, which is the thinnest lattice covering of flat 3-space. If the rotations
are to have a symmetry, the lattice fills only the fundamental zone of the symmetry group.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.rotation_sets.mesh import SymmetricTriangulation
from sphcov_gui.engine.symmetry import Symmetry

_TABLE_SIZE = 2000


def lattice_in_zone(group: Symmetry, count: float, rng: np.random.Generator | None) -> Floats:
    """Return about `count` unit quaternions on a body-centred cubic lattice that fills the fundamental zone of `group`.

    If `rng` is given, the lattice is shifted and rotated at random.
    """
    zone = group.zone.convex[0]
    reach = min(zone.reach, math.pi / 2)
    spacing = math.cbrt(2 * 2 * math.pi**2 / (group.order * count))  # a cube holds two points, and S³ has volume 2π²
    steps = np.arange(-math.ceil(reach / spacing) - 1.0, math.ceil(reach / spacing) + 2)
    cubic = np.stack(np.meshgrid(steps, steps, steps), axis=-1).reshape(-1, 3)
    flat = spacing * np.vstack([cubic, cubic + 0.5])
    if rng is not None:
        flat = Rotation.from_quat(rng.normal(size=4)).apply(flat + spacing * rng.random(3))

    # The homochoric map keeps volumes, so the points are equally dense everywhere in the zone.
    angles = np.linspace(0, reach, _TABLE_SIZE)
    flat_radii = np.cbrt(0.75 * (2 * angles - np.sin(2 * angles)))
    lengths = np.maximum(np.linalg.norm(flat, axis=1), np.finfo(float).tiny)
    flat, lengths = flat[lengths < flat_radii[-1]], lengths[lengths < flat_radii[-1]]
    angles = np.interp(lengths, flat_radii, angles)
    points = np.column_stack([np.cos(angles), flat * (np.sin(angles) / lengths)[:, None]])
    points = points[zone.contains(points)]
    return points if len(points) else zone.middle[None].copy()


def with_count(centers: Floats, group: Symmetry, count: int, radius: float) -> Floats:
    """Add or remove points until the set of unit quaternions `centers` has exactly `count` members.

    Points are removed by merging the closest pairs, and are added in the widest gaps. Distances take account of the
    points' copies under the symmetry `group`. `radius` is roughly the covering radius, in radians.
    """
    while len(centers) > count:
        centers = _merged(group.fold(centers), group, len(centers) - count, 2 * radius)
    while len(centers) < count:
        centers = np.vstack(
            [centers, SymmetricTriangulation.of(centers, group, radius).widest_gaps(count - len(centers))]
        )
    return centers


def _merged(centers: Floats, group: Symmetry, most: int, within: float) -> Floats:
    """Thin out the unit quaternions `centers`, by replacing the closest pairs with their midpoints.

    Up to `most` pairs are merged, and each must be closer than `within`. A point can also pair with a symmetric copy of
    another point, under `group`. If no pair qualifies, one point is dropped, so the result is always shorter.
    """
    images = group.near(Constellation.from_radians(centers, 0), within)
    distances, nearest = KDTree(images.caps.centers).query(centers, k=[2], distance_upper_bound=within)
    merged, is_used, is_kept = centers.copy(), np.zeros(len(centers), bool), np.ones(len(centers), bool)
    # Each pair is listed from both ends. Stopping at 2 * most avoids merging distant pairs where points are sparse.
    for row in np.argsort(distances[:, 0], kind="stable")[: 2 * most]:
        image = nearest[row, 0]
        if image == len(images) or not most:
            break
        other = images.rows[image]
        if other != row and not is_used[row] and not is_used[other]:
            is_used[[row, other]], is_kept[other] = True, False
            merged[row] += images.caps.centers[image]
            most -= 1
    if is_kept.all():  # each point is nearest to a symmetric copy of itself
        is_kept[distances.argmin()] = False
    return np.asarray(merged[is_kept] / np.linalg.norm(merged[is_kept], axis=1, keepdims=True))
