"""Internal utilities that several parts of the engine share.

`ties` chooses among equal values, `zoom` magnifies part of the sphere, and `cap_tree` finds nearby caps. `streams`
gives random numbers, `budget` limits a search, `threads` runs work in the background, and `jit` compiles it.
`least_squares` is SciPy's solver with its answer checked.
`cap_area` gives the fraction of the sphere that a cap covers.
"""
