"""The default method, the paper's recursion and the competing methods, for comparison. The names below are public.

Start with `comparison.py`, which lists and runs them. Each takes a `CoveringProblem` and gives a `MethodAnswer`
(`problem.py`): `deciders.py` has the polytope method and the recursion, `monte_carlo.py` random sampling, and
`cover_qp.py` the two quadratic programming methods, which use the solvers of `quadratic.py`.
"""

from sphcov_gui.engine.methods.comparison import METHODS, SAMPLES, STARTS, Method, Outcome, compare

__all__ = ["METHODS", "SAMPLES", "STARTS", "Method", "Outcome", "compare"]
