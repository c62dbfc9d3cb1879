"""Finds the centre of one cap that contains a whole hole, or several holes."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.support.least_squares import least_norm_weights

_WIDEST = np.radians(89)  # a cap past 90° is not convex, so holding a hole's corners would not mean holding the hole
_MOST_FAILURES = 4  # holes that prove not to fit beside the others, after which no more are tried


def enclosing_center(points: Floats, angle: float) -> Floats | None:
    """Return the centre of the smallest cap that contains the (m, d) unit vectors, or None if it exceeds `angle`.

    It lies in the direction of the point of their convex hull that is nearest the origin.
    """
    angle = min(angle, _WIDEST)
    if angle_between(points, points[0]).max() > 2 * angle:
        return None
    middle = least_norm_weights(points) @ points
    if np.linalg.norm(middle) < np.cos(_WIDEST) / 2:
        return None
    middle /= np.linalg.norm(middle)
    return middle if angle_between(points, middle).max() <= angle else None


def center_enclosing_most(first: Floats, others: Iterable[Floats], angle: float) -> Floats | None:
    """Return the centre of a cap of this `angle` that contains the points `first`, or None if there is no such cap.

    It also contains as many of the sets of points `others` as a greedy choice can fit.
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
