"""The types that describe the holes (uncovered areas) that caps leave, as returned by `find_holes`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.support.reprs import short_repr

MOST_SPOTS = 24
"""The most weak spots that are listed. A weak spot is a covered point where a hole would open if the caps shrank."""


@dataclass(frozen=True, eq=False)
class Hole:
    """A hole: one connected area that no cap covers, on the sphere in R^d or in a region of it that must be covered.

    If the caps leave no hole, this class describes a weak spot instead: a point where a hole would open if they shrank.

    Attributes
    ----------
    point : (d,) ndarray
        The hole's point that is farthest from all caps, as a unit vector.
    depth_deg : float
        The angle from `point` to the nearest cap, even a cap outside the region. For a weak spot, it is minus the
        angle by which the caps could shrink and still cover `point`.
    border : tuple of int
        The sorted indices of the caps whose rims bound the hole. For a weak spot, these are the caps that would be the
        last to uncover it.
    area : float or None
        In steradians if d = 3, in radians if d = 2, and otherwise None. A weak spot has area 0.
    reach : float
        The greatest angle from `point` to the hole's boundary, in radians. If d >= 4, this is only a lower bound.
        A weak spot has 0.
    at_edge : bool
        Whether the hole reaches the outer edge of the region.
    parts : tuple of (int, ndarray)
        Empty unless there is a region and d >= 4. The region is a union of convex pieces, which divide the hole into
        parts. For each part, this gives the index of its piece in `Region.pieces`, and a point in the part.
    copies : int or None
        If the caps have a symmetry group, the number of symmetric copies of the hole, itself included, or None if
        unknown. It is 1 in a region, where every copy is listed separately.
    border_images : tuple of (int, int)
        If the caps have a symmetry group, the symmetric copies of caps that bound the hole. Each is given by the index
        of the original cap, and the index of the group's matrix that makes the copy.
    own_antipode : bool
        For points that are quaternions of rotations, whether the hole contains −q along with each q. If not, the hole
        and its antipode are the same set of rotations, though they count as two of the `copies`.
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
        """Return the indices of the caps that border this hole (uncovered area), as an array.

        Raises a ValueError if `caps` are too few, or of the wrong dimension, to be the caps that leave this hole.
        """
        if len(self.point) != caps.dimension or max(self.border, default=-1) >= len(caps):
            raise ValueError("this hole belongs to other caps: find the holes again")
        return np.array(self.border, np.intp)


@dataclass(frozen=True, eq=False)
class Survey:
    """The result of `find_holes`: the holes (uncovered areas) that caps leave on the sphere in R^d.

    Attributes
    ----------
    holes : tuple of Hole
        Sorted by depth, deepest first. A hole's depth is the greatest angle from a point in it to the nearest cap.
        The first hole contains the point that `deepest_point` returns. Apart from that, equally deep holes are sorted
        by the indices of the caps around them.
    complete : bool
        If False, some holes or some of the caps around them may be missing, and one hole may be listed twice.
    uncovered_share : float or None
        The uncovered fraction of the sphere, or of the region to be covered. It is None if there are holes and
        d >= 4, or if the region has no area.
    weak_spots : tuple of Hole
        If there is no hole, up to 24 points where holes would open if the caps shrank, in the order in which they
        would open. Ties are sorted as for `holes`.
    """

    holes: tuple[Hole, ...]
    complete: bool
    uncovered_share: float | None
    weak_spots: tuple[Hole, ...]

    __repr__ = short_repr
