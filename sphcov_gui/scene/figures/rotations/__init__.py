"""The pictures of a set of 3D rotations. The rotations are the caps' centres, as unit quaternions on S³.

`zone` draws the fundamental zone of their symmetry group. `euler` draws a grid of 2D plots, each with one Euler angle
held fixed. `sheet` lays out that grid, and `shading` colours it.
"""
