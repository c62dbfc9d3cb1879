"""Moves the pole, the point from which the sphere is projected stereographically, as the user drags it.

The cameras are adjusted too, so that the drawing of the projection changes smoothly.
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
    """Return the pole that the user chose for stereographic projection of the sphere, or else the default pole.

    The projection may really use a slightly different point, because its pole must not lie on a cap's rim.
    """
    return session.tree.root.chart.pole if session.pole is None else session.pole


def turned(camera: Camera, turn: Floats) -> Camera:
    """Return the camera transformed by `turn`, a 2×2 or 3×3 rotation matrix."""
    full = np.eye(3)
    full[: len(turn), : len(turn)] = turn
    return replace(camera, center=full @ camera.center, axes=camera.axes @ full.T)


def rotate_pole(views: Views, turn: Floats, follow: bool = True) -> None:
    """Move the pole, the point from which the sphere is projected stereographically, by the rotation `turn`.

    A new pole comes with new coordinate axes for the projection, which would make its picture spin. The camera is
    rotated to cancel that spin. With `follow`, a diagram that shows the sphere and its pole turns too, so that the pole
    stays still on screen.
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
