"""Paints caps pixel by pixel, with shaders, on a sphere, on its stereographic projection, or on a world map.

Start with `passes`, which lists the shader passes. `surfaces` describes the sphere, plane or map to paint on. `layout`
computes each cap's inputs for the GLSL in `shaders`. `tiles` and `tiny_caps` save work when there are many caps.
"""
