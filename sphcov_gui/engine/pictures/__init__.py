"""Geometry that only the pictures need. No verdict rests on it. Internal.

`projection` is the map of S², `s3/` the whole of S³ and its image, and `section` the slices of higher spheres.
`section_plane` chooses a slice that shows a hole. `constructions` has the figures of two lessons.
"""
