"""Finds the gaps between arcs of the circle by sorting. In d = 2, both the verdict and the list of holes use this."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints

OVERLAP = 1e-14
"""The radians by which two arcs must overlap to close a gap. Any less could be rounding error."""

_TURN = 2 * np.pi


class CircleGaps(NamedTuple):
    """Gaps between arcs of a circle, in radians. Each runs from the end of arc `before` to the start of arc `after`."""

    start: Floats
    stop: Floats
    before: Ints
    after: Ints

    @property
    def widths(self) -> Floats:
        """The width of each gap in radians, which is negative where the two arcs overlap."""
        return self.stop - self.start

    @property
    def middles(self) -> Floats:
        return (self.start + self.stop) / 2


def arc_ends(caps: Constellation) -> tuple[Floats, Floats]:
    """Return the angle at which each cap of the circle starts, from 0 to 2π, and the angle at which it ends."""
    low = (np.arctan2(caps.centers[:, 1], caps.centers[:, 0]) - caps.angles) % _TURN
    return low, low + 2 * caps.angles


def gaps_between(low: Floats, high: Floats, slack: float = 0.0) -> CircleGaps:
    """Return the gaps between the arcs from `low` to `high`, including those of negative width.

    A gap follows each arc that ends more than `slack` beyond all the arcs that start before it.
    """
    order = np.lexsort((-high, low))
    reached = np.maximum.accumulate(np.r_[high.max() - _TURN, high[order]])[:-1]
    outer = order[high[order] > reached + slack]
    outer = outer if len(outer) else np.argmax(high, keepdims=True)
    return CircleGaps(high[outer], np.r_[low[outer[1:]], low[outer[0]] + _TURN], outer, np.roll(outer, -1))
