"""Formatting points for JSON output, in the coordinates that the user's file has."""

from __future__ import annotations

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms


def named_point(terms: Terms, point: Floats) -> dict[str, float]:
    """Return a point in the file's coordinate system `terms`, as a dict such as {"lon": 15.0, "lat": 0.0}.

    That system must be a pair of angles, or a convention for rotations.
    """
    if terms.rotation:
        return dict(zip(terms.convention.names, terms.to_rotation(point).tolist(), strict=True))
    return dict(zip(terms.names, terms.to_pair(point).tolist(), strict=True))
