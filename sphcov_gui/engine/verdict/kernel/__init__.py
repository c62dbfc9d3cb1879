"""The inner loop of the test of whether caps cover, compiled with Numba.

That test comes down to finding the point farthest from the origin in a polytope with one bounding plane for each cap.
The loop starts from a large simplex, and cuts it down with those planes.

- `cutting.py` makes the cuts. Start reading there, but import that module only through `loader.py`.
- `searching.py` finds the plane for each cut, and `simd.py` has vector operations for both modules.
- `arrays.py` and `tree.py` are plain NumPy. They lay out the arrays in which the compiled code works.
"""
