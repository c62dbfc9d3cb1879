"""Finds where to put one new cap so that it covers a whole hole (uncovered area), or several holes."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.support.least_squares import least_norm_weights

_WIDEST = np.radians(89)  # a cap past 90° is not convex, so holding a hole's corners would not mean holding the hole
_MOST_FAILURES = 4  # holes that prove not to fit beside the others, after which no more are tried


def enclosing_center(points: Floats, angle: float) -> Floats | None:
    """Return the centre of the smallest cap that contains the (m, d) unit vectors `points`.

    Returns None if that cap's angular radius exceeds `angle`, or 89°.
    """
    angle = min(angle, _WIDEST)
    if angle_between(points, points[0]).max() > 2 * angle:
        return None
    # The centre is in the direction of the convex hull's point nearest the origin.
    middle = least_norm_weights(points) @ points
    if np.linalg.norm(middle) < np.cos(_WIDEST) / 2:
        return None
    middle /= np.linalg.norm(middle)
    return middle if angle_between(points, middle).max() <= angle else None


def center_enclosing_most(first: Floats, others: Iterable[Floats], angle: float) -> Floats | None:
    """Place a cap of angular radius `angle` over the points in `first`, and over as many other sets as will fit.

    `others` yields those sets as arrays of points, which are tried greedily in order. Returns the cap's centre, or None
    if even `first` does not fit.
    """
    center, failures = enclosing_center(first, angle), 0
    if center is None:
        return None
    least_cosine = np.cos(min(2 * angle, np.pi))
    for other in others:
        if (first @ other[0]).min() < least_cosine:
            continue
        both = np.vstack([first, other])
        wider = center if (other @ center).min() > np.cos(angle) + 1e-12 else enclosing_center(both, angle)
        if wider is not None:
            first, center = both, wider
        elif (failures := failures + 1) == _MOST_FAILURES:
            break
    return center
