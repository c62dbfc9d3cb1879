"""Points in the user's own coordinates, as the JSON has them."""

from __future__ import annotations

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import Terms


def named_point(terms: Terms, point: Floats) -> dict[str, float]:
    """Such as {"lon": 15.0, "lat": 0.0}. The terms must have a pair of coordinates, or be those of rotations."""
    if terms.rotation:
        return dict(zip(terms.convention.names, terms.to_rotation(point).tolist(), strict=True))
    return dict(zip(terms.names, terms.to_pair(point).tolist(), strict=True))
