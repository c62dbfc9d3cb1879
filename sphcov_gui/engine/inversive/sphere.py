"""The stereographic projection between the board and a sphere.

The plane cuts the sphere along its equator, and the projection is from the south pole. So the inside of the equator
is the northern hemisphere, and a figure seen from outside the sphere is not mirrored.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.inversive.circles import TOLERANCE, Circle
from sphcov_gui.engine.inversive.mobius import Complexes, Mobius

EQUATOR = Circle(0j, 2.0)
"""The sphere's equator, as a circle on the board. Its radius is not 1, so that r and r² differ on a new board."""


def is_equator(circle: Circle) -> bool:
    return abs(circle.center) + abs(circle.radius - EQUATOR.radius) <= TOLERANCE


def on_sphere(pairs: Complexes) -> Floats:
    """Project points of the plane, in (2, n) homogeneous coordinates, stereographically to (n, 3) unit vectors."""
    p, q = pairs[0] / EQUATOR.radius, pairs[1]
    across = 2 * p * q.conj()
    vectors = np.column_stack([across.real, across.imag, np.abs(q) ** 2 - np.abs(p) ** 2])
    return vectors / (np.abs(p) ** 2 + np.abs(q) ** 2)[:, None]


def hemisphere_view(axes: Floats) -> Mobius:
    """Return the Möbius map that takes the stereographic image of the hemisphere facing a viewer to the unit disc.

    The rows of `axes` point to the viewer's right, upwards and at the viewer.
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
    """Return the stereographic image of a unit vector in homogeneous coordinates, in a form free of cancellation."""
    x, y, z = vector
    return np.array([complex(x, y), 1 + z] if z > 0 else [1 - z, complex(x, -y)])
