"""The 3D pictures of caps on S³, the sphere of 4-space. Start with `perspective`, which has their base class.

There are two ways to show S³ in 3D, and the module `inversion` animates the change between them.

The first way fits all of S³ inside a ball, as a world map fits the Earth inside a disc:

- `whole` draws this picture, and `framing` gives its default camera.
- `beads` marks the caps' centres with small spheres.
- `ball_and_stick` positions those spheres, and joins neighbours with rods ("struts").
- `solid_caps` draws the caps as solids, up to their true size.
- `holes` draws the uncovered areas, and `region` draws the region to be covered. Both use `surface_mesh`.

The second way is stereographic projection, which turns each cap into a ball in 3-space:

- `balls` draws a few of these balls whole.
- `cut` draws a cross-section through the balls, and `cutting` positions its plane.
- `cutaway` finds which ball is visible at a pixel, and `ball_labels` labels the balls.
"""
