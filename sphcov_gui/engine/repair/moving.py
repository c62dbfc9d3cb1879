"""Closes the holes (uncovered areas) that caps leave, by moving the caps without adding or resizing any."""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.repair.growing import SPARE
from sphcov_gui.engine.support.cap_area import cap_shares
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.verify import verify

_MOVES = 60  # tries of `improve`: enough for a few restarts
_MOST_HALVINGS = 10


def move_until_covered(
    caps: Constellation,
    monitor: Monitor | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Constellation:
    """Move the caps until they cover the sphere, without changing their number or their sizes.

    An optimiser moves the centres until it finds a covering. The caps are then moved halfway back, again and again
    while they still cover, so that they end near their original places.

    Parameters
    ----------
    caps : Constellation
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.
    region : Region, optional
        The part of the sphere to be covered. By default, all of it.
    symmetry : Symmetry, optional
        Each cap then stands for all its symmetric copies, which move with it.

    Returns
    -------
    Constellation
        The same caps with new centres. Caps that already cover are returned unchanged.

    Raises
    ------
    ValueError
        If the caps have too little area, or if 60 steps of the optimiser find no covering, though one may exist.

    Examples
    --------
    >>> caps = Constellation.from_degrees([[1, 0, 0], [-1, 0.3, 0]], 91)
    >>> print(verify(caps).verdict, verify(move_until_covered(caps)).verdict)
    uncovered covered
    """
    from sphcov_gui.engine.improve import improve  # loads SciPy and Numba

    monitor = monitor or Monitor()
    if not len(caps):
        raise ValueError("there are no caps to move: add one first")
    _check_area(caps, region, symmetry)
    monitor.report("Moving the caps")
    start = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor.quiet())
    if start.margin > TOLERANCE:
        return caps
    enough = math.degrees(SPARE)
    best = improve(
        caps, region=region, symmetry=symmetry, tries=_MOVES, enough_deg=enough, deepest=start, monitor=monitor
    )
    if best.margin_deg <= enough:
        raise ValueError(
            f"no way of moving the caps was found that covers: after the best, they would still have to grow by "
            f"{100 * -best.margin_deg / max(math.degrees(np.median(caps.angles)), 1e-9):.2g}%. Grow or add caps instead"
        )
    moved = Constellation.from_radians(best.centers, caps.angles)
    for _ in range(_MOST_HALVINGS):
        monitor.report("Shortening the move")
        sums = caps.centers + moved.centers
        if np.linalg.norm(sums, axis=1).min() < 1:  # a cap that went so far has no meaningful halfway point
            break
        halfway = Constellation.from_radians(sums, caps.angles)
        if verify(halfway, region=region, symmetry=symmetry, monitor=monitor.quiet()).verdict != "covered":
            break
        moved = halfway
    return moved


def _check_area(caps: Constellation, region: Region | None, symmetry: Symmetry | None) -> None:
    held = float(cap_shares(caps.dimension, caps.angles).sum()) * (symmetry.order if symmetry else 1)
    wanted = 1.0 if region is None else region.share
    if wanted and held < wanted:
        whole = "sphere" if region is None else "region"
        raise ValueError(
            f"no move can cover, because together the caps have only {math.floor(100 * held / wanted)}% of the "
            f"{whole}'s area. Grow or add caps instead"
        )
