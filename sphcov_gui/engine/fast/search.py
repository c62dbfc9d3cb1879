"""One pass over the caps: a point that they leave uncovered, or a proof that there is none."""

from __future__ import annotations

import decimal
import math
from concurrent.futures import Executor
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.fast.ascent import climb, depth
from sphcov_gui.engine.fast.nearest import Frame, Numbers, nearest
from sphcov_gui.engine.fast.pieces import solve
from sphcov_gui.engine.fast.polytope import Task
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.monitor import Monitor

RESOLUTION = 1e-10
"""Radians. The most by which the depth of the deepest point found can fall short of the true one."""

_EPSILON = float(np.finfo(float).eps)
_DIGITS = 50
_ROOM = 1.25
"""The first simplex holds the ball of this radius."""


class Finding(NamedTuple):
    point: Floats | None
    depth: float
    """Of the point."""
    ceiling: float
    """Proved: no point is deeper than this."""


@dataclass(frozen=True)
class Search:
    caps: Constellation
    executor: Executor | None
    monitor: Monitor

    def deeper_than(self, level: float, *, best: bool = False) -> Finding:
        """A point no more than RESOLUTION / 2 short of the depth `level`, or else a ceiling of `level`.

        With `best`, go on past the first hole to the one that looks deepest, which may also give a ceiling.
        """
        self.monitor.check()
        found = self._attempt(level, best, precise=False)
        if found is None:
            # Rounding blurs a rim by about 1e-13 / sin(angle), which is too much for caps very near 0° or 180°.
            with decimal.localcontext(decimal.Context(prec=_DIGITS)):
                found = self._attempt(level, best, precise=True)
        if found is None:
            raise ArithmeticError(f"{_DIGITS} digits were too few to decide whether the caps cover")
        return found

    def farthest_from_centers(self) -> Finding:
        """For equal angles. Growing the caps only scales their polytope, so one pass usually finds the deepest point."""
        n, d = self.caps.centers.shape
        theta = 0.9 if n > 200 * d else 0.25  # small enough to fit the first simplex, large enough to keep digits
        planes = _Planes(self.caps.centers, np.full(n, theta), _EPSILON)
        vertex, radius = self._outer_point(planes, 0.0, _ROOM)
        assert vertex is not None
        point = vertex / np.linalg.norm(vertex)
        ceiling = math.acos(min(theta / radius, 1)) - self.caps.angles[0] if radius < _ROOM else math.inf
        return Finding(point, depth(self.caps, point), ceiling)

    def _attempt(self, level: float, best: bool, precise: bool) -> Finding | None:
        """As `deeper_than`, or None if rounding leaves it in doubt."""
        caps, covered = self.caps, Finding(None, -math.inf, level)
        centers, angles = caps.centers, caps.angles + level
        if angles.max(initial=0) >= np.pi:
            return covered
        if angles.min(initial=0) < 0:  # a cap shrunk past its centre is gone
            centers, angles = centers[angles >= 0], angles[angles >= 0]
        if not len(angles):
            point = np.eye(caps.dimension)[0]
            return Finding(point, depth(caps, point), math.inf)
        planes = _precise_planes(centers, angles) if precise else _Planes(centers, np.cos(angles), _EPSILON)

        inner = planes.normals[0] * 0
        about_origin = planes.thetas.min() > 0
        if not about_origin:
            inner, active, weights = nearest(planes.normals, planes.offsets, inner, planes.tie, within=1)
            if inner is None:
                return covered if planes.blend_covers(active, weights) else None

        best = best and about_origin and not precise
        outer, radius = self._outer_point(planes, 1, _ROOM if best else None)
        if outer is None:
            return covered
        point = _crossing(inner, outer)
        reached = depth(caps, point)
        if reached < level - RESOLUTION / 2:
            point = climb(caps, point, self.monitor)
            reached = depth(caps, point)
            if reached < level - RESOLUTION / 2:
                return None
        if best and radius < _ROOM:  # caps with their cosines divided by the radius cover
            return Finding(point, reached, level + float((np.arccos(planes.thetas / radius) - angles).max()))
        return Finding(point, reached, math.inf)

    def _outer_point(self, planes: _Planes, radius: float, enough: float | None) -> tuple[Numbers | None, Any]:
        """A point of the polytope beyond `radius`. With `enough`, the farthest, and its distance if less than that."""
        n, d = planes.normals.shape
        if n <= d or expected_vertices(n, d) > 1e7 or d > 10:
            point = planes.far_point()
            if point is not None and (enough is None or point @ point > enough**2):
                return point, math.inf
        number = planes.number
        while True:
            corners, corner_error = planes.simplex()
            stop = number(enough) if enough else number(radius) + planes.epsilon
            task = Task(
                planes.normals, planes.offsets, corners, corner_error, number(radius), stop, planes.tie, planes.epsilon
            )
            reach = solve(task, self.executor, self.monitor)
            if reach.radius >= stop or 2 * reach.error <= planes.slack:
                return reach.vertex, reach.radius
            planes.slack = 4 * reach.error


class _Planes:
    """The planes of the rims, each moved out by `slack` so that rounding can only make a cap seem smaller."""

    def __init__(self, normals: Numbers, thetas: Numbers, epsilon: Any) -> None:
        self.normals, self.thetas, self.epsilon = normals, thetas, epsilon
        self.number: Any = type(epsilon)
        d = normals.shape[1]
        self.slack = 128 * d * epsilon if self.number is float else Decimal("1e-32")
        self.tie = self.slack / 16

    @property
    def offsets(self) -> Numbers:
        return self.thetas + self.slack

    def blend_covers(self, active: list[int], weights: Numbers) -> bool:
        """Whether the weighted sum of <t, x> - theta is positive on the whole sphere, so that one term always is."""
        blend = weights @ self.normals[active]
        least = -np.sqrt(blend @ blend) - weights @ self.thetas[active]
        return bool(least > weights.sum() * self.slack / 8)

    def simplex(self) -> tuple[Numbers, Any]:
        """The corners of a simplex that holds all that matters of the polytope, and their error."""
        d = self.normals.shape[1]
        # Its own planes are only fences, well clear of the sphere, so the corners' rounding does not count.
        return self._numbers(_regular_simplex(d) * (1.01 * _ROOM * d)), self.number(0)

    def far_point(self) -> Numbers | None:
        """A point of the polytope outside the ball, if a local search finds one. It always does for n <= d."""
        n, d = self.normals.shape
        heading = self._level_direction() if n <= d else self._numbers(_regular_simplex(d)[0])
        point = nearest(self.normals, self.offsets, heading * 0, self.tie).point
        if point is not None and n <= d:
            return point + 4 * heading
        for _ in range(8):
            point = nearest(self.normals, self.offsets, 8 * heading, self.tie).point
            if point is None or not point.any():
                return None
            heading = point / np.sqrt(point @ point)
        return point if point is not None and point @ point > 1 else None

    def _level_direction(self) -> Numbers:
        """A unit vector that makes one angle, of 90° or more, with all of the n <= d normals."""
        d = self.normals.shape[1]
        differences = self.normals[1:] - self.normals[0]
        frame = Frame(differences)
        for row, difference in enumerate(differences):
            across, shares = frame.split(difference)
            if across @ across > (self.tie / 8) ** 2:
                frame.add(row, across, shares)
        axis = self._numbers(np.eye(d)[int((frame.basis * frame.basis).sum(axis=0).argmin())])
        across = frame.split(axis)[0]
        return across / np.sqrt(across @ across) * (-1 if across @ self.normals[0] > 0 else 1)

    def _numbers(self, values: Floats) -> Numbers:
        return values if self.number is float else _decimals(values)


def _decimals(values: Floats) -> Numbers:
    return np.vectorize(Decimal, otypes=[object])(values)


def _precise_planes(centers: Floats, angles: Floats) -> _Planes:
    normals = _decimals(centers)
    normals /= np.sqrt((normals * normals).sum(axis=1))[:, None]
    # Half-angle forms: the float sine and cosine are good to the last digit of the angle, however small they are.
    small, large = 1 - 2 * _decimals(np.sin(angles / 2)) ** 2, 2 * _decimals(np.cos(angles / 2)) ** 2 - 1
    return _Planes(normals, np.where(angles < np.pi / 2, small, large), Decimal(10) ** (1 - _DIGITS))


def _crossing(inner: Numbers, outer: Numbers) -> Floats:
    """Where the segment from a point inside the ball to one outside it meets the sphere."""
    along = outer - inner
    a, b, c = along @ along, inner @ along, min(inner @ inner - 1, 0)
    point = (inner + min((np.sqrt(b * b - a * c) - b) / a, 1) * along if a else outer).astype(float)
    return point / np.linalg.norm(point)


@cache
def _regular_simplex(d: int) -> Floats:
    """d + 1 unit vectors, turned so that they line up with nothing that people bring."""
    scatter = np.sin(np.arange(1.0, (d + 1) * d + 1) ** 2).reshape(d + 1, d)
    corners = np.linalg.qr(np.column_stack([np.ones(d + 1), scatter]))[0][:, 1:]
    return corners / np.linalg.norm(corners, axis=1, keepdims=True)
