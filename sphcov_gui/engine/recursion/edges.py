"""A region's edges as rims: the outside of each edge is one more cap."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation
from sphcov_gui.engine.recursion.rims import shared_rims
from sphcov_gui.engine.region import Region, pieces_of

_THIN = 3 * RESOLUTION


def outsides_of(region: Region | None, dimension: int) -> list[Constellation]:
    """For each convex piece, closed caps that hold all else. The whole sphere is one piece with none.

    They hold the piece's edges too. That hides no hole, because a hole on an edge reaches inwards from it, unless the
    piece is all edge: a circle of latitude, say. Such a piece is given a little width.
    """
    outsides = [piece.outside for piece in pieces_of(region, dimension)]
    return [outside.grown(-RESOLUTION) if is_flat(outside) else outside for outside in outsides]


def is_flat(outside: Constellation) -> bool:
    """Whether the piece is all edge, before or after it is given its width."""
    complementary = shared_rims(outside, _THIN)[1]
    return complementary is not None or bool((outside.angles > np.pi - _THIN).any())
