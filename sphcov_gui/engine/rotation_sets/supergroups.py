"""Finds extra symmetry to impose on a set of rotations, so that optimising its covering radius is faster.

The larger the symmetry group, the fewer rotations are independent and have to be moved. The group must contain any
symmetry that the user asked for.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.point_groups import MAX_FOLD

# A set made for a group also serves each subgroup. A larger group's fundamental zone is rounder too, so a lattice is
# distorted less to fill it.
_CANDIDATES = ("O", "D6", "D4", "D2", "T", "D3", "I")
"""The point groups that may be imposed on a set of rotations to make optimising it faster.

Those that give the most efficient coverings for large sets come first.
"""


def supergroups(symmetry: Symmetry) -> list[Symmetry]:
    """Return some groups that have `symmetry` as a subgroup. All are point groups that act on unit quaternions.

    They are taken from a short fixed list. One of the results always has the same elements as `symmetry`.
    """
    assert symmetry.side
    dihedral = [f"D{symmetry.order // 2}"] if 4 < symmetry.order <= 2 * MAX_FOLD else []  # it contains a cyclic group
    found: list[Symmetry] = []
    for name in (*_CANDIDATES, *dihedral):
        group = Symmetry.of_rotations(name, symmetry.side)
        if group not in found and _contains(group, symmetry):
            found.append(group)
    return found if any(group.order == symmetry.order for group in found) else [*found, symmetry]


def orbits_under(subgroup: Symmetry, group: Symmetry, centers: Floats) -> Floats:
    """Rewrite a symmetric set of points in terms of a smaller symmetry, `subgroup`.

    `centers` holds one point from each orbit of `group`. The result describes the same set by one point from each orbit
    of `subgroup`, taken in the subgroup's fundamental zone.
    """
    is_seen, chosen = np.zeros(group.order, dtype=bool), []
    for index, matrix in enumerate(group.matrices):
        if not is_seen[index]:
            chosen.append(matrix)
            is_seen |= _among(group.matrices, subgroup.matrices @ matrix)
    return subgroup.fold(np.vstack([centers @ matrix.T for matrix in chosen]))


def _contains(group: Symmetry, subgroup: Symmetry) -> bool:
    return group.order % subgroup.order == 0 and bool(_among(subgroup.matrices, group.matrices).all())


def _among(matrices: Floats, others: Floats) -> np.ndarray:
    """Return, for each of the orthogonal 4×4 `matrices`, whether it occurs in `others`."""
    # Two such matrices are equal exactly if their Frobenius inner product is 4.
    return np.asarray((matrices.reshape(-1, 16) @ others.reshape(-1, 16).T).max(axis=1) > 4 - 1e-13)
