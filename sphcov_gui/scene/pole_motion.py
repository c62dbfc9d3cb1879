"""Moves the pole of inversion, and adjusts the cameras so that the views change smoothly.

One view shows the sphere's stereographic projection, which is an inversion. The pole is the point of the sphere that it
sends to infinity, and the user can drag that point.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.views import Views


def pole_of(session: Session) -> Floats:
    """Return the pole of inversion: the point of the sphere from which it is projected stereographically.

    This is the point that the user chose, or else the default. The pole that is really used may differ slightly,
    because it must not lie on a cap's rim.
    """
    return session.tree.root.chart.pole if session.pole is None else session.pole


def turned(camera: Camera, turn: Floats) -> Camera:
    """Return the camera transformed by `turn`, a 2×2 or 3×3 rotation matrix."""
    full = np.eye(3)
    full[: len(turn), : len(turn)] = turn
    return replace(camera, center=full @ camera.center, axes=camera.axes @ full.T)


def rotate_pole(views: Views, turn: Floats, follow: bool = True) -> None:
    """Move the pole of inversion, the point from which the sphere is projected, by the rotation matrix `turn`.

    The coordinate axes of the projected image depend on the pole, and would twist as it moves. So the camera that shows
    that image is rotated to cancel the twist. With `follow`, a view that illustrates the projection also turns, to keep
    the pole at the same place on screen.
    """
    session = views.session
    views.finish()
    old, (left, right) = Chart(pole_of(session)), (view.camera for view in views.both)
    new = Chart(turn @ old.pole)
    session.set_pole(new.pole)
    if session.level.node.path:
        return
    if len(turn) <= 4:
        right = turned(right, new.axes @ turn @ old.axes.T)
    if follow and views.left.figure.shows_inversion:
        left = turned(left, turn)
    # A view that is being dragged stays still.
    views.restore(left, right, leader=views.left if views.held else views.right)
