"""Closes the holes (uncovered areas) that caps leave, and finds the caps that are not needed.

The modules `growing`, `adding` and `moving` are three ways to close holes. Each returns a new set of caps, in which the
existing caps keep their indices and any added caps come last. `filling` and `fitting` choose where added caps go.
`redundancy` finds the caps that can be removed, with a quick first test from `subdivision`.
"""

from sphcov_gui.engine.repair.adding import add_cap, add_until_covered
from sphcov_gui.engine.repair.growing import grow_all, grow_border
from sphcov_gui.engine.repair.moving import move_until_covered
from sphcov_gui.engine.repair.redundancy import redundant_caps

__all__ = ["add_cap", "add_until_covered", "grow_all", "grow_border", "move_until_covered", "redundant_caps"]
