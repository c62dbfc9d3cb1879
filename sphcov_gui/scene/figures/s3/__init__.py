"""The 3D pictures of caps on S³, the sphere of 4-space. Start with `perspective`, which has their base class.

`whole` draws all of S³ inside a 3D ball, as a world map draws the Earth inside a disc. These modules supply its parts:

- `beads`: small spheres that mark the caps' centres.
- `ball_and_stick`: the positions of those spheres, and rods ("struts") between neighbouring centres.
- `solid_caps`: the caps as solids, up to their true size.
- `holes` and `region`: the uncovered areas, and the region to be covered. Both use `surface_mesh`.
- `framing`: the default camera.

Two other pictures use stereographic projection, which turns the caps on S³ into balls in 3-space:

- `cut` slices the balls open with a plane, and `cutting` positions that plane.
- `balls` draws a few of the balls unsliced.
- For both, `cutaway` finds which ball is visible at a pixel, and `ball_labels` labels the balls.

`inversion` animates the change from the first kind of picture to the second.
"""
