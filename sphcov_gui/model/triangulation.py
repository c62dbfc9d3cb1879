"""Bounding the holes on S² quickly for any cap angles, so that drawing need not look for them everywhere."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints

_WORTHWHILE = range(50, 5001)  # fewer caps paint quickly anyway; with more, the hull would hold up the list of holes
_SLACK = 1e-5  # radians, far above the hull's rounding


@dataclass(frozen=True, eq=False)
class Triangulation:
    """The spherical Delaunay triangulation of the caps' centres, with each triangle's circumscribed cap."""

    centers: Floats
    corners: Ints
    middles: Floats
    radii: Floats

    def hole_bounds(self, caps: Constellation) -> Constellation | None:
        """Return caps that together contain all the holes, or None if `caps` have other centres than the triangulation.

        They are the circumscribed caps of the triangles that may be uncovered. Each point of a triangle is within
        the circumradius of some vertex, so three caps that large cover it.
        """
        if not np.array_equal(caps.centers, self.centers):
            return None
        doubtful = self.radii > caps.angles[self.corners].min(axis=1)
        return Constellation.from_radians(self.middles[doubtful], self.radii[doubtful])


def triangulate(caps: Constellation) -> Triangulation | None:
    """Triangulate centres on S². Return None if that would not speed up drawing, or if they lie in one hemisphere."""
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
