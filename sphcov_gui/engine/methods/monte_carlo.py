"""The Monte Carlo test of whether caps cover: try uniformly random points, and stop at an uncovered point.

See Section 4 of Petković, Pokrajac and Latecki.
"""

from __future__ import annotations

import time

import numpy as np

from sphcov_gui.engine.methods.problem import CoveringProblem, MethodAnswer
from sphcov_gui.engine.support.streams import random_points_in

_PRODUCTS_AT_ONCE = 250_000
_LEAST_SINE = 1e-6
_FAR_OUTSIDE = -1e9  # stands for every point when there are no caps


def monte_carlo(problem: CoveringProblem) -> MethodAnswer:
    caps, samples, began = problem.caps, problem.samples, time.perf_counter()
    # Near its rim, (product - theta) / sin(angle) is about the angle by which a point is inside a cap.
    sines = np.maximum(np.sin(caps.angles), _LEAST_SINE)[:, None]
    normals, offsets = caps.centers / sines, np.cos(caps.angles)[:, None] / sines
    batch = max(_PRODUCTS_AT_ONCE // (len(caps) + caps.dimension), 1)
    where = "" if problem.region is None else " of the region"
    best, least, tested = None, np.inf, 0
    for drawn in range(0, samples, batch):
        seconds_left = (time.perf_counter() - began) * (samples / drawn - 1) if drawn else None
        problem.monitor.report(f"Monte Carlo: {tested:,} points", drawn / samples, seconds_left)
        points = random_points_in(problem.region, problem.rng, min(batch, samples - drawn), caps.dimension)
        tested += len(points)
        inside = (normals @ points.T - offsets).max(axis=0, initial=_FAR_OUTSIDE)
        if inside.min(initial=np.inf) < least:
            best, least = points[inside.argmin()], inside.min()
            if problem.is_hole(best):
                return MethodAnswer(f"It found a hole within {tested:,} random points{where}.", best)
    if not tested:
        return MethodAnswer(f"None of {samples:,} random points fell in the region.")
    return MethodAnswer(f"None of {tested:,} random points{where} fell in a hole.", best)
