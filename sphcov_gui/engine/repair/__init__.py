"""Closes holes, by `growing`, `adding` or `moving` caps, and finds the caps that can be removed (`redundancy`).

Each repair returns a new constellation, in which existing caps keep their index and added caps come last. `filler`
and `fitting` choose the places of added caps, and `subdivision` is the quick test of redundancy.
"""

from sphcov_gui.engine.repair.adding import add_cap, add_until_covered
from sphcov_gui.engine.repair.growing import grow_all, grow_border
from sphcov_gui.engine.repair.moving import move_until_covered
from sphcov_gui.engine.repair.redundancy import redundant_caps

__all__ = ["add_cap", "add_until_covered", "grow_all", "grow_border", "move_until_covered", "redundant_caps"]
