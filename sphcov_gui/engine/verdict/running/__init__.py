"""Schedules the costly part of the covering test, a search of the polytope that the caps' planes bound.

Start with `planning.py`. `backend.py` chooses between NumPy and compiled code. `sectors.py` splits a large polytope
into parts that are searched in parallel, and `progress.py` reports how far the search has got.
"""

from sphcov_gui.engine.verdict.running.planning import enclosing_polytope, solve

__all__ = ["enclosing_polytope", "solve"]
