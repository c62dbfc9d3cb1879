"""Generates sets of 3D rotations with a small covering radius. Each rotation is a unit quaternion, a point of S³.

Start with `search.py`. Each attempt begins with points on a body-centred cubic lattice (`lattice.py`). It triangulates
the points (`mesh.py`), and moves them to shrink the largest tetrahedra (`energy.py`). To leave fewer points to move, it
may impose extra symmetry on the set (`supergroups.py`).

The covering radii that are reported are computed exactly, and are not the optimiser's estimates.
"""
