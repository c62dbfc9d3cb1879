"""Geometry for drawing S³ and its caps in 3-space, by azimuthal or by stereographic projection.

- `ball`: the azimuthal projection, which fits all of S³ into the unit ball. Start here.
- `shapes`: meshes of the caps, and an animation from the azimuthal projection to the stereographic one.
- `neighbours`: which caps' centres are neighbours, so that a ball-and-stick model can join them.
- `polyhedron`: the edges and faces of a symmetry group's fundamental domain.
- `cutting`: the caps in stereographic projection, and a clipping plane that reveals the gaps between them.
"""
