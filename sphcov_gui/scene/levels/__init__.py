"""Thumbnails that illustrate how the covering check recurses to lower dimensions.

The check treats each cap's rim as a sphere of one dimension less, and so on down to a circle. Each sphere in such a
chain is called a level. A level gets two thumbnails: the sphere, and its stereographic projection. They appear in a
side panel of the window, and in `sphcov render --levels`.

`thumbnail` defines a small vector drawing that needs no OpenGL. `pictures` makes the two thumbnails of each level, with
the help of `spheres` and `arcs`. `page` arranges all the levels as one figure.
"""
