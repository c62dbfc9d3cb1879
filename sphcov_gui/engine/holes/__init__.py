"""Lists, outlines and meshes the holes (uncovered areas) that caps leave on a sphere.

Start with `survey.py`. docs/holes.md gives the method.

- `circle` finds the holes on a circle, and `arcs` and `rim_sweep` find them on S².
- `polytope_holes` finds them in higher dimensions, and `one_by_one` takes over where that costs too much.
- `regional` handles the case where only a region must be covered, and `orbits` the case of symmetric caps.
- `peaks` finds the point of each hole that is farthest from all caps.
- `weak_spots` finds where holes would open if the caps shrank.
- `patches` and `solids` mesh the holes on S² and S³, for drawing.
- `groups`, `nearby` and `rim_intervals` are helpers.
"""

from sphcov_gui.engine.holes.hole import Hole, Survey
from sphcov_gui.engine.holes.survey import find_holes

__all__ = ["Hole", "Survey", "find_holes"]
