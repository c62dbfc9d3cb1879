"""Improves a covering by random sampling.

The sample points, called probes, first move away from the caps into the gaps. The caps are then moved towards them.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree
from scipy.special import logsumexp

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between, unit_centers
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.moves.moving_copies import MovingCopies
from sphcov_gui.engine.region import Piece, Region, pieces_of
from sphcov_gui.engine.support.cap_tree import CapTree
from sphcov_gui.engine.support.streams import random_points, random_points_in

_PER_CAP, _FEWEST = 12, 300
_MOST_COORDINATES = 3_000_000  # the limit on the coordinates of all the probes' nearest centres together
_STRIDES = np.geomspace(0.3, 0.001, 24)  # the steps of a probe's ascent, in units of the centres' spacing
_STRIDES_PER_SEARCH = 6  # steps between searches for the caps near each probe
_PULLS = 3  # projections of a probe back into its piece: one for each edge that it has crossed
_FAR = 2  # in units of the centres' spacing
_ENOUGH_TO_FIND_IDLE = 4  # probes for each cap
_SHARPEST = 600
_ITERATIONS = 20
_DENSE_PAIRS = 2_000_000  # up to so many pairs of a probe and a cap, distances to unequal caps are computed exactly


class Probes:
    """Improves a covering with random sample points (probes), which find the holes and attract the caps to them.

    `count` is the number of caps. `spacing` is roughly the covering radius that well-placed centres would have.
    """

    def __init__(
        self, count: int, d: int, region: Region | None, spacing: float, rng: np.random.Generator, monitor: Monitor
    ) -> None:
        self._region, self._pieces, self._spacing = region, pieces_of(region, d), spacing
        self._rng, self._monitor, self._near = rng, monitor, 2 * d
        self._count = max(min(_PER_CAP * count, _MOST_COORDINATES // (min(2 * d, count) * d)), _FEWEST)
        self._is_first_look = True
        self.local_maxima = np.empty((0, d))
        """The points that were locally farthest from the caps in the optimiser's latest step.

        They were found by moving random sample points away from the caps.
        """

    def scattered(self) -> Floats:
        """Return new random sample points, with which to find the holes that the caps leave.

        If only a region must be covered, the points lie in the region, and some lie on its edges.
        """
        if self._region is None:
            return random_points(self._rng, self._count, self.local_maxima.shape[1])
        return np.vstack([self._scattered_on(piece) for piece in self._pieces])

    def with_idle_caps_moved(self, copies: MovingCopies, points: Floats, even_few: bool) -> Floats | None:
        """Move each idle (useless) cap into a gap, and return all the caps' centres.

        `copies` holds the caps and their copies under the user's symmetry group, if there is one. A cap is idle if it
        is not the nearest cap to any of the sample `points`, and no copy of it is either. Returns None if at most a
        tenth of the caps are idle. With `even_few`, returns None only if none is.
        """
        caps = copies.originals
        is_busy, used = np.zeros(len(caps), bool), np.arange(len(copies.caps))
        if self._count >= _ENOUGH_TO_FIND_IDLE * len(caps):
            used = np.unique(self._nearest(copies.caps, points, 1))
        if self._is_first_look:  # a cap far from the region may be the nearest to it, and still be of no use
            tree = CapTree(Constellation(points, np.zeros(len(points))), self._monitor)
            used = used[tree.clearances(copies.caps.centers[used]) <= _FAR * self._spacing]
        self._is_first_look, is_busy[copies.rows[used]] = False, True
        idle = np.flatnonzero(~is_busy)
        if len(idle) <= (0 if even_few else len(caps) // 10):
            return None
        centers, depths = caps.centers.copy(), np.full(len(points), np.inf)
        if is_busy.any():
            depths = CapTree(copies.caps.subset(is_busy[copies.rows]), self._monitor).clearances(points)
        around = KDTree(points)
        # No gradient would ever pull an idle cap into a gap, so it jumps there.
        for row in idle:
            self._monitor.check()
            deepest = depths.argmax()
            centers[row] = points[deepest]
            near = around.query_ball_point(centers[row], min(max(depths[deepest] + caps.angles[row], 0), 2))
            depths[near] = np.minimum(depths[near], angle_between(points[near], centers[row]) - caps.angles[row])
        return centers

    def improved_centers(self, copies: MovingCopies, points: Floats, sharpness: float) -> Floats:
        """Move the caps towards the worst gaps between them, and return their new centres.

        The gaps are found by moving the sample `points` away from the caps. `copies` holds the caps and their copies
        under the user's symmetry group, if there is one. A greater `sharpness` puts more of the effort into the very
        worst gaps.
        """
        caps, local_maxima = copies.caps, self._ascended(copies.caps, points)
        # The previous maxima and the starting points are included, to keep the caps from opening other holes.
        probes, self.local_maxima = np.vstack([local_maxima, self.local_maxima, points]), local_maxima
        near = self._nearest(caps, probes, self._near)
        angles, sharpness_per_radian = caps.angles[near], min(sharpness, _SHARPEST) / self._spacing

        def cost(centers: Floats) -> tuple[float, Floats]:
            depths, slopes = _soft_depths(centers.take(near, axis=0), angles, probes, sharpness_per_radian)
            worst = logsumexp(sharpness_per_radian * depths)
            pulls = np.exp(sharpness_per_radian * depths - worst)[:, None] * slopes
            gradient = [np.bincount(near.ravel(), (pulls * x[:, None]).ravel(), len(centers)) for x in probes.T]
            return worst / self._spacing / sharpness_per_radian, -np.column_stack(gradient) / self._spacing

        # The probes stand still while the caps move, so a sharper stage must take a shorter step.
        return copies.descend(cost, self._spacing * 3 / sharpness**0.8, _ITERATIONS, self._monitor)

    def _scattered_on(self, piece: Piece) -> Floats:
        count, d = self._count // len(self._pieces) + 1, len(piece.middle)
        around = Region.cap(piece.middle, min(np.degrees(piece.reach + self._spacing / 2), 180))
        points = self._projected_into(piece, random_points_in(around, self._rng, count, d))
        return np.vstack([piece.middle, points[piece.contains(points, self._spacing / 100)]])

    def _ascended(self, caps: Constellation, probes: Floats) -> Floats:
        """Move the sample points `probes` away from the caps by gradient ascent, so that they find the holes.

        If only a region must be covered, each point stays in the convex piece of the region where it began.
        """
        room = self._spacing / 100
        home = np.argmax([piece.contains(probes, room) for piece in self._pieces], axis=0)
        for strides in self._spacing * _STRIDES.reshape(-1, _STRIDES_PER_SEARCH):
            near = self._nearest(caps, probes, self._near)
            centers, angles = caps.centers[near], caps.angles[near]
            for stride in strides:
                self._monitor.check()
                away = -np.einsum("mk,mkd->md", _soft_depths(centers, angles, probes, 1 / stride)[1], centers)
                away -= probes * (away * probes).sum(axis=1, keepdims=True)
                probes = unit_centers(probes + stride * away / (np.linalg.norm(away, axis=1, keepdims=True) + 1e-12))
                for index, piece in enumerate(self._pieces if self._region else ()):
                    probes[home == index] = self._projected_into(piece, probes[home == index])
        return probes[self._region.contains(probes, room)] if self._region else probes

    def _nearest(self, caps: Constellation, probes: Floats, count: int) -> Ints:
        """Return, for each point in `probes`, the indices of the `count` nearest caps.

        With very many caps, the choice may be approximate.
        """
        if len(probes) * len(caps) > _DENSE_PAIRS or (caps.equal_angles and len(caps) > 2 * count):
            return CapTree(caps, self._monitor).nearest(probes, count)
        clearances = np.arccos(np.clip(probes @ caps.centers.T, -1, 1)) - caps.angles
        return np.argpartition(clearances, min(count, len(caps)) - 1, axis=1)[:, :count]

    def _projected_into(self, piece: Piece, points: Floats) -> Floats:
        """Move `points` into a convex `piece` of the sphere, by projecting them onto the edges that they lie outside.

        Only a few projections are made, so a point near a corner may remain outside.
        """
        outside = piece.outside
        for _ in range(_PULLS if len(outside) and len(points) else 0):
            rows = self._nearest(outside, points, 1)[:, 0]
            centers, angles = outside.centers[rows], outside.angles[rows, None]
            across = points - centers * (points * centers).sum(axis=1, keepdims=True)
            across /= np.linalg.norm(across, axis=1, keepdims=True) + 1e-300
            is_past = angle_between(points, centers)[:, None] < angles
            points = np.where(is_past, np.cos(angles) * centers + np.sin(angles) * across, points)
        return points


def _soft_depths(centers: Floats, angles: Floats, probes: Floats, sharpness_per_radian: float) -> tuple[Floats, Floats]:
    """Return, for each of m sample points (`probes`), a soft minimum of its angles to the rims of k nearby caps.

    `centers` (m, k, d) and the angular radii `angles` (m, k) describe each point's caps. A greater
    `sharpness_per_radian` gives a value closer to the true minimum. Also returns (m, k) slopes: how fast the value
    falls as the dot product of the point and a centre rises.
    """
    offsets = centers - probes[:, None]
    apart = 2 * np.arcsin(np.minimum(np.sqrt(np.einsum("mkd,mkd->mk", offsets, offsets)) / 2, 1))
    exponents = sharpness_per_radian * (angles - apart)
    greatest = exponents.max(axis=1, keepdims=True)
    weights = np.exp(exponents - greatest)
    total = weights.sum(axis=1, keepdims=True)
    return -(greatest + np.log(total))[:, 0] / sharpness_per_radian, weights / total / (np.sin(apart) + 1e-12)
