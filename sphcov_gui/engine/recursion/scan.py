"""Decides whether arcs cover a circle, by mapping the circle to a line and scanning it from left to right.

The map is a stereographic projection, which turns each arc into an interval or the exterior of an interval. This is
Algorithm 3 of Petković, Pokrajac and Latecki, whose step numbers appear in the comments.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION
from sphcov_gui.engine.recursion.inversion import InvertedCaps
from sphcov_gui.engine.support import ties


class ScanStep(NamedTuple):
    """One step of a left-to-right scan that checks whether intervals cover a line.

    The step takes the interval from `low` to `high`, whose index is `row`. `front_before` and `front_after` say how far
    the line is known to be covered, before and after the step.
    """

    row: int
    low: float
    high: float
    front_before: float
    front_after: float


class Gap(NamedTuple):
    """An uncovered gap between the arcs on a circle, after stereographic projection of the circle to a line.

    The gap is the open interval from `low` to `high`. `left_row` and `right_row` are the indices of the arcs on either
    side, or None where the gap extends to infinity.
    """

    low: float
    high: float
    left_row: int | None
    right_row: int | None


@dataclass(frozen=True)
class Scan:
    """The steps and the result of a scan that checks whether some arcs cover a circle.

    The circle is projected stereographically onto a line, so each arc becomes an interval or the exterior of an
    interval. The scan goes along that line from left to right, and stops at the first gap.
    """

    start: float
    end: float
    """The point of a line at which a left-to-right scan for gaps can stop, because all that follows is covered.

    The line is being covered by intervals and by rays. This is where the longest rightward ray begins, or +inf if there
    is none.
    """
    start_by: int | None
    end_by: int | None
    """The index of the arc that covers the longest ray towards +infinity, when a circle is unrolled onto a line.

    The circle is opened at one point, which goes to infinity at both ends of the line. So an arc that contains this
    point covers a ray at each end. The value is None if no arc contains the point.
    """
    steps: tuple[ScanStep, ...]
    gap: Gap | None
    """The leftmost gap between a circle's arcs after projection to a line, or None if the arcs cover the circle."""


def scan_line(images: InvertedCaps) -> Scan:
    """Scan a line from left to right for a gap between intervals, and record each step.

    `images` holds a circle's arcs after stereographic projection to the line. Each is an interval, or the exterior of
    an interval.
    """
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

    # Step 5. The answer depends on `reached`. The recorded `front`, the paper's c', ignores an advance that is within
    # rounding.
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
