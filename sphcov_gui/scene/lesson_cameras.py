"""Aims the window's cameras for the program's interactive lessons and demonstrations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.pictures.section import orthonormal
from sphcov_gui.engine.recursion.inversion import Chart
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.lessons.lesson import PageSetup
from sphcov_gui.model.session import Session
from sphcov_gui.scene.parts.curves import in_space
from sphcov_gui.scene.parts.overlays import centers_row
from sphcov_gui.scene.views import View, Views


def aim_cameras(views: Views, setup: PageSetup, holes_are_known: bool = True) -> None:
    """Aim the window's cameras for one page of an interactive lesson. `setup` holds that page's settings.

    The page's caps must already be loaded. A page may ask for a close-up of an uncovered area. While such areas are
    still being computed, pass False for `holes_are_known` to skip the close-up.
    """
    session = views.session
    # `views.reset` cannot be used: it emits a change, on which the lesson player would call this function again.
    session.leave_close_up()
    session.reset_slices()
    views.finish()
    for view in views.both:
        view.set_camera(view.figure.camera_for_step(view.blank(view.figure.home(view.blank()))))
    views.align_cameras(views.right)
    views.on_change()
    if setup.close_up and holes_are_known:
        session.zoom_to_hole()
        session.set_look(**setup.look)
    if setup.cameras:
        views.restore(*setup.cameras)
    elif not session.close_up and (setup.face is not None or setup.span is not None):
        left = views.left.camera if setup.face is None else facing_camera(views.left, setup.face)
        views.restore(left, views.right.camera if setup.span is None else wide_camera(session, setup.span))


def facing_camera(view: View, direction: Floats) -> Camera:
    """Return a camera that looks at a 2-sphere from `direction`, with the z-axis pointing up on screen.

    If `view` illustrates stereographic projection, the projection's pole is put at the top instead. If `view` shows a
    sphere of another dimension, its present camera is returned.
    """
    figure, camera = view.figure, view.camera
    if figure.node.dimension != 3:
        return camera
    upright = figure.node.chart.pole if figure.shows_inversion else np.eye(3)[2]
    toward, up = orthonormal([direction, upright], 3, 2)
    return replace(camera, axes=np.array([np.cross(up, toward), up, toward]))


def centers_camera(view: View) -> Camera:
    """Return a camera that zooms in on one cap's disc, in the sphere's stereographic projection.

    It is for a lesson which shows that a cap's centre does not project to the centre of its disc. The lesson uses the
    highlighted cap, or else a cap that shows the effect well. If the disc is huge or tiny, `view` keeps its camera.
    """
    images, row = view.figure.node.images, centers_row(view.figure.level)
    if row is None or not 1e-9 < images.radii[row] < 50:
        return view.camera
    return replace(view.camera, center=in_space(images.centers[row]), span=1.5 * float(images.radii[row]))


def ball_camera(view: View) -> Camera:
    """Return a camera for `view`, aimed at the highlighted cap of S³, which is drawn as a 3D ball.

    The camera is zoomed out more for a larger ball, but less than in proportion. So a ball that grows also looks larger
    on screen. If no cap is highlighted, return the view's present camera.
    """
    level = view.figure.level
    if level.featured_index is None:
        return view.camera
    center, radius = (
        level.node.images.centers[level.featured_index],
        max(float(level.node.images.radii[level.featured_index]), 1e-9),
    )
    # A huge ball's centre is far off, and jumps to the other side when the cap's image becomes the exterior of a ball.
    # The nearest point of its surface does neither.
    distance = float(np.linalg.norm(center))
    wall = center * (distance - radius) / max(distance, radius)
    return replace(view.camera, center=wall + (center - wall) / (1 + radius**2), span=3.6 * radius / (radius + 1.3))


def unobstructed_ball_camera(view: View) -> Camera:
    """Return a camera with a clear view of the highlighted cap of S³, which projection turns into a 3D ball.

    If that ball is small, the camera looks from a direction in which no other ball hides it. If the ball is large, the
    camera turns so that the ball lies to one side of the origin.
    """
    camera, images, row = ball_camera(view), view.figure.node.images, view.figure.level.featured_index
    if row is None:
        return camera
    if not images.is_exterior[row]:
        camera = replace(camera, axes=view.figure.home(view.blank()).axes)
    # Seen side on, a ball that grows spreads across the screen, and not towards the viewer.
    smallness = 1 / (1 + float(images.radii[row]) ** 2)
    side_on = orthonormal([images.centers[row], camera.axes[2]], 3, 2)[1]
    toward = smallness * camera.axes[2] + (1 - smallness) * side_on
    return camera.facing(toward / np.linalg.norm(toward))


def wide_camera(session: Session, span: float) -> Camera:
    """Return a camera for a wide view of the plane or space onto which the sphere is projected stereographically.

    The camera is centred on the coordinate origin, and `span` is half the width that it shows. For S³, whose caps
    become 3D balls, the camera is also turned so that the highlighted cap's ball appears on the right of the screen.
    """
    level = session.level
    if level.node.dimension != 4 or level.featured_index is None:
        return Camera(span=span)
    across = Chart(level.node.chart.axes @ level.node.caps.centers[level.featured_index] + [1e-9, 0, 0])
    return Camera(axes=np.array([across.pole, across.axes[0], np.cross(across.pole, across.axes[0])]), span=span)
