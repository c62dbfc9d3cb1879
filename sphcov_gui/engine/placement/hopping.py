"""A basin-hopping search for centres of caps that have a small covering radius.

Each hop perturbs the centres and optimises them again. Now and then it accepts a slightly worse local minimum.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.polish import FINE_STAGE, polish, reachable_radius, repel, spacing
from sphcov_gui.engine.placement.symmetry import Orbits

_SETBACK = 0.003  # the share by which a hop may typically raise the radius
_SHARE_MOVED = 0.4  # the fraction of perturbations that move one centre; the rest shift them all
_PLACES = 60  # random places, of which that centre goes to the emptiest
_PATIENCE = 100  # hops without a gain before starting afresh


def perturbed(centers: Floats, rng: np.random.Generator, monitor: Monitor) -> Floats:
    """Return the caps' centres randomly perturbed: either one centre jumps to a gap, or all shift a little."""
    n, d = centers.shape
    if rng.random() < _SHARE_MOVED:
        places, moved = unit_centers(rng.normal(size=(_PLACES, d))), centers.copy()
        moved[rng.integers(n)] = places[(places @ centers.T).max(axis=1).argmin()]
    else:
        moved = unit_centers(centers + rng.normal(size=(n, d)) * spacing(d, n) * rng.uniform(0.2, 0.5) / np.sqrt(d))
    # Polishing alone recovers badly from a perturbation, and a full relaxation would undo it.
    return repel(Orbits.plain(moved), min(d, 20), int(rng.integers(4, 13)), monitor).centers


class BasinHopping:
    """A basin-hopping search for the centres of n caps on the sphere in R^d that have a small covering radius."""

    def __init__(self, d: int, n: int, rng: np.random.Generator, monitor: Monitor) -> None:
        self.n = n
        self._d, self._rng, self._monitor = d, rng, monitor
        self._here: Floats | None = None
        self._radius, self._lowest, self._idle = np.inf, np.inf, 0

    def hop(
        self, wanted: float, afresh: bool = False, on_stage: Callable[[int, float], None] | None = None
    ) -> tuple[Floats, float]:
        """Perturb the caps' centres and optimise them again. Returns the new centres and their covering radius.

        The optimisation is cut short if it seems unable to get the radius below `wanted` radians. With `afresh`, it
        starts from random centres. `on_stage` is called before each stage of the optimisation, with the stage's index
        and the radius so far.
        """
        if self._idle > _PATIENCE:
            self._here, self._radius, self._lowest, self._idle = None, np.inf, np.inf, 0
        if afresh or self._here is None:
            scattered = Orbits.plain(unit_centers(self._rng.normal(size=(self.n, self._d))))
            start = repel(scattered, min(self._d, 20), 100 if self._here is None else 15, self._monitor)
        else:
            start = Orbits.plain(perturbed(self._here, self._rng, self._monitor))
        bar = self._radius * (1 + _SETBACK * self._rng.exponential())

        def should_continue(stage: int, radius: float) -> bool:
            if on_stage:
                on_stage(stage, radius)
            return reachable_radius(stage, radius) < (max(bar, wanted) if stage < FINE_STAGE else wanted)

        orbits, radius = polish(start, self._monitor, should_continue)
        if radius < bar:
            self._here, self._radius = orbits.centers, radius
        self._idle = 0 if radius < self._lowest * (1 - 1e-4) else self._idle + 1
        self._lowest = min(self._lowest, radius)
        return orbits.centers, radius
