"""Draws lit 3D shapes with OpenGL: spheres, cylinders, meshes, and cutaway drawings of overlapping balls.

Start with `shapes`, which defines the shapes. `layers` turns them into polygons for the GLSL in `shaders`.
"""

from sphcov_gui.scene.drawing.solids.shapes import SMALL_BALL, ConeCutout, CutBalls, EnclosingBall, Mesh, Rods, Solids

__all__ = ["SMALL_BALL", "ConeCutout", "CutBalls", "EnclosingBall", "Mesh", "Rods", "Solids"]
