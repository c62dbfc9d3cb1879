"""How long 100,000 plain rows take to read, as a ratio to `numpy.loadtxt` in the same run.

Run as `python -m tests.benchmarks.reading`. Times are the processor's, the median of five.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from sphcov_gui.formats import read
from tests.benchmarks.measuring import duration, medians, run_parts, table

ROWS = 100_000


def tables():
    """For each kind of table, its header and its numbers."""
    gaussian = np.random.default_rng(0).normal(size=(ROWS, 3))
    x, y, z = unit = (gaussian / np.linalg.norm(gaussian, axis=1, keepdims=True)).T
    return {
        "unit vectors": ("", unit.T),
        "Gaussian samples": ("", gaussian),
        "x, y, z": ("x,y,z", gaussian),
        "the plain table": ("x1,x2,x3,angle_deg", np.column_stack([x, y, z, np.ones(ROWS)])),
        "lon, lat": ("lon,lat", np.degrees(np.column_stack([np.arctan2(y, x), np.arcsin(z)]))),
    }


def reading():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "rows.csv"
        for name, (header, numbers) in tables().items():
            np.savetxt(path, numbers, "%.17g", ",", header=header, comments="")
            loadtxt = partial(np.loadtxt, path, delimiter=",", skiprows=int(bool(header)))
            ours, peer = medians([partial(read, path), loadtxt])
            rows.append([name, duration(ours), f"{ours / peer:.1f}"])
    return table([f"Reading {ROWS:,} rows of", "Time", "Times `numpy.loadtxt`'s"], rows)


if __name__ == "__main__":
    sys.exit(run_parts(__doc__, {"reading": reading}))
