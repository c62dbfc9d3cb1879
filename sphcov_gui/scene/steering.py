"""Move the pole so that the pictures stay steady."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.session import Session
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.parts.overlays import centers_row
from sphcov_gui.scene.views import View, Views


def pole_of(session: Session) -> Floats:
    """As the user put it: the recursion's own may have been nudged off a rim."""
    return session.tree.root.chart.pole if session.pole is None else session.pole


def turned(camera: Camera, turn: Floats) -> Camera:
    """The camera carried along by a rotation of the plane or of space."""
    full = np.eye(3)
    full[: len(turn), : len(turn)] = turn
    return replace(camera, center=full @ camera.center, axes=camera.axes @ full.T)


def carry_pole(views: Views, turn: Floats, follow: bool = True) -> None:
    """Rotate the pole and its image space together. On the right, that looks like the sphere turning the other way.

    A chart's axes twist as its pole moves, and spin near one point, so the right camera takes the twist out.
    With `follow`, the inversion scene keeps its pole where it is on screen.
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
    views.restore(left, right, leader=views.left if views.held else views.right)  # a view under the hand holds still


def facing_camera(view: View, direction: Floats) -> Camera:
    """The left view of the sphere from a direction, with the last axis upwards, or in the inversion scene the pole."""
    figure, camera = view.figure, view.camera
    if figure.node.dimension != 3:
        return camera
    upright = figure.node.chart.pole if figure.shows_inversion else np.eye(3)[2]
    toward, up = orthonormal([direction, upright], 3, 2)
    return replace(camera, axes=np.array([np.cross(up, toward), up, toward]))


def centers_camera(view: View) -> Camera:
    """The plane about the disc whose centres are marked. One that is nearly a half-plane leaves the camera alone."""
    images, row = view.figure.node.images, centers_row(view.figure.level)
    if row is None or not 1e-9 < images.radii[row] < 50:
        return view.camera
    return replace(view.camera, center=in_space(images.centers[row]), span=1.5 * float(images.radii[row]))


def ball_camera(view: View) -> Camera:
    """In d = 4, the solid ball. It pulls back more slowly than the ball grows, so that the ball is seen to swell."""
    level = view.figure.level
    if level.subject is None:
        return view.camera
    center, radius = level.node.images.centers[level.subject], max(float(level.node.images.radii[level.subject]), 1e-9)
    # A huge ball's centre is far off, and changes sides as it turns inside out. Its near wall does neither.
    distance = float(np.linalg.norm(center))
    wall = center * (distance - radius) / max(distance, radius)
    return replace(view.camera, center=wall + (center - wall) / (1 + radius**2), span=3.6 * radius / (radius + 1.3))


def ball_in_sight(view: View) -> Camera:
    """`ball_camera`, from above the cut for a small ball, and from the side for a large one.

    So no neighbour hides it, and it swells across the view and not at the viewer.
    """
    camera, images, row = ball_camera(view), view.figure.node.images, view.figure.level.subject
    if row is None:
        return camera
    if not images.outside[row]:
        camera = replace(camera, axes=view.figure.home(view.blank()).axes)
    smallness = 1 / (1 + float(images.radii[row]) ** 2)
    side_on = orthonormal([images.centers[row], camera.axes[2]], 3, 2)[1]
    toward = smallness * camera.axes[2] + (1 - smallness) * side_on
    return camera.facing(toward / np.linalg.norm(toward))


def wide_camera(session: Session, span: float) -> Camera:
    """The image about its origin. In d = 4 the subject lies to the right, so that it swells across the view."""
    level = session.level
    if level.node.dimension != 4 or level.subject is None:
        return Camera(span=span)
    across = Chart(level.node.chart.axes @ level.node.caps.centers[level.subject] + [1e-9, 0, 0])
    return Camera(axes=np.array([across.pole, across.axes[0], np.cross(across.pole, across.axes[0])]), span=span)
