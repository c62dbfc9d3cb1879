"""Counts how many caps cover each point of a circle, where caps are arcs. It splits the circle at their ends."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints
from sphcov_gui.engine.holes.circle import region_arcs
from sphcov_gui.engine.holes.groups import split_by_group
from sphcov_gui.engine.holes.rim_intervals import RimIntervals, split_intervals
from sphcov_gui.engine.holes.rim_sweep import NESTING_SLACK, TURN
from sphcov_gui.engine.region import Piece
from sphcov_gui.engine.support.ties import first_greatest
from sphcov_gui.engine.verdict.circle import arc_ends


class CircleCounts:
    """Measures how many caps (arcs) cover each point in a region of the circle. The region is the union of `pieces`."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        start, stop = region_arcs(pieces) or (np.zeros(1), np.full(1, TURN))
        self._arcs = RimIntervals(np.arange(len(start)), start, stop)

    def sizes(self, caps: Constellation) -> Floats:
        """Return an array whose item k is the length of circle, in radians, that exactly k of the caps cover."""
        parts, counts = self._parts(caps)
        return np.bincount(counts, parts.stop - parts.start, len(caps) + 1).astype(float)

    def sample_discs(self, caps: Constellation) -> dict[int, tuple[Floats, float]]:
        """For each k, find the longest arc of the circle that exactly k caps cover.

        Returns {k: (midpoint as a unit vector, half of the length in radians)}.
        """
        parts, counts = self._parts(caps)
        lengths, middles = parts.stop - parts.start, parts.middle
        sample_discs = {}
        for alike in split_by_group(counts, np.arange(len(counts))):
            k = alike[first_greatest(lengths[alike])]
            sample_discs[int(counts[k])] = np.array([np.cos(middles[k]), np.sin(middles[k])]), float(lengths[k] / 2)
        return sample_discs

    def _parts(self, caps: Constellation) -> tuple[RimIntervals, Ints]:
        arcs = self._arcs
        low, high = ((ends + TURN * np.arange(-1, 2)[:, None]).ravel() for ends in arc_ends(caps))
        start, stop = np.maximum(low, arcs.start[:, None]), np.minimum(high, arcs.stop[:, None])
        owner = np.nonzero(stop > start)[0]
        parts, counts = split_intervals(arcs, RimIntervals(owner, start[stop > start], stop[stop > start]))
        sizeable = parts.stop - parts.start > NESTING_SLACK  # the two ends of a cap of 180° need not round alike
        return parts.subset(sizeable), counts[sizeable]
