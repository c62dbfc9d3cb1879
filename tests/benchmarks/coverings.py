"""How near `sphcov generate -d 3 -n N` comes to the best known covering radii, from random starts.

Run as `python -m tests.benchmarks.coverings`. Each radius is the median over three seeds, as measured by Qhull. Exits
with 1 if one is 0.01° off or more.
"""

import argparse
import sys

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine.generate import well_placed
from tests.benchmarks.measuring import exit_status, judged, table

BEST_KNOWN = {12: 37.3773681, 20: 29.6230958, 32: 22.690480, 50: 18.3000226}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20, help="for each n and seed")
    parser.add_argument("--tries", type=int, help="stop sooner, after this many")
    parser.add_argument("--seed", type=int, default=0, help="the first of the three")
    args = parser.parse_args()
    rows = []
    for n, known in BEST_KNOWN.items():
        seeds = range(args.seed, args.seed + 3)
        found = [well_placed(3, n, seed, seconds=args.seconds, tries=args.tries) for seed in seeds]
        radius = np.median([np.degrees(np.arccos(-ConvexHull(centers).equations[:, -1].max())) for centers in found])
        rows.append([n, f"{known}°", judged(f"{radius:.7f}°", radius - known < 0.01, f"{n} caps")])
    print(table(["n", "Best known", "Found"], rows))
    return exit_status()


if __name__ == "__main__":
    sys.exit(main())
