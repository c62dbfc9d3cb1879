"""Caps and regions as a certificate states them: rows of a centre and an angle in degrees."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.region import Region, pieces_of

EDGE_DEGREES = 1e-12
"""The degrees by which a region's rounded edges are moved: outwards to claim "covered", inwards for "uncovered"."""


def cap_rows(caps: Constellation) -> Floats:
    """Return the caps as a certificate lists them: an (n, d + 1) array of centres and angles in degrees.

    An angle of 30° comes out as 30, and not as 29.999999999999996.
    """
    degrees = np.degrees(caps.angles)
    short = np.array([float(f"{angle:.15g}") for angle in degrees.tolist()])
    return np.column_stack([caps.centers, np.where(np.radians(short) == caps.angles, short, degrees)])


def piece_rows(region: Region | None, dimension: int, *, widened: bool) -> list[Floats]:
    """Describe a region for a certificate: for each of its convex pieces, the caps that make up the piece's exterior.

    Each cap is a row (centre, degrees). With `widened` the pieces contain the region in spite of rounding, and
    otherwise they lie inside it.
    """
    pieces = [cap_rows(piece.outside) for piece in pieces_of(region, dimension)]
    for rows in pieces:
        rows[:, -1] = np.clip(np.round(rows[:, -1] + (-EDGE_DEGREES if widened else EDGE_DEGREES), 13), 0, 180)
    return pieces
