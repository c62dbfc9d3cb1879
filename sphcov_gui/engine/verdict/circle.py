"""The gaps between arcs on the circle, from one sort. The verdict and the list of holes both use this in d = 2."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints

OVERLAP = 1e-14
"""Radians. Arcs must overlap by more than this, which is rounding, to close a gap."""

_TURN = 2 * np.pi


class Gaps(NamedTuple):
    """Each gap runs from the end of the arc `before` to the start of the arc `after`. Angles are in radians."""

    start: Floats
    stop: Floats
    before: Ints
    after: Ints

    @property
    def widths(self) -> Floats:
        """A width is negative where the two arcs overlap."""
        return self.stop - self.start

    @property
    def middles(self) -> Floats:
        return (self.start + self.stop) / 2


def arc_ends(caps: Constellation) -> tuple[Floats, Floats]:
    """The angle at which each arc starts, from 0 to 2π, and that at which it ends."""
    low = (np.arctan2(caps.centers[:, 1], caps.centers[:, 0]) - caps.angles) % _TURN
    return low, low + 2 * caps.angles


def gaps_between(low: Floats, high: Floats, slack: float = 0.0) -> Gaps:
    """The gap after each arc that reaches more than `slack` beyond all the arcs that start before it."""
    order = np.lexsort((-high, low))
    reached = np.maximum.accumulate(np.r_[high.max() - _TURN, high[order]])[:-1]
    outer = order[high[order] > reached + slack]
    outer = outer if len(outer) else np.argmax(high, keepdims=True)
    return Gaps(high[outer], np.r_[low[outer[1:]], low[outer[0]] + _TURN], outer, np.roll(outer, -1))
