"""Finds the gaps that caps leave on a circle, where each cap is an arc.

If there are no gaps, it finds the points where gaps would open if the arcs shrank.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats
from sphcov_gui.engine.holes.hole import MOST_SPOTS, Hole
from sphcov_gui.engine.holes.nearby import SAME_CAP
from sphcov_gui.engine.holes.rim_sweep import NESTING_SLACK, TURN
from sphcov_gui.engine.region import EDGE, Piece
from sphcov_gui.engine.support.ties import ascending
from sphcov_gui.engine.verdict.circle import arc_ends, gaps_between


def region_arcs(pieces: Sequence[Piece]) -> tuple[Floats, Floats] | None:
    """Return the start and end angles of the arcs that make up a region of the circle.

    The region is the union of the convex `pieces`. Returns None if it is the whole circle.
    """
    if not all(len(piece.outside) for piece in pieces):
        return None
    arcs = [_between(*arc_ends(piece.outside), -EDGE) for piece in pieces]
    low, high = map(np.concatenate, zip(*arcs, strict=True))
    outside = _between(low, high, EDGE)
    return _between(*outside, -EDGE) if len(outside[0]) else None


def on_circle(caps: Constellation, pieces: Sequence[Piece]) -> tuple[list[Hole], list[Hole]]:
    """Return two lists for caps (arcs) on a circle: the gaps, and the points where gaps would open if the arcs shrank.

    The second list is filled only if the first is empty. `pieces` are the parts of the circle that must be covered.
    """
    low, high = arc_ends(caps)
    gaps = gaps_between(low, high, NESTING_SLACK)
    arcs = region_arcs(pieces)
    if arcs is None:
        first, last = np.array([-np.inf]), np.array([np.inf])
    else:  # repeat the region's arcs at multiples of 2π, so that every gap meets them
        first, last = ((ends + TURN * np.arange(-2, 3)[:, None]).ravel() for ends in arcs)
    middles = gaps.middles
    places = np.clip(middles[:, None], first, last)
    # The two arcs beside a gap are the nearest caps only to the points between their centres.
    from_center, to_center = gaps.start - caps.angles[gaps.before], gaps.stop + caps.angles[gaps.after]
    gap, arc = np.nonzero((places >= from_center[:, None] - SAME_CAP) & (places <= to_center[:, None] + SAME_CAP))
    places, start, stop, first, last = places[gap, arc], gaps.start[gap], gaps.stop[gap], first[arc], last[arc]
    depths = np.minimum(places - start, stop - places)

    covers = depths.max() <= TOLERANCE
    if covers:
        lowest_caps = np.sort(np.column_stack([gaps.before[gap], gaps.after[gap]]), axis=1).tolist()
        listed = ascending(-depths, lowest_caps)[:MOST_SPOTS]
        begins, ends, depths = places, places, np.minimum(depths, 0)
        has_before, has_after = places <= middles[gap] + SAME_CAP, places >= middles[gap] - SAME_CAP
    else:
        listed = np.flatnonzero(depths > TOLERANCE)
        begins, ends = np.maximum(start, first), np.minimum(stop, last)
        has_before, has_after = start >= first - SAME_CAP, stop <= last + SAME_CAP
    found = [
        Hole(
            point=np.array([np.cos(places[k]), np.sin(places[k])]),
            depth_deg=math.degrees(depths[k]),
            border=tuple(sorted({*(before if has_before[k] else ()), *(after if has_after[k] else ())})),
            area=float(ends[k] - begins[k]),
            reach=float(min(max(places[k] - begins[k], ends[k] - places[k]), np.pi)),
            at_edge=not covers and not (has_before[k] and has_after[k]),
        )
        for k, before, after in zip(listed, _ending(high, start[listed]), _ending(low, stop[listed]), strict=True)
    ]
    return ([], found) if covers else (found, [])


def _between(low: Floats, high: Floats, least: float) -> tuple[Floats, Floats]:
    """Return the start and end angles of the gaps between arcs of a circle, omitting short gaps.

    Arc k runs from low[k] to high[k]. A gap is kept if it is longer than `least` radians.
    """
    gaps = gaps_between(low, high, NESTING_SLACK)
    lengths = gaps.widths
    starts = gaps.start[lengths > least] % TURN
    return starts, starts + np.maximum(lengths[lengths > least], 0)


def _ending(ends: Floats, places: Floats) -> list[list[int]]:
    """For each angle in `places`, list the indices of the angles in `ends` that equal it modulo 2π."""
    order = np.argsort(ends % TURN)
    thrice = (ends[order] % TURN + TURN * np.array([[-1], [0], [1]])).ravel()
    first, last = (np.searchsorted(thrice, places % TURN + slack).tolist() for slack in (-SAME_CAP, SAME_CAP))
    arcs = order.tolist() * 3
    return [arcs[a:b] for a, b in zip(first, last, strict=True)]
