"""The steps with which an optimiser moves the centres of caps to get a better covering.

A step only proposes centres. The caller measures each proposal exactly before accepting it.

Start with `mover.py`. `spreading.py` evens out centres that are far from uniform. `probes.py` moves caps towards
uncovered sample points. `moving_copies.py` makes symmetric copies of a cap move together.
"""

from sphcov_gui.engine.placement.moves.mover import Mover

__all__ = ["Mover"]
