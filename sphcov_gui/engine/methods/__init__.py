"""The default method, the paper's recursion and its rivals, side by side. The names below are public.

Start with `comparison.py`, which lists and runs them. Each takes a `Question` and gives a `MethodAnswer`
(`question.py`): `deciders.py` has the polytope cutter and the recursion, `monte_carlo.py` sampling, and `cover_qp.py`
the two QP methods, on the solvers of `quadratic.py`.
"""

from sphcov_gui.engine.methods.comparison import METHODS, SAMPLES, STARTS, Method, Outcome, compare

__all__ = ["METHODS", "SAMPLES", "STARTS", "Method", "Outcome", "compare"]
