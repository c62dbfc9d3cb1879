"""The geometry of inversion in a circle, for shapes that the user draws. Plane points are complex numbers.

- `circles.py` inverts and intersects circles and lines.
- `mobius.py` applies Möbius maps to circular arcs, and `tracing.py` turns the arcs into polylines.
- `sphere.py` is the stereographic projection between the plane and a sphere.
- `snapping.py` snaps a dragged point or circle to a nearby intersection or tangency.
"""
