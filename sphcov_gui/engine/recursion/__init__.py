"""The recursive covering algorithm of Petković, Pokrajac and Latecki, "Spherical coverage verification".

Caps cover a sphere when the rim of each cap is covered by the other caps. A rim is a sphere of one dimension less, so
the test repeats down to circles. In this package, numbered steps, equations and lemmas refer to that paper.

- `nodes.py` is the algorithm (their Algorithm 4), in a form that the window can draw step by step. Start there.
- `poles.py` and `inversion.py` map a sphere to a plane, where `rims.py` intersects the caps with a rim.
- `scan.py` decides a circle, and `edges.py` handles covering only a region of the sphere.
- `witness.py` finds a point strictly inside a hole.
- `compiled.py` and `kernel.py` are a faster version of the algorithm, which draws nothing.
"""
