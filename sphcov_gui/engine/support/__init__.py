"""Internal utilities that the mathematical modules share.

- `ties` chooses among equal values in a repeatable way.
- `zoom` magnifies part of the sphere, `cap_tree` finds the caps near a point, and `cap_area` measures a cap.
- `streams` gives random numbers, and `budget` limits the time that a search takes.
- `threads` runs work in the background, and `jit` compiles functions with Numba.
- `least_squares` is SciPy's non-negative least squares, with its answer checked.
"""
