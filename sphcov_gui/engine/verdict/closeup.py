"""The caps of one pass, as the cutter is to see them: those near a place, magnified if the place is small."""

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
"""Radians. Caps are narrowed by this before a zoom, and a piece's outside caps always, so rounding hides no point."""

_MAGNIFIED_REACH = math.pi / 4  # within this, the scale varies by only a sixth
_FAR_SIDE = math.pi / 6  # radians about the point opposite the focus, under a zoom: far beyond the reach
_LEAST_ZOOM, _MOST_ZOOM = 1.5, 1e6
_PATCH = 0.1  # radians about a doubtful point, as the cutter sees them, that get a closer look
_PATCH_COVER = 0.99  # the share of its radius that is then taken as settled
_STEEPEST = 1e4  # the most by which a vertex is taken to move faster than a rim
_WINDOW_MARGIN = 100  # too wide a window only costs time


@dataclass(frozen=True)
class Closeup:
    """Caps that cover the sphere just if the question's caps cover its piece. They cover all beyond `reach`."""

    caps: Constellation
    focus: Floats
    reach: float

    @classmethod
    def of(cls, caps: Constellation, level: float, piece: Piece) -> Closeup:
        """The caps grown by `level`, and what is outside the piece."""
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
    def can_look_closer(self) -> bool:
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
    def window(self) -> float:
        """How far inside the sphere a vertex may be that would reach it if the caps shrank by the resolution."""
        cosines = np.abs(self.planes.thetas)
        slope = 1 / max(float(cosines.min()), 1 / _STEEPEST)
        typical_sine = math.sqrt(1 - float(cosines.mean()) ** 2)
        return float(_WINDOW_MARGIN * slope * (RESOLUTION * self.zoom * typical_sine + self.planes.slack))

    def on_sphere(self, points: Numbers) -> Floats:
        """The directions of the points (m, d) in the space of `planes`, with the zoom undone."""
        unit = np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))
        return zoomed_points(unit, self.focus, 1 / self.zoom) if self.zoom > 1 else unit

    def closer(self, spot: Floats) -> Closeup:
        """The same question for the surroundings of one point."""
        radius = _PATCH / self.zoom
        return Closeup(joined(_reaching(self.caps, spot, radius), _cap(-spot, np.pi - radius)), spot, radius)

    def patched(self, spot: Floats) -> Closeup:
        """The rest of the question, once `closer(spot)` has turned out to be covered."""
        return Closeup(joined(self.caps, _cap(spot, _PATCH_COVER * _PATCH / self.zoom)), self.focus, self.reach)


def _reaching(caps: Constellation, focus: Floats, reach: float) -> Constellation:
    """Leaving out a cap can never make the rest seem to cover. Those just short are kept, as they may tie."""
    return caps.subset(angle_between(caps.centers, focus) - caps.angles <= reach + 10 * RESOLUTION)


def _cap(center: Floats, radians: float) -> Constellation:
    return Constellation(center[None], np.array([radians]))
