"""Möbius maps of the plane, and circular arcs in a form to which those maps apply exactly.

Points are in homogeneous coordinates: a pair (p, q) of complex numbers stands for p / q. So infinity is the ordinary
pair (1, 0).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.inversive.circles import Circle, Curve

Complexes = NDArray[np.complex128]


def pairs_of(points: ArrayLike) -> Complexes:
    """Return n complex numbers z in homogeneous coordinates (z, 1), as a (2, n) array."""
    values = np.atleast_1d(np.asarray(points, dtype=complex))
    return np.stack([values, np.ones_like(values)])


@dataclass(frozen=True, eq=False)
class Mobius:
    """The Möbius map z ↦ (az + b) / (cz + d), where `matrix` is [[a, b], [c, d]].

    If `reflects` is true, z is first replaced by its complex conjugate.
    """

    matrix: Complexes
    reflects: bool = False

    @classmethod
    def inversion(cls, circle: Circle) -> Mobius:
        center = complex(circle.center)
        return cls(np.array([[center, circle.radius**2 - abs(center) ** 2], [1, -center.conjugate()]]), True)

    @classmethod
    def similarity(cls, origin: complex, unit: complex) -> Mobius:
        """Return the similarity of the complex plane that takes `origin` to 0, and `origin + unit` to 1."""
        return cls(np.array([[1, -origin], [0, unit]], dtype=complex))

    def __call__(self, pairs: Complexes) -> Complexes:
        """Apply this Möbius map to points in homogeneous coordinates, given as a (..., 2, n) array."""
        return self.matrix @ (pairs.conj() if self.reflects else pairs)

    def after(self, first: Mobius) -> Mobius:
        return Mobius(self(first.matrix), self.reflects != first.reflects)

    def inverse(self) -> Mobius:
        (a, b), (c, d) = self.matrix.conj() if self.reflects else self.matrix
        return Mobius(np.array([[d, -b], [-c, a]]), self.reflects)


@dataclass(frozen=True, eq=False)
class PlaneArcs:
    """An array of circular arcs, segments or rays in the complex plane.

    Points are in homogeneous coordinates (p, q), which stand for p / q, so infinity is no special case. Arc k is the
    set of points (1 - t)·ends[k, :, 0] + t·ends[k, :, 1], for t from 0 to 1.
    """

    ends: Complexes
    """The end points of m circular arcs in the complex plane, in homogeneous coordinates.

    The array is (m, 2, 2). Its indices are the arc, the homogeneous coordinate, and the end (start or finish).
    """

    @classmethod
    def polyline(cls, corners: ArrayLike, closed: bool = False) -> PlaneArcs:
        pairs = pairs_of(corners).T
        sides = np.stack([pairs, np.roll(pairs, -1, axis=0)], axis=-1)
        return cls(sides if closed else sides[:-1])

    @classmethod
    def whole(cls, curve: Curve) -> PlaneArcs:
        """Return a whole circle or a whole line as two arcs, its halves. A circle runs anticlockwise."""
        if isinstance(curve, Circle):
            left, right = curve.center - curve.radius, curve.center + curve.radius
            return cls(np.array([[[right, -1j * left], [1, -1j]], [[left, -1j * right], [1, -1j]]]))
        point, direction = curve.point, curve.direction
        return cls(np.array([[[-direction, point], [0, 1]], [[point, direction], [1, 0]]], dtype=complex))

    @classmethod
    def joined(cls, parts: Sequence[PlaneArcs]) -> PlaneArcs:
        return cls(np.concatenate([np.empty((0, 2, 2), dtype=complex), *(part.ends for part in parts)]))

    def __len__(self) -> int:
        return len(self.ends)

    def mapped(self, mobius: Mobius) -> PlaneArcs:
        return PlaneArcs(mobius(self.ends))

    def in_unit_disc(self) -> PlaneArcs:
        """Return the parts of these arcs that lie in the closed unit disc, in the same order."""
        p, q = self.ends[:, 0], self.ends[:, 1] * (1 + 1e-9)  # so that the unit circle itself is kept whole
        p_run, q_run = p[:, 1] - p[:, 0], q[:, 1] - q[:, 0]
        # A point is in the disc where |p|² - |q|² = a t² + 2b t + c is negative.
        a = np.abs(p_run) ** 2 - np.abs(q_run) ** 2
        b = (p[:, 0] * p_run.conj() - q[:, 0] * q_run.conj()).real
        c = np.abs(p[:, 0]) ** 2 - np.abs(q[:, 0]) ** 2
        # This is b² - ac, written without its largest terms, which cancel in a close view.
        determinant = p[:, 0] * q[:, 1] - p[:, 1] * q[:, 0]
        skew = (p[:, 0] * p[:, 1].conj() - q[:, 0] * q[:, 1].conj()).imag
        larger = -(b + np.copysign(np.sqrt(np.maximum(np.abs(determinant) ** 2 - skew**2, 0)), b))
        with np.errstate(divide="ignore", invalid="ignore"):
            roots = np.sort(np.clip(np.nan_to_num([larger / a, c / larger]), 0, 1), axis=0)
        cuts = np.vstack([np.zeros(len(self)), roots, np.ones(len(self))]).T
        middles = (cuts[:, :-1] + cuts[:, 1:]) / 2
        inside = np.abs(p[:, :1] + middles * p_run[:, None]) < np.abs(q[:, :1] + middles * q_run[:, None])
        arc, part = np.nonzero(inside & (np.diff(cuts) > 1e-14))
        shares = np.stack([cuts[arc, part], cuts[arc, part + 1]], axis=-1)[:, None]
        return PlaneArcs(self.ends[arc, :, :1] * (1 - shares) + self.ends[arc, :, 1:] * shares)

    def winding_number(self, pair: Complexes) -> int:
        """Return the winding number of these arcs around a point. They must form a closed, bounded curve.

        `pair` is the point in homogeneous coordinates: (p, q) stands for the complex number p / q.
        """
        p, q = self.ends[:, 0], self.ends[:, 1]
        offsets = p * pair[1] - q * pair[0]
        turns = np.angle(offsets[:, 1] * offsets[:, 0].conj()) - np.angle(q[:, 1] * q[:, 0].conj())
        return round(float(turns.sum()) / (2 * np.pi))
