"""In d >= 5, one section through the pole and the hole on the left, and its image on the right."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, deepest_point, shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.engine.pictures.section_plane import plane_showing
from sphcov_gui.model.document import Document
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.drawing.offscreen import Offscreen
from tests.scene.parts.pictures import check_pixels, opened, texts

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def with_a_hole(centers, depth=0.5):
    radius = -deepest_point(Constellation.from_degrees(centers, 0)).margin_deg
    return opened(Document.of(centers, radius - depth))


@pytest.fixture
def views():
    return with_a_hole(shapes.random_centers(5, 60, 1))


@pytest.mark.parametrize("d", range(5, 11))
def test_a_small_hole_has_one_side_on_each_of_its_caps(d):
    rng = np.random.default_rng(d)
    for _ in range(10):
        hole, pole = np.eye(d)[0], np.append(-2, rng.normal(size=d - 1))
        normals = rng.normal(size=(d, d - 1))
        normals[-1] = -rng.uniform(0.3, 1, d - 1) @ normals[:-1]
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        caps = Constellation.from_radians(np.insert(np.sin(0.5) * normals, 0, np.cos(0.5), axis=1), 0.5 - 1e-7)
        pole /= np.linalg.norm(pole)
        section = plane_showing(hole, pole, caps.centers, caps.centers).section(caps)
        assert len(section.rows) == d
        assert section.lift(section.nearest(np.array([hole, pole]))) == pytest.approx(np.array([hole, pole]))
        # The hole is {y: <y, h> < 1 for each heading h}, so each cap bounds it if the headings are in convex position.
        headings = caps.centers @ section.axes[1:].T
        corners = np.argsort(np.arctan2(*headings.T))
        sides = np.roll(headings[corners], -1, axis=0) - headings[corners]
        turns = sides[:, 0] * np.roll(sides[:, 1], -1) - sides[:, 1] * np.roll(sides[:, 0], -1)
        assert np.all(turns > 0) or np.all(turns < 0)


@pytest.mark.parametrize(
    "source", [shapes.random_centers(5, 60, 1), shapes.cross_polytope(5), shapes.cross_polytope(7)]
)
def test_both_views_number_every_cap_round_the_hole_in_the_same_direction(source):
    views = with_a_hole(source)
    level = views.session.level
    assert len(level.nearest) == source.shape[1]
    bearings = []
    for view in views.both:
        assert {str(row + 1) for row in level.nearest} <= set(texts(view))
        middles = level.section.lift(level.section.caps.centers[np.isin(level.section.rows, level.nearest)])
        bearings.append(np.array([view.pixel_of(each) - view.pixel_of(level.point) for each in middles]) @ [1, 1j])
    assert np.degrees(np.abs(np.angle(bearings[0] / bearings[1]))).max() < 20


def test_the_slider_moves_both_views_and_the_right_is_the_image_of_the_left():
    views = with_a_hole(shapes.random_centers(5, 60, 1), depth=9)
    session, seen = views.session, []
    with Offscreen() as screen:
        for sweep in (0.0, 0.1):
            session.set_look(section=sweep)
            assert all(check_pixels(screen.image, view)["red"] > 0 for view in views.both)
            points = [views.right.pick(pixel).point for pixel in np.array([[0.0, 0], [20, 0], [0, 20], [-15, -15]])]
            images = session.level.node.chart.to_image(points)
            # They keep the distances that they have on screen, so the view is a flat and true piece of the image.
            apart = np.linalg.norm(images[1:] - images[0], axis=1)
            assert apart / apart[0] == pytest.approx([1, 1, np.hypot(15, 15) / 20])
            assert views.left.pick(views.left.pixel_of(points[1])).point == pytest.approx(points[1])
            seen.append(points[0])
    assert angle_between(*seen) > 0.05


def test_a_cap_out_of_the_section_is_said_to_be_and_a_step_turns_the_section_to_it(views):
    session = views.session
    missing = int(np.setdiff1d(np.arange(60), session.level.section.rows)[0])
    session.hover(missing)
    assert all(f"Cap {missing + 1}: not in this section" in texts(view) for view in views.both)
    session.hover(None)
    session.walk.go(Step((), Stage.RIM, missing))
    level = session.level
    points = np.array([level.point, level.node.chart.pole, level.node.caps.centers[missing]])
    assert level.section.lift(level.section.nearest(points)) == pytest.approx(points)
    assert all(str(missing + 1) in texts(view) for view in views.both)


def test_the_section_stays_through_a_selection_and_an_edit_until_the_view_is_reset(views):
    session, before = views.session, views.session.level.section
    session.select(int(session.level.nearest[0]))
    session.edit(session.document.added(session.level.point[None], [30]), "add")
    assert session.level.section.axes == pytest.approx(before.axes)
    assert any("not in this section" in text for text in texts(views.left))
    session.select(None)
    views.reset()
    assert views.left.pixel_of(session.level.focus) == pytest.approx([0, 0], abs=1e-6)


def test_the_section_does_not_hang_on_the_last_bit():
    shaken = shapes.cross_polytope(6) + 4e-16 * np.random.default_rng(5).normal(size=(12, 6))
    one, other = (with_a_hole(each).session.level.section for each in (shapes.cross_polytope(6), shaken))
    assert one.axes == pytest.approx(other.axes, abs=1e-6)
