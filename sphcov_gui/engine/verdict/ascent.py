"""Local ascent on the sphere: moves a point away from the caps until its distance to them is a local maximum.

In this module, a point's distance to the nearest cap is called its depth. The depth is negative inside a cap.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, angle_between
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece, Region, pieces_of
from sphcov_gui.engine.verdict.nearest import nearest

_NOISE = 1e-15  # the rounding error, in radians, of the angle from a point to a rim
_ON_EDGE = 40 * _NOISE  # wider than the covering test's widening of a region, so that points at sharp corners count
STEPS = 200
_PULLS = 40
_NEARBY = 200  # this many of the nearest caps per dimension determine a step; all the caps then check it

_STRIDE_GROWTH, _STRIDE_MOST_SHRINKAGE, _LONGEST_STRIDE = 8, 0.01, 1e9
_BACKOFF = 4  # a step that fails is shortened by this factor
_TRIES, _SADDLE_TRIES = 24, 14
_FLAT_SUMMIT = 3e-7  # radians, about sqrt(_NOISE): this near a smooth maximum, a step shows no gain
_STRAIGHT = 1e-6  # radians: a shorter step cannot stray from a curved ridge
_LEAST_WEIGHT = 1e-9  # a smaller Lagrange multiplier is rounding error
_LEAST_CURVATURE = 1e-6  # a flatter ridge may still rise further on
_AT_CENTER = 1e-24  # with a smaller sine, the point is at a cap's centre, and the gradient has no direction
_LEVEL_SLOPE, _LEAST_LEVEL_STEP = 1e-12, 1e-6


def climb(
    caps: Constellation, start: ArrayLike, monitor: Monitor | None = None, *, region: Region | None = None
) -> Floats:
    """Move from `start` away from the caps, to a local maximum of the distance to the nearest cap.

    The path never crosses from one hole (uncovered area) into another. If a `region` is given, the path stays inside
    it, and a start outside it is first moved in.
    """
    pieces = pieces_of(region, caps.dimension)
    point = _unit(np.asarray(start, dtype=float))
    home = max(pieces, key=lambda piece: piece.outside.depth(point))
    point = climb_in(caps, home, point, monitor)
    while True:  # continue into each neighbouring piece that the ascent has reached
        others = [piece for piece in pieces if piece is not home and piece.contains(point, within=RESOLUTION)]
        for piece in others:
            top = climb_in(caps, piece, point, monitor)
            if caps.depth(top) > caps.depth(point) + _ON_EDGE:
                home, point = piece, top
                break
        else:
            return point


def climb_in(
    caps: Constellation, piece: Piece, start: Floats, monitor: Monitor | None = None, steps: int = STEPS
) -> Floats:
    """Move from `start` to a local maximum of the distance to the nearest cap, in at most `steps` steps.

    The point stays in `piece`, a convex piece of the region to be covered.
    """
    point = move_into(piece, _unit(start))
    if not len(caps):
        return point
    stride, monitor = 1.0, monitor or Monitor()
    for _ in range(steps):
        here = _Linearisation(caps, piece, point, monitor)
        summit = here.antipode()
        if summit is not None:
            return summit
        step, gain, curvature, pinned = here.step(stride)
        found = here.search(step) if gain > _NOISE / 4 else None
        smooth_summit = curvature > _LEAST_CURVATURE and np.linalg.norm(step) < _FLAT_SUMMIT
        if found is None and not pinned and not smooth_summit:
            found = here.leave_saddle()
        if found is None:
            # Depth is flat at a smooth summit, so the last step improves the point without showing a gain.
            last = move_into(piece, _unit(point + step))
            harmless = np.linalg.norm(step) < _FLAT_SUMMIT and caps.depth(last) >= here.depth - _NOISE / 2
            return last if harmless else point
        point, share = found
        # The stride adapts to the curvature, so that the last steps converge like Newton's method.
        stride = min(stride * (_STRIDE_GROWTH if share == 1 else max(share, _STRIDE_MOST_SHRINKAGE)), _LONGEST_STRIDE)
        # On a ridge the distance curves equally in every direction, so one number is enough to set the stride.
        if curvature > 0:
            stride = min(stride, 1 / curvature + gain)
    return point


def move_into(piece: Piece, point: Floats) -> Floats:
    """Move a unit vector into `piece`, a convex piece of the region to be covered, unless it is already inside.

    A point that is only just outside moves to the nearest point of the piece.
    """
    if not len(piece.outside):
        return point
    for _ in range(_PULLS):
        clearances = piece.outside.clearances(point)
        if clearances.min() >= -_ON_EDGE:
            return point
        gradients = _derivatives(piece.outside.centers, point)[0]
        step = nearest(-gradients, clearances, 0 * point, 5 * _NOISE).point
        # too far off for the linear model: step towards the most violated edge
        if step is None or step @ step > np.pi**2:
            step = -clearances.min() * gradients[clearances.argmin()]
        length = float(np.linalg.norm(step))
        point = _along(point, step / length, length)
    return piece.middle.copy()


class _Linearisation:
    """A linear model of a point's distances to the nearby caps, for one step of moving the point away from them.

    The model includes the distances to the edges of `piece`, the convex part of the sphere in which the point must
    stay.
    """

    def __init__(self, caps: Constellation, piece: Piece, point: Floats, monitor: Monitor) -> None:
        monitor.check()
        self.caps, self.piece, self.point, self.monitor = caps, piece, point, monitor
        near = caps.nearest_to(point, _NEARBY * caps.dimension)
        clearances = near.clearances(point)
        self.lowest = near.subset([clearances.argmin()])
        self.depth = float(clearances.min())
        self.spare = np.append(clearances - self.depth, np.maximum(piece.outside.clearances(point), 0))
        self.is_cap = np.arange(len(self.spare)) < len(near)
        self.gradients, self.bends = _derivatives(np.vstack([near.centers, piece.outside.centers]), point)

    def step(self, stride: float) -> tuple[Floats, float, float, bool]:
        """Compute one step that moves a point on the sphere away from its nearest caps.

        The step is based on a linear model of the distance to the nearest cap. A larger `stride` gives a longer step.
        Returns four things:

        - the step, as a tangent vector;
        - the predicted gain in distance;
        - an estimate of minus the second derivative of the distance along the step;
        - whether the step ends in a corner, where at least as many constraints are active as the point has coordinates.
        """
        # Maximise the modelled distance minus |step|² / (2 stride). The constraints are the caps and the piece's edges.
        d = len(self.point)
        normals = np.column_stack([-self.gradients, self.is_cap])  # an edge bounds the step, but not the gain
        target = np.append(np.zeros(d), stride)
        best, active, weights = nearest(normals, self.spare, target, _NOISE * max(stride, 1), monitor=self.monitor)
        total = weights @ self.is_cap[active]
        if best is None or not total > 0:
            return np.zeros(d), 0.0, 0.0, False
        weights = weights / total
        step = best[:d] - (best[:d] @ self.point) * self.point
        return step, float(best[d]), float(weights @ self.bends[active]), int((weights > _LEAST_WEIGHT).sum()) >= d

    def search(self, step: Floats, least_gain: float = 0.0, tries: int = _TRIES) -> tuple[Floats, float] | None:
        """Move a point farther from the caps, by a backtracking line search along the tangent vector `step`.

        The distance to the nearest cap must grow by more than `least_gain`. Returns the new point and the fraction of
        `step` taken, or None if all `tries` fail.
        """
        length = float(np.linalg.norm(step))
        if length == 0:
            return None
        heading, share, wanted = step / length, min(1.0, 1 / length), self.depth + least_gain
        for _ in range(tries):
            self.monitor.check()
            turn = share * length
            if turn < _NOISE / 8:
                break
            ahead = _along(self.point, heading, turn)
            trial = move_into(self.piece, ahead)
            if self.caps.depth(trial) > wanted:
                if trial is ahead and self._keeps_depth(heading, -self.point, 1.0, turn):
                    return trial, share
                if trial is not ahead and self._reaches(heading, trial):  # the step followed a curved edge
                    return trial, share
            elif turn > _STRAIGHT:
                # A great circle strays from a curved ridge. So step back onto the ridge, and test the small circle that
                # leads there.
                back = _Linearisation(self.caps, self.piece, trial, self.monitor).step(turn)[0]
                trial = move_into(self.piece, _unit(trial + back))
                if self.caps.depth(trial) > wanted and self._reaches(heading, trial):
                    return trial, share
            share /= _BACKOFF
        return None

    def leave_saddle(self) -> tuple[Floats, float] | None:
        """Try to move a point farther from the caps, when it is stuck at a saddle of the distance to the nearest cap.

        This tries a quarter-radian step in directions where that distance is level, and shortens the step until it
        helps. Returns the new point and the fraction of the step taken, or None if nothing helps.
        """
        tight = self.gradients[self.spare <= 100 * _NOISE]
        for direction in (tight.sum(axis=0), _any_tangent(self.point)):
            level = nearest(-tight, np.zeros(len(tight)), direction, _LEVEL_SLOPE, monitor=self.monitor).point
            if level is None:
                continue
            heading = level - (level @ self.point) * self.point
            if np.linalg.norm(heading) > _LEAST_LEVEL_STEP:
                found = self.search(_unit(heading) / _BACKOFF, 2 * _ON_EDGE, _SADDLE_TRIES)
                if found is not None:
                    return found
        return None

    def antipode(self) -> Floats | None:
        """Try a short cut for a point that is being moved away from the caps: jump opposite its nearest cap's centre.

        Returns that antipode if it is the farthest of all points from the caps. The path to it must also stay in one
        hole (uncovered area), and in the region to be covered. Otherwise returns None.
        """
        summit, outside = -self.lowest.centers[0], self.piece.outside
        if self.caps.depth(summit) < np.pi - self.lowest.angles[0] - _NOISE or outside.depth(summit) < -_ON_EDGE:
            return None
        chord = summit - self.point
        heading = chord - (chord @ self.point) * self.point
        if np.linalg.norm(heading) < _NOISE:
            return summit if summit @ self.point > 0 else None
        arc = _unit(heading), -self.point, 1.0, float(angle_between(summit, self.point))
        return summit if self._keeps_depth(*arc) and self._least_along(outside, *arc) >= -_ON_EDGE else None

    def _reaches(self, heading: Floats, end: Floats) -> bool:
        """Whether a point that is being moved away from the caps can reach `end` without leaving its uncovered area.

        The path tested is the circular arc that sets out in the direction `heading`.
        """
        chord = end - self.point
        ahead = float(chord @ heading)
        inward = chord - ahead * heading
        aside = float(np.linalg.norm(inward))
        if aside == 0:
            return False
        radius = (ahead**2 + aside**2) / (2 * aside)
        return self._keeps_depth(heading, inward / aside, radius, 2 * np.arctan2(aside, ahead))

    def _keeps_depth(self, heading: Floats, inward: Floats, radius: float, turn: float) -> bool:
        floor = self.depth / 2 if self.depth > 4 * _NOISE else self.depth - 2 * _NOISE
        return self._least_along(self.caps, heading, inward, radius, turn) >= floor

    def _least_along(self, caps: Constellation, heading: Floats, inward: Floats, radius: float, turn: float) -> float:
        """Return how close a circular path on the sphere comes to the caps, in radians (negative inside a cap).

        The path leaves `self.point` in the direction `heading`, and bends towards `inward`. It follows a circle of
        Euclidean radius `radius` for `turn` radians. Only caps that the path approaches and then leaves behind are
        counted, and the result is π if there are none.
        """
        closest = np.arctan2(caps.centers @ heading, -(caps.centers @ inward)) % (2 * np.pi)
        passed = closest < turn
        at = closest[passed, None]
        points = self.point + radius * (np.sin(at) * heading + 2 * np.sin(at / 2) ** 2 * inward)
        points /= np.linalg.norm(points, axis=1, keepdims=True)
        return float((angle_between(caps.centers[passed], points) - caps.angles[passed]).min(initial=np.pi))


def _derivatives(centers: Floats, point: Floats) -> tuple[Floats, Floats]:
    """Return the first and second derivatives, at `point`, of the angular distance to each of the `centers`.

    The first result has the gradients. The second has one number for each centre: minus the second derivative in any
    direction at right angles to the gradient.
    """
    cosines = centers @ point
    away = np.where(cosines < 0, -1.0, 1.0)[:, None] * point - centers  # the difference stays accurate near a centre
    away -= np.outer(away @ point, point)
    sines = np.linalg.norm(away, axis=1)
    if (sines < _AT_CENTER).any():  # at a centre, every direction is uphill
        away[sines < _AT_CENTER] = _any_tangent(point)
    return away / np.linalg.norm(away, axis=1, keepdims=True), -cosines / np.maximum(sines, _AT_CENTER)


def _any_tangent(point: Floats) -> Floats:
    order = np.arange(1.0, len(point) + 1)
    tangents = [direction - (direction @ point) * point for direction in (np.sin(order**2), np.cos(order**2))]
    return _unit(max(tangents, key=lambda tangent: tangent @ tangent))


def _along(point: Floats, heading: Floats, turn: float) -> Floats:
    return _unit(np.cos(turn) * point + np.sin(turn) * heading)


def _unit(vector: Floats) -> Floats:
    return vector / np.sqrt(vector @ vector)
