"""The paper's recursion, as `--method recursion` runs it, against Qhull in the same run.

Run as `python -m tests.benchmarks.recursion`. Exits with 1 if a target is missed. With `--figure OUT.png` it redraws
the paper's Figure 4 instead. Times are processor times, on one thread, with the compiled code loaded.
"""

import argparse
import sys

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Constellation
from sphcov_gui.engine.generate import electrostatic
from sphcov_gui.engine.methods import compare
from tests.benchmarks.measuring import duration, exit_status, judged, table, timed

TARGET = 5
SHAPES = [(3, 500), (4, 500), (5, 500), (6, 715)]
TIGHT, GENEROUS = 0.01, 3  # degrees above the covering radius
FIGURE_COUNTS = range(200, 501, 50)


def qhull(centers, runs):
    """Its time, and the covering radius in degrees."""
    seconds, hull = timed(lambda: ConvexHull(centers), runs)
    return seconds, np.degrees(np.arccos(-hull.equations[:, -1].max()))


def recursion(centers, degrees, runs):
    caps = Constellation.from_degrees(centers, degrees)
    seconds, (outcome,) = timed(lambda: compare(caps, ["recursion"]), runs)
    assert outcome.answer == "covered"
    return seconds


def ratios():
    rows = []
    for d, n in SHAPES:
        centers, runs = electrostatic(d, n), 5 if d < 6 else 3
        peer, radius = qhull(centers, runs)
        tight, generous = (recursion(centers, radius + above, runs) / peer for above in (TIGHT, GENEROUS))
        cell = judged(f"{tight:.2f}", d < 4 or tight <= TARGET, f"the recursion at d = {d}")
        rows.append([f"{d}, {n}", duration(peer), cell, f"{generous:.2f}"])
    rows.append(["Target", "", f"{TARGET} for d ≥ 4", ""])
    print(table(["d, n", "Qhull", "Times Qhull's, tight caps", "Times Qhull's, generous caps"], rows))
    return exit_status()


def figure(path, sets):
    """As in the paper, the mean over relaxed sets that cover, at 30° or as little wider as they need."""
    from matplotlib.figure import Figure

    drawing = Figure(figsize=(9, 3.1), dpi=110, layout="constrained")
    for axes, d in zip(drawing.subplots(1, 3), (3, 4, 5), strict=True):
        times = np.empty((len(FIGURE_COUNTS), sets, 3))
        for row, n in enumerate(FIGURE_COUNTS):
            for seed in range(sets):
                centers = electrostatic(d, n, seed)
                peer, radius = qhull(centers, 3)
                papers = recursion(centers, max(30, radius + TIGHT), 3)
                times[row, seed] = papers, recursion(centers, radius + TIGHT, 3), peer
        papers, tight, peer = 1000 * times.mean(axis=1).T
        axes.plot(FIGURE_COUNTS, papers, "o-", color="#0072b2", label="Recursion, caps of 30° or more")
        axes.plot(FIGURE_COUNTS, tight, "s-", color="#009e73", label="Recursion, caps that just cover")
        axes.plot(FIGURE_COUNTS, peer, "--", color="#555555", label="Qhull")
        axes.set(title=f"d = {d}", xlabel="Number of caps", ylabel="Milliseconds" if d == 3 else "", ylim=(0, None))
        axes.spines[["top", "right"]].set_visible(False)
    drawing.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    drawing.savefig(path)
    return 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figure", metavar="OUT.png", help="redraw the paper's Figure 4")
    parser.add_argument("--sets", type=int, default=3, help="for each point of the figure (the paper has 20)")
    args = parser.parse_args()
    recursion([[1, 0], [-1, 0]], 100, 1)
    return figure(args.figure, args.sets) if args.figure else ratios()


if __name__ == "__main__":
    sys.exit(main())
