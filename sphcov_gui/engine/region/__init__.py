"""A part of the sphere to be covered, in place of all of it. docs/regions.md explains it.

Start with `region.py`. A `Region` is a union of the shapes in `parts.py`, and each of those is a union of the convex
pieces of `piece.py`, which are all that the rest of the engine needs. `hull.py` and `polygon.py` find their pieces.
"""

from sphcov_gui.engine.region.parts import Box, Cap, Hull, Part, Polygon, Zone
from sphcov_gui.engine.region.piece import EDGE, Piece
from sphcov_gui.engine.region.region import Region, pieces_of

__all__ = ["EDGE", "Box", "Cap", "Hull", "Part", "Piece", "Polygon", "Region", "Zone", "pieces_of"]
