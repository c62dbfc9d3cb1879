"""Prepares the caps for testing whether they cover one part of the sphere.

It selects the caps near that part, and covers the rest of the sphere with extra caps. A small part is also magnified by
a conformal map, for accuracy.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, angle_between, joined
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.zoom import zoomed, zoomed_points
from sphcov_gui.engine.verdict.nearest import Numbers
from sphcov_gui.engine.verdict.planes import Planes

ROUNDING = 1e-14
"""The allowance for rounding, in radians, that keeps a covering test from missing a hole.

The region to be covered is widened by this much. If that region is small, the caps are also narrowed by this much.
"""

_MAGNIFIED_REACH = math.pi / 4  # the radius to which a small area is magnified; within it the scale varies by a sixth
_FAR_SIDE = math.pi / 6  # the radius of the cap that is added opposite the focus after a zoom
_LEAST_ZOOM, _MOST_ZOOM = 1.5, 1e6
_PATCH = 0.1  # the radius, after the zoom, around a doubtful point that is tested again at a higher zoom
_PATCH_COVER = 0.99  # the fraction of that radius that then counts as covered
_STEEPEST = 1e4  # the assumed bound on the ratio of a vertex's movement to a rim's
_TIE_SAFETY_FACTOR = 100  # too large a tolerance for ties only costs time


@dataclass(frozen=True)
class LocalProblem:
    """Caps that are prepared for testing whether one part of the sphere is covered.

    That part lies within `reach` radians of the unit vector `focus`. `caps` holds the real caps near it, and extra caps
    that cover everything else. So the part is covered exactly when `caps` cover the whole sphere.
    """

    caps: Constellation
    focus: Floats
    reach: float

    @classmethod
    def of(cls, caps: Constellation, level: float, piece: Piece) -> LocalProblem:
        """Set up the question whether the caps, grown by `level` radians, cover one convex `piece` of the sphere.

        Extra caps are added that cover everything outside the piece. The question is then whether the whole sphere is
        covered.
        """
        grown = Constellation(caps.centers, caps.angles + level)
        if level < 0 and grown.angles.min(initial=0) < 0:  # a cap shrunk past its centre is gone
            grown = grown.subset(grown.angles >= 0)
        if not len(piece.outside):
            return cls(grown, piece.middle, np.pi)
        near = _reaching(grown, piece.middle, piece.reach)
        outside = piece.outside.subset(piece.outside.angles > ROUNDING).grown(-ROUNDING)
        return cls(joined(near, outside), piece.middle, piece.reach)

    @cached_property
    def zoom(self) -> float:
        factor = math.tan(_MAGNIFIED_REACH / 2) / math.tan(self.reach / 2 + ROUNDING)
        return min(factor, _MOST_ZOOM) if factor >= _LEAST_ZOOM else 1.0

    @property
    def can_zoom_in(self) -> bool:
        return self.zoom < _MOST_ZOOM

    @cached_property
    def planes(self) -> Planes:
        caps = self.caps
        if self.zoom > 1:
            caps = zoomed(Constellation(caps.centers, caps.angles - ROUNDING), self.focus, self.zoom)
            # The zoom squeezes the far side so hard that rounding opens a false hole there, which no patch would close.
            caps = joined(caps, _cap(-self.focus, _FAR_SIDE))
        return Planes(caps.centers, np.cos(caps.angles))

    @property
    def tie_tolerance(self) -> float:
        """The tolerance that a search needs in order to list all the points that tie for farthest from the caps.

        The search finds those points as the vertices of greatest norm in a polytope built from the caps. Two vertices
        count as tied if their norms differ by at most this much.
        """
        # This bounds how far a vertex could move outwards if the caps shrank by RESOLUTION.
        cosines = np.abs(self.planes.thetas)
        slope = 1 / max(float(cosines.min()), 1 / _STEEPEST)
        typical_sine = math.sqrt(1 - float(cosines.mean()) ** 2)
        return float(_TIE_SAFETY_FACTOR * slope * (RESOLUTION * self.zoom * typical_sine + self.planes.slack))

    def on_sphere(self, points: Numbers) -> Floats:
        """Convert (m, d) points from a magnified copy of the sphere to unit vectors on the original sphere.

        To test a small area accurately, the caps around it are magnified by a conformal map. This method undoes that
        map, if there was one.
        """
        unit = np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))
        return zoomed_points(unit, self.focus, 1 / self.zoom) if self.zoom > 1 else unit

    def zoomed_in(self, suspect: Floats) -> LocalProblem:
        """Return the smaller problem of whether the caps cover the area around `suspect`, a possible hole.

        A conformal map magnifies that area for the test, so that rounding matters less.
        """
        radius = _PATCH / self.zoom
        return LocalProblem(
            joined(_reaching(self.caps, suspect, radius), _cap(-suspect, np.pi - radius)), suspect, radius
        )

    def patched(self, suspect: Floats) -> LocalProblem:
        """Return a copy of this set of caps under test, with one small extra cap around the point `suspect`.

        Rounding made that point seem uncovered, and the extra cap stops the next test from reporting it again. Call
        this only after a more accurate test has proved that the area under the extra cap is covered anyway.
        """
        return LocalProblem(joined(self.caps, _cap(suspect, _PATCH_COVER * _PATCH / self.zoom)), self.focus, self.reach)


def _reaching(caps: Constellation, focus: Floats, reach: float) -> Constellation:
    """Return the caps that come within `reach` radians of the unit vector `focus`, with a small tolerance."""
    # Near misses may tie for the nearest cap. Leaving out the rest can never make the caps seem to cover.
    return caps.subset(angle_between(caps.centers, focus) - caps.angles <= reach + 10 * RESOLUTION)


def _cap(center: Floats, radians: float) -> Constellation:
    return Constellation(center[None], np.array([radians]))
