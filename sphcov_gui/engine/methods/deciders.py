"""Wraps the program's two main tests of whether caps cover, so that they can be compared with other methods.

One is the default cutting-plane method. The other checks recursively that each cap's rim is covered. Unlike the other
methods, both can recognise caps that cover with nothing to spare.
"""

from __future__ import annotations

import math

from sphcov_gui.engine import Verdict, assess, deepest_point
from sphcov_gui.engine.constellation import TOLERANCE, Constellation
from sphcov_gui.engine.methods.problem import CoveringProblem, MethodAnswer
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.recursion.witness import find_uncovered_point
from sphcov_gui.engine.shapes import cross_polytope

_MOST_WORK = 1e9  # intersections of a cap with a rim: some twenty seconds


def polytope(problem: CoveringProblem) -> MethodAnswer:
    *_, known = assess(problem.caps, region=problem.region, monitor=problem.monitor)
    return MethodAnswer(known.note or "Its point is the deepest of all.", known.point, otherwise=known.verdict)


def load_polytope(monitor: Monitor) -> None:
    deepest_point(Constellation.from_degrees(cross_polytope(4), 61), monitor=monitor.quiet())


def recursion(problem: CoveringProblem) -> MethodAnswer:
    """Decide whether the caps in `problem` cover, by checking recursively that other caps cover each cap's rim.

    The check runs first on slightly shrunken caps. That tells caps with room to spare from caps that only just cover.
    """
    from sphcov_gui.engine.recursion import compiled

    caps, region, monitor = problem.caps, problem.region, problem.monitor
    cover = compiled.Cover(math.inf if problem.alone else _MOST_WORK)
    narrower = caps.subset(caps.angles >= 2 * TOLERANCE).grown(-2 * TOLERANCE)
    try:
        if cover(narrower, region, monitor) is None:
            return MethodAnswer("Algorithm 4 found every rim covered.", otherwise=Verdict.COVERED)
        point = find_uncovered_point(caps, monitor, region=region, cover=cover)
    except compiled.TooMuchWork as error:
        raise ValueError(f"{error}. Run it alone, with sphcov verify --method recursion, to let it finish") from None
    if problem.is_hole(point):
        return MethodAnswer("Algorithm 5's point is in the first hole met, and not its deepest.", point)
    return MethodAnswer("Algorithm 4 found every rim covered, with nothing to spare.", otherwise=Verdict.TOUCHING)


def load_recursion(monitor: Monitor) -> None:
    monitor.report("Loading the recursion. Its first use compiles for some seconds")
    from sphcov_gui.engine.recursion import compiled

    compiled.load()
