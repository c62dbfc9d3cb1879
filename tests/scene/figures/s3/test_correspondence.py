"""The two views of S³ as one picture: they face alike, and the inversion carries one into the other."""

from dataclasses import replace

import numpy as np
import pytest

from sphcov_gui.engine import shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.engine.geometry import shortest_turn
from sphcov_gui.model.document import Document
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.figures.s3.inversion import PROJECTED_AT
from tests.scene.parts.pictures import opened, texts

ROUND_THE_HOLE = [35, 49, 62, 81]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def screen():
    with Offscreen() as offscreen:
        yield offscreen


def unmarked(screen, view):
    return np.array(screen.image(replace(view.picture(), labels=[], dots=[], lines=[])), dtype=int)


def at(image, pixel):
    return image[int(len(image) / 2 - pixel[1]), int(image.shape[1] / 2 + pixel[0])]


def worst_disagreement(views, subject, points):
    """The greatest angle, in degrees, between the directions on the two screens from the subject to a point."""
    left, right = (np.array([view.pixel_of(each) for each in points]) - view.pixel_of(subject) for view in views.both)
    lengths = np.linalg.norm(left, axis=1)
    sideways = lengths > 0.5 * lengths.max()  # the others lie along the line of sight, and have no direction
    assert sideways.sum() >= 2
    return np.degrees(np.abs(np.angle((left @ [1, 1j]) / (right @ [1, 1j]))))[sideways].max()


@pytest.mark.parametrize("source", ["four_D_85.csv", "cell24_42.csv", "random"])
def test_caps_lie_in_the_same_directions_from_the_hole_however_the_views_are_turned(source):
    views = opened(Document.of(shapes.random_centers(4, 120, 3), 33) if source == "random" else source)
    level = views.session.level
    centers = level.node.caps.centers[level.nearest]
    moves = [(views.left, [0, 0], False), (views.left, [90, 40], False), (views.right, [-50, 170], False)]
    for view, by, other_button in [*moves, (views.left, [15, -10], True)]:
        before = [each.camera for each in views.both]
        view.drag(np.array(by, dtype=float), other_button)
        assert worst_disagreement(views, level.focus, centers) < 15
        if any(by) and not other_button:
            assert not any(each.camera.is_like(old) for each, old in zip(views.both, before, strict=True))


@pytest.mark.parametrize("cut_open", [False, True])
def test_the_views_face_alike_at_a_rim_and_up_close(cut_open):
    views = opened("four_D_85.csv", cut_open=cut_open)
    session, centers = views.session, views.session.document.centers
    for number in (35, 1, 62):
        session.walk.go(Step((), Stage.RIM, number))
        near = np.array([shortest_turn(centers[number], other, 0.1) @ centers[number] for other in centers[70:]])
        assert worst_disagreement(views, centers[number], near) < 25
    session.zoom_to_hole()
    hole = session.level.point
    near = np.array([shortest_turn(hole, other, 1e-3) @ hole for other in centers[ROUND_THE_HOLE]])
    assert worst_disagreement(views, hole, near) < 2


def test_unlinked_views_turn_apart():
    views = opened("four_D_85.csv", linked=False)
    before = views.right.camera
    views.left.drag(np.array([90.0, 40]))
    assert views.right.camera is before


def test_the_balls_round_the_hole_are_the_solids_and_the_hole_shows_between_them(screen):
    views = opened("four_D_85.csv")
    right, hole = views.right, views.session.level.point
    picture, figure, image = right.picture(), right.figure, unmarked(screen, right)
    assert figure._cutaway(picture).rows.tolist() == ROUND_THE_HOLE
    for number in ROUND_THE_HOLE:
        label = next(label for label in picture.labels if label.text == str(number + 1))
        assert np.corrcoef(figure.colors(number)[:3], at(image, (label.x, label.y)))[0, 1] > 0.95
    for by in ([0.0, 0], [120, 0], [0, 200]):
        right.drag(np.array(by, dtype=float))
        assert "hole" in texts(right)
        # The funnel really opens the balls: what is seen beside the hole lies at the hole.
        beside = right.pick(right.pixel_of(hole) + [10, 0]).point
        assert angle_between(beside, hole) < 0.15


def test_dragging_a_cap_leaves_the_plane_and_the_cameras_alone():
    for cut_open in (False, True):
        views = opened("four_D_85.csv", cut_open=cut_open)
        session, hole = views.session, views.session.level.point
        session.select(35)
        plane, cameras = session.level.default_cut_plane, [view.camera for view in views.both]
        for _ in range(3):
            center = session.document.centers[35]
            session.edit(session.document.with_cap(35, center=shortest_turn(center, hole, 0.02) @ center), "move")
            assert np.array_equal(session.level.default_cut_plane.axes, plane.axes)
            assert all(view.camera.is_like(old) for view, old in zip(views.both, cameras, strict=True))
            picture = views.right.picture()
            label = next(label for label in picture.labels if label.text == "ball 36")
            assert views.right.figure._cutaway(picture).cast_rays(np.array([[label.x, label.y]])).visible_rows == [35]
        views.reset()
        assert session.level.anchor is None


def test_at_full_swell_the_caps_have_their_true_shapes_and_leave_no_gaps(screen):
    views = opened("four_D_85.csv", swell=1.0)
    left, caps = views.left, views.session.document.caps
    picture = left.picture()
    corners = max(picture.solids.meshes, key=lambda mesh: len(mesh.corners)).corners[::40, 0]
    places = picture.from_view_space(corners / (1 + corners[:, 2:] * picture.perspective.inverse_distance))
    points = left.figure._ball(left.camera).lift(places[np.linalg.norm(places, axis=1) < 0.99])
    assert len(points) > 100
    assert np.abs(angle_between(points[:, None], caps.centers) - caps.angles).min(axis=1).max() < 1e-6

    def share_of_paper(swell):
        views.session.set_look(swell=swell)
        image = unmarked(screen, left)
        inside = np.hypot(*(np.indices(image.shape[:2]) - len(image) / 2)) < 0.42 * len(image)
        return np.mean(np.ptp(image[inside], axis=1) < 14)

    assert share_of_paper(1.0) < 0.03 < 0.3 < share_of_paper(0.0)


def test_the_inversion_runs_from_the_left_picture_to_the_right_one_without_a_jump(screen):
    views = opened("four_D_85.csv", size=(240, 240))
    session, pole = views.session, views.session.pole
    views.right.drag(np.array([30.0, 20]))
    start, end = (unmarked(screen, view) for view in views.both)
    session.walk.go(Step((), Stage.INVERT))

    def frame(progress):
        session.set_look(progress=progress)
        return unmarked(screen, views.left)

    assert np.array_equal(frame(0.0), start)
    assert np.abs(frame(1.0) - end).mean() < 0.1
    for seam in (0.001, 0.25, PROJECTED_AT, 0.78, 0.999):
        assert np.abs(frame(seam - 0.001) - frame(seam + 0.001)).mean() < 6, seam
    assert np.abs(frame(0.3) - frame(0.6)).mean() > 10
    assert session.pole is pole


def test_in_the_opened_ball_the_cap_that_holds_the_pole_lies_all_round_the_rest(screen):
    views = opened("four_D_85.csv", inversion=True, progress=PROJECTED_AT)
    level = views.session.level
    (cap,) = level.node.numbers[level.node.images.is_exterior]
    corners = unmarked(screen, views.left)[[2, 2, -3, -3], [2, -3, 2, -3]]
    assert all(np.corrcoef(views.left.figure.colors(cap)[:3], color)[0, 1] > 0.95 for color in corners)
    assert any(text.startswith(f"Cap {cap + 1} holds the pole") for text in texts(views.left))


@pytest.mark.parametrize("verdict", [True, False])
def test_the_hole_stays_marked_among_its_caps_while_the_ball_opens(verdict):
    views = opened("four_D_85.csv", inversion=True, progress=PROJECTED_AT, verdict=verdict)
    picture = views.left.picture()
    rings = [dots.centers[0, :2] for dots in picture.dots if np.array_equal(dots.edge[0], picture.theme.hole)]
    assert len(rings) == verdict
    if verdict:
        numbers = {str(cap + 1) for cap in ROUND_THE_HOLE}
        around = np.array([(label.x, label.y) for label in picture.labels if label.text in numbers])
        assert len(around) >= 3
        assert (around.min(axis=0) < rings[0]).all() and (rings[0] < around.max(axis=0)).all()


@pytest.mark.parametrize(("count", "degrees"), [(0, 30), (1, 30), (2, 100), (5, 80), (30, 5), (200, 25), (1, 180)])
def test_odd_sets_can_be_swollen_and_inverted(count, degrees):
    views = opened(Document.of(shapes.random_centers(4, max(count, 1))[:count], degrees), swell=1.0)
    for look in ({}, *({"inversion": True, "progress": progress} for progress in (0.1, 0.5, 0.9, 1.0))):
        views.session.set_look(**look)
        for view in views.both:
            assert all(np.isfinite(mesh.corners).all() for mesh in view.picture().solids.meshes)
