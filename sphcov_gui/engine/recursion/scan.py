"""The paper's Algorithm 3, which scans a line to decide whether intervals and exteriors of intervals cover it."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION
from sphcov_gui.engine.recursion.inversion import InvertedCaps
from sphcov_gui.engine.support import ties


class ScanStep(NamedTuple):
    """One step of the left-to-right scan for a gap between intervals on a line.

    It holds the interval used, and how far the line was covered (the paper's c') before and after it.
    """

    row: int
    low: float
    high: float
    front_before: float
    front_after: float


class Gap(NamedTuple):
    """An open interval of the line that no inverted arc covers, with the indices of the arcs on either side.

    An index is None at an infinite end.
    """

    low: float
    high: float
    left_row: int | None
    right_row: int | None


@dataclass(frozen=True)
class Scan:
    """The record of a scan of the line, from left to right, for a point that no interval covers."""

    start: float
    end: float
    """The exteriors of intervals cover all but (start, end), which is empty if start >= end."""
    start_by: int | None
    end_by: int | None
    """The rows of the exteriors that determine `start` and `end`, or None if there are no exteriors."""
    steps: tuple[ScanStep, ...]
    gap: Gap | None
    """The first gap, or None if the line is covered."""


def scan_line(images: InvertedCaps) -> Scan:
    """Scan the line from left to right for a gap between the inverted images of a circle's arcs (Algorithm 3)."""
    if images.centers.shape[1] != 1:
        raise ValueError(f"only a line can be swept, and these images have {images.centers.shape[1]} dimensions")
    # Step 1.
    lows, highs = images.centers[:, 0] - images.radii, images.centers[:, 0] + images.radii
    # Ties between ends are judged on the circle, since the inversion stretches it unevenly.
    low_turns, high_turns = 2 * np.arctan(2 * lows), 2 * np.arctan(2 * highs)

    # Steps 2 and 3.
    exteriors, intervals = np.flatnonzero(images.is_exterior), np.flatnonzero(~images.is_exterior)
    waiting = deque(intervals[ties.ascending(low_turns[intervals])].tolist())

    # Step 4.
    start, end = float(lows[exteriors].max(initial=-np.inf)), float(highs[exteriors].min(initial=np.inf))
    start_by = end_by = None
    if len(exteriors):
        start_by = int(exteriors[ties.first_greatest(low_turns[exteriors])])
        end_by = int(exteriors[ties.first_least(high_turns[exteriors])])

    # Step 5. The answer depends on `reached`. The recorded `front` ignores an advance that is within rounding.
    steps = []
    reached, front, front_by = start, start, start_by
    while reached < end:
        row = next((row for row in waiting if lows[row] <= reached), None)
        if row is None:
            break
        waiting.remove(row)
        reached, before = max(reached, float(highs[row])), front
        if reached >= end or high_turns[row] > 2 * np.arctan(2 * front) + RESOLUTION:
            front, front_by = reached, row
        steps.append(ScanStep(row, float(lows[row]), float(highs[row]), before, front))

    # Step 6.
    gap = None
    if reached < end:
        stop = min(end, float(lows[list(waiting)].min(initial=np.inf)))
        interval_is_next = waiting and (end_by is None or low_turns[waiting[0]] < high_turns[end_by] - RESOLUTION)
        gap = Gap(reached, stop, front_by, waiting[0] if interval_is_next else end_by)
    return Scan(start, end, start_by, end_by, tuple(steps), gap)
