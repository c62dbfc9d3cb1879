"""Decides whether the caps cover the sphere, or a region of it."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from enum import StrEnum

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, check_caps
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict import symmetric
from sphcov_gui.engine.verdict.depth_test import DepthTest
from sphcov_gui.engine.verdict.exact import is_uncovered
from sphcov_gui.engine.verdict.margin import deepest


class Verdict(StrEnum):
    """Whether caps cover: "covered", "touching" (only just covered) or "uncovered". Each member equals its string."""

    COVERED = "covered"
    """The caps would still cover if they all shrank by more than 1e-9 rad."""
    TOUCHING = "touching"
    """The caps cover to within 1e-9 rad, with nothing to spare."""
    UNCOVERED = "uncovered"
    """Some point is more than 1e-9 rad from every cap."""


@dataclass(frozen=True, eq=False)
class Verification:
    """The result of `verify`: whether the caps cover, with an uncovered point if they do not.

    Attributes
    ----------
    verdict : Verdict
    point : (d,) ndarray or None
        If the caps do not cover, a unit vector that they should cover but do not. It has been checked in exact
        arithmetic.
    """

    verdict: Verdict
    point: Floats | None

    __repr__ = short_repr


def verdict_of(margin_rad: float) -> Verdict:
    if margin_rad > TOLERANCE:
        return Verdict.COVERED
    return Verdict.TOUCHING if margin_rad >= -TOLERANCE else Verdict.UNCOVERED


def verify(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
) -> Verification:
    """Decide whether the caps cover the sphere. The search stops at the first hole that it finds.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The part of the sphere that is to be covered. By default, all of it.
    symmetry : Symmetry, optional
        If given, each cap stands for all its copies under this group.
    executor : concurrent.futures.Executor, optional
        Searches parts of the sphere in parallel. If a worker fails, its error is raised. By default, this machine's
        cores are used.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Verification

    Raises
    ------
    OutOfReach
        If no quick test gives the answer, and the full search would take many hours.
    ValueError
        If there are over 2,000,000 caps or 1,000 dimensions, or the region and the caps differ in dimension.
    Cancelled
        If the monitor was cancelled.

    Examples
    --------
    >>> poles = Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 80)
    >>> print(verify(poles).verdict, verify(poles, region=Region.box(lat=(15, 90))).verdict)
    uncovered covered
    """
    check_caps(caps)
    some, part = (caps, region) if symmetry is None else symmetric.reduced_problem(caps, symmetry, region)
    # Anything near a threshold is left to the margin itself, so that `deepest_point` can never disagree.
    clear = 2 * TOLERANCE
    point = _point_deeper_than(DepthTest.for_region(some, part, executor, monitor), -clear, wanted=clear)
    if point is None:
        return Verification(Verdict.COVERED, None)
    if symmetric.depth_of(caps, symmetry, point) > clear and symmetric.is_outside_all(caps, symmetry, point):
        return Verification(Verdict.UNCOVERED, point)
    point, margin = symmetric.point_and_margin(caps, symmetry, region, executor, monitor)
    verdict = verdict_of(math.radians(math.degrees(margin)))  # rounded in the same way as in `Deepest`
    return Verification(verdict, point if verdict is Verdict.UNCOVERED else None)


def find_uncovered(
    caps: Constellation, *, region: Region | None = None, monitor: Monitor | None = None
) -> Floats | None:
    """Return a point outside every cap, checked in exact arithmetic, or None if there is no such point.

    A hole may be missed if all of it is within 1e-10 rad of the caps.
    """
    tests = DepthTest.for_region(caps, region, None, monitor)
    point = _point_deeper_than(tests, 0.0, wanted=TOLERANCE)
    if point is None or is_uncovered(caps, point):
        return point
    point = deepest(tests)[0]  # that was a tangency, and there may be a hole elsewhere
    return point if is_uncovered(caps, point) else None


def _point_deeper_than(tests: list[DepthTest], level: float, wanted: float) -> Floats | None:
    """Return a point that is at least `level` radians from every cap, up to rounding, or None if there is none.

    `wanted` is a greater distance that the caller would prefer. If the point found falls short of it, a local search
    first moves the point farther from the caps. Each item of `tests` holds the caps, and one convex piece of the region
    to search.
    """
    for test in tests:
        found = test.deeper_than(level)
        if found.point is not None:
            return found.point if found.depth > wanted else test.climb(found.point).point
    return None
