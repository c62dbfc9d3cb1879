"""The polytope {x : centre · x < cos(radius) for every cap}, which meets the sphere in the uncovered points.

So the caps leave a hole if this polytope has points both inside and outside the unit ball. This module has quick ways
to look for such points, and builds the input for an exhaustive search. It works in floats or Decimals.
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
"""The number of Decimal digits with which the covering test is repeated when floats are not accurate enough."""
SEARCH_RADIUS = 1.25
"""How far from the origin the covering test needs to look.

The test builds a polytope from the caps, and asks whether it reaches outside the unit ball. Any point this far out
settles that question, so whatever lies farther is ignored.
"""

# Within SEARCH_RADIUS of the origin, the starting simplex must contain all of the polytope.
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
    """The polytope {x : normals @ x <= offsets}, which has one bounding plane for each cap.

    A point of the sphere is in this polytope if no cap covers it. `normals` holds the caps' centres. `thetas` holds
    cos(r) for each cap's angular radius r. Each offset is slightly more than that cosine, so that rounding can only
    shrink a cap.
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
        normals = _decimals(centers)  # the caller must have set the decimal context's precision to DIGITS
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
        """Return this set of planes without exact duplicates. If the coefficients are Decimals, nothing is removed."""
        if self.number is not float:
            return self
        first = distinct_rows(self.normals, self.thetas)
        return Planes(self.normals[first], self.thetas[first])

    def sampled_point(self) -> Floats | None:
        """Look for an uncovered point among a few random unit vectors. Returns None if the caps cover them all."""
        guesses = random_points(stream("witnesses"), _GUESSES, self.normals.shape[1])
        total = self.normals.sum(axis=0)
        if total @ total > 1:
            guesses[0] = -total / np.sqrt(total @ total)
        room = (self.thetas - guesses @ self.normals.T).min(axis=1)
        return guesses[room.argmax()] if room.max() > self.slack else None

    def inner_point(self, monitor: Monitor) -> tuple[Numbers | None, bool]:
        """Look for a point x inside the unit ball that satisfies centre · x <= cos(radius) for every cap.

        If there is no such point, the caps cover. Returns the point or None, and whether it is proved that none exists.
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
        """Roughly maximise heading · x over the polytope {x : normals @ x <= offsets} that this object stores.

        Returns the best x, or None if the solver fails.
        """
        target = _TARGET_DISTANCE * heading / np.sqrt(heading @ heading)
        return nearest(self.normals, self.offsets, target, _TARGET_DISTANCE * self.tolerance, None, monitor).point

    def far_point(self, attempt: int, stop_norm: float, monitor: Monitor) -> Numbers | None:
        """Quickly look for a point whose norm exceeds `stop_norm` in the polytope {x : normals @ x <= offsets}.

        This maximises the norm only locally, so a result of None does not prove that there is no such point. Each value
        of `attempt` starts the search in a different direction.
        """
        n, d = self.normals.shape
        if n <= d:  # the polytope is unbounded, so no ascent is needed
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
        """Build the input for a search of this polytope for a point that is more than `radius` from the origin.

        If `stop_norm` is None, the search will stop at the first such point. Otherwise it will seek the farthest point,
        but settle for any whose norm reaches `stop_norm`. Vertices count as tied for farthest if their norms are within
        `tie_tolerance` of the greatest.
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
        """Return a regular simplex that encloses the unit ball with room to spare.

        It is the starting shape for the cutting-plane method that tests whether the caps cover the unit sphere.
        """
        d = self.normals.shape[1]
        # Its facets are well clear of the sphere, so their rounding is harmless, and counts as no error.
        return _Simplex(self._numbers(_regular_corners(d)), self.number(0), ())

    def _fitted_simplex(self) -> _Simplex | None:
        """Return a simplex in R^d that shares d of its bounding planes with this polytope, or None if none is suitable.

        A cutting-plane method cuts a simplex down to the polytope. With few planes in a high dimension, starting from
        this simplex saves most of that work.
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
