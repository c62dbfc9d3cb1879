"""The sphere and the plane: what they first show, which way is up, and that marks and numbers are where they say."""

import re

import numpy as np
import pytest

from sphcov_gui.engine import Region, shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.look import Coloring
from sphcov_gui.scene.parts import grid
from tests.scene.parts.pictures import EARTH, SKY, dome, fields, opened, texts

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
NORTH = np.array([0.0, 0, 1])


def north_on_screen(view):
    point = view.pick(np.zeros(2)).point
    step = NORTH - point[2] * point
    way = view.pixel_of(point + 1e-7 * step) - view.pixel_of(point - 1e-7 * step)
    return way / np.linalg.norm(way)


@pytest.mark.parametrize("document", [fields(350, 5, 1.6), fields(150, -60, 0.01, 20), fields(170, 70, 0.5)])
def test_a_patch_opens_in_both_views_with_north_up(document):
    for view in opened(document).both:
        pixels = view.figure.pixels(view.blank(), document.centers)[:, :2]
        assert view.figure.in_sight(view.blank(), document.centers).all() and view.blank().shows(pixels).all()
        assert np.ptp(pixels, axis=0).max() > 0.7 * view.size[0]
        assert north_on_screen(view) == pytest.approx([0, 1], abs=0.02)


def test_a_dome_opens_from_above_and_to_one_side():
    views = opened(dome())
    assert views.left.figure.in_sight(views.left.blank(), views.session.document.centers).mean() > 0.6
    assert views.left.camera.axes[1] @ NORTH > 0.5
    assert all(views.right.blank().shows(views.right.pixel_of(center)) for center in views.session.document.centers)


def test_a_small_region_is_framed_however_far_the_caps_reach():
    views = opened(Document.of(shapes.fibonacci(200), 10, terms=EARTH), Region.box((-10, 30), (35, 60)))
    corners = EARTH.from_pair([[-10, 35], [30, 35], [30, 60], [-10, 60]])
    for view in views.both:
        pixels = np.array([view.pixel_of(corner) for corner in corners])
        assert view.blank().shows(pixels).all() and np.ptp(pixels, axis=0).max() > 0.4 * view.size[0]


def test_north_stays_up_through_drags_and_zooms():
    view = opened(Document.of(shapes.fibonacci(60), 19, terms=EARTH)).left
    for by in np.random.default_rng(0).normal(size=(30, 2)) * 200:
        view.drag(by)
        assert view.camera.axes[0] @ NORTH == pytest.approx(0, abs=1e-9) and view.camera.axes[1] @ NORTH > 0
    view.set_camera(view.figure.camera_around(view.blank(), EARTH.from_pair([40, 30]), 1.0))
    pixel = np.array([90.0, 60])
    held = view.pick(pixel).point
    for _ in range(12):
        view.zoom(pixel, 1.3)
    assert view.pixel_of(held) == pytest.approx(pixel, abs=1)
    assert north_on_screen(view) == pytest.approx([0, 1], abs=1e-6)
    view.drag(np.array([-20.0, 10]))
    assert view.pixel_of(held) - pixel == pytest.approx([-20, 10], abs=1.5)


@pytest.mark.parametrize("document", [fields(350, 5, 1.6), fields(150, -60, 0.01)])
@pytest.mark.parametrize("on_map", [False, True])
def test_the_grids_labels_say_where_they_are(document, on_map):
    views = opened(document, map=on_map, labels=False)
    views.fly_to(document.enclosing_cap.middle, 1.3 * document.enclosing_cap.radians)
    for view in views.both:
        found = [0, 0]
        for label in view.picture().labels:
            match = re.fullmatch(r"(RA |Dec )?([+−]?)([\d.]+)°", label.text)
            if match and not label.bold:  # the scale bar's is bold
                value, pixel = float(match[3]) * (-1 if match[2] == "−" else 1), np.array([label.x, label.y])
                ra, dec = SKY.to_pair(view.pick(pixel).point)
                is_near = [
                    np.linalg.norm(view.pixel_of(on) - pixel) < 16 for on in SKY.from_pair([[value, dec], [ra, value]])
                ]
                assert any(is_near), label
                found[is_near.index(True)] += 1
        assert min(found) >= 2 and any(text.startswith("RA ") for text in texts(view))


def test_longitudes_and_latitudes_are_written_as_on_a_globe():
    said = [grid.degrees_text(EARTH, *each) for each in [(0, -30, 30), (0, -180, 30), (1, -0.25, 0.05), (1, 1e-15, 5)]]
    assert said == ["30°W", "180°", "0.25°S", "0°"]


@pytest.mark.parametrize("large", [False, True])
def test_nothing_hidden_is_drawn_over_the_globe(large):
    views = opened("one_hole.csv", large=large)
    view, hole = views.left, views.session.level.point
    views.session.set_probe(hole)
    for aside in np.vstack([np.zeros(3), 0.7 * shapes.octahedron()]):
        toward = aside - hole
        view.set_camera(view.camera.facing(toward / np.linalg.norm(toward)))
        picture = view.picture()
        told = [label for label in picture.labels if re.match("hole|probe", label.text, re.IGNORECASE)]
        assert len(told) == 2 and all(re.search("behind|round the back", label.text) for label in told)
        assert all(np.hypot(label.x, label.y) > picture.scale for label in told)
        on_globe = [dot for dots in picture.dots for dot in dots.centers if np.hypot(*dot[:2]) < picture.scale]
        assert len(on_globe) == view.figure.in_sight(picture, views.session.pole)


def test_a_hole_off_the_section_is_told_of_and_not_marked():
    views = opened("cell24_42.csv", whole=False, section=0.6)
    assert "Hole: not in this section" in texts(views.left) and "hole" not in texts(views.left)


@pytest.mark.parametrize("seed", range(4))
def test_a_number_stands_in_its_own_cap_and_in_no_other_if_it_can(seed):
    rng = np.random.default_rng(seed)
    document = Document.of(rng.normal(size=(16, 3)), rng.uniform(12, 50, 16))
    views, caps, samples = opened(document, map=seed == 3), document.caps, shapes.fibonacci(3000)
    holds = samples @ caps.centers.T >= np.cos(caps.angles)
    alone_share = (holds & (holds.sum(axis=1) == 1)[:, None]).sum(axis=0) / holds.sum(axis=0)
    for view in views.both:
        numbered = [label for label in view.picture().labels if label.text.isdigit()]
        assert len(numbered) >= 2
        for label in numbered:
            row, point = int(label.text) - 1, view.pick(np.array([label.x, label.y])).point
            holders = np.flatnonzero(caps.clearances(point) <= 0)
            assert holders[np.argmax(caps.centers[holders] @ point)] == row
            if alone_share[row] > 0.6 and "svg" in view.kind.exports:
                assert holders.tolist() == [row]


def test_a_number_leaves_a_centre_that_another_cap_covers():
    views = opened(Document.of([[1, 0, 0], [1, 0.1, 0], [-1, 0, 0]], [50, 14, 100]))
    views.fly_to(np.eye(3)[0], 1.1)
    numbered = [label for label in views.left.picture().labels if label.text.isdigit()]
    at = {label.text: views.left.pick(np.array([label.x, label.y])).point for label in numbered}
    assert (views.session.document.caps.clearances(at["1"]) <= 0).tolist() == [True, False, False]
    assert views.session.document.caps.clearances(at["2"])[1] < 0


def test_among_crowded_caps_a_number_stands_on_its_own_colour():
    rng = np.random.default_rng(0)
    document = Document.of(rng.normal(size=(40, 3)), rng.uniform(55, 85, 40))
    view = opened(document).left
    numbered = [label for label in view.picture().labels if label.text.isdigit()]
    assert len(numbered) > 3 and any("rims are hidden" in text for text in texts(view))
    for label in numbered:
        point = view.pick(np.array([label.x, label.y])).point
        assert np.argmin(document.caps.clearances(point)) == int(label.text) - 1


def test_caps_have_their_labels_where_there_is_room():
    views = opened(fields(350, 5, 1.6))
    views.fly_to(views.session.document.centers[55], np.radians(4))
    assert all("56 (F55)" in texts(view) for view in views.both)


def test_the_edges_of_a_region_are_rims_once_the_recursion_starts():
    views = opened(fields(350, 5, 1.6), Region.box((355, 10), (8, 20)))
    assert not any("edge" in text for text in texts(views.right))
    views.session.walk.forward()
    assert {f"edge {k}" for k in range(1, 5)} <= set(texts(views.right))


@pytest.mark.parametrize("d", [2, 3])
def test_the_legend_has_the_exact_shares(d):
    # Two hemispheres at right angles leave a quarter bare, and cover a quarter twice.
    views = opened(Document.of(np.eye(d)[:2], 90), coloring=Coloring.COUNT)
    for view in views.both:
        legend = view.figure.legend(view.blank())
        assert [(cell.name, cell.share) for cell in legend.swatches] == [("0", "25%"), ("1", "50%"), ("2", "25%")]
        assert [legend.count_at((box[:2] + box[2:]) / 2) for box in legend.boxes()] == [0, 1, 2]
        assert "50%" in texts(view)


def test_a_legend_of_many_counts_fits_the_view_and_loses_no_share():
    view = opened(Document.of(shapes.random_centers(3, 90, 1), 55), coloring=Coloring.COUNT, large=True).left
    legend, overlap = view.figure.legend(view.blank()), view.figure.session.analysis.overlap
    assert legend.boxes()[0, 0] > -view.size[0] / 2 and legend.swatches[0].name == str(overlap.least)
    assert sum(float(cell.share[:-1].replace("−", "-")) for cell in legend.swatches) == pytest.approx(100, abs=0.3)


def test_the_last_bits_of_the_centres_move_no_label_or_camera():
    rng = np.random.default_rng(0)
    for document in (dome(), Document.of(shapes.octahedron(), 50), Document.of(shapes.polygon(8), 50)):
        seen = []
        for _ in range(4):
            shake = rng.integers(-3, 4, document.centers.shape) * np.finfo(float).eps / 2
            views = opened(document.with_values(slice(None), centers=document.centers + shake))
            labels = [label for view in views.both for label in view.picture().labels]
            seen.append(([label.text for label in labels], np.array([(label.x, label.y) for label in labels])))
        for names, places in seen[1:]:
            assert names == seen[0][0] and places == pytest.approx(seen[0][1], abs=0.01)
