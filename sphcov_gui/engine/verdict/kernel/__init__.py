"""The cutter compiled with Numba. Start with `cutting.py`, and reach it only through `loader.py`.

`searching.py` finds the plane to cut along, and `simd.py` has the vector operations of both. `arrays.py` and `tree.py`
are plain NumPy: they lay out what the compiled code works in.
"""
