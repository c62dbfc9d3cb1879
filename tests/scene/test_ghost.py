"""Before and after: the cameras through an edit, and the ghost that it leaves."""

import numpy as np
import pytest

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.geometry import turn_in_plane
from sphcov_gui.model.editing import repairs
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session
from sphcov_gui.scene.views import Views

EXAMPLES = ["circle_gap", "one_hole", "four_D_85", "cross5_61"]


def opened(name):
    session = Session()
    session.set_look(animate=False)
    views = Views(session)
    next(each for each in examples() if each.file == f"{name}.csv").open_in(session)
    return session, views


def move_towards_hole(session, degrees, gesture=None):
    hole = session.analysis.selected_hole
    number = hole.border[0]
    center = session.document.centers[number]
    moved = turn_in_plane(center, hole.point, np.radians(degrees)) @ center
    session.edit(session.document.with_cap(number, center=moved), "move", gesture)
    return number


def texts(view):
    return [label.text for label in view.picture().labels]


@pytest.mark.parametrize("close_up", [False, True])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_cameras_hold_still_through_an_edit_a_repair_undo_and_redo(name, close_up):
    session, views = opened(name)
    if close_up:
        session.zoom_to_hole()
    cameras = [view.camera for view in views.both]

    def repair():
        session.edit(
            repairs.add_at_deepest(session.document, session.analysis.selected_hole, Monitor()).document, "repair"
        )

    for action in (lambda: move_towards_hole(session, -2), repair, session.undo, session.undo, session.redo):
        action()
        assert all(view.camera.is_like(camera) for view, camera in zip(views.both, cameras, strict=True))


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_ghost_says_how_far_the_cap_moved_and_what_became_of_the_margin(name):
    session, views = opened(name)
    size, before = session.document.wording.size, session.analysis.finding.margin_deg
    number = move_towards_hole(session, -3)
    after = session.analysis.finding.margin_deg
    assert f"Cap {number + 1} moved 3°" in texts(views.left)
    assert f"The margin went from {size(before)} to {size(after)}" in texts(views.left)
    session.undo()
    assert f"The margin went from {size(after)} to {size(before)}" in texts(views.left)
    with_ghost = [len(view.picture().lines) for view in views.both]
    session.clear_ghost()
    assert all(len(view.picture().lines) < count for view, count in zip(views.both, with_ghost, strict=True))
    assert not any("margin" in text for text in texts(views.left))


def test_the_dashes_lie_on_the_rim_from_before_the_whole_drag():
    session, views = opened("one_hole")
    old, drag = session.document.caps, object()
    number = move_towards_hole(session, -2, drag)
    session.edit(session.document.with_cap(number, degrees=session.document.degrees[number] + 1), "move", drag)
    assert f"Cap {number + 1} moved 2° and grew by 1°" in texts(views.left)
    for view in views.both:
        dashes = next(lines for lines in view.picture().lines if lines.square and lines.width == 2.2).ends[:, 0, :2]
        points = [pick.point for pixel in dashes if (pick := view.pick(pixel))]
        assert np.median([abs(old.clearances(point)[number]) for point in points]) < 0.002


def test_a_new_angle_leaves_the_ghosts_of_the_caps_round_the_hole_and_another_file_leaves_none():
    session, views = opened("four_D_85")
    session.set_angle(30.05)
    assert session.ghost.numbers.tolist() == [35, 49, 62, 81]
    assert {"85 caps grew by 0.05°", "The margin went from −0.0203° to +0.0297°"} <= set(texts(views.left))
    session.undo()
    session.zoom_to_hole()
    session.redo()
    assert "The hole as it was is dashed" in texts(views.left)
    examples()[0].open_in(session)
    assert session.ghost is None
