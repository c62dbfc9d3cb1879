"""Represents a region for the recursion: the exterior of each of its edges becomes one more cap."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation
from sphcov_gui.engine.recursion.rims import shared_rims
from sphcov_gui.engine.region import Region, pieces_of

_THIN = 3 * RESOLUTION


def exterior_caps(region: Region | None, dimension: int) -> list[Constellation]:
    """Return, for each convex piece of a region, closed caps that cover its exterior. The whole sphere has none.

    They cover the piece's edges too, which hides no hole, because a hole on an edge extends inwards. A piece with no
    interior, such as a circle of latitude, is first given a little width.
    """
    exteriors = [piece.outside for piece in pieces_of(region, dimension)]
    return [outside.grown(-RESOLUTION) if is_flat(outside) else outside for outside in exteriors]


def is_flat(outside: Constellation) -> bool:
    """Whether the part of the sphere that the caps `outside` leave free has no interior, or is only a hairline wide."""
    complementary = shared_rims(outside, _THIN)[1]
    return complementary is not None or bool((outside.angles > np.pi - _THIN).any())
