"""The methods that generate cap centres. The command line and the Generate dialog both list `GENERATORS`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import shapes
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.placement.fewest import Covering, fewest_caps
from sphcov_gui.engine.placement.hopping import BasinHopping
from sphcov_gui.engine.placement.hull import expected_facets
from sphcov_gui.engine.placement.polish import MOST_FACETS, STAGES, compile_kernels, repel
from sphcov_gui.engine.placement.symmetry import Orbits
from sphcov_gui.engine.rotation_sets.search import RotationSet, rotation_set
from sphcov_gui.engine.support.budget import Budget
from sphcov_gui.engine.support.streams import centers_stream

__all__ = [
    "GENERATORS",
    "Covering",
    "Generator",
    "RotationSet",
    "electrostatic",
    "fewest_caps",
    "rotation_set",
    "well_placed",
]

_MOST_CHARGES = 20_000  # every pair is visited at every step
_STEEPEST = 20  # the largest exponent of the repulsion; a larger one overflows
_DEFAULT_WORK, _WORK_OF_A_TRY = 15_000, 400  # measured in facets of the convex hull
_MOST_DEFAULT_TRIES = 30
_SLOW_FACETS = 5000  # with more, a single try is slow enough to report its stages


def electrostatic(d: int, n: int, seed: int = 0, *, monitor: Monitor | None = None) -> Floats:
    """Return (n, d) unit centres, spread by letting random charges repel one another by Coulomb's law in R^d.

    Petković, Pokrajac and Latecki made their test cases in this way. Raises a ValueError if d < 2, n is not from 1 to
    20,000, or the seed is negative.
    """
    _check_charges(d, n)
    return _relaxed(shapes.random_centers(d, n, seed), min(d - 2, _STEEPEST), 10, monitor or Monitor())


def well_placed(
    d: int,
    n: int,
    seed: int = 0,
    *,
    seconds: float | None = None,
    tries: int | None = None,
    monitor: Monitor | None = None,
) -> Floats:
    """Return n centres with a small covering radius, by local optimisation with random restarts and perturbations.

    Parameters
    ----------
    d, n : int
        The sphere lies in R^d. There can be up to 20,000 centres.
    seed : int
    seconds : float, optional
    tries : int, optional
        The search stops after `seconds` or after `tries` optimisations, whichever comes first. If neither is given it
        makes from 1 to 30 tries, with fewer for a larger problem.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    (n, d) ndarray
        Unit vectors.

    Raises
    ------
    ValueError
        If an argument is out of range.
    """
    shapes.check_shape(d, n)
    rng = centers_stream(seed)
    facets = expected_facets(d, n)
    if seconds is None and tries is None:
        tries = int(np.clip(_DEFAULT_WORK / (facets + _WORK_OF_A_TRY), 1, _MOST_DEFAULT_TRIES))
    budget = Budget(seconds, tries, monitor)
    if d == 2 or n <= d:  # d centres or fewer always leave a point 90° away
        return shapes.polygon(n, d)
    if n == d + 1:
        return shapes.simplex(d)
    _check_charges(d, n)
    best, least = shapes.random_centers(d, n, seed), np.inf
    if facets > MOST_FACETS:
        return _relaxed(best, min(d, _STEEPEST), 3, monitor or Monitor())

    def on_stage(stage: int, radius: float) -> None:
        if budget.tries == 1 and facets > _SLOW_FACETS and monitor:
            monitor.report(f"First try: covering radius {np.degrees(radius):.4f}°", stage / len(STAGES))

    compile_kernels()
    hopping = BasinHopping(d, n, rng, budget)
    budget.start()
    with budget.until_time_is_up():
        while budget.next_try(
            f"Covering radius {np.degrees(least):.4f}°" if least < np.pi else "Spreading the centres"
        ):
            centers, radius = hopping.hop(least, afresh=budget.tries % 3 == 0, on_stage=on_stage)
            if radius < least:
                best, least = centers, radius
            budget.enforce()
    return best


def _relaxed(centers: Floats, power: int, rounds: int, monitor: Monitor) -> Floats:
    orbits = Orbits.plain(centers)
    for done in range(rounds):
        monitor.report("Relaxing the charges", done / rounds)
        # The first round uses the gentler logarithmic potential, to separate charges that start very close.
        orbits = repel(orbits, power if done else 0, 40, monitor)
    return orbits.centers


def _check_charges(d: int, n: int) -> None:
    shapes.check_shape(d, n)
    if n > _MOST_CHARGES:
        raise ValueError(
            f"{n:,} centres are too many to relax: the limit is {_MOST_CHARGES:,}; try Fibonacci or random"
        )


@dataclass(frozen=True)
class Generator:
    """A method of generating cap centres, such as a Fibonacci spiral. `GENERATORS` lists them all.

    Attributes
    ----------
    name : str
        The method's name on the command line, after `sphcov generate --kind`.
    title : str
        The method's name in the Generate dialog.
    function : callable
        The function that computes the centres. Call it through `make`.
    takes : tuple of str
        The arguments that `function` takes, out of "d", "n", "seed", "seconds", "tries" and "monitor".
    d : int or None
        The dimension of the space R^d, if the method works in only one.
    count : callable or None
        The number of centres as a function of d, if that number cannot be chosen.

    Examples
    --------
    >>> GENERATORS["cube"].make(d=4).shape
    (16, 4)
    """

    name: str
    title: str
    function: Callable[..., Floats]
    takes: tuple[str, ...] = ()
    d: int | None = None
    count: Callable[[int], int] | None = None

    def make(
        self,
        d: int | None = None,
        n: int | None = None,
        seed: int = 0,
        *,
        seconds: float | None = None,
        tries: int | None = None,
        monitor: Monitor | None = None,
    ) -> Floats:
        """Generate n cap centres in R^d by this method, as an (n, d) array of unit vectors.

        Some methods fix d or n, as the icosahedron does. That argument may then be omitted, and a different value
        raises a ValueError.
        """
        if self.d is not None and d not in (None, self.d):
            raise ValueError(f"{self.name} exists only for d = {self.d}, not {d}")
        d = self.d if d is None else d
        if d is None:
            raise ValueError(f"{self.name} needs the dimension d")
        shapes.check_shape(d, 1)
        if self.count is None and n is None:
            raise ValueError(f"{self.name} needs the number of caps n")
        given = {"d": d, "n": n, "seed": seed, "seconds": seconds, "tries": tries, "monitor": monitor}
        centers = self.function(**{name: given[name] for name in self.takes})
        if n not in (None, len(centers)):
            raise ValueError(f"{self.name} in R^{d} has {len(centers):,} centres, not {n}")
        return centers


_SEEDED = ("d", "n", "seed")

GENERATORS = {
    generator.name: generator
    for generator in (
        Generator("well-placed", "Well placed", well_placed, (*_SEEDED, "seconds", "tries", "monitor")),
        Generator("electrostatic", "Electrostatic relaxation", electrostatic, (*_SEEDED, "monitor")),
        Generator("random", "Random", shapes.random_centers, _SEEDED),
        Generator("fibonacci", "Fibonacci spiral", shapes.fibonacci, ("n",), d=3),
        Generator("simplex", "Simplex", shapes.simplex, ("d",), count=lambda d: d + 1),
        Generator("cube", "Cube", shapes.cube, ("d",), count=lambda d: 2**d),
        Generator("cross-polytope", "Cross-polytope", shapes.cross_polytope, ("d",), count=lambda d: 2 * d),
        Generator("tetrahedron", "Tetrahedron", shapes.tetrahedron, d=3, count=lambda d: 4),
        Generator("octahedron", "Octahedron", shapes.octahedron, d=3, count=lambda d: 6),
        Generator("icosahedron", "Icosahedron", shapes.icosahedron, d=3, count=lambda d: 12),
        Generator("dodecahedron", "Dodecahedron", shapes.dodecahedron, d=3, count=lambda d: 20),
        Generator("24-cell", "24-cell", shapes.cell24, d=4, count=lambda d: 24),
        Generator("600-cell", "600-cell", shapes.cell600, d=4, count=lambda d: 120),
        Generator("e8", "E8 roots", shapes.e8_roots, d=8, count=lambda d: 240),
    )
}
"""The methods of generating cap centres, keyed by name. The first is the default."""
