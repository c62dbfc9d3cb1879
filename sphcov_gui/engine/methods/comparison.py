"""Lists the methods of deciding whether caps cover, and runs several of them on the same caps to compare them."""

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
"""The default number of random points that the Monte Carlo method tests in its search for an uncovered point."""

STARTS = 50
"""The default number of random starts when searching for an uncovered point by local quadratic programming."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """The result of running one method of deciding whether some caps cover the sphere.

    Attributes
    ----------
    method : Method
    verdict : Verdict or None
        Whether the caps cover, or None if the method proved nothing. For "uncovered", `point` has been checked in exact
        arithmetic.
    answer : str
        The verdict as text, or else "no hole found", "too close to call" or "gave up".
    seconds : float
        The wall time, not counting the loading of compiled code.
    point : (d,) ndarray or None
        The point farthest from the caps that the method found, if any. The method "recursion" gives a point only if
        there is a hole. Only the method "polytope" is sure to find the farthest point of all.
    depth_deg : float or None
        The degrees from `point` to the nearest cap, negative inside a cap.
    value : float or None
        The quadratic programming methods maximise ‖x‖² subject to centre · x <= cos(radius) for every cap. This is the
        greatest value found, and may be infinite. There can be a hole only if the true maximum exceeds 1.
    detail : str
        A sentence for the user about how the run went.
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
    """One method of deciding whether caps cover, such as Monte Carlo. `METHODS` lists them, and `compare` runs them.

    Attributes
    ----------
    name : str
        The method's name on the command line, after `sphcov verify --method`.
    title : str
        The method's name as shown to the user.
    complete : bool
        Whether the method can prove that caps cover. A heuristic can only find holes.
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
"""The methods of deciding whether caps cover, keyed by name. The first is the default."""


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
    """Run several methods of deciding whether the caps cover, one after another, and return their results.

    A method that fails does not stop the others. The method named "recursion", which checks each cap's rim in turn, can
    take hours on caps that overlap a lot. So it gives up after a fixed amount of work, unless it is the only method
    requested.

    Parameters
    ----------
    caps : Constellation
    methods : iterable of str, optional
        Names from `METHODS`. By default all of them.
    region : Region, optional
        The region to be covered, by default the whole sphere.
    samples : int
        The number of random points that the method "monte-carlo" draws. With a region, they are drawn from caps that
        enclose it, and only the points inside the region are tested.
    starts : int
        The number of random starts for "qp-local", a local search by quadratic programming. It makes this many in each
        convex piece of the region.
    seed : int
        The seed for those two random methods.
    on_outcome : callable, optional
        Called with each `Outcome` as its method ends.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Returns
    -------
    list of Outcome
        In the order of `methods`.

    Raises
    ------
    ValueError
        If a name is unknown, a count or the seed is out of range, or the region and the caps differ in dimension.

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
