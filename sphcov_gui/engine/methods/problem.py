"""The input and output types that all the methods of deciding whether caps cover have in common."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, TOLERANCE, Constellation, Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.verdict.exact import is_uncovered
from sphcov_gui.engine.verdict.verify import Verdict

NO_HOLE, TOO_CLOSE, GAVE_UP = "no hole found", "too close to call", "gave up"


@dataclass(frozen=True)
class CoveringProblem:
    caps: Constellation
    region: Region | None
    samples: int
    starts: int
    alone: bool
    """Whether only one method of testing the caps is being run, in which case it may take as long as it needs."""
    rng: np.random.Generator
    monitor: Monitor

    def is_hole(self, point: Floats | None) -> bool:
        """Whether `point` lies in the region to be covered, and is more than 1e-9 rad from every cap.

        Exact arithmetic confirms that it is outside the caps.
        """
        if point is None or (self.region is not None and not self.region.contains(point, 2 * RESOLUTION)):
            return False
        return self.caps.depth(point) > TOLERANCE and is_uncovered(self.caps, point)


@dataclass(frozen=True, eq=False)
class MethodAnswer:
    """What one method of testing whether caps cover has found. Any uncovered `point` in it is still unconfirmed."""

    detail: str
    point: Floats | None = None
    value: float | None = None
    otherwise: Verdict | str = NO_HOLE
    """The answer to report for a covering algorithm, unless it has found a point that really is uncovered.

    This is a `Verdict` if the algorithm decided whether the caps cover. If it could not decide, this is a phrase for
    the user that says so.
    """
