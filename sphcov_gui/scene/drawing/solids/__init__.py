"""Draws lit 3D shapes that hide one another: beads (small spheres), rods (cylinders), meshes and cut balls.

Start with `shapes`, which has the classes that a picture lists. `layers` turns them into polygons for the `shaders`.
"""

from sphcov_gui.scene.drawing.solids.shapes import SMALL_BALL, ConeCutout, CutBalls, EnclosingBall, Mesh, Rods, Solids

__all__ = ["SMALL_BALL", "ConeCutout", "CutBalls", "EnclosingBall", "Mesh", "Rods", "Solids"]
