"""Five methods of deciding whether caps cover a sphere, and a way to compare them. `__all__` is public.

Start with `comparison.py`, which lists and runs them. `problem.py` defines their common input and output.

- `deciders.py` has the program's default, a cutting-plane method on a polytope. It also has the recursive covering
  algorithm of Petković, Pokrajac and Latecki.
- `monte_carlo.py` tests random points.
- `cover_qp.py` has two quadratic programming methods, which use the solvers in `quadratic.py`.
"""

from sphcov_gui.engine.methods.comparison import METHODS, SAMPLES, STARTS, Method, Outcome, compare

__all__ = ["METHODS", "SAMPLES", "STARTS", "Method", "Outcome", "compare"]
