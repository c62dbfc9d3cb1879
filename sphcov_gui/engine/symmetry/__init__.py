"""Finite symmetry groups, which let one listed cap stand for all its symmetric copies. See docs/rotations.md.

- `group.py` has the class `Symmetry`. Start here.
- `point_groups.py` has the named groups, and `closure.py` generates a group from matrices.
- `zone.py` finds a fundamental domain, and `images.py` finds the copies of caps that come near it.
- `fitting.py` suggests groups for a set of rotations.

`verdict/symmetric.py` decides whether symmetric caps cover, and `holes/orbits.py` lists their holes.
"""

from sphcov_gui.engine.symmetry.group import Symmetry
from sphcov_gui.engine.symmetry.images import SymmetricCopies

__all__ = ["SymmetricCopies", "Symmetry"]
