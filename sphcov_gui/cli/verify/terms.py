"""Formatting points for JSON output, in the same coordinate system as the user's input file."""

from __future__ import annotations

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms


def named_point(terms: Terms, point: Floats) -> dict[str, float]:
    """Convert a unit vector to the named coordinates that the input file uses, as in {"lon": 15.0, "lat": 0.0}.

    `terms` is the file's coordinate system, such as longitude and latitude, or Euler angles.
    """
    # Cartesian coordinates have no names, so `terms` must be a pair of angles or a notation for rotations.
    if terms.rotation:
        return dict(zip(terms.convention.names, terms.to_rotation(point).tolist(), strict=True))
    return dict(zip(terms.names, terms.to_pair(point).tolist(), strict=True))
