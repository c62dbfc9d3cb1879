"""Lit beads, rods, meshes and cut balls, which hide one another.

`shapes` is how a picture lists them; start there. `layers` turns them into polygons for the `shaders`.
"""

from sphcov_gui.scene.drawing.solids.shapes import SMALL_BALL, Backdrop, CutBalls, Funnel, Mesh, Rods, Solids

__all__ = ["SMALL_BALL", "Backdrop", "CutBalls", "Funnel", "Mesh", "Rods", "Solids"]
