"""The classes that draw the caps, one for each kind of picture. Start with `figure`, which has their base class.

The window shows the sphere beside its image under inversion (a stereographic projection).

- `circle` and `line` draw a circle and its image.
- `sphere` and `map` draw the ordinary sphere, and `plane` draws its image.
- `s3` draws the sphere of 4-space and its image. `section` draws a 2D slice of any higher sphere.
- `rotations` draws caps whose centres are unit quaternions that stand for 3D rotations.
- `teaching` has diagrams that explain inversion. `board` is a drawing board for inversion in a circle.
"""
