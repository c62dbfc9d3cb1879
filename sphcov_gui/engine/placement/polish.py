"""Local optimisers for the caps' centres: `repel` pushes them apart, and `polish` lowers their covering radius."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.optimize import Bounds, minimize

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.hull import hull_facets, nearest_points
from sphcov_gui.engine.placement.symmetry import Orbits

Cost = Callable[[Floats], tuple[float, Floats]]
"""A cost function for an optimiser. It takes the caps' (n, d) centres, and returns a value and its gradient."""

# In the soft maximum, a facet's weight falls by the factor e for each 1 / sharpness of the covering radius by which the
# gap above it is smaller than the largest.
STAGES = (
    *[(30, 8)] * 2,
    *[(80, 12)] * 2,
    *[(200, 20)] * 2,
    *[(600, 30)] * 2,
    (2_000, 60),
    (6_000, 100),
    (20_000, 200),
    (100_000, 300),
)
"""The schedule of an optimiser that lowers the covering radius: a pair (sharpness, iterations) for each stage.

The covering radius is the radius of the largest empty cap between the centres. That maximum is not smooth, so each
stage lowers a soft maximum (log-sum-exp) of the empty caps' radii instead. A greater sharpness brings the soft maximum
closer to the true maximum.
"""

ROUGH_STAGES = 4
"""The optimiser of the caps' centres runs in stages, from coarse to fine. This many count as coarse.

In the coarse stages the arrangement may still change as a whole. Later stages only adjust it.
"""

FINE_STAGE = 9
"""The optimiser of the caps' centres runs in stages, from coarse to fine. This is the index of the first fine one.

From this stage on, only the last digits of the covering radius change.
"""

_REMAINING_GAIN = (0.25, 0.07, 0.04, 0.03, 0.02, 0.015, 0.01, 0.007, 0.004, 0.002, 0.001, 0.0005)
"""An optimiser lowers the covering radius in stages. This estimates, for each stage, how much more it can gain.

The gain is a fraction of the radius, counted from the start of that stage to the end of the last.
"""

MOST_FACETS = 400_000
"""The most facets that the convex hull of the caps' centres may have, for an optimiser to make use of that hull.

At this size Qhull takes seconds, and the hull is computed a dozen times. For larger hulls, the centres are moved by
cruder methods that need no hull.
"""

_BLOCK = 1_000_000  # pairs of charges held at once


def spacing(d: int, n: float) -> float:
    """Estimate the covering radius, in radians, of n well-placed centres on the sphere in R^d."""
    return float(min(1.9 * n ** (-1 / (d - 1)), 1.5))


def reachable_radius(stage: int, radius: float) -> float:
    """Estimate the covering radius that an unfinished optimisation of the caps' centres may still reach.

    The optimisation runs in numbered stages. It is about to start `stage`, and has reached the covering `radius` so
    far.
    """
    return radius * (1 - _REMAINING_GAIN[stage])


def compile_kernels(symmetric: bool = False) -> None:
    """Compile the optimisers' Numba functions in advance, so that compiling does not count against a time limit.

    The very first call takes some seconds. With `symmetric`, the functions for symmetric sets of caps are included.
    """
    triangle = np.array([[1.0, 0.0], [-0.5, 0.75**0.5], [-0.5, -(0.75**0.5)]])
    nearest_points(triangle, np.array([[0, 1]], dtype=np.intp), np.ones((1, 2)), 1.0)
    if symmetric:
        hull_facets(triangle, np.array([np.eye(2)] * 3), Monitor())


def descend(orbits: Orbits, cost: Cost, reach: float, iterations: int, monitor: Monitor) -> Orbits:
    """Move a symmetric arrangement of caps' centres, `orbits`, so as to minimise `cost`.

    L-BFGS-B moves one centre of each orbit, and `cost` is a function of those centres. It takes at most `iterations`
    steps, and no coordinate moves by more than `reach`.
    """
    shape = orbits.representatives.shape

    def objective(step: Floats) -> tuple[float, Floats]:
        monitor.check()
        raw = orbits.confine(orbits.representatives + reach * step.reshape(shape))
        lengths = np.sqrt((raw * raw).sum(axis=1, keepdims=True)) + 1e-300
        representatives = raw / lengths
        value, gradient = cost(representatives)
        tangent = orbits.confine(gradient - representatives * (gradient * representatives).sum(axis=1, keepdims=True))
        return value, (tangent * (reach / lengths)).ravel()

    options = {"maxiter": iterations, "maxfun": 2 * iterations + 10, "ftol": 1e-13, "gtol": 1e-9}
    start = np.zeros(orbits.representatives.size)
    found = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=Bounds(-1, 1), options=options)
    return orbits.moved(reach * found.x.reshape(shape))


def repel(orbits: Orbits, power: float, iterations: int, monitor: Monitor) -> Orbits:
    """Push apart the caps' centres in `orbits` as if they were charges, in at most `iterations` steps.

    The energy is the sum of 1 / distance^power over all pairs. A `power` of 0 means the sum of -log(distance).
    """
    sizes = orbits.sizes.astype(float)
    firsts = np.searchsorted(orbits.owner, np.arange(len(sizes)))
    n, d = len(orbits), orbits.representatives.shape[1]
    if n < 2:
        return orbits
    unit = spacing(d, n) ** 2
    rows = max(_BLOCK // n, 1)

    def energy(representatives: Floats) -> tuple[float, Floats]:
        centers = orbits.spread(representatives)
        total, gradient = 0.0, np.empty_like(representatives)
        for start in range(0, len(representatives), rows):
            monitor.check()
            block = slice(start, start + rows)
            squares = np.maximum(2 - 2 * representatives[block] @ centers.T, 1e-12) / unit
            itself = np.arange(len(squares)), firsts[block]
            terms = squares ** (-power / 2) if power else -np.log(squares) / 2
            terms[itself] = 0
            forces = (power * terms if power else 1) / squares
            forces[itself] = 0
            total += sizes[block] @ terms.sum(axis=1)
            gradient[block] = 2 / unit * sizes[block, None] * (forces @ centers)
        # The logarithm tames the first steps, when two charges may be very close.
        return (np.log(total), gradient / total) if power else (total / n, gradient / n)

    return descend(orbits, energy, 1.0, iterations, monitor)


def tighten(
    orbits: Orbits, facets: Ints, stage: tuple[int, int], monitor: Monitor, lengths: Floats | float = 1.0
) -> Orbits:
    """Move the centres of caps so that smaller caps could cover the sphere, by one run of L-BFGS-B.

    `orbits` holds the centres, grouped into sets of symmetric copies that move together. `facets` lists the facets of
    the centres' convex hull. The optimiser pushes these facets away from the origin, by maximising a soft minimum of
    their distances. `stage` is a pair: the sharpness of that soft minimum, and the number of iterations.

    If the caps differ in size, `lengths` (n, 1) must scale each centre by 1 / cos(its cap's angular radius).
    """
    sharpness, iterations = stage
    cost, reach = facet_cost(facets, spacing(facets.shape[1], len(orbits)), sharpness, lengths)

    def cost_of_representatives(representatives: Floats) -> tuple[float, Floats]:
        value, gradient = cost(orbits.spread(representatives))
        return value, orbits.gather(gradient)

    return descend(orbits, cost_of_representatives, reach, iterations, monitor)


def facet_cost(facets: Ints, radius: float, sharpness: float, lengths: Floats | float) -> tuple[Cost, float]:
    """Build a smooth cost function of the caps' centres that is low when their covering radius is small.

    The cost is minus a soft minimum of the distances from the origin to the `facets` of the centres' convex hull. A
    greater `sharpness` brings it closer to the true minimum. `radius`, a rough covering radius, sets the cost's scale.
    For unequal caps, `lengths` scales each centre by 1 / cos(its cap's angular radius).

    Returns the function, and how far a centre may move before `facets` is too outdated to trust.
    """
    weights = np.ones(facets.shape)
    unit = radius * np.sin(radius)  # what the distance loses when the radius grows by its own size

    def cost(centers: Floats) -> tuple[float, Floats]:
        _, soft, gradient = nearest_points(centers * lengths, facets, weights, sharpness / unit)
        return -soft / unit, gradient * lengths / -unit

    # With outdated facets, the cost would reward centres for clustering together.
    return cost, 0.2 * radius


def polish(
    orbits: Orbits, monitor: Monitor, should_continue: Callable[[int, float], bool], first: int = 0
) -> tuple[Orbits, float]:
    """Move the caps' centres in `orbits` to lower their covering radius. Returns the best arrangement and its radius.

    The optimisation runs in stages from coarse to fine, starting with stage number `first`. It stops early if
    `should_continue(stage, radius)` returns False. The radius is in radians, and is π if all centres lie in one
    hemisphere.
    """
    best, least = orbits, np.pi
    for stage in range(first, len(STAGES) + 1):
        monitor.check()
        centers = orbits.centers
        facets = hull_facets(centers, orbits.group, monitor)
        if facets is None:
            break
        radius = float(np.arccos(min(nearest_points(centers, facets, np.ones(facets.shape), 1e9)[0], 1)))
        if radius < least:
            best, least = orbits, radius
        if stage == len(STAGES) or not should_continue(stage, least):
            break
        orbits = tighten(orbits, facets, STAGES[stage], monitor)
    return best, least
