"""Lists, outlines and meshes the holes that caps leave. Start with `survey.py`; docs/holes.md gives the method.

The holes are found by `circle` in d = 2, by `arcs` and `rim_sweep` in d = 3, and above that by `hole_set`, or by
`one_by_one` where the whole `polytope` costs too much. `regional` does the same within a region, and `orbits` under
a symmetry. `peaks` then finds each hole's deepest point, and `weak_spots` the least covered places if there is no
hole. `patches` and `solids` mesh the holes in d = 3 and 4. `groups`, `nearby` and `intervals` are helpers. The names
below are public.
"""

from sphcov_gui.engine.holes.hole import Hole, Survey
from sphcov_gui.engine.holes.survey import find_holes

__all__ = ["Hole", "Survey", "find_holes"]
