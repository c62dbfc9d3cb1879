"""Regions: parts of the sphere that the caps must cover, when they need not cover all of it.

Start with `region.py`, and see docs/regions.md. A `Region` is a union of the shapes in `parts.py`, such as boxes and
polygons. Each shape is split into convex pieces (`piece.py`), and the rest of the program works only with those.
`hull.py` and `polygon.py` compute the pieces of a convex hull and of a polygon.
"""

from sphcov_gui.engine.region.parts import Box, Cap, Hull, Part, Polygon, Zone
from sphcov_gui.engine.region.piece import EDGE, Piece
from sphcov_gui.engine.region.region import Region, pieces_of

__all__ = ["EDGE", "Box", "Cap", "Hull", "Part", "Piece", "Polygon", "Region", "Zone", "pieces_of"]
