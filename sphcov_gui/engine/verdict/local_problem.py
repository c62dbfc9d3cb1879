"""Prepares the caps for one covering test: selects those near a place, and magnifies them if the place is small."""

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
"""The radians by which a region is widened, and caps are narrowed before a zoom, so that rounding hides no hole."""

_MAGNIFIED_REACH = math.pi / 4  # the radius to which a place is magnified; within it the scale varies by a sixth
_FAR_SIDE = math.pi / 6  # the radius of the cap that is added opposite the focus after a zoom
_LEAST_ZOOM, _MOST_ZOOM = 1.5, 1e6
_PATCH = 0.1  # the radius, after the zoom, around a doubtful point that is tested again at a higher zoom
_PATCH_COVER = 0.99  # the fraction of that radius that then counts as covered
_STEEPEST = 1e4  # the assumed bound on the ratio of a vertex's movement to a rim's
_TIE_SAFETY_FACTOR = 100  # too wide a window only costs time


@dataclass(frozen=True)
class LocalProblem:
    """The question whether caps cover one small area, restated as whether some caps cover the whole sphere.

    The area lies within `reach` radians of `focus`, and extra caps cover everything outside it.
    """

    caps: Constellation
    focus: Floats
    reach: float

    @classmethod
    def of(cls, caps: Constellation, level: float, piece: Piece) -> LocalProblem:
        """Restate whether the caps, grown by `level` radians, cover a convex `piece` as a problem on the whole sphere.

        Extra caps are added over the piece's exterior.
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
        """How far inside the unit sphere a polytope vertex may lie, and still mark a worst-covered point.

        The polytope is bounded by the caps' planes. Such a vertex could reach the sphere if the caps shrank by
        `RESOLUTION`.
        """
        cosines = np.abs(self.planes.thetas)
        slope = 1 / max(float(cosines.min()), 1 / _STEEPEST)
        typical_sine = math.sqrt(1 - float(cosines.mean()) ** 2)
        return float(_TIE_SAFETY_FACTOR * slope * (RESOLUTION * self.zoom * typical_sine + self.planes.slack))

    def on_sphere(self, points: Numbers) -> Floats:
        """Convert (m, d) points of this magnified covering problem to unit vectors on the original sphere."""
        unit = np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))
        return zoomed_points(unit, self.focus, 1 / self.zoom) if self.zoom > 1 else unit

    def zoomed_in(self, suspect: Floats) -> LocalProblem:
        """Return the covering problem for a small neighbourhood of the point `suspect`, at a higher zoom."""
        radius = _PATCH / self.zoom
        return LocalProblem(
            joined(_reaching(self.caps, suspect, radius), _cap(-suspect, np.pi - radius)), suspect, radius
        )

    def patched(self, suspect: Floats) -> LocalProblem:
        """Return this covering problem with an extra cap around the point `suspect`, where rounding made a false hole.

        Use it only after the magnified problem `zoomed_in(suspect)` has proved that place to be covered.
        """
        return LocalProblem(joined(self.caps, _cap(suspect, _PATCH_COVER * _PATCH / self.zoom)), self.focus, self.reach)


def _reaching(caps: Constellation, focus: Floats, reach: float) -> Constellation:
    """Return the caps that come within `reach` radians of `focus`, and those that only just miss, which may tie.

    Leaving out a cap can never make the others seem to cover.
    """
    return caps.subset(angle_between(caps.centers, focus) - caps.angles <= reach + 10 * RESOLUTION)


def _cap(center: Floats, radians: float) -> Constellation:
    return Constellation(center[None], np.array([radians]))
