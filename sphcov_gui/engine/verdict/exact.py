"""Decides in exact arithmetic whether a point is outside every cap."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.engine.constellation import Constellation

# Converting degrees to radians rounds twice. Each cap is widened by that much, so that a cap of 90° contains its
# equator and one of 180° contains everything.
_WIDER = 1 + Fraction(1, 2**51)
_BITS = 256


def is_uncovered(caps: Constellation, point: ArrayLike) -> bool:
    """Whether the direction of `point` is provably outside every cap, in exact arithmetic.

    The coordinates are taken as exact rational numbers. The point and the caps' centres need not have length 1.
    """
    x = np.asarray(point, dtype=float)
    if x.shape != (caps.dimension,) or not np.isfinite(x).all() or not x.any():
        raise ValueError(f"the point must be {caps.dimension} finite numbers, not all zero")
    unit = x / np.abs(x).max()
    unit /= np.linalg.norm(unit)
    excess = caps.centers @ unit - np.cos(caps.angles)
    # Both lengths, the product and the cosine are each within (d + 8) eps: a quarter of this bound in all.
    doubt = 16 * (caps.dimension + 8) * np.finfo(float).eps
    if (excess > doubt).any():
        return False
    exact = [Fraction(value) for value in x.tolist()]
    return all(_outside(exact, caps.centers[i].tolist(), caps.angles[i]) for i in np.flatnonzero(excess >= -doubt))


def _outside(x: list[Fraction], center: list[float], angle: float) -> bool:
    if angle >= np.pi:
        return False
    t = [Fraction(value) for value in center]
    product = sum((a * b for a, b in zip(x, t, strict=True)), Fraction(0))
    squared_lengths = sum(a * a for a in x) * sum(b * b for b in t)
    theta = _cosine_from_below(min(Fraction(angle) * _WIDER, Fraction(np.pi)))
    # product < theta |x| |t|, with the roots removed by s -> s |s|, which keeps order.
    return product * abs(product) < theta * abs(theta) * squared_lengths


def _cosine_from_below(angle: Fraction) -> Fraction:
    """Return a rational lower bound on cos(angle), accurate to 2^-240. The angle must be from 0 to π."""
    square = angle * angle
    one = 1 << _BITS
    total, term, k = one, one, 0
    while term:
        k += 2
        term = term * square.numerator // (square.denominator * k * (k - 1))
        total += term if k % 4 == 0 else -term
    # Each term is less than 2 units short, and the alternating tail is smaller than that.
    return Fraction(total - 2 * k, one)
