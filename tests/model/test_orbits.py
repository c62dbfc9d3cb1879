"""A document with a symmetry, against the same caps with every image written out."""

import json

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from sphcov_gui import formats
from sphcov_gui.engine import Cancelled, Monitor, Verdict, Verification, shapes
from sphcov_gui.engine.certificate import check_certificate
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import ReadError, ReadOptions, Terms
from sphcov_gui.formats.conventions import CONVENTIONS
from sphcov_gui.model.document import Document
from sphcov_gui.model.editing import repairs
from sphcov_gui.model.editing.dragging import CapDrag
from sphcov_gui.model.editing.improving import ImproveRun, run_improve
from sphcov_gui.model.probe import Probe
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.storage.project import read_project, save_project
from sphcov_gui.model.storage.saving import save_proof
from sphcov_gui.model.text import hole_words
from sphcov_gui.model.text.typed import typed_point
from tests.model.held_runner import HeldRunner

BUNGE = Terms(kind="rotations", rotation="euler-zxz")
CUBIC = Symmetry.of_rotations("O")
CASES = {
    "antipodal": (Symmetry.antipodal(3), 9, Terms()),
    "D3h": (Symmetry.named("D3h"), 4, Terms()),
    "rotations": (Symmetry.of_rotations("D2"), 6, BUNGE),
    "one zone": (CUBIC, 110, BUNGE),
}


def all_images(document):
    return np.concatenate([document.orbits.centers @ matrix.T for matrix in document.symmetry.matrices])


def radius_by_hull(document):
    return np.degrees(np.arccos(-ConvexHull(all_images(document)).equations[:, -1].max()))


def opened(case, share=None, runner=None):
    """With caps of this share of their covering radius."""
    symmetry, count, terms = CASES[case]
    document = Document.of(shapes.random_centers(symmetry.dimension, count, 3), None, terms=terms).with_symmetry(
        symmetry
    )
    session = Session(runner)
    session.open(document.with_angle(share * radius_by_hull(document)) if share else document, Source())
    return session


@pytest.mark.parametrize("case", CASES)
def test_the_radius_the_holes_and_the_recursion_are_those_of_all_the_images(case):
    session = opened(case, 0.93)
    document, analysis = session.document, session.analysis
    assert document.draws_all is (case != "one zone")
    assert analysis.covering_radius_deg == pytest.approx(radius_by_hull(document), abs=1e-8)
    nearness = (all_images(document) @ analysis.selected_hole.point).reshape(-1, len(document)).max(axis=0)
    nearest = {str(row + 1) for row in np.flatnonzero(nearness > nearness.max() - 1e-9)}
    wording = document.wording
    assert {wording.tag(number) for number in wording.numbered(analysis.finding.nearest)} == nearest
    assert nearest <= {wording.tag(number) for number in wording.numbered(analysis.selected_hole.border)}
    if document.draws_all:
        assert sum(hole.copies for hole in analysis.survey.holes) == len(session.level.outline.holes)
    assert hole_words.total(wording, analysis.survey) > len(analysis.survey.holes)
    session.walk.to_end()
    assert (all_images(document) @ session.level.point).max() < np.cos(np.radians(document.angle))


@pytest.mark.parametrize("case", CASES)
def test_dragging_an_image_moves_its_orbit_and_one_undo_puts_it_back(case):
    session = opened(case, 1.2, HeldRunner())
    before, number = session.document, int(session.document.numbers[-1])
    session.select(number)
    start = before.center_of(number)
    goal = (start + 0.02) / np.linalg.norm(start + 0.02)
    CapDrag(session, number, start, resize=False).move(goal, 0.1)
    after = session.document
    assert number >= len(before) and np.allclose(after.center_of(number), goal)
    assert np.flatnonzero((after.centers != before.centers).any(axis=1)).tolist() == [session.selected_row]
    assert session.history.undo_name == f"move cap {session.selected_row + 1}"
    session.runner.release("verdict")
    assert session.analysis.covering_radius_deg == pytest.approx(radius_by_hull(after), abs=1e-8)
    session.undo()
    assert session.document is before


@pytest.mark.parametrize("case", CASES)
def test_repairs_act_on_whole_orbits(case):
    session = opened(case, 0.97)
    document, hole = session.document, session.analysis.selected_hole
    for repair in (repairs.grow_all, repairs.add_until_covered):
        mended = repair(document, Monitor()).document
        assert mended.symmetry == document.symmetry and radius_by_hull(mended) <= mended.angle + 1e-7
    grown = repairs.grow_border(document, hole, Monitor()).document
    wider = set(np.flatnonzero(grown.degrees > document.degrees).tolist())
    assert wider == {row for row, _ in hole.border_images}
    assert all(Probe.at(grown, matrix @ hole.point).headline != "Not covered" for matrix in grown.symmetry.matrices)


def test_the_probe_sees_images_that_are_not_drawn():
    document = opened("one zone", 0.9, HeldRunner()).document
    for point in shapes.random_centers(4, 20, 0):
        inside = np.flatnonzero(all_images(document) @ point > np.cos(np.radians(document.angle)))
        assert Probe.at(document, point).holders.tolist() == inside.tolist()


def test_images_that_coincide_are_drawn_once():
    document = Document.of([[0, 0, 1], [1, 1, 1], [3, 2, 1]], 20).with_symmetry(Symmetry.named("m-3m"))
    assert np.bincount(document.numbers % 3).tolist() == [6, 8, 48]


def test_a_new_symmetry_refits_the_angle_as_one_step_of_undo():
    session = opened("rotations", runner=HeldRunner())
    session.runner.finish()
    first = session.document
    session.set_symmetry(CUBIC)
    session.runner.finish()
    assert 0 < session.document.angle - radius_by_hull(session.document) < 0.1 and session.modified
    session.undo()
    assert session.document is first and not session.history.undo_name


@pytest.mark.parametrize("case", CASES)
def test_a_project_keeps_the_symmetry_under_a_version_that_the_release_refuses(case, tmp_path):
    session, path = opened(case, 1.1, HeldRunner()), tmp_path / "orbits.sphcov"
    session.select(int(session.document.numbers[-1]))
    save_project(path, session.document, session.view_state())
    again, reading, saved = read_project(path), formats.read(path), json.loads(path.read_text())
    assert saved["version"] == 3 and again.view_state.selected == session.selected
    for document in (again.document, Document.from_reading(reading)):
        assert document.symmetry == session.document.symmetry and document.table.equals(session.document.table)
    saved["symmetry"] = Symmetry.antipodal(7).to_json()
    path.write_text(json.dumps(saved))
    with pytest.raises(ReadError, match=r'"symmetry" is wrong.*dimension 7'):
        read_project(path)


def test_antipodes_are_a_symmetry_of_the_rows_in_the_file():
    reading = formats.read_text("x,y,z\n1,0,0\n0,1,0\n0,0,1", ReadOptions(antipodal=True))
    document = Document.from_reading(reading, 60)
    assert (len(reading.centers), len(document), len(document.caps)) == (6, 3, 6)
    assert len(document.without([0]).caps) == len(document.with_cap(4, enabled=False).caps) == 4


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_proof_from_the_window_is_about_all_the_images(share, tmp_path):
    session, path = opened("D3h", share), tmp_path / "proof.json"
    document, finding = session.document, session.analysis.finding
    known = Verification(finding.verdict, finding.point if finding.verdict is Verdict.UNCOVERED else None)
    save_proof(path, document, known, Monitor())
    assert check_certificate(path.read_text(), document.orbits, symmetry=document.symmetry).verdict == finding.verdict


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_a_rotation_is_typed_as_it_is_shown(convention):
    terms = Terms(kind="rotations", rotation=convention)
    wording = Document.of(np.eye(4), 5, terms=terms).wording
    for point in shapes.random_centers(4, 5, 1):
        for text, error in ((wording.copyable(point), 1e-14), (wording.point(point), 1e-5)):
            typed = typed_point(text, 4, terms)
            assert abs(typed @ point) == pytest.approx(1, abs=error)
    assert wording.size(5) == "10°"


def test_named_euler_angles_may_come_in_any_order_and_wrong_ones_are_refused():
    quarter_turn_about_z = [np.sqrt(0.5), 0, 0, np.sqrt(0.5)]
    assert np.allclose(typed_point("Phi = 0, phi2 = 60°, phi1 = 30", 4, BUNGE), quarter_turn_about_z)
    for text in ("1, 2", "phi1 1, phi1 2, Phi 3", "1, 2, x", "1 0 0 0"):
        with pytest.raises(ValueError, match=r"φ"):
            typed_point(text, 4, BUNGE)


def test_improve_moves_whole_orbits_and_reports_the_radius_of_all_the_images():
    session = opened("rotations", 1.0, HeldRunner())
    run, monitor = ImproveRun(session), Monitor()

    def post(gain):
        run.add(gain)
        if gain.centers is not None:
            raise Cancelled

    with pytest.raises(Cancelled):
        run_improve(session.document, 600, 0, monitor, post)
    assert run.show_best() and session.document.symmetry == run.start.symmetry
    assert run.curve[0][1] > run.curve[-1][1] == pytest.approx(radius_by_hull(session.document), abs=1e-7)
