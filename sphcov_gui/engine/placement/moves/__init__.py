"""The steps with which an optimiser moves the centres of caps to get a better covering.

A step only proposes new centres. The caller computes exactly how well they cover before accepting them.

Start reading at `mover.py`. `spreading.py` evens out centres that are far from uniform. `probes.py` moves caps towards
uncovered sample points. `moving_copies.py` ensures that when a cap moves, its copies under the user's symmetry group
follow.
"""

from sphcov_gui.engine.placement.moves.mover import Mover

__all__ = ["Mover"]
