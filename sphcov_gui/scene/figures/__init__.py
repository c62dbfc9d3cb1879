"""The classes that draw the caps, one for each kind of picture. Start with `figure`, which has their base class.

The window shows the sphere beside its stereographic projection, which the code calls its image under inversion.

- `circle` draws caps on a circle, and `line` draws their projection.
- `sphere` and `map` draw the ordinary sphere, and `plane` draws its projection.
- `s3` draws the sphere of 4-space and its projection. `section` draws a 2D slice of any higher sphere.
- `rotations` draws caps whose centres are unit quaternions that stand for 3D rotations.
- `teaching` has diagrams that explain inversion. In `board`, the user draws shapes and sees them inverted in a circle.
"""
