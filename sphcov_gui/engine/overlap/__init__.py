"""Counts how many caps cover each point: the least count anywhere, and the exact area for each count.

`counting.py` has the public function. The count changes only across a cap's rim. So `circle.py` and `sphere.py` split
the rims where they cross, and count the caps on both sides of each part.
"""

from sphcov_gui.engine.overlap.counting import Overlap, overlap

__all__ = ["Overlap", "overlap"]
