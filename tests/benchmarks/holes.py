"""The list of holes, beside a peer in the same run. Exits with 1 if a target is missed.

    python -m tests.benchmarks.holes [--write]

Times are the processor's, with the compiled code loaded.
"""

import itertools
import sys
from functools import partial

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Constellation, Region, deepest_point, shapes
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.overlap import overlap
from tests.benchmarks.measuring import duration, growth, judged, medians, run_parts, table, timed

COUNTS = [1000, 5000, 20_000]
MOST_GROWTH = 1.25  # the power of n that is still about linear
MOST_FOR_EIGHT_HULLS = 10  # times the time for one


def one_large_hole():
    """Random caps in d = 4 that hold about a quarter of the sphere, so that nearly all of them border one hole."""
    times, ratios = [], []
    for n in COUNTS:
        caps = Constellation.from_radians(shapes.random_centers(4, n), (1.5 / n) ** (1 / 3))
        seconds, survey = timed(partial(find_holes, caps), runs=3)
        assert survey.complete and len(survey.holes[0].border) > 0.99 * n
        times.append(seconds)
        ratios.append(seconds / timed(partial(ConvexHull, caps.centers), runs=3)[0])
    power = growth(COUNTS, times)
    return [
        f"d = 4, {COUNTS[0]:,} to {COUNTS[-1]:,} random caps round one large hole",
        f"{duration(times[0])} to {duration(times[-1])}, at most {max(ratios):.1f} times Qhull's",
        judged(f"n^{power:.2f}", power <= MOST_GROWTH, "the growth of one large hole"),
        f"n^{MOST_GROWTH}",
    ]


def eight_hulls():
    """Eight orthants that make a hemisphere of S³, with one hole at the corner that they all share."""
    signs = np.array([(1, *rest) for rest in itertools.product((1, -1), repeat=3)])
    caps = Constellation.from_degrees(np.vstack([signs, np.eye(4)[1:], -np.eye(4)[1:]]), 56)
    hulls = [Region.hull(np.diag(row)) for row in signs]
    works = [partial(find_holes, caps, region=region) for region in (hulls[0], Region.union(hulls))]
    assert [len(work().holes) for work in works] == [1, 1]
    one, eight = medians(works, runs=21)
    cell = judged(f"{eight / one:.1f} times one hull's", eight <= MOST_FOR_EIGHT_HULLS * one, "eight hulls")
    return ["d = 4, one hole in a union of eight hulls", duration(eight), cell, MOST_FOR_EIGHT_HULLS]


def survey_patch():
    """10,000 fields of 0.01° on a jittered grid. There is no target."""
    grid = np.mgrid[:100, :100].reshape(2, -1).T + np.random.default_rng(0).uniform(-0.2, 0.2, (10_000, 2))
    caps = Constellation.from_degrees(np.column_stack([np.radians(0.014) * grid, np.ones(len(grid))]), 0.01)
    region = Region.hull(caps.centers)
    deepest = deepest_point(caps, region=region)
    holes, survey = timed(partial(find_holes, caps, region=region, deepest=deepest), runs=3)
    counting, counts = timed(partial(overlap, caps, region=region), runs=3)
    assert abs(counts.shares[0] - survey.uncovered_share) < 1e-9
    name = f"The {len(survey.holes):,} holes of 10,000 fields of 0.01°, and their overlap"
    return [name, f"{duration(holes)} and {duration(counting)}", "", ""]


def holes():
    return table(["`find_holes`", "Time", "Result", "Target"], [one_large_hole(), eight_hulls(), survey_patch()])


if __name__ == "__main__":
    sys.exit(run_parts(__doc__, {"holes": holes}))
