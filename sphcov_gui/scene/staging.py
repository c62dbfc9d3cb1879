"""Aims the two views as a lesson's scene asks, in the window and in a handout alike."""

from __future__ import annotations

from sphcov_gui.model.lessons.lesson import PageScene
from sphcov_gui.scene.steering import facing_camera, wide_camera
from sphcov_gui.scene.views import Views


def aim_at_scene(views: Views, scene: PageScene, holes_are_known: bool = True) -> None:
    """The scene must have been set in the views' session. A close-up waits until the holes are known."""
    session = views.session
    # Not `views.reset`: it announces a change, which would bring the player back here for ever.
    session.leave_close_up()
    session.rearrange()
    views.finish()
    for view in views.both:
        view.set_camera(view.figure.aimed(view.blank(view.figure.home(view.blank()))))
    views.face_alike(views.right)
    views.on_change()
    if scene.close_up and holes_are_known:
        session.show_spot()
        session.set_look(**scene.look)
    if scene.cameras:
        views.restore(*scene.cameras)
    elif not session.close_up and (scene.face is not None or scene.span is not None):
        left = views.left.camera if scene.face is None else facing_camera(views.left, scene.face)
        views.restore(left, views.right.camera if scene.span is None else wide_camera(session, scene.span))
