"""Optimisers that position the centres of caps, to generate a good covering or to improve a given one.

They only propose centres. Whether the resulting caps cover is always decided elsewhere.

- `polish.py` lowers the covering radius by local descent. Start here.
- `hull.py` finds the facets of the centres' convex hull, which give that radius.
- `hopping.py` goes from one local minimum to the next.
- `fewest.py` searches for a covering by few caps, using `population.py` and `symmetry.py`.
- `moves/` has the steps that improve a given set of caps.
- `bounds.py` gives a lower bound on the number of caps needed.
"""
