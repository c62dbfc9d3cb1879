"""The inner loop of the exact covering test, compiled with Numba.

It finds the point farthest from the origin in the polytope that the caps' planes bound, by cutting a large simplex down
with those planes.

- `cutting.py` makes the cuts. Start reading there, but import that module only through `loader.py`.
- `searching.py` finds the plane for each cut, and `simd.py` has vector operations for both modules.
- `arrays.py` and `tree.py` are plain NumPy. They lay out the arrays in which the compiled code works.
"""
