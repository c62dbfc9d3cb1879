"""A convex piece of a region: what is left of the sphere when some open caps are taken away."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between

EDGE = 1e-12
"""The radians within which a point counts as in a region, because few points of an edge have exact coordinates."""

SHARP = 1e-3
"""A corner sharper than this many radians gets an extra edge across it, or rounding would stretch it to a needle."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A non-empty convex piece of a region: the points of the sphere that are in none of the open caps `outside`."""

    outside: Constellation
    """The caps that make up the piece's exterior, one for each edge. Their rims belong to the piece."""
    middle: Floats
    """A (d,) unit vector in the piece, which is the centre of its bounding cap."""
    reach: float
    """The radius in radians of a cap about `middle` that contains the piece."""

    def __post_init__(self) -> None:
        self.middle.flags.writeable = False

    @staticmethod
    @cache
    def whole(dimension: int) -> Piece:
        """Return the piece that is the whole sphere in R^d."""
        return Piece.of_hemispheres(np.empty((0, dimension)), np.eye(1, dimension)[0], np.pi)

    @classmethod
    def of_hemispheres(cls, outward: ArrayLike, middle: Floats, reach: float) -> Piece:
        """Return the convex piece of the points x with <x, v> <= 0 for each row v of `outward`.

        The cap of `reach` radians about `middle`, a point of the piece, must contain it.
        """
        return cls(Constellation.from_radians(outward, np.pi / 2), middle, reach)

    def contains(self, points: Floats, within: float = EDGE) -> NDArray[np.bool_]:
        """Return a mask of the (..., d) unit vectors in this convex piece of a region, to within `within` radians."""
        inside = np.ones(points.shape[:-1], dtype=bool)
        for center, angle in zip(self.outside.centers, self.outside.angles, strict=True):
            inside &= angle_between(points, center) >= angle - within
        return inside
