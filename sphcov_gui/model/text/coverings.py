"""Text on how efficiently equal caps cover the sphere, for the tools that generate and improve coverings."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TYPE_CHECKING

from sphcov_gui.engine import Constellation, Monitor, deepest_point
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.support.cap_area import cap_share
from sphcov_gui.model.text import symmetry_words
from sphcov_gui.model.text.words import count, degrees, number

if TYPE_CHECKING:
    from sphcov_gui.engine.generate import RotationSet

_AT_THE_BOUND = 5e-4  # a count this near the bound would be shown as 0.0% above it
_QUICK_VERTICES, _QUICK_DIMENSION = 1e6, 12


def quick_radius(centers: Floats, monitor: Monitor) -> float | None:
    """Return the least angular radius, in degrees, at which equal caps with these centres cover the sphere.

    Return None if computing it might take more than a moment.
    """
    n, d = centers.shape
    if d > _QUICK_DIMENSION or expected_vertices(n, d) > _QUICK_VERTICES:
        return None
    return -deepest_point(Constellation.from_degrees(centers, 0), monitor=monitor).margin_deg


@lru_cache(maxsize=1)  # the window asks again at every timer tick
def efficiency(n: int, d: int, radius_deg: float) -> str:
    """Return a phrase on how efficiently `n` caps of this angular radius cover the sphere in R^d.

    The phrase gives the covering's density. It also compares `n` with the simplex bound, a lower bound on the number of
    caps needed.
    """
    from sphcov_gui.engine.placement.bounds import HIGHEST_DIMENSION, simplex_bound

    radius = math.radians(radius_deg)
    density = f"density {number(n * cap_share(d, radius), 4)}"
    if d > HIGHEST_DIMENSION or radius_deg > 90 - 1e-6:  # the bound does not apply to hemispheres or wider caps
        return density
    bound = simplex_bound(d, radius)
    name = f"the {'conjectured ' * (d > 3)}simplex bound of {bound:,.2f} caps"
    excess = n / bound - 1
    if abs(excess) < _AT_THE_BOUND:
        return f"{density}, at {name}"
    return f"{density}, {abs(excess):,.1%} {'above' if excess > 0 else 'below'} {name}"


def rotation_set_summary(found: RotationSet) -> str:
    """Return a one-line summary of a generated set of 3D rotations: its size, symmetry, covering radius and density."""
    size = f"{count(len(found.quaternions), 'rotation')} with {symmetry_words.name(found.symmetry)}"
    radius = degrees(found.rotation_radius_deg, 7)
    return f"{size}: covering radius {radius} of rotation, density {number(found.density, 4)}"
