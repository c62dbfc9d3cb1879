"""The pieces into which every region to be covered is divided.

A piece is the intersection of the sphere with some half-spaces. We call it convex because the intersection of the
half-spaces is. On the sphere it need not look convex: a band between two latitudes is one piece.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between

EDGE = 1e-12
"""A point counts as inside the region to be covered if it is at most this many radians beyond an edge.

Without this allowance, rounding would put many points of the edge itself outside.
"""

SHARP = 1e-3
"""A corner of the region to be covered is bevelled by an extra edge if its angle is under this many radians.

Otherwise rounding could stretch such a corner into a long needle.
"""


@dataclass(frozen=True, eq=False)
class Piece:
    """A non-empty piece of the region to be covered: the intersection of the sphere with some half-spaces.

    Each half-space is stored as the open cap that it cuts off the sphere. So the piece is what remains of the sphere
    when the caps in `outside` are removed.
    """

    outside: Constellation
    """The open caps that cover everything outside this convex piece of the sphere, one cap for each edge.

    Their rims are the edges, and belong to the piece.
    """
    middle: Floats
    """A unit vector inside this convex piece of the sphere. It is also the centre of a cap that encloses the piece."""
    reach: float
    """The angular radius, in radians, of a cap that is centred on `middle` and encloses this piece of the sphere."""

    def __post_init__(self) -> None:
        self.middle.flags.writeable = False

    @staticmethod
    @cache
    def whole(dimension: int) -> Piece:
        """Return the whole sphere in R^dimension, represented as a convex piece of the sphere that has no edges."""
        return Piece.of_hemispheres(np.empty((0, dimension)), np.eye(1, dimension)[0], np.pi)

    @classmethod
    def of_hemispheres(cls, outward: ArrayLike, middle: Floats, reach: float) -> Piece:
        """Return the convex piece of the sphere on which <x, v> <= 0 for every row v of `outward`.

        `middle` must be a point of the piece, and the whole piece must lie within `reach` radians of it.
        """
        return cls(Constellation.from_radians(outward, np.pi / 2), middle, reach)

    def contains(self, points: Floats, within: float = EDGE) -> NDArray[np.bool_]:
        """Return, for each of the (..., d) unit vectors `points`, whether it is in this convex piece of the sphere.

        A point may be up to `within` radians beyond an edge.
        """
        inside = np.ones(points.shape[:-1], dtype=bool)
        for center, angle in zip(self.outside.centers, self.outside.angles, strict=True):
            inside &= angle_between(points, center) >= angle - within
        return inside
