"""The geometry behind the two pictures of S³.

- `ball`: the whole of S³ drawn in one ball, and the spheres in it as meshes. Start here.
- `shapes`: the caps' true shapes in that ball, and how it opens out into 3-space.
- `neighbours`: which centres are joined by struts.
- `cutting`: the images as balls in 3-space, and the plane that cuts them open.
"""
