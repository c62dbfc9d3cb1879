"""The stereographic projection between the complex plane and a sphere.

The plane cuts the sphere along its equator, and the projection is from the south pole. So the northern hemisphere maps
to the disc inside the equator. A shape looks the same on the plane as from outside the sphere, and is not mirrored.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.circles import TOLERANCE, Circle
from sphcov_gui.engine.inversive.mobius import Complexes, Mobius

# The radius r is not 1, so that a student can tell r from r² in the formula for inversion.
EQUATOR = Circle(0j, 2.0)
"""The equator of a sphere, as a circle in the plane onto which that sphere is projected stereographically.

It is also the default circle in the program's demonstration of circle inversion.
"""


def is_equator(circle: Circle) -> bool:
    return abs(circle.center) + abs(circle.radius - EQUATOR.radius) <= TOLERANCE


def on_sphere(pairs: Complexes) -> Floats:
    """Project n points of the complex plane stereographically onto the sphere, as (n, 3) unit vectors.

    `pairs` is a (2, n) array of homogeneous coordinates: a column (p, q) stands for the point p / q.
    """
    p, q = pairs[0] / EQUATOR.radius, pairs[1]
    across = 2 * p * q.conj()
    vectors = np.column_stack([across.real, across.imag, np.abs(q) ** 2 - np.abs(p) ** 2])
    return vectors / (np.abs(p) ** 2 + np.abs(q) ** 2)[:, None]


def hemisphere_view(axes: Floats) -> Mobius:
    """Return a Möbius map of the plane for drawing the half of a sphere that faces the viewer.

    The map takes the stereographic image of that hemisphere to the unit disc. The three rows of `axes` point to the
    viewer's right, upwards, and towards the viewer.
    """
    p, q = _pair_of(axes[2])
    turned = np.array([[q, -p], [p.conjugate(), q.conjugate()]])
    right = turned @ _pair_of(axes[0])
    turned[0] *= right[1] / right[0]
    return Mobius(turned).after(Mobius.similarity(0, EQUATOR.radius))


def to_orthographic(points: Complexes) -> Complexes:
    """Convert points of the unit disc from the stereographic to the orthographic projection of a hemisphere."""
    return 2 * points / (1 + np.abs(points) ** 2)


def to_stereographic(points: Complexes) -> Complexes:
    """Convert points of the unit disc from the orthographic to the stereographic projection of a hemisphere."""
    return points / (1 + np.sqrt(np.maximum(1 - np.abs(points) ** 2, 0)))


def _pair_of(vector: Floats) -> Complexes:
    """Project a unit vector stereographically to the complex plane, as homogeneous coordinates (p, q) for p / q.

    The formula is chosen to avoid cancellation.
    """
    x, y, z = vector
    return np.array([complex(x, y), 1 + z] if z > 0 else [1 - z, complex(x, -y)])
