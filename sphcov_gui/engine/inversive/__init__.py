"""Inversion in a circle of the plane, for the board. Points of the plane are complex numbers.

`circles.py` has circles and lines, their images and their crossings. `mobius.py` maps circular arcs exactly, and
`tracing.py` turns them into polylines. `sphere.py` is the stereographic projection, and `snapping.py` moves a point
or a circle to a special position nearby.
"""
