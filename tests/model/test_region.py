import json

import numpy as np
import pytest

from sphcov_gui.engine import Region
from sphcov_gui.formats import ReadError, Reading, Terms
from sphcov_gui.formats.regions import parse_region
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing.region_drag import RegionDrag
from sphcov_gui.model.examples import examples
from sphcov_gui.model.look import Coloring
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.storage.project import open_project, read_project, save_project
from sphcov_gui.model.suggestion import find_enclosing_cap, suggest
from sphcov_gui.model.text import captions, region_words
from sphcov_gui.model.text.banner import banner

EARTH = Terms("lon-lat")
OCTAHEDRON = np.vstack([np.eye(3), -np.eye(3)])
RING = EARTH.from_pair([[lon, 0] for lon in range(0, 360, 30)])


def opened(centers, degrees, terms=EARTH):
    session = Session()
    session.open(Document.of(centers, degrees, terms=terms), Source())
    return session


def scattered(count, dimension, seed):
    centers = np.random.default_rng(seed).normal(size=(count, dimension))
    return centers / np.linalg.norm(centers, axis=1, keepdims=True)


def test_the_verdict_follows_the_region_through_edits_and_undo():
    session = opened(RING, 20)
    session.set_region(Region.box(lat=(-10, 10)))
    radius = np.degrees(np.arccos(np.cos(np.radians(10)) * np.cos(np.radians(15))))
    assert session.analysis.covering_radius_deg == pytest.approx(radius)
    assert banner(session)[0] == "COVERED" and "region (lat −10° to 10°)" in banner(session)[1]
    session.set_angle(17)
    assert len(session.analysis.survey.holes) == 24 and all(hole.at_edge for hole in session.analysis.listed_holes)
    session.undo()
    session.undo()
    assert session.document.region is None and session.analysis.covering_radius_deg == pytest.approx(90)
    with pytest.raises(ValueError, match="dimension 4"):
        session.set_region(Region.cap([1, 0, 0, 0], 10))
    assert session.history.undo_name is None


@pytest.mark.parametrize(
    ("dimension", "texts"),
    [(2, ["cap=1,0:70"]), (3, ["lat=-30:40,lon=20:300"]), (3, ["lat=40:50", "cap=0,0,-1:25"]), (4, ["cap=1,2,0,2:60"])],
)
def test_the_steps_lead_along_the_regions_edges_to_an_uncovered_point_of_it(tmp_path, dimension, texts):
    session = opened(scattered(9, dimension, 1), 12, Terms())
    session.edit(session.document.with_cap(8, enabled=False), "switch off")
    session.set_region(parse_region(texts, session.document.centers))
    said = []
    for hole in session.analysis.listed_holes:
        session.select_hole(hole)
        for step in session.walk.route:
            session.walk.go(step)
            said += [captions.caption(session.level), *captions.breadcrumbs(session.level)]
        save_project(tmp_path / "a.sphcov", session.document, session.view_state())
        assert read_project(tmp_path / "a.sphcov").view_state.step == session.walk.step
        point = session.level.point
        assert session.document.region.contains(point) and session.document.caps.depth(point) > 0
    assert not any("cap 9" in text.lower() or "cap 10" in text.lower() for text in said)
    assert dimension != 3 or any("Edge" in text for text in said)


def test_a_fitted_angle_is_fitted_afresh_as_part_of_the_same_step_and_a_typed_one_stays():
    session = Session()
    session.open_reading(Reading(RING, None, ("",) * 12), "ring")
    assert session.document.angle == 90.1
    session.set_region(Region.box(lat=(-10, 10)))
    assert session.document.angle == 18 and not session.source.notes
    session.undo()
    assert session.document.angle == 90.1 and not session.modified
    session.set_angle(25)
    session.set_region(Region.box(lat=(-10, 10)))
    assert session.document.angle == 25


def test_the_overlap_is_of_the_region_and_is_worked_out_only_for_its_colouring():
    session = opened([[0, 0, 1], [0, 0, 1]], [90, 60])
    assert session.analysis.overlap is None
    session.set_look(coloring=Coloring.COUNT)
    assert list(session.analysis.overlap.shares) == pytest.approx([0.5, 0.25, 0.25])
    session.set_region(Region.box(lat=(0, 90)))
    assert list(session.analysis.overlap.shares) == pytest.approx([0, 0.5, 0.5])


def test_a_project_keeps_the_region_and_the_terms_and_needs_version_2_only_for_a_region(tmp_path):
    path, session, again = tmp_path / "a.sphcov", opened(RING, 20, Terms("ra-dec", "arcmin")), Session()
    save_project(path, session.document, session.view_state())
    assert json.loads(path.read_text())["version"] == 1
    session.set_region(parse_region(["ra=350:40,dec=-5:5", "polygon=0,0:20,0:10,5:10,20"], RING))
    save_project(path, session.document, session.view_state())
    open_project(again, path)
    assert (again.document.region, again.document.terms) == (session.document.region, session.document.terms)
    assert banner(again) == banner(session)
    found = json.loads(path.read_text())
    assert found["version"] == 2
    path.write_text(json.dumps(found | {"region": Region.cap([1, 0], 5).to_json()}))
    with pytest.raises(ReadError, match=r'"region".*dimension 2'):
        read_project(path)


@pytest.mark.parametrize(
    ("terms", "region", "name"),
    [
        (EARTH, Region.box((170, -170), (-20, 20)), "lat −20° to 20°, lon 170° to −170°"),
        (Terms("ra-dec"), Region.box((342, 14), (2, 23)), "RA 342° to 14°, Dec 2° to 23°"),
        (Terms("az-polar"), Region.box(lat=(0, 90)), "el 0° to 90°"),
        (Terms("lon-lat", "km", 180 / np.pi), Region.cap([0, 1, 1], 5), "within 5 km of lat 45°, lon 90°"),
        (Terms(), Region.cap([1, -2, 0, 2], 20), "within 20° of (1, −2, 0, 2)"),
    ],
)
def test_a_region_is_named_in_the_users_terms(terms, region, name):
    assert region_words.region_name(region, terms) == name


def test_a_dragged_box_goes_the_way_the_hand_went_and_is_one_step():
    session = opened(RING, 20)
    drag = RegionDrag(session, EARTH.from_pair([150.2, 10.1]), as_box=True, adding=False)
    for lon in (170, -120, -40, 20.3):
        drag.move(EARTH.from_pair([lon, -30.2]), 0.3)
    assert session.document.region == Region.box((150, 20), (-30, 10))
    RegionDrag(session, EARTH.from_pair([0, 90]), as_box=False, adding=True).move(EARTH.from_pair([0, 79.96]), 0.005)
    assert session.document.region.parts[1].degrees == 10.04
    session.undo()
    session.undo()
    assert session.document.region is None


def within(centers, **bounds):
    return centers[Region.box(**bounds).contains(centers)]


def test_what_is_suggested_fits_the_centres_and_its_flag_says_the_same():
    sphere, s3 = scattered(3000, 3, 0), scattered(400, 4, 0)
    cases = [
        (within(sphere, lat=(-50.4, 50.4)), "lat=-50:50"),
        (within(sphere, lat=(-0.3, 90)), "lat=0:90"),
        (within(sphere, lon=(-100.4, 100.4), lat=(-0.4, 90)), "lat=0:90"),
        (within(sphere, lon=(170, -160), lat=(10, 40)), "hull"),
        (s3[s3[:, 1] > 0], "cap="),
    ]
    for centers, part_of_flag in cases:
        found = suggest(Document.of(centers, 3).caps, Terms())
        assert part_of_flag in found.flag and parse_region([found.flag], centers) == found.region()
        assert found.region().contains(centers).mean() > 0.95 and found.region().share < 0.8


def test_nothing_is_suggested_for_centres_all_over_or_caps_that_reach_the_rest():
    offers = [
        suggest(Document.of(scattered(count, dimension, seed), 1).caps, Terms())
        for dimension in (2, 3, 4, 8)
        for count in (0, 1, 5, 12, 40, 300)
        for seed in range(10)
    ]
    assert sum(map(bool, offers)) <= 4
    assert suggest(Document.of(RING, 91).caps, EARTH) is None and find_enclosing_cap(OCTAHEDRON) is None


def test_the_examples_with_regions_open_with_them():
    found = {}
    for example in (each for each in examples() if each.region):
        session = Session()
        example.open_in(session)
        assert "region (" in banner(session)[1] and session.look.grid and not session.modified
        found[example.file] = session.analysis.verdict
    assert found == {"satellites.csv": "covered", "survey.csv": "uncovered", "dome.csv": "covered"}
