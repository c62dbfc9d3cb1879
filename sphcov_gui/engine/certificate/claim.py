"""Converts caps and regions to the form in which a saved proof lists them: rows [*centre, angle in degrees]."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.region import Region, pieces_of

EDGE_DEGREES = 1e-12
"""The degrees by which a saved proof moves the edges of the region to be covered, to allow for rounding errors.

The edges move outwards in a proof that the caps cover, and inwards in a proof that they do not.
"""


def cap_rows(caps: Constellation) -> Floats:
    """Return the caps as a saved proof lists them: an (n, d + 1) array of centres followed by angles in degrees.

    An angle of 30° comes out as 30, and not as 29.999999999999996.
    """
    degrees = np.degrees(caps.angles)
    short = np.array([float(f"{angle:.15g}") for angle in degrees.tolist()])
    return np.column_stack([caps.centers, np.where(np.radians(short) == caps.angles, short, degrees)])


def piece_rows(region: Region | None, dimension: int, *, widened: bool) -> list[Floats]:
    """Convert the region to be covered to arrays, for saving in a proof that caps do or do not cover it.

    There is one array for each convex piece of the region. It holds caps that cover everything outside that piece, as
    rows [*centre, degrees]. To allow for rounding, the pieces are made slightly larger if `widened` is true, and
    otherwise slightly smaller.
    """
    pieces = [cap_rows(piece.outside) for piece in pieces_of(region, dimension)]
    for rows in pieces:
        rows[:, -1] = np.clip(np.round(rows[:, -1] + (-EDGE_DEGREES if widened else EDGE_DEGREES), 13), 0, 180)
    return pieces
