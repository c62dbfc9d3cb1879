"""Paints caps pixel by pixel, with shaders, on a sphere, on its stereographic projection, or on a world map.

`surfaces` describes those three. Start with `passes`, which lists the shader passes. `layout` computes each cap's
inputs for the GLSL in `shaders`. `tiles` and `tiny_caps` save work when there are many caps.
"""
