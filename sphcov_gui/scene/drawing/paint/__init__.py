"""Paints caps pixel by pixel on one of the `surfaces`: a sphere, a plane or a map.

Start with `passes`. `layout` prepares each cap for the `shaders`, and `tiles` finds the pixels that need no work.
"""
