"""The geometry behind the two pictures of S³.

- `ball`: the map of all of S³ into one ball, and meshes of the spheres in it. Start here.
- `shapes`: the caps' true shapes in that ball, and how the ball opens out into 3-space.
- `neighbours`: which centres are joined by struts.
- `polyhedron`: the edges and faces of a fundamental zone.
- `cutting`: the caps' inverted images as balls in 3-space, and the plane that cuts them open.
"""
