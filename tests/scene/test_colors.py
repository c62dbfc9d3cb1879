import numpy as np
import pytest
from scipy.spatial import KDTree

from sphcov_gui.engine import shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.lessons.reading import read_lesson
from sphcov_gui.model.session import Session, Source
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene import colors
from sphcov_gui.scene.theme import DARK, LIGHT, least_differences


def opened(centers, degrees):
    session = Session()
    session.open(Document.of(centers, degrees), Source())
    return session


def fresh_places(centers, radians):
    return colors.assign_palette_indices(centers, np.full(len(centers), radians), np.full(len(centers), -1))


def overlapping(centers, radians):
    return KDTree(centers).query_pairs(2 * np.sin(radians), output_type="ndarray").T


@pytest.mark.parametrize("count", [40, 700, 20_000])
def test_caps_that_overlap_differ(count):
    centers, radians = shapes.fibonacci(count), 2.8 / np.sqrt(count)
    first, second = fresh_places(centers, radians)[overlapping(centers, radians)]
    assert len(first) > 2 * count and not np.any(first == second)


def test_caps_whose_many_neighbours_all_tie_still_use_the_whole_palette():
    counts = np.bincount(fresh_places(shapes.e8_roots(), np.radians(44)), minlength=len(LIGHT.caps))
    assert counts.min() > counts.max() / 2


def test_overlapping_caps_seldom_look_alike_to_the_colour_blind():
    centers = shapes.fibonacci(300)
    pairs = overlapping(centers, 0.16)
    for theme in (LIGHT, DARK):
        alike = least_differences(theme.caps) < 0.12
        by_chance = alike[~np.eye(len(alike), dtype=bool)].mean()
        assert alike[*fresh_places(centers, 0.16)[pairs]].mean() < by_chance / 2


@pytest.mark.parametrize("file", ["four_D_85.csv", "cell24_42.csv", "cross5_61.csv", "one_hole.csv"])
def test_the_arcs_of_the_failing_circle_differ(file):
    session = Session()
    next(example for example in examples() if example.file == file).open_in(session)
    leaf = session.tree.failure
    shown = colors.cap_colors(session, [*leaf.path, *leaf.numbers])
    assert len(np.unique(shown, axis=0)) == len(shown) > 4
    around = colors.cap_colors(session, session.analysis.finding.nearest[:4])
    assert least_differences(around)[~np.eye(len(around), dtype=bool)].min() > 0.2


def test_colours_stay_through_edits_and_in_copies():
    session = opened(shapes.fibonacci(60), 18)
    before = colors.palette_indices(session)
    session.set_angle(40)
    assert np.array_equal(colors.palette_indices(session), before)
    session.edit(session.document.with_cap(3, center=session.document.centers[50] + 0.01), "move")
    assert np.array_equal(colors.palette_indices(session), before)
    session.edit(session.document.without([7]), "delete")
    assert np.array_equal(colors.palette_indices(session), np.delete(before, 7))
    assert np.array_equal(colors.palette_indices(session.copy(InlineRunner())), np.delete(before, 7))
    session.undo()
    assert np.array_equal(colors.palette_indices(session), before)


def test_a_new_cap_differs_from_its_neighbours():
    session = opened(shapes.fibonacci(60), 18)
    before, point = colors.palette_indices(session), session.analysis.deepest.point
    near = session.document.caps.clearances(point) < np.radians(18)
    session.edit(session.document.added(point[None], 18), "add")
    after = colors.palette_indices(session)
    assert np.array_equal(after[:-1], before) and after[-1] not in before[near]


@pytest.mark.parametrize("centers", [shapes.icosahedron(), shapes.cross_polytope(8), shapes.cube(6)])
def test_the_last_bits_of_the_centres_change_no_colour(centers):
    rng = np.random.default_rng(0)
    for _ in range(3):
        shaken = centers + rng.integers(-4, 5, centers.shape) * np.finfo(float).eps
        assert np.array_equal(fresh_places(shaken, 0.7), fresh_places(centers, 0.7))


def test_no_cap_is_red_or_grey():
    for theme in (LIGHT, DARK):
        assert np.linalg.norm(theme.caps - theme.hole, axis=1).min() > 0.3
        assert np.ptp(theme.caps[:, :3], axis=1).min() > 0.25


def test_colours_stay_from_page_to_page_of_a_lesson():
    lesson, session = read_lesson(ASSETS / "lessons" / "8_steiner.toml"), Session()
    session.set_in_lesson(True)
    seen = set()
    for stage in (lesson.pages[0].opening, lesson.pages[0].answer, lesson.pages[1].opening):
        stage.setup.apply_to(session, lesson.title)
        seen.add(tuple(colors.palette_indices(session)))
    assert len(seen) == 1
