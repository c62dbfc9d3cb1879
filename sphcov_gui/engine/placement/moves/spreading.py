"""Spreads many centres of caps evenly over the sphere, in O(n log n) time.

Centres in crowded places first jump to sparse places. Then neighbouring centres repel each other.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between, unit_centers
from sphcov_gui.engine.geometry import radius_for_density
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.moves.moving_copies import MovingCopies
from sphcov_gui.engine.support.cap_tree import CapTree, chords
from sphcov_gui.engine.support.streams import random_points
from sphcov_gui.engine.symmetry import Symmetry

_DENSITY_NEIGHBOURS = 12  # the distance to the last of so many centres gives the density at a place
_CROWDED, _SPARSE = 2.0, 0.8  # densities, relative to the mean

# These were found by trial, on random centres in d = 3 and 4.
_STEPS_PER_SEARCH = 3  # steps of the repulsion between searches for neighbours
_STEP, _MOMENTUM = 0.3, 0.6
_ROWS_AT_ONCE = 8192


def redistributed(centers: Floats, symmetry: Symmetry | None, rng: np.random.Generator, monitor: Monitor) -> Floats:
    """Return the caps' centres, after moving a random selection of them from crowded places to sparse places."""
    n, d = centers.shape
    total = n * (symmetry.order if symmetry else 1)
    count = min(_DENSITY_NEIGHBOURS, total)
    usual = radius_for_density(total, d, count)
    copies = MovingCopies(Constellation(centers, np.zeros(n)), symmetry, None, usual)
    tree = CapTree(copies.caps, monitor)

    def density(points: Floats) -> Floats:
        points = symmetry.fold(points) if symmetry and copies.zone else points
        apart = angle_between(points, copies.caps.centers[tree.nearest(points, count)[:, -1]])
        return np.asarray(np.exp(np.minimum((d - 1) * np.log(usual / np.maximum(apart, 1e-300)), 50)))

    leaving = np.flatnonzero(rng.random(n) * density(centers) > _CROWDED)
    places = random_points(rng, n // 2 + 2 * len(leaving), d)
    wanting = np.maximum(_SPARSE - density(places), 1e-6)
    moved = centers.copy()
    moved[leaving] = places[np.argsort(rng.exponential(size=len(places)) / wanting)[: len(leaving)]]
    return moved


def relaxed(centers: Floats, symmetry: Symmetry | None, searches: int, monitor: Monitor) -> Floats:
    """Return cap centres spread more evenly, by treating them as soft balls that repel one another where they overlap.

    This is gradient descent with momentum, in `searches` rounds. Each round finds the centres' neighbours afresh.

    With a `symmetry` group, `centers` and the result hold one centre of each orbit. The other centres of the orbits
    repel them too.
    """
    n, d = centers.shape
    total = n * (symmetry.order if symmetry else 1)
    in_range = d * (d - 1)  # about as many neighbours as a centre of a good covering has
    reach = radius_for_density(total, d, in_range)
    diameter = float(chords(np.array(reach)))
    velocity = np.zeros_like(centers)
    for _ in range(searches):
        copies = MovingCopies(Constellation(centers, np.zeros(n)), symmetry, None, 1.3 * reach)
        # The force on a centre is computed at its copy in the zone, because only that copy has all its neighbours here.
        folding = symmetry.matrices[symmetry.folding_elements(centers)] if symmetry and copies.zone else None
        neighbours = CapTree(copies.caps, monitor).nearest(_turned(folding, centers), int(1.5 * in_range) + 1)
        for _ in range(_STEPS_PER_SEARCH):
            points, others, forces = _turned(folding, centers), copies.placed(centers), np.empty_like(centers)
            for first in range(0, n, _ROWS_AT_ONCE):
                monitor.check()
                block = slice(first, first + _ROWS_AT_ONCE)
                away = points[block, None] - others.take(neighbours[block], axis=0)
                apart = np.sqrt(np.einsum("mkd,mkd->mk", away, away))
                pushes = np.maximum(diameter - apart, 0) / np.maximum(apart, 1e-6 * diameter)
                forces[block] = np.einsum("mk,mkd->md", pushes, away)
            forces = forces if folding is None else np.einsum("mij,mi->mj", folding, forces)
            velocity = _MOMENTUM * velocity + _STEP * forces
            velocity -= centers * np.einsum("md,md->m", velocity, centers)[:, None]
            centers = unit_centers(centers + velocity)
    return centers


def _turned(matrices: Floats | None, points: Floats) -> Floats:
    return points if matrices is None else np.einsum("mij,mj->mi", matrices, points)
