"""The cutting-plane method, compiled with Numba. Start with `cutting.py`; import it only by `loader.py`.

`searching.py` finds the plane for each cut, and `simd.py` has the vector operations of both. `arrays.py` and
`tree.py` are plain NumPy: they lay out the arrays in which the compiled code works.
"""
