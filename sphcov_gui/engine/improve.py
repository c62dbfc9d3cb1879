"""Moves the caps' centres so that the caps cover better. No cap is added, removed or resized."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.moves import Mover
from sphcov_gui.engine.placement.polish import ROUGH_STAGES, STAGES, compile_kernels
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.budget import Budget
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import Deepest, deepest_point
from sphcov_gui.engine.verdict.kernel import loader

__all__ = ["Improvement", "improve"]

_PATIENCE = 12  # the search ends after this many restarts in a row without a gain
_RESTART_GAIN = 3e-5  # the least gain that counts for a restart, as a fraction of the centres' spacing
_STAGE_GAIN = 0.02  # a stage that gains more than this fraction of the spacing is repeated
_GAIN_DEG = 1e-7  # a smaller gain does not count: the margin is known only to 1e-10 rad
_GRACE = 0.6  # seconds past the limit in which the given caps may still be measured
_SLOWEST_LOADING = 1.0  # seconds: if loading the Numba code takes longer, it must have been compiling
_KERNEL_VERTICES = 5000  # with more polytope vertices, the covering test will wait for its compiled code
_QUICK_VERTICES = 250_000  # up to this many vertices, the given caps are measured however short the time limit is


@dataclass(frozen=True, eq=False)
class Improvement:
    """The result of `improve`: the best cap centres found, and how well the caps cover before and after.

    Attributes
    ----------
    centers : (n, d) ndarray
        The new centres as unit vectors, in the caps' order. They are unchanged if nothing better was found.
    margin_deg, start_margin_deg : float
        The covering margin with the new centres, and with the original centres. It is the angle by which all caps could
        shrink and still cover, and is negative if there is a hole.
    """

    centers: Floats
    margin_deg: float
    start_margin_deg: float

    __repr__ = short_repr


def improve(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    seconds: float | None = None,
    tries: int | None = None,
    seed: int = 0,
    enough_deg: float | None = None,
    deepest: Deepest | None = None,
    on_step: Callable[[Floats, float], None] | None = None,
    monitor: Monitor | None = None,
) -> Improvement:
    """Move the caps' centres so that the caps cover better.

    This raises the covering margin, the angle by which all caps could shrink and still cover. For equal caps, that is
    the same as lowering the covering radius. The search ends at any limit that is given, or when random restarts stop
    helping.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The region to be covered, by default the whole sphere. Caps that do not help to cover it are moved into it.
    symmetry : Symmetry, optional
        If given, each cap stands for all its symmetric copies, which move together. A centre on a rotation axis or a
        mirror plane stays there.
    seconds : float, optional
        The time limit, which is kept to within a second. Compiling code on the first use does not count.
    tries : int, optional
        The limit on the number of moves. Unlike a time limit, it gives repeatable results.
    seed : int
    enough_deg : float, optional
        Stop as soon as the margin is more than this.
    deepest : Deepest, optional
        The result of `deepest_point` for the given caps, to save computing it again.
    on_step : callable, optional
        ``on_step(centers, margin_deg)`` is called after each improvement, with the new centres and their margin.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Improvement
        The best centres found, which are never worse than the given centres.

    Raises
    ------
    ValueError
        If there are no caps, if a limit or the seed is out of range, or if `seconds` is too short even to compute the
        given caps' margin.

    Examples
    --------
    >>> from sphcov_gui.engine import Constellation
    >>> arcs = Constellation.from_degrees([[1, 0], [1, 1], [0, 1]], 70)
    >>> round(improve(arcs).margin_deg, 6)
    10.0
    """
    if not len(caps):
        raise ValueError("there are no caps to move")
    rng, budget = stream("improve", seed), Budget(seconds, tries, monitor)
    region = None if region is not None and region.share == 1 and region.dimension == caps.dimension else region
    _prepare(caps, region, budget)
    deep = deepest or _measured_in_time(caps, region, symmetry, budget)
    best = Improvement(caps.centers, deep.margin_deg, deep.margin_deg)

    def measure(centers: Floats) -> tuple[Constellation, Deepest]:
        nonlocal best
        moved = Constellation.from_radians(centers, caps.angles)
        deep = deepest_point(moved, region=region, symmetry=symmetry, monitor=budget)
        if deep.margin_deg > best.margin_deg + _GAIN_DEG:
            best = Improvement(moved.centers, deep.margin_deg, best.start_margin_deg)
            if on_step:
                on_step(best.centers, best.margin_deg)
        return moved, deep

    if region is None and symmetry is None and (caps.dimension == 2 or len(caps) == 1):
        if caps.dimension == 2:
            budget.enforce(np.inf)
            measure(_evenly_overlapping_arcs(caps))
        return best
    budget.enforce()
    now, stage, failures, record = caps, 0, 0, -np.inf
    enough = np.inf if enough_deg is None else enough_deg
    # Spreading moves every centre far. So if the caller needs only a certain margin, small moves are tried first.
    spreading_try = 1 if enough_deg is None else 1 + ROUGH_STAGES
    with budget.until_time_is_up():
        mover = Mover(caps, region, symmetry, rng, budget)
        while failures < _PATIENCE and best.margin_deg <= enough and budget.next_try(f"Margin {best.margin_deg:.4f}°"):
            if budget.tries == spreading_try and mover.is_uneven(now, deep):
                stage, (now, deep) = 0, measure(mover.spread(now))
            elif stage < len(STAGES):
                before = deep.margin
                now, deep = measure(mover.step(now, deep, stage))
                if deep.margin - before < _STAGE_GAIN * mover.spacing:
                    stage += 1
            else:
                has_gained = np.radians(best.margin_deg - record) > _RESTART_GAIN * mover.spacing
                failures = 0 if has_gained else failures + 1
                stage, record = 0, best.margin_deg
                now, deep = measure(mover.perturb(best.centers))
    return best


def _prepare(caps: Constellation, region: Region | None, budget: Budget) -> None:
    """Load the Numba code that the optimiser of cap centres needs.

    The time taken counts against the time limit in `budget`, unless the code had to be compiled.
    """
    began = time.monotonic()
    if region is None and caps.dimension > 2:
        compile_kernels()
    if expected_vertices(*caps.centers.shape) > _KERNEL_VERTICES:
        loader.wait(budget)
    if time.monotonic() - began > _SLOWEST_LOADING:
        budget.start()


def _measured_in_time(caps: Constellation, region: Region | None, symmetry: Symmetry | None, budget: Budget) -> Deepest:
    """Find the angle by which all caps could shrink and still cover, and the point where a hole would then open.

    Raises a ValueError if the time limit in `budget` runs out first.
    """
    if expected_vertices(*caps.centers.shape) > _QUICK_VERTICES:
        budget.enforce(_GRACE)
    with budget.until_time_is_up():
        return deepest_point(caps, region=region, symmetry=symmetry, monitor=budget)
    raise ValueError(f"the time limit is too short even to measure the margin of {len(caps):,} caps once")


def _evenly_overlapping_arcs(caps: Constellation) -> Floats:
    """Return the best centres for caps on a circle (arcs), so that they can shrink the most and still cover.

    The arcs keep their order, and all overlaps between neighbours are equal.
    """
    widest = np.sort(caps.angles)[::-1]
    margin = ((np.cumsum(widest) - np.pi) / np.arange(1, len(caps) + 1)).max()
    was = np.arctan2(caps.centers[:, 1], caps.centers[:, 0])
    order = np.argsort(was)
    halves = np.maximum(caps.angles[order] - margin, 0)
    turns = np.empty(len(caps))
    turns[order] = 2 * np.cumsum(halves) - halves
    turns += np.angle(np.exp(1j * (was - turns)).sum())  # rotate them all together, to move the arcs least
    return np.column_stack([np.cos(turns), np.sin(turns)])
