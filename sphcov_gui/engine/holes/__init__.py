"""Lists, outlines and meshes the holes (uncovered areas) that caps leave on a sphere.

Start with `survey.py`. docs/holes.md gives the method.

- `circle` finds the holes on a circle, and `arcs` and `rim_sweep` find them on S².
- `polytope_holes` finds them in higher dimensions, from the polytope that the planes of the caps' rims bound.
- `one_by_one` is the fallback where that polytope is too large to compute.
- `regional` handles the case where only a region must be covered, and `orbits` the case of a symmetry.
- `peaks` finds the point of each hole that is farthest from all caps.
- `weak_spots` finds the least-covered points, if there is no hole.
- `patches` and `solids` mesh the holes on S² and S³, for drawing.
- `groups`, `nearby` and `rim_intervals` are helpers.
"""

from sphcov_gui.engine.holes.hole import Hole, Survey
from sphcov_gui.engine.holes.survey import find_holes

__all__ = ["Hole", "Survey", "find_holes"]
