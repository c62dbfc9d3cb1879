"""The pictures of S³ and of its image in 3-space. Start with `solid`, which has what they share.

- `whole`, on the left: all of S³ in one ball. `framing` turns it. It is made of the `framework` of `beads` and struts,
  the `holes`, a `region`, and the `skins` of their surfaces. `swelling` grows the beads into the caps.
- `balls`, on the right: the balls round the hole, whole. It builds on `cut`, which cuts the balls open with a plane.
  `cutaway` works out what is seen of them, and `cut_numbers` numbers them.
- `cutting`: that plane, and the grips that move it in either view.
- `inversion`: the motion from the left picture to the right one.
"""
