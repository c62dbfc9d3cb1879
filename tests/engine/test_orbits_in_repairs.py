"""Improve and the repairs under a symmetry. The oracle is always the plain answer for all the images."""

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, Region, deepest_point, shapes, verify
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.improve import improve
from sphcov_gui.engine.placement.moves import mover
from sphcov_gui.engine.repair import (
    add_until_covered,
    filling,
    grow_all,
    grow_border,
    move_until_covered,
    redundancy,
    redundant_caps,
)
from sphcov_gui.engine.symmetry import Symmetry
from tests.engine import oracles

FIVEFOLD = [[np.cos(0.4 * np.pi), -np.sin(0.4 * np.pi)], [np.sin(0.4 * np.pi), np.cos(0.4 * np.pi)]]
CASES = {
    "circle": (Symmetry.from_matrices([FIVEFOLD]), 6, None),
    "antipodal": (Symmetry.antipodal(3), 25, None),
    "mirrors": (Symmetry.named("m-3m"), 16, None),
    "rotations": (Symmetry.of_rotations(), 40, None),
    "cubic rotations": (Symmetry.of_rotations("O"), 16, None),
    "in a region": (Symmetry.named("D3"), 20, Region.cap([1, 2, 3], 50)),
}


@pytest.fixture(params=CASES)
def case(request):
    """Random orbits whose caps are a little too small, the question's keywords, and the verdict on all the images."""
    symmetry, n, region = CASES[request.param]
    centers = shapes.random_centers(symmetry.dimension, n, 1)
    radius = -deepest_point(Constellation.from_degrees(symmetry.images(centers), 0), region=region).margin_deg

    def verdict(caps):
        return verify(symmetry.expand(caps).caps, region=region).verdict

    return Constellation.from_degrees(centers, 0.85 * radius), {"symmetry": symmetry, "region": region}, verdict


def test_improve_reports_the_margin_of_all_the_images(case):
    caps, question, _ = case
    result = improve(caps, tries=4, **question)
    images = question["symmetry"].expand(Constellation.from_radians(result.centers, caps.angles)).caps
    assert result.centers.shape == caps.centers.shape and result.start_margin_deg < 0 < result.margin_deg
    assert deepest_point(images, region=question["region"]).margin_deg == pytest.approx(result.margin_deg, abs=1e-7)


def test_growing_and_moving_cover_with_whole_orbits(case):
    caps, question, verdict = case
    grown, moved = grow_all(caps, **question), move_until_covered(caps, **question)
    assert verdict(grown) == verdict(moved) == "covered" and verdict(grown.grown(-1e-5)) == "uncovered"
    for hole in find_holes(caps, **question).holes[:2]:
        wider = grow_border(caps, hole, **question)
        assert question["symmetry"].depth(wider, hole.point) < 0
        assert np.degrees(wider.angles - caps.angles).max() < hole.depth_deg + 1.01e-4


@pytest.mark.parametrize("few_images", [0, 10**6])
def test_every_added_orbit_is_needed(case, few_images, monkeypatch):
    caps, question, verdict = case
    monkeypatch.setattr(filling, "_MOST_IMAGES_WITHOUT_ZONE", few_images)
    repaired = add_until_covered(caps.grown(-0.2 * caps.angles[0]), **question)
    assert verdict(repaired) == "covered" and len(repaired) > len(caps)
    for row in range(len(caps), len(repaired))[:8]:
        assert verdict(repaired.subset(np.arange(len(repaired)) != row)) != "covered"


def test_an_orbit_is_redundant_when_the_others_still_cover(case, monkeypatch):
    caps, question, verdict = case
    caps, rows = caps.grown(0.19 * caps.angles[0]), np.arange(len(caps))
    expected = tuple(row for row in rows if verdict(caps.subset(rows != row)) == "covered")
    assert 0 < len(expected) < len(caps) and redundant_caps(caps, **question) == expected
    monkeypatch.setattr(redundancy, "_WORTH_COMPILING", 0)
    assert redundant_caps(caps, **question) == expected


def test_the_images_of_a_cap_do_not_make_it_redundant():
    assert redundant_caps(Constellation.from_degrees([[0, 0, 1]], 20), symmetry=Symmetry.named("C6")) == ()


def test_centres_on_axes_and_mirrors_stay_there():
    symmetry = Symmetry.named("4/mmm")
    centers = np.vstack([[0, 0, 1], [1, 0, 2], shapes.random_centers(3, 3)])
    result = improve(Constellation.from_degrees(centers, 15), symmetry=symmetry, tries=20)
    assert result.margin_deg > result.start_margin_deg
    assert np.abs(result.centers[0]) == pytest.approx([0, 0, 1]) and result.centers[1, 1] == pytest.approx(0)


def test_probes_improve_orbits_where_no_hull_is_affordable(monkeypatch):
    monkeypatch.setattr(mover, "_MOST_FACETS_LOW", 0)
    symmetry, radii = Symmetry.of_rotations("O"), []
    caps = Constellation.from_degrees(shapes.random_centers(4, 20), 0)
    result = improve(caps, symmetry=symmetry, tries=5, on_step=lambda _, margin: radii.append(-margin))
    assert len(radii) > 1 and radii[-1] == pytest.approx(
        np.degrees(oracles.hull_radius(symmetry.images(result.centers)))
    )
