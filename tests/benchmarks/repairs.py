"""Improve and the repairs on large sets, beside Qhull or as a rate of growth. Exits with 1 if a target is missed.

    python -m tests.benchmarks.repairs [PART ...] [--write]

Times are the processor's, with the compiled code loaded. Only the time limits of `improve` go by the wall clock.
"""

import statistics
import sys
import time
from functools import partial

import numpy as np
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from sphcov_gui.engine import Constellation, Monitor, deepest_point, shapes, verify
from sphcov_gui.engine.improve import improve
from sphcov_gui.engine.repair import add_until_covered, redundant_caps
from sphcov_gui.engine.symmetry import Symmetry
from tests.benchmarks.engine_inputs import spiral
from tests.benchmarks.measuring import duration, growth, judged, medians, run_parts, table, timed

RUNS = 3
SPHERES = {3: "S²", 4: "S³"}

MOVE_COUNTS, MOVE_GROWTH = [1000, 10_000, 100_000], 1.2
GAIN_COUNT, GAIN_SECONDS, LEAST_GAIN = 12_000, 5, 0.25
LIMIT_COUNT, LIMIT_SECONDS, MOST_OVERRUN = 1_000_000, 2, 1
MOST_HULLS_TO_ADD = 30
REDUNDANT_COUNTS, REDUNDANT_GROWTH, MOST_HULLS_FOR_REDUNDANT = [5000, 16_000, 50_000], 1.1, 10


def random_caps(d, n, degrees=0):
    return Constellation.from_degrees(shapes.random_centers(d, n), degrees)


def improving_row(d):
    name = SPHERES[d]
    moves = medians([partial(improve, random_caps(d, n), tries=1) for n in MOVE_COUNTS], RUNS)
    power = growth(MOVE_COUNTS, moves)
    results = [improve(random_caps(d, GAIN_COUNT), seconds=GAIN_SECONDS, seed=seed) for seed in range(RUNS)]
    gain = statistics.median(1 - result.margin_deg / result.start_margin_deg for result in results)
    million = random_caps(d, LIMIT_COUNT)

    def limited():
        try:
            improve(million, seconds=LIMIT_SECONDS)
        except ValueError:
            return ", refused"
        return ""

    taken, outcome = timed(limited, RUNS, time.perf_counter)
    return [
        name,
        ", ".join(map(duration, moves)),
        judged(f"n^{power:.2f}", power <= MOVE_GROWTH, f"the growth of a move on {name}"),
        judged(f"{gain:.0%}", gain >= LEAST_GAIN, f"Improve's gain on {name}"),
        judged(duration(taken) + outcome, taken <= LIMIT_SECONDS + MOST_OVERRUN, f"the time limit on {name}"),
    ]


def improving():
    improve(random_caps(3, 5000), tries=2)
    header = [
        "`improve`, random centres",
        "One move, for " + ", ".join(f"{n:,}" for n in MOVE_COUNTS),
        "Growth",
        f"Taken off the radius of {GAIN_COUNT:,} in {GAIN_SECONDS} s",
        f"`seconds={LIMIT_SECONDS}` on {LIMIT_COUNT:,}",
    ]
    target = ["Target", "", f"n^{MOVE_GROWTH}", f"{LEAST_GAIN:.0%}", f"{LIMIT_SECONDS + MOST_OVERRUN} s"]
    return table(header, [*map(improving_row, SPHERES), target])


def adding_row(name, caps, symmetry=None):
    reports = []
    work = partial(add_until_covered, caps, Monitor(lambda text, *_: reports.append(text)), symmetry=symmetry)
    seconds, covering = timed(work, RUNS)
    images = symmetry.expand(covering).caps if symmetry else covering
    assert verify(images).verdict == "covered" and len(set(reports)) > 3
    ratio = seconds / timed(partial(ConvexHull, images.centers), RUNS)[0]
    cell = judged(f"{ratio:.1f}", ratio <= MOST_HULLS_TO_ADD, f"adding to {name}")
    return [name, f"{len(covering) - len(caps):,}", duration(seconds), cell]


def adding():
    add_until_covered(random_caps(3, 200, 4))
    steps = (np.indices((26, 26, 26)).reshape(3, -1).T + 0.5) / 26
    grid = Rotation.from_euler("ZXZ", steps * [360, 180, 360], degrees=True).as_quat()
    rows = [
        adding_row(
            "17,576 rotations on a grid of Euler angles, to 8° of rotation",
            Constellation.from_degrees(grid, 4),
            Symmetry.antipodal(4),
        ),
        adding_row("17,576 random caps of 4° on S³", random_caps(4, 17_576, 4)),
        adding_row("100 random caps of 35° in d = 6", random_caps(6, 100, 35)),
        ["Target", "", "", MOST_HULLS_TO_ADD],
    ]
    return table(["`add_until_covered`", "Added", "Time", "Times Qhull's on the result"], rows)


def redundant_row(name, make, share_of_radius):
    works, found = [], []
    for n in REDUNDANT_COUNTS:
        centers = make(n)
        radius = -deepest_point(Constellation.from_degrees(centers, 0)).margin_deg
        caps = Constellation.from_degrees(centers, share_of_radius * radius)
        works += [lambda caps=caps: found.append(len(redundant_caps(caps)) / len(caps)), partial(ConvexHull, centers)]
    ours, qhull = np.reshape(medians(works, RUNS), (-1, 2)).T
    power, ratio = growth(REDUNDANT_COUNTS, ours), (ours / qhull).max()
    return [
        name,
        f"{found[-1]:.0%}",
        f"{duration(ours[0])} to {duration(ours[-1])}",
        judged(f"n^{power:.2f}", power <= REDUNDANT_GROWTH, f"the growth of redundancy for {name}"),
        judged(f"{ratio:.1f}", ratio <= MOST_HULLS_FOR_REDUNDANT, f"redundancy for {name}"),
    ]


def redundant():
    redundant_caps(random_caps(3, 2000, 7))
    rows = []
    for d, sphere in SPHERES.items():
        random = partial(shapes.random_centers, d)
        rows += [
            redundant_row(f"{sphere}, a spiral that just covers", partial(spiral, d), 1.0001),
            redundant_row(f"{sphere}, random caps that just cover", random, 1.0001),
            redundant_row(f"{sphere}, the same at 60% of that angle", random, 0.6),
        ]
    rows.append(["Target", "", "", f"n^{REDUNDANT_GROWTH}", MOST_HULLS_FOR_REDUNDANT])
    title = f"`redundant_caps`, {REDUNDANT_COUNTS[0]:,} to {REDUNDANT_COUNTS[-1]:,}"
    return table([title, "Redundant", "Time", "Growth", "Times Qhull's, at most"], rows)


if __name__ == "__main__":
    sys.exit(run_parts(__doc__, {"improving": improving, "adding": adding, "redundant": redundant}))
