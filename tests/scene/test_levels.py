"""The path through the recursion, and its small drawings."""

from itertools import pairwise

import numpy as np
import pytest
from matplotlib.path import Path
from PIL import Image

from sphcov_gui.cli import main
from sphcov_gui.engine import Monitor, shapes
from sphcov_gui.model.document import Document
from sphcov_gui.model.examples import examples
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.walk.path import PathRequest
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene.levels import spheres
from sphcov_gui.scene.levels.pictures import ThumbnailStyle, _content, level_thumbnails


def opened(centers, degrees):
    session = Session()
    session.open(Document.of(centers, degrees), Source())
    return session


def example(name):
    session = Session()
    next(each for each in examples() if each.file == f"{name}.csv").open_in(session)
    return session


def levels_of(session, rims=()):
    return PathRequest.of(session, rims).levels(Monitor())


def is_red(thumbnail, pixels):
    """Whether the last opaque shape that is painted at each pixel has the colour of holes."""
    red = np.zeros(len(pixels), dtype=bool)
    for shape in thumbnail.shapes:
        if shape.fill is not None and shape.fill[3] == 1:
            inside = np.logical_xor.reduce([Path(ring).contains_points(pixels) for ring in shape.rings])
            red[inside] = np.array_equal(shape.fill, thumbnail.theme.hole)
    return red


@pytest.mark.parametrize("rims", [(), (49,), (62, 49)])
def test_the_point_of_the_gap_is_carried_up_onto_the_rims_of_the_path(rims):
    session = example("four_D_85")
    levels = levels_of(session, rims)
    path = levels[-1].node.path
    assert [level.node.dimension for level in levels] == [4, 3, 2] and path[: len(rims)] == rims
    clearances = session.document.caps.clearances(levels[0].point)
    assert np.abs(clearances[list(path)]).max() < 1e-8 and clearances.min() > -1e-8

    # The point lies in the same direction on the outlined rim of each image as on the next level's sphere.
    thumbnails = level_thumbnails(levels, ThumbnailStyle.of(session), 100)
    for (_, image), (sphere, _) in pairwise(thumbnails):
        assert image.point / np.linalg.norm(image.point) == pytest.approx(sphere.point / np.linalg.norm(sphere.point))


@pytest.mark.parametrize("degrees", [68, 71])
def test_eight_dimensions_go_down_to_the_line_whether_covered_or_not(degrees):
    session = opened(shapes.cross_polytope(8), degrees)
    levels = levels_of(session)
    assert [level.node.dimension for level in levels] == [8, 7, 6, 5, 4, 3, 2]
    for pair in level_thumbnails(levels, ThumbnailStyle.of(session), 60):
        assert [thumbnail.point is not None for thumbnail in pair] == [degrees == 68] * 2


def test_a_covered_rim_of_a_failing_sphere_has_no_uncovered_point():
    levels = levels_of(example("four_D_85"), (0,))
    assert [level.covered for level in levels] == [False, True, True]
    assert not any(level.is_uncovered_point for level in levels)


@pytest.mark.parametrize("seed", range(6))
def test_the_small_globe_is_red_exactly_where_no_cap_covers(seed):
    random = np.random.default_rng(seed)
    session = opened(random.normal(size=(7, 3)), [*random.uniform(25, 45, 6), 100])
    levels, style = levels_of(session), ThumbnailStyle.of(session)
    globe = level_thumbnails(levels, style, 200)[0][0]
    flat = random.uniform(-0.68, 0.68, (400, 2))
    points = np.column_stack([flat, np.sqrt(1 - np.sum(flat**2, axis=1))])
    points = points @ spheres.globe_axes(_content(levels[0], [], style))
    depths = np.array([session.document.caps.depth(point) for point in points])
    is_clear = (np.abs(depths) > 0.02) & (np.linalg.norm(94 * flat - globe.point, axis=1) > 9)
    assert np.sum(is_red(globe, 94 * flat)[is_clear] != (depths > 0)[is_clear]) <= 1  # the pole's dot may hide one


@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
@pytest.mark.parametrize(("count", "degrees"), [(0, 30), (1, 0), (1, 30), (1, 180), (2, 90), (3, 1e-6), (3, 170)])
def test_degenerate_constellations_are_drawn(dimension, count, degrees):
    axes = np.eye(dimension)
    session = opened(np.array([axes[0], -axes[0], axes[1]])[:count], degrees)
    for pair in level_thumbnails(levels_of(session), ThumbnailStyle.of(session), 100):
        assert pair[0].shapes
        assert all(np.isfinite(ring).all() for thumbnail in pair for shape in thumbnail.shapes for ring in shape.rings)


def test_render_writes_the_levels_as_vector_art_or_pixels(tmp_path, capsys):
    def render(name):
        return main(["render", str(ASSETS / "examples" / "four_D_85.csv"), "--levels", "-o", str(tmp_path / name)])

    assert [render(f"a.{kind}") for kind in ("svg", "pdf", "png", "gif")] == [0, 0, 0, 2]
    assert "one still figure" in capsys.readouterr().err
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert "rim of 36" in svg and "gap, enlarged" in svg and "<image" not in svg
    assert b"/Subtype /Image" not in (tmp_path / "a.pdf").read_bytes()
    assert Image.open(tmp_path / "a.png").width > 1400
