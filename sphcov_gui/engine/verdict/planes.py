"""The polytope on the uncovered side of all the caps' planes, in floats or Decimals.

The caps leave a hole if this polytope has points both inside and outside the unit ball. This module has the cheap ways
to look for such points, and prepares the input for the exact search.
"""

from __future__ import annotations

from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.geometry import distinct_rows
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.support.streams import random_points, stream
from sphcov_gui.engine.verdict.cutting_plane import CuttingTask
from sphcov_gui.engine.verdict.nearest import Numbers, RowBasis, nearest

DIGITS = 50
"""The number of Decimal digits with which the covering test is repeated when floats are not accurate enough.

A caller of `Planes.precise` must set this precision in the decimal context.
"""
SEARCH_RADIUS = 1.25
"""The distance from the origin at which the covering test stops searching for a point outside the unit ball.

The test seeks a point on the uncovered side of all the caps' planes, by cutting a large simplex down with those planes.
The simplex is sure to contain all such points only up to this distance.
"""

_FACET_DISTANCE = 1.01 * SEARCH_RADIUS  # the distance from the origin to an artificial facet of the starting simplex
_EPSILON = float(np.finfo(float).eps)
_SLACK_EPSILONS = 128  # the slack per coordinate, in machine epsilons
_PRECISE_SLACK = Decimal("1e-32")
_TOLERANCES_PER_SLACK = 16

# The projection of a target this far away is nearly the polytope's extreme point in that direction.
_TARGET_DISTANCE = 16
_ASCENT_STEPS = 12
_BEYOND_BALL = 4  # a step of this length takes a point near the ball well outside it
_GUESSES = 16

# The conditions under which the starting simplex is built from the caps' own planes.
_FITTED_LEAST_DIMENSION, _FITTED_MOST_CAPS = 9, 8  # the second is per dimension
_FITTED_LEAST_SQUARED_SINE = 1e-4  # between a normal and the span of those before it
_FITTED_MOST_SIZE = 40  # the greatest norm of a corner, per dimension


class _Simplex(NamedTuple):
    corners: Numbers
    error: Any
    planes: tuple[int, ...]


class Planes:
    """The polytope {x : normals @ x <= offsets} on the uncovered side of all the caps' planes.

    `normals` are the caps' centres, and `thetas` are the cosines of their angular radii. Each offset is slightly more
    than its cosine, so that rounding can only shrink a cap.
    """

    def __init__(self, normals: Numbers, thetas: Numbers) -> None:
        self.normals, self.thetas = normals, thetas
        self.number: Any = Decimal if normals.dtype == object else float
        self.epsilon: Any = _EPSILON if self.number is float else Decimal(10) ** (1 - DIGITS)
        # Every run bounds its own error, and is accepted only if that is under half the slack, as it usually is.
        self.slack: Any = _SLACK_EPSILONS * normals.shape[1] * _EPSILON if self.number is float else _PRECISE_SLACK
        self.tolerance = self.slack / _TOLERANCES_PER_SLACK

    @classmethod
    def precise(cls, centers: Floats, angles: Floats) -> Planes:
        normals = _decimals(centers)
        normals /= np.sqrt((normals * normals).sum(axis=1))[:, None]
        # The sine and cosine of half the angle keep all its digits, however near it is to 0° or 180°.
        small, large = 1 - 2 * _decimals(np.sin(angles / 2)) ** 2, 2 * _decimals(np.cos(angles / 2)) ** 2 - 1
        return cls(normals, np.where(angles < np.pi / 2, small, large))

    @property
    def offsets(self) -> Numbers:
        return self.thetas + self.slack

    @property
    def origin(self) -> Numbers:
        return self.normals[0] * 0

    def distinct(self) -> Planes:
        """Return the caps' planes with exact duplicates removed. If the numbers are Decimals, nothing is removed."""
        if self.number is not float:
            return self
        first = distinct_rows(self.normals, self.thetas)
        return Planes(self.normals[first], self.thetas[first])

    def sampled_point(self) -> Floats | None:
        """Look for an uncovered point among a few random unit vectors. Returns None if the caps cover them all.

        If several are uncovered, the result is the vector farthest from the caps' planes.
        """
        guesses = random_points(stream("witnesses"), _GUESSES, self.normals.shape[1])
        total = self.normals.sum(axis=0)
        if total @ total > 1:
            guesses[0] = -total / np.sqrt(total @ total)
        room = (self.thetas - guesses @ self.normals.T).min(axis=1)
        return guesses[room.argmax()] if room.max() > self.slack else None

    def inner_point(self, monitor: Monitor) -> tuple[Numbers | None, bool]:
        """Look for a point inside the unit ball that is on the uncovered side of every cap's plane.

        Returns a pair: the point or None, and whether it is proved that no such point exists.
        """
        if self.thetas.min() > 0:
            return self.origin, False
        point, active, weights = nearest(self.normals, self.offsets, self.origin, self.tolerance, 1, monitor)
        if point is not None:
            return point, False
        # If a weighted sum of the <t, x> - theta is positive on the whole sphere, then one term always is.
        combination = weights @ self.normals[active]
        least = -np.sqrt(combination @ combination) - weights @ self.thetas[active]
        return None, bool(least > weights.sum() * self.slack / 8)

    def extreme_point(self, heading: Numbers, monitor: Monitor) -> Numbers | None:
        """Roughly maximise heading · x over the points x of R^d that are on the uncovered side of every cap's plane.

        Returns the best x, or None if the solver fails.
        """
        target = _TARGET_DISTANCE * heading / np.sqrt(heading @ heading)
        return nearest(self.normals, self.offsets, target, _TARGET_DISTANCE * self.tolerance, None, monitor).point

    def far_point(self, attempt: int, stop_norm: float, monitor: Monitor) -> Numbers | None:
        """Use a local ascent to look for a point of norm over `stop_norm` on the uncovered side of every cap's plane.

        Returns None if the ascent finds no such point. The number `attempt` selects the starting direction. If there
        are no more caps than dimensions, the points on that side extend to infinity, and no ascent is needed.
        """
        n, d = self.normals.shape
        if n <= d:
            point = nearest(self.normals, self.offsets, self.origin, self.tolerance, None, monitor).point
            return None if point is None else point + _BEYOND_BALL * self._unbounded_direction()
        heading = self._numbers(np.sin(np.arange(1.0, d + 1) ** 2 * (attempt + 1)))
        farthest = self.number(0)
        for _ in range(_ASCENT_STEPS):
            found = self.extreme_point(heading, monitor)
            if found is None or found @ found <= farthest + self.slack:
                break
            heading, farthest = found, found @ found
            if farthest > stop_norm**2:
                return found
        return None

    def task(self, radius: float, stop_norm: float | None, tie_tolerance: float = 0.0) -> CuttingTask:
        """Build the input for an exact search for a point of norm over `radius` in these planes' polytope.

        The polytope is {x : normals @ x <= offsets}. If `stop_norm` is None, any such point will do. Otherwise the
        point of greatest norm is sought, but the search may stop at any point whose norm is at least `stop_norm`.
        Vertices whose norms are within `tie_tolerance` of the greatest are reported too.
        """
        d = self.normals.shape[1]
        simplex = self._fitted_simplex() or self._regular_simplex()
        # Far corners round more coarsely.
        self.tolerance, self.slack = max(self.tolerance, simplex.error / 4), max(self.slack, 6 * simplex.error)
        return CuttingTask(
            normals=self.normals,
            offsets=self.offsets,
            corners=simplex.corners,
            corner_error=simplex.error,
            radius=self.number(radius),
            stop_norm=self.number(radius) + self.epsilon if stop_norm is None else self.number(stop_norm),
            slack=self.slack,
            tolerance=self.tolerance,
            epsilon=self.epsilon,
            walls=np.empty((0, d + 1)),
            corner_planes=simplex.planes,
            tie_tolerance=self.number(tie_tolerance),
        )

    def _regular_simplex(self) -> _Simplex:
        """Return a regular simplex around the unit ball, which the covering test then cuts down with the caps' planes.

        Its facets are well clear of the sphere, so rounding errors in them are harmless.
        """
        d = self.normals.shape[1]
        return _Simplex(self._numbers(_regular_corners(d)), self.number(0), ())

    def _fitted_simplex(self) -> _Simplex | None:
        """Return a simplex in R^d that has d of the caps' planes as facets, or None if no such simplex is suitable.

        The covering test starts from a simplex, and cuts it down with the caps' planes. With few caps in a high
        dimension, cutting away a regular simplex's d + 1 facets would be most of the work. This simplex has only one
        facet that belongs to no cap.
        """
        n, d = self.normals.shape
        if d < _FITTED_LEAST_DIMENSION or not d < n < _FITTED_MOST_CAPS * d:
            return None
        span, rest = RowBasis(self.normals), self.normals
        for _ in range(d):
            row = int((rest * rest).sum(axis=1).argmax())
            across, shares = span.split(self.normals[row])
            if across @ across < _FITTED_LEAST_SQUARED_SINE:
                return None
            span.add(row, across, shares)
            rest = rest - np.outer(rest @ span.basis[-1], span.basis[-1])
        normals, offsets = self.normals[span.rows], self.offsets[span.rows]
        # the artificial facet faces the other way, so that the normals span space positively
        total = normals.sum(axis=0)
        height = self.number(_FACET_DISTANCE) * np.sqrt(total @ total) + offsets.sum()
        if height <= 0:
            return None
        wanted = offsets - height * self._numbers(np.eye(d + 1, d))
        inverse = span.coefficients.T @ span.basis
        corners = wanted @ inverse
        corners += (wanted - corners @ normals.T) @ inverse
        size = np.sqrt((corners * corners).sum(axis=1).max())
        if size > _FITTED_MOST_SIZE * d:
            return None
        error = np.abs(wanted - corners @ normals.T).max() + (d + 4) * self.epsilon / 2 * (size + 1)
        return _Simplex(corners, error, tuple(span.rows))

    def _unbounded_direction(self) -> Numbers:
        """Return a unit vector that makes the same angle, of 90° or more, with every cap's centre.

        There must be no more caps than dimensions.
        """
        d = self.normals.shape[1]
        differences = self.normals[1:] - self.normals[0]
        span = RowBasis(differences)
        for row, difference in enumerate(differences):
            across, shares = span.split(difference)
            if across @ across > (self.tolerance / 8) ** 2:
                span.add(row, across, shares)
        axis = self._numbers(np.eye(d)[int((span.basis * span.basis).sum(axis=0).argmin())])
        across = span.split(axis)[0]
        return across / np.sqrt(across @ across) * (-1 if across @ self.normals[0] > 0 else 1)

    def _numbers(self, values: Floats) -> Numbers:
        return values if self.number is float else _decimals(values)


def _decimals(values: Floats) -> Numbers:
    return np.vectorize(Decimal, otypes=[object])(values)


@cache
def _regular_corners(d: int) -> Floats:
    """Return the vertices of a regular simplex around the unit ball in R^d.

    Its orientation is generic, so that it does not line up with any symmetric set of caps.
    """
    scatter = np.sin(np.arange(1.0, (d + 1) * d + 1) ** 2).reshape(d + 1, d)
    corners = np.linalg.qr(np.column_stack([np.ones(d + 1), scatter]))[0][:, 1:]
    return corners / np.linalg.norm(corners, axis=1, keepdims=True) * (_FACET_DISTANCE * d)
