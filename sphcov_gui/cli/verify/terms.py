"""Formatting points for JSON output, in the same coordinate system as the user's input file."""

from __future__ import annotations

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms


def named_point(terms: Terms, point: Floats) -> dict[str, float]:
    """Convert a point to the input file's coordinates, as a dict such as {"lon": 15.0, "lat": 0.0}.

    `terms` is the file's coordinate system. It must use two angles, or a notation for rotations such as Euler angles.
    """
    if terms.rotation:
        return dict(zip(terms.convention.names, terms.to_rotation(point).tolist(), strict=True))
    return dict(zip(terms.names, terms.to_pair(point).tolist(), strict=True))
