"""Moves the centres so as to raise the margin. No cap is added, dropped or resized."""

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
_GAIN_DEG = 1e-7  # less is no improvement: the margin is only known to 1e-10 rad
_GRACE = 0.6  # seconds past the limit in which the given caps may still be measured
_SLOWEST_LOADING = 1.0  # seconds: if preparing the compiled code takes longer, it is being compiled
_KERNEL_VERTICES = 5000  # with more, the verifier will wait for its compiled kernel
_QUICK_VERTICES = 250_000  # with no more, the given caps are measured however short the limit is


@dataclass(frozen=True, eq=False)
class Improvement:
    """The result of `improve`: the best centres found, with the margins before and after.

    Attributes
    ----------
    centers : (n, d) ndarray
        Unit vectors, in the order given. They are the given ones if nothing better was found.
    margin_deg, start_margin_deg : float
        The margin with these centres, and with the given ones.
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
    """Raise the margin, which with equal angles is to lower the covering radius.

    The work ends after `seconds`, after `tries` moves, at the margin `enough_deg`, or when restarts stop helping.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        What is to be covered, if not the whole sphere. Caps that are of no use to it are moved into it.
    symmetry : Symmetry, optional
        Each cap then stands for its orbit, which moves as one. A centre on an axis or a mirror stays on it.
    seconds : float, optional
        Kept to within a second, not counting the compilation that the first use on a machine needs.
    tries : int, optional
        Unlike a time, a number of moves is repeatable.
    seed : int
    enough_deg : float, optional
        Stop as soon as the margin is more than this.
    deepest : Deepest, optional
        The result of `deepest_point` for the given caps, to save working it out again.
    on_step : callable, optional
        ``on_step(centers, margin_deg)`` gets each improvement, with its margin as `deepest_point` finds it.
    monitor : Monitor, optional
        Follows the work, and can cancel it.

    Returns
    -------
    Improvement
        Never worse than the start.

    Raises
    ------
    ValueError
        If there are no caps, if a limit or the seed is out of range, or if `seconds` is too short even to measure
        the given caps.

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
    # Spreading moves every centre far, so where a given margin is enough, small moves get their chance first.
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
    """Load the compiled code that `improve` needs. The time counts against `budget`, unless it is spent compiling."""
    began = time.monotonic()
    if region is None and caps.dimension > 2:
        compile_kernels()
    if expected_vertices(*caps.centers.shape) > _KERNEL_VERTICES:
        loader.wait(budget)
    if time.monotonic() - began > _SLOWEST_LOADING:
        budget.start()


def _measured_in_time(caps: Constellation, region: Region | None, symmetry: Symmetry | None, budget: Budget) -> Deepest:
    """Return the deepest point of the given caps, or raise a ValueError if the time runs out before it is found."""
    if expected_vertices(*caps.centers.shape) > _QUICK_VERTICES:
        budget.enforce(_GRACE)
    with budget.until_time_is_up():
        return deepest_point(caps, region=region, symmetry=symmetry, monitor=budget)
    raise ValueError(f"the time limit is too short even to measure the margin of {len(caps):,} caps once")


def _evenly_overlapping_arcs(caps: Constellation) -> Floats:
    """Return the centres that give caps on the circle (arcs) the greatest margin.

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
