"""Schedules the costly part of deciding whether caps cover: finding a polytope's point farthest from the origin.

Start with `planning.py`. `backend.py` chooses between NumPy and compiled code. `sectors.py` splits a large polytope
into parts that are searched in parallel, and `progress.py` reports how far the search has got.
"""

from sphcov_gui.engine.verdict.running.planning import enclosing_polytope, solve

__all__ = ["enclosing_polytope", "solve"]
