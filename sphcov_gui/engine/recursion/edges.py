"""Reduces covering a region of the sphere to covering the whole sphere, by adding caps that cover the rest.

Each edge of the region becomes an extra cap that covers its outer side.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation
from sphcov_gui.engine.recursion.rims import shared_rims
from sphcov_gui.engine.region import Region, pieces_of

_THIN = 3 * RESOLUTION


def exterior_caps(region: Region | None, dimension: int) -> list[Constellation]:
    """Return, for each convex piece of the region to be covered, caps that cover everything outside that piece.

    If the region is the whole sphere, the result is one empty set of caps. A piece with no interior, such as a circle
    of latitude, is first given a little width.
    """
    # The caps cover the piece's boundary too. That hides no hole, because a hole on the boundary extends inwards.
    exteriors = [piece.outside for piece in pieces_of(region, dimension)]
    return [outside.grown(-RESOLUTION) if is_flat(outside) else outside for outside in exteriors]


def is_flat(outside: Constellation) -> bool:
    """Whether a convex piece of the sphere has no interior, or is only a hairline wide.

    The piece is given by `outside`, a set of caps that cover everything except the piece.
    """
    complementary = shared_rims(outside, _THIN)[1]
    return complementary is not None or bool((outside.angles > np.pi - _THIN).any())
