"""The two pictures of S³: their geometry, and the pixels where it should be."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from sphcov_gui.engine import Region, shapes
from sphcov_gui.engine.constellation import angle_between
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.figures.s3 import cutting
from sphcov_gui.scene.views import Views

SIZE = (560, 520)
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def screen():
    with Offscreen() as offscreen:
        yield offscreen


def views_of(centers=None, degrees=None, region=None, cut_open=True):
    session = Session()
    session.set_look(animate=False, cut_open=cut_open)
    views = Views(session)
    views.left.size = views.right.size = SIZE
    if centers is None:
        next(example for example in examples() if example.file == "four_D_85.csv").open_in(session)
    else:
        session.open(Document.of(centers, degrees).with_region(region), Source())
    return views


def colors_of(screen, picture):
    """Without the marks and labels."""
    return np.array(screen.image(replace(picture, lines=[], dots=[], labels=[])), dtype=int)


def is_red(colors):
    r, g, b = np.moveaxis(colors, -1, 0)
    return (r > 110) & (g < 0.55 * r) & (b < 0.6 * r) & (np.abs(g - b) < 0.15 * r)


def at(image, pixel):
    return image[int(SIZE[1] / 2 - pixel[1]), int(SIZE[0] / 2 + pixel[0])]


def label_of(picture, text):
    return next((np.array([label.x, label.y]) for label in picture.labels if label.text == text), None)


def test_one_still_shows_sixteen_of_the_24_cells_holes_apart(screen):
    views = views_of(shapes.cell24(), 42)
    patches, _ = ndimage.label(is_red(colors_of(screen, views.left.picture())))
    found = {at(patches, views.left.pixel_of(hole.point)) for hole in views.session.analysis.survey.holes}
    assert len(found - {0}) >= 16

    views.session.set_angle(47)
    for view in views.both:
        assert not is_red(colors_of(screen, view.picture())).any()
    assert max(len(dots.centers) for dots in views.left.picture().dots) == 24, "the weak spots"


@pytest.mark.parametrize("cut_open", [False, True])
def test_every_number_stands_on_what_it_names(cut_open):
    views = views_of(cut_open=cut_open)
    for step in (Step(), Step((), Stage.RIM, 35), Step((), Stage.RIM, 1)):
        views.session.walk.go(step)
        for view in views.both:
            picture = view.picture()
            numbers = [label for label in picture.labels if label.text.isdigit()]
            assert step != Step() or {"36", "50", "63", "82"} <= {label.text for label in numbers}
            assert len(numbers) > 3
            for label in numbers:
                pick = view.pick(np.array([label.x, label.y]))
                assert views.session.document.caps.clearances(pick.point)[int(label.text) - 1] < 1e-6, label.text


def test_the_holes_marker_never_sits_on_a_ball_that_it_is_not_on():
    views = views_of()
    views.session.walk.go(Step((), Stage.RIM, 1))
    right, hole = views.right, views.session.level.point
    assert np.linalg.norm(right.pixel_of(hole)) > 1.5 * right.picture().globe.radius
    assert label_of(right.picture(), "hole") is not None
    towards = right.figure.place(hole) - right.camera.center
    for side, words in ((1, "in front of ball"), (-1, "behind ball")):
        right.set_camera(right.camera.facing(side * towards / np.linalg.norm(towards)))
        picture = right.picture()
        assert label_of(picture, "hole") is None and not picture.dots
        assert any(label.text.startswith(f"Hole: {words}") for label in picture.labels)


def check_plate(screen, views):
    """Away from rims, what is seen of the plane is red exactly where it is uncovered and within the region."""
    right, document = views.right, views.session.document
    picture, figure = right.picture(), right.figure
    picture.solids.meshes, picture.solids.rods = [], []
    red, counts = is_red(colors_of(screen, picture)), {True: 0, False: 0}
    pixels = (
        np.random.default_rng(0).normal(0, 70, (1500, 1, 2)).round().clip(-250, 250)
        + 0.5
        + 3 * np.array([[0, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]])
    )
    sight = figure._cutaway(picture).cast_rays(pixels.reshape(-1, 2))
    starts, steps = picture.perspective.ray(pixels.reshape(-1, 2))
    places = picture.from_view_space(starts + np.where(sight.on_plane, sight.plane_distances, 0)[:, None] * steps)
    points = figure.space.lift(places)
    bare = np.all(angle_between(points[:, None], document.caps.centers) > document.caps.angles, axis=1)
    if document.region:
        bare &= document.region.contains(points)
    for pixel, seen, each in zip(pixels[:, 0], sight.on_plane.reshape(-1, 5), bare.reshape(-1, 5), strict=True):
        if seen.all() and len(set(each)) == 1:
            assert at(red, pixel) == each[0], pixel
            counts[each[0]] += 1
    assert min(counts.values()) > 5


@pytest.mark.parametrize(("d", "count", "low", "high"), [(4, 30, 20, 50), (4, 400, 8, 17), (4, 3, 60, 100)])
def test_red_is_exactly_what_no_cap_covers_even_where_balls_are_left_out(screen, monkeypatch, d, count, low, high):
    monkeypatch.setattr(Session, "_trace", lambda _: None)
    rng = np.random.default_rng(count)
    views = views_of(rng.normal(size=(count, d)), rng.uniform(low, high, count))
    views.session.set_look(cut=0.1, tilt=20.0, roll=-10.0)
    views.right.zoom(np.zeros(2), 0.7)
    check_plate(screen, views)


def test_the_plate_pales_a_ball_that_lies_behind_its_red(screen):
    views = views_of(shapes.cell24(), 42)
    views.session.set_look(cut=0.5)
    right, pixels = views.right, np.random.default_rng(0).uniform(-200, 200, (2000, 2))
    picture = right.picture()
    sight, colors = right.figure._cutaway(picture).cast_rays(pixels), colors_of(screen, picture)
    on_ball = (sight.visible_rows == 1) & ~sight.on_face & ~sight.meets_hole
    blue = np.array([at(colors, pixel)[2] for pixel in pixels])  # the ball is orange
    assert is_red(colors).any()
    assert np.median(blue[on_ball & sight.on_plane]) > np.median(blue[on_ball & ~sight.on_plane]) + 80


def test_the_outside_of_a_region_is_grey_and_never_red(screen):
    views = views_of(shapes.cell24(), 28, Region.cap([1, -2, 0, 2], 40))
    check_plate(screen, views)
    region, outline = views.session.document.region, views.session.level.outline
    corners = np.concatenate([faces.triangles for faces in outline.solids.values()])
    assert region.contains(corners, 1e-9).all()
    assert any((faces.cap < 0).any() for faces in outline.solids.values())
    colors = colors_of(screen, views.left.picture())
    ring = [at(colors, 232 * np.array([np.cos(turn), np.sin(turn)])) for turn in np.linspace(0, 6, 60)]
    assert not is_red(np.array(ring)).any()
    assert np.ptp(np.median(ring, axis=0)) < 8 and np.median(ring) < 235


def test_beads_do_not_grow_with_a_small_region():
    def largest_bead(region):
        rods = views_of(shapes.cell24(), 28, region).left.picture().solids.rods
        return max(each.radii.max(initial=0) for each in rods)

    assert largest_bead(Region.cap([1, -2, 0, 2], 8)) < 1.3 * largest_bead(None)


def test_balls_hide_one_another_as_rays_say(screen):
    views = views_of()
    views.right.drag(np.array([70.0, 130]))  # from below
    picture, figure = views.right.picture(), views.right.figure
    colors, checked = colors_of(screen, picture), set()
    for pixel in np.random.default_rng(1).integers(-190, 190, (150, 2)) + 0.5:
        picks = [figure.pick(picture, pixel + step) for step in ([0, 0], [4, 4], [-4, 4], [4, -4], [-4, -4])]
        if all(picks) and len({pick.cap for pick in picks}) == 1:
            clearance = views.session.document.caps.clearances(picks[0].point)[picks[0].cap]
            if abs(clearance) < 1e-6:
                own, seen = figure.colors(picks[0].cap)[:3], at(colors, pixel)
                assert np.corrcoef(own, seen)[0, 1] > 0.97
                checked.add(picks[0].cap)
    assert len(checked) > 4


def test_the_sphere_on_the_left_is_the_plane_on_the_right():
    views = views_of()
    session = views.session
    assert views.right.figure.plane.heights(views.right.figure.place(session.level.point)) == pytest.approx(0)
    session.set_look(cut=0.4, tilt=30.0, roll=-50.0)
    figure, rings = views.right.figure, cutting.plane_preimage_grid(session.level, session.look)
    assert np.abs(figure.plane.heights(figure.place(rings))).max() < 1e-9
    assert angle_between(rings[-1], session.level.node.chart.pole).max() < 0.02
    rim = figure.pixels(views.right.blank(), rings[cutting.CLIP_RING])[:, :2]
    grip = figure.plane_handles(views.right.blank())[cutting.SLIDE]
    assert np.linalg.norm(rim - grip, axis=1).min() < 15


def test_turning_s3_brings_any_point_to_the_middle_and_keeps_the_way_up():
    views = views_of()
    left, hole = views.left, views.session.level.point
    left.drag(np.array([30.0, -20]), other_button=True)
    assert left.pixel_of(hole) == pytest.approx([30, -20], abs=1)
    far = -hole
    left.set_camera(left.figure.camera_around(left.blank(), far, 3))
    assert left.pixel_of(far) == pytest.approx([0, 0], abs=1e-6)
    assert np.linalg.det(left.camera.axes) == pytest.approx(1)


def test_the_selected_cap_has_its_true_size():
    views = views_of()
    views.session.select(49)
    left, caps = views.left, views.session.document.caps
    picture = left.picture()
    glass = max((mesh for mesh in picture.solids.meshes if mesh.glass), key=lambda mesh: len(mesh.corners))
    assert len(glass.corners) > 2000
    z = glass.corners[::50, 0, 2]
    before_perspective = glass.corners[::50, 0] / (1 + z * picture.perspective.inverse_distance)[:, None]
    points = left.figure._ball(left.camera).lift(picture.from_view_space(before_perspective))
    assert angle_between(points, caps.centers[49]) == pytest.approx(np.full(len(z), np.pi / 6))


def test_many_caps_thin_out_and_keep_their_holes(monkeypatch):
    monkeypatch.setattr(Session, "_trace", lambda _: None)
    views = views_of(shapes.random_centers(4, 1300), 19)
    picture, holes = views.left.picture(), views.session.analysis.survey.holes
    assert "60 of 1,300 caps are beads" in [label.text for label in picture.labels]
    assert sum(len(rods.radii) for rods in picture.solids.rods) < 4000
    assert len(holes) > 1
    assert max(len(dots.centers) for dots in picture.dots) == len(holes)


@pytest.mark.parametrize("cut_open", [False, True])
def test_the_ball_becomes_the_next_sphere_without_a_jump(screen, cut_open):
    views = views_of(cut_open=cut_open)
    session = views.session
    session.walk.go(Step((), Stage.RIM, 35))
    before = views.picture(views.right)
    session.set_look(animate=True)
    session.walk.into()
    first = views.picture(views.right)
    middle = np.s_[210:290, 230:330]
    assert np.abs(colors_of(screen, first) - colors_of(screen, before))[middle].mean() < 3
    track = []
    while views.moving:
        left, right = (views.picture(view).globe for view in views.both)
        globe, shift = (right, SIZE[0]) if right else (left, 0)
        track.append([globe.center[0] + shift, globe.radius])
        views.advance(0.05)
    assert np.abs(np.diff(track, axis=0)).max() < 60
    assert track[-1] == pytest.approx([0, views.left.picture().globe.radius], abs=1)


@pytest.mark.parametrize("cut_open", [False, True])
def test_the_pictures_do_not_hang_on_the_last_bit(cut_open):
    shaken = shapes.cell24() + 4e-16 * np.random.default_rng(5).normal(size=(24, 4))
    for one, other in zip(
        *(views_of(each, 47, None, cut_open).both for each in (shapes.cell24(), shaken)), strict=True
    ):
        assert one.camera.is_like(other.camera)
        assert [label.text for label in one.picture().labels] == [label.text for label in other.picture().labels]
