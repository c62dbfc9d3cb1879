"""Searches for a covering of the sphere by as few equal caps as possible.

This task is Problem 5 in the paper by Petković, Pokrajac and Latecki.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import shapes
from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, unit_centers
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.hull import expected_facets
from sphcov_gui.engine.placement.polish import FINE_STAGE, compile_kernels, polish
from sphcov_gui.engine.placement.population import NEARLY_TIGHT, Population, first_guess
from sphcov_gui.engine.support.budget import Budget
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.support.streams import centers_stream
from sphcov_gui.engine.verdict.deepest import deepest_point
from sphcov_gui.engine.verdict.verify import Verdict

_SECONDS = 60
_MOST_ARCS = 100_000
_MOST_JITTER = 1e-5  # radians, at most
_MOST_CAPS = 5_000
_MOST_FACETS = 1e7


@dataclass(frozen=True, eq=False)
class Covering:
    """The result of `fewest_caps`: the centres of equal caps that have been verified to cover the sphere.

    Attributes
    ----------
    centers : (n, d) ndarray
    radius_deg : float
        The covering radius, which is at most the angle that was asked for.
    tries : int
        How many attempts the search had made when it found this covering. To reproduce the covering on the same
        machine, call `fewest_caps` with the same seed and this number of `tries`.
    """

    centers: Floats
    radius_deg: float
    tries: int

    __repr__ = short_repr


def fewest_caps(
    d: int,
    angle_deg: float,
    *,
    seed: int = 0,
    seconds: float | None = None,
    tries: int | None = None,
    on_best: Callable[[Covering], None] | None = None,
    monitor: Monitor | None = None,
) -> Covering:
    """Search for a covering of the sphere by as few equal caps as possible.

    The search stops when either limit, `seconds` or `tries`, is reached. With neither, it runs for a minute. It always
    goes on until it has found at least one covering.

    Parameters
    ----------
    d : int
        The sphere lies in R^d.
    angle_deg : float
        The caps' angular radius: more than 0, and at most 180.
    seed : int
    seconds : float, optional
    tries : int, optional
        How many arrangements to optimise. Unlike a time limit, this gives a repeatable result.
    on_best : callable, optional
        Called with each `Covering` that has fewer caps than the one before.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    Covering
        The smallest found, which need not be the smallest there is.

    Raises
    ------
    ValueError
        If an argument is out of range, or the search is too large: over 5,000 caps, or over ten million facets in the
        convex hull of their centres.

    Examples
    --------
    >>> len(fewest_caps(2, 30).centers)
    6
    """
    shapes.check_shape(d, 1)
    if not 0 < angle_deg <= 180:
        raise ValueError(f"the cap angle must be more than 0° and at most 180°, not {angle_deg:.12g}°")
    angle, rng = math.radians(angle_deg), centers_stream(seed)
    budget = Budget(_SECONDS if seconds is None and tries is None else seconds, tries, monitor)
    found: list[Covering] = []

    def accept(centers: Floats) -> bool:
        deepest = deepest_point(Constellation.from_degrees(centers, angle_deg), monitor=budget)
        if deepest.verdict is Verdict.UNCOVERED:
            return False
        found[:] = [Covering(centers, angle_deg - deepest.margin_deg, max(budget.tries, 1))]
        if on_best:
            on_best(found[0])
        budget.enforce()
        return True

    known = _known(d, angle)
    if known is not None and accept(known):
        return found[0]
    guess = first_guess(d, angle)
    if guess > _MOST_CAPS or expected_facets(d, int(guess)) > _MOST_FACETS:
        raise ValueError(
            f"covering the sphere in R^{d} at {angle_deg:.12g}° may take some {float(f'{guess:.2g}'):,.12g} caps, "
            "too many for a search in that dimension; choose a wider angle, or ask for a given number of centres"
        )
    compile_kernels(symmetric=True)
    population = Population(d, angle, rng, budget)
    budget.start()
    with budget.until_time_is_up():
        while budget.next_try(
            f"{population.fewest} caps cover; looking for fewer" if found else "Looking for a covering"
        ):
            candidate = population.attempt()
            if candidate is None:
                continue
            orbits, radius = candidate
            if found and radius > NEARLY_TIGHT * angle:
                orbits, radius = polish(orbits, budget, lambda stage, radius: True, first=FINE_STAGE - 2)
            if accept(_jittered(orbits.centers, angle - radius)):
                population.fewest = len(orbits)
                if population.fewest == d + 1:
                    break
    return found[0]


def _known(d: int, angle: float) -> Floats | None:
    """Return the centres of the fewest caps of angular radius `angle` that cover the sphere in R^d, if known.

    The answer is known on the circle, and for caps so wide that d + 1 suffice. Otherwise returns None.
    """
    reach = angle + TOLERANCE / 2
    if reach >= np.pi / 2:
        return shapes.polygon(1 if reach >= np.pi else 2, d)
    if d == 2 and np.pi / reach <= _MOST_ARCS:
        return shapes.polygon(math.ceil(np.pi / reach))
    return shapes.simplex(d) if reach >= math.acos(1 / d) else None


def _jittered(centers: Floats, margin: float) -> Floats:
    """Move the centres of a covering at random, by so little that the caps still cover.

    Exactly symmetric centres can make Qhull fail when other people check the covering. `margin` is the angle in radians
    by which all caps could shrink and still cover.
    """
    noise = unit_centers(np.random.default_rng(0).normal(size=centers.shape))
    return unit_centers(centers + noise * min(margin / 4, _MOST_JITTER))
