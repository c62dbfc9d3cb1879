"""Draws lit 3D shapes that hide one another: small spheres, cylinders, meshes, and balls cut open by a plane.

Start with `shapes`, which describes them. `layers` turns them into polygons for the GLSL in `shaders`.
"""

from sphcov_gui.scene.drawing.solids.shapes import SMALL_BALL, ConeCutout, CutBalls, EnclosingBall, Mesh, Rods, Solids

__all__ = ["SMALL_BALL", "ConeCutout", "CutBalls", "EnclosingBall", "Mesh", "Rods", "Solids"]
