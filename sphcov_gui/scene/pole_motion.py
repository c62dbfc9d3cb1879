"""Moves the pole of inversion without making the pictures jump, and provides the cameras for teaching views."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.views import Views


def pole_of(session: Session) -> Floats:
    """Return the pole of inversion as the user placed it. The recursion may move it slightly, to avoid a cap's rim."""
    return session.tree.root.chart.pole if session.pole is None else session.pole


def turned(camera: Camera, turn: Floats) -> Camera:
    """Return the camera transformed by `turn`, a 2×2 or 3×3 rotation matrix."""
    full = np.eye(3)
    full[: len(turn), : len(turn)] = turn
    return replace(camera, center=full @ camera.center, axes=camera.axes @ full.T)


def rotate_pole(views: Views, turn: Floats, follow: bool = True) -> None:
    """Rotate the pole of inversion by the matrix `turn`, so that the right view shows the sphere turning the other way.

    The image's axes twist as the pole moves, so the right camera is rotated to cancel that. With `follow`, a left
    view that illustrates the inversion keeps the pole at the same place on screen.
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
    # a view that is being dragged stays still
    views.restore(left, right, leader=views.left if views.held else views.right)
