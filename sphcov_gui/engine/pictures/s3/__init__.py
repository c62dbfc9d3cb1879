"""Geometry for two ways of drawing S³ in 3-space.

The first maps all of S³ into a 3D ball. The second is stereographic projection, which turns the caps into balls.

- `ball`: the first map, and meshes of the caps' rims. Start here.
- `shapes`: the caps' shapes under the first map, and an animation from the first map to the second.
- `neighbours`: which centres of caps to join by rods.
- `polyhedron`: the edges and faces of a symmetry group's fundamental domain.
- `cutting`: the balls that the second map gives, and a clipping plane that reveals the gaps between them.
"""
