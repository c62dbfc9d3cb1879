"""Sets the cameras of the two views as a lesson page asks, for both the window and the handout."""

from __future__ import annotations

from sphcov_gui.model.lessons.lesson import PageScene
from sphcov_gui.scene.steering import facing_camera, wide_camera
from sphcov_gui.scene.views import Views


def aim_at_scene(views: Views, scene: PageScene, holes_are_known: bool = True) -> None:
    """Point both views' cameras as a lesson page's `scene` specifies. The scene must be applied to their session first.

    A close-up of a hole is skipped unless `holes_are_known`.
    """
    session = views.session
    # `views.reset` cannot be used: it emits a change, on which the lesson player would call this function again.
    session.leave_close_up()
    session.rearrange()
    views.finish()
    for view in views.both:
        view.set_camera(view.figure.camera_for_step(view.blank(view.figure.home(view.blank()))))
    views.align_cameras(views.right)
    views.on_change()
    if scene.close_up and holes_are_known:
        session.show_spot()
        session.set_look(**scene.look)
    if scene.cameras:
        views.restore(*scene.cameras)
    elif not session.close_up and (scene.face is not None or scene.span is not None):
        left = views.left.camera if scene.face is None else facing_camera(views.left, scene.face)
        views.restore(left, views.right.camera if scene.span is None else wide_camera(session, scene.span))
