"""The pictures of a set of rotations.

`euler` is the sheet of Euler sections, which `sheet` lays out and `shading` colours. `zone` is the fundamental zone.
"""
