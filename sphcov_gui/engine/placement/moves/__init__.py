"""The moves that `improve` tries. Each only proposes centres, and is measured by the verifier before it is believed.

Start with `mover.py`. `spreading.py` evens out centres that are far from uniform. `probes.py` finds and shrinks holes
where no convex hull can list them. `moving_images.py` makes every move act on whole orbits of a symmetry.
"""

from sphcov_gui.engine.placement.moves.mover import Mover

__all__ = ["Mover"]
