"""What OpenGL draws, against the caps' own inequality."""

from dataclasses import replace

import numpy as np
import pytest

from sphcov_gui.engine import Region, shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.walk.steps import Step
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.views import Views
from tests.scene.parts.pictures import EARTH, SKY, check_pixels, fields, opened

SIDE = 300
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def screen():
    with Offscreen() as offscreen:
        yield offscreen


def views_of(centers, degrees, labels=()):
    session = Session()
    session.set_look(animate=False)
    views = Views(session)
    views.left.size = views.right.size = (SIDE, SIDE)
    session.open(Document.of(centers, degrees, labels), Source())
    return views


def check_red(screen, view):
    seen = check_pixels(screen.image, view)
    assert min(seen["red"], seen["covered"]) > 3


@pytest.mark.parametrize("seed", range(3))
def test_red_is_exactly_what_is_uncovered(screen, seed):
    rng = np.random.default_rng(seed)
    views = views_of(rng.normal(size=(14, 3)), rng.uniform(10, 55, 14))
    views.session.set_look(coloring=list(Coloring)[seed])
    views.right.drag(np.array([40.0, 90.0]), other_button=True)
    for view in views.both:
        check_red(screen, view)


def test_also_where_caps_are_crowded_tiny_or_through_the_pole(screen):
    crowded = views_of(shapes.fibonacci(1500)[:1000], 25)
    crowded.session.zoom_to_hole()
    check_red(screen, crowded.left)

    on_a_rim = views_of(shapes.octahedron(), 45)
    on_a_rim.session.set_pole(np.array([1.0, 1, 0]))
    check_red(screen, on_a_rim.right)

    tiny = views_of([[0.3, 0.4, 0.5]], 1e-4)
    center = tiny.session.document.centers[0]
    tiny.left.set_camera(replace(tiny.left.camera.facing(center), span=np.radians(2e-4)))
    check_red(screen, tiny.left)


def test_also_in_the_frame_before_the_holes_are_found(screen, monkeypatch):
    views = views_of(shapes.fibonacci(120), 15)
    session = views.session
    monkeypatch.setattr(session.runner, "submit", lambda *_: None)
    session.set_angle(10.5)
    assert session.level.outline is None
    assert views.left.picture().globe.holes is not None
    for view in views.both:
        check_red(screen, view)


@pytest.mark.parametrize(("count", "degrees"), [(14, 35), (300, 9), (500, 21)])
def test_also_on_the_map(screen, count, degrees):
    centers = shapes.random_centers(3, count, 1)
    views = opened(Document.of(centers[centers[:, 0] > -0.7], degrees, terms=SKY), size=(400, 220), map=True)
    check_red(screen, views.left)
    views.left.zoom(views.left.pixel_of(views.session.level.point), 2)
    check_red(screen, views.left)


@pytest.mark.parametrize("center", [[0.3, 0.4, 0.5], [0, 0, 1], [-1, 0, 0.3]])
def test_also_where_the_map_is_magnified_a_million_times(screen, center):
    views = opened(Document.of([center], 1e-5), size=(SIDE, SIDE), map=True)
    views.fly_to(views.session.document.centers[0], np.radians(2e-5))
    check_red(screen, views.left)


def star(points=7):
    phi, radii = np.arange(2 * points) * np.pi / points, np.resize([50, 18], 2 * points)
    return Region.polygon(EARTH.from_pair(np.column_stack([170 + radii * np.cos(phi), 10 + radii * np.sin(phi)])))


REGIONS = {
    "wide box": Region.box((20, 300), (-40, 50)),
    "wedge from the seam": Region.box((180, 270)),
    "star": star(),
    "star, the other way round": Region.polygon(star().parts[0].corners[::-1]),
    "union": Region.union([Region.box((0, 90), (0, 90)), Region.cap([1, 0, 0], 40), Region.cap([0, -1, 0], 25)]),
    "with a line": Region.union([Region.box(lat=(-20, -20)), Region.cap([1, 1, 1], 50)]),
}


@pytest.mark.parametrize("kind", REGIONS)
def test_grey_is_exactly_what_lies_outside_the_region(screen, kind):
    rng = np.random.default_rng(3)
    document = Document.of(rng.normal(size=(40, 3)), rng.uniform(8, 25, 40), terms=SKY)
    views = opened(document, REGIONS[kind], size=(SIDE, SIDE), dark=kind == "star")
    seen = [check_pixels(screen.image, view) for view in views.both]
    for view in views.both:
        view.drag(rng.normal(size=2) * 70, other_button=True)
        view.zoom(np.array([50.0, 20]), 1.7)
        seen.append(check_pixels(screen.image, view))
    views.session.set_look(map=True)
    seen.append(check_pixels(screen.image, views.left))
    assert all(sum(each[color] for each in seen) > 100 for color in seen[0])


@pytest.mark.parametrize("region", [Region.box(lat=(0, 0)), Region.cap([2, 1, -1], 1e-5)])
def test_also_around_a_line_or_a_speck(screen, region):
    views = opened(Document.of(shapes.octahedron(), 20, terms=SKY), region, size=(SIDE, SIDE))
    assert all(check_pixels(screen.image, view)["grey"] > 1000 for view in views.both)


def test_also_at_a_corner_seen_from_very_close_and_in_a_section(screen):
    views = opened(fields(350, 5, 1.6), Region.box((340, 10), (8, 20)), size=(SIDE, SIDE))
    views.fly_to(SKY.from_pair([340, 8]), 1e-8)
    for view in views.both:
        seen = check_pixels(screen.image, view)
        assert seen["grey"] == pytest.approx(3 * seen["red"], rel=0.25) and seen["red"] > 300

    region = Region.union([Region.cap([1, 0, 0, 0], 50), Region.cap([1, 1, 0, 0], 40)])
    views = opened(Document.of(shapes.cell24(), 36), region, size=(SIDE, SIDE), whole=False)
    assert min(check_pixels(screen.image, views.left).values()) > 20


AWKWARD = {
    "no caps": lambda d: (np.empty((0, d)), 30),
    "one cap": lambda d: (np.eye(d)[:1], 30),
    "points": lambda d: (np.eye(d), 0),
    "whole sphere": lambda d: (np.eye(d), 180),
    "two hemispheres": lambda d: ([np.eye(d)[0], -np.eye(d)[0]], 90),
    "belt": lambda d: ([np.eye(d)[0], -np.eye(d)[0]], [30, 149]),
    "doubled": lambda d: (np.vstack([np.eye(d)] * 2), 70),
    "touching": lambda d: (shapes.cross_polytope(d), np.degrees(np.arccos(d**-0.5))),
    "tiny caps": lambda d: (shapes.simplex(d), 1e-4),
    "nearly whole": lambda d: (np.eye(d)[:1], 179.9999),
}


@pytest.mark.parametrize("d", [2, 3, 4, 5])
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_constellations_draw_at_every_step(screen, kind, d):
    views = views_of(*AWKWARD[kind](d))
    session = views.session
    session.set_look(grid=True, crossing=True, centers=True)

    def draw():
        for view in views.both:
            picture = view.picture()
            assert np.isfinite([*view.camera.center, view.camera.span]).all()
            assert all(np.isfinite(lines.ends).all() for lines in picture.lines)
            view.pick(np.array([11.0, 23.0]))

    session.zoom_to_hole()
    draw()
    assert all(len(screen.image(view.picture()).getcolors(SIDE**2)) > 1 for view in views.both)
    session.walk.into()
    for _ in range(14):
        draw()
        session.walk.forward()
    session.set_look(map=True, coloring=Coloring.COUNT)
    session.walk.go(Step())
    draw()
    session.set_look(inversion=True, progress=0.5)
    draw()


def test_a_label_is_drawn_as_text_not_as_markup(screen):
    views = views_of(shapes.octahedron(), 60, ["$\\frac{ a|b$"] * 6)
    views.session.select(0)
    picture = views.left.picture()
    assert "1 ($\\frac{ a|b$)" in [label.text for label in picture.labels]
    assert (np.array(screen.image(picture)) != np.array(screen.image(replace(picture, labels=[])))).sum() > 1000


def test_a_rim_sets_out_from_its_place_in_the_image():
    views = views_of(shapes.icosahedron(), 37)
    session = views.session
    session.walk.go(session.walk.descent()[0])
    before = views.picture(views.right)
    point = before.project(views.right.figure.place(session.level.child.lift_to_parent(np.array([0.6, 0.8]))))[:2]
    session.set_look(animate=True)
    session.walk.into()
    assert views.moving
    assert views.picture(views.right).project([0.6, 0.8, 0])[:2] == pytest.approx(point, abs=1e-6)
    views.finish()
    assert views.picture(views.left).project([0, 0, 0])[:2] == pytest.approx([0, 0])
