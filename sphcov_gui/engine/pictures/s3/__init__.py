"""Geometry for drawing S³ in 3-space.

One picture maps all of S³ into a 3D ball. The other uses inversion (stereographic projection), which maps the caps to
balls in 3-space.

- `ball`: the map of S³ into the 3D ball, and meshes of the caps' rims. Start here.
- `shapes`: the caps' shapes under that map, and the animation from the first picture to the second.
- `neighbours`: which centres of caps to join by rods.
- `polyhedron`: the edges and faces of a symmetry's fundamental domain.
- `cutting`: the balls of the second picture, and a clipping plane that reveals the gaps between them.
"""
