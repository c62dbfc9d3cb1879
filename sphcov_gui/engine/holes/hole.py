"""The result types of `find_holes`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.support.reprs import short_repr

MOST_SPOTS = 24
"""The greatest number of weak spots that are listed."""


@dataclass(frozen=True, eq=False)
class Hole:
    """One connected uncovered part of the sphere or the region, or a weak spot: a locally least covered point.

    Attributes
    ----------
    point : (d,) ndarray
        Its deepest point, a unit vector.
    depth_deg : float
        From that point to the nearest cap, which may lie outside the region. For a weak spot, minus the margin there.
    border : tuple of int
        The caps whose rims bound it, rising. For a weak spot, the caps that it lies deepest in.
    area : float or None
        Steradians in d = 3, radians in d = 2, else None. A weak spot has area 0.
    reach : float
        Radians from the point to the farthest point of the boundary: a lower bound in d >= 4, and 0 for a weak spot.
    at_edge : bool
        Whether the region's edge bounds it too. A seam between two pieces of the region is no edge.
    parts : tuple of (int, ndarray)
        In d >= 4 with a region, each separate part that a convex piece holds of it: the piece's index in
        `Region.pieces`, and a point of that part. Otherwise empty.
    copies : int or None
        With a symmetry, the number of holes on the whole sphere that are images of this one, itself included. None if
        that is not known. In a region each hole is listed by itself, with 1.
    border_images : tuple of (int, int)
        With a symmetry, the images that bound it: each is a cap's index and the index of a matrix of the group.
    own_antipode : bool
        With a symmetry of rotations, whether it holds −q with each q. If not, two of its `copies` make up one hole
        among the rotations.
    """

    point: Floats
    depth_deg: float
    border: tuple[int, ...]
    area: float | None
    reach: float
    at_edge: bool = False
    parts: tuple[tuple[int, Floats], ...] = ()
    copies: int | None = 1
    border_images: tuple[tuple[int, int], ...] = ()
    own_antipode: bool = False

    __repr__ = short_repr

    def border_in(self, caps: Constellation) -> Ints:
        """Return the indices of the caps that border this hole. Raises a ValueError if it cannot be a hole of
        `caps`.
        """
        if len(self.point) != caps.dimension or max(self.border, default=-1) >= len(caps):
            raise ValueError("this hole belongs to other caps: find the holes again")
        return np.array(self.border, np.intp)


@dataclass(frozen=True, eq=False)
class Survey:
    """The holes that some caps leave or, if they cover, their weak spots: the locally least covered points.

    Attributes
    ----------
    holes : tuple of Hole
        Deepest first. The first holds the point of `deepest_point`, and other ties go by their borders.
    complete : bool
        If False, holes or parts of their borders may be missing, and two entries may be parts of one hole.
    uncovered_share : float or None
        Of the region, or of the sphere, from 0 to 1. None if there are holes in d >= 4, or in a region of no area.
    weak_spots : tuple of Hole
        Only when there is no hole. Up to 24, weakest first, and in the same order.
    """

    holes: tuple[Hole, ...]
    complete: bool
    uncovered_share: float | None
    weak_spots: tuple[Hole, ...]

    __repr__ = short_repr
