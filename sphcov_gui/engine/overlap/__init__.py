"""The multiplicity of a covering: the least number of caps over any point, and the exact area for each number.

`counting.py` has the public function. The number changes only across a rim, so `circle.py` and `sphere.py` cut the
rims where they cross, and count the caps on both sides of each part.
"""

from sphcov_gui.engine.overlap.counting import Overlap, overlap

__all__ = ["Overlap", "overlap"]
