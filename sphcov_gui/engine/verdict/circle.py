"""Finds the gaps between arcs of a circle, by sorting. Caps on a circle are arcs, so the gaps are their holes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints

OVERLAP = 1e-14
"""The radians by which two arcs of a circle must overlap to count as leaving no gap. Less could be rounding."""

_TURN = 2 * np.pi


class CircleGaps(NamedTuple):
    """The gaps between arcs of a circle, as arrays with one item for each gap.

    A gap runs from the angle `start` to the angle `stop`, in radians. `before` and `after` are the indices of the arcs
    on either side of it.
    """

    start: Floats
    stop: Floats
    before: Ints
    after: Ints

    @property
    def widths(self) -> Floats:
        """The width in radians of each gap between neighbouring arcs of a circle. It is negative if they overlap."""
        return self.stop - self.start

    @property
    def middles(self) -> Floats:
        return (self.start + self.stop) / 2


def arc_ends(caps: Constellation) -> tuple[Floats, Floats]:
    """Return the start and end angles of caps on a circle, which are arcs.

    Each start is from 0 to 2π. An end is never less than its start, so it may exceed 2π.
    """
    low = (np.arctan2(caps.centers[:, 1], caps.centers[:, 0]) - caps.angles) % _TURN
    return low, low + 2 * caps.angles


def gaps_between(low: Floats, high: Floats, slack: float = 0.0) -> CircleGaps:
    """Return the gap between each pair of neighbouring arcs on a circle. Arc i spans the angles low[i] to high[i].

    Neighbours that overlap are listed too, as a gap of negative width. An arc is ignored unless it extends more than
    `slack` past all earlier arcs.
    """
    order = np.lexsort((-high, low))
    reached = np.maximum.accumulate(np.r_[high.max() - _TURN, high[order]])[:-1]
    outer = order[high[order] > reached + slack]
    outer = outer if len(outer) else np.argmax(high, keepdims=True)
    return CircleGaps(high[outer], np.r_[low[outer[1:]], low[outer[0]] + _TURN], outer, np.roll(outer, -1))
