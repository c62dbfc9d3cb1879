"""Lists of axes often give one end of each. Their centres fill half the sphere, and do not say so."""

from __future__ import annotations

import math

import numpy as np

from sphcov_gui.engine.constellation import Floats

HOW_TO_ADD = "use --antipodal, or File > Read again with options"
"""The import dialog puts its own control in the place of these words."""

_MANY = 4  # centres to a dimension; fewer often share a hemisphere by chance
_STEPS = 200


def hemisphere_note(centers: Floats) -> str:
    """What to tell the user if many centres lie in one hemisphere, or very nearly; else ""."""
    count, dimension = centers.shape
    if count < _MANY * dimension:
        return ""
    usual = 1 / math.sqrt(dimension)  # the size of a coordinate
    mean = centers.mean(axis=0)
    # An evenly filled hemisphere has a mean of about 0.8 of that. A ring has none, and antipodes would not help it.
    if np.linalg.norm(mean) < 0.3 * usual:
        return ""
    lowest = _lowest_height(centers, mean / np.linalg.norm(mean), usual)
    if lowest < -0.15 * usual:  # 5° on S²
        return ""
    where = "in" if lowest >= -1e-9 else "in, or very nearly in,"
    return (
        f"All {count:,} centres lie {where} one {'half of the circle' if dimension == 2 else 'hemisphere'}. "
        f"If each stands for an axis, they need antipodes: {HOW_TO_ADD}."
    )


def _lowest_height(centers: Floats, up: Floats, stride: float) -> float:
    """The lowest centre's height over the best equator found, by tilting `up` towards that centre again and again.

    A linear program would be exact, but importing one takes longer than most verdicts.
    """
    best = float(max(centers.min(axis=0).max(), -centers.max(axis=0).min()))  # most files cut along an axis
    for step in range(_STEPS):
        if best >= 0:
            break
        heights = centers @ up
        best = max(best, float(heights.min()))
        up = up + centers[heights.argmin()] * stride / (step + 2)
        up /= np.linalg.norm(up)
    return best
