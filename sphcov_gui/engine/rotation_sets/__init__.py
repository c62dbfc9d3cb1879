"""Generates sets of rotations with a small covering radius. Every radius that it reports comes from the verifier.

Start with `search.py`. Each try starts from a body-centred cubic lattice in a fundamental zone (`lattice.py`), and
lowers a soft maximum (`energy.py`) of the sizes of its Delaunay tetrahedra (`mesh.py`). `supergroups.py` chooses the
zone, which may be that of a larger group than was asked for.
"""
