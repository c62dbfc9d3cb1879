"""Sets of rotations against the published ones, and the cost of a symmetry. Takes about ten minutes.

The densities are those of Larsen and Schmidt (2017), and of Karney's table of orientation sets.
"""

import sys
import tempfile

import numpy as np

from sphcov_gui.engine import Monitor, Symmetry, deepest_point
from sphcov_gui.engine.generate import rotation_set
from sphcov_gui.engine.verdict.kernel import loader
from sphcov_gui.formats import ReadOptions, read, write
from tests.benchmarks.measuring import duration, exit_status, judged, medians, table, timed

# The group, what is asked for, the published set, the density to beat, and the seconds allowed.
CASES = [
    ("O", {"rotation_angle_deg": 6.5}, "", 1.68, 35),
    ("O", {"rotation_angle_deg": 4.989}, "Larsen and Schmidt: 2,000", 1.68, None),
    ("O", {"rotation_angle_deg": 3.959}, "Larsen and Schmidt: 4,000", 1.68, None),
    ("O", {"rotation_angle_deg": 2}, "Karney: 35,851 at 2.024°", 1.72, 600),
    ("D6", {"rotation_angle_deg": 4.989}, "Larsen and Schmidt: 4,000", 1.68, None),
    ("D6", {"rotation_angle_deg": 3.959}, "", 1.68, None),
    ("C1", {"n": 600}, "Karney: 648 at 20.83°", 1.641, None),
    ("C1", {"n": 648}, "Karney: 648 at 20.83°", 1.641, None),
    ("C1", {"n": 1992}, "Karney: 1,992 at 16.29°", 2.421, None),
    ("C1", {"n": 7416}, "Karney: 7,416 at 9.72°", 1.916, None),
    ("C1", {"n": 70728}, "Karney: 70,728 at 4.71°", 2.078, None),
]


def generated_rows():
    rotation_set("O", n=20, tries=1)  # compiles
    for name, wanted, published, density, limit in CASES:
        seconds, found = timed(lambda name=name, wanted=wanted: rotation_set(name, **wanted), runs=1)
        what = f"{name}, {wanted}"
        yield (
            name,
            f"{len(found.quaternions):,}",
            f"{found.rotation_radius_deg:.3f}°",
            judged(f"{found.density:.3f}", found.density < density, f"density of {what}"),
            judged(duration(seconds), seconds < (limit or np.inf), f"time of {what}"),
            published,
            density,
        )


def symmetry_row():
    """The time to read a file of 100,000 rotations in the cubic zone and to find its radius."""
    quaternions = Symmetry.of_rotations("O").fold(np.random.default_rng(0).normal(size=(100_000, 4)))

    def answer(path, group):
        reading = read(path, ReadOptions(symmetry=group))
        return deepest_point(reading.orbits, symmetry=reading.symmetry)

    with tempfile.TemporaryDirectory() as folder:
        write(path := f"{folder}/cubic.csv", quaternions, symmetry=Symmetry.of_rotations())
        plain, symmetric = medians([lambda group=group: answer(path, group) for group in (None, "O")])
    ratio = symmetric / plain
    return duration(plain), duration(symmetric), judged(f"{ratio:.2f}", ratio <= 2, "100,000 cubic rotations")


if __name__ == "__main__":
    loader.wait(Monitor())
    print(table(["100,000 rotations, no symmetry", "Cubic", "Ratio (target 2)"], [symmetry_row()]), flush=True)
    print(table(["Group", "Rotations", "Radius", "Density", "Time", "Published", "To beat"], generated_rows()))
    sys.exit(exit_status())
