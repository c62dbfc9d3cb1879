"""The engine beside Qhull, in the same run. Exits with 1 if a target is missed.

    python -m tests.benchmarks.engine [PART ...] [--write]

With --write it also rewrites the figures in docs/performance.md and their plot. CGAL is a second peer on S², if
the PyPI package `cgal` is installed.
"""

import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine import Constellation, Monitor, deepest_point, verify
from sphcov_gui.engine.verdict.kernel import loader
from tests.benchmarks.engine_inputs import FIELD, relaxed, spiral, surveys
from tests.benchmarks.engine_plot import plot
from tests.benchmarks.measuring import ROOT, duration, growth, judged, medians, run_parts, table
from tests.engine import oracles

SIZES = [(3, 500), (4, 500), (5, 234), (5, 500), (6, 715), (7, 600)]
LARGE = [(3, 25_000), (3, 50_000), (3, 100_000), (4, 5_000), (4, 10_000), (4, 20_000)]
COLUMNS = ["`verify`, radius + 0.01°", "`verify`, radius + 3°", "`verify`, 30°", "`deepest_point`"]

TIGHT_TARGETS = {(4, 500): 6, (5, 500): 10}  # and 4 for the other sizes with d >= 4
SPHERE_TARGET, GROWTH_TARGET = 12, 1.1
SURVEY_SECONDS = 2  # for 10,000 fields

plotted = {}


def race(centers, extras, seconds=3.0):
    """The covering radius, then the median times of Qhull, of `verify` at each of `extras(radius)`, and of the margin.

    The rivals take turns, and every answer is checked against Qhull's.
    """
    started = time.perf_counter()
    radius = np.degrees(oracles.hull_radius(centers))
    first = time.perf_counter() - started

    def verdict(angle):
        expected = "covered" if angle > radius else "uncovered"
        assert verify(Constellation.from_degrees(centers, angle)).verdict == expected

    def margin():
        assert abs(deepest_point(Constellation.from_degrees(centers, 0)).margin_deg + radius) < 1e-8

    rivals = [lambda: ConvexHull(centers), *(lambda angle=angle: verdict(angle) for angle in extras(radius)), margin]
    return radius, *medians(rivals, int(np.clip(seconds / first, 3, 200)), time.perf_counter)


def beside(seconds, qhull, target, what):
    return judged(f"{duration(seconds)} ({qhull / seconds:.1f}×)", qhull / seconds >= target, what)


def near_uniform():
    rows, ratios = [], {}
    for d, n in SIZES:
        radius, qhull, *times = race(relaxed(d, n), lambda radius: (radius + 0.01, radius + 3, 30))
        targets = [TIGHT_TARGETS.get((d, n), 4 if d >= 4 else 0), 2, 2 if n == 500 else 0, 1.5]
        cells = [
            beside(seconds, qhull, target, f"{column} at d = {d}, n = {n}")
            for seconds, target, column in zip(times, targets, COLUMNS, strict=True)
        ]
        cells[2] += " †" * bool(radius > 30)
        rows.append([f"{d}, {n}", f"{radius:.2f}°", duration(qhull), *cells])
        ratios[d, n] = qhull / np.array(times)
    rows.append(
        ["Target", "", "", "4× for d ≥ 4; at n = 500, 6× for d = 4 and 10× for d = 5", "2×", "2× for n = 500", "1.5×"]
    )
    plotted["ratios"] = ratios
    return table(["d, n", "Covering radius", "Qhull", *COLUMNS], rows)


def in_fresh_process(*words):
    """(seconds, standard output) with nothing compiled."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": empty}
        started = time.perf_counter()
        done = subprocess.run([sys.executable, *words], env=environment, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode in (0, 1) and done.stdout, done.stderr
        return time.perf_counter() - started, done.stdout


def peak_megabytes(centers, angle):
    """Of a whole process that reads the centres and verifies them. Linux only."""
    script = (
        "import sys, numpy; from sphcov_gui.engine import *;"
        f"verify(Constellation.from_degrees(numpy.load(sys.argv[1]), {angle}));"
        "print(open('/proc/self/status').read())"
    )
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "centers.npy"), centers)
        status = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True)
    return int(re.search(r"VmHWM:\s*(\d+)", status.stdout)[1]) * 1024 / 1e6


def large():
    rows, series = [], {}
    for d, n, centers in [*((d, n, spiral(d, n)) for d, n in LARGE), (8, 240, oracles.e8_roots())]:
        radius, qhull, tight, margin = race(centers, lambda radius: [radius + 0.01])
        name, memory = "E8 roots" if d == 8 else f"{d}, {n:,}", ""
        if sys.platform == "linux" and n in (100_000, 20_000, 240):
            peak = peak_megabytes(centers, radius + 0.01)
            memory = judged(f"{peak:.0f} MB", peak < 500, f"memory at {name}")
        cells = [beside(tight, qhull, 1, f"verify at {name}"), beside(margin, qhull, 0, "")]
        rows.append([name, f"{radius:.2f}°", duration(qhull), *cells, memory])
        if d < 8:
            series.setdefault(d, []).append((n, qhull, tight))
    rows.append(["Target", "", "", "1×", "", "500 MB"])
    powers = []
    for d, points in series.items():
        n, _, seconds = np.transpose(points)
        power = growth(n, seconds)
        powers.append(judged(f"n^{power:.2f} for d = {d}", power < 1.3, f"growth with n at d = {d}"))
    text = table(["d, n", "Covering radius", "Qhull", COLUMNS[0], COLUMNS[3], "Peak memory"], rows)
    plotted["series"] = series
    return f"{text}\n\nThe time of `verify` grows as {' and '.join(powers)}."


def wall_time(work, laps):
    return medians([work], laps, time.perf_counter)[0]


def cgal_time(centers, laps):
    """Of CGAL's Delaunay triangulation of the stereographic images, which has the hull's triangles. None without CGAL.

    Making CGAL's points from Python's is left out, and so is measuring the triangles.
    """
    try:
        from CGAL.CGAL_Kernel import Point_2
        from CGAL.CGAL_Triangulation_2 import Delaunay_triangulation_2
    except ImportError:
        return None
    points = [Point_2(*image) for image in (centers[:, :2] / (1 - centers[:, 2:])).tolist()]
    return wall_time(lambda: Delaunay_triangulation_2().insert(points), laps)


def sphere_row(name, centers):
    """A row of the table for S², and our time."""
    n = len(centers)
    _, qhull, ours = race(centers, lambda radius: [])
    cgal = cgal_time(centers, 3)
    cgal_cell = "not installed" if cgal is None else beside(cgal, qhull, 0, "")
    target = SPHERE_TARGET if n == 10**5 else 0
    return [name, f"{n:,}", duration(qhull), cgal_cell, beside(ours, qhull, target, f"{name} on S²")], ours


def sphere():
    rng = np.random.default_rng(0)
    makers = {
        "Spiral, in order": lambda n: spiral(3, n),
        "Spiral, shuffled": lambda n: rng.permutation(spiral(3, n)),
        "Random": lambda n: oracles.random_centers(rng, n, 3),
    }
    rows = []
    for name, make in makers.items():
        (small, before), (big, after) = (sphere_row(name, make(n)) for n in (10**5, 10**6))
        power = np.log10(after / before)
        rows += [[*small, ""], [*big, judged(f"n^{power:.2f}", power <= GROWTH_TARGET, f"growth for {name}")]]
    rows.append(["Target", "", "", "", f"{SPHERE_TARGET}× at 100,000", f"n^{GROWTH_TARGET}"])
    return table(["Centres", "n", "Qhull", "CGAL", COLUMNS[3], "Growth"], rows)


def survey_row(name, caps, region, margin):
    def ours():
        assert abs(deepest_point(caps, region=region).margin - margin) < 1e-10

    spread_out = spiral(3, len(caps))  # Qhull itself loses its digits on so flat a patch
    qhull, seconds = wall_time(lambda: ConvexHull(spread_out), 3), wall_time(ours, 3)
    met = seconds <= SURVEY_SECONDS or len(caps) > 10_000
    return [name, f"{len(caps):,}", duration(qhull), judged(beside(seconds, qhull, 0, ""), met, name)]


def survey():
    rows = [survey_row(*case) for n in (10_000, 100_000) for case in surveys(n)]
    rows.append(["Target", "", "", f"{SURVEY_SECONDS} s at 10,000"])
    return table(
        [f"Fields of {FIELD}°", "n", "Qhull, on as many spread over S²", "`deepest_point` in the region"], rows
    )


def first_runs():
    command = ["-m", "sphcov_gui", "verify", "assets/examples/four_D_85.csv", "--angle", "30"]
    whole = np.median([in_fresh_process(*command)[0] for _ in range(3)])
    script = """
import time, timeit, numpy
from sphcov_gui.engine import *
from sphcov_gui.engine.verdict.kernel import loader
caps = Constellation.from_degrees(numpy.random.default_rng(0).normal(size=(500, 3)), 0)
print(numpy.median(timeit.repeat(lambda: deepest_point(caps), number=1, repeat=3)))
print(timeit.timeit(lambda: loader.wait(Monitor()), number=1))
"""
    plain, compiling = map(float, in_fresh_process("-c", script)[1].split())
    loading = float(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split()[1])
    rows = [
        ["`sphcov verify` on `four_D_85`, whole process (target 1.5 s)", judged(duration(whole), whole < 1.5, "start")],
        ["`deepest_point` of 500 random caps in R³, without the kernel", duration(plain)],
        ["Compiling the kernel, once after installing", duration(compiling)],
        ["Loading the compiled kernel, once in a process", duration(loading)],
    ]
    return table(["Work", "Time"], rows)


def machine():
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    versions = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba"))
    processor = model[1] if model else platform.machine()
    return f"Measured on {os.cpu_count()} cores ({processor}), Python {platform.python_version()}, {versions}."


PARTS = {
    "machine": machine,
    "near-uniform": near_uniform,
    "large": large,
    "sphere": sphere,
    "survey": survey,
    "first-runs": first_runs,
}


def redraw():
    if len(plotted) == 2:
        plot(**plotted, columns=COLUMNS, path=ROOT / "docs/images/engine_speed.png")


if __name__ == "__main__":
    assert loader.wait(Monitor()), "the kernel did not compile"
    sys.exit(run_parts(__doc__, PARTS, redraw))
