"""Decides where and how the cutting-plane method runs. Start with `planning.py`.

It chooses NumPy or the kernel (`backend.py`), splits large tasks (`sectors.py`), and reports on them
(`progress.py`).
"""

from sphcov_gui.engine.verdict.running.planning import enclosing_polytope, solve

__all__ = ["enclosing_polytope", "solve"]
