"""The table of methods, and a way to run them side by side."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import QhullError

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.methods import cover_qp, deciders
from sphcov_gui.engine.methods.monte_carlo import monte_carlo
from sphcov_gui.engine.methods.problem import GAVE_UP, CoveringProblem, MethodAnswer
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.support.reprs import short_repr
from sphcov_gui.engine.support.streams import stream
from sphcov_gui.engine.verdict.verify import Verdict

SAMPLES = 1_000_000
"""How many random points Monte Carlo draws, unless told otherwise."""

STARTS = 50
"""How many ascents Local QP makes, unless told otherwise."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """The result of running one covering method on a constellation.

    Attributes
    ----------
    method : Method
    verdict : Verdict or None
        None unless the method has proof. An uncovered `point` has been checked in exact arithmetic.
    answer : str
        The verdict, or else "no hole found", "too close to call" or "gave up".
    seconds : float
        Wall time, without that of loading compiled code.
    point : (d,) ndarray or None
        The unit vector that came nearest to being uncovered, if the method has one. The recursion has one only in a
        hole, and only that of "polytope" is sure to be the deepest.
    depth_deg : float or None
        How far `point` is outside every cap. Negative if it is inside one.
    value : float or None
        Cover-QP's best ‖x‖², infinite if the polytope is unbounded. A hole needs more than 1.
    detail : str
        A sentence on how it went.
    """

    method: Method
    verdict: Verdict | None
    answer: str
    seconds: float
    point: Floats | None
    depth_deg: float | None
    value: float | None
    detail: str

    __repr__ = short_repr


@dataclass(frozen=True)
class Method:
    """One way of asking whether caps cover: a row of `METHODS`. Run it with `compare`.

    Attributes
    ----------
    name : str
        As in `sphcov verify --method`.
    title : str
        As in the table of results.
    complete : bool
        Whether it can establish that caps cover. A heuristic can only find holes.
    """

    name: str
    title: str
    complete: bool
    _run: Callable[[CoveringProblem], MethodAnswer] = field(repr=False)
    _load: Callable[[Monitor], None] | None = field(default=None, repr=False)


METHODS = {
    method.name: method
    for method in (
        Method("polytope", "Polytope", True, deciders.polytope, deciders.load_polytope),
        Method("recursion", "Recursion", True, deciders.recursion, deciders.load_recursion),
        Method("monte-carlo", "Monte Carlo", False, monte_carlo),
        Method("qp-local", "Local QP", False, cover_qp.qp_local),
        Method("qp-exact", "Exact QP", True, cover_qp.qp_exact),
    )
}
"""Each `Method` by its name, the default first."""


def compare(
    caps: Constellation,
    methods: Iterable[str] | None = None,
    *,
    region: Region | None = None,
    samples: int = SAMPLES,
    starts: int = STARTS,
    seed: int = 0,
    on_outcome: Callable[[Outcome], None] | None = None,
    monitor: Monitor | None = None,
) -> list[Outcome]:
    """Ask several methods, one after another, whether the caps cover.

    A method that fails does not stop the others. The recursion can take hours on caps that overlap generously, so it
    gives up after a fixed amount of work unless it is the only method named.

    Parameters
    ----------
    caps : Constellation
    methods : iterable of str, optional
        Names from `METHODS`. By default all of them.
    region : Region, optional
        What is to be covered, if not the whole sphere.
    samples : int
        How many points Monte Carlo draws. With a region they are drawn around it, and those in it are tested.
    starts : int
        How many ascents Local QP makes, on each convex piece of the region.
    seed : int
        For the random numbers of those two.
    on_outcome : callable, optional
        Called with each `Outcome` as its method ends.
    monitor : Monitor, optional
        Follows the work, and can cancel it.

    Returns
    -------
    list of Outcome
        In the order of `methods`.

    Raises
    ------
    ValueError
        If a name is unknown, a count or the seed is out of range, or the region has another dimension.

    Examples
    --------
    >>> from sphcov_gui.engine import Constellation, shapes
    >>> caps = Constellation.from_degrees(shapes.octahedron(), 60)
    >>> [outcome.answer for outcome in compare(caps, ["polytope", "monte-carlo"], samples=1000)]
    ['covered', 'no hole found']
    """
    names = list(METHODS if methods is None else methods)
    for name in names:
        if name not in METHODS:
            raise ValueError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    for what, count in (("samples", samples), ("starts", starts)):
        if not isinstance(count, (int, np.integer)) or count < 1:
            raise ValueError(f"the number of {what} must be a whole number, 1 or more, not {count}")
    pieces_of(region, caps.dimension)  # so that a wrong dimension is an error, and not five methods that give up
    monitor = monitor or Monitor()
    outcomes = []
    for name in names:
        problem = CoveringProblem(caps, region, samples, starts, len(names) == 1, stream(name, seed), monitor)
        outcomes.append(_ask(METHODS[name], problem))
        if on_outcome:
            on_outcome(outcomes[-1])
    return outcomes


def _ask(method: Method, problem: CoveringProblem) -> Outcome:
    if method._load:
        method._load(problem.monitor)
    problem.monitor.report(method.title)
    began = time.perf_counter()
    try:
        found = method._run(problem)
    except (ArithmeticError, MemoryError, QhullError, ValueError) as error:
        reason = str(error).strip().partition("\n")[0] or "it ran out of memory"
        found = MethodAnswer(f"It stopped: {reason}.", otherwise=GAVE_UP)
    answer = Verdict.UNCOVERED if problem.is_hole(found.point) else found.otherwise
    verdict = answer if isinstance(answer, Verdict) else None
    depth = None if found.point is None else math.degrees(problem.caps.depth(found.point))
    seconds = time.perf_counter() - began
    return Outcome(method, verdict, str(answer), seconds, found.point, depth, found.value, found.detail)
