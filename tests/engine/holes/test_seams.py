"""A region has the same holes however it is cut into hulls, so the uncut region is the oracle."""

import itertools

import numpy as np
import pytest

from sphcov_gui.engine import Constellation, Region
from sphcov_gui.engine.holes import find_holes
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from tests.engine.holes.hole_cases import scattered

AXES = np.eye(4)
LATTICE = np.array(list(itertools.product((0, 1), repeat=4)))[1:]


def split_at(corners, point):
    """The simplices that have the point in place of one corner."""
    return [np.vstack([np.delete(corners, k, axis=0), point]) for k in range(len(corners))]


def halves(corners, i, j, share=0.5):
    point = share * corners[i] + (1 - share) * corners[j]
    return [np.vstack([np.delete(corners, k, axis=0), point]) for k in (i, j)]


STAR = split_at(AXES, np.ones(4))
CUTS = {
    "face to face": STAR,
    "part of a face": [*halves(STAR[0], 1, 2), *halves(STAR[1], 1, 3, 0.3), *STAR[2:]],
    "overlapping": [halves(AXES, 0, 1, 0.3)[0], halves(AXES, 0, 1, 0.6)[1], halves(AXES, 0, 1, 0.3)[1], STAR[0]],
}


def summary(caps, region):
    survey = find_holes(caps, region=region, weak_spots=False)
    assert survey.complete
    return sorted((round(hole.depth_deg, 5), hole.at_edge) for hole in survey.holes)


@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize("seed", range(3))
def test_caps_that_touch_the_edges_leave_the_same_holes_in_every_cut(cut, seed):
    centers = np.random.default_rng(seed).permutation(LATTICE)[: 9 + seed]
    caps = Constellation.from_radians(centers, np.arcsin(3**-0.5) if seed else np.pi / 6)
    assert summary(caps, Region.union(map(Region.hull, CUTS[cut]))) == summary(caps, Region.hull(AXES))


@pytest.mark.parametrize("cut", CUTS)
def test_only_holes_at_the_outer_faces_are_at_the_edge(cut):
    caps = Constellation.from_degrees(np.abs(scattered(1, 200, 4, 0).centers), 11.5)
    whole = summary(caps, Region.hull(AXES))
    assert {at_edge for _, at_edge in whole} == {False, True}
    assert summary(caps, Region.union(map(Region.hull, CUTS[cut]))) == whole


def test_hulls_that_meet_face_to_face_need_one_polytope_each(monkeypatch):
    orthants = [Region.hull(np.diag(signs)) for signs in itertools.product((1, -1), repeat=4)]
    caps, built, build = scattered(3, 40, 4, 30, 50), [], PolytopeHoles.of
    whole = summary(caps, None)

    def counted(some_caps, *args, **keywords):
        built.append(np.array_equal(some_caps.angles, caps.angles))
        return build(some_caps, *args, **keywords)

    monkeypatch.setattr(PolytopeHoles, "of", counted)
    assert summary(caps, Region.union(orthants)) == whole
    assert sum(built) == len(orthants)
