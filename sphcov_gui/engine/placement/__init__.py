"""The optimisers behind `generate` and `improve`. They only propose centres: no verdict depends on them.

Start with `polish.py`, which moves centres so as to push out the facets that `hull.py` finds. `hopping.py` goes from
one local minimum to the next. `fewest.py` is the search for small coverings, whose tries come from `pool.py` and
`symmetry.py`. `moves/` has Improve's moves, and `bounds.py` says how good a covering is.
"""
