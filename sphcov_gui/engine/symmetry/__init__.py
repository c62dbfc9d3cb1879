"""Finite symmetry groups, for constellations that list one centre of each orbit. docs/rotations.md explains them.

Start with `group.py`. `point_groups.py` has the named groups, and `closure.py` generates a group from matrices.
`zone.py` finds a fundamental domain, and `images.py` the images of the caps that come near it. `fitting.py` suggests
groups for a set of rotations. The verdict under a symmetry is in `verdict/symmetric.py`, and its holes are in
`holes/orbits.py`.
"""

from sphcov_gui.engine.symmetry.group import Symmetry
from sphcov_gui.engine.symmetry.images import SymmetricCopies

__all__ = ["SymmetricCopies", "Symmetry"]
