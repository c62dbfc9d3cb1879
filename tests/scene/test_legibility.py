"""Labels, overlaps and very many caps stay readable."""

from itertools import combinations

import numpy as np

from sphcov_gui.engine import Constellation, shapes
from sphcov_gui.engine.recursion import poles
from sphcov_gui.model import analysis
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session, Source
from sphcov_gui.scene.colors import cap_colors
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.drawing.paint import passes, tiny_caps
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.theme import LIGHT
from sphcov_gui.scene.views import Views


def drawn(picture):
    with Offscreen() as screen:
        return np.array(screen.image(picture), dtype=float) / 255


def views_of(centers, degrees):
    session = Session()
    session.set_look(animate=False, labels=False)
    views = Views(session)
    session.open(Document.of(centers, degrees), Source())
    return views


def test_a_label_hides_only_what_is_close_to_its_letters():
    picture = Picture((200, 100), Camera(), LIGHT)
    picture.fill([[-100, -50], [100, -50], [100, 50], [-100, 50]], LIGHT.caps[0])
    picture.label("l      l", (0, 0), size=30)
    row = drawn(picture)[50]
    ink = np.flatnonzero(row.max(axis=1) < 0.3)
    assert np.allclose(row[100], LIGHT.caps[0, :3], atol=0.01) and row[ink[0] - 2].min() > 0.8


def test_numbers_keep_apart_on_the_satellites_plane():
    session = Session()
    views = Views(session)
    next(example for example in examples() if example.file == "satellites.csv").open_in(session)
    views.finish()
    numbers = [label for label in views.right.picture().labels if "°" not in label.text]
    assert 8 < len(numbers) < 30
    assert all(abs(a.x - b.x) > 20 or abs(a.y - b.y) > 23 for a, b in combinations(numbers, 2))


def test_an_overlap_of_opposite_hues_keeps_one_of_them():
    views = views_of([[0.3, 0, 1], [-0.3, 0, 1], [0, 0, -1]], [30, 31, 170])
    views.session.palette.fix(views.session.document, np.array([0, 1, 2]))
    views.fly_to(np.array([0, 0, 1.0]), 0.5)
    x, y = views.right.pixel_of(np.array([0, 0, 1.0]))
    color = drawn(views.right.picture())[round(240 - y), round(240 + x)]
    blue = cap_colors(views.session, 0)[:3]
    assert np.corrcoef(color, blue)[0, 1] > 0.95 and np.ptp(color) > 0.15


def test_tiny_caps_are_merged_and_an_empty_half_stays_red(monkeypatch):
    centers = shapes.fibonacci(40_000)
    monkeypatch.setattr(analysis, "MOST_SURVEYED", 1000)
    monkeypatch.setattr(tiny_caps, "MOST_PAINTED", 1000)
    views = views_of(centers[centers[:, 0] > 0], 0.85)
    views.left.size = (180.0, 180.0)
    views.left.set_camera(Camera(span=1.1))
    picture = views.left.picture()
    assert sum(len(each.corners) for each in passes.shader_passes(picture.globe, picture)[0].values()) < 4000
    pixels = drawn(picture)[60:120]
    is_red = pixels[..., 0] > 2 * pixels[..., 2]
    assert is_red[:, 40:75].mean() > 0.9 and not is_red[:, 105:140].any()


def test_the_holes_of_very_many_caps_are_listed_only_on_request(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_SURVEYED", 11)
    session = views_of(shapes.icosahedron(), 37).session
    assert (
        session.analysis.verdict == "uncovered" and session.analysis.selected_hole and session.analysis.survey is None
    )
    session.analysis.want_survey()
    assert len(session.analysis.survey.holes) == 20
    session.set_angle(36)
    assert session.analysis.survey is None and session.analysis.survey_waits


def test_among_many_caps_the_pole_is_the_same_as_if_all_were_measured(monkeypatch):
    rng = np.random.default_rng(0)
    caps = Constellation.from_degrees(rng.normal(size=(6000, 3)), rng.uniform(0.5, 3, 6000))
    foci = shapes.fibonacci(8)
    quick = [poles.choose_pole(caps, focus) for focus in foci]
    monkeypatch.setattr(poles, "_MOST_UNFILTERED_CAPS", np.inf)
    assert np.array_equal(quick, [poles.choose_pole(caps, focus) for focus in foci])
