"""Renders a picture as pixels or as vector graphics.

- `picture` describes a view as a plain list of shapes, and `perspective` adds perspective. Start here.
- `canvas` draws a picture with OpenGL, with a `layer` for each of the `shaders`. `offscreen` needs no window.
- `paint` draws caps on a sphere, a plane or a map. `solids` draws lit beads, rods, meshes and cut balls.
- `labels` draws the labels in the `typeface`. `vector` writes a flat picture as SVG or PDF.
"""
