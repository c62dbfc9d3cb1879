"""A conformal map of the sphere that magnifies the area around a point. It maps caps to caps.

Very small caps become large enough to be tested accurately in floating point.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between


def zoomed(caps: Constellation, focus: Floats, factor: float) -> Constellation:
    """Magnify the caps by `factor` around the unit vector `focus`, with a conformal map of the sphere.

    Near the focus, the rounding error is no worse than if the caps had first been moved by a few ulps.
    """
    away, along = _polar(caps.centers, focus)
    near, far = _magnified(away - caps.angles, factor), _magnified(away + caps.angles, factor)
    return Constellation(_cartesian((near + far) / 2, along, focus), (far - near) / 2)


def zoomed_points(points: Floats, focus: Floats, factor: float) -> Floats:
    """Magnify (m, d) unit vectors by `factor` around the unit vector `focus`, with a conformal map of the sphere.

    A second call with 1 / factor undoes the first.
    """
    away, along = _polar(points, focus)
    return _cartesian(_magnified(away, factor), along, focus)


def _polar(points: Floats, focus: Floats) -> tuple[Floats, Floats]:
    """Return polar coordinates on the sphere about the unit vector `focus`.

    They are each point's angle from the focus, and the unit tangent that leads from the focus towards that point.
    """
    along = points - np.sign(points @ focus)[:, None] * focus  # the difference stays accurate for a near point
    along -= (along @ focus)[:, None] * focus
    return angle_between(points, focus), along / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-300)


def _cartesian(away: Floats, along: Floats, focus: Floats) -> Floats:
    points = np.cos(away)[:, None] * focus + np.sin(away)[:, None] * along
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))


def _magnified(angles: Floats, factor: float) -> Floats:
    return 2 * np.arctan2(factor * np.sin(angles / 2), np.cos(angles / 2))
