"""Renders lists of shapes as pixels or as vector graphics.

- `picture` defines `Picture`, the list of shapes and labels that one view shows. Start here.
- `perspective` makes nearer shapes larger.
- `canvas` draws a `Picture` with OpenGL, and `offscreen` does so without a window.
- `layer` draws a batch of polygons with one shader, and `shaders` has the basic GLSL.
- `paint` draws caps on a sphere, a plane or a world map. `solids` draws lit spheres, cylinders and meshes.
- `flat` and `flat_layers` add filled polygons and distorted bitmaps.
- `labels` and `typeface` draw text, and `formulas` typesets TeX. `vector` writes a 2D picture as SVG or PDF.
"""
