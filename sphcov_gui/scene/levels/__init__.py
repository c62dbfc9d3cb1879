"""Small pictures of every level of the recursion, for the strip in the window and for `sphcov render --levels`.

They are flat vector drawings that need no OpenGL. `thumbnail` defines such a drawing, and `pictures` makes the two of a
level from the shapes in `spheres` and `arcs`. `page` arranges all the levels as one figure.
"""
