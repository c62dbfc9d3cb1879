"""Loads the Numba-compiled covering test (the kernel) in the background, so that waiting for it can be cancelled.

A thread imports Numba, and loads the kernel from Numba's cache on disk. If the cache lacks it, a child process compiles
it. A thread would not do for that: the compiler holds the GIL for seconds, and a thread cannot be killed. The kernel is
used only after it has passed `self_test`.
"""

from __future__ import annotations

import atexit
import contextlib
import importlib
import logging
import os
import subprocess
import sys
import threading
from types import ModuleType
from typing import Any

from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.verdict.kernel import self_test

_SECONDS_BETWEEN_REPORTS = 0.05


class _Declined(Exception):
    """Raised in the thread that loads Numba code, to stop that thread from compiling or importing any further."""


class _Loader:
    def __init__(self) -> None:
        self.kernel: ModuleType | None = None
        self.failure: Exception | None = None
        self.finished = threading.Event()
        self.compiling = False
        self._closing = False
        self._child: subprocess.Popen[bytes] | None = None
        self._thread: threading.Thread | None = None
        self._lock = threading.Lock()

    def start(self) -> None:
        with self._lock:
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="sphcov-compiler", daemon=True)
                self._thread.start()

    def close(self) -> None:
        """Stop loading the Numba-compiled covering test, and wait for the loading thread to end.

        A thread that was still inside LLVM would crash the process at exit.
        """
        with self._lock:
            self._closing = True
            if self._child:
                self._child.kill()
        if self._thread and self._thread.is_alive():
            sys.addaudithook(self._refuse_imports)  # importing Numba to the end would hold up Ctrl-C
            self._thread.join()

    def _refuse_imports(self, event: str, _: Any) -> None:
        if event == "import" and threading.current_thread() is self._thread:
            raise _Declined

    def _run(self) -> None:
        try:
            cutting = importlib.import_module("sphcov_gui.engine.verdict.kernel.cutting")

            try:
                self._load(cutting)
            except _Declined:
                if cutting.advance.stats.cache_path:
                    self._compile_in_child()
                self.compiling = True
                self._load(cutting)  # compiles here only if the child could not leave it in the cache
            self.kernel = cutting
        except Exception as error:
            self.failure = error
            if not self._closing:
                logging.getLogger("sphcov").warning(_without_kernel(error))
        finally:
            self.finished.set()

    def _load(self, kernel: ModuleType) -> None:
        from numba.core import event

        from sphcov_gui.engine.support import jit

        loader = self

        class Gate(event.Listener):
            def on_start(self, _: Any) -> None:
                if threading.current_thread() is loader._thread and (loader._closing or not loader.compiling):
                    raise _Declined

            def on_end(self, _: Any) -> None:
                pass

        if self._closing:
            raise _Declined
        with event.install_listener("numba:run_pass", Gate()):
            try:
                self_test.check(kernel)
            except ArithmeticError:
                jit.forget(kernel.advance, kernel.fill)  # in case the cache is to blame
                raise

    def _compile_in_child(self) -> None:
        self.compiling = True
        with self._lock, contextlib.suppress(OSError):
            if not self._closing and sys.executable and not getattr(sys, "frozen", False):
                self._child = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__],
                    env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        if self._child:
            self._child.wait()


_loader = _Loader()


def loaded() -> ModuleType | None:
    """Return the module of the Numba-compiled covering test (the kernel) if it has been loaded, and otherwise None."""
    return _loader.kernel


def start() -> None:
    """Start to load the Numba-compiled covering test (the kernel) in the background, and return at once."""
    _loader.start()


def wait(monitor: Monitor) -> ModuleType | None:
    """Wait for the Numba-compiled covering test (the kernel) to load, and return its module.

    If Numba fails, report why to `monitor` and return None.
    """
    start()
    while not _loader.finished.wait(_SECONDS_BETWEEN_REPORTS):
        monitor.report("Compiling the kernel, which happens only once" if _loader.compiling else "Loading the kernel")
    if _loader.failure:
        monitor.report(_without_kernel(_loader.failure))
    return _loader.kernel


def _without_kernel(failure: Exception) -> str:
    return f"Using NumPy, which is slower, without the compiled kernel: {failure}"


def _after_fork() -> None:
    global _loader
    kernel, _loader = _loader.kernel, _Loader()  # the loading thread does not survive a fork
    _loader.kernel = kernel


atexit.register(lambda: _loader.close())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)

if __name__ == "__main__":
    from sphcov_gui.engine.verdict.kernel import cutting as _kernel

    self_test.check(_kernel)
