"""The map as a left view. What OpenGL paints on it is tested in `test_drawing.py`."""

import io

import numpy as np
import pytest
from PIL import Image

from sphcov_gui.engine import Constellation, Region, shapes
from sphcov_gui.model.document import Document
from sphcov_gui.scene.drawing.vector import vector_art
from sphcov_gui.scene.output import export
from sphcov_gui.scene.parts import grid
from sphcov_gui.scene.parts.curves import CircleArcs
from tests.scene.parts.pictures import EARTH, SKY, check_pixels, fields, opened, texts

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def scattered(terms=None, seed=0):
    rng = np.random.default_rng(seed)
    return Document.of(np.vstack([shapes.octahedron(), rng.normal(size=(10, 3))]), rng.uniform(2, 45, 16), terms=terms)


@pytest.mark.parametrize(("terms", "east"), [(EARTH, 1), (SKY, -1)])
def test_the_whole_sphere_shows_and_east_is_to_the_left_on_the_sky(terms, east):
    view = opened(scattered(terms), map=True).left
    assert np.sign(view.pixel_of(terms.from_pair([50, 20]))).tolist() == [east, 1]
    for point in shapes.fibonacci(50):
        assert view.blank().shows(view.pixel_of(point))
        assert view.pick(view.pixel_of(point)).point == pytest.approx(point, abs=1e-9)
    assert view.pick(np.array(view.size) * 0.45) is None


def test_the_seam_keeps_clear_of_a_patch():
    document = fields(172, 0, 1.0)
    view = opened(document, map=True).left
    assert max(abs(view.pixel_of(center)[0]) for center in document.centers) < 0.1 * view.size[0]


def test_the_scale_bar_is_true_where_the_map_is_sheared():
    views = opened(scattered(EARTH), map=True)
    views.fly_to(EARTH.from_pair([140, 50]), 1e-4)
    picture = views.left.picture()
    kilometres = float(next(label.text for label in picture.labels if label.text.endswith(" km")).split()[0])
    bar = next(lines.ends for lines in picture.lines if len(lines.ends) == 3 and lines.width == 2)
    ends = [views.left.pick(pixel).point for pixel in bar[1, :, :2]]
    assert np.linalg.norm(ends[0] - ends[1]) * EARTH.body_radius == pytest.approx(kilometres, rel=1e-3)


def test_no_line_leaps_across_the_map():
    view = opened(scattered(), map=True).left
    projection = view.figure.projection(view.blank())
    rims = CircleArcs.on_rims(Constellation.from_degrees(np.vstack([shapes.octahedron(), [[-1, 0.1, 0.9]]]), 90))
    for arcs in (rims, grid.lines(np.array([0.0, 180]), np.array([-80.0, 0]))):
        chords, which = projection.trace(arcs)
        assert set(which) == set(range(len(arcs)))
        middles = projection.surface.points_at(chords[..., :2].mean(axis=1))
        axes = np.cross(arcs.u, arcs.v)[which]
        off_circle = np.sum((middles - arcs.middle[which]) * axes, axis=1) / np.linalg.norm(axes, axis=1)
        assert np.abs(off_circle).max() * projection.scale < 0.5
    on_seam = chords[which == 1][..., 0]
    assert on_seam.min() == pytest.approx(-on_seam.max()) and on_seam.max() > 0.45 * view.size[0]


def test_show_the_hole_and_the_wheel_work_as_on_the_globe():
    views = opened("pinhole.csv", map=True)
    view, level = views.left, views.session.level
    views.session.zoom_to_hole()
    assert view.pixel_of(level.point) == pytest.approx([0, 0], abs=1e-3)
    assert 40 < views.session.level.focus_radius * view.blank().scale < 230 and "hole" in texts(view)
    views.reset()
    held = view.pick(np.array([80.0, 30])).point
    view.zoom(np.array([80.0, 30]), 500)
    assert view.pixel_of(held) == pytest.approx([80, 30])


@pytest.mark.parametrize("on_map", [True, False])
def test_vector_art_is_red_and_grey_in_the_same_places(on_map):
    views = opened(scattered(SKY), Region.box((100, 290), (-50, 70)), size=(400, 300), map=on_map)

    def drawn(picture):
        return Image.open(io.BytesIO(vector_art([picture], "png"))).convert("RGB")

    assert min(check_pixels(drawn, views.left if on_map else views.right).values()) > 20


def test_it_is_saved_as_shapes_and_text():
    frame = export.flat_frame(opened(scattered(EARTH), map=True), "left")
    svg, pdf = export.vector(frame, "svg").decode(), export.vector(frame, "pdf")
    assert "<image" not in svg and "0°N<" in svg and svg.count("<path") > 32
    assert pdf.startswith(b"%PDF") and b"/Subtype /Image" not in pdf
