"""Holes within a region. Each convex piece is surveyed with its outside as more caps, and the results are merged.

In d = 3, `outline.py` merges the pieces' arcs, and `edge_peaks.py` finds the deepest points on the region's edge.
In d >= 4, `pieces.py` merges the pieces' holes, which `seams.py` matches up.
"""

from sphcov_gui.engine.holes.regional.outline import hole_outlines, pieces_outline, region_outline

__all__ = ["hole_outlines", "pieces_outline", "region_outline"]
