"""Finds larger symmetry groups in which to search. A set made for one also serves each subgroup, and is found sooner.

The fundamental zones of the larger groups are also rounder, so a lattice is distorted less to fill them.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.point_groups import MAX_FOLD

_CANDIDATES = ("O", "D6", "D4", "D2", "T", "D3", "I")
"""The point groups to try, ordered so that those that give large sets of the lowest density come first."""


def supergroups(symmetry: Symmetry) -> list[Symmetry]:
    """Return the groups of rotations, from a short list, that contain `symmetry`. One of them is equal to it."""
    assert symmetry.side
    dihedral = [f"D{symmetry.order // 2}"] if 4 < symmetry.order <= 2 * MAX_FOLD else []  # it contains a cyclic group
    found: list[Symmetry] = []
    for name in (*_CANDIDATES, *dihedral):
        group = Symmetry.of_rotations(name, symmetry.side)
        if group not in found and _contains(group, symmetry):
            found.append(group)
    return found if any(group.order == symmetry.order for group in found) else [*found, symmetry]


def orbits_under(subgroup: Symmetry, group: Symmetry, centers: Floats) -> Floats:
    """Expand one centre per orbit of `group` to one per orbit of `subgroup`, in the subgroup's fundamental zone."""
    is_seen, chosen = np.zeros(group.order, dtype=bool), []
    for index, matrix in enumerate(group.matrices):
        if not is_seen[index]:
            chosen.append(matrix)
            is_seen |= _among(group.matrices, subgroup.matrices @ matrix)
    return subgroup.fold(np.vstack([centers @ matrix.T for matrix in chosen]))


def _contains(group: Symmetry, subgroup: Symmetry) -> bool:
    return group.order % subgroup.order == 0 and bool(_among(subgroup.matrices, group.matrices).all())


def _among(matrices: Floats, others: Floats) -> np.ndarray:
    """Return a mask of the orthogonal 4×4 `matrices` that occur in `others`. Equal ones have a Frobenius product of
    4.
    """
    return np.asarray((matrices.reshape(-1, 16) @ others.reshape(-1, 16).T).max(axis=1) > 4 - 1e-13)
