"""Most cases need a fresh interpreter."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import sphcov_gui
from sphcov_gui.engine import Constellation, Monitor, verify
from sphcov_gui.engine.support import jit
from sphcov_gui.engine.verdict.kernel import loader
from sphcov_gui.engine.verdict.running import backend
from tests.engine import oracles

PRELUDE = """
import sys, threading
import numpy as np
from sphcov_gui.engine import *
def caps(n, d):
    return Constellation.from_degrees(np.random.default_rng(0).normal(size=(n, d)), 60)
"""


def run(script, folder=None, stderr="", **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment = inherited | {name: str(value) for name, value in environment.items()}
    command = [sys.executable, "-c", PRELUDE + script]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0 and (stderr in done.stderr if stderr else not done.stderr), done.stderr
    return done.stdout


def test_small_inputs_import_neither_numba_nor_scipy():
    script = """
for shape in (85, 4), (500, 3), (48, 5):
    verify(caps(*shape)), deepest_point(caps(*shape))
print({"numba", "scipy"} & set(sys.modules))
"""
    assert run(script) == "set()\n"


def test_a_loop_of_small_questions_gets_the_kernel_without_waiting_for_it(monkeypatch):
    started = []
    monkeypatch.setattr(loader, "loaded", lambda: None)
    monkeypatch.setattr(loader, "wait", None)
    monkeypatch.setattr(loader, "start", lambda: started.append(True))
    caps = Constellation.from_degrees(oracles.cross(3), 60)
    for spent in (0.0, 2 * backend.LOADING_SECONDS + 1e-9):
        monkeypatch.setattr(backend, "_numpy_seconds", spent)
        assert verify(caps).verdict == "covered"
        assert bool(started) == bool(spent)


def test_cancel_while_compiling_and_exit_cleanly(tmp_path):
    script = """
from sphcov_gui.engine.verdict.kernel import loader
monitor = Monitor(lambda text, *_: text.startswith("Compiling") and monitor.cancel())
try:
    deepest_point(caps(600, 6), monitor=monitor)
except Cancelled:
    print("cancelled", loader.loaded())
"""
    assert run(script, NUMBA_CACHE_DIR=tmp_path) == "cancelled None\n"


def test_an_install_that_cannot_be_written_compiles_only_once(tmp_path):
    shutil.copytree(Path(sphcov_gui.__file__).parent, tmp_path / "sphcov_gui", ignore=shutil.ignore_patterns("__pyc*"))
    (tmp_path / "sphcov_gui/engine/verdict/kernel/__pycache__").touch()  # unlike permissions, this stops root too
    script = """
import os, sphcov_gui
from sphcov_gui.engine.verdict.kernel import loader
assert os.path.samefile(os.path.dirname(sphcov_gui.__file__), "sphcov_gui")
texts = set()
deepest_point(caps(600, 6), monitor=Monitor(lambda text, *_: texts.add(text.split()[0])))
print("Compiling" in texts, loader.loaded() is not None)
"""
    home = {"HOME": tmp_path / "home", "XDG_CACHE_HOME": tmp_path / "home/cache"}
    assert [run(script, tmp_path, **home) for _ in range(2)] == ["True True\n", "False True\n"]


def test_the_answer_comes_even_if_numba_is_broken():
    script = """
sys.modules["numba"] = None
from sphcov_gui.engine.verdict.running import backend
backend.LOADING_SECONDS = 0
texts = []
print(verify(caps(100, 4), monitor=Monitor(lambda text, *_: texts.append(text))).verdict)
print(any("without the compiled kernel" in text for text in texts))
"""
    assert run(script, stderr="without the compiled kernel") == "covered\nTrue\n"


def test_a_kernel_that_fails_its_test_is_not_used(monkeypatch, caplog):
    kernel, forgotten = loader.wait(Monitor()), []
    fill = kernel.fill
    monkeypatch.setattr(kernel, "fill", lambda normals, offsets, *rest: fill(normals, offsets - 1e-3, *rest))
    monkeypatch.setattr(jit, "forget", lambda *functions: forgotten.extend(functions))
    monkeypatch.setattr(loader, "_loader", loader._Loader())
    assert loader.wait(Monitor()) is None and kernel.advance in forgotten
    assert "without the compiled kernel: it gave a wrong answer" in caplog.text
    monkeypatch.setattr(backend, "LOADING_SECONDS", 0)
    assert verify(Constellation.from_degrees(oracles.cross(3), 54.7)).verdict == "uncovered"


def test_the_process_can_exit_in_the_middle_of_a_run():
    script = """
working = threading.Event()
monitor = Monitor(lambda text, fraction, left: fraction and working.set())
threading.Thread(target=lambda: deepest_point(caps(5000, 9), monitor=monitor), daemon=True).start()
print(working.wait(100))
"""
    assert run(script) == "True\n"
