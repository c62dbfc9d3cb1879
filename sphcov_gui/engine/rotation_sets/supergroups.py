"""A set with a larger symmetry is also a set for each subgroup, and is quicker to find.

The zones of the larger groups are also rounder, so a lattice has to bend less to fill them.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.point_groups import MAX_FOLD

_CANDIDATES = ("O", "D6", "D4", "D2", "T", "D3", "I")
"""With the thinnest coverings of many rotations first."""


def supergroups(symmetry: Symmetry) -> list[Symmetry]:
    """The groups to work in, each of which contains the given one. It is itself among them."""
    assert symmetry.side
    dihedral = [f"D{symmetry.order // 2}"] if 4 < symmetry.order <= 2 * MAX_FOLD else []  # it contains a cyclic group
    found: list[Symmetry] = []
    for name in (*_CANDIDATES, *dihedral):
        group = Symmetry.of_rotations(name, symmetry.side)
        if group not in found and _contains(group, symmetry):
            found.append(group)
    return found if any(group.order == symmetry.order for group in found) else [*found, symmetry]


def orbits_under(subgroup: Symmetry, group: Symmetry, centers: Floats) -> Floats:
    """One centre of each of the subgroup's orbits, from one of each of the group's. They lie in the subgroup's zone."""
    is_seen, chosen = np.zeros(group.order, dtype=bool), []
    for index, matrix in enumerate(group.matrices):
        if not is_seen[index]:
            chosen.append(matrix)
            is_seen |= _among(group.matrices, subgroup.matrices @ matrix)
    return subgroup.fold(np.vstack([centers @ matrix.T for matrix in chosen]))


def _contains(group: Symmetry, subgroup: Symmetry) -> bool:
    return group.order % subgroup.order == 0 and bool(_among(subgroup.matrices, group.matrices).all())


def _among(matrices: Floats, others: Floats) -> np.ndarray:
    """Two orthogonal 4×4 matrices are equal if the sum of the products of their entries is 4."""
    return np.asarray((matrices.reshape(-1, 16) @ others.reshape(-1, 16).T).max(axis=1) > 4 - 1e-13)
