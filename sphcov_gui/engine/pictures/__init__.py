"""Internal geometry that only the pictures need. No verdict depends on it.

`projection` is the map of S², `s3/` has the whole of S³ and its image, and `section` the slices of higher spheres.
`section_plane` chooses a slice that shows a hole. `euler` has the Euler sections of a set of rotations, and
`constructions` the figures of two lessons.
"""
