"""The real window on a million caps: its peak memory, and its work until it is idle, beside Qhull.

python -m tests.benchmarks.million [COUNT]
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial import ConvexHull

from sphcov_gui.engine import shapes
from tests.benchmarks.measuring import duration, exit_status, judged, table, timed
from tests.benchmarks.window import spiral

RUNS, MOST_BYTES = 3, 2e9

# A process of its own, so that its peak is that of one window.
CHILD = """
import json, os, sys, time
from pathlib import Path
import psutil
from PyQt6.QtCore import QSettings
from PyQt6.QtWidgets import QApplication
from sphcov_gui.formats import ReadOptions
from sphcov_gui.ui.app import prepare
from sphcov_gui.ui.window import Window
from tests.ui.driver import Driver, wait_until

app, path = QApplication([]), Path(sys.argv[1])
prepare(app)
window = Window(QSettings(str(path.with_name("settings.ini")), QSettings.Format.IniFormat))
window.files.start(None, ReadOptions(), None)
window.show()
ui = Driver(window)
ui.settle()
began = time.process_time()
window.files.open_path(path)
wait_until(lambda: ui.session.source.path == path and ui.session.analysis.verdict, 600)
ui.settle()
if sys.platform == "win32":
    peak = psutil.Process().memory_info().peak_wset
else:
    import resource
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([peak, time.process_time() - began]), flush=True)
os._exit(0)
"""


def opened(path):
    """The median peak of memory in bytes, and the median processor seconds from opening the file to an idle window."""
    environment = os.environ | dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), str(path.parent))
    command = [sys.executable, "-c", CHILD, str(path)]
    runs = [json.loads(subprocess.check_output(command, env=environment)) for _ in range(RUNS)]
    return map(statistics.median, zip(*runs, strict=True))


def main(count):
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        sets = {"S²": shapes.fibonacci(count), "S³": spiral(count)}
        paths = {name: Path(folder) / f"{centers.shape[1]}.npy" for name, centers in sets.items()}
        measured = {}
        for name, centers in sets.items():  # before Qhull has grown this process: a child starts with its parent's peak
            np.save(paths[name], centers)
            measured[name] = opened(paths[name])
        for name, (peak, seconds) in measured.items():
            qhull, _ = timed(lambda name=name: ConvexHull(sets[name]).nsimplex, runs=1)
            memory = judged(f"{peak / 1e9:.2f} GB", peak < MOST_BYTES, f"the window's memory on {name}")
            rows.append([f"{count:,} centres on {name}", memory, duration(seconds), f"{seconds / qhull:.2f}"])
    print(table(["The window on", "Peak memory (target 2 GB)", "Until idle", "× Qhull"], rows))
    return exit_status()


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000))
