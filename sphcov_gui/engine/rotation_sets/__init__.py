"""Generates sets of 3D rotations with a small covering radius. Each rotation is a unit quaternion, a point of S³.

Start with `search.py`. Each attempt begins with a body-centred cubic lattice in the fundamental zone of a symmetry
group (`lattice.py`). It triangulates the points (`mesh.py`), and moves them to shrink the largest tetrahedra
(`energy.py`). `supergroups.py` offers larger groups than the user asked for, which leave fewer points to move.

The covering radii that are reported are computed exactly, and are not the optimiser's estimates.
"""
