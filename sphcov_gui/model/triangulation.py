"""Quickly finds where on S² the caps could leave holes, so that drawing need not search the whole sphere.

The method is a Delaunay triangulation of the centres, which stays valid when the caps grow or shrink.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints

_WORTHWHILE = range(50, 5001)  # fewer caps paint quickly anyway; with more, the hull would delay the list of holes
_SLACK = 1e-5  # radians, far above the hull's rounding


@dataclass(frozen=True, eq=False)
class Triangulation:
    """The spherical Delaunay triangulation of the caps' centres, with each triangle's circumscribed cap."""

    centers: Floats
    corners: Ints
    middles: Floats
    radii: Floats

    def hole_bounds(self, caps: Constellation) -> Constellation | None:
        """Return a set of spherical discs that together enclose everything that `caps` leave uncovered.

        Each disc circumscribes a Delaunay triangle of the caps' centres. Return None if the centres have changed since
        they were triangulated.
        """
        if not np.array_equal(caps.centers, self.centers):
            return None
        # Each point of a triangle is within the circumradius of some corner. So the triangle is covered if all three of
        # its caps are at least that large.
        doubtful = self.radii > caps.angles[self.corners].min(axis=1)
        return Constellation.from_radians(self.middles[doubtful], self.radii[doubtful])


def triangulate(caps: Constellation) -> Triangulation | None:
    """Return the Delaunay triangulation of the caps' centres on S², which speeds up drawing the holes.

    Return None in other dimensions, if the caps are too few or too many for any gain, or if the centres lie in one
    hemisphere.
    """
    if caps.dimension != 3 or len(caps) not in _WORTHWHILE:
        return None
    from scipy.spatial import ConvexHull, QhullError  # slow to import

    try:
        hull = ConvexHull(caps.centers)
    except QhullError:  # all on one circle
        return None
    heights = -hull.equations[:, 3]
    if heights.min() < _SLACK:
        return None
    radii = np.arccos(np.minimum(heights, 1)) + _SLACK
    return Triangulation(caps.centers, hull.simplices, hull.equations[:, :3], radii)
