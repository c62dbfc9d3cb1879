"""The pictures of S³ and of its image in 3-space. Start with `solid`, which has their base class.

A "bead" is a small sphere at a cap's centre, and a "strut" is a rod between neighbouring centres.

- `whole`, on the left, shows all of S³ in one ball, and `framing` orients it. It is made of the `framework` of
  `beads` and struts, the `holes`, a `region`, and their surface meshes in `skins`. `swelling` grows the beads.
- `balls`, on the right, shows the balls around the hole. It builds on `cut`, which cuts them open with a plane.
  `cutaway` works out what is visible of them, and `ball_labels` labels them.
- `cutting` has that plane, and the handles that move it in either view.
- `inversion` animates the change from the left picture to the right one.
"""
