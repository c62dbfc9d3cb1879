"""The pictures of a set of 3D rotations. The rotations are the caps' centres, as unit quaternions on S³.

`zone` draws them in the fundamental zone of their symmetry group. `euler` draws heat maps on 2D slices of Euler-angle
space. `sheet` arranges those heat maps in a grid, and `shading` colours them.
"""
