"""Finds the holes (uncovered areas) when only a region of the sphere must be covered.

The region is a union of convex pieces. The holes are found in each piece separately, with extra caps covering
everything outside that piece. Holes that continue from one piece into another are then merged.

On S², `outline.py` merges the holes, and `edge_peaks.py` finds the points of the region's edge that are farthest from
the caps. In higher dimensions, `seams.py` decides which holes are connected, and `pieces.py` merges them.
"""

from sphcov_gui.engine.holes.regional.outline import hole_outlines, pieces_outline, region_outline

__all__ = ["hole_outlines", "pieces_outline", "region_outline"]
