"""How near `sphcov generate -d 3 -n N` comes to the best known covering radii, from random starts.

Run as `python tests/benchmarks/coverings.py`. Radii are measured by Qhull. Exits with 1 if one is 0.01° off or more.
"""

import argparse
import sys
import time

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.generate import well_placed

BEST_KNOWN = {12: 37.3773681, 20: 29.6230958, 32: 22.690480, 50: 18.3000226}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for each n")
    parser.add_argument("--tries", type=int, help="stop sooner, after this many")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    worst = 0
    print(f"{'n':>3}{'best known':>13}{'found':>13}{'excess':>11}{'last gain, s':>14}")
    for n, known in BEST_KNOWN.items():
        began, first_seen = time.perf_counter(), {}
        monitor = Monitor(lambda text, *_, seen=first_seen: seen.setdefault(text, time.perf_counter()))
        centers = well_placed(3, n, args.seed, seconds=args.seconds, tries=args.tries, monitor=monitor)
        radius = np.degrees(np.arccos(-ConvexHull(centers).equations[:, -1].max()))
        worst = max(worst, radius - known)
        print(f"{n:3}{known:13.7f}{radius:13.7f}{radius - known:11.5f}{max(first_seen.values()) - began:14.1f}")
    return int(worst >= 0.01)


if __name__ == "__main__":
    sys.exit(main())
