"""The paper's recursion: a sphere is covered when each rim on it is covered by the other caps.

Start with `nodes.py`, which is Algorithm 4 as the window draws it. Its steps are in `poles.py`, `inversion.py`,
`rims.py` and `scan.py`, and `edges.py` brings in a region. `witness.py` is Algorithm 5.
`compiled.py` with `kernel.py` is Algorithm 4 again, for speed.
"""
