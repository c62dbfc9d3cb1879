"""Keeps a set of caps symmetric while an optimiser moves it. Each copy of a cap follows its original."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.polish import Cost, descend
from sphcov_gui.engine.placement.symmetry import Orbits
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.symmetric import is_expanded

_MOST_IMAGES_WITHOUT_ZONE = 600  # with at most this many copies of caps, all are used
_MOST_VARIABLES = 400_000  # with more, one iteration of L-BFGS-B could not be interrupted in good time
_FIXED = 1e-9  # a centre that a matrix moves by less than this lies on its axis or mirror


class MovingCopies:
    """The caps that an optimiser is moving, together with their copies under a symmetry group.

    When a cap moves, its copies follow. If there are very many copies, only those near the part of the sphere that
    matters are kept. That part is the region to be covered, or else a fundamental domain of the group. The
    constructor's argument `growth` says how near, in radians.
    """

    def __init__(self, caps: Constellation, symmetry: Symmetry | None, region: Region | None, growth: float) -> None:
        self.originals = self.caps = caps
        self.rows: Ints = np.arange(len(caps))
        """For each symmetric copy of a cap, the index of the original cap."""
        self.zone: Region | None = None
        """A fundamental domain of the caps' symmetry group, if the optimiser works only there to save time.

        None if it works on the whole sphere, or on a region that the user chose.
        """
        self._maps: Floats | None = None
        if symmetry is None:
            return
        if is_expanded(symmetry, caps) or len(caps) * symmetry.order <= _MOST_IMAGES_WITHOUT_ZONE:
            copies = symmetry.expand(caps)
        else:
            copies, self.zone = symmetry.near(caps, growth, region), None if region else symmetry.zone
        self.caps, self.rows, self._maps = copies.caps, copies.rows, symmetry.matrices[copies.elements]

    def placed(self, centers: Floats) -> Floats:
        """Return where the symmetric copies of the caps would be centred, if the original caps moved to `centers`.

        `centers` has a row for each cap in `self.originals`. The result has a row for each copy in `self.caps`. If the
        caps have no symmetry group, the result is just `centers`.
        """
        return centers if self._maps is None else np.einsum("mij,mj->mi", self._maps, centers[self.rows])

    def descend(self, cost: Cost, reach: float, iterations: int, monitor: Monitor) -> Floats:
        """Lower `cost` by moving the caps, while their symmetric copies follow. Returns the caps' new centres.

        `cost` is a function of the centres of all the copies. The descent takes at most `iterations` steps, and no
        coordinate moves by more than `reach`.
        """
        centers = self.originals.centers.copy()
        moving: Ints | slice = slice(None)
        if centers.size > _MOST_VARIABLES:
            pulls = np.linalg.norm(self._pulled_back(cost(self.placed(centers))[1]), axis=1)
            moving = np.argsort(-pulls)[: _MOST_VARIABLES // centers.shape[1]]

        def cost_of_moving(some: Floats) -> tuple[float, Floats]:
            centers[moving] = some
            value, gradient = cost(self.placed(centers))
            return value, self._pulled_back(gradient)[moving]

        start = Orbits.plain(centers[moving].copy())
        centers[moving] = descend(start, cost_of_moving, reach, iterations, monitor).centers
        return centers

    def _pulled_back(self, gradient: Floats) -> Floats:
        """Convert a gradient for the centres of the caps' symmetric copies into one for the original centres."""
        if self._maps is None:
            return gradient
        columns = np.einsum("mij,mi->jm", self._maps, gradient)
        return np.column_stack([np.bincount(self.rows, column, len(self.originals)) for column in columns])


class SpecialPositions:
    """Tracks the caps' centres that lie on a rotation axis or a mirror plane of a symmetry group.

    An optimiser must keep such a centre on its axis or plane. Otherwise the cap would split into more symmetric copies.
    """

    def __init__(self, centers: Floats, symmetry: Symmetry | None, monitor: Monitor) -> None:
        d = centers.shape[1]
        fixing: dict[int, list[Floats]] = {}
        for matrix in symmetry.matrices[1:] if symmetry else ():
            monitor.check()
            if abs(np.linalg.det(matrix - np.eye(d))) < _FIXED:
                for row in np.flatnonzero(np.abs(centers @ matrix.T - centers).max(axis=1) < _FIXED).tolist():
                    fixing.setdefault(row, [np.eye(d)]).append(matrix)
        self.rows = np.array(list(fixing), np.intp)
        self._given = centers[self.rows]
        # The mean of a group's matrices projects onto the subspace that they all fix.
        self._projections = np.reshape([np.mean(matrices, axis=0) for matrices in fixing.values()], (-1, d, d))

    def restored(self, centers: Floats) -> Floats:
        """Return `centers`, after projecting each one that belongs on a symmetry axis or mirror back onto it."""
        centers = centers.copy()
        projected = np.einsum("mij,mj->mi", self._projections, centers[self.rows])
        is_lost = np.linalg.norm(projected, axis=1, keepdims=True) < _FIXED
        centers[self.rows] = np.where(is_lost, self._given, projected)
        return centers
