"""Geometry that is needed only for drawing. The decision whether the caps cover never depends on it.

- `projection`: the Hammer world map of S².
- `s3/`: the pictures of S³ in 3-space.
- `section`: low-dimensional slices of a high-dimensional sphere.
- `section_plane`: the choice of a slice that shows a hole.
- `euler`: plots of a set of rotations in Euler angles.
- `constructions`: the figures for two of the program's geometry lessons.
"""
